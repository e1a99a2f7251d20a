"""Warnings where a reported figure leaves its own five years, and related figures stay put."""

from functools import reduce
from operator import and_

from tariffcheck.sdk import MONEY, Expr, Figure, Term, here, maximum, minimum
from tariffcheck_bundled.no.revenue_cap.companies import (
    YEARS_COMPARED,
    Compared,
    is_base_year,
    local,
    regional,
    regional_output,
    year,
    years,
)
from tariffcheck_bundled.no.revenue_cap.edition import methodology as m
from tariffcheck_bundled.no.revenue_cap.models import Model, local_model, regional_model
from tariffcheck_bundled.no.revenue_cap.prices import base_year

OUTPUT_JUMP = m.setting("output_jump", "Largest unexplained jump in an output", "10%")
COST_JUMP = m.setting("cost_jump", "Largest unexplained rise in a cost or book value", "50%")
LEAST_COST = m.setting("least_cost_jump", "Least rise in cost worth a warning", 5_000_000, MONEY)

_others = year != here(year)
_is_judged = year > base_year - (YEARS_COMPARED - 1)
"""A first year that stands apart shows only that the network changed long ago."""


def _highest(term: Term) -> Expr:
    return years.max(term, where=_others)


def _beyond(term: Expr) -> Expr:
    """How far it lies above the other four years or, if negative, below them."""
    return maximum(term - _highest(term), 0) + minimum(term - years.min(term, where=_others), 0)


def _stay_put(related: list[Expr], share: Expr) -> Expr:
    """None leaves the range of its other years by even half the share that makes a jump."""
    return reduce(and_, [2 * abs(_beyond(other)) <= share * other for other in related])


def _output_jump(output: Figure, model: Model, size: Expr, related: list[Expr]) -> None:
    jump = _beyond(output)
    varies = years.max(output) - years.min(output) > OUTPUT_JUMP * years.min(size)
    m.require(
        "output-jump",
        (abs(jump) <= OUTPUT_JUMP * (size - jump)) | ~_stay_put(related, OUTPUT_JUMP),
        "This output lies far outside the company's other four years, while its related figures "
        "do not.",
        clause="§ 3-2",
        at=output,
        when=_is_judged & varies & (model.dea | model.history),
        own=True,
        stake=jump,
    )


def _cost_jump(figure: Figure, amount: Expr, related: list[Expr], least: Term) -> None:
    """Only the base year counts in the cost base, and only a rise costs customers."""
    rise = amount - _highest(amount)
    m.require(
        "cost-jump",
        (rise <= maximum(COST_JUMP * _highest(amount), least)) | ~_stay_put(related, COST_JUMP),
        "In the base year this lies far above the company's four earlier years, while its "
        "network has not grown to match.",
        clause="§ 3-1",
        at=figure,
        when=is_base_year & (years.max(amount) - years.min(amount) > least),
        own=True,
        stake=rise,
    )


def _cost_jumps(level: Compared, size: list[Expr]) -> None:
    running = level.operation + level.wages - level.capitalised_wages - level.other_income
    _cost_jump(level.operation, running, size, LEAST_COST)
    _cost_jump(level.depreciation, level.depreciation, [level.book_value], LEAST_COST)
    _cost_jump(level.book_value, level.book_value, [*size, level.depreciation], 10 * LEAST_COST)


for _place, _output in enumerate(local.outputs):
    _related: list[Expr] = [other for n, other in enumerate(local.outputs) if n != _place]
    _output_jump(_output, local_model, _output, _related)
for _output in regional.outputs:
    _assets = regional.book_value + regional.contributed_value
    _output_jump(_output, regional_model, regional_output, [_assets])
_cost_jumps(local, [*local.outputs])
_cost_jumps(regional, [regional_output])
