"""Finding the rows that meet a condition without trying every row for every other.

The parts of a condition that are joined by `&` are sorted by what they need. One on the row alone
is tried once. An equality between the row and something outside becomes a key of an index, and an
inequality a range in sorted rows. Only what is left is tried row by row.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Iterator
from decimal import Context as Digits
from decimal import Decimal
from functools import cache
from itertools import pairwise
from typing import NamedTuple, TypeAlias

from tariffcheck._engine.cells import Context, Row, UnavailableError
from tariffcheck._engine.points import OPERATORS
from tariffcheck._model.expressions import Here, Node, Op, Unknown, Value, walk
from tariffcheck._model.figures import OverRows, Table
from tariffcheck._model.paths import fold_name
from tariffcheck._model.scope import chain, tables_needed

Settle: TypeAlias = Callable[[Node, Context, Row], Value]
LONG = 32
"""More rows than this are worth avoiding."""
_MIRRORED = {"=": "=", "<": ">", "<=": ">=", ">": "<", ">=": "<="}
_WITHOUT_NOISE = Digits(prec=13)


def as_key(value: Value) -> Value:
    if type(value) is Decimal:
        return _WITHOUT_NOISE.plus(value) if value % 1 else value
    return fold_name(value) if type(value) is str else value


class Comparison(NamedTuple):
    own: Node
    sign: str
    outside: Node


class Plan(NamedTuple):
    filters: list[Node]
    keys: list[Comparison]
    ranges: list[Comparison]
    rest: list[Node]


def conjuncts(condition: Node) -> Iterator[Node]:
    if isinstance(condition, Op) and condition.name == "and":
        for part in condition.args:
            yield from conjuncts(part)
    else:
        yield condition


@cache
def _rows_used(formula: Node) -> tuple[frozenset[Table], bool]:
    """The tables whose current row a formula depends on, and whether its own row is one."""
    nodes = list(walk(formula))
    parents = (chain(node.table.table) for node in nodes if isinstance(node, OverRows))
    tables = frozenset(tables_needed(formula).union(*parents))
    return tables, any(isinstance(node, Here | Unknown) for node in nodes)


def is_own(formula: Node, table: Table) -> bool:
    """Whether it has one value in each row of `table`, wherever that is seen from."""
    tables, uses_home = _rows_used(formula)
    return not uses_home and tables.issubset(chain(table))


@cache
def plan_of(where: Node, table: Table) -> Plan:
    plan = Plan([], [], [], [])
    for part in conjuncts(where):
        if is_own(part, table):
            plan.filters.append(part)
        elif comparison := _comparison(part, table):
            (plan.keys if comparison.sign == "=" else plan.ranges).append(comparison)
        else:
            plan.rest.append(part)
    return plan


def _comparison(part: Node, table: Table) -> Comparison | None:
    if isinstance(part, Op) and part.name in _MIRRORED:
        left, right = part.args
        for own, sign, other in ((left, part.name, right), (right, _MIRRORED[part.name], left)):
            if is_own(own, table) and _rows_used(other)[0].isdisjoint(chain(table)):
                return Comparison(own, sign, other)
    return None


class Group:
    """The rows with one key, sorted by the first range, with their values for each range."""

    def __init__(self, entries: list[tuple[list[Value], Row]], width: int) -> None:
        in_order = sorted(entries, key=lambda entry: entry[0][0]) if width else entries
        self.rows = [row for _, row in in_order]
        self.as_filed = all(a is b for a, b in zip(entries, in_order, strict=True))
        self.columns = [[values[at] for values, _ in in_order] for at in range(width)]
        self.rising = [all(a <= b for a, b in pairwise(column)) for column in self.columns]


class Selection(NamedTuple):
    """A stretch of a group. Two equal selections hold the same rows."""

    group: Group
    start: int
    stop: int

    @property
    def size(self) -> int:
        return max(0, self.stop - self.start)

    def rows(self) -> list[Row]:
        """In the order of the filing."""
        rows = self.group.rows[self.start : self.stop]
        return rows if self.group.as_filed else sorted(rows, key=lambda row: row.path)

    def ends(self) -> list[Row]:
        """The first two rows and the last."""
        if self.size <= 3 or not self.group.as_filed:
            return self.rows()
        return [self.group.rows[at] for at in (self.start, self.start + 1, self.stop - 1)]


def all_of(rows: list[Row]) -> Selection:
    group = Group([], 0)
    group.rows = rows
    return Selection(group, 0, len(rows))


_NO_ROWS = all_of([])


class Index:
    """One table's rows, arranged for one condition."""

    def __init__(self, where: Node, table: Table, rows: list[Row], settle: Settle) -> None:
        self._where, self._plan = where, plan_of(where, table)
        self._first = rows[0]
        self._doubtful: list[Row] = []
        """The rows that lack something that the condition needs."""
        groups: dict[tuple[Value, ...], list[tuple[list[Value], Row]]] = {}
        filters, keys, ranges, _ = self._plan
        for row in rows:
            try:
                if all(settle(test, row.context, row) for test in filters):
                    key = tuple([as_key(settle(part.own, row.context, row)) for part in keys])
                    values = [settle(part.own, row.context, row) for part in ranges]
                    groups.setdefault(key, []).append((values, row))
            except UnavailableError:
                self._doubtful.append(row)
        self._groups = {key: Group(entries, len(ranges)) for key, entries in groups.items()}

    def select(self, context: Context, home: Row, settle: Settle) -> Selection:
        """Raises UnavailableError if it cannot be told of some row."""
        _, keys, ranges, rest = self._plan
        for row in [self._first, *self._doubtful] if self._doubtful else ():
            settle(self._where, context | row.context, home)
        key = tuple([as_key(settle(part.outside, context, home)) for part in keys])
        if (group := self._groups.get(key)) is None:
            return _NO_ROWS
        start, stop, tests = 0, len(group.rows), list(rest)
        for (own, sign, outside), column, rising in zip(
            ranges, group.columns, group.rising, strict=True
        ):
            if not rising:
                tests.append(Op(sign, (own, outside)))
            elif sign[0] == "<":
                stop = min(stop, _first(column, sign, settle(outside, context, home), False))
            else:
                start = max(start, _first(column, sign, settle(outside, context, home), True))
        selection = Selection(group, start, stop)
        if not tests:
            return selection
        return all_of(
            [r for r in selection.rows() if settle(self._where, context | r.context, home)]
        )


def _first(column: list[Value], sign: str, bound: Value, outcome: bool) -> int:
    """The first place in a rising column where the comparison has this outcome."""
    return bisect_left(column, True, key=lambda value: OPERATORS[sign](value, bound) == outcome)
