"""CSV as people save it: any of the usual encodings and separators."""

from __future__ import annotations

import csv
import io
import re
from collections import Counter
from itertools import islice
from typing import Any

from tariffcheck._documents.decoding import TABLE_PAGES, decode, guessed
from tariffcheck._documents.document import MAX_BYTES, Location, UnreadableError
from tariffcheck._sheets.grid import Book, Grid
from tariffcheck._sheets.survey import ERROR_TEXT, error_cell, refuse_beyond_limit

_SEPARATORS = "\t;|,"
_SAMPLED_RECORDS = 200


def read_csv(content: bytes, encoding: str | None = None, separator: str | None = None) -> Book:
    text, guess = decode(content, TABLE_PAGES, encoding)
    text = text.rstrip("\x1a")  # The end-of-file mark of old exports.
    if "\0" in text:
        raise UnreadableError("This is no spreadsheet, and no text either.")
    if declared := re.match(r'"?sep=(.)"?(?=[\r\n])', text):
        text, separator = text[declared.end() :], separator or declared[1]
    csv.field_size_limit(max(csv.field_size_limit(), MAX_BYTES))
    separator = separator or max(_SEPARATORS, key=lambda candidate: _fit(text, candidate))
    grid, line, cells = Grid(None, {}, separator=separator), 1, 0
    reader = csv.reader(io.StringIO(text, newline=""), delimiter=separator, strict=True)
    has_errors = any(mark in text for mark in ("#", "Err:", "Fehler:"))
    try:
        for record in reader:
            cells += len(record)
            refuse_beyond_limit(cells, None)
            values: dict[int, Any] = dict(enumerate(map(str.strip, record), 1))
            if has_errors or "" in values.values():
                values = {
                    column: error_cell(value) if ERROR_TEXT.fullmatch(value) else value
                    for column, value in values.items()
                    if value
                }
            if values:
                grid.rows[line], grid.widths[line] = values, len(record)
            line = reader.line_num + 1
    except csv.Error:
        cause = "This is not valid CSV: a quotation mark in this row does not close its field."
        raise UnreadableError(cause, Location(line, 1)) from None
    return Book([grid], (guessed(guess),) if guess else ())


def _fit(text: str, separator: str) -> int:
    """How many records it splits. Commas may be decimal marks, so they must split more."""
    reader = csv.reader(io.StringIO(text[: 2**20], newline=""), delimiter=separator)
    try:
        records = [record for record in islice(reader, _SAMPLED_RECORDS) if len(record) > 1]
    except csv.Error:
        return 0
    if separator != ",":
        return 2 * len(records)
    return 1 + max(Counter(map(len, records)).values(), default=0) + len(records) // 2
