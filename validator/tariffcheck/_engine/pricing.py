"""What each mistake does to allowed revenue.

Starting from the right figures, the mistakes are put back one by one, each along the figures
that carry it. So their effects add up to their joint effect, and no money is counted twice.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from decimal import Decimal
from functools import cached_property

from tariffcheck._engine.causes import Fault, touching
from tariffcheck._engine.cells import Cell, cells_in
from tariffcheck._engine.points import ZERO, point_or
from tariffcheck._engine.slopes import slopes_of
from tariffcheck._engine.tracks import Tracks
from tariffcheck._model.expressions import Value
from tariffcheck._model.figures import Derivation, Rule

MOST_PRICED_SINGLY = 25
"""More breaches of one rule than this are priced together, and shared out by their size."""


class Pricing:
    def __init__(self, tracks: Tracks, revenue: Cell) -> None:
        self._tracks = tracks
        self._revenue = revenue

    def impacts(self, sizes: Mapping[Fault, Decimal]) -> dict[Fault, Decimal]:
        """The effect of each mistake, given its size, on revenue as filed."""
        impacts, causes = dict.fromkeys(sizes, ZERO), self._tracks.causes
        carriers = [cell for cell in self._upstream if cell in causes]
        values: dict[Cell, Value] = {}
        for batch in _batches({f: size for f, size in sizes.items() if self._reaches_filed(f)}):
            reached = touching((causes[cell] for cell in carriers), frozenset(batch))
            effect = self._put_back(batch, [c for c in carriers if causes[c] in reached], values)
            total = sum(batch.values())
            for fault, size in batch.items():
                impacts[fault] = effect * size / total if total else effect / len(batch)
        return impacts

    def if_carried(self, fault: Fault, size: Decimal) -> Decimal | None:
        """The effect had every later figure followed; None if revenue does not depend on it."""
        if fault.cell not in self._upstream:
            return None
        if self._breaches[fault.rule] > MOST_PRICED_SINGLY:
            return size * self._slopes.get(fault.cell, ZERO)
        return self._put_back({fault: size}, list(self._upstream), {})

    @cached_property
    def _breaches(self) -> Counter[Rule]:
        return Counter(fault.rule for fault in self._tracks.faults)

    @cached_property
    def _slopes(self) -> dict[Cell, Decimal]:
        return slopes_of(self._revenue, self._tracks)

    def _reaches_filed(self, fault: Fault) -> bool:
        """A wrong result that a limit then cuts back is priced by that limit's finding."""
        cut_back = isinstance(fault.rule, Derivation) and fault.cell in self._tracks.enforced
        causes = self._tracks.causes.get(self._revenue)
        return causes is not None and fault in causes.all() and not cut_back

    def _put_back(
        self, sizes: Mapping[Fault, Decimal], path: list[Cell], values: dict[Cell, Value]
    ) -> Decimal:
        """Shift the faults' cells, carry that along `path`, and update `values`."""
        shifts, right = {fault.cell: size for fault, size in sizes.items()}, self._tracks.right
        moved: dict[Cell, Value] = {}

        def before(cell: Cell) -> Value:
            return values[cell] if cell in values else right[cell]

        def after(cell: Cell) -> Value:
            return moved[cell] if cell in moved else before(cell)

        for cell in path:
            shift = shifts.get(cell, ZERO)
            touched = any(map(moved.__contains__, self._upstream[cell]))
            if touched and (formula := self._tracks.in_force(cell)) is not None:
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
        tracks, found, needed = self._tracks, {}, {self._revenue}
        for cell in reversed(tracks.arithmetic.graph.order):
            if cell in needed and cell in tracks.right:
                limit = tracks.enforced.get(cell)
                found[cell] = cells_in(limit.held_to) if limit else tracks.arithmetic.operands(cell)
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
