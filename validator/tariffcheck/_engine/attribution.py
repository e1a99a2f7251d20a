"""Splitting the change in a figure between two filings among the inputs that caused it.

Say that a return is a rate times assets, and goes from 10% of 100 to 12% of 150. Of the change of
8, the rate's 2 points on the mean assets of 125 explain 2.5, and the 50 more assets at the mean
rate of 11% explain 5.5. The two filings' formulas are walked side by side, from the figure down,
and each operator hands its change to its operands in this way. So the parts add up to the whole,
and do not depend on any order.
"""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator
from decimal import Decimal
from typing import NamedTuple, TypeAlias

from tariffcheck._engine.cells import Cell, Row, figure_cells_in
from tariffcheck._engine.layout import Readings
from tariffcheck._engine.points import ZERO, point_or
from tariffcheck._engine.tracks import Tracks
from tariffcheck._model.expressions import Const, Node, Op, Value
from tariffcheck._model.paths import fold_name

Identity: TypeAlias = tuple[object, ...]
_NEGLIGIBLE = Decimal("1e-9")


class Driver(NamedTuple):
    """A figure that moved, a parameter that moved, or a row that one of the filings lacks."""

    old: Cell | Const | Row | None
    new: Cell | Const | Row | None


class Identities(dict[Row, Identity]):
    """What makes a row the same row in another filing: its name, and not its place."""

    def __init__(self, *filings: Readings) -> None:
        self._readings = {readings.layout.top: readings for readings in filings}

    def __missing__(self, row: Row) -> Identity:
        outer = () if row.table is None else self[row.context[row.table.table]]
        seen: Counter[str] = Counter()
        readings = self._readings[row.context[None]]
        for sibling in readings.layout.siblings(row):
            name = fold_name(readings.name(sibling) or "")
            seen[name] += 1
            self[sibling] = (*outer, row.table, name, seen[name])
        return self[row]


def attribute(old: Cell, new: Cell, before: Tracks, after: Tracks) -> dict[Driver, Decimal]:
    """What each driver adds to the right value of `new`, less that of `old`."""
    walk = _Walk(before, after)
    walk.pending[new][old] = Decimal(1), Driver(old, new)
    for cell in reversed(after.arithmetic.graph.order):
        for partner, (weight, owner) in walk.pending.pop(cell, {}).items():
            walk.cells(partner, cell, weight, owner)
    return {driver: effect for driver, effect in walk.effects.items() if abs(effect) > _NEGLIGIBLE}


class _Walk:
    """A weight is the effect on the top figure of one unit of change here."""

    def __init__(self, before: Tracks, after: Tracks) -> None:
        self.pending: dict[Cell, dict[Cell, tuple[Decimal, Driver]]] = defaultdict(dict)
        self.effects: dict[Driver, Decimal] = defaultdict(Decimal)
        self._before, self._after = before, after
        self._identities = Identities(before.arithmetic.readings, after.arithmetic.readings)
        self._right = before.right.twin(before.right.gaps | after.right.gaps)
        self._right.update(after.right)

    def _value(self, node: Node) -> Value:
        return point_or(node, self._right.__getitem__)

    def cells(self, old: Cell, new: Cell, weight: Decimal, owner: Driver) -> None:
        owner = owner if new.figure is None else Driver(old, new)
        before, after = self._before.in_force(old), self._after.in_force(new)
        held_in_one = (old in self._before.enforced) != (new in self._after.enforced)
        if before is None or after is None or held_in_one:
            self.effects[owner] += weight * (self._right[new] - self._right[old])
        elif new.terms is not None and old.terms is not None and old.terms.name == new.terms.name:
            whole = (
                Op(cell.terms.name, tuple(cell.row_terms())) for cell in (old, new) if cell.terms
            )
            self._spread(next(whole), next(whole), weight, owner)
        else:
            self._spread(before, after, weight, owner)

    def _spread(self, old: Node, new: Node, weight: Decimal, owner: Driver) -> None:
        if isinstance(old, Cell) and isinstance(new, Cell) and old.figure is new.figure:
            earlier, owner = self.pending[new].get(old, (ZERO, owner))
            self.pending[new][old] = earlier + weight, owner
            return
        old_terms, new_terms = _terms(old), _terms(new)
        if old_terms is not None and new_terms is not None:
            self._rows(old_terms, new_terms, weight, owner)
            return
        change = self._value(new) - self._value(old)
        if isinstance(old, Op) and isinstance(new, Op) and old.name == new.name:
            for before, after, share in _shares(old, new, self._value):
                change -= share * (self._value(after) - self._value(before))
                self._spread(before, after, weight * share, owner)
        elif isinstance(old, Const) and isinstance(new, Const) and new.label:
            owner = Driver(old, new)
        self.effects[owner] += weight * change

    def _rows(
        self, old: tuple[Node, ...], new: tuple[Node, ...], weight: Decimal, owner: Driver
    ) -> None:
        before, after = self._by_row(old), self._by_row(new)
        for key, (row, term) in after.items():
            if key in before:
                self._spread(before.pop(key)[1], term, weight, owner)
            else:
                self.effects[Driver(None, row) if row else owner] += weight * self._value(term)
        for row, term in before.values():
            self.effects[Driver(row, None) if row else owner] -= weight * self._value(term)

    def _by_row(self, terms: tuple[Node, ...]) -> dict[object, tuple[Row | None, Node]]:
        """The terms of a sum, each under the first row in it that is not common to all."""
        rows = [list(dict.fromkeys(c.row for c in figure_cells_in(term))) for term in terms]
        common = set(rows[0]).intersection(*rows) if rows[1:] else set()
        keyed: dict[object, tuple[Row | None, Node]] = {}
        seen: Counter[object] = Counter()
        for term, candidates in zip(terms, rows, strict=True):
            row = next((r for r in candidates if r.table is not None and r not in common), None)
            identity = row and self._identities[row]
            seen[identity] += 1
            keyed[identity, seen[identity]] = row, term
        return keyed


def _terms(node: Node) -> tuple[Node, ...] | None:
    """The terms of a sum over rows. A sum over no rows is bound as a bare zero."""
    if isinstance(node, Cell) and node.terms is not None:
        node = Op(node.terms.name, tuple(node.row_terms()))
    if isinstance(node, Op) and node.name == "sum":
        return node.args
    return () if isinstance(node, Const) and not node.label and node.value == 0 else None


def _shares(
    old: Op, new: Op, value_of: Callable[[Node], Value]
) -> Iterator[tuple[Node, Node, Decimal]]:
    """Each pair of operands, and by how much the operator moves for a unit of their change."""
    if old.name == "choose":
        branch = 1 if value_of(new.args[0]) else 2
        if bool(value_of(old.args[0])) == (branch == 1):
            yield old.args[branch], new.args[branch], Decimal(1)
        return
    before, after = [list(map(value_of, operator.args)) for operator in (old, new)]
    if len(before) != len(after) or not all(type(v) is Decimal for v in (*before, *after)):
        return
    for index, (start, end) in enumerate(zip(before, after, strict=True)):
        # An operand that has not moved may still hide changes that offset each other.
        end = end if end != start else start + _NEGLIGIBLE**2
        backgrounds = after[:index] + before[index:], before[:index] + after[index:]
        results = [
            value_of(
                Op(new.name, tuple(map(Const, [*others[:index], value, *others[index + 1 :]])))
            )
            for others in backgrounds
            for value in (start, end)
        ]
        if None not in results:
            moved = (results[1] - results[0] + results[3] - results[2]) / 2
            yield old.args[index], new.args[index], moved / (end - start)
