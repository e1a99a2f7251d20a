"""What the tariff categories share: carriers that each cover a part of the costs."""

from tariffcheck.sdk import (
    FLAG,
    MONEY,
    RATE,
    TEXT,
    Expr,
    Figure,
    Section,
    Term,
    Unit,
    between,
    choose,
    given,
    number,
    parameter,
)
from tariffcheck_bundled.nl.edition import KW, methodology

HOURS = number("h", step="0.01")
DAY = parameter("Hours in a day", 24, HOURS, clause="3.14(3)")
SHORT_USE_SHARE = parameter("Share of contracted power paid on short use", "50%", clause="3.9(2)")

estimates: list[Figure] = []
"""Each category's optional figure for the costs that further volumes cover."""


def time_blocks(tariff: Section, *, short_use: bool = False) -> Expr:
    """Declare the contracts for blocks of time, and give the power that they pay for."""
    blocks = tariff.table(
        "time_blocks", "Time-block contracts", clause="3.14(3)", may_be_empty=True
    )
    blocks.input("name", TEXT, "Contract", unique=True)
    power = blocks.input("contracted_kw", KW, "Contracted power")
    hours = blocks.input("hours", HOURS, "Mean hours a day", symbol="t", domain=between(0, 24))
    paid = power * hours / DAY
    if short_use:
        is_short = blocks.input("short_use", FLAG, "At most 600 hours of use", default=False)
        paid = paid * choose(is_short, SHORT_USE_SHARE, 1)
    return blocks.sum(paid)


class Carriers:
    """The prices of one category.

    Besides its ordinary volume, a price may be paid on further volumes: those of short use, of
    time blocks, or of another category. The code does not say how they count towards the shares.
    By default they are added to the ordinary volume. A filing may instead state the costs that
    they cover, and divide the rest over the ordinary volumes.
    """

    def __init__(self, section: Section, costs: Expr) -> None:
        self._section = section
        self._estimate = section.input(
            "covered_by_further_volumes",
            MONEY,
            "Costs that further volumes cover",
            clause="3.9(4)",
            optional=True,
        )
        estimates.append(self._estimate)
        methodology.limit(
            "covered-costs",
            self._estimate,
            "Further volumes cannot cover more than the category's costs.",
            clause="3.9(4)",
            at_most=costs,
            when=given(self._estimate),
        )
        self.costs = choose(given(self._estimate), costs - self._estimate, costs)
        self._bills: list[Expr] = []
        self._further_bills: list[Expr] = []

    def price(
        self, key: str, unit: Unit, label: str, share: str, volume: Figure, further: Term = 0
    ) -> Figure:
        """Declare the price of a carrier that covers `share` of the costs."""
        part = parameter(f"Share of {label}", share, RATE, clause=self._section.clause)
        base = volume + choose(given(self._estimate), 0, further)
        figure = self._section.result(
            key,
            unit,
            f"Price of {label}",
            formula=part * self.costs / base,
            billed_on=volume + further,
            headline=True,
            message="A price is its carrier's share of the category's costs, over its volume.",
            slips={"computed on the ordinary volume alone": part * self.costs / volume},
        )
        self._bills.append(figure * (volume + further))
        self._further_bills.append(figure * further)
        return figure

    def close(self) -> Expr:
        """Hold the estimate to the prices, and give what the prices bill."""
        methodology.require(
            "further-volumes",
            self._estimate.equals(sum(self._further_bills)),
            "The further volumes bill another amount than they are said to cover.",
            clause="3.9(4)",
            at=self._estimate,
            when=given(self._estimate),
            own=True,
        )
        return sum(self._bills[1:], self._bills[0])
