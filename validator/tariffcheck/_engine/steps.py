"""Running a plugin's computed step, and passing rounding through it.

A step is a function from columns to columns, and we know nothing of its insides. So it runs on the
middle of each interval, and each output may be off by the step's `sensitivity` times the largest
relative width among its inputs, taken of the largest value in the output's column.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from decimal import Decimal
from functools import lru_cache
from typing import Any, TypeAlias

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


def run(step: Step, *arguments: Value) -> Outputs:
    outcome = _run(step, tuple(_each(argument, _as_float) for argument in arguments))
    if isinstance(outcome, Gap):
        raise UnavailableError(outcome)
    return outcome


@lru_cache(maxsize=32)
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


def run_on_intervals(step: Span, *arguments: Span) -> Span:
    """The outputs at their lowest and at their highest."""
    middles, width = [], Decimal(0)
    for low, high in arguments:
        pairs = list(zip(low, high, strict=True)) if type(low) is tuple else [(low, high)]
        numbers = [(a, b) for a, b in pairs if type(a) is Decimal]
        floor = _NEARLY_ZERO * max((max(-a, b) for a, b in numbers), default=0)
        widths = ((b - a) / 2 / max(-a, b, floor) for a, b in numbers if a != b)
        width = max(width, max(widths, default=width))
        middle = tuple((a + b) / 2 if type(a) is Decimal else b for a, b in pairs)
        middles.append(middle if type(low) is tuple else middle[0])
    share = step[0].sensitivity * width + _FLOAT_NOISE
    outputs = run(step[0], *middles)
    return _shifted(outputs, -share), _shifted(outputs, share)


def _shifted(outputs: Outputs, share: Decimal) -> Outputs:
    def shift(column: Value) -> Value:
        values = column if type(column) is tuple else (column,)
        margin = share * max((abs(v) for v in values if type(v) is Decimal), default=0)
        return _each(column, lambda value: value + margin if type(value) is Decimal else value)

    return {name: shift(column) for name, column in outputs.items()}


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
