"""A parsed file that can say where each of its values stands."""

from __future__ import annotations

import os
from collections.abc import Callable
from dataclasses import field
from decimal import Decimal
from typing import Any, NamedTuple

from tariffcheck._errors import TariffcheckError
from tariffcheck._model.paths import Path, fold_key
from tariffcheck._records import record

MAX_BYTES = 64 * 2**20
MAX_NESTING = 100
HIDDEN_SHEET = "sheet is hidden"


class Location(NamedTuple):
    """A line and column from 1. In a workbook they are the row and column of `cell`."""

    line: int
    column: int
    cell: str | None = None
    file: str | None = None
    """Where a filing has several."""
    remark: str | None = None
    """What keeps it from view, as in "row is hidden"."""

    def __str__(self) -> str:
        return self.cell or f"{self.line}:{self.column}"

    def seen_from(self, other: Location) -> str:
        """For a message about `other`: with the file, if that is not the same."""
        place = self.cell or f"line {self.line}, column {self.column}"
        return place if self.file == other.file else f"{os.path.basename(self.file or '')}, {place}"


class Problem(NamedTuple):
    """Something wrong with a value, found before any arithmetic."""

    path: Path
    message: str
    rule: str = "core.schema"
    location: Location | None = None
    """Where it is, if not at `path`."""


class Unusable:
    """Stands in a document for a value that is there but cannot be read: it says why."""

    def __init__(self, cause: str) -> None:
        self.cause = cause
        """The rest of a sentence that starts with the figure's path."""


class _Broken(Unusable):
    def __reduce__(self) -> str:
        return "BROKEN"


BROKEN: Unusable = _Broken("is broken")
"""Takes the place of a value whose problem has been reported."""


class Shared(Unusable):
    """A merged cell's value, seen from a later record. A rate holds for each; an amount may not."""

    def __init__(self, value: Any, cell: str) -> None:
        super().__init__(
            f"shares the merged cell {cell} with another row, so it could be for each or for all."
        )
        self.value = value


class Rival(NamedTuple):
    """A figure's value in a further place."""

    value: Any
    location: Location
    unit: Decimal
    """The size of a 1 in that place, which may be in thousands."""


@record()
class Document:
    data: Any
    """JSON values, with every number a Decimal."""
    locate: Callable[[Path], Location]
    """The place of a value or, if it is absent, of the nearest thing that would hold it."""
    problems: list[Problem] = field(default_factory=list)
    blind_spots: tuple[str, ...] = ()
    """What the file's format keeps us from seeing."""
    rivals: dict[Path, list[Rival]] = field(default_factory=dict)
    """For each figure whose places do not all hold the same: all of them, the one in use first."""


class Places:
    """Locates a document whose values were gathered from cells, working out only what is asked."""

    def __init__(self) -> None:
        self.spots: dict[Path, tuple[Callable[[int, int], Location], int, int]] = {}
        self.lines: dict[Path, tuple[Callable[[int, int], Location], int, dict[str, int]]] = {}
        """For the rows of long tables: the line, and the column of each key."""

    def __call__(self, path: Path) -> Location:
        folded = tuple(fold_key(part) if isinstance(part, str) else part for part in path)
        for length in range(len(path), -1, -1):
            if found := self.spots.get(folded[:length]):
                return found[0](*found[1:])
            if row := self.lines.get(folded[:length]):
                locate, line, columns = row
                key = str(folded[length]) if folded[length:] else ""
                return locate(line, columns.get(key, next(iter(columns.values()))))
        return Location(1, 1)


class UnreadableError(TariffcheckError):
    """A file cannot be taken as a filing at all."""

    def __init__(
        self, cause: str, location: Location | None = None, rule: str = "core.unreadable"
    ) -> None:
        super().__init__(cause)
        self.location = location
        self.rule = rule
        self.sha256: str | None = None

    def within(self, file: str) -> UnreadableError:
        """The same error, in one of a filing's several files."""
        self.location = (self.location or Location(1, 1))._replace(file=file)
        return self

    def naming(self, name: str) -> TariffcheckError:
        """The same error, led by the file and the place."""
        place = self.location
        return TariffcheckError(
            f"{place.file or name}:{place}: {self}" if place else f"{name}: {self}"
        )


class NoFilingError(UnreadableError):
    """A file is sound, and plainly no filing. A folder scan passes over it."""
