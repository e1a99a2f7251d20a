"""Excel's binary workbooks. The records are those of [MS-XLSB], section 2.4."""

from __future__ import annotations

import struct
from collections.abc import Iterator

from tariffcheck._sheets.grid import Area, Book
from tariffcheck._sheets.number_formats import excel_format
from tariffcheck._sheets.package import Package, zipped
from tariffcheck._sheets.survey import (
    BINARY_ERRORS,
    PLAIN,
    Run,
    Style,
    Survey,
    refuse_beyond_limit,
    runs_of,
)
from tariffcheck._sheets.values import Conventions, calamine_sheets, grid_of

_ROW, _BLANK, _SHARED_TEXT, _FORMULA_NUMBER, _LAST_CELL = 0, 1, 7, 9, 11
_NUMBERS, _ERRORS = (2, 5, _FORMULA_NUMBER), (3, 11)
_SHORT = range(12, 19)
"""The same as records 1 to 7, for the cell after the last one, so without a column."""
_TEXT_ITEM, _FONT, _FORMAT, _XF, _COLUMNS = 19, 43, 44, 47, 60
_PROPERTIES, _SHEET, _CALCULATION, _MERGE, _CELL_XFS = 153, 156, 157, 176, 617
_Font = tuple[bool, bool]
"""Whether it is raised, and whether struck out."""


def read_xlsb(package: Package, main: str) -> Book:
    relations, conventions = package.relations(main), Conventions()
    folder, _, name = main.rpartition("/")
    kept = ("_rels/.rels", main, f"{folder}/_rels/{name}.rels")
    parts = {part: package.read(part) for part in kept if part in package}
    looks = package.related(main, "styles", "xl/styles.bin")
    styles, fonts = _styles(package.read(looks) if looks else b"")
    rich: dict[int, list[Run]] = {}
    if texts := package.related(main, "sharedStrings", "xl/sharedStrings.bin"):
        parts[texts] = package.read(texts)
        rich = _rich(parts[texts], fonts)
    surveys: list[Survey | None] = []
    for kind, data in _records(parts[main]):
        if kind == _PROPERTIES:
            conventions = conventions._replace(from_1904=bool(data[0] & 1))
        elif kind == _CALCULATION and len(data) > 24:
            conventions = conventions._replace(calculated=not data[24] & 1)
        elif kind == _SHEET:
            id, end = _text(data, 8)
            survey = Survey(_text(data, end)[0])
            survey.marks.hidden = bool(data[0])
            if part := package.sheet_part(relations.get(id), survey.name):
                parts[part] = _sheet(package.read(part), survey, styles, rich)
                refuse_beyond_limit(survey.extent(), survey.name)
            surveys.append(survey if part else None)
    sheets = calamine_sheets(zipped(parts))  # Without styles, it takes no number for a date.
    return Book([grid_of(s, sheets(n), conventions) for n, s in enumerate(surveys) if s])


def _records(stream: bytes) -> Iterator[tuple[int, bytes]]:
    at = 0

    def number() -> int:
        nonlocal at
        value = 0
        for shift in (0, 7, 14, 21):
            value |= (stream[at] & 0x7F) << shift
            at += 1
            if stream[at - 1] < 0x80:
                break
        return value

    while at < len(stream):
        kind, size = number(), number()
        at += size
        if at > len(stream):
            raise ValueError("a record is cut short")
        yield kind, stream[at - size : at]


def _record(kind: int, data: bytes) -> bytes:
    head = bytearray()
    for number in (kind, len(data)):
        while number >= 0x80:
            head.append(number & 0x7F | 0x80)
            number >>= 7
        head.append(number)
    return bytes(head) + data


def _text(data: bytes, start: int) -> tuple[str, int]:
    end = start + 4 + 2 * int.from_bytes(data[start : start + 4], "little")
    return data[start + 4 : end].decode("utf-16-le", "replace"), end


def _styles(stream: bytes) -> tuple[list[Style], list[_Font]]:
    codes: dict[int, str] = {}
    fonts: list[_Font] = []
    styles: list[Style] = []
    for kind, data in _records(stream):
        if kind == _FORMAT:
            codes[int.from_bytes(data[:2], "little")] = _text(data, 2)[0]
        elif kind == _FONT:
            fonts.append((data[6] == 1, bool(data[2] & 0x08)))
        elif kind == _CELL_XFS:
            styles.clear()  # Those before it are named styles.
        elif kind == _XF:
            code, font = struct.unpack_from("<HH", data, 2)
            styles.append(Style(excel_format(code, codes), font < len(fonts) and fonts[font][1]))
    return styles, fonts


def _rich(stream: bytes, fonts: list[_Font]) -> dict[int, list[Run]]:
    found = {}
    for index, data in enumerate(data for kind, data in _records(stream) if kind == _TEXT_ITEM):
        if data[0] & 1:
            text, end = _text(data, 1)
            count = int.from_bytes(data[end : end + 4], "little")
            starts = struct.iter_unpack("<HH", data[end + 4 : end + 4 + 4 * count])
            found[index] = runs_of(text, [(start, *fonts[font]) for start, font in starts])
    return found


def _sheet(stream: bytes, survey: Survey, styles: list[Style], rich: dict[int, list[Run]]) -> bytes:
    """Fill in the survey. Returns the sheet with its cells in the long form, for calamine."""
    row = column = 0
    written = bytearray()
    for kind, data in _records(stream):
        if kind in _SHORT:
            kind, data = kind - _LAST_CELL, struct.pack("<I", column) + data
        written += _record(kind, data)
        if kind == _ROW:
            row, column = int.from_bytes(data[:4], "little") + 1, 0
            if data[11] & 0x10:
                survey.marks.hidden_rows.add(row)
        elif kind == _MERGE:
            top, bottom, left, right = (end + 1 for end in struct.unpack_from("<4I", data))
            survey.marks.merges.append(Area(top, left, bottom, right))
        elif kind == _COLUMNS and data[16] & 1:
            first, last = struct.unpack_from("<II", data)
            survey.marks.hidden_columns.update(range(first + 1, min(last, 2**14) + 2))
        elif kind <= _LAST_CELL:
            column = int.from_bytes(data[:4], "little") + 1
            if kind == _BLANK:
                continue
            style = int.from_bytes(data[4:7], "little")
            survey.cells.setdefault(row, {})[column] = (
                styles[style] if style < len(styles) else PLAIN
            )
            survey.numbers += kind in _NUMBERS
            if kind == _FORMULA_NUMBER:
                survey.formulas.add((row, column))
            elif kind in _ERRORS:
                survey.error((row, column), BINARY_ERRORS.get(data[8]))
            elif kind == _SHARED_TEXT and (runs := rich.get(int.from_bytes(data[8:12], "little"))):
                survey.rich_text((row, column), runs)
    return bytes(written)
