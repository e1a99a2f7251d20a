"""A sheet's bare values and its survey, joined into what the filer saw."""

from __future__ import annotations

import io
import math
import re
from collections.abc import Callable, Sequence
from datetime import date, datetime, timedelta
from decimal import Decimal
from typing import Any, NamedTuple, TypeAlias

from tariffcheck._documents.document import UnreadableError, Unusable
from tariffcheck._sheets.grid import Grid, Rows, Spot
from tariffcheck._sheets.number_formats import Shown, shown_as
from tariffcheck._sheets.survey import UNSAVED, Style, Survey

Bare: TypeAlias = Callable[[int, list[int]], Sequence[Any]]
"""The bare values in some columns of a row; an empty string where there is none."""

_NONCHARACTER = re.compile(r"_x(FFF[EF])_", re.IGNORECASE)
_LAST_SERIAL = 2_957_000
_HALF_A_SECOND = timedelta(milliseconds=500)


class Conventions(NamedTuple):
    """What holds for a whole workbook."""

    from_1904: bool = False
    calculated: bool = True
    """False if it was written by a program that saves a zero for every formula."""


def calamine_sheets(content: bytes) -> Callable[[int], Bare]:
    """The values of each sheet, by its place in the workbook."""
    from python_calamine import CalamineWorkbook

    book = CalamineWorkbook.from_filelike(io.BytesIO(content))

    def sheet(index: int) -> Bare:
        found = book.get_sheet_by_index(index)
        top, left = found.start or (0, 0)
        return matrix(found.to_python(), top + 1, left + 1)

    return sheet


def matrix(lines: Sequence[Sequence[Any]], top: int, left: int) -> Bare:
    def bare(row: int, columns: list[int]) -> Sequence[Any]:
        line = lines[row - top] if 0 <= row - top < len(lines) else ()
        start, stop = columns[0] - left, columns[-1] - left + 1
        if start >= 0 and stop <= len(line) and stop - start == len(columns):
            return line[start:stop]
        return [line[at - left] if 0 <= at - left < len(line) else "" for at in columns]

    return bare


def grid_of(survey: Survey, bare: Bare, conventions: Conventions) -> Grid:
    rows: Rows = {}
    overrides, numbers = survey.overrides, 0
    for row, styles in sorted(survey.cells.items()):
        cells: dict[int, Any] = {}
        columns = sorted(styles)
        for column, value in zip(columns, bare(row, columns), strict=True):
            style = styles[column]
            numbers += type(value) is not str
            if overrides and (row, column) in overrides:
                value = overrides[row, column]
            elif type(value) is float and not style.number_format and 1e-4 < value < 1e15:
                value = Decimal(int(value) if value.is_integer() else f"{value:.15g}")
            elif type(value) is str:
                if not value or value.isspace():
                    continue
                if "_x" in value:
                    value = _NONCHARACTER.sub(lambda code: chr(int(code[1], 16)), value)
            elif type(value) is float or type(value) is int:
                value = _number(float(value), (row, column), style, survey, conventions)
            elif type(value) is not bool:
                value = _day(value) if isinstance(value, date) else str(value)
            if style.struck:
                survey.marks.struck.add((row, column))
            cells[column] = value
        if cells:
            rows[row] = cells
    if numbers < survey.numbers:
        lost = survey.numbers - numbers
        raise UnreadableError(f'{lost:,} of the numbers on "{survey.name}" cannot be read.')
    return Grid(survey.name, rows, survey.marks)


def _number(value: float, spot: Spot, style: Style, survey: Survey, book: Conventions) -> Any:
    if not math.isfinite(value):
        return Unusable("is not a number.")
    if abs(value) < 1e-4:
        is_formula = spot in survey.formulas
        if is_formula and not value and not book.calculated:
            return UNSAVED
        if _is_residue(value, is_formula):
            value = 0.0
    # A spreadsheet shows 15 digits. The rest is binary noise, which the filer never saw.
    number = Decimal(f"{value:.15g}")
    if not style.number_format:
        return number
    shown = shown_as(style.number_format, value)
    if shown is Shown.PERCENTAGE:
        survey.marks.percentages.add(spot)
    elif shown is Shown.TYPED_PERCENT:
        return f"{number}%"
    elif shown is not Shown.NUMBER and 0 <= value < _LAST_SERIAL:
        # Excel counts a 29 February 1900, so earlier days are one nearer to its start.
        start = datetime(1904, 1, 1) if book.from_1904 else datetime(1899, 12, 30 + (value < 60))
        moment = start + timedelta(days=value)
        return _day(moment) if shown is Shown.DATE and value >= 1 else f"{moment:%H:%M:%S}"
    return number


def _is_residue(value: float, is_formula: bool) -> bool:
    """What is left of a zero when binary amounts are subtracted: a few of their last bits."""
    if is_formula and abs(value) < 1e-8:
        return True
    bits = math.frexp(value)[0] * 2**10
    return abs(bits - round(bits)) < 1e-10 and (is_formula or abs(value) < 1e-6)


def _day(moment: date) -> str:
    """A date, with its time of day if it has one."""
    if not isinstance(moment, datetime):
        return moment.isoformat()
    moment = (moment + _HALF_A_SECOND).replace(microsecond=0)
    return moment.isoformat().removesuffix("T00:00:00")
