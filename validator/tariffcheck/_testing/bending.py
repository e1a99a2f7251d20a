"""A filer who bends one input and recomputes everything else."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal

from tariffcheck._engine.arithmetic import Arithmetic, exact_arithmetic, recompute
from tariffcheck._engine.cells import Cell
from tariffcheck._engine.points import point, point_or
from tariffcheck._engine.reuse import Graphs
from tariffcheck._model.expressions import Node, Value
from tariffcheck._model.methodology import Methodology
from tariffcheck._model.paths import path_text
from tariffcheck._model.units import WHOLE, Kind
from tariffcheck._testing.filer import Json, recomputed

_FACTORS = Decimal("1.5"), Decimal("0.5")


def gains(methodology: Methodology, data: Json) -> list[tuple[str, Decimal, Json]]:
    """Each input and factor that raises revenue or the bills, with the filing so bent."""
    with exact_arithmetic():
        return list(_gains(recomputed(methodology, data)))


def _gains(honest: Arithmetic) -> Iterator[tuple[str, Decimal, Json]]:
    filing, graphs, stated = honest.readings.filing, Graphs(), honest.readings.stated
    inputs = {
        c.figure: c
        for c, value in stated.items()
        if type(value) is Decimal and value and not honest.is_computed(c)
    }
    before = _takings(honest, honest)
    for figure, cell in inputs.items():
        for factor in _FACTORS if figure is not None and figure.unit.kind is not Kind.YEAR else ():
            assert figure is not None
            value = (
                stated[cell]
                * factor
                / ((filing.scale or 1) if figure.unit.kind is Kind.MONEY else 1)
            )
            value = value.to_integral_value() if figure.unit.kind in WHOLE else value
            if not figure.domain.admits(value):
                continue
            bent = filing.with_values({cell.path: value})
            after = recompute(*graphs.of(bent, None, ()))
            stalled = any(gap.stops for gap in after.values.gaps.values())
            if not stalled and any(
                b - a > 1 for a, b in zip(before, _takings(after, honest), strict=True)
            ):
                yield path_text(cell.path), factor, bent.data


def _takings(arithmetic: Arithmetic, honest: Arithmetic) -> tuple[Decimal, Decimal]:
    """Revenue, and what the computed tariffs bill on the honest volumes."""
    layout = arithmetic.graph.layout
    revenue = (
        Decimal(0) if layout.revenue is None else arithmetic.values.get(layout.revenue, Decimal(0))
    )
    prices = {cell.path: arithmetic.values.get(cell) for cell in layout.cells if _is_tariff(cell)}
    billed = Decimal(0)
    for cell in filter(_is_tariff, honest.graph.layout.cells):
        assert cell.figure is not None and cell.figure.billed_on is not None
        volume = _value(honest.graph.binder.bind(cell.figure.billed_on, cell.row), honest)
        billed += (prices.get(cell.path) or 0) * (volume or 0) * honest.is_computed(cell)
    return revenue, billed


def _is_tariff(cell: Cell) -> bool:
    figure = cell.figure
    return (
        figure is not None and figure.billed_on is not None and figure.required and not figure.payer
    )


def _value(formula: Node, arithmetic: Arithmetic) -> Value:
    def leaf(cell: Cell) -> Value:
        is_late = cell.terms is not None and cell not in arithmetic.formulas
        return point(cell.terms, leaf) if is_late and cell.terms else arithmetic.values[cell]

    return point_or(formula, leaf)
