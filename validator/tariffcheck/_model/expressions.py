"""Formulas as trees. Arithmetic on figures builds them; the host evaluates and prints them."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from datetime import date
from decimal import Decimal
from typing import TYPE_CHECKING, Any, Literal, NoReturn, TypeAlias

from tariffcheck._errors import DeclarationError
from tariffcheck._model.units import Unit, exact

if TYPE_CHECKING:
    from tariffcheck._model.figures import Figure, Section, Table

Term: TypeAlias = "Expr | Decimal | int | str | date"
"""Anything that may stand in a formula. A string is text, never a number."""

Value: TypeAlias = Any
"""What a formula evaluates to: a Decimal, text, a date or a truth value, by its unit."""


class Expr:
    """A formula. Use `+ - * / **`, `< <= > >=`, `& | ~`, `equals` and `is_in`."""

    __slots__ = ()

    def _children(self) -> tuple[Expr, ...]:
        return ()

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
        return Op("or", tuple(self.equals(choice) for choice in choices))

    def __bool__(self) -> NoReturn:
        raise DeclarationError(
            "a formula has no truth value until there is a filing: use & | ~ for and, or, not; "
            "choose() for if; minimum() and maximum() for min and max"
        )


class Const(Expr):
    """A fixed value. With a label it is a parameter of the methodology, and is explained."""

    __slots__ = ("clause", "label", "unit", "value")

    def __init__(
        self, value: Value, unit: Unit | None = None, label: str = "", clause: str = ""
    ) -> None:
        self.value = value
        self.unit = unit
        self.label = label
        self.clause = clause


class Op(Expr):
    """An operator applied to arguments. `_engine.points` lists the operators."""

    __slots__ = ("args", "name")

    def __init__(self, name: str, args: tuple[Expr, ...]) -> None:
        self.name = name
        self.args = args

    def _children(self) -> tuple[Expr, ...]:
        return self.args


class Dated(Expr):
    """A parameter whose value depends on the filing's year."""

    def __init__(self, values: Mapping[int, Const], last_year: int | None) -> None:
        self.values = dict(sorted(values.items()))
        self.last_year = last_year
        first = next(iter(self.values.values()))
        self.label, self.unit = first.label, first.unit

    def in_year(self, year: int) -> Const | None:
        if self.last_year is not None and year > self.last_year:
            return None
        return next((v for start, v in reversed(self.values.items()) if start <= year), None)


class Setting(Expr):
    """A threshold of ours, which configuration may change."""

    def __init__(self, key: str, default: Const) -> None:
        self.key = key
        self.default = default
        self.label, self.unit = default.label, default.unit


Fold: TypeAlias = Literal[
    "sum", "product", "min", "max", "and", "or", "lookup", "first", "last", "previous", "next"
]


class OverRows(Expr):
    """`body` in the rows of `table` that meet `where`: combined, or picked from one of them."""

    def __init__(
        self, fold: Fold, table: Table, body: Expr, where: Expr | None, default: Expr | None
    ) -> None:
        self.fold = fold
        self.table = table
        self.body = body
        self.where = where
        self.default = default

    def _children(self) -> tuple[Expr, ...]:
        return tuple(part for part in (self.body, self.where, self.default) if part is not None)


class Position(Expr):
    """The current row's number in its table, from 1."""

    def __init__(self, table: Table) -> None:
        self.table = table


class Here(Expr):
    """`body` in the row that the formula belongs to, seen from inside a sum or a lookup."""

    def __init__(self, body: Expr) -> None:
        self.body = body

    def _children(self) -> tuple[Expr, ...]:
        return (self.body,)


class Given(Expr):
    """Whether the filing holds a figure, a section or any row of a table."""

    def __init__(self, target: Figure | Section) -> None:
        self.target = target


class IsApproved(Expr):
    """Whether the regulator's configuration holds an approved value for a figure."""

    def __init__(self, figure: Figure) -> None:
        self.figure = figure


class Undefined(Expr):
    """A case for which the methodology has no value. Reaching it is a finding."""

    def __init__(self, reason: str) -> None:
        self.reason = reason


class Unknown(Expr):
    """The variable of a `Solve`."""


class Solve(Expr):
    """The value of `unknown`, between `low` and `high`, at which `residual` is zero."""

    def __init__(self, unknown: Unknown, residual: Expr, low: Decimal, high: Decimal) -> None:
        self.unknown = unknown
        self.residual = residual
        self.low = low
        self.high = high

    def _children(self) -> tuple[Expr, ...]:
        return (self.residual,)


def as_expr(term: Term) -> Expr:
    if isinstance(term, Expr):
        return term
    if isinstance(term, bool):
        raise DeclarationError("a Python truth value is no formula: write a.equals(b), not a == b")
    return Const(term if isinstance(term, str | date) else exact(term))


def optional_expr(term: Term | None) -> Expr | None:
    return None if term is None else as_expr(term)


def apply(name: str, *terms: Term) -> Expr:
    args = tuple(map(as_expr, terms))
    if name in "+-*/^":
        for arg in args:
            if isinstance(arg, Const) and isinstance(arg.value, str):
                raise DeclarationError(f'"{arg.value}" is text: use parameter() or Decimal()')
    return Op(name, args)


def walk(expr: Expr) -> Iterator[Expr]:
    """Every node of a formula, without entering the formulas of the figures it names."""
    stack = [expr]
    while stack:
        node = stack.pop()
        yield node
        stack.extend(reversed(node._children()))
