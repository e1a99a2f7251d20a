"""What following a filing found: each figure as filed and as corrected, and the mistakes."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import field
from typing import NamedTuple, TypeAlias

from tariffcheck._engine.arithmetic import Arithmetic
from tariffcheck._engine.causes import Causes, Fault
from tariffcheck._engine.cells import Cell, Gap, Leaf, Row, Span, Values
from tariffcheck._engine.graph import BoundLimit
from tariffcheck._engine.rounding import Steps
from tariffcheck._model.expressions import Node, Value
from tariffcheck._model.figures import Rule
from tariffcheck._model.paths import Path
from tariffcheck._model.rules import Requirement
from tariffcheck._records import record


class Breach(NamedTuple):
    """A requirement that fails on both tracks."""

    rule: Requirement
    row: Row
    condition: Node


Skip: TypeAlias = tuple[Rule, Row | None, Gap]
"""A rule that could not run in a row or, with no row, in a table that is not there."""


class Enforced(NamedTuple):
    """A breached limit, and what gives the figure's right value from there on."""

    limit: BoundLimit
    held_to: Node


@record(frozen=True)
class Tracks:
    arithmetic: Arithmetic
    """With the gaps that only intervals show, such as a divisor that rounds to zero."""
    steps: Steps
    right: Values
    """From the inputs, with every breached limit enforced."""
    filed: Values
    """The interval that later formulas may have used, mistakes included."""
    corrected: Values
    """The same, had there been no mistakes."""
    add_sums: Callable[[Tracks, tuple[Cell, ...]], None]
    """Puts sums over rows that were bound late on all three."""
    stated: dict[Cell, Value]
    causes: dict[Cell, Causes] = field(default_factory=dict)
    """The mistakes that set the two tracks apart, where any do."""
    enforced: dict[Cell, Enforced] = field(default_factory=dict)
    faults: list[Fault] = field(default_factory=list)
    consequences: dict[Fault, dict[Path, None]] = field(default_factory=dict)
    """For each mistake, the later figures and rules that are wrong only because of it."""
    breaches: list[Breach] = field(default_factory=list)
    impossible: dict[Cell, Value] = field(default_factory=dict)
    """Omitted results that leave their domain, with their values before any limit."""
    cut_off: list[Cell] = field(default_factory=list)
    """Stated results that are right if their further digits were cut off."""
    skips: list[Skip] = field(default_factory=list)
    checked: list[Rule] = field(default_factory=list)
    """A rule for each time that it ran."""
    guesses: dict[bool, list[Leaf]] = field(default_factory=dict)
    """What `ties` has worked out so far."""

    def bind(self, formula: Node, row: Row) -> Node:
        """One more formula in a row, ready to be evaluated on any track."""
        bound, _, sums = self.arithmetic.graph.binder.bound(formula, row)
        if sums:
            self.add_sums(self, sums)
        return bound

    def as_filed(self, cell: Cell) -> Span:
        span: Span = self.filed[cell]
        return span

    def in_force(self, cell: Cell) -> Node | None:
        """What gives a cell's right value: an enforced bound, or its formula. None for an input."""
        if cell in self.enforced:
            return self.enforced[cell].held_to
        return self.arithmetic.formulas[cell] if self.arithmetic.is_computed(cell) else None
