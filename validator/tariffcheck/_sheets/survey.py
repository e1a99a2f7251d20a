"""What a sheet holds beside its values, gathered alike from every file format."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import field
from itertools import product
from typing import Any, NamedTuple

from tariffcheck._documents.document import UnreadableError, Unusable
from tariffcheck._records import record
from tariffcheck._sheets.grid import Marks, Spot
from tariffcheck._sheets.number_formats import NumberFormat

MAX_CELLS = 10_000_000
"""In one sheet, counting the empty cells that lie between filled ones."""
PROTECTED = "The workbook is protected by a password. Save a copy without."
UNSAVED = Unusable(
    "is a formula with no saved value. Open the workbook, let it calculate, and save it."
)
BINARY_ERRORS = {
    0x00: "#NULL!",
    0x07: "#DIV/0!",
    0x0F: "#VALUE!",
    0x17: "#REF!",
    0x1D: "#NAME?",
    0x24: "#NUM!",
    0x2A: "#N/A",
}
ERROR_TEXT = re.compile(r"#[^\W\d_][\w/.]{1,12}[!?]|#N/?[AVDB]|(Err|Fehler):\d{3}")
"""An error as a text file or another language shows it."""
_NUMBER = re.compile(r"[-+−–(]?\s*[\d.,'’\s]*\d[\d.,\s]*%?\)?")
_FOOTNOTE = re.compile(r"\d|\d{1,2}\)|\(\d{1,2}\)|\(?[a-z]\)?|[*†‡]+")


class Style(NamedTuple):
    number_format: NumberFormat = ()
    struck: bool = False


PLAIN = Style()
_NONE: dict[int, Style] = {}


class Run(NamedTuple):
    """A stretch of text in one font."""

    text: str
    raised: bool
    struck: bool


@record()
class Survey:
    name: str
    marks: Marks = field(default_factory=Marks)
    cells: dict[int, dict[int, Style]] = field(default_factory=dict)
    """Every cell that holds something."""
    numbers: int = 0
    """How many of them hold a number, so that none is lost unnoticed."""
    formulas: set[Spot] = field(default_factory=set)
    overrides: dict[Spot, Any] = field(default_factory=dict)
    """What to read instead of the bare value."""

    def error(self, spot: Spot, code: str | None) -> None:
        self.overrides[spot] = error_cell(code)

    def rich_text(self, spot: Spot, runs: Sequence[Run]) -> None:
        """A raised mark is no digit of the number that it follows, and struck text no part."""
        shown = [run for run in runs if run.text.strip()]
        if any(run.struck for run in shown):
            self.marks.struck.add(spot)
        raised = "".join(run.text for run in shown if run.raised).strip()
        rest = "".join(run.text for run in runs if not run.raised).strip()
        if not _NUMBER.fullmatch(rest):
            if raised and rest:
                self.marks.unmarked[spot] = rest
        elif len({run.struck for run in shown}) > 1:
            self.overrides[spot] = Unusable("is partly struck out. Leave only what holds.")
        elif raised:
            is_mark = _FOOTNOTE.fullmatch(raised) and not (rest == "10" and raised.isdigit())
            cause = "holds raised digits, which could be a footnote, a power or a fraction."
            self.overrides[spot] = rest if is_mark else Unusable(cause)

    def repeat(self, model: Survey, row: int, rows: list[int]) -> None:
        """Other `rows` are just like `row`, which the `model` has surveyed alone."""
        if styles := model.cells.get(row):
            known = self.cells.get
            self.cells |= {other: known(other, _NONE) | styles for other in rows}
        self.numbers += model.numbers * len(rows)
        self.formulas.update(product(rows, [column for _, column in model.formulas]))
        for (_, column), value in model.overrides.items():
            self.overrides.update(dict.fromkeys(product(rows, [column]), value))
        if row in self.marks.hidden_rows:
            self.marks.hidden_rows.update(rows)

    def extent(self) -> int:
        """The cells of the rectangle around all that are filled."""
        if not self.cells:
            return 0
        columns = set[int]().union(*self.cells.values())
        return (max(columns) - min(columns) + 1) * (max(self.cells) - min(self.cells) + 1)


def error_cell(code: str | None) -> Unusable:
    return Unusable(f"is an error cell: {code or '#N/A'}.")


def refuse_beyond_limit(cells: int, sheet: str | None) -> None:
    if cells > MAX_CELLS:
        what = "The table" if sheet is None else f'The sheet "{sheet}"'
        raise UnreadableError(f"{what} spans more than the limit of {MAX_CELLS:,} cells.")


def runs_of(text: str, starts: Sequence[tuple[int, bool, bool]]) -> list[Run]:
    """Runs from where each font starts, and whether it is raised and struck."""
    starts = [(0, False, False), *starts]
    ends = [start for start, _, _ in starts[1:]] + [len(text)]
    return [Run(text[s[0] : end], s[1], s[2]) for s, end in zip(starts, ends, strict=True)]
