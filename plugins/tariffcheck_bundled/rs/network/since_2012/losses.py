"""The cost of losses (transmission IV.2.6, distribution IV.2.5)."""

from collections.abc import Mapping
from typing import NamedTuple

from tariffcheck.sdk import (
    MONEY,
    POSITIVE,
    RATE,
    TEXT,
    Figure,
    Section,
    between,
    needs_basis,
)
from tariffcheck_bundled.rs.network.loss_history import declare_history
from tariffcheck_bundled.rs.network.since_2012.edition import Network2012
from tariffcheck_bundled.rs.units import KWH, PER_KWH


class Losses(NamedTuple):
    deliveries: dict[str, Figure]
    delivered: Figure
    energy: Figure
    cost: Figure


def declare_losses(
    network: Network2012, revenue: Section, clause: str, recipients: Mapping[str, str]
) -> Losses:
    """`recipients` gives the key and label of each part of the energy delivered."""
    section = revenue.section("losses", "Losses", clause=clause)
    planned = section.section("deliveries", "Planned deliveries")
    deliveries = {key: planned.input(key, KWH, label) for key, label in recipients.items()}
    delivered = section.result(
        "delivered_kwh",
        KWH,
        "Energy delivered",
        symbol="KI",
        formula=sum(deliveries.values()),
        rule="delivered-energy",
        message="The energy that bears losses is the sum of the planned deliveries.",
    )
    rate = section.input(
        "rate", RATE, "Loss rate", symbol="SG", regulated=True, domain=between(0, 1, high_open=True)
    )
    energy = section.result(
        "energy_kwh",
        KWH,
        "Energy lost",
        symbol="G",
        formula=delivered * rate / (1 - rate),
        rule="loss-energy",
        message="The loss rate is a share of the energy taken in: deliveries plus losses.",
        slips={"the rate applied to the energy delivered": delivered * rate},
    )
    price = section.input("price_per_kwh", PER_KWH, "Price of losses", symbol="CG")
    cost = section.result(
        "cost",
        MONEY,
        "Cost of losses",
        symbol="TG",
        formula=energy * price,
        rule="loss-cost",
        message="Losses cost the energy lost times its price.",
    )
    declare_history(network, section, rate, unproven=0)

    purchases = section.table("purchases", "Purchases for losses", required=False)
    purchases.input("name", TEXT, "Purchase")
    bought = purchases.input("energy_kwh", KWH, "Energy bought", domain=POSITIVE)
    paid = purchases.input("cost", MONEY, "Cost, with the costs of procurement")
    price.derive(
        purchases.sum(paid) / purchases.sum(bought),
        rule="loss-price",
        message="The price of losses is the weighted average price of the energy bought for them.",
        slips={
            "the unweighted average of the prices": purchases.sum(paid / bought) / purchases.count()
        },
    )
    needs_basis("loss-basis", price, purchases, clause=clause)
    network.require(
        "loss-purchases",
        purchases.sum(bought) >= energy * (1 - network.volume_gap),
        "The purchases that set the price cover only part of the losses.",
        clause=clause,
        at=section,
        own=True,
    )
    network.review(
        "loss-procurement", "Is the price of energy for losses justified?", clause=clause, at=price
    )
    return Losses(deliveries, delivered, energy, cost)
