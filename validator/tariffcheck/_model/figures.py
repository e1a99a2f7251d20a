"""Figures, the sections and tables that hold them, and the formulas that derive them."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Mapping
from dataclasses import field
from decimal import Decimal
from functools import cached_property
from typing import Any, Final, Literal, NamedTuple, TypeAlias

from tariffcheck._model.expressions import Node, Value
from tariffcheck._model.units import Domain, Kind, Unit
from tariffcheck._records import record

Severity: TypeAlias = Literal["error", "warning", "note"]


class Origin(NamedTuple):
    """Where a plugin's author wrote something."""

    file: str
    line: int

    def __str__(self) -> str:
        return f"{self.file}:{self.line}"


@record(frozen=True, eq=False, repr=False, kw_only=True)
class Member:
    """Something with a place in the filing: a figure, a section or a table."""

    key: str
    label: str
    clause: str = ""
    parent: Section | None = None
    table: Table | None = None
    """The table in whose rows this stands; None at the top of the filing."""
    keys: tuple[str, ...] = ()
    """The way here from that row."""
    origin: Origin | None = None

    @cached_property
    def path(self) -> str:
        """Its place in any filing, as in `costs[*].base_year`."""
        prefix = f"{self.table.path}[*]." if self.table else ""
        return prefix + ".".join(self.keys)

    def __repr__(self) -> str:
        return f"<{type(self).__name__} {self.path}>"


@record(frozen=True, eq=False, repr=False, kw_only=True)
class Figure(Member, Node):
    """One value of a filing: an input, a result, or an input that can be derived."""

    parent: Section
    unit: Unit
    symbol: str = ""
    domain: Domain = field(default_factory=Domain)
    is_result: bool = False
    required: bool = False
    default: Value = None
    rounded: bool = False
    """Whether it may have been rounded when it is an input."""
    exact: bool = False
    """Whether the methodology says that it never is."""
    regulated: bool = False
    unique: bool = False
    billed_on: Node | None = None
    payer: str = ""
    derivation: Derivation | None = None

    @property
    def always_required(self) -> bool:
        """Whether the schema can demand it. A derived input is demanded only where it is one."""
        return self.required and (self.is_result or self.derivation is None)


@record(frozen=True, eq=False, repr=False, kw_only=True)
class Section(Member):
    """A JSON object of figures, sections and tables."""

    members: Mapping[str, Figure | Section]
    required: bool | Node = True
    may_be_absent: bool = False

    @property
    def scope(self) -> Table | None:
        """The table in whose rows its members stand."""
        return self if isinstance(self, Table) else self.table

    def walk(self) -> Iterator[Figure | Section]:
        """Everything below, in the order declared."""
        for member in self.members.values():
            yield member
            if isinstance(member, Section):
                yield from member.walk()

    def figures(self) -> Iterator[Figure]:
        return (member for member in self.walk() if isinstance(member, Figure))

    @cached_property
    def own_figures(self) -> tuple[Figure, ...]:
        """Those that stand in its own JSON object."""
        return tuple(member for member in self.members.values() if isinstance(member, Figure))

    @cached_property
    def row_figures(self) -> tuple[Figure, ...]:
        """Those in it and in its sections, but not in its tables."""
        return tuple(figure for figure in self.figures() if figure.table is self.scope)

    @cached_property
    def holds_inputs(self) -> bool:
        """Whether a filer must supply anything here. If not, it can be computed when left out."""
        return any(
            (m.required and not m.is_result)
            if isinstance(m, Figure)
            else (m.required is True and m.holds_inputs)
            for m in self.members.values()
        )

    @cached_property
    def demanded(self) -> bool:
        """Whether it holds anything that a filing must state."""
        return any(
            m.required if isinstance(m, Figure) else (m.required is not False and m.demanded)
            for m in self.members.values()
        )


@record(frozen=True, eq=False, repr=False, kw_only=True)
class Table(Section):
    """A JSON array of like rows."""

    may_be_empty: bool = False
    series: bool = False
    """Whether it holds only exact inputs, which formulas only add up."""

    @cached_property
    def name_column(self) -> Figure | None:
        """The figure by which people know a row: its first text, category or year."""
        naming = (Kind.TEXT, Kind.CATEGORY, Kind.YEAR)
        figures = (m for m in self.members.values() if isinstance(m, Figure))
        return next((figure for figure in figures if figure.unit.kind in naming), None)


Place: TypeAlias = Figure | Section


@record(frozen=True, eq=False, repr=False, kw_only=True)
class Rule:
    """What every rule has. Several may share an id: the same clause, for two activities."""

    id: str
    clause: str
    message: str
    severity: Severity = "error"
    at: Place | None = None
    """Where a finding points. In a table, the rule runs once for each row."""
    when: Node | None = None
    slips: Mapping[str, Node] = field(default_factory=dict)
    origin: Origin | None = None

    @cached_property
    def table(self) -> Table | None:
        if self.at is None:
            return None
        return self.at.scope if isinstance(self.at, Section) else self.at.table


@record(frozen=True, eq=False, repr=False, kw_only=True)
class Derivation(Rule):
    """A stated result must agree with its formula."""

    figure: Figure
    formula: Node


Fold: TypeAlias = Literal[
    "sum",
    "product",
    "min",
    "max",
    "and",
    "or",
    "lookup",
    "first",
    "last",
    "previous",
    "next",
    "column",
]


class OverRows(Node):
    """`body` in the rows of `table` that meet `where`: combined, or picked from one of them."""

    def __init__(
        self, fold: Fold, table: Table, body: Node, where: Node | None, default: Node | None
    ) -> None:
        self.fold: Final = fold
        self.table: Final = table
        self.body: Final = body
        self.where: Final = where
        self.default: Final = default

    @property
    def children(self) -> tuple[Node, ...]:
        return tuple(part for part in (self.body, self.where, self.default) if part is not None)


class Position(Node):
    """The current row's number in its table, from 1."""

    def __init__(self, table: Table) -> None:
        self.table: Final = table


class Given(Node):
    """Whether the filing holds a figure, a section or any row of a table."""

    def __init__(self, target: Place) -> None:
        self.target: Final = target


class IsApproved(Node):
    """Whether the regulator's configuration holds an approved value for a figure."""

    def __init__(self, figure: Figure) -> None:
        self.figure: Final = figure


class Step(Node):
    """A plugin's function of whole columns. Its value is all of its outputs."""

    def __init__(
        self,
        label: str,
        function: Callable[..., Mapping[str, Any]],
        arguments: Mapping[str, Node],
        sensitivity: Decimal,
    ) -> None:
        self.label: Final = label
        self.function: Final = function
        self.arguments: Final = arguments
        self.sensitivity: Final = sensitivity


class Output(Node):
    """One output of a step or, if it is a column `like` an argument, its value in this row."""

    def __init__(self, step: Step, name: str, like: OverRows | None) -> None:
        self.step: Final = step
        self.name: Final = name
        self.like: Final = like
