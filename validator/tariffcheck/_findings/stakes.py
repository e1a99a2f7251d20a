"""Whose money a filing sets, and which of its inputs the verdict takes on trust."""

from __future__ import annotations

from decimal import Decimal
from heapq import nlargest

from tariffcheck._engine.cells import Cell
from tariffcheck._engine.points import ZERO, point_or
from tariffcheck._engine.rounding import tidy
from tariffcheck._findings.evaluation import Evaluation, bound_unit
from tariffcheck._model.paths import path_text
from tariffcheck._model.units import Kind
from tariffcheck._report import Party, Shown, Trusted

_FEW, _MOST_CELLS_UNASKED = 5, 30_000
_RISE = Decimal("0.01")


def parties_of(evaluation: Evaluation, *, detail: bool) -> tuple[Party, ...] | None:
    parties, tracks = evaluation.methodology.parties, evaluation.tracks
    if parties is None:
        return None

    def about(cell: Cell) -> list[tuple[str, Shown, str | None]]:
        bound = {label: tracks.bind(formula, cell.row) for label, formula in parties.about.items()}
        values = (
            (k, point_or(v, tracks.right.__getitem__), bound_unit(v)) for k, v in bound.items()
        )
        return [
            (k, evaluation.shown(v, unit), evaluation.symbol(unit)) for k, v, unit in values if v
        ]

    def party(cell: Cell) -> Party:
        filed = tracks.stated.get(cell)
        right = None if cell in evaluation.arithmetic.assumed else tracks.right.get(cell)
        return Party(
            name=evaluation.party(cell),
            filed=None if filed is None else tidy(filed),
            recomputed=None if right is None else evaluation.money(right),
            about=tuple(about(cell)) if detail else (),
        )

    return tuple(map(party, evaluation.layout.parties))


def rests_on(evaluation: Evaluation, *, whole: bool) -> tuple[Trusted, ...] | None:
    """Unless `whole`, only the first few, and none for a filing so long that it would be felt."""
    if not whole and len(evaluation.layout.cells) > _MOST_CELLS_UNASKED:
        return None
    on_revenue, on_bills, right = (
        evaluation.pricing.slopes,
        evaluation.bill_slopes,
        evaluation.tracks.right,
    )
    effects: dict[Cell, Decimal] = {}
    for cell in evaluation.layout.cells:
        if cell.figure is not None and _is_trusted(cell, evaluation):
            is_volume = cell.figure.unit.kind in (Kind.QUANTITY, Kind.COUNT)
            first, second = (on_bills, on_revenue) if is_volume else (on_revenue, on_bills)
            effects[cell] = (first.get(cell) or second.get(cell, ZERO)) * right[cell] * _RISE
    largest = nlargest(len(effects) if whole else _FEW, effects, key=lambda c: abs(effects[c]))
    return tuple(
        Trusted(
            figure=path_text(cell.path),
            label=evaluation.label(figure, cell.row),
            value=tidy(evaluation.stated[cell]),
            regulated=figure.regulated,
            effect=evaluation.money(effects[cell]),
            unit=evaluation.symbol(figure.unit),
        )
        for cell in largest
        if (figure := cell.figure) is not None
    )


def _is_trusted(cell: Cell, evaluation: Evaluation) -> bool:
    """A stated number that no formula gives, and that nothing outside the filing pins."""
    if type(evaluation.stated.get(cell)) is not Decimal or evaluation.arithmetic.is_computed(cell):
        return False
    limits = evaluation.outside_limits.get(cell, ())
    is_year = cell.figure is not None and cell.figure.unit.kind is Kind.YEAR
    return not is_year and not any(limit.rule.relation == "equals" for limit in limits)
