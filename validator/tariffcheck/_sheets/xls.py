"""Excel 97 workbooks. xlrd alone shows their errors and formats, so it gives the values too."""

from __future__ import annotations

import io
from typing import Any

import xlrd

from tariffcheck._documents.document import UnreadableError
from tariffcheck._sheets.grid import Area, Book, Grid
from tariffcheck._sheets.number_formats import excel_format
from tariffcheck._sheets.survey import (
    BINARY_ERRORS,
    PROTECTED,
    Style,
    Survey,
    refuse_beyond_limit,
    runs_of,
)
from tariffcheck._sheets.values import Conventions, grid_of, matrix

_BLIND_SPOT = "an .xls file does not show whether its formulas were ever calculated"


def read_xls(content: bytes) -> Book:
    if "EncryptedPackage".encode("utf-16-le") in content:
        raise UnreadableError(PROTECTED)
    try:
        book = xlrd.open_workbook(
            file_contents=content, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
        )
    except xlrd.XLRDError as error:
        if "encrypted" in str(error):
            raise UnreadableError(PROTECTED) from None
        raise
    codes = {id: entry.format_str or "" for id, entry in book.format_map.items()}
    styles = [
        Style(excel_format(xf.format_key, codes), bool(book.font_list[xf.font_index].struck_out))
        for xf in book.xf_list
    ]
    return Book([_grid(sheet, styles) for sheet in book.sheets()], blind_spots=(_BLIND_SPOT,))


def _grid(sheet: Any, styles: list[Style]) -> Grid:
    survey, fonts = Survey(sheet.name), sheet.book.font_list
    marks = survey.marks
    marks.hidden = bool(sheet.visibility)
    marks.hidden_rows = {row + 1 for row, info in sheet.rowinfo_map.items() if info.hidden}
    marks.hidden_columns = {at + 1 for at, info in sheet.colinfo_map.items() if info.hidden}
    marks.merges = [
        Area(top + 1, left + 1, end, right) for top, end, left, right in sheet.merged_cells
    ]
    lines = [sheet.row_values(row) for row in range(sheet.nrows)]
    for row, line in enumerate(lines):
        for column, kind in enumerate(sheet.row_types(row)):
            if kind in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                continue
            style = styles[sheet.cell_xf_index(row, column)]
            survey.cells.setdefault(row + 1, {})[column + 1] = style
            if kind == xlrd.XL_CELL_ERROR:
                survey.error((row + 1, column + 1), BINARY_ERRORS.get(line[column]))
            elif kind == xlrd.XL_CELL_BOOLEAN:
                line[column] = bool(line[column])
    for (row, column), starts in sheet.rich_text_runlist_map.items():
        looks = [(at, fonts[f].escapement == 1, bool(fonts[f].struck_out)) for at, f in starts]
        survey.rich_text((row + 1, column + 1), runs_of(lines[row][column], looks))
    refuse_beyond_limit(survey.extent(), survey.name)
    return grid_of(survey, matrix(lines, 1, 1), Conventions(from_1904=bool(sheet.book.datemode)))
