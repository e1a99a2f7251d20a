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

from tariffcheck._engine.cells import Cell, Fault
from tariffcheck._engine.points import Leaf, point_or
from tariffcheck._engine.rounding import stated_span
from tariffcheck._engine.tracks import Tracks
from tariffcheck._model.expressions import Expr, Value
from tariffcheck._model.rules import Derivation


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
        self._stated: dict[Cell, Value] = {}
        self._unrounded: dict[Cell, Value] = {}
        self._lean = 0
        """Above zero if the filing goes on from stated values, below if from unrounded ones."""
        wrong = {fault.cell for fault in tracks.faults if isinstance(fault.rule, Derivation)}
        for cell in tracks.graph.order:
            if cell.formula is not None and cell.is_computed and cell not in wrong:
                self._follow(cell, cell.formula)

    def stated(self, cell: Cell) -> Value:
        """A cell's value if the filer went on from each figure as stated."""
        if cell.stated is not None:
            return cell.stated
        if cell not in self._stated and cell.formula is not None and cell.is_computed:
            self._stated[cell] = point_or(cell.formula, self.stated, cell.value)
        return self._stated.get(cell, cell.value)

    def unrounded(self, cell: Cell) -> Value:
        """A cell's value if the filer rounded only for display."""
        return self._unrounded[cell] if cell in self._unrounded else self.stated(cell)

    def deviation(self, fault: Fault) -> Deviation:
        options = [
            Deviation(
                self.stated(fault.cell) if fault.cell.stated is not None else leaf(fault.cell),
                point_or(fault.target, leaf, fault.target_span[0]),
                leaf,
            )
            for leaf in self._readings
        ]
        return min(options, key=lambda deviation: abs(deviation.size))

    @cached_property
    def _readings(self) -> list[Leaf]:
        if self._lean:
            return [self.stated if self._lean > 0 else self.unrounded]
        return [self.stated, self.unrounded]

    def _follow(self, cell: Cell, formula: Expr) -> None:
        from_unrounded = point_or(formula, self.unrounded, cell.value)
        if cell.stated is None or cell.figure is None:
            self.stated(cell)
            self._unrounded[cell] = from_unrounded
            return
        low, high = stated_span(cell.stated, self._tracks.steps[cell.figure.unit])
        from_stated = point_or(formula, self.stated, cell.value)
        self._lean += (low <= from_stated <= high) - (low <= from_unrounded <= high)
        fitting = (value for value in (from_unrounded, cell.right) if low <= value <= high)
        self._unrounded[cell] = next(fitting, cell.stated)
