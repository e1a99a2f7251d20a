"""Allowed revenue (IV.2): the charges for transmission are distribution's own."""

from tariffcheck.sdk import FLAG, MONEY, TEXT, given, needs_basis
from tariffcheck_bundled.rs.distribution_2012.edition import methodology
from tariffcheck_bundled.rs.network.since_2012.losses import declare_losses
from tariffcheck_bundled.rs.network.since_2012.revenue import Revenue
from tariffcheck_bundled.rs.network.since_2012.tariffs import (
    billed,
    declare_volumes,
    quote_tariffs,
)

blocks = Revenue(methodology, "distribution")

use = blocks.costs.section("transmission", "Use of the transmission system", required=False)
operator = use.input("operator", TEXT, "Transmission operator")
taken = declare_volumes(use.section("volumes", "Volumes taken from transmission"))
paid = quote_tariffs(use.section("tariffs", "Transmission tariffs"))
tariffs_fell = use.input(
    "tariffs_fell", FLAG, "Higher transmission tariffs applied for part of the year", default=False
)

charges = blocks.costs.input("transmission_charges", MONEY, "Charges for transmission")
charges.derive(
    billed(zip(paid, taken, strict=True)),
    message="The charges for transmission are its tariffs on the volumes taken from it.",
)
needs_basis("transmission-basis", charges, use, clause="IV.2.1")
methodology.require(
    "transmission-basis",
    ~tariffs_fell,
    "The tariffs paid cannot be held to the transmission filing, as they fell during the year.",
    clause="IV.2.1",
    at=charges,
    when=given(use),
    severity="warning",
    stake=charges,
)
usual_excess = methodology.setting("usual_excess", "Most usual excess, of ordinary volume", "25%")
for excess, ordinary in (
    (taken.excess_power, taken.approved_power),
    (taken.excess_reactive, taken.reactive),
):
    methodology.require(
        "transmission-volume",
        excess <= usual_excess * ordinary,
        "Unusually much is planned to be taken from transmission at a tariff for excess.",
        clause="IV.2.1",
        at=excess,
        own=True,
    )
methodology.review(
    "high-voltage-customers",
    "Are customers on the 110 kV side left out of the charges, and billed at transmission tariffs?",
    clause="IV.2.1, X.5",
    at=charges,
)

losses = declare_losses(
    methodology,
    blocks.section,
    "IV.2.5",
    {"customers_kwh": "To customers", "neighbours_kwh": "To neighbouring distribution systems"},
)
methodology.require(
    "transmission-volume",
    taken.low_rate + taken.high_rate
    <= (losses.delivered + losses.energy) * (1 + methodology.volume_gap),
    "More energy is taken from transmission than is delivered and lost.",
    clause="IV.2.1",
    at=charges,
    own=True,
    stake=(paid.low_rate * taken.low_rate + paid.high_rate * taken.high_rate)
    * (1 - (losses.delivered + losses.energy) / (taken.low_rate + taken.high_rate)),
)

allowed_revenue = blocks.add_up(
    {"Transmission charges": charges},
    {"Losses": losses.cost},
    other_revenues_clause="IV.2.6",
    correction_clause="IV.2.7",
)
