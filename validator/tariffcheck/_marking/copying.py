"""An .xlsx with the values of a file that cannot be marked itself, each in its own cell."""

from __future__ import annotations

import io
import re
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

import xlsxwriter

from tariffcheck._documents.document import Unusable
from tariffcheck._sheets.grid import Grid
from tariffcheck._sheets.writing import CREATED, write_value

_WIDTH = 18


def copied(grids: Sequence[Grid]) -> tuple[bytes, dict[str | None, str]]:
    """The workbook, and the name that each sheet has in it."""
    content, names = io.BytesIO(), dict[str | None, str]()
    workbook = xlsxwriter.Workbook(content, {"in_memory": True})
    workbook.set_properties({"created": CREATED})
    styles = {
        (percent, struck): workbook.add_format(
            {"num_format": "0.00##%" if percent else "General", "font_strikeout": struck}
        )
        for percent in (False, True)
        for struck in (False, True)
    }
    for index, grid in enumerate(grids, 1):
        name = re.sub(r"[\[\]:*?/\\]|^'|'$", " ", (grid.name or "Table")[:31])
        is_taken = name.casefold() in map(str.casefold, names.values())
        names[grid.name] = f"{name[:26]} {index}" if is_taken else name
        _copy(grid, workbook.add_worksheet(names[grid.name]), styles)
    workbook.close()
    return content.getvalue(), names


def _copy(grid: Grid, page: Any, styles: dict[tuple[bool, bool], Any]) -> None:
    marks = grid.marks
    page.set_column(0, max(map(max, grid.rows.values()), default=0), _WIDTH)
    for area in (area for area in marks.merges if area[:2] != area[2:]):
        page.merge_range(*(edge - 1 for edge in area), None, styles[False, False])
    for row, values in grid.rows.items():
        for column, value in values.items():
            style = styles[(row, column) in marks.percentages, (row, column) in marks.struck]
            if isinstance(value, Unusable):
                page.write_formula(row - 1, column - 1, "=NA()", style, "#N/A")
            else:
                value = value if grid.separator is None else _number_in(value, grid.separator)
                write_value(page, row - 1, column - 1, value, style)
    for row in marks.hidden_rows & grid.rows.keys():
        page.set_row(row - 1, None, None, {"hidden": True})
    for column in marks.hidden_columns:
        page.set_column(column - 1, column - 1, _WIDTH, None, {"hidden": True})
    if marks.hidden:
        page.hide()


def _number_in(text: str, separator: str) -> Decimal | str:
    """CSV holds only text. What can be nothing but a number becomes one."""
    places = r"\d+" if separator == "," else r"(\d\d?|\d{4,})"
    return Decimal(text) if re.fullmatch(rf"-?(0|[1-9]\d*)(\.{places})?", text, re.ASCII) else text
