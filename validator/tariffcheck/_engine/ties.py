"""Whether a result that agrees with both tracks carries the mistakes above it.

Intervals cannot tell, as the effect is within rounding. Single values can: the stated result lies
nearer to its formula on the filed figures, or to its formula on the right ones.
"""

from __future__ import annotations

from decimal import Decimal

from tariffcheck._engine.cells import Cell, Span
from tariffcheck._engine.points import point_or
from tariffcheck._model.expressions import Expr, Value


class _Reading:
    """One guess at what the filer went on with."""

    def __init__(self, *, carried: bool, unrounded: bool) -> None:
        self._carried = carried
        self._unrounded = unrounded
        self._values: dict[Cell, Value] = {}

    def __call__(self, cell: Cell) -> Value:
        if not cell.causes:
            return cell.right if self._unrounded or cell.stated is None else cell.stated
        if self._carried and cell.stated is not None:
            return cell.stated
        formula = cell.formula if self._carried else cell.in_force
        if cell not in self._values:
            value = cell.value if self._carried else cell.right
            self._values[cell] = value if formula is None else point_or(formula, self, value)
        return self._values[cell]


class Ties:
    def __init__(self) -> None:
        self._readings = {
            carried: [_Reading(carried=carried, unrounded=either) for either in (False, True)]
            for carried in (False, True)
        }

    def carries(self, cell: Cell, own: Span) -> bool:
        """A coarse figure that both readings round to is taken to carry, unless one is exact."""
        wrong, right = self._distance(cell, True), self._distance(cell, False)
        return wrong <= right or bool(right and wrong <= (own[1] - own[0]) / 2)

    def moves(self, formula: Expr) -> bool:
        """Whether the mistakes reach a formula at all: one may lie in a branch not taken."""
        wrong, right = (point_or(formula, self._readings[carried][0]) for carried in (True, False))
        return bool(wrong != right)

    def _distance(self, cell: Cell, carried: bool) -> Decimal:
        assert cell.formula is not None
        values = (point_or(cell.formula, leaf, cell.value) for leaf in self._readings[carried])
        nearest: Decimal = min(abs(cell.stated - value) for value in values)
        return nearest
