"""By how much a mistake departs from its formula on the filed operands.

A rounded result has two filed values: the one that is stated, and the unrounded one behind it.
At a return of 10.44%, the two differ by more than Albania's whole threshold of materiality. So we
use the one that the rest of the filing follows or, if it does not show, the one that favours the
filer.
"""

from __future__ import annotations

from decimal import Decimal
from functools import cached_property, partial
from typing import NamedTuple

from tariffcheck._engine.causes import Fault
from tariffcheck._engine.cells import Cell, Leaf, lazily
from tariffcheck._engine.points import point_or
from tariffcheck._engine.rounding import stated_span
from tariffcheck._engine.tracks import Tracks
from tariffcheck._model.expressions import Value
from tariffcheck._model.figures import Derivation
from tariffcheck._model.units import Kind

_CENTS = Decimal("0.05")
"""Readings of an amount that are this close are not worth choosing between."""


class Deviation(NamedTuple):
    filed: Decimal
    expected: Decimal
    operands: Leaf

    @property
    def size(self) -> Decimal:
        return self.filed - self.expected


class FiledValues:
    """`stated` gives a cell's value if the filer went on from each figure as stated, and
    `unrounded` if the filer rounded only for display."""

    def __init__(self, tracks: Tracks) -> None:
        self._tracks, order = tracks, tracks.arithmetic.graph.order
        self._wrong = {fault.cell for fault in tracks.faults if type(fault.rule) is Derivation}
        self.stated = lazily(order, partial(_from, tracks), tracks.stated)
        self.unrounded = lazily(order, partial(_unrounded, tracks, self._wrong, self.stated))
        self.right: Leaf = tracks.right.__getitem__

    def deviation(self, fault: Fault) -> Deviation:
        stated, unrounded = (
            Deviation(
                (self.stated if fault.cell in self._tracks.stated else leaf)(fault.cell),
                point_or(fault.target, leaf, fault.target_span[0]),
                leaf,
            )
            for leaf in (self.stated, self.unrounded)
        )
        step = self._tracks.steps[fault.rule.figure.unit]
        is_money = fault.rule.figure.unit.kind is Kind.MONEY
        if abs(stated.size - unrounded.size) <= (min(step, _CENTS) if is_money else 0):
            return stated
        if self._lean:
            return stated if self._lean > 0 else unrounded
        return min(stated, unrounded, key=lambda deviation: abs(deviation.size))

    @cached_property
    def _lean(self) -> int:
        """Above zero if the filing goes on from stated values, below if from unrounded ones."""
        tracks = self._tracks
        return sum(
            _fits(tracks, cell, _from(tracks, cell, self.stated))
            - _fits(tracks, cell, _from(tracks, cell, self.unrounded))
            for cell in tracks.stated
            if tracks.arithmetic.is_computed(cell) and cell not in self._wrong
        )


def _unrounded(tracks: Tracks, wrong: set[Cell], stated: Leaf, cell: Cell, leaf: Leaf) -> Value:
    if not tracks.arithmetic.is_computed(cell) or cell in wrong:
        return stated(cell)
    value = _from(tracks, cell, leaf) if cell in tracks.causes else tracks.right[cell]
    return value if _fits(tracks, cell, value) else tracks.stated[cell]


def _from(tracks: Tracks, cell: Cell, leaf: Leaf) -> Value:
    arithmetic = tracks.arithmetic
    value = arithmetic.values[cell]
    return (
        point_or(arithmetic.formulas[cell], leaf, value) if arithmetic.is_computed(cell) else value
    )


def _fits(tracks: Tracks, cell: Cell, value: Value) -> bool:
    if cell.figure is None or cell not in tracks.stated:
        return True
    low, high = stated_span(tracks.stated[cell], tracks.steps[cell.figure.unit])
    return bool(low <= value <= high)
