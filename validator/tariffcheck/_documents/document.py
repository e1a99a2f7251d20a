"""A parsed file that can say where each of its values stands."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from tariffcheck._errors import TariffcheckError
from tariffcheck._model.paths import Path

MAX_BYTES = 64 * 2**20
MAX_NESTING = 100


class Location(NamedTuple):
    """A line and column from 1. In a workbook they are the row and column of `cell`."""

    line: int
    column: int
    cell: str | None = None

    def __str__(self) -> str:
        return self.cell or f"{self.line}:{self.column}"


class Problem(NamedTuple):
    """Something wrong with a value, found before any arithmetic."""

    path: Path
    message: str
    rule: str = "core.schema"


class Unusable:
    """Stands in a document for a value that is there but cannot be read: it says why."""

    def __init__(self, cause: str) -> None:
        self.cause = cause
        """The rest of a sentence that starts with the figure's path."""


@dataclass
class Document:
    data: Any
    """JSON values, with every number a Decimal."""
    locate: Callable[[Path], Location]
    """The place of a value or, if it is absent, of the nearest thing that would hold it."""
    problems: list[Problem] = field(default_factory=list)


class UnreadableError(TariffcheckError):
    """A file cannot be taken as a filing at all."""

    def __init__(
        self, cause: str, location: Location | None = None, rule: str = "core.unreadable"
    ) -> None:
        super().__init__(cause)
        self.location = location
        self.rule = rule

    def naming(self, name: str) -> TariffcheckError:
        """The same error, led by the file and the place."""
        return TariffcheckError(f"{name}{f':{self.location}' if self.location else ''}: {self}")


class NoFilingError(UnreadableError):
    """A file is sound, and plainly no filing. A folder scan passes over it."""
