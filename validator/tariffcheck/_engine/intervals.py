"""Evaluating a bound formula on intervals: every value that it may take lies in the result."""

from __future__ import annotations

from collections.abc import Callable
from decimal import Decimal
from functools import reduce
from itertools import repeat
from operator import itemgetter
from typing import TypeAlias

from tariffcheck._engine import points, steps
from tariffcheck._engine.cells import Cell, Missing, Quoted, Span, UnavailableError
from tariffcheck._engine.points import ONE, ZERO, at_most
from tariffcheck._engine.terms import Terms
from tariffcheck._model.expressions import Const, Node, Op, Solve, Value

SpanLeaf: TypeAlias = Callable[[Cell], Span]
TRUE, FALSE = (True, True), (False, False)
_LOW, _HIGH = itemgetter(0), itemgetter(1)


def meets(a: Span, b: Span) -> bool:
    return (a[0] <= b[1] or at_most(a[0], b[1])) and (b[0] <= a[1] or at_most(b[0], a[1]))


def hull(a: Span, b: Span) -> Span:
    return min(a[0], b[0]), max(a[1], b[1])


def multiply(a: Span, b: Span) -> Span:
    if a[0] >= ZERO and b[0] >= ZERO:
        return a[0] * b[0], a[1] * b[1]
    corners = [x * y for x in a for y in b]
    return min(corners), max(corners)


def _divide(a: Span, b: Span) -> Span:
    if a[0] >= ZERO and b[0] > ZERO:
        return a[0] / b[1], a[1] / b[0]
    if b[0] <= 0 <= b[1]:
        reason = "its formula divides by a figure that rounding cannot tell from zero"
        raise points.undefined(reason, "core.division-by-zero")
    corners = [x / y for x in a for y in b]
    return min(corners), max(corners)


def _power(base: Span, exponent: Span) -> Span:
    bases = (*base, ZERO) if base[0] < 0 < base[1] else base
    corners = [points.power(x, y) for x in set(bases) for y in set(exponent)]
    return min(corners), max(corners)


def _abs(a: Span) -> Span:
    return max(a[0], -a[1], ZERO), max(a[1], -a[0])


def _at_most(a: Span, b: Span) -> Span:
    return TRUE if a[1] <= b[0] else (at_most(a[1], b[0]), at_most(a[0], b[1]))


def _not(a: Span) -> Span:
    return not a[1], not a[0]


def _equals(a: Span, b: Span) -> Span:
    if type(a[0]) is str or type(b[0]) is str:
        return TRUE if points.same(a[0], b[0]) else FALSE
    return at_most(a[1], b[0]) and at_most(b[1], a[0]), meets(a, b)


def _rising(name: str) -> Callable[..., Span]:
    """An operator that never falls as an argument rises maps ends to ends."""
    function = points.OPERATORS[name]
    return lambda *spans: (function(*map(_LOW, spans)), function(*map(_HIGH, spans)))


OPERATORS: dict[str, Callable[..., Span]] = {
    "+": lambda a, b: (a[0] + b[0], a[1] + b[1]),
    "-": lambda a, b: (a[0] - b[1], a[1] - b[0]),
    "*": multiply,
    "/": _divide,
    "^": _power,
    "neg": lambda a: (-a[1], -a[0]),
    "abs": _abs,
    "product": lambda *spans: reduce(multiply, spans, (ONE, ONE)),
    "<=": _at_most,
    ">=": lambda a, b: TRUE if a[0] >= b[1] else _at_most(b, a),
    "<": lambda a, b: _not(_at_most(b, a)),
    ">": lambda a, b: _not(_at_most(a, b)),
    "=": _equals,
    "not": _not,
    "days_between": lambda a, b: (Decimal((b[0] - a[1]).days), Decimal((b[1] - a[0]).days)),
    "step": steps.run_on_intervals,
    "sum": lambda *spans: (sum(map(_LOW, spans), ZERO), sum(map(_HIGH, spans), ZERO)),
    "min": lambda *spans: (min(map(_LOW, spans)), min(map(_HIGH, spans))),
    "max": lambda *spans: (max(map(_LOW, spans)), max(map(_HIGH, spans))),
    **{name: _rising(name) for name in ("add_months", "date", "year_of")},
    **{name: _rising(name) for name in ("round", "column", "output")},
}


def span(node: Node, leaf: SpanLeaf, unknown: Decimal | None = None) -> Span:
    """The interval of a bound formula. Raises UnavailableError if it has none."""
    if type(node) is Op:
        name, args = node.name, node.args
        try:
            if name in points.BINARY:  # As in `point`.
                a, b = args
                if type(a) is Cell:
                    left = leaf(a)
                else:
                    left = (a.value, a.value) if type(a) is Const else span(a, leaf, unknown)
                if type(b) is Cell:
                    right = leaf(b)
                else:
                    right = (b.value, b.value) if type(b) is Const else span(b, leaf, unknown)
                if name == "+":  # The commonest are spared the call.
                    return left[0] + right[0], left[1] + right[1]
                if name == "-":
                    return left[0] - right[1], left[1] - right[0]
                return OPERATORS[name](left, right)
            if function := OPERATORS.get(name):
                if type(args) is Terms:
                    return function(*args.values(OPERATORS, leaf, span))
                return function(*map(span, args, repeat(leaf), repeat(unknown)))
        except (ArithmeticError, ValueError):
            raise points.out_of_range() from None
        if name == "choose":
            return _choose(node, leaf, unknown)
        combine, decisive = (any, TRUE) if name == "or" else (all, FALSE)
        spans = points.until(decisive, args, span, OPERATORS, leaf, unknown)
        return combine(map(_LOW, spans)), combine(map(_HIGH, spans))
    if type(node) is Cell:
        return leaf(node)
    if type(node) is Const:
        return node.value, node.value
    if type(node) is Quoted:
        return node.span
    if type(node) is Missing:
        raise UnavailableError(node.gap)
    if type(node) is Solve:
        return _solve(node, leaf)
    return unknown, unknown


def try_span(node: Node, leaf: SpanLeaf) -> Span | None:
    try:
        return span(node, leaf)
    except UnavailableError:
        return None


def _choose(node: Op, leaf: SpanLeaf, unknown: Decimal | None) -> Span:
    """Where rounding leaves the condition open, either branch may have been taken."""
    condition, then, otherwise = node.args
    surely, possibly = span(condition, leaf, unknown)
    if surely or not possibly:
        return span(then if surely else otherwise, leaf, unknown)
    return hull(span(then, leaf, unknown), span(otherwise, leaf, unknown))


def _solve(node: Solve, leaf: SpanLeaf) -> Span:
    """The roots of the residual's two envelopes enclose every root."""

    def envelope(end: int) -> Callable[[Decimal], Value]:
        return lambda x: span(node.residual, leaf, x)[end]

    found = [points.root_of(envelope(end), node.low, node.high) for end in (0, 1)]
    roots = [root for root in found if root is not None]
    if not roots:
        raise points.no_solution(node)
    if len(roots) == 1:
        ends = (node.low, node.high)
        roots += [x for x in ends if meets(span(node.residual, leaf, x), (ZERO, ZERO))]
    return min(roots), max(roots)
