"""A workbook to a document. Values are found by their keys, wherever they have been moved."""

from __future__ import annotations

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import Any, NamedTuple, NoReturn

from tariffcheck._documents.document import (
    MAX_NESTING,
    Document,
    Location,
    NoFilingError,
    Places,
    Shared,
    UnreadableError,
    Unusable,
)
from tariffcheck._documents.json_reader import read_json
from tariffcheck._model.notation import plain
from tariffcheck._model.paths import Path, fold_name, path_text
from tariffcheck._sheets.grid import Book, Grid
from tariffcheck._sheets.survey import UNSAVED
from tariffcheck._workbook import END, FILED, FORM_KEYS, LIST_KEYS, LIVE_KEYS, NOT_LIVE, ROW

_KEY = re.compile(rf"\$?\w+(\[\*\])?(\.\w+(\[\*\])?){{0,{MAX_NESTING // 2}}}")
_EACH = "[*]"


class _Entry(NamedTuple):
    key: str
    value: Any
    grid: Grid
    row: int
    column: int

    @property
    def location(self) -> Location:
        return self.grid.locate(self.row, self.column)


_Record = list[_Entry]


def read_workbook(book: Book) -> Document:
    builder, live = _Builder(), _live_keys(book)
    tables: dict[str, list[_Record]] = {}
    for grid in book.grids:
        for record in _records(grid):
            if live:  # A program that fills in a template leaves its formulas uncalculated.
                record = [
                    e._replace(value=None) if e.value is UNSAVED and e.key in live else e
                    for e in record
                ]
            tables.setdefault(_table_of(record), []).append(record)
    if not tables:
        raise NoFilingError(
            "No sheet has tariffcheck's keys. Read a form of your own with --map, "
            "or start from `tariffcheck init METHODOLOGY -o x.xlsx`."
        )
    for record in tables.pop("", []):
        builder.section(record)
    for table in sorted(tables, key=lambda table: table.count(_EACH)):
        _refuse_copies(tables[table])
        builder.table(table, tables[table])
    return builder.document(book)


def _refuse_copies(records: list[_Record]) -> None:
    """A table may go on over several sheets. A copy of a sheet would count its rows twice."""
    if records[0][0].grid is records[-1][0].grid:
        return
    seen: dict[object, _Entry] = {}
    for first in (filled[0] for filled in map(_filled, records) if filled):
        other = seen.setdefault(first.value, first)
        opening = next(iter(seen.values()))
        if first.grid.marks.hidden or opening.grid.marks.hidden:
            other = opening
        if other.grid is not first.grid:
            names = (f'"{e.grid.name}"' + " (hidden)" * e.grid.marks.hidden for e in (other, first))
            _refuse(first, f"The sheets {' and '.join(names)} hold the same table. Keep one.")


def _says(value: Any, text: str) -> bool:
    return isinstance(value, str) and value.strip().casefold() == text.casefold()


def _key(value: Any) -> str | None:
    """A cell's key, if it holds one. Anything else there is a note."""
    key = value.strip().casefold() if isinstance(value, str) else ""
    return key if _KEY.fullmatch(key) else None


def _records(grid: Grid) -> Iterator[_Record]:
    """A sheet may hold several tables below each other."""
    markers = {FORM_KEYS: _form, LIST_KEYS: _list}
    starts = [
        (row, column, markers[text])
        for row, values in grid.rows.items()
        for column, value in values.items()
        if type(value) is str and (text := value.strip().casefold()) in markers
    ]
    starts = list({start[0]: start for start in reversed(starts)}.values())[::-1]
    ends, seen = [row for row, _, _ in starts[1:]] + [max(grid.rows, default=0) + 1], set()
    for (top, column, read), end in zip(starts, ends, strict=False):
        for index, record in enumerate(read(grid, range(top, end), column)):
            if not index and (table := _table_of(record)):
                if table in seen:
                    _refuse(record[0], "This sheet holds the same table twice. Keep one.")
                seen.add(table)
            yield record


def _table_of(record: _Record) -> str:
    return max((e.key for e in record if e.key.endswith(_EACH)), key=len, default="")


def _live_keys(book: Book) -> set[str | None]:
    """The figures that a template calculates, as its contents page lists them."""
    return {
        _key(values.get(column))
        for grid in book.grids
        for column, value in next(iter(grid.rows.values()), {}).items()
        if _says(value, LIVE_KEYS)
        for values in grid.rows.values()
    }


def _entry(grid: Grid, key: str, row: int, column: int, *, is_list: bool = False) -> _Entry:
    value = grid.figure(row, column, records_down=is_list)
    return _Entry(
        key, None if type(value) is str and value == NOT_LIVE else value, grid, row, column
    )


def _form(grid: Grid, rows: range, key_column: int) -> Iterator[_Record]:
    top = rows.start
    keys = {row: _key(values.get(key_column)) for row, values in grid.rows.items() if row in rows}
    columns = [column for column, value in grid.rows[top].items() if _says(value, FILED)]
    if not columns:
        cause = f'This sheet has lost the heading "{FILED}" over its values.'
        _refuse(_entry(grid, "", top, key_column), cause)
    for column in columns:
        yield [_entry(grid, key, row, column) for row, key in keys.items() if key]


def _list(grid: Grid, rows: range, _marker: int) -> Iterator[_Record]:
    top = rows.start
    keys = {column: key for column, value in grid.rows[top].items() if (key := _key(value))}
    numbering = [column for column, key in keys.items() if key.endswith(_EACH)]
    if not numbering:
        _refuse(_entry(grid, "", top, 1), f'This sheet has lost its column "{ROW}".')
    ended, sizes, is_plain = False, set(), not grid.marks.merges
    for row, values in grid.rows.items():
        if (
            row == top
            or row not in rows
            or any(_says(values.get(column), ROW) for column in numbering)
        ):
            continue
        if is_plain and NOT_LIVE not in values.values():
            record = [_Entry(key, values.get(at), grid, row, at) for at, key in keys.items()]
        else:
            record = [_entry(grid, key, row, at, is_list=True) for at, key in keys.items()]
        filled = _filled(record)
        if any(_says(value, END) for value in values.values() if type(value) is str):
            ended = True
        elif not ended:
            sizes.add(len(filled))
            yield record
        elif len(filled) >= max(2, min(sizes - {0}, default=2)):  # Less than a row is a note.
            _refuse(filled[0], "This row is below the end of its table. Move it above.")


def _filled(record: _Record) -> _Record:
    return [
        e
        for e in record
        if e.value is not None and type(e.value) is not Shared and e.key[-3:] != _EACH
    ]


def _refuse(entry: _Entry, message: str) -> NoReturn:
    """A value with no place in the filing must not be lost, so the file is refused."""
    raise UnreadableError(message, entry.location)


class _Builder:
    def __init__(self) -> None:
        self._data: dict[str, Any] = {}
        self._places: dict[Path, _Entry] = {}
        self._rows: dict[tuple[str, str], list[tuple[Path, dict[str, Any]]]] = {}
        """A table's rows under their numbers, for the rows of nested tables to find."""
        self._metadata: _Record = []

    def section(self, record: _Record) -> None:
        for entry in record:
            if entry.key == "metadata":
                self._metadata += [entry] if entry.value is not None else []
            else:
                self._put(self._data, (), entry.key, entry)

    def table(self, table: str, records: list[_Record]) -> None:
        outer, _, own = table.removesuffix(_EACH).rpartition(f"{_EACH}.")
        outer += _EACH * bool(outer)
        filled = [record for record in records if _filled(record)]
        for record in filled or ([] if outer else records[:1]):
            values = {entry.key: entry for entry in record}
            first = next(iter(_filled(record) or record[1:] or record))
            path, holder = self._parent(outer, values.get(outer), first)
            rows = self._descend(holder, path, own, first, [])
            path, row = (*path, *own.split("."), len(rows)), dict[str, Any]()
            rows.append(row)
            self._places.setdefault(path, first)
            self._rows.setdefault((table, _name(values[table].value)), []).append((path, row))
            for entry in record:
                if entry.key.startswith(f"{table}."):
                    self._put(row, path, entry.key[len(table) + 1 :], entry)
                elif entry.value is not None and not entry.key.endswith(_EACH):
                    _refuse(entry, f"The key {entry.key} does not belong to this table.")

    def _parent(
        self, outer: str, link: _Entry | None, first: _Entry
    ) -> tuple[Path, dict[str, Any]]:
        if not outer:
            return (), self._data
        name = "" if link is None else _name(link.value)
        parents = self._rows.get((outer, name), []) if name else []
        if len(parents) != 1:
            table = outer.removesuffix(_EACH)
            cause = f"{len(parents) or 'no'} filled rows there have the number {name}"
            _refuse(
                link or first,
                f"This row must give the number of its row in {table}"
                + (f", and {cause}." if name else "."),
            )
        return parents[0]

    def _put(self, holder: dict[str, Any], path: Path, key: str, entry: _Entry) -> None:
        way, _, last = key.rpartition(".")
        if way:
            holder = self._descend(holder, path, way, entry, {})
        place = (*path, *key.split("."))
        if holder.get(last) is None:
            holder[last] = entry.value
            self._places[place] = entry
        elif entry.value is not None:
            first = self._places.get(place, entry).location
            holder[last] = Unusable(f"is given twice, at {first} and {entry.location}. Keep one.")

    def _descend(self, holder: Any, path: Path, way: str, entry: _Entry, empty: Any) -> Any:
        """What stands at the end of a dotted way, which is made if need be."""
        parts = way.split(".")
        for index, part in enumerate(parts, 1):
            path, wanted = (*path, part), empty if index == len(parts) else {}
            self._places.setdefault(path, entry)
            holder = holder.setdefault(part, wanted)
            if type(holder) is not type(wanted):
                _refuse(entry, f"The key {entry.key} clashes with the key {path_text(path)}.")
        return holder

    def document(self, book: Book) -> Document:
        if self._metadata:
            self._data["metadata"] = _metadata(self._metadata)
            self._places["metadata",] = self._metadata[0]
        places = Places()
        places.spots = {path: (e.grid.locate, e.row, e.column) for path, e in self._places.items()}
        if start := places.spots.get(("methodology",)):
            places.spots[()] = start
        return Document(self._data, places, list(book.problems), book.blind_spots)


def _name(value: Any) -> str:
    value = value.value if isinstance(value, Shared) else value
    if isinstance(value, Decimal):
        return plain(value)
    return fold_name(value) if isinstance(value, str) else ""


def _metadata(lines: _Record) -> Any:
    """JSON spread over cells. Whatever else a filer has typed there is kept as text."""
    texts = [str(e.value).lower() if type(e.value) is bool else e.value for e in lines]
    parts = [str(text) for text in texts if not isinstance(text, Unusable)]
    try:
        return read_json("".join(parts).encode("utf-8", "replace")).data
    except UnreadableError:
        return "\n".join(parts)
