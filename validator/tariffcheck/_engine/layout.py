"""The first two passes: a filing's rows and cells, and what it says in each."""

from __future__ import annotations

from collections.abc import Collection
from dataclasses import field
from datetime import date
from decimal import Decimal
from typing import Any

from tariffcheck._documents.document import BROKEN
from tariffcheck._engine.cells import Cell, Gap, Row, Values, broken, not_given, rows_of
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


@record(frozen=True)
class Layout:
    """A filing's shape. It holds no value, so filings with the same keys and rows can share it."""

    methodology: Methodology
    top: Row
    summed: Collection[Table] = ()
    scale: Decimal | None = None
    """The series to hold as columns where they are long, and the scale of their money."""
    cells: list[Cell] = field(default_factory=list)
    """Every figure's cell, in the order declared."""
    left_out: list[tuple[Section, Row]] = field(default_factory=list)
    """The outermost sections and tables that the filing lacks."""
    outside: dict[Cell, Gap] = field(default_factory=dict)
    """The cells that lie in those, or in a part that is broken."""
    objects: list[tuple[Path, list[tuple[Figure, Cell]]]] = field(default_factory=list)
    """The other cells, by the JSON object that holds them."""
    series: dict[tuple[Table, Row], Series] = field(default_factory=dict)
    """The long series, which have no rows or cells. With any, the layout is one filing's own."""

    def rows(self, table: Table | None, gaps: list[Gap] | None = None) -> list[Row]:
        """Every row of a table. Where the filing lacks the table, the reason goes to `gaps`."""
        if table is None:
            return self.top.siblings
        self.need_rows(table)
        return rows_of(table, self.top.context, [] if gaps is None else gaps)

    def need_rows(self, table: Table) -> None:
        if table.series and any(table is long for long, _ in self.series):
            raise TariffcheckError(
                f"{table.path} has more than {MOST_LAID_OUT} rows, so only its sums are followed."
            )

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
            rows = [row for parent in rows for row in parent.tables.get(table, ())]
            if isinstance(wanted, int):
                rows = [row for row in rows if row.index == wanted]
            elif wanted is not None:
                rows = [row for row in rows if fold_name(self.name(row) or "") == fold_name(wanted)]
        return [row.cells[path.figure] for row in rows]


def lay_out(filing: Filing, summed: Collection[Table] = ()) -> Layout:
    """The series among `summed` get no rows where they are long."""
    layout = Layout(filing.methodology, Row(None, None, (), []), summed=summed, scale=filing.scale)
    _fill(layout, layout.top, filing.methodology, filing.data, None)
    return layout


def _fill(
    layout: Layout, row: Row, section: Section, data: dict[str, Any], gap: Gap | None
) -> None:
    own: list[tuple[Figure, Cell]] = []
    for key, member in section.members.items():
        if isinstance(member, Figure):
            cell = row.cells[member] = Cell(member, row)
            layout.cells.append(cell)
            own.append((member, cell))
        else:
            _fill_part(layout, row, member, data.get(key), gap)
    if gap is None:
        layout.objects.append((row.path_to(section), own))
    else:
        layout.outside.update((cell, gap) for _, cell in own)


def _fill_part(layout: Layout, row: Row, part: Section, raw: Any, gap: Gap | None) -> None:
    path = row.path + part.keys
    if gap is None and isinstance(part, Table) and raw is not BROKEN:
        if raw or part.may_be_empty:
            rows = row.tables[part] = []
            if part in layout.summed and len(raw or ()) > MOST_LAID_OUT:
                layout.series[part, row] = Series(path, raw, layout.scale)
                return
            for index, values in enumerate(raw or ()):
                child = Row(part, row, (*path, index), rows)
                if values is BROKEN:
                    _fill(layout, child, part, _NOTHING, broken(child.path))
                else:
                    _fill(layout, child, part, values, None)
            return
        raw = None
    if gap is not None or raw is BROKEN:
        gap = row.absent[part] = gap or broken(path)
    elif raw is None:
        layout.left_out.append((part, row))
        row.absent[part] = not_given(path)
        unwanted = part.may_be_absent and part.required is False
        gap = row.absent[part] if unwanted or part.holds_inputs else None
    if not isinstance(part, Table):
        _fill(layout, row, part, raw if type(raw) is dict else _NOTHING, gap)


def read(layout: Layout, filing: Filing) -> Readings:
    stated: dict[Cell, Value] = {}
    values, scale = Values(dict(layout.outside)), filing.scale
    is_plain = scale == 1
    for path, own in layout.objects:
        data: Any = filing.data
        for part in path:
            data = data[part] if type(part) is int else data.get(part) or _NOTHING
        for figure, cell in own:
            raw = data.get(figure.key)
            if is_plain and type(raw) is Decimal:
                stated[cell] = raw
            elif raw is None:
                if figure.default is not None:
                    values[cell] = figure.default
                elif figure.derivation is None:
                    values.gaps[cell] = not_given(cell.path)
            elif raw is BROKEN:
                values.gaps[cell] = broken(cell.path)
            elif figure.unit.kind is not Kind.MONEY:
                stated[cell] = date.fromisoformat(raw) if figure.unit.kind is Kind.DATE else raw
            elif scale is None:
                values.gaps[cell] = broken(("amounts_in",))
            else:
                stated[cell] = raw * scale
    values.update(stated)
    return Readings(filing, layout, stated, values)
