"""A workbook to a document. Values are found by their keys, wherever they have been moved."""

from __future__ import annotations

import re
from collections.abc import Iterator
from decimal import Decimal
from functools import partial
from typing import Any

from tariffcheck._documents.document import (
    MAX_NESTING,
    Document,
    NoFilingError,
    Unusable,
)
from tariffcheck._sheets.grid import Book, Grid
from tariffcheck._sheets.survey import UNSAVED
from tariffcheck._workbook import END, FILED, FORM_KEYS, LIST_KEYS, LIVE_KEYS, NOT_LIVE, ROW
from tariffcheck._workbook.building import Builder
from tariffcheck._workbook.records import EACH, Entry, Lines, Record, filled_in, one_by_one, refuse

_KEY = re.compile(rf"\$?\w+(\[\*\])?(\.\w+(\[\*\])?){{0,{MAX_NESTING // 2}}}")
_WORDS = {word.casefold() for word in (FORM_KEYS, LIST_KEYS, ROW, END, NOT_LIVE)}


def read_workbook(book: Book) -> Document:
    builder, live = Builder(), _live_keys(book)
    tables: dict[str, list[Record | Lines]] = {}
    for grid in book.grids:
        for record in _records(grid):
            # A program that fills in a template leaves its formulas uncalculated.
            if live and not isinstance(record, Lines):
                record = [
                    e._replace(value=None) if e.value is UNSAVED and e.key in live else e
                    for e in record
                ]
            tables.setdefault(_table_of(record), []).append(record)
    if not tables:
        raise NoFilingError(
            "No sheet has tariffcheck's keys. For a form of your own, choose its map (--map). "
            "Or start from a blank template (`tariffcheck init METHODOLOGY -o x.xlsx`)."
        )
    for record in one_by_one(tables.pop("", [])):
        builder.section(record)
    for table in sorted(tables, key=lambda table: table.count(EACH)):
        records = tables[table]
        _refuse_copies(records)
        has_inner = any(other.startswith(f"{table}.") for other in tables)
        builder.table(table, list(one_by_one(records)) if has_inner else records)
    return builder.document(book)


def _refuse_copies(records: list[Record | Lines]) -> None:
    """A table may go on over several sheets. A copy of a sheet would count its rows twice."""
    grids = [r.grid if isinstance(r, Lines) else r[0].grid for r in (records[0], records[-1])]
    if grids[0] is grids[1]:
        return
    seen: dict[object, Entry] = {}
    for first in (filled[0] for filled in map(filled_in, one_by_one(records)) if filled):
        other = seen.setdefault(first.value, first)
        opening = next(iter(seen.values()))
        if first.grid.marks.hidden or opening.grid.marks.hidden:
            other = opening
        if other.grid is not first.grid:
            names = (f'"{e.grid.name}"' + " (hidden)" * e.grid.marks.hidden for e in (other, first))
            refuse(first, f"The sheets {' and '.join(names)} hold the same table. Keep one.")


def _says(value: Any, text: str) -> bool:
    return isinstance(value, str) and value.strip().casefold() == text.casefold()


def _key(value: Any) -> str | None:
    """A cell's key, if it holds one. Anything else there is a note."""
    key = value.strip().casefold() if isinstance(value, str) else ""
    return key if _KEY.fullmatch(key) else None


def _records(grid: Grid) -> Iterator[Record | Lines]:
    """A sheet may hold several tables below each other."""
    special = [
        (row, column, value)
        for row, values in grid.rows.items()
        for column, value in values.items()
        if type(value) is not Decimal
        and (type(value) is Unusable or (type(value) is str and value.strip().casefold() in _WORDS))
    ]
    odd = {row for row, _, _ in special}
    starts = [
        (row, column, _form if _says(value, FORM_KEYS) else partial(_list, odd=odd))
        for row, column, value in special
        if _says(value, FORM_KEYS) or _says(value, LIST_KEYS)
    ]
    starts = list({start[0]: start for start in reversed(starts)}.values())[::-1]
    ends, seen = [row for row, _, _ in starts[1:]] + [max(grid.rows, default=0) + 1], set()
    for (top, column, read), end in zip(starts, ends, strict=False):
        for index, record in enumerate(read(grid, range(top, end), column)):
            if not index and not isinstance(record, Lines) and (table := _table_of(record)):
                if table in seen:
                    refuse(record[0], "This sheet holds the same table twice. Keep one.")
                seen.add(table)
            yield record


def _table_of(record: Record | Lines) -> str:
    keys = record.keys.values() if isinstance(record, Lines) else (e.key for e in record)
    return max((key for key in keys if key.endswith(EACH)), key=len, default="")


def _live_keys(book: Book) -> set[str | None]:
    """The figures that a template calculates, as its contents page lists them."""
    return {
        _key(values.get(column))
        for grid in book.grids
        for column, value in next(iter(grid.rows.values()), {}).items()
        if _says(value, LIVE_KEYS)
        for values in grid.rows.values()
    }


def _entry(grid: Grid, key: str, row: int, column: int, *, is_list: bool = False) -> Entry:
    value = grid.figure(row, column, records_down=is_list)
    return Entry(
        key, None if type(value) is str and value == NOT_LIVE else value, grid, row, column
    )


def _form(grid: Grid, rows: range, key_column: int) -> Iterator[Record]:
    top = rows.start
    keys = {row: _key(values.get(key_column)) for row, values in grid.rows.items() if row in rows}
    columns = [column for column, value in grid.rows[top].items() if _says(value, FILED)]
    if not columns:
        cause = f'This sheet has lost the heading "{FILED}" over its values.'
        refuse(_entry(grid, "", top, key_column), cause)
    for column in columns:
        yield [_entry(grid, key, row, column) for row, key in keys.items() if key]


def _list(grid: Grid, rows: range, _marker: int, odd: set[int]) -> Iterator[Record | Lines]:
    """The `odd` rows hold a word of ours, or a value that cannot be used."""
    top = rows.start
    keys = {column: key for column, value in grid.rows[top].items() if (key := _key(value))}
    numbering = [column for column, key in keys.items() if key.endswith(EACH)]
    if not numbering:
        refuse(_entry(grid, "", top, 1), f'This sheet has lost its column "{ROW}".')
    ended, sizes = False, set[int]()
    own = [column for column in keys if column not in numbering]
    is_simple, lines = not grid.marks.merges and _is_flat([*keys.values()]), Lines(grid, keys, [])
    for row, values in grid.rows.items():
        if row == top or row not in rows:
            continue
        if is_simple and sizes and not ended and row not in odd and own[0] in values:
            sizes.add(sum(map(values.__contains__, own)))
            lines.rows.append(row)
            continue
        if lines.rows:
            yield lines
            lines = Lines(grid, keys, [])
        if any(_says(values.get(column), ROW) for column in numbering):
            continue
        record = [_entry(grid, key, row, at, is_list=True) for at, key in keys.items()]
        filled = filled_in(record)
        if any(_says(value, END) for value in values.values() if type(value) is str):
            ended = True
        elif not ended:
            sizes.add(len(filled))
            yield record
        elif len(filled) >= max(2, min(sizes - {0}, default=2)):  # Less than a row is a note.
            refuse(filled[0], "This row is below the end of its table. Move it above.")
    if lines.rows:
        yield lines


def _is_flat(keys: list[str]) -> bool:
    """Whether they name a table that lies in no other, and its own figures, each once."""
    tables = [key for key in keys if key.endswith(EACH)]
    holders = {key.rpartition(".")[0] for key in keys if key not in tables}
    return [*holders] == tables and tables[0].count(EACH) == 1 and len(set(keys)) == len(keys)
