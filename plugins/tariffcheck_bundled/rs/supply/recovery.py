"""What the regulated prices bill, against the maximum allowed revenue (V.3, V.4)."""

from decimal import Decimal

from tariffcheck.sdk import MONEY, Expr, Figure, choose, parameter
from tariffcheck_bundled.rs.supply import retail, wholesale
from tariffcheck_bundled.rs.supply.customers import selling_prices
from tariffcheck_bundled.rs.supply.edition import methodology
from tariffcheck_bundled.rs.supply.tariff_elements import (
    allocated_to_group,
    allocation,
    allowed_revenue,
    sold_to_group,
)

MARGIN = methodology.setting(
    "recovery_margin", "Share of allowed revenue by which the tariffs may miss it", "0.1%"
)


def _rounding_of(price: Figure) -> Expr:
    """The most that rounding can have added to a price."""
    half = Decimal(price.unit.step or 0) / 2
    label = f"Rounding of the {price.label.lower()}"
    return choose(price > 0, parameter(label, half, price.unit, clause="V.4"), 0)


_sold = list(map(sold_to_group, wholesale.sales.quantities, retail.sales.quantities))
group_bill = sum(q * price for q, price in zip(_sold, selling_prices, strict=True))
group_rounding = sum(q * _rounding_of(p) for q, p in zip(_sold, selling_prices, strict=True))

# Straight from the prices and quantities, so that a misstated total cannot hide an overcharge.
billed = wholesale.sales.table.sum(
    wholesale.sales.at_group_prices(selling_prices)
) + retail.retailers.sum(retail.sales.table.sum(retail.sales.at_group_prices(selling_prices)))
most = (1 + MARGIN) * allowed_revenue

methodology.set_billed(
    billed,
    clause="V.3, V.4",
    at_most=most,
    at=allowed_revenue,
    message="On the planned sales, the regulated prices raise at most the maximum allowed revenue.",
)
methodology.require(
    "recovery",
    billed >= (1 - MARGIN) * allowed_revenue,
    "The tariffs raise less than allowed revenue, and the wholesaler would bear the shortfall.",
    clause="V.3",
    at=allowed_revenue,
    own=True,
)
methodology.require(
    "group-recovery",
    group_bill <= (1 + MARGIN) * sum(allocated_to_group) + group_rounding,
    "The group's prices raise more than is allocated to it, so it pays for other groups.",
    clause="V.4",
    at=allocation,
    when=billed <= most,
    own=True,
    unit=MONEY,
    billed=True,
)
