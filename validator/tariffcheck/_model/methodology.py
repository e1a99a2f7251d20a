"""A methodology: the top of a filing, and the rules that apply to it."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal
from typing import Any, TypeVar

from tariffcheck._errors import DeclarationError
from tariffcheck._model.expressions import Expr, Setting, Term, as_expr, optional_expr
from tariffcheck._model.figures import Figure, Section, Table
from tariffcheck._model.functions import constant
from tariffcheck._model.rules import (
    Derivation,
    Limit,
    Place,
    Relation,
    Requirement,
    Review,
    Rule,
    Severity,
)
from tariffcheck._model.scope import check_scope
from tariffcheck._model.units import LABELS, YEAR, Kind, Number, Unit, coarsest_step, exact

METHODOLOGY_ID = re.compile(r"[a-z][a-z0-9]*(-[a-z0-9]+)*-\d{4}")
ENVELOPE = (
    *("$schema", "format_version", "methodology", "licensee"),
    *("year", "currency", "amounts_in", "metadata"),
)
_SLUG = re.compile(r"[a-z0-9]+(-[a-z0-9]+)*")
_OWN = "This check is tariffcheck's own, not a limit in the text."
_R = TypeVar("_R", bound=Rule)


@dataclass(frozen=True, kw_only=True)
class Edition:
    """Which text a plugin implements. A filing dated outside its known life gets a warning."""

    text: str
    first_year: int
    last_year: int | None = None
    later_changes: str


@dataclass(frozen=True)
class Materiality:
    amount: Decimal
    clause: str
    unless: tuple[Figure, ...]


class Methodology(Section):
    """The declaration of one tariff methodology. It is the filing's top section."""

    def __init__(
        self,
        id: str,
        *,
        title: str,
        citation: str,
        currency: str,
        edition: Edition,
        prefix: str = "",
        money_step: Number | None = None,
    ) -> None:
        """`citation` names the text in findings. Rule ids start with `prefix`, or the country."""
        if not METHODOLOGY_ID.fullmatch(id):
            raise DeclarationError(f"{id!r}: a methodology id looks like xx-transmission-2006")
        super().__init__(None, "", title, "", required=True)
        self._root = self
        self.id = id
        self.title = title
        self.citation = citation
        self.currency = currency
        self.edition = edition
        self._prefix = prefix or id.partition("-")[0]
        self._money_step = None if money_step is None else coarsest_step(money_step)
        self._rules: list[Rule] = []
        self._rules_by_kind: dict[type[Rule], list[Any]] = defaultdict(list)
        self._settings: dict[str, Setting] = {}
        self._revenue: Figure | None = None
        self._build_up: dict[str, Expr] = {}
        self._materiality: Materiality | None = None
        self.year = self.input("year", YEAR, "Tariff year")
        """The year in the filing's envelope."""

    def set_revenue(self, figure: Figure, *, build_up: Mapping[str, Term] | None = None) -> None:
        """Name the allowed revenue: reports show it, and findings are priced by it.

        `build_up` labels the building blocks that add up to it, for charts.
        """
        if figure._table is not None or figure.unit.kind is not Kind.MONEY:
            raise DeclarationError("allowed revenue is a money figure outside any table")
        self._revenue = figure
        self._build_up = _named_formulas(build_up or {})
        for label, term in self._build_up.items():
            check_scope(term, None, label)

    def set_materiality(
        self, amount: Number, *, clause: str, unless: tuple[Figure, ...] = ()
    ) -> None:
        """Make differences under `amount` notes, except in rows where a flag in `unless` is set."""
        self._materiality = Materiality(exact(amount), clause, unless)

    def setting(self, key: str, label: str, default: Number, unit: Unit | None = None) -> Expr:
        """Declare a threshold of ours, which the regulator's configuration may change."""
        self._settings[key] = Setting(key, constant(label, default, unit, ""))
        return self._settings[key]

    def limit(
        self,
        rule: str,
        figure: Figure,
        message: str,
        *,
        clause: str,
        at_most: Term | None = None,
        at_least: Term | None = None,
        equals: Term | None = None,
        when: Expr | None = None,
        slips: Mapping[str, Term] | None = None,
        at: Place | None = None,
    ) -> None:
        """Bound a figure. A breach is priced, and the corrected track goes on with the bound."""
        bounds: dict[Relation, Term | None]
        bounds = {"at most": at_most, "at least": at_least, "equals": equals}
        if figure.unit.kind in LABELS or all(bound is None for bound in bounds.values()):
            raise DeclarationError(f"{rule}: a limit needs a numeric figure and a bound")
        for relation, bound in bounds.items():
            if bound is None:
                continue
            limit = Limit(
                id=self._rule_id(rule),
                clause=clause,
                message=message,
                at=figure if at is None else at,
                when=when,
                slips=_named_formulas(slips or {}),
                figure=figure,
                relation=relation,
                bound=as_expr(bound),
            )
            if limit.table is not figure._table:
                raise DeclarationError(f"{rule}: `at` must stand in the same row as the figure")
            self._register(limit, limit.bound)

    def disallow(self, rule: str, figure: Figure, message: str, *, clause: str, when: Expr) -> None:
        """Strike a figure out where `when` holds. In a table, the finding points at the row."""
        at = figure._parent if isinstance(figure._parent, Table) else figure
        self.limit(rule, figure, message, clause=clause, equals=0, when=when, at=at)

    def require(
        self,
        rule: str,
        condition: Expr,
        message: str,
        *,
        clause: str,
        at: Place,
        when: Expr | None = None,
        severity: Severity = "error",
        own: bool = False,
        unit: Unit | None = None,
        billed: bool = False,
        billed_on: Term | None = None,
        payer: str = "",
        slips: Mapping[str, Term] | None = None,
    ) -> None:
        """Demand a condition. Of a comparison, a finding shows the left side as filed.

        `own` marks a plausibility check that the text does not set: it warns, and says so.
        `billed` says that the left side is what customers pay, so a finding gives the excess.
        If it is a price, `billed_on` is its quantity, and `payer` the customer whose it is.
        """
        requirement = Requirement(
            id=self._rule_id(rule),
            clause=clause,
            message=f"{message} {_OWN}" if own else message,
            severity="warning" if own else severity,
            at=at,
            when=when,
            slips=_named_formulas(slips or {}),
            condition=as_expr(condition),
            unit=unit,
            billed_on=optional_expr(1 if billed and billed_on is None else billed_on),
            payer=payer,
        )
        self._register(requirement, requirement.condition, requirement.billed_on)

    def review(
        self,
        rule: str,
        message: str,
        *,
        clause: str,
        at: Place | None = None,
        when: Expr | None = None,
    ) -> None:
        """List a clause that calls for judgement, wherever `at` is in the filing."""
        rule_id = self._rule_id(rule)
        self._register(
            Review(id=rule_id, clause=clause, message=message, severity="note", at=at, when=when)
        )

    def _derive(
        self,
        figure: Figure,
        formula: Expr,
        when: Expr | None,
        clause: str,
        rule: str,
        message: str,
        slips: Mapping[str, Term],
    ) -> Derivation:
        rule_id = self._rule_id(rule or figure.key.replace("_", "-"))
        for other in () if rule else self._rules:
            if other.id == rule_id and getattr(other.at, "label", "") != figure.label:
                raise DeclarationError(f"{figure.path}: {rule_id} is taken, so name a `rule`")
        derivation = Derivation(
            id=rule_id,
            clause=clause,
            message=message or f"{figure.label} must follow from the figures it is computed from.",
            at=figure,
            when=when,
            slips=_named_formulas(slips),
            figure=figure,
            formula=formula,
        )
        return self._register(derivation, formula)

    def _check_scope(self, formula: Expr, figure: Figure) -> None:
        check_scope(formula, figure._table, figure.path)

    def _rule_id(self, slug: str) -> str:
        if not _SLUG.fullmatch(slug):
            raise DeclarationError(f"{slug!r}: name a rule in lower-case-words, without a prefix")
        return f"{self._prefix}.{slug}"

    def _register(self, rule: _R, *formulas: Expr | None) -> _R:
        if not rule.clause:
            raise DeclarationError(f"{rule.id} cites no clause")
        for formula in (*formulas, rule.when, *rule.slips.values()):
            check_scope(formula, rule.table, rule.id)
        self._rules.append(rule)
        self._rules_by_kind[type(rule)].append(rule)
        return rule

    def _rules_of(self, kind: type[_R]) -> list[_R]:
        return self._rules_by_kind[kind]

    def _step(self, unit: Unit) -> Decimal | None:
        """A unit's coarsest step here, before any configuration."""
        return self._money_step if unit.kind is Kind.MONEY and self._money_step else unit.step


def _named_formulas(terms: Mapping[str, Term]) -> dict[str, Expr]:
    return {name: as_expr(term) for name, term in terms.items()}
