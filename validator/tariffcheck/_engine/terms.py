"""The terms of a long sum, which all have one form, and so are bound and evaluated by columns."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import chain, repeat
from typing import NamedTuple, TypeAlias

from tariffcheck._engine.cells import Cell, Leaf
from tariffcheck._model.expressions import Const, Node, Op, Value


class Applied(NamedTuple):
    """An operator, in each row."""

    name: str
    columns: tuple[Column, ...]


Column: TypeAlias = list[Cell] | Const | Applied


class Terms(tuple[Node, ...]):
    """To all but the evaluators, the arguments of an operator like any others."""

    _column: Column

    @classmethod
    def of(cls, column: Column, count: int) -> Terms:
        terms = cls(_nodes(column, count))
        terms._column = column
        return terms

    def cells(self) -> tuple[Cell, ...]:
        """The same as `cells_in` gives."""
        return tuple(dict.fromkeys(chain.from_iterable(zip(*_leaves(self._column), strict=True))))

    def values(
        self,
        operators: Mapping[str, Callable[..., Value]],
        leaf: Leaf,
        constant: Callable[[Const, Leaf], Value],
    ) -> Iterator[Value]:
        """Each term's value. They are worked out row by row, so the first gap is the same."""
        return _values(self._column, len(self), operators, leaf, constant)


def _nodes(column: Column, count: int) -> Iterable[Node]:
    if isinstance(column, Applied):
        arguments = zip(*(_nodes(inner, count) for inner in column.columns), strict=True)
        return map(Op, repeat(column.name), arguments)
    return column if isinstance(column, list) else repeat(column, count)


def _leaves(column: Column) -> Iterator[list[Cell]]:
    if isinstance(column, list):
        yield column
    for inner in column.columns if isinstance(column, Applied) else ():
        yield from _leaves(inner)


def _values(
    column: Column,
    count: int,
    operators: Mapping[str, Callable[..., Value]],
    leaf: Leaf,
    constant: Callable[[Const, Leaf], Value],
) -> Iterator[Value]:
    if isinstance(column, Applied):
        arguments = (_values(inner, count, operators, leaf, constant) for inner in column.columns)
        return map(operators[column.name], *arguments)
    return map(leaf, column) if isinstance(column, list) else repeat(constant(column, leaf), count)
