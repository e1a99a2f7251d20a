"""Writing a value into a cell, so that it stays what it is."""

from __future__ import annotations

import re
from datetime import date, datetime
from decimal import Decimal
from typing import Any

from tariffcheck._documents.document import UnreadableError

CREATED = datetime(2000, 1, 1)
"""A fixed date, so that the same filing gives the same bytes."""
_LONGEST_TEXT = 32_767


def fits_a_cell(number: Decimal) -> bool:
    """Whether a spreadsheet's number keeps every digit. If not, it is stored as text."""
    return abs(number.adjusted()) < 100 and Decimal(f"{float(number):.15g}") == number


def write_text(sheet: Any, row: int, column: int, text: str, style: Any) -> None:
    """Text stays text: it never becomes a formula, a link or markup."""
    if len(text) > _LONGEST_TEXT or re.search("[\ud800-\udfff]", text):
        cause = f"is longer than {_LONGEST_TEXT:,} characters or is not valid Unicode"
        raise UnreadableError(f'The text "{text[:40]}" {cause}, so no cell can hold it.')
    if text.startswith("<r>") and text.endswith("</r>"):
        # XlsxWriter takes this shape for its own rich text, and would write it unescaped.
        sheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], style)
    else:
        sheet.write_string(row, column, text, style)


def write_value(sheet: Any, row: int, column: int, value: Any, style: Any) -> None:
    if value is None:
        sheet.write_blank(row, column, None, style)
    elif isinstance(value, bool):
        sheet.write_boolean(row, column, value, style)
    elif isinstance(value, date) and value >= date(1900, 3, 1):
        sheet.write_datetime(row, column, value, style)
    elif isinstance(value, int) or (isinstance(value, Decimal) and fits_a_cell(value)):
        sheet.write_number(row, column, float(value), style)
    else:
        write_text(sheet, row, column, str(value), style)
