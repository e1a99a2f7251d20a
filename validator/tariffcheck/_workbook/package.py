"""Opening a workbook safely, and reading its cells as the filer saw them."""

from __future__ import annotations

import io
import math
import re
import warnings
import zipfile
from collections.abc import Iterator
from datetime import date, datetime
from decimal import Decimal
from typing import Any, TypeAlias

from tariffcheck._documents.document import UnreadableError, Unusable

MAX_UNPACKED = 200 * 2**20
MAX_CELLS = 10_000_000
_MAX_ROWS = 2**20
_ESCAPED_CONTROL = re.compile(r"_x(00[01][0-9A-F]|FFF[EF])_", re.IGNORECASE)
_UNSAVED = "is a formula with no saved value. Open the workbook, let it calculate, and save it."

Grid: TypeAlias = dict[int, dict[int, Any]]
"""A sheet's values by row and column, both from 1. Empty cells are left out."""


def read_sheets(content: bytes) -> dict[str, Grid]:
    if content.startswith(b"\xd0\xcf\x11\xe0"):
        if "EncryptedPackage".encode("utf-16-le") in content:
            raise UnreadableError("The workbook is protected by a password. Save a copy without.")
        raise UnreadableError("This is an old .xls file, or a protected one. Save it as .xlsx.")
    try:
        never_calculated = _inspect(content)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # About features that only a writer would lose.
            return dict(_sheets(content, never_calculated))
    except UnreadableError:
        raise
    except Exception as error:  # Damage surfaces as any of a dozen errors of zip, XML and openpyxl.
        cause = " ".join(str(error).split())[:100] or type(error).__name__
        raise UnreadableError(f"The workbook is corrupt, or no .xlsx file ({cause}).") from None


def _inspect(content: bytes) -> bool:
    """Refuse what is too large or no .xlsx. True if it was written without calculating."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        if sum(part.file_size for part in archive.infolist()) > MAX_UNPACKED:
            limit = MAX_UNPACKED >> 20
            raise UnreadableError(f"The workbook unpacks to more than the limit of {limit} MB.")
        if "xl/workbook.xml" not in archive.namelist():
            raise UnreadableError("This is no .xlsx workbook. Save it in that format.")
        return b'fullCalcOnLoad="1"' in archive.read("xl/workbook.xml")


def _sheets(content: bytes, never_calculated: bool) -> Iterator[tuple[str, Grid]]:
    import openpyxl

    saved, typed = (
        openpyxl.load_workbook(
            io.BytesIO(content), read_only=True, data_only=only, keep_links=False
        )
        for only in (True, False)
    )
    cells = 0
    sheets: Any = zip(saved.worksheets, typed.worksheets, strict=True)
    for values, formulas in sheets:
        grid: Grid = {}
        values.reset_dimensions()  # A file may misstate them.
        formulas.reset_dimensions()
        for number, pair in enumerate(zip(values.rows, formulas.rows, strict=True), 1):
            cells += len(pair[0])
            if cells > MAX_CELLS or number > _MAX_ROWS:
                raise UnreadableError(
                    f"The workbook spans more than the limit of {MAX_CELLS:,} cells."
                )
            for column, (cell, source) in enumerate(zip(*pair, strict=True), 1):
                value = _value(cell)
                if source.data_type == "f" and _is_unsaved(cell, never_calculated):
                    value = Unusable(_UNSAVED)
                if value is not None:
                    grid.setdefault(number, {})[column] = value
        yield values.title, grid


def _is_unsaved(cell: Any, never_calculated: bool) -> bool:
    """Programs that cannot calculate save either nothing or a zero. Empty text is a real result."""
    if cell.value is None:
        return bool(cell.data_type != "str")
    return never_calculated and cell.value == 0


def _value(cell: Any) -> Any:
    value = cell.value
    if value is None or isinstance(value, bool):
        return value
    if cell.data_type == "e":
        return Unusable(f"is an error cell: {value}.")
    if isinstance(value, str):
        return (
            _ESCAPED_CONTROL.sub(lambda code: chr(int(code[1], 16)), value)
            if value.strip()
            else None
        )
    if isinstance(value, date):
        return (value.date() if isinstance(value, datetime) else value).isoformat()
    if not isinstance(value, int | float):
        return str(value)
    if isinstance(value, float) and not math.isfinite(value):
        return Unusable("is not a number.")
    # A spreadsheet shows 15 digits. The rest is binary noise, which the filer never saw.
    number = Decimal(value if isinstance(value, int) else f"{value:.15g}")
    shows_percent = re.search(r'"\s*%\s*"|\\%', cell.number_format or "")
    return f"{number}%" if shows_percent else number
