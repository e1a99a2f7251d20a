"""Whether a result that agrees with both tracks carries the mistakes above it.

Say that a cost is stated 300 too high, and the total after it is rounded to thousands. The total's
interval then meets both tracks, and intervals cannot tell whether the filer added the wrong cost or
the right one. Single values can: the stated total lies nearer to one of the two sums.
"""

from __future__ import annotations

from decimal import Decimal
from functools import cached_property

from tariffcheck._engine.cells import Cell, Lazy, Span
from tariffcheck._engine.points import point_or
from tariffcheck._engine.tracks import Tracks
from tariffcheck._model.expressions import Node, Value


def _guess(tracks: Tracks, *, carried: bool, unrounded: bool) -> Lazy:
    """One guess at what the filer went on with: the wrong or right figures, rounded or not."""
    arithmetic, stated = tracks.arithmetic, tracks.stated

    def value_of(cell: Cell) -> Value:
        if cell not in tracks.causes:
            return tracks.right[cell] if unrounded or cell not in stated else stated[cell]
        if carried and cell in stated:
            return stated[cell]
        formula = arithmetic.formulas.get(cell) if carried else tracks.in_force(cell)
        value = (arithmetic.values if carried else tracks.right)[cell]
        return value if formula is None else point_or(formula, guess, value)

    guess = Lazy(arithmetic.graph.order, value_of)
    return guess


class Ties:
    def __init__(self, tracks: Tracks) -> None:
        self._tracks = tracks

    @cached_property
    def _guesses(self) -> dict[bool, list[Lazy]]:
        return {
            carried: [_guess(self._tracks, carried=carried, unrounded=u) for u in (False, True)]
            for carried in (False, True)
        }

    def carries(self, cell: Cell, formula: Node, own: Span) -> bool:
        """A coarse figure that both guesses round to is taken to carry, unless one is exact."""
        wrong, right = self._distance(cell, formula, True), self._distance(cell, formula, False)
        return wrong <= right or bool(right and wrong <= (own[1] - own[0]) / 2)

    def moves(self, formula: Node) -> bool:
        """Whether the mistakes reach a formula at all: one may lie in a branch not taken."""
        wrong, right = (point_or(formula, self._guesses[carried][0]) for carried in (True, False))
        return bool(wrong != right)

    def _distance(self, cell: Cell, formula: Node, carried: bool) -> Decimal:
        stated, value = self._tracks.stated[cell], self._tracks.arithmetic.values[cell]
        guesses = self._guesses[carried]
        nearest: Decimal = min(abs(stated - point_or(formula, guess, value)) for guess in guesses)
        return nearest
