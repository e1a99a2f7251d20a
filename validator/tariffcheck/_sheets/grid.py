"""One sheet's cells. Rows and columns count from 1."""

from __future__ import annotations

from dataclasses import field
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

from tariffcheck._documents.document import HIDDEN_SHEET, Location, Problem, Shared, Unusable
from tariffcheck._records import record

Spot: TypeAlias = tuple[int, int]
"""A row and a column."""
Rows: TypeAlias = dict[int, dict[int, Any]]
"""Decimals, text, flags and `Unusable`s, in reading order. Empty cells are left out."""


class Area(NamedTuple):
    top: int
    left: int
    bottom: int
    right: int


@record()
class Marks:
    """How a sheet looks, as far as that bears on what it says."""

    hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    struck: set[Spot] = field(default_factory=set)
    percentages: set[Spot] = field(default_factory=set)
    """Numbers that are shown a hundred times as large, with a percent sign."""
    unmarked: dict[Spot, str] = field(default_factory=dict)
    """Text without its raised footnote marks, where it has any."""
    merges: list[Area] = field(default_factory=list)


@record()
class Grid:
    name: str | None
    """None in a text file, which has lines instead of sheets."""
    rows: Rows
    marks: Marks = field(default_factory=Marks)
    positions: dict[Spot, Spot] = field(default_factory=dict)
    """In a text file, the line and column of each value that does not stand at its own."""
    separator: str | None = None
    widths: dict[int, int] = field(default_factory=dict)
    """In CSV, how many fields each line has."""

    def value(self, row: int, column: int) -> Any:
        """What a cell shows. One that a merged cell covers shows nothing of its own."""
        value = self.rows.get(row, _EMPTY).get(column)
        if value is None or (area := self.merge_over(row, column)) is None:
            return value
        shown = self.rows.get(area.top, _EMPTY).get(area.left)
        if value is shown or value == shown:
            return value
        return Unusable(f"lies under the merged cell {self._address(area)}, which shows another.")

    def figure(self, row: int, column: int, *, records_down: bool) -> Any:
        """The same, where a merged cell may give one figure for several records."""
        value = self.value(row, column)
        if value is not None or (area := self.merge_over(row, column)) is None:
            return value
        in_line = area.left == column if records_down else area.top == row
        shown = self.rows.get(area.top, _EMPTY).get(area.left)
        return Shared(shown, self._address(area)) if in_line and shown is not None else None

    def merge_over(self, row: int, column: int) -> Area | None:
        for area in self._merges_by_column.get(column, _EMPTY).get(row // _BAND, ()):
            if area.top <= row <= area.bottom:
                return area
        return None

    def merges_over_values(self) -> list[Area]:
        """Those that hide a value other than the one that they show."""
        hiding = (
            self.merge_over(row, column)
            for row, values in (self.rows.items() if self.marks.merges else ())
            for column, value in values.items()
            if column in self._merges_by_column and self.value(row, column) is not value
        )
        return list(dict.fromkeys(filter(None, hiding)))

    def locate(self, row: int, column: int) -> Location:
        if self.name is None:
            return Location(*self.positions.get((row, column), (row, column)))
        cell = f"{self.name}!{column_letters(column)}{row}"
        return Location(row, column, cell, remark=self._remark(row, column))

    def _remark(self, row: int, column: int) -> str | None:
        marks = self.marks
        if marks.hidden:
            return HIDDEN_SHEET
        if row in marks.hidden_rows:
            return "row is hidden"
        if column in marks.hidden_columns:
            return "column is hidden"
        if (row, column) in marks.struck:
            return "cell is struck out"
        area = self.merge_over(row, column)
        if area is not None and area[:2] != (row, column):
            return f"cell is merged with {column_letters(area.left)}{area.top}"
        return "row is struck out" if self._struck_labels.get(row, column) < column else None

    def _address(self, area: Area) -> str:
        return self.locate(area.top, area.left).cell or ""

    @cached_property
    def _struck_labels(self) -> dict[int, int]:
        """By row, the first column with struck text. A struck number is only an old value."""
        texts = (spot for spot in self.marks.struck if type(self.value(*spot)) is str)
        return dict(sorted(texts, reverse=True))

    @cached_property
    def _merges_by_column(self) -> dict[int, dict[int, list[Area]]]:
        """Indexed only where there are values, as one merge may span the whole sheet."""
        index: dict[int, dict[int, list[Area]]] = {}
        if not self.marks.merges or not self.rows:
            return index
        last_row = max(self.rows)
        last_column = max(max(cells) for cells in self.rows.values())
        for area in self.marks.merges:
            for column in range(area.left, min(area.right, last_column) + 1):
                for band in range(area.top // _BAND, min(area.bottom, last_row) // _BAND + 1):
                    index.setdefault(column, {}).setdefault(band, []).append(area)
        return index


class Book(NamedTuple):
    grids: list[Grid]
    problems: tuple[Problem, ...] = ()
    blind_spots: tuple[str, ...] = ()
    """What the file's format does not show."""


_EMPTY: dict[Any, Any] = {}
_BAND = 64


def column_letters(column: int) -> str:
    letters = ""
    while column:
        column, rest = divmod(column - 1, 26)
        letters = chr(ord("A") + rest) + letters
    return letters


def spot_of(address: str) -> Spot:
    """The row and column of `C14`. Raises ValueError if it is no address."""
    address = address.replace("$", "").upper()
    letters, column = address.rstrip("0123456789"), 0
    if not (letters.isascii() and letters.isalpha() and len(letters) <= 3):
        raise ValueError(f"{address} is no cell address")
    for letter in letters:
        column = column * 26 + ord(letter) - ord("A") + 1
    return int(address[len(letters) :]), column
