"""The rules that a methodology holds, beside the derivations of its figures."""

from __future__ import annotations

from typing import Literal, NamedTuple, TypeAlias

from tariffcheck._model.expressions import Node
from tariffcheck._model.figures import Figure, Rule, Severity, Table
from tariffcheck._model.units import Unit
from tariffcheck._records import record

SEVERITIES: tuple[Severity, ...] = ("error", "warning", "note")
"""Worst first."""
Relation: TypeAlias = Literal["equals", "at most", "at least"]


@record(frozen=True, eq=False, repr=False, kw_only=True)
class Limit(Rule):
    """A figure must keep to a bound. The corrected track goes on with the bound."""

    figure: Figure
    relation: Relation
    bound: Node


@record(frozen=True, eq=False, repr=False, kw_only=True)
class Requirement(Rule):
    """A condition must hold. A breach changes no figure, so it has no price."""

    condition: Node
    unit: Unit | None
    billed_on: Node | None
    payer: str
    stake: Node | None
    """How much of the figure `at` is in doubt."""


class Review(Rule):
    """A clause that calls for judgement."""


class Link(NamedTuple):
    """A limit whose bound is a figure of another filing in the run."""

    methodology: str
    rule: Limit
    key: tuple[Node, ...]
    licensee: Figure | None
    source_methodology: str

    @property
    def name(self) -> tuple[str, str, str]:
        """What identifies this link between processes."""
        return self.methodology, self.rule.id, self.rule.figure.path


class Offering(NamedTuple):
    """A link from the other filing's side."""

    figure: Figure
    key: tuple[Node, ...]
    exact: bool
    table: Table | None
    """The figure is offered once for each of its rows."""
