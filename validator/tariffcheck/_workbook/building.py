"""A workbook's records, put together as the document that they stand for."""

from __future__ import annotations

from decimal import Decimal
from typing import Any

from tariffcheck._documents.document import Document, Places, Shared, UnreadableError, Unusable
from tariffcheck._documents.json_reader import read_json
from tariffcheck._model.notation import plain
from tariffcheck._model.paths import Path, fold_name, path_text
from tariffcheck._sheets.grid import Book
from tariffcheck._workbook.records import EACH, Entry, Lines, Record, filled_in, refuse


class Builder:
    def __init__(self) -> None:
        self._data: dict[str, Any] = {}
        self._places: dict[Path, Entry] = {}
        self._rows: dict[tuple[str, str], list[tuple[Path, dict[str, Any]]]] = {}
        """A table's rows under their numbers, for the rows of nested tables to find."""
        self._metadata: Record = []
        self._lines = Places().lines

    def section(self, record: Record) -> None:
        for entry in record:
            if entry.key == "metadata":
                self._metadata += [entry] if entry.value is not None else []
            else:
                self._put(self._data, (), entry.key, entry)

    def table(self, table: str, records: list[Record | Lines]) -> None:
        outer, _, own = table.removesuffix(EACH).rpartition(f"{EACH}.")
        outer += EACH * bool(outer)
        filled = [record for record in records if isinstance(record, Lines) or filled_in(record)]
        for record in filled or ([] if outer else records[:1]):
            if isinstance(record, Lines):
                self._add_lines(own, record)
                continue
            values = {entry.key: entry for entry in record}
            first = next(iter(filled_in(record) or record[1:] or record))
            path, holder = self._parent(outer, values.get(outer), first)
            rows = self._descend(holder, path, own, first, [])
            path, row = (*path, *own.split("."), len(rows)), dict[str, Any]()
            rows.append(row)
            self._places.setdefault(path, first)
            self._rows.setdefault((table, _name(values[table].value)), []).append((path, row))
            for entry in record:
                if entry.key.startswith(f"{table}."):
                    self._put(row, path, entry.key[len(table) + 1 :], entry)
                elif entry.value is not None and not entry.key.endswith(EACH):
                    refuse(entry, f"The key {entry.key} does not belong to this table.")

    def _add_lines(self, way: str, lines: Lines) -> None:
        grid, keys, numbers = lines
        rows = self._descend(self._data, (), way, filled_in(lines.record(numbers[0]))[0], [])
        columns = {key.rpartition(".")[2]: at for at, key in keys.items() if not key.endswith(EACH)}
        path, locate = tuple(way.split(".")), grid.locate
        self._lines |= {
            (*path, n): (locate, row, columns) for n, row in enumerate(numbers, len(rows))
        }
        cells = (grid.rows[row].get for row in numbers)
        rows += [dict(zip(columns, map(get, columns.values()), strict=True)) for get in cells]

    def _parent(self, outer: str, link: Entry | None, first: Entry) -> tuple[Path, dict[str, Any]]:
        if not outer:
            return (), self._data
        name = "" if link is None else _name(link.value)
        parents = self._rows.get((outer, name), []) if name else []
        if len(parents) != 1:
            table = outer.removesuffix(EACH)
            cause = f"{len(parents) or 'no'} filled rows there have the number {name}"
            refuse(
                link or first,
                f"This row must give the number of its row in {table}"
                + (f", and {cause}." if name else "."),
            )
        return parents[0]

    def _put(self, holder: dict[str, Any], path: Path, key: str, entry: Entry) -> None:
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

    def _descend(self, holder: Any, path: Path, way: str, entry: Entry, empty: Any) -> Any:
        """What stands at the end of a dotted way, which is made if need be."""
        parts = way.split(".")
        for index, part in enumerate(parts, 1):
            path, wanted = (*path, part), empty if index == len(parts) else {}
            self._places.setdefault(path, entry)
            holder = holder.setdefault(part, wanted)
            if type(holder) is not type(wanted):
                refuse(entry, f"The key {entry.key} clashes with the key {path_text(path)}.")
        return holder

    def document(self, book: Book) -> Document:
        if self._metadata:
            self._data["metadata"] = _metadata(self._metadata)
            self._places["metadata",] = self._metadata[0]
        places = Places()
        places.spots = {path: (e.grid.locate, e.row, e.column) for path, e in self._places.items()}
        places.lines = self._lines
        if start := places.spots.get(("methodology",)):
            places.spots[()] = start
        return Document(self._data, places, list(book.problems), book.blind_spots)


def _name(value: Any) -> str:
    value = value.value if isinstance(value, Shared) else value
    if isinstance(value, Decimal):
        return plain(value)
    return fold_name(value) if isinstance(value, str) else ""


def _metadata(lines: Record) -> Any:
    """JSON spread over cells. Whatever else a filer has typed there is kept as text."""
    texts = [str(e.value).lower() if type(e.value) is bool else e.value for e in lines]
    parts = [str(text) for text in texts if not isinstance(text, Unusable)]
    try:
        return read_json("".join(parts).encode("utf-8", "replace")).data
    except UnreadableError:
        return "\n".join(parts)
