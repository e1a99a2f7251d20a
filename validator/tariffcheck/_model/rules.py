"""The kinds of rule that a methodology holds."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal, TypeAlias

from tariffcheck._model.expressions import Expr
from tariffcheck._model.figures import Figure, Section, Table
from tariffcheck._model.units import Unit

Severity: TypeAlias = Literal["error", "warning", "note"]
SEVERITIES: tuple[Severity, ...] = ("error", "warning", "note")
"""Worst first."""
Relation: TypeAlias = Literal["equals", "at most", "at least"]
Place: TypeAlias = Figure | Section


@dataclass(eq=False, repr=False, kw_only=True)
class Rule:
    """What every rule has. Several may share an id: the same clause, for two activities."""

    id: str
    clause: str
    message: str
    severity: Severity = "error"
    at: Place | None = None
    """Where a finding points. In a table, the rule runs once for each row."""
    when: Expr | None = None
    slips: Mapping[str, Expr] = field(default_factory=dict)

    @cached_property
    def table(self) -> Table | None:
        return self.at._scope if isinstance(self.at, Section) else getattr(self.at, "_table", None)


@dataclass(eq=False, repr=False, kw_only=True)
class Derivation(Rule):
    """A stated result must agree with its formula."""

    figure: Figure
    formula: Expr


@dataclass(eq=False, repr=False, kw_only=True)
class Limit(Rule):
    """A figure must keep to a bound. The corrected track goes on with the bound."""

    figure: Figure
    relation: Relation
    bound: Expr


@dataclass(eq=False, repr=False, kw_only=True)
class Requirement(Rule):
    """A condition must hold. A breach changes no figure, so it has no price."""

    condition: Expr
    unit: Unit | None
    billed_on: Expr | None
    payer: str


@dataclass(eq=False, repr=False, kw_only=True)
class Review(Rule):
    """A clause that calls for judgement."""
