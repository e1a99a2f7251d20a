"""Formulas as trees. The nodes that name a figure or a table are in `figures`."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from decimal import Decimal
from typing import Any, Final, TypeAlias

from tariffcheck._model.units import Unit

Value: TypeAlias = Any
"""What a formula evaluates to: a Decimal, text, a date or a truth value, by its unit."""


class Node:
    """Part of a formula. Nodes are made by the million, so `Final` freezes them at no cost."""

    __slots__ = ()

    @property
    def children(self) -> tuple[Node, ...]:
        return ()


class Const(Node):
    """A fixed value. With a label it is a parameter of the methodology, and is explained."""

    __slots__ = ("clause", "label", "unit", "value")

    def __init__(
        self, value: Value, unit: Unit | None = None, label: str = "", clause: str = ""
    ) -> None:
        self.value: Final = value
        self.unit: Final = unit
        self.label: Final = label
        self.clause: Final = clause


class Op(Node):
    """An operator applied to arguments. `_engine.points` lists the operators."""

    __slots__ = ("args", "name")

    def __init__(self, name: str, args: tuple[Node, ...]) -> None:
        self.name: Final = name
        self.args: Final = args

    @property
    def children(self) -> tuple[Node, ...]:
        return self.args


class Dated(Node):
    """A parameter whose value depends on the filing's year."""

    def __init__(self, values: Mapping[int, Const], last_year: int | None) -> None:
        self.values: Final = dict(sorted(values.items()))
        self.last_year: Final = last_year
        first = next(iter(self.values.values()))
        self.label: Final = first.label
        self.unit: Final = first.unit

    def in_year(self, year: int) -> Const | None:
        if self.last_year is not None and year > self.last_year:
            return None
        return next((v for start, v in reversed(self.values.items()) if start <= year), None)


class Setting(Node):
    """A threshold of ours, which configuration may change."""

    def __init__(self, key: str, default: Const) -> None:
        self.key: Final = key
        self.default: Final = default
        self.label: Final = default.label
        self.unit: Final = default.unit


class Elsewhere(Node):
    """A figure of another filing."""

    def __init__(self, label: str, unit: Unit) -> None:
        self.label: Final = label
        self.unit: Final = unit


class Here(Node):
    """`body` in the row that the formula belongs to, seen from inside a sum or a lookup."""

    def __init__(self, body: Node) -> None:
        self.body: Final = body

    @property
    def children(self) -> tuple[Node, ...]:
        return (self.body,)


class TakenAs(Node):
    """`body`, whose units the legal text does not keep straight. It counts as being in `unit`."""

    def __init__(self, body: Node, unit: Unit) -> None:
        self.body: Final = body
        self.unit: Final = unit

    @property
    def children(self) -> tuple[Node, ...]:
        return (self.body,)


class Undefined(Node):
    """A case for which the methodology has no value. Reaching it is a finding."""

    def __init__(self, reason: str) -> None:
        self.reason: Final = reason


class Unknown(Node):
    """The variable of a `Solve`."""


class Solve(Node):
    """The value of `unknown`, between `low` and `high`, at which `residual` is zero."""

    def __init__(self, unknown: Unknown, residual: Node, low: Decimal, high: Decimal) -> None:
        self.unknown: Final = unknown
        self.residual: Final = residual
        self.low: Final = low
        self.high: Final = high

    @property
    def children(self) -> tuple[Node, ...]:
        return (self.residual,)


def walk(formula: Node) -> Iterator[Node]:
    """Every node of a formula, without entering the formulas of the figures it names."""
    stack = [formula]
    while stack:
        node = stack.pop()
        yield node
        stack.extend(reversed(node.children))
