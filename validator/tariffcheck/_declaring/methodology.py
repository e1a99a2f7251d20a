"""A methodology: the top of a filing, and the rules that apply to it."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from functools import partial
from types import ModuleType
from typing import Any, Self, TypeAlias

from tariffcheck._declaring.expressions import (
    Expr,
    Fixed,
    Resolver,
    Term,
    as_expr,
    optional_expr,
    optional_node,
)
from tariffcheck._declaring.figures import Figure, Member, Section, Table
from tariffcheck._declaring.functions import constant
from tariffcheck._declaring.ledger import Ledger, Stamp, named_formulas
from tariffcheck._errors import DeclarationError
from tariffcheck._model.expressions import Node, Setting
from tariffcheck._model.figures import Severity
from tariffcheck._model.methodology import METHODOLOGY_ID, Edition, Materiality, Parties
from tariffcheck._model.rules import Limit, Relation, Requirement, Review
from tariffcheck._model.scope import check_scope
from tariffcheck._model.units import LABELS, YEAR, Kind, Number, Unit, coarsest_step, exact

Place: TypeAlias = Figure | Section
_OWN = "This check is tariffcheck's own, not a limit in the text."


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
        super().__init__(Ledger(prefix or id.partition("-")[0]), "", title, "", required=True)
        self.id = id
        self.title = title
        self.citation = citation
        self.currency = currency
        self.edition = edition
        self._money_step = None if money_step is None else coarsest_step(money_step)
        self._settings: dict[str, Setting] = {}
        self._headlines: dict[str, tuple[Stamp, Callable[[Resolver], object]]] = {}
        """How to make each further field of the frozen methodology."""
        self.year = self.input("year", YEAR, "Tariff year")
        """The year in the filing's envelope."""

    def consists_of(self, *chapters: ModuleType) -> Self:
        """Name the modules that declare this methodology, in the order of a filing, and close it.

        A module that declares something and is not named is a mistake, and so is the reverse.
        """
        ledger, names = self._ledger, [chapter.__name__ for chapter in chapters]
        if ledger.chapters is None:
            declaring = {stamp.chapter: stamp for stamp in reversed(ledger.stamps)}
            own = self._stamp.chapter, ledger.stamp().chapter
            for name in declaring.keys() - {*names, *own}:
                cause = f"{name} declares part of {self.id}, and consists_of() leaves it out"
                raise DeclarationError(cause, declaring[name].origin)
            for name in sorted(set(names) - declaring.keys()):
                raise DeclarationError(f"{name} declares nothing of {self.id}")
            ledger.chapters = {name: n for n, name in enumerate([own[0], *names])}
            ledger.chapters.setdefault(own[1], len(names) + 1)
        return self

    def _headline(self, name: str, make: Callable[[Resolver], object]) -> None:
        self._headlines[name] = self._ledger.stamp(), make

    def set_revenue(self, figure: Figure, *, build_up: Mapping[str, Term] | None = None) -> None:
        """Name the allowed revenue: reports show it, and findings are priced by it.

        `build_up` labels the building blocks that add up to it, for charts.
        """
        if "[*]" in figure.path or figure.unit.kind is not Kind.MONEY:
            raise DeclarationError("allowed revenue is a money figure outside any table")
        blocks = named_formulas(build_up)
        self._headline("revenue", lambda frozen: frozen.figure(figure))
        self._headline(
            "build_up", lambda frozen: {k: _at_top(frozen, v, k) for k, v in blocks.items()}
        )

    def set_billed(
        self,
        amount: Expr,
        *,
        clause: str,
        at_most: Term | None,
        at: Place | None = None,
        rule: str = "billed-revenue",
        message: str = "The filed prices bill more on the filed volumes than is allowed.",
        when: Expr | None = None,
        severity: Severity = "error",
    ) -> None:
        """Name what the filed prices collect on the filed volumes. Reports show it.

        It is held to `at_most`, usually allowed revenue. Pass None if other rules do that.
        """
        self._headline("billed", lambda frozen: _at_top(frozen, amount, "the billed revenue"))
        if at_most is not None:
            place = at_most if at is None and isinstance(at_most, Figure) else at
            if place is None:
                raise DeclarationError(f"{rule}: say with `at` where a finding points")
            self.require(
                rule,
                amount <= at_most,
                message,
                clause=clause,
                at=place,
                when=when,
                severity=severity,
                billed=True,
            )

    def set_parties(
        self, name: Figure, revenue: Figure, *, about: Mapping[str, Term] | None = None
    ) -> None:
        """Where a table's rows each get a revenue: findings then say what they move between them.

        `about` labels the steps by which a row's revenue came about, for the HTML report.
        """
        steps = named_formulas(about)

        def make(frozen: Resolver) -> Parties:
            parties = Parties(
                frozen.figure(name),
                frozen.figure(revenue),
                {k: frozen.node(v) for k, v in steps.items()},
            )
            if parties.revenue.table is None or revenue.unit.kind is not Kind.MONEY:
                raise DeclarationError("a party's revenue is a money figure in a table")
            for formula in (parties.name, *parties.about.values()):
                check_scope(formula, parties.revenue.table, "the parties")
            return parties

        self._headline("parties", make)

    def set_materiality(
        self, amount: Number, *, clause: str, unless: tuple[Figure, ...] = ()
    ) -> None:
        """Make differences under `amount` notes, except in rows where a flag in `unless` is set."""
        threshold = exact(amount)
        self._headline(
            "materiality",
            lambda frozen: Materiality(threshold, clause, tuple(map(frozen.figure, unless))),
        )

    def setting(self, key: str, label: str, default: Number, unit: Unit | None = None) -> Expr:
        """Declare a threshold of ours, which the regulator's configuration may change."""
        self._ledger.stamp()
        self._settings[key] = Setting(key, constant(label, default, unit, ""))
        return Fixed(self._settings[key])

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

        def finish(
            relation: Relation, bound: Expr, frozen: Resolver, common: dict[str, Any]
        ) -> Limit:
            held = frozen.figure(figure)
            limit = Limit(**common, figure=held, relation=relation, bound=frozen.node(bound))
            if limit.table is not held.table:
                raise DeclarationError(f"{rule}: `at` must stand in the same row as the figure")
            return limit

        for relation, bound in bounds.items():
            if bound is not None:
                make = partial(finish, relation, as_expr(bound))
                self._ledger.add(
                    rule, message, clause, figure if at is None else at, when, slips, make
                )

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
        stake: Term | None = None,
        slips: Mapping[str, Term] | None = None,
    ) -> None:
        """Demand a condition. Of a comparison, a finding shows the left side as filed.

        `own` marks a plausibility check that the text does not set: it warns, and says so.
        `billed` says that the left side is what customers pay, so a finding gives the excess.
        If it is a price, `billed_on` is its quantity, and `payer` the customer whose it is.
        `stake` is how much of the figure `at` is in doubt, so that a finding can say its worth.
        """
        test, doubt = as_expr(condition), optional_expr(stake)
        if doubt is not None and not isinstance(at, Figure):
            raise DeclarationError(f"{rule}: a stake is part of a figure, so `at` must be one")
        quantity = optional_expr(1 if billed and billed_on is None else billed_on)

        def finish(frozen: Resolver, common: dict[str, Any]) -> Requirement:
            return Requirement(
                **common,
                severity="warning" if own else severity,
                condition=frozen.node(test),
                unit=unit,
                billed_on=optional_node(frozen, quantity),
                payer=payer,
                stake=optional_node(frozen, doubt),
            )

        self._ledger.add(
            rule, f"{message} {_OWN}" if own else message, clause, at, when, slips, finish
        )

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
        self._ledger.add(
            rule,
            message,
            clause,
            at,
            when,
            None,
            lambda _, common: Review(**common, severity="note"),
        )


def methodology_of(member: Member) -> Methodology:
    top = member._top
    assert isinstance(top, Methodology)
    return top


def _at_top(frozen: Resolver, formula: Expr, owner: str) -> Node:
    check_scope(frozen.node(formula), None, owner)
    return frozen.node(formula)
