"""The two rates of the trade tax."""

from typing import NamedTuple

from tariffcheck.sdk import RATE, Expr, Figure, Section, between
from tariffcheck_bundled.de.revenue_cap import second_hand
from tariffcheck_bundled.de.revenue_cap.edition import methodology


class TaxRates(NamedTuple):
    base_rate: Figure
    multiplier: Figure

    def product(self) -> Expr:
        return self.base_rate * self.multiplier


def declare_tax_rates(section: Section, clause: str) -> TaxRates:
    base_rate = section.input(
        "tax_base_rate",
        RATE,
        "Base rate of the trade tax",
        clause=clause,
        domain=between(0, 1),
        regulated=True,
    )
    multiplier = section.input(
        "tax_multiplier",
        RATE,
        "Municipal multiplier of the base year",
        clause=clause,
        domain=between(0, 20),
    )
    second_hand.expect(
        "reported-rate",
        base_rate,
        base_rate <= second_hand.TAX_BASE_RATE,
        "The base rate of the trade tax is 3.5%.",
    )
    methodology.require(
        "tax-multiplier",
        multiplier <= 7,
        "A municipal multiplier above 700% is most unusual.",
        clause=clause,
        at=multiplier,
        own=True,
    )
    return TaxRates(base_rate, multiplier)
