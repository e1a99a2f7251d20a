"""The values of a workbook, each under its key, before they are put together."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple, NoReturn

from tariffcheck._documents.document import Location, Shared, UnreadableError
from tariffcheck._sheets.grid import Grid

EACH = "[*]"


class Entry(NamedTuple):
    key: str
    value: Any
    grid: Grid
    row: int
    column: int

    @property
    def location(self) -> Location:
        return self.grid.locate(self.row, self.column)


Record = list[Entry]
"""A section's values, or those of one row of a table."""


class Lines(NamedTuple):
    """Neighbouring lines of a list that hold nothing odd, and are many, so they get no entries."""

    grid: Grid
    keys: dict[int, str]
    """By column."""
    rows: list[int]

    def record(self, row: int) -> Record:
        values = self.grid.rows[row]
        return [Entry(key, values.get(at), self.grid, row, at) for at, key in self.keys.items()]


def one_by_one(records: Iterable[Record | Lines]) -> Iterator[Record]:
    for record in records:
        yield from map(record.record, record.rows) if isinstance(record, Lines) else [record]


def filled_in(record: Record) -> Record:
    return [
        e
        for e in record
        if e.value is not None and type(e.value) is not Shared and e.key[-3:] != EACH
    ]


def refuse(entry: Entry, message: str) -> NoReturn:
    """A value with no place in the filing must not be lost, so the file is refused."""
    raise UnreadableError(message, entry.location)
