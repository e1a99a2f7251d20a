"""The parts of a filing's graph: rows, cells, and the values or gaps that cells have."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from contextlib import suppress
from decimal import Decimal
from enum import Enum
from functools import cached_property, lru_cache
from typing import Final, TypeAlias

from tariffcheck._model.expressions import Node, Op, Solve, Value
from tariffcheck._model.figures import Figure, Section, Table
from tariffcheck._model.paths import Path, path_text
from tariffcheck._records import record

Leaf: TypeAlias = Callable[["Cell"], Value]
"""Gives a cell's value on some track, or raises UnavailableError."""
Span: TypeAlias = tuple[Value, Value]
"""A closed interval. Of a condition, whether it holds surely and whether it may."""


class Why(Enum):
    ABSENT = "the filing leaves something out"
    BROKEN = "a value has a schema error"
    UNDEFINED = "a formula has no value"
    INAPPLICABLE = "there is nothing to compare with, such as a row above the first"


@record(frozen=True, eq=False)
class Gap:
    """Why a value cannot be had. One gap is shared by everything that it stops."""

    why: Why
    reason: str
    rule: str = "core.undefined"
    """The finding that it gives, if it gives one."""

    @cached_property
    def stops(self) -> bool:
        """Whether a filing can no longer pass once this has stopped a rule."""
        return self.why in (Why.BROKEN, Why.UNDEFINED)


def broken(path: Path) -> Gap:
    return Gap(Why.BROKEN, f"{path_text(path)} has a schema error")


@lru_cache(maxsize=4096)
def not_given(path: Path) -> Gap:
    return Gap(Why.ABSENT, f"the filing has no {path_text(path)}")


class UnavailableError(Exception):
    """Raised with the gap."""

    @property
    def gap(self) -> Gap:
        gap: Gap = self.args[0]
        return gap


class Missing(Node):
    """Stands in a bound formula where a part of it could not be had."""

    __slots__ = ("gap",)

    def __init__(self, gap: Gap) -> None:
        self.gap = gap


class Quoted(Node):
    """A value from another filing, with the interval that it stands for there."""

    __slots__ = ("span", "value")

    def __init__(self, value: Decimal, span: Span) -> None:
        self.value = value
        self.span = span


class Row:
    """A place for one row of a table, or the top of a filing. Sections within it are flattened.

    Like a cell, it is only a name, so filings of any shape can share it.
    """

    __slots__ = ("bound", "cells", "context", "index", "path", "table")

    def __init__(self, section: Section, parent: Row | None = None, index: int = 0) -> None:
        self.table: Final = section.scope
        self.index: Final = index
        self.path: Final[Path] = (*parent.path, *section.keys, index) if parent else ()
        self.context: Final[Context] = {**(parent.context if parent else {}), self.table: self}
        """The current row of this table and of each that encloses it."""
        self.cells: Final = {figure: Cell(figure, self) for figure in section.row_figures}
        self.bound: Final[dict[Node, Bound]] = {}
        """The formulas that have been bound here, and that are the same in any filing."""

    def path_to(self, place: Figure | Section | None) -> Path:
        """The path of something in this row. The row's own table means the row."""
        return self.path if place is None or place is self.table else self.path + place.keys


Context: TypeAlias = dict[Table | None, Row]
Bound: TypeAlias = "tuple[Node, tuple[Cell, ...], tuple[Cell, ...]]"
"""A bound formula, the cells that it names, and the sums over rows among them."""


class Cell(Node):
    """A figure in a row. Without a figure, it is a sum over rows, computed once and shared.

    It is only a name. Each pass keeps what it finds for a cell in a mapping of its own.
    """

    __slots__ = ("figure", "is_part", "length", "row", "terms")

    def __init__(
        self,
        figure: Figure | None,
        row: Row,
        terms: Op | None = None,
        length: int = 0,
        is_part: bool = False,
    ) -> None:
        self.figure: Final = figure
        self.row: Final = row
        self.terms: Final = terms
        self.length: Final = length
        """How many rows a sum is over. Its `terms` may be fewer, if some are parts."""
        self.is_part: Final = is_part
        """Whether it is a stretch of rows that several long sums have in common."""

    @property
    def path(self) -> Path:
        return self.row.path + (self.figure.keys if self.figure is not None else ())

    def row_terms(self) -> Iterator[Node]:
        """A sum's term for each of its rows."""
        for term in self.terms.args if self.terms else ():
            if type(term) is Cell and term.is_part:
                yield from term.row_terms()
            else:
                yield term


class Values(dict[Cell, Value]):
    """A value for each cell that has one. Asking for another raises the reason why it has none."""

    __slots__ = ("gaps",)

    def __init__(self, gaps: dict[Cell, Gap]) -> None:
        self.gaps = gaps
        """Why a cell has no value, or why its formula could not be used."""

    def __missing__(self, cell: Cell) -> Value:
        raise UnavailableError(self.gaps[cell])

    def twin(self, gaps: dict[Cell, Gap]) -> Values:
        copy = Values(gaps)
        copy.update(self)
        return copy


def lazily(
    order: list[Cell],
    compute: Callable[[Cell, Leaf], Value],
    known: Mapping[Cell, Value] | None = None,
) -> Leaf:
    """Values that are worked out when asked for, each from those of earlier cells."""
    values = _Lazy(order, compute)
    values.update(known or ())
    return values.__getitem__


class _Lazy(dict[Cell, Value]):
    __slots__ = ("_ahead", "_compute", "_depth")
    _DEEPEST = 20

    def __init__(self, order: list[Cell], compute: Callable[[Cell, Leaf], Value]) -> None:
        self._ahead = iter(order)
        self._compute = compute
        self._depth = 0

    def __missing__(self, cell: Cell) -> Value:
        depth = self._depth
        try:
            self._depth = 1 if depth > self._DEEPEST else depth + 1
            if depth > self._DEEPEST:
                self._catch_up(cell)
            value = self[cell] = self._compute(cell, self.__getitem__)
        finally:
            self._depth = depth
        return value

    def _catch_up(self, cell: Cell) -> None:
        """A balance that is carried down a long table is worked from the top, not by recursion."""
        for earlier in self._ahead:
            if earlier is cell:
                return
            with suppress(UnavailableError):
                self[earlier]


def cells_in(*nodes: Node | None) -> tuple[Cell, ...]:
    """The cells that bound formulas name directly, each once, from left to right."""
    found: dict[Cell, None] = {}
    stack = list(reversed(nodes))
    while stack:
        node = stack.pop()
        if type(node) is Cell:
            found[node] = None
        elif type(node) is Op:
            stack.extend(reversed(node.args))
        elif type(node) is Solve:
            stack.append(node.residual)
    return tuple(found)


def figure_cells_in(*nodes: Node | None) -> Iterator[Cell]:
    """The same, looking through sums over rows. A cell may come more than once."""
    for cell in cells_in(*nodes):
        if cell.terms is None:
            yield cell
        for term in cell.row_terms():
            yield from figure_cells_in(term)
