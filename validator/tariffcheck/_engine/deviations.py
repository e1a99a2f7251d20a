"""By how much a mistake departs from its formula on the filed operands.

A rounded result has two filed values: the one that is stated, and the unrounded one behind it.
At a return of 10.44%, the two differ by more than Albania's whole threshold of materiality. So we
use the one that the rest of the filing follows or, if it does not show, the one that favours the
filer.
"""

from __future__ import annotations

from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from tariffcheck._engine.causes import Fault
from tariffcheck._engine.cells import Cell, Lazy
from tariffcheck._engine.points import Leaf, point_or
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
        self._tracks, self._arithmetic = tracks, tracks.arithmetic
        self._wrong = {fault.cell for fault in tracks.faults if type(fault.rule) is Derivation}
        self.stated = Lazy(tracks.arithmetic.graph.order, self._stated)
        self.unrounded = Lazy(tracks.arithmetic.graph.order, self._unrounded)
        self.right: Leaf = tracks.right.__getitem__

    def _stated(self, cell: Cell) -> Value:
        if cell in self._tracks.stated:
            return self._tracks.stated[cell]
        return self._from(cell, self.stated)

    def _unrounded(self, cell: Cell) -> Value:
        if not self._arithmetic.is_computed(cell) or cell in self._wrong:
            return self.stated(cell)
        affected = cell in self._tracks.causes
        value = self._from(cell, self.unrounded) if affected else self._tracks.right[cell]
        return value if self._fits(cell, value) else self._tracks.stated[cell]

    def _from(self, cell: Cell, leaf: Leaf) -> Value:
        value = self._arithmetic.values[cell]
        if not self._arithmetic.is_computed(cell):
            return value
        return point_or(self._arithmetic.formulas[cell], leaf, value)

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
        return sum(
            self._fits(cell, self._from(cell, self.stated))
            - self._fits(cell, self._from(cell, self.unrounded))
            for cell in self._tracks.stated
            if self._arithmetic.is_computed(cell) and cell not in self._wrong
        )

    def _fits(self, cell: Cell, value: Value) -> bool:
        if cell.figure is None or cell not in self._tracks.stated:
            return True
        low, high = stated_span(self._tracks.stated[cell], self._tracks.steps[cell.figure.unit])
        return bool(low <= value <= high)
