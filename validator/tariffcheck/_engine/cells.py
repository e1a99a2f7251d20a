"""The parts of a filing's graph: rows, cells, and the values or gaps that cells have."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from decimal import Decimal
from enum import Enum
from typing import Final, TypeAlias

from tariffcheck._model.expressions import Node, Op, Solve, Value
from tariffcheck._model.figures import Figure, Section, Table
from tariffcheck._model.paths import Path, path_text
from tariffcheck._records import record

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

    @property
    def stops(self) -> bool:
        """Whether a filing can no longer pass once this has stopped a rule."""
        return self.why in (Why.BROKEN, Why.UNDEFINED)


def broken(path: Path) -> Gap:
    return Gap(Why.BROKEN, f"{path_text(path)} has a schema error")


def not_given(path: Path) -> Gap:
    return Gap(Why.ABSENT, f"the filing has no {path_text(path)}")


class UnavailableError(Exception):
    def __init__(self, gap: Gap) -> None:
        self.gap = gap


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
    """One row of a table, or the top of the filing. Sections within it are flattened."""

    __slots__ = ("absent", "cells", "context", "index", "path", "siblings", "table", "tables")

    def __init__(
        self, table: Table | None, parent: Row | None, path: Path, siblings: list[Row]
    ) -> None:
        self.table = table
        self.path = path
        self.siblings = siblings
        self.index = len(siblings)
        self.context: Context = {**parent.context, table: self} if parent else {None: self}
        """The current row of this table and of each that encloses it."""
        self.cells: dict[Figure, Cell] = {}
        self.tables: dict[Table, list[Row]] = {}
        self.absent: dict[Section, Gap] = {}
        """The sections and tables that the filing leaves out or that are broken."""
        siblings.append(self)

    def path_to(self, place: Figure | Section | None) -> Path:
        """The path of something in this row. The row's own table means the row."""
        return self.path if place is None or place is self.table else self.path + place.keys


Context: TypeAlias = dict[Table | None, Row]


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


class Lazy:
    """Values that are worked out when asked for, each from those of earlier cells."""

    _DEEPEST = 20

    def __init__(self, order: list[Cell], compute: Callable[[Cell], Value]) -> None:
        self._ahead = iter(order)
        self._compute = compute
        self._known: dict[Cell, Value] = {}
        self._depth = 0

    def __call__(self, cell: Cell) -> Value:
        if cell in self._known:
            return self._known[cell]
        depth = self._depth
        try:
            self._depth = 1 if depth > self._DEEPEST else depth + 1
            if depth > self._DEEPEST:
                self._catch_up(cell)
            self._known[cell] = self._compute(cell)
        finally:
            self._depth = depth
        return self._known[cell]

    def _catch_up(self, cell: Cell) -> None:
        """A balance that is carried down a long table is worked from the top, not by recursion."""
        for earlier in self._ahead:
            if earlier is cell:
                return
            with suppress(UnavailableError):
                self(earlier)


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


def rows_of(table: Table | None, context: Context, gaps: list[Gap] | None = None) -> list[Row]:
    """A table's rows, as seen from `context`. Where it is unknown, raise or add to `gaps`."""
    if table is None:
        return [context[None]]
    outer = table.table
    parents = [context[outer]] if outer in context else rows_of(outer, context, gaps)
    found = []
    for parent in parents:
        if table in parent.tables:
            found.append(parent.tables[table])
        elif gaps is None:
            raise UnavailableError(parent.absent[table])
        else:
            gaps.append(parent.absent[table])
    return found[0] if len(found) == 1 else [row for rows in found for row in rows]
