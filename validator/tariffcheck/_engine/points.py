"""Evaluating a bound formula on single values."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from datetime import date, timedelta
from decimal import ROUND_HALF_UP, Decimal
from itertools import repeat

from tariffcheck._engine import steps
from tariffcheck._engine.cells import Cell, Gap, Leaf, Missing, Quoted, UnavailableError, Why
from tariffcheck._engine.terms import Terms
from tariffcheck._model.expressions import Const, Node, Op, Solve, Value
from tariffcheck._model.notation import plain
from tariffcheck._model.paths import fold_name

NOISE = Decimal("1e-12")
"""The relative error allowed for the binary floats that spreadsheets export."""
ZERO, ONE = Decimal(0), Decimal(1)
_FINEST, _BY_SECANTS, _MOST_STEPS = Decimal("1e-28"), range(6, 26), 120


def undefined(reason: str, rule: str = "core.undefined") -> UnavailableError:
    return UnavailableError(Gap(Why.UNDEFINED, reason, rule))


def at_most(a: Value, b: Value) -> bool:
    """`a <= b`, but for float noise."""
    if a <= b:
        return True
    return type(a) is Decimal and bool(a - b <= NOISE * (a if a > -b else -b))


def same(a: Value, b: Value) -> bool:
    if type(a) is str or type(b) is str:
        return bool(a == b) or fold_name(str(a)) == fold_name(str(b))
    return at_most(a, b) and at_most(b, a)


def divide(a: Decimal, b: Decimal) -> Decimal:
    if not b:
        raise undefined("its formula divides by zero", "core.division-by-zero")
    return a / b


def power(base: Decimal, exponent: Decimal) -> Decimal:
    if not exponent:
        return ONE
    return divide(ONE, base**-exponent) if exponent < 0 else base**exponent


def _add_months(day: date, months: Decimal) -> date:
    year, month = divmod(day.year * 12 + day.month - 1 + int(months), 12)
    first_of_next = (date(year, month + 1, 28) + timedelta(4)).replace(day=1)
    return date(year, month + 1, min(day.day, (first_of_next - timedelta(1)).day))


OPERATORS: dict[str, Callable[..., Value]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": divide,
    "^": power,
    "neg": operator.neg,
    "abs": abs,
    "sum": lambda *terms: sum(terms, ZERO),
    "product": lambda *terms: math.prod(terms, start=ONE),
    "min": lambda *terms: min(terms),
    "max": lambda *terms: max(terms),
    "<=": at_most,
    ">=": lambda a, b: a >= b or at_most(b, a),
    "<": lambda a, b: not at_most(b, a),
    ">": lambda a, b: not at_most(a, b),
    "=": same,
    "not": operator.not_,
    "round": lambda value, step: (value / step).to_integral_value(ROUND_HALF_UP) * step,
    "column": lambda *values: values,
    "step": steps.run,
    "output": steps.output,
    "add_months": _add_months,
    "date": lambda year, month, day: date(int(year), int(month), int(day)),
    "year_of": lambda day: Decimal(day.year),
    "days_between": lambda start, end: Decimal((end - start).days),
}
"""With `choose`, `and` and `or`, which evaluate only what they need, these are all there are."""
BINARY = {name: OPERATORS[name] for name in ("+", "-", "*", "/", "<", "<=", "=", ">=", ">")}


def point(node: Node, leaf: Leaf, unknown: Decimal | None = None) -> Value:
    """The value of a bound formula. Raises UnavailableError if it has none."""
    if type(node) is Op:
        name, args = node.name, node.args
        try:
            if name in BINARY:  # Most of a check is spent here, so leaves are read without a call.
                a, b = args
                return BINARY[name](
                    leaf(a)
                    if type(a) is Cell
                    else (a.value if type(a) is Const else point(a, leaf, unknown)),
                    leaf(b)
                    if type(b) is Cell
                    else (b.value if type(b) is Const else point(b, leaf, unknown)),
                )
            if function := OPERATORS.get(name):
                if type(args) is Terms:
                    return function(*args.values(OPERATORS, leaf, point))
                return function(*map(point, args, repeat(leaf), repeat(unknown)))
        except (ArithmeticError, ValueError):
            raise out_of_range() from None
        if name == "choose":
            return point(args[1] if point(args[0], leaf, unknown) else args[2], leaf, unknown)
        values = until(name == "or", args, point, OPERATORS, leaf, unknown)
        return any(values) if name == "or" else all(values)
    if type(node) is Cell:
        return leaf(node)
    if type(node) is Const or type(node) is Quoted:
        return node.value
    if type(node) is Missing:
        raise UnavailableError(node.gap)
    if type(node) is Solve:
        return _solve(node, leaf)
    return unknown


def point_or(node: Node, leaf: Leaf, fallback: Value = None) -> Value:
    try:
        return point(node, leaf)
    except UnavailableError:
        return fallback


def out_of_range() -> UnavailableError:
    return undefined("its formula leaves the range of numbers or dates")


def until(
    decisive: Value,
    args: Iterable[Node],
    evaluate: Callable[..., Value],
    operators: Mapping[str, Callable[..., Value]],
    leaf: Leaf,
    unknown: Decimal | None,
) -> list[Value]:
    """The values of `args`. One that is `decisive` settles it, though others are unavailable."""
    if type(args) is Terms:
        with suppress(UnavailableError, ArithmeticError, ValueError):
            return list(args.values(operators, leaf, evaluate))
    values, gap = [], None
    for arg in args:
        try:
            value = evaluate(arg, leaf, unknown)
        except UnavailableError as error:
            gap = gap or error.gap
            continue
        if value == decisive:
            return [decisive]
        values.append(value)
    if gap:
        raise UnavailableError(gap)
    return values


def _solve(node: Solve, leaf: Leaf) -> Decimal:
    root = root_of(lambda x: point(node.residual, leaf, x), node.low, node.high)
    if root is None:
        raise no_solution(node)
    return root


def no_solution(node: Solve) -> UnavailableError:
    return undefined(f"no value from {plain(node.low)} to {plain(node.high)} solves its equation")


def root_of(f: Callable[[Decimal], Decimal], low: Decimal, high: Decimal) -> Decimal | None:
    """Where `f` changes sign between `low` and `high`, if it does.

    Halving closes in on it, the Illinois method mostly finishes, and halving does if `f` jumps.
    """
    at_low, at_high = f(low), f(high)
    if (at_low < 0) == (at_high < 0):
        return None
    rising, finest, moved_low = at_low < 0, (high - low) * _FINEST, None
    for step in range(_MOST_STEPS):
        if high - low <= 2 * finest:
            break
        x = (low + high) / 2
        if step in _BY_SECANTS:
            x = low + (high - low) * at_low / (at_low - at_high)
            x = min(max(x, low + finest), high - finest)
        value = f(x)
        is_low = (value < 0) == rising
        damping = 2 if is_low is moved_low and step in _BY_SECANTS else 1
        if is_low:
            low, at_low, at_high = x, value, at_high / damping
        else:
            high, at_high, at_low = x, value, at_low / damping
        moved_low = is_low
    return round(high, 24)
