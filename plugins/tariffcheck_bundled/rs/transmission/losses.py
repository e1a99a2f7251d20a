"""System services (IV.3.1) and the cost of losses (IV.3.2)."""

from typing import NamedTuple

from tariffcheck.sdk import MONEY, RATE, TEXT, Expr, Figure, Section, given
from tariffcheck_bundled.rs.network.loss_history import declare_history
from tariffcheck_bundled.rs.network.plausibility import doubt_large_transit
from tariffcheck_bundled.rs.transmission.edition import methodology
from tariffcheck_bundled.rs.units import KWH, PER_KWH


class SystemCosts(NamedTuple):
    services: Figure
    losses: Figure
    loss_price: Figure
    supplier: Figure
    energy: Figure
    has_sources: Expr
    energy_at_home: Expr
    """What is transmitted for buyers in the country."""


def declare_system_costs(activity: Section) -> SystemCosts:
    services = activity.input(
        "system_services", MONEY, "System services", symbol="SU", clause="IV.3.1"
    )
    section = activity.section("losses", "Losses", clause="IV.3.2")

    sources = section.section("energy_sources", "Energy transmitted", required=False)
    domestic = sources.input("domestic_kwh", KWH, "Energy taken over in the country")
    imported = sources.input("imports_kwh", KWH, "Imports for domestic buyers")
    transit = sources.input("transit_kwh", KWH, "Transit")
    energy = section.input("energy_kwh", KWH, "Energy transmitted, with transit", symbol="K")
    energy.derive(
        domestic + imported + transit,
        rule="loss-energy",
        message="The energy that bears losses is domestic energy, imports and transit.",
    )
    rate = section.input("rate", RATE, "Loss rate", symbol="SG", regulated=True)
    price = section.input("price_per_kwh", PER_KWH, "Price of losses", symbol="CG")
    supplier = section.input("supplier", TEXT, "Wholesaler that sets the price", optional=True)
    cost = section.result(
        "cost",
        MONEY,
        "Cost of losses",
        symbol="G",
        formula=energy * rate * price,
        rule="loss-cost",
        message="Losses cost the energy transmitted times the loss rate times the price.",
        slips={
            "computed without transit": (energy - transit) * rate * price,
            "computed on energy grossed up by the loss rate": energy * rate / (1 - rate) * price,
        },
    )
    unproven = methodology.setting("unproven_loss_rate", "Loss rate that needs no history", "4%")
    declare_history(methodology, section, rate, unproven=unproven)
    doubt_large_transit(methodology, transit, energy)
    methodology.review(
        "system-services",
        "Are the costs of system services those of the methodology for tariff customers?",
        clause="IV.3.1",
        at=services,
    )
    return SystemCosts(services, cost, price, supplier, energy, given(sources), domestic + imported)
