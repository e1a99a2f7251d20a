"""The first two passes: a filing's rows and cells, and what it says in each."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import field
from datetime import date
from decimal import Decimal
from functools import cache, cached_property
from itertools import groupby
from typing import Any

from tariffcheck._documents.document import BROKEN
from tariffcheck._engine.cells import (
    Cell,
    Context,
    Gap,
    Row,
    UnavailableError,
    Values,
    broken,
    not_given,
)
from tariffcheck._engine.series import MOST_LAID_OUT, Series
from tariffcheck._errors import TariffcheckError
from tariffcheck._filing.filing import Filing
from tariffcheck._model.expressions import Value
from tariffcheck._model.figure_paths import FigurePath
from tariffcheck._model.figures import Figure, Section, Table
from tariffcheck._model.methodology import Methodology
from tariffcheck._model.paths import Path, fold_name
from tariffcheck._model.scope import chain
from tariffcheck._model.units import Kind
from tariffcheck._records import record

_NOTHING: dict[str, Any] = {}


class Frame:
    """The rows and cells that filings under one methodology have needed so far."""

    def __init__(self, methodology: Methodology) -> None:
        self.top = Row(methodology)
        self.size = 0
        """How many cells there are in tables."""
        self._rows: dict[tuple[Table, Row], list[Row]] = {}

    def rows(self, table: Table, parent: Row, count: int) -> list[Row]:
        rows = self._rows.setdefault((table, parent), [])
        if count > len(rows):
            self.size += (count - len(rows)) * len(table.row_figures)
            rows += [Row(table, parent, index) for index in range(len(rows), count)]
        return rows[:count]


@record(frozen=True)
class Layout:
    """A filing's shape. It holds no value, so filings with the same keys and rows can share it."""

    methodology: Methodology
    top: Row
    cells: list[Cell] = field(default_factory=list)
    """Every figure's cell, in the order declared."""
    tables: dict[tuple[Table, Row], list[Row]] = field(default_factory=dict)
    """The rows of each table, within a row around it."""
    absent: dict[tuple[Section, Row], Gap] = field(default_factory=dict)
    """The sections and tables that the filing leaves out or that are broken."""
    left_out: list[tuple[Section, Row]] = field(default_factory=list)
    """The outermost of those that it leaves out."""
    outside: dict[Cell, Gap] = field(default_factory=dict)
    """The cells that lie in those, or in a part that is broken."""
    objects: list[tuple[Path, Section, list[Row]]] = field(default_factory=list)
    """The JSON objects that hold the other cells: each alone, or all of a table together."""
    series: dict[tuple[Table, Row], Series] = field(default_factory=dict)
    """The long series, which have no rows or cells. With any, the layout is one filing's own."""

    def rows(self, table: Table | None, gaps: list[Gap] | None = None) -> list[Row]:
        """Every row of a table. Where the filing lacks the table, the reason goes to `gaps`."""
        if table is None:
            return [self.top]
        if self.series:
            self.need_rows(table)
        rows = self.tables.get((table, self.top))
        return rows or self.rows_from(table, self.top.context, [] if gaps is None else gaps)

    def rows_from(self, table: Table, context: Context, gaps: list[Gap] | None = None) -> list[Row]:
        """A table's rows, as seen from `context`. Where it is unknown, raise or add to `gaps`."""
        found = []
        for parent in self.parents(table, context, gaps):
            if (table, parent) in self.tables:
                found.append(self.tables[table, parent])
            elif gaps is None:
                raise UnavailableError(self.absent[table, parent])
            else:
                gaps.append(self.absent[table, parent])
        return found[0] if len(found) == 1 else [row for rows in found for row in rows]

    def parents(self, table: Table, context: Context, gaps: list[Gap] | None = None) -> list[Row]:
        """The rows that hold a table, as seen from `context`."""
        outer = table.table
        if outer is None or outer in context:
            return [context[outer]]
        return self.rows_from(outer, context, gaps)

    def siblings(self, row: Row) -> list[Row]:
        return [row] if row.table is None else self.tables[row.table, row.context[row.table.table]]

    def need_rows(self, table: Table) -> None:
        if table.series and any(table is long for long, _ in self.series):
            raise TariffcheckError(
                f"{table.path} has more than {MOST_LAID_OUT} rows, so only its sums are followed."
            )

    @cached_property
    def held(self) -> list[Cell]:
        """The cells of `objects`, in order."""
        return [
            row.cells[figure]
            for _, section, rows in self.objects
            for row in rows
            for figure in section.own_figures
        ]

    @property
    def revenue(self) -> Cell | None:
        figure = self.methodology.revenue
        return None if figure is None else self.top.cells[figure]

    @property
    def parties(self) -> list[Cell]:
        """Each party's revenue."""
        parties = self.methodology.parties
        return (
            [row.cells[parties.revenue] for row in self.rows(parties.revenue.table)]
            if parties
            else []
        )


@record(frozen=True)
class Readings:
    filing: Filing
    layout: Layout
    stated: dict[Cell, Value]
    """What the filing says, in plain units."""
    values: Values
    """The same with the defaults of what it leaves out, and a gap for each other input."""

    def name(self, row: Row) -> str | None:
        """How the filer calls a row."""
        column = row.table.name_column if row.table else None
        stated = None if column is None else self.stated.get(row.cells[column])
        return None if stated is None else str(stated).strip()

    def find(self, path: FigurePath) -> list[Cell]:
        """The cells that a typed path names."""
        rows = [self.layout.top]
        for table, wanted in zip(chain(path.figure.table), path.rows, strict=True):
            self.layout.need_rows(table)
            rows = [row for parent in rows for row in self.layout.tables.get((table, parent), ())]
            if isinstance(wanted, int):
                rows = [row for row in rows if row.index == wanted]
            elif wanted is not None:
                rows = [row for row in rows if fold_name(self.name(row) or "") == fold_name(wanted)]
        return [row.cells[path.figure] for row in rows]


def lay_out(filing: Filing, summed: Collection[Table] = (), frame: Frame | None = None) -> Layout:
    """The series among `summed` get no rows where they are long."""
    frame = frame or Frame(filing.methodology)
    layout = Layout(filing.methodology, frame.top)
    _Filler(layout, frame, summed, filing.scale).fill(
        frame.top, filing.methodology, filing.data, None
    )
    return layout


@cache
def _runs(section: Section) -> list[Section | tuple[Figure, ...]]:
    """A section's members, with neighbouring figures taken together."""
    runs: list[Any] = []
    for are_figures, members in groupby(section.members.values(), lambda m: type(m) is Figure):
        run = tuple(members)
        runs += [run] if are_figures else run
    return runs


class _Filler:
    def __init__(
        self, layout: Layout, frame: Frame, summed: Collection[Table], scale: Decimal | None
    ) -> None:
        self._layout, self._frame, self._summed, self._scale = layout, frame, summed, scale

    def fill(self, row: Row, section: Section, data: dict[str, Any], gap: Gap | None) -> None:
        layout, cell_of = self._layout, row.cells.__getitem__
        for run in _runs(section):
            if isinstance(run, tuple):
                layout.cells.extend(map(cell_of, run))
            else:
                self._part(row, run, data.get(run.key), gap)
        if gap is None:
            layout.objects.append((row.path_to(section), section, [row]))
        else:
            layout.outside.update(dict.fromkeys(map(cell_of, section.own_figures), gap))

    def _part(self, row: Row, part: Section, raw: Any, gap: Gap | None) -> None:
        layout = self._layout
        if gap is None and isinstance(part, Table) and raw is not BROKEN:
            if raw or part.may_be_empty:
                self._table(row, part, raw or [])
                return
            raw = None
        if gap is not None or raw is BROKEN:
            gap = layout.absent[part, row] = gap or broken(row.path + part.keys)
        elif raw is None:
            layout.left_out.append((part, row))
            lack = layout.absent[part, row] = not_given(row.path + part.keys)
            unwanted = part.may_be_absent and part.required is False
            gap = lack if unwanted or part.holds_inputs else None
        if not isinstance(part, Table):
            self.fill(row, part, raw if type(raw) is dict else _NOTHING, gap)

    def _table(self, parent: Row, table: Table, raw: list[Any]) -> None:
        if table in self._summed and len(raw) > MOST_LAID_OUT:
            self._layout.tables[table, parent] = []
            self._layout.series[table, parent] = Series(parent.path + table.keys, raw, self._scale)
            return
        rows = self._layout.tables[table, parent] = self._frame.rows(table, parent, len(raw))
        if len(table.own_figures) == len(table.members) and BROKEN not in raw:
            self._layout.cells.extend([cell for row in rows for cell in row.cells.values()])
            self._layout.objects.append((parent.path + table.keys, table, rows))
            return
        for row, values in zip(rows, raw, strict=True):
            if values is BROKEN:
                self.fill(row, table, _NOTHING, broken(row.path))
            else:
                self.fill(row, table, values, None)


def read(layout: Layout, filing: Filing) -> Readings:
    stated: dict[Cell, Value] = {}
    values, scale = Values(layout.outside.copy()), filing.scale
    as_they_are = (str, bool, Decimal) if scale == 1 else (str, bool)
    raws: list[Any] = []
    for path, section, rows in layout.objects:
        found: Any = filing.data
        for part in path:
            found = found[part] if type(part) is int else found.get(part) or _NOTHING
        keys, dates = _keys(section)
        for data in found if type(found) is list else [found] * len(rows):
            raws += map((data | _dates(data, dates) if dates else data).get, keys)
    for cell, raw in zip(layout.held, raws, strict=True):
        if type(raw) in as_they_are:
            stated[cell] = raw
        else:
            _read_with_care(cell, raw, scale, stated, values)
    values.update(stated)
    return Readings(filing, layout, stated, values)


@cache
def _keys(section: Section) -> tuple[list[str], list[str]]:
    """Of its own figures, and of the dates among them."""
    figures = section.own_figures
    return [f.key for f in figures], [f.key for f in figures if f.unit.kind is Kind.DATE]


def _dates(data: dict[str, Any], keys: list[str]) -> dict[str, date]:
    return {key: date.fromisoformat(data[key]) for key in keys if type(data.get(key)) is str}


def _read_with_care(
    cell: Cell, raw: Any, scale: Decimal | None, stated: dict[Cell, Value], values: Values
) -> None:
    figure = cell.figure
    assert figure is not None
    if raw is None:
        if figure.default is not None:
            values[cell] = figure.default
        elif figure.derivation is None:
            values.gaps[cell] = not_given(cell.path)
    elif raw is BROKEN:
        values.gaps[cell] = broken(cell.path)
    elif figure.unit.kind is not Kind.MONEY:
        stated[cell] = raw
    elif scale is None:
        values.gaps[cell] = broken(("amounts_in",))
    else:
        stated[cell] = raw * scale
