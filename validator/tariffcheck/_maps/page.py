"""Searching one sheet for labels and headings. What is missing or ambiguous is never guessed."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from decimal import Decimal
from functools import cached_property
from typing import Any, NamedTuple

from tariffcheck._documents.document import Location, UnreadableError
from tariffcheck._errors import nearest
from tariffcheck._filing.spelling import quoted
from tariffcheck._maps.labels import DIGITS, LONGEST, Label, folded, listed
from tariffcheck._model.notation import plain
from tariffcheck._sheets.grid import Area, Grid, Spot

_MOST_ROWS_BETWEEN_HEADINGS = 3


class MisfitError(UnreadableError):
    """The file is not as the map says."""


class MissingError(MisfitError):
    """A label is not there, and nothing like it."""


class Heading(NamedTuple):
    area: Area
    blank: str
    """What stands in its `{ }`."""
    origin: Spot
    """Where that stands."""


def text_of(value: Any) -> str | None:
    return plain(value) if type(value) is Decimal else value if type(value) is str else None


class Page:
    """A sheet of a file, turned on its side if its records run across."""

    def __init__(self, grid: Grid, file: str, *, across: bool = False) -> None:
        self.grid = grid
        self.file = file
        self._across = across
        self.rows = grid.rows
        if across:
            turned: dict[int, dict[int, Any]] = {}
            for row, cells in grid.rows.items():
                for column, value in cells.items():
                    turned.setdefault(column, {})[row] = value
            self.rows = dict(sorted(turned.items()))

    def __str__(self) -> str:
        return "the file" if self.grid.name is None else f"the sheet {quoted(self.grid.name)}"

    def spot(self, row: int, column: int) -> Spot:
        """From this page's rows and columns to the sheet's, and back."""
        return (column, row) if self._across else (row, column)

    def locate(self, row: int, column: int) -> Location:
        return self.grid.locate(*self.spot(row, column))._replace(file=self.file)

    @property
    def start(self) -> Location:
        row = next(iter(self.rows), 1)
        return self.locate(row, min(self.rows.get(row, [1])))

    def value(self, row: int, column: int) -> Any:
        if not self.grid.marks.merges:
            return self.rows[row].get(column) if row in self.rows else None
        return self.grid.figure(*self.spot(row, column), records_down=not self._across)

    def area(self, row: int, column: int) -> Area:
        """A cell with all that is merged into it."""
        area = self.grid.merge_over(*self.spot(row, column))
        if area is None:
            return Area(row, column, row, column)
        return Area(*self.spot(area.top, area.left), *self.spot(area.bottom, area.right))

    def texts(self, row: int, column: int) -> Iterator[str]:
        """A cell's text, and the same without its footnote marks."""
        if (text := text_of(self.rows.get(row, {}).get(column))) is not None:
            yield text
            if unmarked := self.grid.marks.unmarked.get(self.spot(row, column)):
                yield unmarked

    def fit(self, label: Label, row: int, column: int) -> str | None:
        fits = (label.fit(text) for text in self.texts(row, column))
        return next((blank for blank in fits if blank is not None), None)

    def find(self, label: Label, rows: range | None = None) -> list[Spot]:
        """Where a label stands, in reading order."""
        indexes = (self._words, self._numbers) if label.fits_numbers else (self._words,)
        if label.spellings is None:
            groups = (spots for index in indexes for spots in index.values())
            found = {s for spots in groups if self.fit(label, *spots[0]) is not None for s in spots}
        else:
            found = {
                s for index in indexes for text in label.spellings for s in index.get(text, ())
            }
        shown = (spot for spot in found if self.area(*spot)[:2] == spot)
        return sorted(spot for spot in shown if rows is None or spot[0] in rows)

    @cached_property
    def _words(self) -> dict[str, list[Spot]]:
        return self._index(numeric=False)

    @cached_property
    def _numbers(self) -> dict[str, list[Spot]]:
        """Apart, since a long table is nearly all numbers and few labels are."""
        return self._index(numeric=True)

    def _index(self, *, numeric: bool) -> dict[str, list[Spot]]:
        index: dict[str, list[Spot]] = {}
        for row, cells in self.rows.items():
            for column, value in cells.items():
                if (type(value) is not str or not value.strip(DIGITS)) == numeric:
                    for text in self.texts(row, column):
                        index.setdefault(folded(text[: LONGEST + 1]), []).append((row, column))
        return index

    def headings(self, levels: tuple[Label, ...], rows: range | None = None) -> list[Heading]:
        """Each cell that bears the last label, under cells that bear the others."""
        found = []
        for spot in self.find(levels[-1], rows):
            area = self.area(*spot)
            heading, top = Heading(area, self.fit(levels[-1], *spot) or "", spot), area.top
            for label in reversed(levels[:-1]):
                fits = ((s, self.fit(label, *s)) for s in self._above(top, area.left))
                upper, blank = next((pair for pair in fits if pair[1] is not None), (spot, None))
                if blank is None:
                    break
                heading, top = (Heading(area, blank, upper) if blank else heading), upper[0]
            else:
                found.append(heading)
        return found

    def _above(self, row: int, column: int) -> Iterator[Spot]:
        """The cells that head a column: merged over it, or last written before it."""
        for line in range(row - 1, max(0, row - 1 - _MOST_ROWS_BETWEEN_HEADINGS), -1):
            area = self.area(line, column)
            before = [at for at in self.rows.get(line, ()) if at < column]
            if area.left in self.rows.get(area.top, ()):
                yield area.top, area.left
            elif before and self.area(line, before[-1]).right == before[-1]:
                yield line, before[-1]

    def column_of(
        self, levels: tuple[Label, ...], headings: list[Heading], nth: int | None = None
    ) -> int:
        """The one column that these headings stand over, or the `nth` of several."""
        self.only("heading", levels, list({h.area.left: h.area[:2] for h in headings}.values()))
        area = headings[0].area
        if nth is not None:
            if area.left + nth - 1 > area.right:
                cause = f"The heading {listed(levels)} spans fewer than {nth} columns."
                raise MisfitError(cause, self.locate(area.top, area.left))
            return area.left + nth - 1
        below = [
            v
            for at, v in self.rows.get(area.bottom + 1, {}).items()
            if area.left <= at <= area.right
        ]
        if below[1:]:
            cause = f"The heading {listed(levels)} spans several columns, and the map names no one."
            raise MisfitError(cause, self.locate(area.top, area.left))
        return area.left

    def only(self, what: str, labels: tuple[Label, ...], spots: list[Spot]) -> Spot:
        """The one spot, or an error that says where the others are."""
        if spots[1:]:
            first, second = (self.locate(*spot) for spot in spots[:2])
            cause = f"The {what} {listed(labels)} is found twice, at {first} and {second}."
            raise MisfitError(cause, second)
        return spots[0]

    def missing(
        self,
        what: str,
        labels: tuple[Label, ...],
        taken: Iterable[Label],
        rows: range | None = None,
    ) -> MisfitError:
        """Text that is nearly the label, and is no other, is likely to be it."""
        cause = f"The {what} {listed(labels)} is not found in {self}."
        lost = next((label for label in labels if not self.find(label, rows)), None)
        if lost is not None:
            known = {spot for label in taken for spot in self.find(label)}
            free = {
                text: spot
                for text, spots in self._words.items()
                for spot in spots[::-1]
                if spot not in known and (rows is None or spot[0] in rows)
            }
            if alike := nearest(folded(lost.text), free, cutoff=0.8):
                text = quoted(next(self.texts(*free[alike])))
                return MisfitError(f"{cause} Is it {text}?", self.locate(*free[alike]))
        return MissingError(cause, self.start)

    def region(self, below: tuple[Label, ...], until: Label | None) -> range:
        """The rows after each label of `below` in turn, and before `until`."""
        rows = range(1, max(self.rows, default=0) + 1)
        for index, label in enumerate(below):
            spots = self.find(label, rows)
            if not spots:
                raise self.missing("label", (label,), ())
            rows = range(self.only("label", (label,), spots)[0] + 1, rows.stop)
            rows = rows if index else self.before(until, rows)
        return rows if below else self.before(until, rows)

    def before(self, until: Label | None, rows: range) -> range:
        if until is None:
            return rows
        ends = self.find(until, rows)
        if not ends:
            raise MisfitError(str(self.missing("closing label", (until,), ())), self.start)
        return range(rows.start, ends[0][0])
