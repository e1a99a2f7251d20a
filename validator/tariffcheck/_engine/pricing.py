"""What each mistake does to allowed revenue.

Starting from the right figures, the mistakes are put back one by one, each along the figures
that carry it. So their effects add up to their joint effect, and no money is counted twice.
"""

from __future__ import annotations

from collections.abc import Mapping
from decimal import Decimal
from functools import cached_property

from tariffcheck._engine.cells import Cell, Fault, cells_in
from tariffcheck._engine.graph import Graph
from tariffcheck._engine.points import ZERO, point_or
from tariffcheck._model.expressions import Value
from tariffcheck._model.rules import Derivation, Rule

MOST_PRICED_SINGLY = 25
"""More breaches of one rule than this are priced together, and shared out by their size."""


class Pricing:
    def __init__(self, graph: Graph, revenue: Cell) -> None:
        self._graph = graph
        self._revenue = revenue

    def impacts(self, sizes: Mapping[Fault, Decimal]) -> dict[Fault, Decimal]:
        """The effect of each mistake, given its size, on revenue as filed."""
        impacts = dict.fromkeys(sizes, ZERO)
        carriers = [cell for cell in self._upstream if cell.causes]
        values: dict[Cell, Value] = {}
        for batch in _batches({f: size for f, size in sizes.items() if self._reaches_filed(f)}):
            members = frozenset(batch)
            path = [cell for cell in carriers if not cell.causes.isdisjoint(members)]
            effect = self._put_back(batch, path, values)
            total = sum(batch.values())
            for fault, size in batch.items():
                impacts[fault] = effect * size / total if total else effect / len(batch)
        return impacts

    def if_carried(self, fault: Fault, size: Decimal) -> Decimal | None:
        """The effect had every later figure followed; None if revenue does not depend on it."""
        if fault.cell not in self._upstream:
            return None
        return self._put_back({fault: size}, list(self._upstream), {})

    def _reaches_filed(self, fault: Fault) -> bool:
        """A wrong result that a limit then cuts back is priced by that limit's finding."""
        cut_back = isinstance(fault.rule, Derivation) and fault.cell.enforced is not None
        return fault in self._revenue.causes and not cut_back

    def _put_back(
        self, sizes: Mapping[Fault, Decimal], path: list[Cell], values: dict[Cell, Value]
    ) -> Decimal:
        """Shift the faults' cells, carry that along `path`, and update `values`."""
        shifts = {fault.cell: size for fault, size in sizes.items()}
        moved: dict[Cell, Value] = {}

        def before(cell: Cell) -> Value:
            return values.get(cell, cell.right)

        def after(cell: Cell) -> Value:
            return moved[cell] if cell in moved else values.get(cell, cell.right)

        for cell in path:
            shift, formula = shifts.get(cell, ZERO), cell.in_force
            if formula is not None and any(map(moved.__contains__, self._upstream[cell])):
                old, new = point_or(formula, before), point_or(formula, after)
                if type(old) is Decimal and type(new) is Decimal:
                    shift += new - old
                elif new is not None and old is not None:
                    moved[cell] = new
            if shift:
                moved[cell] = before(cell) + shift
        effect: Decimal = after(self._revenue) - before(self._revenue)
        values.update(moved)
        return effect

    @cached_property
    def _upstream(self) -> dict[Cell, tuple[Cell, ...]]:
        """Revenue and all that it depends on, operands first, each with its operands."""
        found: dict[Cell, tuple[Cell, ...]] = {}
        needed = {self._revenue}
        for cell in reversed(self._graph.order):
            if cell in needed and cell.right is not None:
                found[cell] = cell.operands if cell.enforced is None else cells_in(cell.held_to)
                needed.update(found[cell])
        return dict(reversed(found.items()))


def _batches(sizes: Mapping[Fault, Decimal]) -> list[dict[Fault, Decimal]]:
    by_rule: dict[tuple[Rule, bool], dict[Fault, Decimal]] = {}
    for fault, size in sizes.items():
        by_rule.setdefault((fault.rule, size > 0), {})[fault] = size
    batches = []
    for fault, size in sizes.items():
        alike = by_rule[fault.rule, size > 0]
        if len(alike) <= MOST_PRICED_SINGLY:
            batches.append({fault: size})
        elif fault is next(iter(alike)):
            batches.append(alike)
    return batches
