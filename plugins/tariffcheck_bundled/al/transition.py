"""The uniform increase of rates in the initial regulatory periods (14.5)."""

from tariffcheck.sdk import FACTOR, MONEY, POSITIVE, Expr, Figure, Section
from tariffcheck_bundled.al.edition import methodology
from tariffcheck_bundled.al.period import rises_uniformly
from tariffcheck_bundled.al.revenue import allowed_revenue

transition = methodology.section(
    "transition",
    "Uniform increase of rates",
    clause="14.5",
    required=rises_uniformly,
    may_be_absent=True,
)
previous_revenue = transition.input(
    "previous_revenue",
    MONEY,
    "Revenue requirement of the previous period",
    domain=POSITIVE,
    regulated=True,
)
increase = transition.result(
    "factor",
    FACTOR,
    "Factor of increase",
    formula=allowed_revenue / previous_revenue,
    billed_on=previous_revenue,
    rule="revenue-increase",
    message="Rates rise by the ratio of the revenue requirement to that of the previous period.",
)
methodology.review(
    "transitional-rates",
    "Is the tariff structure unchanged, and do the raised rates keep within the average ceiling?",
    clause="10.1, 14.5",
    at=transition,
)


def declare_transitional(charge: Section, cost_price: Figure, billed_on: Expr) -> Figure:
    """The rate that stands in for `cost_price` while rates rise uniformly."""
    section = charge.section(
        "transitional",
        "Transitional rate",
        clause="14.5",
        required=rises_uniformly,
        may_be_absent=True,
    )
    previous = section.input(
        "previous_price", cost_price.unit, "Previous rate", domain=POSITIVE, regulated=True
    )
    return section.result(
        "price",
        cost_price.unit,
        "Transitional rate",
        formula=previous * increase,
        headline=True,
        billed_on=billed_on,
        rule="uniform-increase",
        message="In the initial periods, every rate rises as the revenue requirement does.",
        slips={"the price that follows from costs": cost_price},
    )
