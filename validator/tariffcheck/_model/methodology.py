"""A methodology: the top of a filing, and the rules that apply to it."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import field
from decimal import Decimal
from functools import cached_property
from typing import NamedTuple

from tariffcheck._model.expressions import Node, Setting
from tariffcheck._model.figures import Derivation, Figure, Rule, Section
from tariffcheck._model.rules import Limit, Requirement, Review
from tariffcheck._model.units import Kind, Unit
from tariffcheck._records import record

METHODOLOGY_ID = re.compile(r"[a-z][a-z0-9]*(-[a-z0-9]+)*-\d{4}")
ENVELOPE = (
    *("$schema", "format_version", "methodology", "licensee"),
    *("year", "currency", "amounts_in", "metadata"),
)


@record(frozen=True, kw_only=True, public=True)
class Edition:
    """Which text a plugin implements. A filing dated outside its known life gets a warning."""

    text: str
    first_year: int
    last_year: int | None = None
    later_changes: str


class Materiality(NamedTuple):
    amount: Decimal
    clause: str
    unless: tuple[Figure, ...]


class Parties(NamedTuple):
    name: Figure
    revenue: Figure
    about: Mapping[str, Node]


@record(frozen=True, eq=False, repr=False, kw_only=True)
class Methodology(Section):
    id: str
    title: str
    citation: str
    currency: str
    edition: Edition
    money_step: Decimal | None = None
    settings: Mapping[str, Setting] = field(default_factory=dict)
    rules: tuple[Rule, ...] = ()
    revenue: Figure | None = None
    build_up: Mapping[str, Node] = field(default_factory=dict)
    materiality: Materiality | None = None
    billed: Node | None = None
    parties: Parties | None = None

    @cached_property
    def year(self) -> Figure:
        year = self.members["year"]
        assert isinstance(year, Figure)
        return year

    @cached_property
    def derivations(self) -> list[Derivation]:
        return [rule for rule in self.rules if isinstance(rule, Derivation)]

    @cached_property
    def limits(self) -> list[Limit]:
        return [rule for rule in self.rules if isinstance(rule, Limit)]

    @cached_property
    def requirements(self) -> list[Requirement]:
        return [rule for rule in self.rules if isinstance(rule, Requirement)]

    @cached_property
    def reviews(self) -> list[Review]:
        return [rule for rule in self.rules if isinstance(rule, Review)]

    def step(self, unit: Unit) -> Decimal | None:
        """A unit's coarsest step here, before any configuration."""
        return self.money_step if unit.kind is Kind.MONEY and self.money_step else unit.step
