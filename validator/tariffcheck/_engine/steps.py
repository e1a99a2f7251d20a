"""Running a plugin's computed step, and passing rounding through it.

A step is a function from columns to columns, and we know nothing of its insides. So it runs on the
middle of each interval, and each output may be off by the step's `sensitivity` times the largest
relative width among its inputs, taken of the largest value in the output's column.

That bound is generous, and one coarse value would blunt every output. So the few values that are
much wider than the rest are tried at both ends, and count only for the outputs that they move.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from contextlib import suppress
from decimal import Decimal
from functools import lru_cache
from typing import Any, NamedTuple, TypeAlias

from tariffcheck._engine.cells import Gap, Span, UnavailableError, Why
from tariffcheck._errors import NoSolutionError
from tariffcheck._model.expressions import Value
from tariffcheck._model.figures import Step
from tariffcheck._model.notation import lower_first

Outputs: TypeAlias = dict[str, Value]
"""By name: a value, or a tuple with one for each row. None where there is none."""

_FLOAT_NOISE = Decimal("1e-9")
"""What a solver's binary arithmetic may be off by, relatively."""
_NEARLY_ZERO = Decimal("1e-3")
"""A value's width is taken of no less than this part of its column's largest."""
_MOST_TRIED = 8
_WORTH_TRYING = Decimal("2e-6")
"""The least relative width for which a step runs again."""
_LONG = 500
"""A longer column is as wide as its sum, so that a few tiny rows buy no tolerance."""
_TOGETHER = Decimal("1.5")
"""Values are tried one at a time, and together they may move an output by more than the sum."""


def run(step: Step, *arguments: Value) -> Outputs:
    outcome = _run(step, tuple(_each(argument, _as_float) for argument in arguments))
    if isinstance(outcome, Gap):
        raise UnavailableError(outcome)
    return outcome


@lru_cache(maxsize=128)
def _run(step: Step, arguments: tuple[Any, ...]) -> Outputs | Gap:
    given = (list(argument) if type(argument) is tuple else argument for argument in arguments)
    try:
        found = step.function(**dict(zip(step.arguments, given, strict=True)))
        if not isinstance(found, Mapping):
            raise TypeError("a step returns its outputs by name")
        return {name: _each(_plain(value), _as_decimal) for name, value in found.items()}
    except NoSolutionError as error:
        return Gap(Why.UNDEFINED, f"{lower_first(step.label)} has no solution, as {error}")
    except Exception as error:
        cause = f"{type(error).__name__}: {error}".rstrip(": .")
        return Gap(Why.UNDEFINED, f"{lower_first(step.label)} failed ({cause})")


def output(outputs: Outputs, name: str, index: int | None, length: int | None) -> Value:
    """One output, or its value in one of so many rows."""
    value = outputs.get(name)
    if (len(value) if type(value) is tuple else None) != length or name not in outputs:
        shape = "one value" if length is None else f"a column of {length}"
        raise UnavailableError(Gap(Why.UNDEFINED, f'its step did not give {shape} for "{name}"'))
    value = value[index] if index is not None and type(value) is tuple else value
    if value is None:
        raise UnavailableError(Gap(Why.UNDEFINED, f'its step found no value for "{name}"'))
    return value


class _Doubt(NamedTuple):
    """One value of an argument that rounding leaves open."""

    width: Decimal
    argument: int
    row: int
    ends: Span


def run_on_intervals(step: Span, *arguments: Span) -> Span:
    """The outputs at their lowest and at their highest."""
    middles: list[Value] = []
    doubts: list[_Doubt] = []
    least = Decimal(0)
    for at, (low, high) in enumerate(arguments):
        pairs = list(zip(low, high, strict=True)) if type(low) is tuple else [(low, high)]
        if low == high:
            middles.append(low)
            continue
        if len(pairs) > _LONG and type(low[0]) is Decimal:
            least = max(least, Decimal(sum(high) - sum(low)) / sum(map(abs, low + high)))
        else:
            doubts += _doubts(at, pairs)
        middle = tuple((a + b) / 2 if type(a) is Decimal else b for a, b in pairs)
        middles.append(middle if type(low) is tuple else middle[0])
    outputs = run(step[0], *middles)
    doubts.sort(key=lambda doubt: -doubt.width)
    width, trials = doubts[0].width if doubts else Decimal(0), []
    few = _standing_out(doubts)
    with suppress(UnavailableError):
        trials = [[_tried(step[0], middles, doubt, end) for end in doubt.ends] for doubt in few]
        width = doubts[len(few)].width if doubts[len(few) :] else Decimal(0)
    share = step[0].sensitivity * max(width, least) + _FLOAT_NOISE
    ends = {name: _ends(outputs, name, share, trials) for name in outputs}
    return {name: low for name, (low, _) in ends.items()}, {n: h for n, (_, h) in ends.items()}


def _doubts(argument: int, pairs: list[Span]) -> list[_Doubt]:
    """In a column with both signs zero is nothing special, so all widths are of its largest."""
    numbers = {row: pair for row, pair in enumerate(pairs) if type(pair[0]) is Decimal}
    is_signed = any(b < 0 for _, b in numbers.values()) and any(a > 0 for a, _ in numbers.values())
    largest = max((max(-a, b) for a, b in numbers.values()), default=0)
    floor = largest if is_signed else _NEARLY_ZERO * largest
    return [
        _Doubt((b - a) / 2 / max(-a, b, floor), argument, row, (a, b))
        for row, (a, b) in numbers.items()
        if a != b
    ]


def _standing_out(doubts: list[_Doubt]) -> list[_Doubt]:
    """The widest few, if that leaves the rest much narrower."""
    widths = [*(doubt.width for doubt in doubts[: _MOST_TRIED + 1]), Decimal(0)]
    few = sum(width > _WORTH_TRYING for width in widths[:_MOST_TRIED])
    return doubts[:few] if few and 2 * widths[few] < widths[0] else []


def _tried(step: Step, middles: list[Value], doubt: _Doubt, end: Decimal) -> Outputs:
    at, row, old = doubt.argument, doubt.row, middles[doubt.argument]
    new = (*old[:row], end, *old[row + 1 :]) if type(old) is tuple else end
    return run(step, *middles[:at], new, *middles[at + 1 :])


def _ends(outputs: Outputs, name: str, share: Decimal, trials: list[list[Outputs]]) -> Span:
    def values(found: Outputs) -> tuple[Value, ...]:
        column = found.get(name)
        return column if type(column) is tuple else (column,)

    middle = values(outputs)
    largest = max((abs(value) for value in middle if type(value) is Decimal), default=0)
    margins = [share * largest] * len(middle)
    for low, high in trials:
        for row, (value, *ends) in enumerate(zip(middle, values(low), values(high), strict=False)):
            if all(type(number) is Decimal for number in (value, *ends)):
                margins[row] += _TOGETHER * max(abs(end - value) for end in ends)
    lowest, highest = (
        tuple(
            v + sign * m if type(v) is Decimal else v for v, m in zip(middle, margins, strict=True)
        )
        for sign in (-1, 1)
    )
    return (lowest, highest) if type(outputs[name]) is tuple else (lowest[0], highest[0])


def _each(column: Value, change: Any) -> Value:
    return tuple(map(change, column)) if type(column) is tuple else change(column)


def _as_float(value: Value) -> Any:
    return float(value) if type(value) is Decimal else value


def _plain(value: Any) -> Any:
    """Python's own types, for NumPy's."""
    value = value.tolist() if hasattr(value, "tolist") else value
    is_column = isinstance(value, Iterable) and not isinstance(value, str)
    return tuple(map(_plain, value)) if is_column else value


def _as_decimal(value: Any) -> Value:
    if type(value) not in (int, float):
        return value
    number = Decimal(f"{value:.15g}")
    return number if number.is_finite() else None
