"""The rounding rule: which interval a figure stands for, and which one later formulas may use."""

from __future__ import annotations

from collections.abc import Mapping
from decimal import ROUND_HALF_DOWN, ROUND_HALF_UP, Context, Decimal
from functools import cache

from tariffcheck._engine.cells import Span
from tariffcheck._engine.points import NOISE, ONE, ZERO
from tariffcheck._model.methodology import Methodology
from tariffcheck._model.notation import WIDE
from tariffcheck._model.units import Kind, Unit

_FLOAT_DIGITS = Context(prec=15)
"""What a spreadsheet keeps. Digits past these are noise, and do not make a figure finer."""
_HALF = Decimal("0.5")
_CENT = Decimal("0.01")


class Steps(dict[Unit, Decimal]):
    """Each unit's coarsest step: the configuration's, else the plugin's."""

    def __init__(self, methodology: Methodology, configured: Mapping[str, Decimal]) -> None:
        self._methodology = methodology
        self._configured = configured

    def __missing__(self, unit: Unit) -> Decimal:
        step = self._configured.get(unit.name) or self._methodology.step(unit)
        assert step is not None, "only numbers have steps"
        self[unit] = step
        return step

    def shown(self, value: Decimal, unit: Unit | None) -> Decimal:
        """A computed value as reports give it: to the cent, or four places below its step."""
        if unit is None or unit.step is None:
            quantum = Decimal("1e-8")
        elif unit.kind is Kind.MONEY:
            quantum = min(_CENT, self[unit])
        else:
            quantum = self[unit].scaleb(-4)
        return tidy(value.quantize(quantum, context=WIDE))


def tidy(value: Decimal) -> Decimal:
    """The same number without trailing zeros after the point, and without an exponent."""
    whole = value.to_integral_value()
    return Decimal(int(whole)) if whole == value else value.normalize(WIDE)


def last_place(value: Decimal) -> Decimal:
    """The place of the last digit that is not zero."""
    # A zero keeps its exponent, which is the quickest way to read one.
    return _power_of_ten((_FLOAT_DIGITS.normalize(value) * ZERO).adjusted())


@cache
def _power_of_ten(exponent: int) -> Decimal:
    return ONE.scaleb(exponent)


def stated_span(value: Decimal, coarsest: Decimal) -> Span:
    """Half a step either side. Fewer digits buy no more than the coarsest step."""
    step = last_place(value) if value % coarsest else coarsest
    size = value if value > ONE else max(-value, ONE)
    half = (step if step < coarsest else coarsest) * _HALF + NOISE * size
    return value - half, value + half


def with_cut_off(value: Decimal, own: Span) -> Span:
    """A figure's interval if its further digits may also have been cut off, not rounded."""
    short_of_the_next = 8 * NOISE * max(abs(value), ONE)
    half = max((own[1] - own[0]) / 2 - short_of_the_next, Decimal(0))
    return own[0] - half * (value <= 0), own[1] + half * (value >= 0)


def carried(computed: Span, stated: Decimal, own: Span) -> Span:
    """Later formulas used the stated or the unrounded value, and both lie in its own interval."""
    low, high = computed
    return (
        stated if stated < low else own[0] if low < own[0] else low,
        stated if stated > high else own[1] if high > own[1] else high,
    )


def with_any_rounding(computed: Span, coarsest: Decimal) -> Span:
    """A result that we do not see may have been rounded to the coarsest step, or any finer."""
    return -_highest_rounding(-computed[0], coarsest), _highest_rounding(computed[1], coarsest)


def _highest_rounding(value: Decimal, step: Decimal) -> Decimal:
    """The coarsest rounding that goes up goes furthest. A tie may have gone either way."""
    ties_up = ROUND_HALF_UP if value > 0 else ROUND_HALF_DOWN
    for finer in _steps_from(step):
        rounded = value.quantize(finer, ties_up, WIDE)
        if rounded >= value:
            return rounded
    return value + finer


@cache
def _steps_from(coarsest: Decimal) -> list[Decimal]:
    return [coarsest.normalize().scaleb(-places) for places in range(12)]
