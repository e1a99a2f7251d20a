"""A bound formula as a function of a track. One that a run meets again and again is compiled.

The code is straight-line Python that does what `point` or `span` would, in the same order. It is
written from the formula's form alone, so it holds no name, text or number of a plugin or filing.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import cache
from typing import Any, NamedTuple, TypeAlias

from tariffcheck._engine import intervals, points
from tariffcheck._engine.cells import Cell, Leaf, Values
from tariffcheck._model.expressions import Const, Node, Op, Value

Kernel: TypeAlias = Callable[[Values], Value]
"""Raises UnavailableError if the formula has no value."""
_Form: TypeAlias = str | tuple[Any, ...]
"""The kind of a leaf, or an operator's name and the forms of its arguments."""

_WIDEST, _MOST_KEPT = 8, 20_000


class _Dialect(NamedTuple):
    evaluate: Callable[[Node, Leaf], Value]
    operators: Mapping[str, Callable[..., Value]]
    ends: tuple[str, ...]
    """How the variables that hold one value are called."""
    short_cuts: Mapping[str, str]
    """For operators of two arguments, in terms of their variables."""


_DIALECTS = {
    "points": _Dialect(
        points.point, points.OPERATORS, ("x",), {sign: f"{{0}} {sign} {{1}}" for sign in "+-*"}
    ),
    "spans": _Dialect(
        intervals.span,
        intervals.OPERATORS,
        ("low", "high"),
        {
            "+": "{0} + {2}, {1} + {3}",
            "-": "{0} - {3}, {1} - {2}",
            "*": "({0} * {2}, {1} * {3}) if {0} >= ZERO and {2} >= ZERO else {call}",
            "/": "({0} / {3}, {1} / {2}) if {0} >= ZERO and {2} > ZERO else {call}",
            "<=": "(True, True) if {1} <= {2} else {call}",
            ">=": "(True, True) if {0} >= {3} else {call}",
        },
    ),
}
_LEAVES = {"cell": "track[{0}]", "constant": "{0}", "other": "evaluate({0}, track.__getitem__)"}
_MAKER = """
def make({leaves}):
    def kernel(track):
        try:
            {lines}
        except (ArithmeticError, ValueError):
            raise out_of_range() from None
        return {result}
    return kernel
"""


class _Interpreted(dict[Node, Kernel]):
    def __init__(self, dialect: str) -> None:
        self._dialect = dialect

    def __missing__(self, formula: Node) -> Kernel:
        evaluate = _DIALECTS[self._dialect].evaluate
        return lambda track: evaluate(formula, track.__getitem__)


class _Compiled(_Interpreted):
    def __missing__(self, formula: Node) -> Kernel:
        if len(self) > _MOST_KEPT:
            self.clear()
        leaves: list[object] = []
        form = _form(formula, _DIALECTS[self._dialect], leaves)
        kernel = self[formula] = _maker(form, self._dialect)(*leaves)
        return kernel


class Kernels(NamedTuple):
    points: Mapping[Node, Kernel]
    spans: Mapping[Node, Kernel]


INTERPRETED = Kernels(*map(_Interpreted, _DIALECTS))


def compiled() -> Kernels:
    return Kernels(*map(_Compiled, _DIALECTS))


def _form(node: Node, dialect: _Dialect, leaves: list[object]) -> _Form:
    if type(node) is Op and node.name in dialect.operators and 0 < len(node.args) <= _WIDEST:
        return node.name, *[_form(arg, dialect, leaves) for arg in node.args]
    if type(node) is Const:
        leaves.append(dialect.evaluate(node, Values({}).__getitem__))
        return "constant"
    leaves.append(node)
    return "cell" if type(node) is Cell else "other"


@cache
def _maker(form: _Form, dialect: str) -> Callable[..., Kernel]:
    """Makes the kernel of any formula of this form from its leaves."""
    evaluate, operators, ends, short_cuts = _DIALECTS[dialect]
    lines: list[str] = []
    leaves: list[str] = []

    def write(form: _Form) -> list[str]:
        """Add the lines that work a form out, and give the variables that then hold its value."""
        if isinstance(form, str):
            leaves.append(f"leaf{len(leaves)}")
            code = _LEAVES[form].format(leaves[-1])
        else:
            name, args = form[0], [write(arg) for arg in form[1:]]
            code = f"operators[{name!r}](" + ", ".join(f"({', '.join(arg)})" for arg in args) + ")"
            if name in short_cuts:
                code = short_cuts[name].format(*args[0], *args[1], call=code)
        variables = [f"{end}{len(lines)}" for end in ends]
        lines.append(f"{', '.join(variables)} = {code}")
        return variables

    result = ", ".join(write(form))
    scope: dict[str, Any] = {"evaluate": evaluate, "operators": operators}
    scope |= {"ZERO": points.ZERO, "out_of_range": points.out_of_range}
    exec(_MAKER.format(leaves=", ".join(leaves), lines="; ".join(lines), result=result), scope)
    maker: Callable[..., Kernel] = scope["make"]
    return maker
