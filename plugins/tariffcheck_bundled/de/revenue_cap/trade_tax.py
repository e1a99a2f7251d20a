"""The two rates of the trade tax."""

from tariffcheck.sdk import RATE, Expr, Section, between
from tariffcheck_bundled.de.revenue_cap import second_hand
from tariffcheck_bundled.de.revenue_cap.edition import methodology


def declare_tax_rates(section: Section, clause: str) -> Expr:
    """Return their product."""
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
    return base_rate * multiplier
