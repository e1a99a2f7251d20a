"""Records from several forms and tables, joined into one filing."""

from __future__ import annotations

from decimal import Decimal
from itertools import repeat
from typing import Any

from tariffcheck._documents.document import BROKEN, Document, Places, Problem, Rival, Unusable
from tariffcheck._filing.envelope import FORMAT_VERSION
from tariffcheck._filing.spelling import quoted
from tariffcheck._maps.long_tables import LongTable
from tariffcheck._maps.model import Block, Field
from tariffcheck._maps.page import Page
from tariffcheck._maps.records import Found
from tariffcheck._model.figures import Figure, Table
from tariffcheck._model.methodology import Methodology
from tariffcheck._model.notation import lower_first
from tariffcheck._model.paths import Path, fold_key, fold_name, path_text


def as_key(value: Any) -> Any:
    return fold_key(fold_name(value)) if type(value) is str else value


class _Row:
    __slots__ = ("path", "values")

    def __init__(self, path: Path) -> None:
        self.path = path
        self.values: dict[str, Any] = {}

    def holder(self, keys: tuple[str, ...]) -> dict[str, Any]:
        values = self.values
        for key in keys[:-1]:
            values = values.setdefault(key, {})
        return values


class Assembly:
    def __init__(self, methodology: Methodology) -> None:
        self._top = _Row(())
        self._methodology = methodology
        self._places = Places()
        self.problems: list[Problem] = []
        self._rivals: dict[Path, list[Rival]] = {}
        self._units: dict[Path, Decimal] = {}
        self._rows: dict[tuple[_Row, Table], list[_Row]] = {}
        self._makers: dict[Table, Block] = {}
        """The block that first gave each table its rows."""
        self._indexes: dict[tuple[_Row, Table, Block], dict[tuple[Any, ...], _Row]] = {}
        self._met: set[tuple[Block, _Row]] = set()

    def add(self, block: Block, page: Page | None, record: list[Found]) -> None:
        self._add(block, page, record)

    def add_columns(
        self, block: Block, page: Page, table: LongTable, values: dict[Field, list[Any]]
    ) -> None:
        """The same for each record of a long table. `values` has a column for each field."""
        inner, locate = block.tables[-1], page.locate
        own = [field for field in values if field.figure.table is inner]
        keys = [field.figure.key for field in own]
        columns = {"": next(iter(table.columns.values()))}
        columns |= {f.figure.key: table.columns[f] for f in own if f in table.columns}
        around = [column for field, column in values.items() if field not in own]
        homes: dict[tuple[Any, ...], tuple[Path, list[Any]]] = {}
        records = zip(
            table.lines,
            zip(*around, strict=True) if around else repeat(()),
            zip(*(values[field] for field in own), strict=True),
            strict=False,
        )
        for index, (line, whose, record) in enumerate(records):
            if home := homes.get(whose):
                path, rows = home
                self._places.lines[*path, len(rows)] = locate, line, columns
                rows.append(dict(zip(keys, record, strict=True)))
                continue
            found = [
                (f, column[index], line * (f in table.columns), table.columns.get(f, 0))
                for f, column in values.items()
            ]
            if placed := self._add(block, page, found):
                parent = placed[inner.table]
                homes[whose] = (*parent.path, *inner.keys), parent.holder(inner.keys)[inner.key]

    def _add(
        self, block: Block, page: Page | None, record: list[Found]
    ) -> dict[Table | None, _Row] | None:
        """Returns the record's row in each table, if it has a place."""
        rows: dict[Table | None, _Row] = {None: self._top}
        start = next(((row, column) for _, _, row, column in record if row), None)
        for table in block.tables:
            row = self._row(rows[table.table], table, block, page, record, start)
            if row is None:
                return None
            rows[table] = row
        spots = self._places.spots
        locate = page and page.locate
        if locate and start:
            for row in rows.values():
                spots.setdefault(row.path, (locate, *start))
        for field, value, line, column in record:
            figure = field.figure
            row = rows[figure.table]
            holder, path = row.holder(figure.keys), row.path + figure.keys
            known = holder.get(figure.key)
            if known is None or (known is BROKEN and value is not None):
                holder[figure.key] = value
                if locate and line and (value is not None or path not in spots):
                    spots[path] = locate, line, column
                    if figure.keys[1:] and (value is not None or path[:-1] not in spots):
                        spots.setdefault(path[:-1], spots[path])
                if field.reading.factor != 1:
                    self._units[path] = abs(field.reading.factor)
            elif value is not None and value is not BROKEN and as_key(value) != as_key(known):
                place = locate(line, column) if locate and line else self._places(path)
                if isinstance(value, Unusable):
                    self.problems.append(
                        Problem(path, f"{path_text(path)} {value.cause}", location=place)
                    )
                elif not isinstance(known, Unusable):
                    first = Rival(known, self._places(path), self._units.get(path, Decimal(1)))
                    rival = Rival(value, place, abs(field.reading.factor))
                    self._rivals.setdefault(path, [first]).append(rival)
        return rows

    def _row(
        self,
        parent: _Row,
        table: Table,
        block: Block,
        page: Page | None,
        record: list[Found],
        start: tuple[int, int] | None,
    ) -> _Row | None:
        """The row that a record belongs to, which is made if need be."""
        figures = [figure for figure in block.key if figure.table is table]
        maker = self._makers.setdefault(table, block)
        if not figures:
            return self._new_row(parent, table)
        values = {field.figure: value for field, value, _, _ in record}
        key = tuple(as_key(values.get(figure)) for figure in figures)
        index = self._index(parent, table, block, figures)
        row = index.get(key)
        if any(part is None or isinstance(part, Unusable) for part in key):
            cause = "cannot be placed, as it lacks its " + _named(figures)
        elif row is None and (maker is block or block.others == "add"):
            row = index[key] = self._new_row(parent, table)
            self._met.add((block, row))
            return row
        elif row is None:
            cause = f"has no counterpart in {table.path}, by its {_named(figures, values)}"
            if block.others == "skip":
                return None
        elif table is block.tables[-1] and (block, row) in self._met:
            cause = f"repeats the {_named(figures, values)} of an earlier one"
        else:
            self._met.add((block, row))
            return row
        place = page.locate(*start) if page and start else None
        self.problems.append(Problem((), f"This row {cause}.", "core.map", place))
        return None

    def _index(
        self, parent: _Row, table: Table, block: Block, figures: list[Figure]
    ) -> dict[tuple[Any, ...], _Row]:
        if (parent, table, block) not in self._indexes:
            index = self._indexes[parent, table, block] = {}
            for row in self._rows.get((parent, table), ()):
                index.setdefault(tuple(as_key(row.holder(f.keys).get(f.key)) for f in figures), row)
        return self._indexes[parent, table, block]

    def _new_row(self, parent: _Row, table: Table) -> _Row:
        rows = self._rows.setdefault((parent, table), [])
        listed = parent.holder(table.keys).setdefault(table.key, [])
        rows.append(_Row((*parent.path, *table.keys, len(listed))))
        listed.append(rows[-1].values)
        return rows[-1]

    @property
    def year(self) -> int | None:
        year = self._top.values.get("year")
        return int(year) if type(year) is Decimal and 0 < year < 10_000 else None

    def document(self, blind_spots: tuple[str, ...]) -> Document:
        envelope = {
            "format_version": Decimal(FORMAT_VERSION),
            "methodology": self._methodology.id,
            "currency": self._methodology.currency,
        }
        data = envelope | self._top.values
        return Document(data, self._places, self.problems, blind_spots, self._rivals)


def _named(figures: list[Figure], values: dict[Figure, Any] | None = None) -> str:
    return " and ".join(
        lower_first(figure.label) + (f" {quoted(str(values[figure]))}" if values else "")
        for figure in figures
    )
