"""Declared formulas to bound ones: figures become cells, and sums over rows get their terms."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from contextlib import suppress
from decimal import Decimal
from functools import cache

from tariffcheck._engine.cells import (
    NO_CAUSES,
    Cell,
    Context,
    Gap,
    Missing,
    Row,
    UnavailableError,
    Why,
    cells_in,
    rows_of,
)
from tariffcheck._engine.points import ONE, ZERO, point, undefined
from tariffcheck._filing.spelling import quoted
from tariffcheck._model import expressions as ex
from tariffcheck._model.expressions import Const, Expr, Op, OverRows, Value, walk
from tariffcheck._model.figures import Figure, Section, Table
from tariffcheck._model.methodology import Methodology
from tariffcheck._model.notation import lower_first
from tariffcheck._model.paths import fold_name, path_text
from tariffcheck._model.scope import chain, tables_needed
from tariffcheck._model.units import COUNT, LABELS

_NEUTRAL = {"sum": ZERO, "product": ONE, "and": True, "or": False}


@cache
def rests_on_inputs(expr: Expr) -> bool:
    """Whether a condition can be settled from the filing as it stands, before any arithmetic."""
    return not any(
        isinstance(node, ex.Unknown) or (isinstance(node, Figure) and node._derivation is not None)
        for node in walk(expr)
    )


@cache
def _rests_on_labels(expr: Expr) -> bool:
    """Whether no correction can ever change a condition."""
    figures = (node for node in walk(expr) if isinstance(node, Figure))
    return rests_on_inputs(expr) and all(figure.unit.kind in LABELS for figure in figures)


@cache
def _rests_on_exact_inputs(expr: Expr) -> bool:
    return rests_on_inputs(expr) and not any(getattr(node, "_rounded", 0) for node in walk(expr))


@cache
def _own_figures(expr: Expr, table: Table | None) -> tuple[Figure, ...] | None:
    """The figures of a formula that is plain arithmetic within one row; else None."""
    nodes = list(walk(expr))
    figures = tuple(dict.fromkeys(node for node in nodes if type(node) is Figure))
    plain = all(type(n) in (Figure, Const) or (type(n) is Op and n.name != "choose") for n in nodes)
    return figures if plain and all(figure._table is table for figure in figures) else None


@cache
def _has_branches(expr: Expr) -> bool:
    return any(isinstance(node, Op) and node.name == "choose" for node in walk(expr))


@cache
def _sharing(node: OverRows) -> tuple[tuple[Table, ...], bool, bool]:
    """The rows that a sum depends on, whether its own row is one, and whether it can be shared."""
    kinds = {type(part) for part in walk(node)}
    tables = tuple(tables_needed(node) | set(chain(node.table._table)))
    return tables, ex.Here in kinds, ex.Unknown not in kinds


@cache
def _join(node: OverRows) -> tuple[Expr, Expr] | None:
    """If `where` demands that a label of each row equal a value from outside: those two."""
    conditions = [] if node.where is None else [node.where]
    while conditions:
        condition = conditions.pop()
        if isinstance(condition, Op) and condition.name == "and":
            conditions += condition.args
        elif isinstance(condition, Op) and condition.name == "=":
            for column, wanted in (condition.args, condition.args[::-1]):
                own = isinstance(column, Figure) and column._table is node.table
                outside = not tables_needed(wanted) & set(chain(node.table))
                if own and outside and _rests_on_labels(condition):
                    return column, wanted
    return None


def as_key(value: Value) -> Value:
    return fold_name(value) if type(value) is str else value


class Binder:
    def __init__(
        self,
        methodology: Methodology,
        top: Row,
        settings: Mapping[str, Decimal],
        approved: Collection[Figure],
    ) -> None:
        self._methodology = methodology
        self._top = top
        self._settings = settings
        self._approved = approved
        self.deciding: set[Cell] = set()
        self._gaps: dict[str, Gap] = {}
        self._bound: dict[tuple[Expr, Row], Expr] = {}
        self._sums: dict[Expr, list[Cell]] = {}
        self._settled: dict[tuple[Expr, Row], Value] = {}
        self._shared: dict[tuple[object, ...], Cell] = {}
        self._indexes: dict[tuple[object, ...], dict[Value, list[Row]] | None] = {}

    def bind(self, expr: Expr, row: Row) -> Expr:
        if (bound := self._bound.get((expr, row))) is None:
            bound = self._bound[expr, row] = self._bind(expr, row.context, row)
        return bound

    def bind_once(self, expr: Expr, row: Row) -> Expr:
        """For a formula that its cell keeps, so that nobody will ask again."""
        return self._bind(expr, row.context, row)

    def sums_in(self, bound: Expr) -> list[Cell]:
        if bound not in self._sums:
            self._sums[bound] = [cell for cell in cells_in(bound) if cell.figure is None]
        return self._sums[bound]

    def forget_sums(self) -> None:
        """Make ready for other values: sums over rows are cells too, and hold theirs."""
        for cell in self._shared.values():
            cell.value = cell.gap = None
            cell.assumed, cell.causes = False, NO_CAUSES

    def operands(self, expr: Expr, bound: Expr, row: Row) -> tuple[Cell, ...]:
        """The cells in `bound`, which is `expr` in `row`."""
        figures = _own_figures(expr, row.table)
        return cells_in(bound) if figures is None else tuple(map(row.cells.__getitem__, figures))

    def settle(self, expr: Expr, row: Row) -> Value:
        """The value of a formula that rests on inputs alone, taking them as exact."""
        if (expr, row) not in self._settled:
            self._settled[expr, row] = self._settle(expr, row.context, row)
        return self._settled[expr, row]

    def as_applied(self, expr: Expr, row: Row) -> Expr:
        """A declared formula without the branches that a row's exact inputs rule out."""
        if not isinstance(expr, Op) or not _has_branches(expr):
            return expr
        if expr.name == "choose" and _rests_on_exact_inputs(expr.args[0]):
            with suppress(UnavailableError):
                return self.as_applied(expr.args[1 if self.settle(expr.args[0], row) else 2], row)
        return Op(expr.name, tuple(self.as_applied(arg, row) for arg in expr.args))

    def _settle(self, expr: Expr, context: Context, home: Row) -> Value:
        if not rests_on_inputs(expr):
            raise TypeError("a condition that picks rows or formulas must rest on inputs alone")
        return point(self._bind(expr, context, home), self._as_given)

    def _as_given(self, cell: Cell) -> Value:
        if cell.figure is None and cell.formula is not None:
            return point(cell.formula, self._as_given)
        self.deciding.add(cell)
        return cell.value

    def _bind(self, expr: Expr, context: Context, home: Row) -> Expr:
        if type(expr) is Figure:
            return context[expr._table].cells[expr]
        if type(expr) is Op and not (expr.name == "choose" and _rests_on_labels(expr.args[0])):
            if len(expr.args) != 2:
                return Op(expr.name, tuple([self._bind(arg, context, home) for arg in expr.args]))
            a, b = expr.args
            a = context[a._table].cells[a] if type(a) is Figure else self._bind(a, context, home)
            b = context[b._table].cells[b] if type(b) is Figure else self._bind(b, context, home)
            return Op(expr.name, (a, b))
        if type(expr) is Const:
            return expr
        try:
            return self._resolve(expr, context, home)
        except UnavailableError as error:
            return Missing(error.gap)

    def _resolve(self, expr: Expr, context: Context, home: Row) -> Expr:
        match expr:
            case OverRows():
                return self._over_rows(expr, context, home)
            case Op(args=(condition, then, otherwise)):
                holds = self._settle(condition, context, home)
                return self._bind(then if holds else otherwise, context, home)
            case ex.Here():
                return self.bind(expr.body, home)
            case ex.Position():
                return Const(Decimal(context[expr.table].index + 1), COUNT)
            case ex.Given():
                return Const(_is_given(expr.target, context[expr.target._table]))
            case ex.IsApproved():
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

    def _dated(self, parameter: ex.Dated) -> Expr:
        year = int(self.settle(self._methodology.year, self._top))
        value = parameter.in_year(year)
        if value is None:
            reason = f"the {lower_first(parameter.label)} of {year} is not known"
            raise UnavailableError(Gap(Why.ABSENT, reason))
        return value

    def _over_rows(self, node: OverRows, context: Context, home: Row) -> Expr:
        if node.fold in ("previous", "next"):
            return self._neighbour(node, context, home)
        if (outer := context.get(node.table._table)) and node.table in outer.absent:
            return Missing(outer.absent[node.table])
        if node.fold in ("lookup", "first", "last"):
            return self._pick(node, context, home)
        tables, uses_home, shareable = _sharing(node)
        key = (node, uses_home and home, *[context.get(table) for table in tables])
        if key not in self._shared:
            combined = self._combine(node, context, home)
            if not shareable or type(combined) is not Op:
                return combined
            cell = self._shared[key] = Cell(None, home)
            cell.formula, cell.operands = combined, cells_in(combined)
        return self._shared[key]

    def _combine(self, node: OverRows, context: Context, home: Row) -> Expr:
        where = node.where
        if where is None or rests_on_inputs(where) or node.fold not in ("sum", "product"):
            body, rows = node.body, self._matching(node, context, home)
        else:
            body = Op("choose", (where, node.body, Const(_NEUTRAL[node.fold])))
            rows = rows_of(node.table, context)
        if rows:
            terms = [self._bind(body, context | row.context, home) for row in rows]
            return Op(node.fold, tuple(terms))
        if node.fold in _NEUTRAL:
            return Const(_NEUTRAL[node.fold])
        return self._no_row(node, context, home)

    def _neighbour(self, node: OverRows, context: Context, home: Row) -> Expr:
        row = context[node.table]
        index = row.index + (1 if node.fold == "next" else -1)
        if 0 <= index < len(row.siblings):
            return self._bind(node.body, context | row.siblings[index].context, home)
        if node.default is None:
            reason = f"{path_text(row.path)} has no {node.fold} row"
            raise UnavailableError(Gap(Why.INAPPLICABLE, reason))
        return self._bind(node.default, context, home)

    def _pick(self, node: OverRows, context: Context, home: Row) -> Expr:
        rows = self._matching(node, context, home)
        if not rows:
            return self._no_row(node, context, home)
        if node.fold == "lookup" and len(rows) > 1:
            first, second = (path_text(row.path) for row in rows[:2])
            raise self._undefined(f"it needs one row, and both {first} and {second} fit")
        return self._bind(node.body, context | rows[-(node.fold == "last")].context, home)

    def _no_row(self, node: OverRows, context: Context, home: Row) -> Expr:
        if node.default is not None:
            return self._bind(node.default, context, home)
        wanted = "that fits"
        if (join := _join(node)) and isinstance(join[0], Figure):
            wanted = f"whose {join[0].key} is {quoted(str(self._settle(join[1], context, home)))}"
            wanted += " and that fits otherwise" if getattr(node.where, "name", "") == "and" else ""
        outer = node.table._table
        table = path_text(context[outer].path + node.table._keys) if outer in context else None
        raise self._undefined(f"{table or node.table.path} has no row {wanted}")

    def _undefined(self, reason: str) -> UnavailableError:
        """One missing row is one mistake, however many formulas look for it."""
        return UnavailableError(self._gaps.setdefault(reason, Gap(Why.UNDEFINED, reason)))

    def _matching(self, node: OverRows, context: Context, home: Row) -> list[Row]:
        rows, where = rows_of(node.table, context), node.where
        if where is None or not rows:
            return rows
        if (join := _join(node)) and (index := self._index(join[0], rows)) is not None:
            rows = index.get(as_key(self._settle(join[1], context, home)), [])
            if isinstance(where, Op) and where.name == "=":
                return rows
        return [row for row in rows if self._settle(where, context | row.context, home)]

    def _index(self, column: Expr, rows: list[Row]) -> dict[Value, list[Row]] | None:
        """Rows by a label, so that a join of two long tables takes linear time."""
        assert isinstance(column, Figure)
        key = (column, rows[0], rows[-1])
        if key not in self._indexes:
            index: dict[Value, list[Row]] = {}
            for row in rows:
                index.setdefault(as_key(self._as_given(row.cells[column])), []).append(row)
            self._indexes[key] = None if None in index else index
        return self._indexes[key]


def _is_given(target: Figure | Section, row: Row) -> bool:
    if isinstance(target, Figure):
        cell = row.cells[target]
        gap, present = cell.gap, cell.stated is not None
    else:
        gap = row.absent.get(target)
        present = bool(row.tables.get(target)) if isinstance(target, Table) else gap is None
    if not present and gap is not None and gap.why is Why.BROKEN:
        raise UnavailableError(gap)
    return present
