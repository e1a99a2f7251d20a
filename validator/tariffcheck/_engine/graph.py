"""Building the graph of a filing, in an order in which it can be evaluated."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from datetime import date
from decimal import Decimal
from typing import Any

from tariffcheck._documents.document import BROKEN
from tariffcheck._engine.binding import Binder, rests_on_inputs
from tariffcheck._engine.cells import (
    NO_CAUSES,
    BoundLimit,
    Cell,
    Gap,
    Missing,
    Row,
    UnavailableError,
    Why,
    cells_in,
    rows_of,
)
from tariffcheck._engine.points import ONE
from tariffcheck._errors import DeclarationError
from tariffcheck._filing.filing import Filing
from tariffcheck._filing.schema import is_demanded
from tariffcheck._model.expressions import Expr
from tariffcheck._model.figure_paths import FigurePath
from tariffcheck._model.figures import Figure, Section, Table
from tariffcheck._model.paths import Path, fold_name, path_text
from tariffcheck._model.rules import Derivation, Limit, Rule
from tariffcheck._model.scope import chain
from tariffcheck._model.units import Kind

_State = tuple[Any, Gap | None, Expr | None, tuple[Cell, ...], tuple[BoundLimit, ...]]


def broken(path: Path) -> Gap:
    return Gap(Why.BROKEN, f"{path_text(path)} has a schema error")


class Graph:
    """The cells of one filing, with formulas and limits bound. Nothing is evaluated yet."""

    def __init__(
        self,
        filing: Filing,
        settings: Mapping[str, Decimal] | None = None,
        approved: Collection[Figure] = (),
    ) -> None:
        self.filing = filing
        self.methodology = methodology = filing.methodology
        self.top = Row(None, None, (), [])
        self.cells: list[Cell] = []
        """Every figure's cell, in the order of the filing's declaration."""
        self.left_out: list[tuple[Section, Row]] = []
        """The outermost sections and tables that the filing lacks."""
        self._scale = filing.scale
        self._fresh: dict[Cell, _State] = {}
        self._fill(self.top, methodology, filing.data, None)
        self.binder = Binder(methodology, self.top, settings or {}, approved)
        for derivation in methodology._rules_of(Derivation):
            self._bind_formula(derivation)
        self.deciding = frozenset(self.binder.deciding)
        """The inputs whose values chose the rows and branches of the formulas."""
        for limit in methodology._rules_of(Limit):
            self._bind_limit(limit)
        self.order = _operands_first(self.cells)
        """Every cell, sums over rows included, after all that it depends on."""

    def add_limit(self, cell: Cell, limit: BoundLimit) -> None:
        """Hold a cell to a fixed value, for this filing only."""
        self._fresh.setdefault(cell, _state(cell))
        cell.limits += (limit,)

    def remember(self) -> None:
        """Note the state before any evaluation, so that `load` can return to it."""
        changing = (c for c in self.cells if c.limits or getattr(c.figure, "_derivation", None))
        self._fresh = {cell: _state(cell) for cell in changing}
        holders: dict[Path, list[tuple[str, Cell]]] = {}
        for cell in self.cells:
            if cell.stated is not None and cell.figure is not None:
                holders.setdefault(cell.path[:-1], []).append((cell.figure.key, cell))
        self._holders = holders

    def load(self, filing: Filing) -> bool:
        """Take the values of a filing with the same keys and rows.

        False if they would pick other rows or formulas: the graph is then of no further use.
        """
        decided = [(cell, cell.stated) for cell in self.binder.deciding]
        self.filing, self._scale = filing, filing.scale
        for cell, state in self._fresh.items():
            cell.value, cell.gap, cell.formula, cell.operands, cell.limits = state
            cell.unread = cell.enforced = None
            cell.assumed, cell.causes = False, NO_CAUSES
        self.binder.forget_sums()
        plain = self._scale == ONE
        for path, members in self._holders.items():
            values: Any = filing.data
            for part in path:
                values = values[part]
            for key, cell in members:
                if plain and type(values[key]) is Decimal:
                    cell.stated = cell.value = values[key]
                elif cell.figure is not None:
                    self._read(cell, cell.figure, values[key])
        return all(cell.stated == stated for cell, stated in decided)

    @property
    def revenue(self) -> Cell | None:
        figure = self.methodology._revenue
        return None if figure is None else self.top.cells[figure]

    def rows(self, table: Table | None, gaps: list[Gap] | None = None) -> list[Row]:
        """Every row of a table. Where the filing lacks the table, the reason goes to `gaps`."""
        if table is None:
            return self.top.siblings
        return rows_of(table, self.top.context, [] if gaps is None else gaps)

    def find(self, path: FigurePath) -> list[Cell]:
        """The cells that a typed path names."""
        rows = [self.top]
        for table, wanted in zip(chain(path.figure._table), path.rows, strict=True):
            rows = [row for parent in rows for row in parent.tables.get(table, ())]
            if isinstance(wanted, int):
                rows = [row for row in rows if row.index == wanted]
            elif wanted is not None:
                rows = [row for row in rows if fold_name(row.name or "") == fold_name(wanted)]
        return [row.cells[path.figure] for row in rows]

    def _fill(self, row: Row, section: Section, data: dict[str, Any], gap: Gap | None) -> None:
        for key, member in section._members.items():
            raw = data.get(key)
            if type(member) is Figure:
                cell = row.cells[member] = Cell(member, row)
                self.cells.append(cell)
                if gap is not None:
                    cell.gap, cell.outside = gap, True
                elif type(raw) is Decimal and self._scale == ONE:
                    cell.stated = cell.value = raw
                else:
                    self._read(cell, member, raw)
            elif isinstance(member, Section):
                self._fill_part(row, member, raw, gap)

    def _fill_part(self, row: Row, part: Section, raw: Any, gap: Gap | None) -> None:
        path = row.path + part._keys
        if gap is None and isinstance(part, Table) and raw is not BROKEN:
            if raw or part._may_be_empty:
                rows = row.tables[part] = []
                for index, values in enumerate(raw or ()):
                    child = Row(part, row, (*path, index), rows)
                    if values is BROKEN:
                        self._fill(child, part, {}, broken(child.path))
                    else:
                        self._fill(child, part, values, None)
                return
            raw = None
        if gap is not None or raw is BROKEN:
            gap = row.absent[part] = gap or broken(path)
        elif raw is None:
            self.left_out.append((part, row))
            row.absent[part] = Gap(Why.ABSENT, f"the filing has no {path_text(path)}")
            unwanted = part._may_be_absent and part._required is False
            gap = row.absent[part] if unwanted or part._holds_inputs else None
        if not isinstance(part, Table):
            self._fill(row, part, raw if type(raw) is dict else {}, gap)

    def _read(self, cell: Cell, figure: Figure, raw: Any) -> None:
        kind = figure.unit.kind
        if raw is BROKEN:
            cell.gap = broken(cell.path)
        elif raw is None:
            cell.value = figure._default
            if cell.value is None and figure._derivation is None:
                cell.gap = not_given(cell)
        elif kind is not Kind.MONEY:
            cell.stated = cell.value = date.fromisoformat(raw) if kind is Kind.DATE else raw
        elif self._scale is None:
            cell.gap = broken(("amounts_in",))
        else:
            cell.stated = cell.value = raw * self._scale

    def _bind_formula(self, rule: Derivation) -> None:
        for row in self.rows(rule.table):
            cell = row.cells[rule.figure]
            if cell.outside:
                continue
            try:
                if rule.when is None or self.binder.settle(rule.when, row):
                    cell.formula = self.binder.bind_once(rule.formula, row)
                    cell.operands = self.binder.operands(rule.formula, cell.formula, row)
            except UnavailableError as error:
                cell.formula = Missing(error.gap)

    def _bind_limit(self, rule: Limit) -> None:
        for row in self.rows(rule.table):
            if self.may_apply(rule, row):
                when = None if rule.when is None else self.binder.bind(rule.when, row)
                limit = BoundLimit(rule, self.binder.bind(rule.bound, row), when)
                row.cells[rule.figure].limits += (limit,)

    def is_needed(self, part: Section, row: Row) -> bool:
        """Whether the methodology demands a section or table of this filing."""
        if not isinstance(part._required, Expr):
            return is_demanded(part)
        try:
            return bool(self.binder.settle(part._required, row))
        except UnavailableError:
            return False

    def may_apply(self, rule: Rule, row: Row) -> bool:
        """False if the inputs alone rule it out. Rounding may still leave the matter open."""
        try:
            when = rule.when
            return when is None or not rests_on_inputs(when) or self.binder.settle(when, row)
        except UnavailableError:
            return True


def _state(cell: Cell) -> _State:
    return cell.value, cell.gap, cell.formula, cell.operands, cell.limits


def not_given(cell: Cell) -> Gap:
    return Gap(Why.ABSENT, f"the filing has no {path_text(cell.path)}")


def _needs(cell: Cell) -> Iterator[Cell]:
    yield from cell.operands
    for limit in cell.limits:
        yield from (other for other in cells_in(limit.bound, limit.when) if other is not cell)


def _operands_first(cells: list[Cell]) -> list[Cell]:
    order: list[Cell] = []
    done: dict[Cell, bool] = {}
    for start in cells:
        if start in done:
            continue
        if not start.limits and (not start.operands or all(map(done.get, start.operands))):
            done[start] = True
            order.append(start)
            continue
        done[start] = False
        stack = [(start, _needs(start))]
        while stack:
            cell, needs = stack[-1]
            need = next((other for other in needs if not done.get(other)), None)
            if need is None:
                done[cell] = True
                order.append(cell)
                stack.pop()
            elif need in done:
                raise DeclarationError(f"{path_text(need.path)} depends on itself")
            else:
                done[need] = False
                stack.append((need, _needs(need)))
    return order
