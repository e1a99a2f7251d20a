"""Whether a result that agrees with both tracks carries the mistakes above it.

Say that a cost is stated 300 too high, and the total after it is rounded to thousands. The total's
interval then meets both tracks, and intervals cannot tell whether the filer added the wrong cost or
the right one. Single values can: the stated total lies nearer to one of the two sums.
"""

from __future__ import annotations

from decimal import Decimal

from tariffcheck._engine.cells import Cell, Leaf, Span, lazily
from tariffcheck._engine.points import point_or
from tariffcheck._engine.tracks import Tracks
from tariffcheck._model.expressions import Node, Value


def _guess(tracks: Tracks, *, carried: bool, unrounded: bool) -> Leaf:
    """One guess at what the filer went on with: the wrong or right figures, rounded or not."""
    arithmetic, stated = tracks.arithmetic, tracks.stated

    def value_of(cell: Cell, guess: Leaf) -> Value:
        if cell not in tracks.causes:
            return tracks.right[cell] if unrounded or cell not in stated else stated[cell]
        if carried and cell in stated:
            return stated[cell]
        formula = arithmetic.formulas.get(cell) if carried else tracks.in_force(cell)
        value = (arithmetic.values if carried else tracks.right)[cell]
        return value if formula is None else point_or(formula, guess, value)

    return lazily(arithmetic.graph.order, value_of)


def carries(tracks: Tracks, cell: Cell, formula: Node, own: Span) -> bool:
    """A coarse figure that both guesses round to is taken to carry, unless one is exact."""
    wrong, right = (_distance(tracks, cell, formula, carried) for carried in (True, False))
    return wrong <= right or bool(right and wrong <= (own[1] - own[0]) / 2)


def moves(tracks: Tracks, formula: Node) -> bool:
    """Whether the mistakes reach a formula at all: one may lie in a branch not taken."""
    wrong, right = (point_or(formula, _guesses(tracks, carried)[0]) for carried in (True, False))
    return bool(wrong != right)


def _guesses(tracks: Tracks, carried: bool) -> list[Leaf]:
    if carried not in tracks.guesses:
        guesses = [_guess(tracks, carried=carried, unrounded=u) for u in (False, True)]
        tracks.guesses[carried] = guesses
    return tracks.guesses[carried]


def _distance(tracks: Tracks, cell: Cell, formula: Node, carried: bool) -> Decimal:
    stated, value = tracks.stated[cell], tracks.arithmetic.values[cell]
    guesses = _guesses(tracks, carried)
    nearest: Decimal = min(abs(stated - point_or(formula, guess, value)) for guess in guesses)
    return nearest
