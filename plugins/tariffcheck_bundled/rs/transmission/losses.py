"""System services (IV.3.1) and the cost of losses (IV.3.2)."""

from typing import NamedTuple

from tariffcheck.sdk import MONEY, RATE, TEXT, YEAR, Figure, Section
from tariffcheck_bundled.rs.transmission.edition import methodology
from tariffcheck_bundled.rs.units import KWH, PER_KWH

YEARS_OF_HISTORY = 3


class SystemCosts(NamedTuple):
    services: Figure
    losses: Figure
    loss_price: Figure
    supplier: Figure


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
    _declare_history(section, rate)
    methodology.review(
        "system-services",
        "Are the costs of system services those of the methodology for tariff customers?",
        clause="IV.3.1",
        at=services,
    )
    return SystemCosts(services, cost, price, supplier)


def _declare_history(losses: Section, rate: Figure) -> None:
    history = losses.table("history", "Actual losses", required=False)
    year = history.input("year", YEAR, "Year", unique=True)
    actual = history.input("rate", RATE, "Actual loss rate")

    # An application is made before the year that precedes it is over, so that year may be lacking.
    latest = history.max(year, where=year < methodology.year, default=0)
    recent = (year <= latest) & (year > latest - YEARS_OF_HISTORY)
    methodology.require(
        "loss-history",
        history.count(where=recent & (latest >= methodology.year - 2)) >= YEARS_OF_HISTORY,
        "The loss rate rests on the actual rates of the three previous years.",
        clause="IV.3.2",
        at=losses,
    )
    methodology.require(
        "loss-rate",
        rate <= history.max(actual, where=recent, default=1),
        "The loss rate is above every actual rate of the three previous years.",
        clause="IV.3.2",
        at=rate,
        own=True,
    )
    methodology.review(
        "loss-plan",
        "Does the loss rate reflect past rates, benchmarks and the plan to reduce losses?",
        clause="IV.3.2",
        at=rate,
    )
