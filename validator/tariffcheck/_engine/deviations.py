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

from tariffcheck._engine.cells import Cell, Fault, Span
from tariffcheck._engine.points import Leaf, point_or
from tariffcheck._engine.rounding import stated_span
from tariffcheck._engine.tracks import Tracks
from tariffcheck._model.expressions import Value
from tariffcheck._model.rules import Derivation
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
    def __init__(self, tracks: Tracks) -> None:
        self._tracks = tracks
        self._wrong = {fault.cell for fault in tracks.faults if type(fault.rule) is Derivation}
        self._stated: dict[Cell, Value] = {}
        self._unrounded: dict[Cell, Value] = {}
        for cell in tracks.graph.order:
            if cell.stated is None:  # In this order, no long chain of omitted results recurses.
                self.stated(cell)

    def stated(self, cell: Cell) -> Value:
        """A cell's value if the filer went on from each figure as stated."""
        if cell.stated is not None:
            return cell.stated
        if cell.formula is None or cell.gap is not None:
            return cell.value
        if cell not in self._stated:
            self._stated[cell] = point_or(cell.formula, self.stated, cell.value)
        return self._stated[cell]

    def unrounded(self, cell: Cell) -> Value:
        """A cell's value if the filer rounded only for display."""
        if cell.formula is None or cell.gap is not None or cell in self._wrong:
            return self.stated(cell)
        if cell.causes:
            return self._unrounded[cell] if cell in self._unrounded else self._after_mistakes[cell]
        return self._if_it_fits(cell, cell.right)

    def deviation(self, fault: Fault) -> Deviation:
        stated, unrounded = (
            Deviation(
                leaf(fault.cell) if fault.cell.stated is None else fault.cell.stated,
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
    def _after_mistakes(self) -> dict[Cell, Value]:
        for cell in self._tracks.graph.order:
            if cell.causes and cell.formula is not None and cell.gap is None:
                value = point_or(cell.formula, self.unrounded, cell.value)
                self._unrounded[cell] = self._if_it_fits(cell, value)
        return self._unrounded

    @cached_property
    def _lean(self) -> int:
        """Above zero if the filing goes on from stated values, below if from unrounded ones."""
        lean = 0
        for cell in self._tracks.graph.order:
            if cell.stated is not None and cell.is_computed and cell not in self._wrong:
                assert cell.formula is not None
                low, high = self._own_span(cell)
                for leaf, vote in ((self.stated, 1), (self.unrounded, -1)):
                    lean += vote * (low <= point_or(cell.formula, leaf, cell.value) <= high)
        return lean

    def _if_it_fits(self, cell: Cell, value: Value) -> Value:
        if cell.stated is None:
            return value
        low, high = self._own_span(cell)
        return value if low <= value <= high else cell.stated

    def _own_span(self, cell: Cell) -> Span:
        assert cell.figure is not None
        return stated_span(cell.stated, self._tracks.steps[cell.figure.unit])
