"""Declared formulas to bound ones: figures become cells, and sums over rows get their terms."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping, Sequence
from contextlib import suppress
from decimal import Decimal
from typing import Any, TypeVar

from tariffcheck._engine.cells import (
    Bound,
    Cell,
    Context,
    Gap,
    Missing,
    Row,
    UnavailableError,
    Why,
    cells_in,
)
from tariffcheck._engine.layout import Readings
from tariffcheck._engine.points import point, point_or, undefined
from tariffcheck._engine.selection import (
    LONG,
    Group,
    Index,
    Selection,
    all_of,
    is_own,
)
from tariffcheck._engine.terms import Applied, Column, Terms
from tariffcheck._engine.traits import (
    NEUTRAL,
    by_inputs,
    by_labels,
    figures_if_plain,
    goes_by_columns,
    has_branches,
    rests_on_exact_inputs,
    rests_on_inputs,
    rests_on_labels,
    sharing,
    sole_figure,
    wanted_label,
)
from tariffcheck._filing.spelling import quoted
from tariffcheck._model import expressions as ex
from tariffcheck._model.expressions import Const, Node, Op, Value
from tariffcheck._model.figures import (
    Figure,
    Given,
    IsApproved,
    Output,
    OverRows,
    Place,
    Position,
    Table,
)
from tariffcheck._model.notation import in_words, lower_first
from tariffcheck._model.paths import path_text
from tariffcheck._model.scope import chain
from tariffcheck._model.units import COUNT

_FEW = 4
_SHORTEST_PART = 8
_OPAQUE = 10**9
"""The length of a step, whose terms no report or hint spells out."""
_REMEMBERED = (
    *("deciding", "by_year", "operands", "_gaps", "_given", "_bound", "_settled"),
    *("_shared", "_places", "_rows", "_indexes", "_done"),
)
_Argument = TypeVar("_Argument")
_Result = TypeVar("_Result")


def _in_year(node: Node, year: int) -> Const | bool | None:
    """A dated parameter's value, or whether a bound condition on the year holds. Else None."""
    if isinstance(node, ex.Dated):
        return node.in_year(year)
    value = point_or(node, lambda _: Decimal(year))
    return value if type(value) is bool else None


class Binder:
    """It remembers all that it has bound for one filing, and the inputs that decided how."""

    def __init__(
        self, readings: Readings, settings: Mapping[str, Decimal], approved: Collection[Figure]
    ) -> None:
        self._readings, self._layout = readings, readings.layout
        self._gaps_known: Mapping[Cell, Gap] = readings.values.gaps
        self._settings = settings
        self._approved = approved
        self.deciding: dict[Cell, Value] = {}
        """The inputs that have chosen rows or branches, with the values that did."""
        self.by_year: dict[Node, Const | bool | None] = {}
        """What the year alone has decided. Another year may decide the same."""
        self.operands: dict[Cell, tuple[Cell, ...]] = {}
        self._gaps: dict[str, Gap] = {}
        self._given: dict[Cell, bool] = {}
        self._has_met_broken = False
        self._bound: dict[tuple[Node, Row], Bound] = {}
        self._settled: dict[object, Value] = {}
        self._shared: dict[object, Node] = {}
        self._places: dict[OverRows, dict[Row, int]] = {}
        self._rows: dict[tuple[Table, Row], Selection] = {}
        self._indexes: dict[tuple[Node, Group], Index] = {}
        self._done: dict[object, Any] = {}

    def for_another(self, readings: Readings) -> Binder | None:
        """A copy for another filing of the same layout, if it picks the same rows and branches."""
        year = readings.filing.year or 0
        if (
            self._has_met_broken
            or any(_in_year(node, year) is not choice for node, choice in self.by_year.items())
            or [*map(readings.values.get, self.deciding)] != [*self.deciding.values()]
            or [*map(readings.stated.__contains__, self._given)] != [*self._given.values()]
        ):
            return None
        other = Binder(readings, self._settings, self._approved)
        for name in _REMEMBERED:
            getattr(other, name).update(getattr(self, name))
        return other

    def forget_filing(self) -> None:
        """From here on it binds nothing, and is only kept for others."""
        del self._readings, self._gaps_known

    def once(self, work: Callable[[_Argument], _Result], argument: _Argument) -> _Result:
        """The result of work that depends only on the layout and on what is bound or settled."""
        if work not in self._done:
            self._done[work] = work(argument)
        result: _Result = self._done[work]
        return result

    def learn(self, gaps: Mapping[Cell, Gap]) -> None:
        """From here on, `given` also knows the figures that arithmetic has found broken."""
        self._gaps_known = gaps

    def bind(self, expr: Node, row: Row) -> Node:
        return (row.bound.get(expr) or self.bound(expr, row))[0]

    def bound(self, expr: Node, row: Row) -> Bound:
        if known := row.bound.get(expr) or self._bound.get((expr, row)):
            return known
        context, figures = row.context, figures_if_plain(expr)
        node = self._bind(expr, context, row)
        if figures is None:
            cells = cells_in(node)
            sums = tuple([cell for cell in cells if cell.figure is None])
            known = self._bound[expr, row] = node, cells, sums
        else:
            cells = tuple([context[figure.table].cells[figure] for figure in figures])
            known = row.bound[expr] = node, cells, ()
        return known

    def settle(self, expr: Node, row: Row) -> Value:
        """The value of a formula that rests on inputs alone, taking them as exact."""
        if (value := self._settled.get((expr, row))) is None:
            value = self._settled[expr, row] = self._settle(expr, row.context, row)
        return value

    def as_applied(self, expr: Node, row: Row) -> Node:
        """A declared formula without the branches that a row's exact inputs rule out."""
        if isinstance(expr, ex.TakenAs):
            return self.as_applied(expr.body, row)
        if not isinstance(expr, Op) or not has_branches(expr):
            return expr
        if expr.name == "choose" and rests_on_exact_inputs(expr.args[0]):
            with suppress(UnavailableError):
                return self.as_applied(expr.args[1 if self.settle(expr.args[0], row) else 2], row)
        return Op(expr.name, tuple(self.as_applied(arg, row) for arg in expr.args))

    def _settle(self, expr: Node, context: Context, home: Row) -> Value:
        if not rests_on_inputs(expr):
            demand = "a condition that picks rows or formulas must rest on inputs alone"
            raise TypeError(f'{demand}, and "{in_words(expr)}" does not')
        is_shared = context is home.context and home.index <= LONG and figures_if_plain(expr)
        bound = self.bind(expr, home) if is_shared else self._bind(expr, context, home)
        if sole_figure(expr) is self._layout.methodology.year:
            year = self._readings.filing.year
            if year and (holds := _in_year(bound, year)) is not None:
                self.by_year[bound] = holds
                return holds
        return point(bound, self._as_given)

    def _as_given(self, cell: Cell) -> Value:
        if cell.terms is None:
            self.deciding[cell] = self._readings.values.get(cell)
            return self._readings.values[cell]
        if cell not in self._settled:
            self._settled[cell] = point(cell.terms, self._as_given)
        return self._settled[cell]

    def _bind(self, expr: Node, context: Context, home: Row) -> Node:
        if type(expr) is Figure:
            return context[expr.table].cells[expr]
        if type(expr) is Op and not (expr.name == "choose" and rests_on_labels(expr.args[0])):
            if len(expr.args) != 2:
                return Op(expr.name, tuple([self._bind(arg, context, home) for arg in expr.args]))
            a, b = expr.args
            a = context[a.table].cells[a] if type(a) is Figure else self._bind(a, context, home)
            b = context[b.table].cells[b] if type(b) is Figure else self._bind(b, context, home)
            return Op(expr.name, (a, b))
        if type(expr) is Const:
            return expr
        try:
            return self._resolve(expr, context, home)
        except UnavailableError as error:
            return Missing(error.gap)

    def _resolve(self, expr: Node, context: Context, home: Row) -> Node:
        match expr:
            case OverRows():
                return self._over_rows(expr, context, home)
            case Op(args=(condition, then, otherwise)):
                holds = self._settle(condition, context, home)
                return self._bind(then if holds else otherwise, context, home)
            case ex.TakenAs():
                return self._bind(expr.body, context, home)
            case Output():
                return self._output(expr, context)
            case ex.Here():
                return self.bind(expr.body, home)
            case Position():
                return Const(Decimal(context[expr.table].index + 1), COUNT)
            case Given():
                return Const(self._is_given(expr.target, context[expr.target.table]))
            case IsApproved():
                return Const(expr.figure in self._approved)
            case ex.Dated():
                return self._dated(expr)
            case ex.Setting():
                value = self._settings.get(expr.key, expr.default.value)
                return Const(value, expr.unit, expr.label)
            case ex.Solve():
                residual = self._bind(expr.residual, context, home)
                return ex.Solve(expr.unknown, residual, expr.low, expr.high)
            case ex.Undefined():
                raise undefined(expr.reason)
        return expr

    def _output(self, node: Output, context: Context) -> Node:
        step, top = node.step, context[None]
        if step not in self._shared:
            arguments = (self.bind(argument, top) for argument in step.arguments.values())
            cell = self._shared[step] = Cell(
                None, top, Op("step", (Const(step), *arguments)), _OPAQUE
            )
            self.operands[cell] = cells_in(cell.terms)
        index = length = None
        if node.like is not None:
            if node.like not in self._places:
                rows = self._matching(node.like.table, node.like.where, top.context, top).rows()
                self._places[node.like] = {row: at for at, row in enumerate(rows)}
            row, places = context[node.like.table], self._places[node.like]
            if row not in places:
                reason = f"{path_text(row.path)} takes no part in {lower_first(step.label)}"
                raise UnavailableError(Gap(Why.INAPPLICABLE, reason))
            index, length = places[row], len(places)
        return Op("output", (self._shared[step], *map(Const, (node.name, index, length))))

    def _dated(self, parameter: ex.Dated) -> Node:
        layout, year = self._layout, self._readings.filing.year
        value = None if year is None else parameter.in_year(year)
        if value is None:
            year = int(self.settle(layout.methodology.year, layout.top))
            reason = f"the {lower_first(parameter.label)} of {year} is not known"
            raise UnavailableError(Gap(Why.ABSENT, reason))
        self.by_year[parameter] = value
        return value

    def _over_rows(self, node: OverRows, context: Context, home: Row) -> Node:
        if node.fold in ("previous", "next"):
            return self._neighbour(node, context, home)
        outer = context.get(node.table.table)
        if outer and (gap := self._layout.absent.get((node.table, outer))):
            return Missing(gap)
        if node.fold in ("lookup", "first", "last"):
            return self._pick(node, context, home)
        if node.table.series and self._layout.series:
            return self._over_series(node, context, home)
        tables, uses_home, shareable = sharing(node)
        key = (node, uses_home and home, *[context.get(table) for table in tables])
        if not shareable:
            return self._combine(node, context, home, as_cell=False)
        if key not in self._shared:
            self._shared[key] = self._combine(node, context, home, as_cell=True)
        return self._shared[key]

    def _over_series(self, node: OverRows, context: Context, home: Row) -> Node:
        """A sum over a series, which may be long in some rows around it and short in others."""
        long, absent = self._layout.series, self._layout.absent
        terms: list[Node] = []
        for parent in self._layout.parents(node.table, context):
            if (node.table, parent) in long:
                terms.append(long[node.table, parent].sum(node))
            elif (node.table, parent) in absent:
                return Missing(absent[node.table, parent])
            else:
                terms.append(self._combine(node, context | parent.context, home, as_cell=True))
        return terms[0] if len(terms) == 1 else Op("sum", tuple(terms))

    def _combine(self, node: OverRows, context: Context, home: Row, *, as_cell: bool) -> Node:
        where, body = node.where, node.body
        if where is not None and not rests_on_inputs(where) and node.fold in ("sum", "product"):
            where, body = by_inputs(node)
            where = where if self._all_rows(node.table, context).size > LONG else None
        elif node.fold in ("and", "or") and self._all_rows(node.table, context).size > LONG:
            where, body = by_labels(node)
        found = self._matching(node.table, where, context, home)
        if not found.size:
            neutral = NEUTRAL.get(node.fold)
            return self._no_row(node, context, home) if neutral is None else Const(neutral)
        if as_cell and is_own(body, node.table):
            if (body, node, found) not in self._shared:
                self._shared[body, node, found] = self._sum_of(node, body, found, home)
            return self._shared[body, node, found]
        terms = [self._bind(body, context | row.context, home) for row in found.rows()]
        return self._cell(node, terms, found.size, home) if as_cell else Op(node.fold, tuple(terms))

    def _sum_of(self, node: OverRows, body: Node, found: Selection, home: Row) -> Cell:
        """A sum whose terms are the same from wherever it is seen."""
        terms: Sequence[Node]
        if found.size > LONG and found.group.columns and node.fold != "column":
            terms = self._parts(node, body, found, 0, 1 << len(found.group.rows).bit_length())
        elif found.size > _FEW and goes_by_columns(body):
            terms = Terms.of(self._column(body, found.rows()), found.size)
        else:
            terms = [self.bind(body, row) for row in found.rows()]
        return self._cell(node, terms, found.size, home)

    def _column(self, expr: Node, rows: list[Row]) -> Column:
        if isinstance(expr, Figure):
            return [row.context[expr.table].cells[expr] for row in rows]
        if isinstance(expr, Op):
            return Applied(expr.name, tuple(self._column(arg, rows) for arg in expr.args))
        constant = self._bind(expr, rows[0].context, rows[0])
        assert isinstance(constant, Const)
        return constant

    def _parts(
        self, node: OverRows, body: Node, found: Selection, low: int, high: int
    ) -> list[Node]:
        """The terms of `found` within a stretch of its group.

        A running total would repeat nearly all terms in each row. So the group is halved again
        and again, and each half that a sum covers whole is one cell, which all such sums share.
        """
        start, stop, rows = max(low, found.start), min(high, found.stop), found.group.rows
        if stop - start < _SHORTEST_PART:
            return [self.bind(body, row) for row in rows[start:stop]]
        middle, key = (low + high) // 2, (node, found.group, low, high)
        whole = (start, stop) == (low, high)
        if whole and key in self._shared:
            return [self._shared[key]]
        terms = self._parts(node, body, found, low, middle) + self._parts(
            node, body, found, middle, high
        )
        if whole:
            terms = [
                self._shared.setdefault(key, self._cell(node, terms, high - low, rows[low], True))
            ]
        return terms

    def _cell(
        self, node: OverRows, terms: Sequence[Node], length: int, row: Row, is_part: bool = False
    ) -> Cell:
        args = terms if isinstance(terms, Terms) else tuple(terms)
        cell = Cell(None, row, Op(node.fold, args), length, is_part)
        self.operands[cell] = args.cells() if isinstance(args, Terms) else cells_in(cell.terms)
        return cell

    def _neighbour(self, node: OverRows, context: Context, home: Row) -> Node:
        row = context[node.table]
        index = row.index + (1 if node.fold == "next" else -1)
        if 0 <= index < len(siblings := self._layout.siblings(row)):
            return self._bind(node.body, context | siblings[index].context, home)
        if node.default is None:
            reason = f"{path_text(row.path)} has no {node.fold} row"
            raise UnavailableError(Gap(Why.INAPPLICABLE, reason))
        return self._bind(node.default, context, home)

    def _pick(self, node: OverRows, context: Context, home: Row) -> Node:
        rows = self._matching(node.table, node.where, context, home).ends()
        if not rows:
            return self._no_row(node, context, home)
        if node.fold == "lookup" and len(rows) > 1:
            first, second = (path_text(row.path) for row in rows[:2])
            raise self._undefined(f"it needs one row, and both {first} and {second} fit")
        return self._bind(node.body, context | rows[-(node.fold == "last")].context, home)

    def _no_row(self, node: OverRows, context: Context, home: Row) -> Node:
        if node.default is not None:
            return self._bind(node.default, context, home)
        wanted = "that fits"
        if join := wanted_label(node):
            wanted = f"whose {join[0].key} is {quoted(str(self._settle(join[1], context, home)))}"
            wanted += " and that fits otherwise" if getattr(node.where, "name", "") == "and" else ""
        outer = node.table.table
        table = path_text(context[outer].path + node.table.keys) if outer in context else None
        raise self._undefined(f"{table or node.table.path} has no row {wanted}")

    def _undefined(self, reason: str) -> UnavailableError:
        """One missing row is one mistake, however many formulas look for it."""
        return UnavailableError(self._gaps.setdefault(reason, Gap(Why.UNDEFINED, reason)))

    def _all_rows(self, table: Table, context: Context) -> Selection:
        around = next(
            context[outer] for outer in [*chain(table.table)[::-1], None] if outer in context
        )
        if (table, around) not in self._rows:
            self._rows[table, around] = all_of(self._layout.rows_from(table, context))
        return self._rows[table, around]

    def _matching(self, table: Table, where: Node | None, context: Context, home: Row) -> Selection:
        rows = self._all_rows(table, context)
        if where is None or not rows.size:
            return rows
        if (where, rows.group) not in self._indexes:
            self._indexes[where, rows.group] = Index(where, table, rows.group.rows, self._settle)
        return self._indexes[where, rows.group].select(context, home, self._settle)

    def _is_given(self, target: Place, row: Row) -> bool:
        if isinstance(target, Figure):
            cell = row.cells[target]
            gap = self._gaps_known.get(cell)
            present = self._given[cell] = cell in self._readings.stated
        else:
            layout, gap = self._layout, self._layout.absent.get((target, row))
            present = gap is None
            if isinstance(target, Table):
                present = bool(layout.tables.get((target, row))) or (target, row) in layout.series
        if not present and gap is not None and gap.why is Why.BROKEN:
            self._has_met_broken = True
            raise UnavailableError(gap)
        return present
