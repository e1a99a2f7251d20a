"""Arithmetic on figures, which builds formulas."""

from __future__ import annotations

from collections.abc import Callable
from datetime import date
from decimal import Decimal
from typing import Any, Protocol, TypeAlias

from tariffcheck._errors import DeclarationError
from tariffcheck._model import figures as model
from tariffcheck._model.expressions import Const, Dated, Node, Op, Setting
from tariffcheck._model.units import Unit, exact

Term: TypeAlias = "Expr | Decimal | int | str | date"
"""Anything that may stand in a formula. A string is text, never a number."""

NO_TRUTH = (
    "a formula has no truth value until there is a filing: use & | ~ for and, or, not; "
    "is_in() for in; choose() for if; minimum() and maximum() for min and max"
)


class Resolver(Protocol):
    """Gives the frozen counterpart of what an author declared."""

    def node(self, expr: Expr) -> Node: ...
    def figure(self, figure: object) -> model.Figure: ...
    def table(self, table: object) -> model.Table: ...
    def place(self, member: object) -> model.Place: ...


class Expr:
    """A formula. Use `+ - * / **`, `== != < <= > >=`, `& | ~` and `is_in`."""

    def __init__(self, build: Callable[[Resolver], Node]) -> None:
        self._build = build

    def __add__(self, other: Term) -> Expr:
        return apply("+", self, other)

    def __radd__(self, other: Term) -> Expr:
        # The built-in sum() starts from 0, which has no place in the formula.
        return self if other == 0 else apply("+", other, self)

    def __sub__(self, other: Term) -> Expr:
        return apply("-", self, other)

    def __rsub__(self, other: Term) -> Expr:
        return apply("-", other, self)

    def __mul__(self, other: Term) -> Expr:
        return apply("*", self, other)

    def __rmul__(self, other: Term) -> Expr:
        return apply("*", other, self)

    def __truediv__(self, other: Term) -> Expr:
        return apply("/", self, other)

    def __rtruediv__(self, other: Term) -> Expr:
        return apply("/", other, self)

    def __pow__(self, other: Term) -> Expr:
        return apply("^", self, other)

    def __neg__(self) -> Expr:
        return apply("neg", self)

    def __abs__(self) -> Expr:
        return apply("abs", self)

    def __lt__(self, other: Term) -> Expr:
        return apply("<", self, other)

    def __le__(self, other: Term) -> Expr:
        return apply("<=", self, other)

    def __gt__(self, other: Term) -> Expr:
        return apply(">", self, other)

    def __ge__(self, other: Term) -> Expr:
        return apply(">=", self, other)

    def __eq__(self, other: object) -> Any:
        if not isinstance(other, Expr | Decimal | int | float | str | date):
            return NotImplemented
        return _Equality(self, other, self.equals(other), wanted=True)  # type: ignore[arg-type]

    def __ne__(self, other: object) -> Any:
        equal = self.__eq__(other)
        return equal if equal is NotImplemented else _Equality(self, other, ~equal, wanted=False)

    def __hash__(self) -> int:
        return id(self)

    def __and__(self, other: Expr) -> Expr:
        return apply("and", self, other)

    def __or__(self, other: Expr) -> Expr:
        return apply("or", self, other)

    def __invert__(self) -> Expr:
        return apply("not", self)

    def equals(self, other: Term) -> Expr:
        """The condition that both sides are equal. Text is compared without regard to case."""
        unit: Unit | None = getattr(self, "unit", None)
        if unit and unit.choices and isinstance(other, str) and other not in unit.choices:
            raise DeclarationError(f"{other!r} is not one of {unit.choices}")
        return apply("=", self, other)

    def is_in(self, *choices: Term) -> Expr:
        """The condition that this equals one of `choices`."""
        return apply("or", *(self.equals(choice) for choice in choices))

    def __bool__(self) -> bool:
        raise DeclarationError(NO_TRUTH)

    def _is(self, other: object) -> bool:
        """Python's answer to `self == other`, where it has one."""
        if other is not self:
            raise DeclarationError(NO_TRUTH)
        return True


class Formula(Expr):
    """No class descends from it, as Python would then turn `a <= b` round to ask `b` first."""


class _Equality(Expr):
    """`a == b` is a condition. Python also asks it of two figures, as when it searches a list."""

    def __init__(self, left: Expr, right: object, condition: Expr, *, wanted: bool) -> None:
        super().__init__(condition._build)
        self._truth: Callable[[], bool] = lambda: left._is(right) == wanted

    def __bool__(self) -> bool:
        return self._truth()


class Fixed(Expr):
    """A number, a text or a parameter."""

    def __init__(self, node: Const | Dated | Setting) -> None:
        super().__init__(lambda _: node)
        self.label, self.unit = node.label, node.unit
        self.value = getattr(node, "value", None)


def as_expr(term: Term) -> Expr:
    if isinstance(term, Expr):
        return term
    if isinstance(term, bool):
        raise DeclarationError("a Python truth value is no formula: for a flag, write it or ~it")
    return Fixed(Const(term if isinstance(term, str | date) else exact(term)))


def optional_expr(term: Term | None) -> Expr | None:
    return None if term is None else as_expr(term)


def apply(name: str, *terms: Term) -> Expr:
    args = tuple(map(as_expr, terms))
    if name in "+-*/^":
        for arg in args:
            if isinstance(arg, Fixed) and isinstance(arg.value, str):
                raise DeclarationError(f'"{arg.value}" is text: use parameter() or Decimal()')
    return Formula(lambda frozen: Op(name, tuple(map(frozen.node, args))))


def optional_node(frozen: Resolver, expr: Expr | None) -> Node | None:
    return None if expr is None else frozen.node(expr)
