"""A map that has been read and found valid."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any, Literal

from tariffcheck._maps.labels import Label
from tariffcheck._model.figures import Figure, Table
from tariffcheck._model.methodology import Methodology
from tariffcheck._sheets.grid import Spot

ABSENT, ABOVE, REFUSED = "absent", "above", "error"


@dataclass(frozen=True)
class Reading:
    """How a cell becomes a value."""

    factor: Decimal = Decimal(1)
    """Its scale, with its sign."""
    blank: Decimal | str = ABSENT
    dash: Decimal | str = REFUSED
    words: Mapping[str, Any] = field(default_factory=dict)
    """By folded text."""
    year: Literal["first", "last"] | None = None


@dataclass(frozen=True, eq=False)
class Field:
    """Where one figure stands. With no place at all, it is `constant`."""

    figure: Figure
    reading: Reading
    row: tuple[Label, ...] = ()
    """Labels that all stand in its row."""
    column: tuple[Label, ...] = ()
    """Its headings, from the top down."""
    nth: int | None = None
    """Which of the columns under a heading that spans several, from 1."""
    cell: Spot | None = None
    text: Label | None = None
    """The text within which it stands."""
    constant: Any = None
    optional: bool = False

    @property
    def labels(self) -> tuple[Label, ...]:
        return (*self.row, *self.column, *([self.text] if self.text else []))


@dataclass(frozen=True, eq=False)
class Block:
    """A form, which gives one record, or a table, which gives one in each row."""

    fields: tuple[Field, ...]
    is_table: bool = False
    file: str | None = None
    sheet: Label | None = None
    below: tuple[Label, ...] = ()
    until: Label | None = None
    tables: tuple[Table, ...] = ()
    """The filing's tables that its records go into, outermost first."""
    key: tuple[Figure, ...] = ()
    """The figures by which a record finds its row in each of them."""
    others: Literal["error", "skip", "add"] = "error"
    """What becomes of a record that an earlier block has no row for."""
    where: tuple[tuple[Label, Label], ...] = ()
    skip: tuple[Label, ...] = ()
    across: bool = False
    in_headings: Field | None = None
    """A figure that stands in the headings, so that each of its values gives a record."""
    optional: bool = False

    @property
    def labels(self) -> tuple[Label, ...]:
        return (*self.below, *(label for field in self.fields for label in field.labels))


@dataclass(frozen=True)
class FileMap:
    name: str
    sha256: str
    title: str
    methodology: Methodology
    blocks: tuple[Block, ...]
    filings: tuple[Figure, ...] = ()
    """The figures that tell the filings of one table apart."""
    decimal_mark: str | None = None
    encoding: str | None = None
    separator: str | None = None

    @property
    def files(self) -> dict[str, bool]:
        """If a filing is a folder: the patterns of its files, and whether each is required."""
        needed = {block.file for block in self.blocks if not block.optional}
        return {block.file: block.file in needed for block in self.blocks if block.file}
