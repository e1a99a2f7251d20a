"""Allowed revenue (IV.2): the fee, balancing and system services are transmission's own."""

from tariffcheck.sdk import MONEY, parameter
from tariffcheck_bundled.rs.network.plausibility import doubt_large_transit
from tariffcheck_bundled.rs.network.since_2012.losses import declare_losses
from tariffcheck_bundled.rs.network.since_2012.revenue import Revenue
from tariffcheck_bundled.rs.transmission_2012.edition import methodology

FEE_RATE = parameter("Rate of the regulatory fee", "1.25%", clause="IV.2.1")

blocks = Revenue(methodology, "transmission")

balancing = blocks.costs.input("balancing_energy", MONEY, "Energy bought for balancing")
fee_base = blocks.own_costs + blocks.depreciation + blocks.return_on_assets
fee = blocks.costs.result(
    "regulatory_fee",
    MONEY,
    "Regulatory fee",
    symbol="RN",
    formula=FEE_RATE * fee_base,
    message="The fee is 1.25% of own costs, depreciation and the return, without balancing energy.",
    slips={
        "computed with balancing energy": FEE_RATE * (fee_base + balancing),
        "1.25% of a base that includes the fee": FEE_RATE * fee_base / (1 - FEE_RATE),
        "1%, the rate of the 2006 edition": fee_base / 100,
    },
)

services = blocks.section.input(
    "system_services", MONEY, "System services", symbol="SU", clause="IV.2.5", regulated=True
)
methodology.review(
    "system-services",
    "Are system services costed at the Agency's prices for the year and at market prices?",
    clause="IV.2.5",
    at=services,
)

losses = declare_losses(
    methodology,
    blocks.section,
    "IV.2.6",
    {
        "distribution_kwh": "To distribution systems",
        "customers_kwh": "To customers on the transmission system",
        "pumping_kwh": "For pumping",
        "neighbours_kwh": "To neighbouring systems",
    },
)
to_distribution, to_customers, for_pumping, to_neighbours = losses.deliveries.values()
doubt_large_transit(methodology, to_neighbours, losses.delivered)

allowed_revenue = blocks.add_up(
    {"Balancing energy": balancing, "Regulatory fee": fee},
    {"System services": services, "Losses": losses.cost},
    other_revenues_clause="IV.2.7",
    correction_clause="IV.2.8",
)
