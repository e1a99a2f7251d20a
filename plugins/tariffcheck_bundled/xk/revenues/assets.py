"""A business's capex, its two asset bases, and their depreciation and return (6, Attachment 1)."""

from typing import NamedTuple

from tariffcheck.sdk import (
    MONEY,
    POSITIVE,
    RATE,
    SIGNED,
    YEARS,
    Domain,
    Expr,
    Figure,
    Section,
    average_assets,
    given,
)
from tariffcheck_bundled.xk.clauses import GENERAL
from tariffcheck_bundled.xk.columns import (
    OLDEST,
    column,
    follows_a_column,
    is_under_review,
    year_before,
    years,
)
from tariffcheck_bundled.xk.edition import is_annual, is_three_year, methodology

indexation = years.input(
    "asset_indexation",
    RATE,
    "Indexation of assets",
    clause="6",
    domain=SIGNED,
    default=0,
    measured=True,
)
methodology.limit(
    "asset-indexation",
    indexation,
    "An annual review's WACC is nominal, so its assets are not indexed as well.",
    clause="6",
    equals=0,
    when=is_annual & is_under_review,
)
methodology.require(
    "asset-indexation",
    given(indexation),
    "A three-year review's WACC is real, so each year states the inflation of its assets.",
    clause="6",
    at=indexation,
    when=is_three_year & is_under_review,
)
methodology.review(
    "inflation",
    "Are the assets indexed by the year's inflation, and only under a real WACC?",
    clause="6",
    at=indexation,
    when=~indexation.equals(0),
)
methodology.review(
    "indexed-actuals",
    "The assets of T−2 are indexed, so no earlier filing is compared with them. "
    "Do they open with the year before's closing values, times that index?",
    clause=GENERAL,
    at=indexation,
    when=column.equals(OLDEST) & ~indexation.equals(0),
)


class Base(NamedTuple):
    section: Section
    opening: Figure
    depreciation: Figure
    closing: Figure

    @property
    def brought_forward(self) -> Expr:
        return year_before(self.closing) * (1 + indexation)


class Assets:
    """RAB holds every asset, and is depreciated. RABf leaves out the free ones, and earns."""

    def __init__(self, business: Section, name: str) -> None:
        self._business, self._name = business, name
        self._declare_capex()
        self.life = business.input(
            "asset_life", YEARS, "Remaining life", clause=GENERAL, domain=POSITIVE
        )
        self.wacc = business.input("wacc", RATE, f"WACC of {name}", regulated=True)
        self.rab = rab = self._declare_base("rab", "RAB", self.capex)
        # A surplus of grants, with interest, can take a small RABf below zero.
        self.rabf = rabf = self._declare_base("rabf", "RABf", self.capex - self.grants, SIGNED)
        self.depreciation = rab.depreciation

        methodology.limit(
            "depreciation-within-rab",
            rab.depreciation,
            "A year cannot write off more than the opening RAB and the year's capex.",
            clause=GENERAL,
            at_most=rab.opening + self.capex,
        )

        # RABf opens with a correction too, so `corrections` gives its formula.
        rab.opening.derive(
            rab.brought_forward,
            when=follows_a_column,
            rule="opening-rab",
            message="A year opens with the closing RAB of the one before, and any indexation.",
        )
        average = average_assets(
            rabf.section, rabf.opening, rabf.closing, label=f"Average RABf of {name}"
        )
        self.allowed_return = business.result(
            "allowed_return",
            MONEY,
            f"Allowed return of {name}",
            clause=GENERAL,
            formula=self.wacc * average,
            rule="allowed-return",
            message="The return is the pre-tax WACC on the average RABf, which has no free assets.",
            slips={
                "a return on the whole RAB, free assets included": (
                    self.wacc * (rab.opening + rab.closing) / 2
                ),
                "a return on the opening RABf": self.wacc * rabf.opening,
                "a return on the closing RABf": self.wacc * rabf.closing,
            },
        )
        methodology.limit(
            "rabf-within-rab",
            rabf.opening,
            "RABf is the RAB less free assets, so it cannot be the larger.",
            clause=GENERAL,
            at_most=rab.opening,
            when=~follows_a_column,
        )

    def _declare_capex(self) -> None:
        section = self._business.section("capex", "Capital expenditure")
        self.capex = section.input("total", MONEY, f"Capex of {self._name}")
        self.grants = section.input("grants", MONEY, "Capex financed by grants")
        loans = section.input("loans", MONEY, "Capex financed by donor and budget loans")
        section.result(
            "other_sources",
            MONEY,
            "Capex financed commercially",
            formula=self.capex - self.grants - loans,
            rule="capex-finance",
            message="Grants, donor and budget loans, and other sources add up to capex.",
        )
        methodology.require(
            "capex-overfunded",
            self.grants + loans <= self.capex,
            "Grants and loans cannot exceed the capex that they finance.",
            clause="6",
            at=self.capex,
        )

    def _declare_base(
        self, key: str, base: str, additions: Expr, domain: Domain | None = None
    ) -> Base:
        section = self._business.section(key, base, clause=GENERAL)
        whose = f"{base} of {self._name}"
        opening = section.input("opening", MONEY, f"Opening {whose}", domain=domain)
        # Depreciation is the average base over the life, and the closing base is net of it.
        depreciation = section.result(
            "depreciation",
            MONEY,
            f"Depreciation of the {whose}",
            formula=(2 * opening + additions) / (2 * self.life + 1),
            rule="depreciation",
            message="Depreciation is the mean of the opening and closing base, over its life.",
            slips={
                "depreciation of the opening base alone": opening / self.life,
                "computed on an average that ignores the year's own depreciation": (
                    (opening + additions / 2) / self.life
                ),
                "computed with a full year on new assets": (opening + additions) / self.life,
            },
        )
        closing = section.result(
            "closing",
            MONEY,
            f"Closing {whose}",
            formula=opening + additions - depreciation,
            headline=True,
            rule="closing-assets",
            message="A base gains the year's capex (RABf net of grants) and loses depreciation.",
        )
        return Base(section, opening, depreciation, closing)


methodology.review(
    "efficient-costs",
    "Are operating costs and capex efficient, and is the WACC that of an efficient business?",
    clause=GENERAL,
)
methodology.review(
    "free-assets",
    "Does the first RABf leave out all assets from before 2006, and later ones paid for by grants?",
    clause=GENERAL,
)
methodology.review(
    "asset-lives",
    "Is each life the weighted average remaining life in the statutory accounts?",
    clause=GENERAL,
)
