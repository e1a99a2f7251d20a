"""Opening a workbook safely, and reading its cells as the filer saw them."""

from __future__ import annotations

import io
import math
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import date, datetime
from decimal import Decimal
from functools import cache, cached_property
from typing import Any, TypeAlias

import openpyxl

from tariffcheck._documents.document import UnreadableError, Unusable

MAX_UNPACKED = 200 * 2**20
MAX_CELLS = 10_000_000
"""In one sheet, counting the empty cells that lie before the last in each row."""
_MAX_ROWS = 2**20
_ESCAPED_CONTROL = re.compile(r"_x(00[01][0-9A-F]|FFF[EF])_", re.IGNORECASE)
_UNSAVED = Unusable(
    "is a formula with no saved value. Open the workbook, let it calculate, and save it."
)
_FORMULA, _EMPTY_TEXT = object(), object()

Rows: TypeAlias = dict[int, dict[int, Any]]
"""Values by row and column, both from 1. Empty cells are left out."""


class Grid:
    """One sheet. The saved results of its formulas take a second reading, so that is put off."""

    def __init__(self, name: str, rows: Rows, saved: Callable[[], Rows], calculated: bool) -> None:
        self.name = name
        self.rows = rows
        self._read_saved = saved
        self._calculated = calculated

    def value(self, row: int, column: int) -> Any:
        value = self.rows[row].get(column)
        if value is _FORMULA:
            value = self._saved.get(row, {}).get(column)
            # Programs that cannot calculate save either nothing or a zero.
            if value is None or (not self._calculated and value == 0):
                return _UNSAVED
        return None if value is _EMPTY_TEXT else value

    @cached_property
    def _saved(self) -> Rows:
        with _refusing_damage():
            return self._read_saved()


def read_sheets(content: bytes) -> list[Grid]:
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        if "EncryptedPackage".encode("utf-16-le") in content:
            raise UnreadableError("The workbook is protected by a password. Save a copy without.")
        raise UnreadableError("This is an old .xls file, or a protected one. Save it as .xlsx.")

    @cache
    def book(data_only: bool) -> Any:
        file = io.BytesIO(content)
        return openpyxl.load_workbook(file, read_only=True, data_only=data_only, keep_links=False)

    def saved(index: int) -> Callable[[], Rows]:
        return lambda: _rows(book(True).worksheets[index])

    with _refusing_damage():
        calculated = _inspect(content)
        sheets = enumerate(book(False).worksheets)
        return [
            Grid(sheet.title, _rows(sheet), saved(index), calculated) for index, sheet in sheets
        ]


@contextmanager
def _refusing_damage() -> Iterator[None]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # About features that only a writer would lose.
            yield
    except UnreadableError:
        raise
    except Exception as error:  # Damage surfaces as any of a dozen errors of zip, XML and openpyxl.
        cause = " ".join(str(error).split())[:100] or type(error).__name__
        raise UnreadableError(f"The workbook is corrupt, or no .xlsx file ({cause}).") from None


def _inspect(content: bytes) -> bool:
    """Refuse what is too large or no .xlsx. False if it was written without calculating."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED:
            limit = MAX_UNPACKED >> 20
            raise UnreadableError(f"The workbook unpacks to more than the limit of {limit} MB.")
        if "xl/workbook.xml" not in archive.namelist():
            raise UnreadableError("This is no .xlsx workbook. Save it in that format.")
        return b'fullCalcOnLoad="1"' not in archive.read("xl/workbook.xml")


def _rows(sheet: Any) -> Rows:
    rows: Rows = {}
    cells = 0
    sheet.reset_dimensions()  # A file may misstate them.
    for number, row in enumerate(sheet.rows, 1):
        cells += len(row)
        if cells > MAX_CELLS or number > _MAX_ROWS:
            raise UnreadableError(f"A sheet spans more than the limit of {MAX_CELLS:,} cells.")
        for column, cell in enumerate(row, 1):
            if cell.value is not None or cell.data_type == "str":
                rows.setdefault(number, {})[column] = _value(cell)
    return rows


def _value(cell: Any) -> Any:
    value = cell.value
    if cell.data_type in ("f", "e"):
        return _FORMULA if cell.data_type == "f" else Unusable(f"is an error cell: {value}.")
    if value is None or (isinstance(value, str) and not value.strip()):
        return _EMPTY_TEXT
    if isinstance(value, str):
        return _ESCAPED_CONTROL.sub(lambda code: chr(int(code[1], 16)), value)
    if isinstance(value, date):
        return (value.date() if isinstance(value, datetime) else value).isoformat()
    if type(value) not in (int, float):
        return value if isinstance(value, bool) else str(value)
    if isinstance(value, float) and not math.isfinite(value):
        return Unusable("is not a number.")
    # A spreadsheet shows 15 digits. The rest is binary noise, which the filer never saw.
    number = Decimal(value if isinstance(value, int) else f"{value:.15g}")
    shows_percent = re.search(r'"\s*%\s*"|\\%', cell.number_format or "")
    return f"{number}%" if shows_percent else number
