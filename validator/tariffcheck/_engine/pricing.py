"""What each mistake does to allowed revenue.

Starting from the right figures, the mistakes are put back one by one, each along the figures
that carry it. So their effects add up to their joint effect, and no money is counted twice.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Container, Mapping
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple, TypeAlias

from tariffcheck._engine.causes import Fault, joined, touching
from tariffcheck._engine.cells import Cell, cells_in
from tariffcheck._engine.points import ZERO, point_or
from tariffcheck._engine.slopes import slopes_of
from tariffcheck._engine.tracks import Tracks
from tariffcheck._model.expressions import Value
from tariffcheck._model.figures import Derivation, Rule

MOST_PRICED_SINGLY = 25
"""More breaches of one rule than this are priced together, and shared out by their size."""
_Path: TypeAlias = dict[Cell, tuple[Cell, ...]]
"""Cells in the order of evaluation, each with its operands."""


class Effect(NamedTuple):
    revenue: Decimal | None
    parties: dict[Cell, Decimal]
    """By each party's revenue, where it moves."""


class Pricing:
    def __init__(self, tracks: Tracks) -> None:
        layout, self._tracks = tracks.arithmetic.graph.layout, tracks
        self._revenue = layout.revenue if layout.revenue in tracks.right else None
        self._parties = dict.fromkeys(cell for cell in layout.parties if cell in tracks.right)
        self._targets = [*([] if self._revenue is None else [self._revenue]), *self._parties]

    def effects(self, sizes: Mapping[Fault, Decimal]) -> dict[Fault, Effect]:
        """The effect of each mistake, given its size, on the revenues as filed."""
        effects, causes = dict.fromkeys(sizes, self._effect({})), self._tracks.causes
        behind = joined(map(causes.get, self._targets))
        if behind is None:
            return effects
        carriers = self._behind_targets(causes.keys() & self._tracks.right.keys())
        carried = {
            f: size for f, size in sizes.items() if f in behind.all() and not self._is_cut_back(f)
        }
        values: dict[Cell, Value] = {}
        for batch in _batches(carried):
            reached = touching((causes[cell] for cell in carriers), frozenset(batch))
            shifts = {fault.cell: size for fault, size in batch.items()}
            path = {c: operands for c, operands in carriers.items() if causes[c] in reached}
            whole = self._put_back(shifts, path, values)
            effects |= self._shared_out(whole, batch)
        return effects

    def _shared_out(self, whole: Effect, batch: dict[Fault, Decimal]) -> dict[Fault, Effect]:
        """Of many mistakes together, each is shown to move only the party in whose row it is."""
        if len(batch) == 1:
            return dict.fromkeys(batch, whole)
        by_row = {cell.row: cell for cell in whole.parties}
        own = {
            f: next((by_row[r] for r in f.cell.row.context.values() if r in by_row), None)
            for f in batch
        }
        total, shares = sum(batch.values()), defaultdict[Cell | None, Decimal](Decimal)
        for fault, size in batch.items():
            shares[own[fault]] += size
        return {
            fault: Effect(
                whole.revenue
                and (whole.revenue * size / total if total else whole.revenue / len(batch)),
                {party: whole.parties[party] * size / shares[party]}
                if (party := own[fault]) and size
                else {},
            )
            for fault, size in batch.items()
        }

    def if_carried(self, cell: Cell, size: Decimal, *, among: int) -> Effect | None:
        """The effect of a shift that every later figure follows; None if no revenue depends on it.

        One `among` many is priced by its slope, which costs next to nothing.
        """
        if cell not in self._upstream:
            return None
        if among <= MOST_PRICED_SINGLY:
            return self._put_back({cell: size}, self._upstream, {})
        return Effect(None if self._revenue is None else size * self.slopes.get(cell, ZERO), {})

    @cached_property
    def slopes(self) -> dict[Cell, Decimal]:
        return {} if self._revenue is None else slopes_of(self._revenue, self._tracks)

    def _is_cut_back(self, fault: Fault) -> bool:
        """A wrong result that a limit then cuts back is priced by that limit's finding."""
        return isinstance(fault.rule, Derivation) and fault.cell in self._tracks.enforced

    def _effect(self, changes: Mapping[Cell, Decimal]) -> Effect:
        parties = {cell: change for cell, change in changes.items() if cell in self._parties}
        return Effect(None if self._revenue is None else changes.get(self._revenue, ZERO), parties)

    def _put_back(
        self, shifts: Mapping[Cell, Decimal], path: _Path, values: dict[Cell, Value]
    ) -> Effect:
        """Shift some cells, carry that along `path`, and update `values`."""
        right = self._tracks.right
        moved: dict[Cell, Value] = {}

        def before(cell: Cell) -> Value:
            return values[cell] if cell in values else right[cell]

        def after(cell: Cell) -> Value:
            return moved[cell] if cell in moved else before(cell)

        for cell, operands in path.items():
            shift = shifts.get(cell, ZERO)
            touched = any(map(moved.__contains__, operands))
            if touched and (formula := self._tracks.in_force(cell)) is not None:
                old, new = point_or(formula, before), point_or(formula, after)
                if type(old) is Decimal and type(new) is Decimal:
                    shift += new - old
                elif new is not None and old is not None:
                    moved[cell] = new
            if shift:
                moved[cell] = before(cell) + shift
        effect = self._effect({c: moved[c] - before(c) for c in self._targets if c in moved})
        values.update(moved)
        return effect

    @cached_property
    def _upstream(self) -> _Path:
        return self._behind_targets(self._tracks.right)

    def _behind_targets(self, among: Container[Cell]) -> _Path:
        """The revenues and all that they depend on by way of the cells `among`."""
        tracks, found, needed = self._tracks, {}, set(self._targets)
        for cell in filter(needed.__contains__, reversed(tracks.arithmetic.graph.ruled)):
            if cell in among:
                limit = tracks.enforced.get(cell)
                found[cell] = cells_in(limit.held_to) if limit else tracks.arithmetic.operands(cell)
                needed.update(found[cell])
        inputs = filter(among.__contains__, needed.difference(found))
        return dict.fromkeys(inputs, ()) | dict(reversed(found.items()))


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
