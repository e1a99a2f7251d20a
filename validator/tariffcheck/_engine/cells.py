"""A filing as a graph: one cell for each figure in each row."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from enum import Enum
from typing import NamedTuple, TypeAlias

from tariffcheck._model.expressions import Expr, Op, Solve, Value
from tariffcheck._model.figures import Figure, Section, Table
from tariffcheck._model.paths import Path
from tariffcheck._model.rules import Derivation, Limit

Span: TypeAlias = tuple[Value, Value]
"""A closed interval. Of a condition, whether it holds surely and whether it may."""


class Why(Enum):
    ABSENT = "the filing leaves something out"
    BROKEN = "a value has a schema error"
    UNDEFINED = "a formula has no value"
    INAPPLICABLE = "there is nothing to compare with, such as a row above the first"


@dataclass(eq=False)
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


class UnavailableError(Exception):
    def __init__(self, gap: Gap) -> None:
        self.gap = gap


class Missing(Expr):
    """Stands in a bound formula where a part of it could not be had."""

    __slots__ = ("gap",)

    def __init__(self, gap: Gap) -> None:
        self.gap = gap


class Quoted(Expr):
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

    @property
    def name(self) -> str | None:
        """How the filer calls this row."""
        column = self.table._name_column if self.table else None
        stated = None if column is None else self.cells[column].stated
        return None if stated is None else str(stated).strip()

    def path_to(self, place: Figure | Section | None) -> Path:
        """The path of something in this row. The row's own table means the row."""
        return self.path if place is None or place is self.table else self.path + place._keys


Context: TypeAlias = dict[Table | None, Row]


class BoundLimit(NamedTuple):
    rule: Limit
    bound: Expr
    when: Expr | None = None
    exact: bool = False
    """Whether the stated value is held to the bound digit for digit."""


@dataclass(eq=False)
class Fault:
    """One mistake: a result that its formula does not give, or a breached limit."""

    cell: Cell
    rule: Derivation | Limit
    target: Expr
    """The formula or the bound."""
    target_span: Span
    """Its interval on the filed track."""
    own_span: Span
    consequences: list[Path] = field(default_factory=list)


NO_CAUSES: frozenset[Fault] = frozenset()


class Cell(Expr):
    """A figure in a row. Without a figure, it is a sum over rows, computed once and shared."""

    __slots__ = (
        *("assumed", "causes", "corrected", "enforced", "figure", "filed", "formula", "gap"),
        *("held_to", "limits", "operands", "outside", "right", "row", "stated", "unread", "value"),
    )
    filed: Span
    """The interval that later formulas may have used, mistakes included."""
    corrected: Span
    """The same, had there been no mistakes."""
    held_to: Expr
    """What gives its value once a limit is enforced."""

    def __init__(self, figure: Figure | None, row: Row) -> None:
        self.figure = figure
        self.row = row
        self.stated: Value = None
        """What the filing says, in plain units."""
        self.formula: Expr | None = None
        self.operands: tuple[Cell, ...] = ()
        self.limits: tuple[BoundLimit, ...] = ()
        self.outside = False
        """Whether it lies in a section that the filing lacks."""
        self.gap: Gap | None = None
        """Why it has no value, or why its formula could not be used."""
        self.unread: Gap | None = None
        """Why a result that can be computed has no usable stated value to check."""
        self.value: Value = None
        """By arithmetic alone, from the inputs."""
        self.assumed = False
        """Whether `value` rests on a stated result that could not be recomputed."""
        self.right: Value = None
        """From the inputs, with every breached limit enforced."""
        self.causes = NO_CAUSES
        """The mistakes that set the filed track apart from the corrected one here."""
        self.enforced: BoundLimit | None = None
        """The limit whose bound the corrected track goes on with."""

    @property
    def path(self) -> Path:
        return self.row.path + (self.figure._keys if self.figure is not None else ())

    @property
    def is_computed(self) -> bool:
        return self.formula is not None and self.gap is None

    @property
    def in_force(self) -> Expr | None:
        """What gives `right`: an enforced bound, or the formula. None for a plain input."""
        if self.enforced is not None:
            return self.held_to
        return self.formula if self.is_computed else None

    def unavailable(self) -> UnavailableError:
        assert self.gap is not None, "a cell is read only after it is evaluated"
        return UnavailableError(self.gap)


def cells_in(*nodes: Expr | None) -> tuple[Cell, ...]:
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


def figure_cells_in(*nodes: Expr | None) -> Iterator[Cell]:
    """The same, looking through sums over rows."""
    for cell in cells_in(*nodes):
        if cell.figure is None:
            yield from figure_cells_in(cell.formula)
        else:
            yield cell


def rows_of(table: Table | None, context: Context, gaps: list[Gap] | None = None) -> list[Row]:
    """A table's rows, as seen from `context`. Where it is unknown, raise or add to `gaps`."""
    if table is None:
        return [context[None]]
    outer = table._table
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
