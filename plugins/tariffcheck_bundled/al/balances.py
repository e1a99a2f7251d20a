"""The balances of energy and power, large loads and the history of losses (4)."""

from typing import NamedTuple

from tariffcheck.sdk import (
    POSITIVE,
    RATE,
    TEXT,
    YEAR,
    Figure,
    Unit,
    can_deliver,
    category,
    parameter,
)
from tariffcheck_bundled.al.edition import LARGE_MOVE, methodology
from tariffcheck_bundled.al.period import base_year
from tariffcheck_bundled.al.units import GWH, KVA, KW, METERED_KW, MW, VOLTAGE

LARGE_CUSTOMER = parameter("Capacity above which loads are summed", 50, KVA, clause="4.3")
YEARS_OF_HISTORY = 10
MWH_PER_GWH = 1000


class Balance(NamedTuple):
    received: Figure
    tariff: Figure
    non_tariff: Figure
    technical: Figure
    non_technical: Figure


def _declare_balance(what: str, unit: Unit, clause: str) -> Balance:
    section = methodology.section(f"{what}_balance", f"Balance of {what}", clause=clause)
    suffix, subject = unit.name.lower(), what.capitalize()

    def flow(key: str, label: str) -> Figure:
        return section.input(f"{key}_{suffix}", unit, f"{subject} {label}")

    system = section.input(
        "system", category("distribution", "transmission_and_distribution"), "System", clause="4.4"
    )
    transmission = flow("from_transmission", "from the transmission system")
    generators = flow("from_generators", "from generators on the distribution system")
    received = section.result(
        f"received_{suffix}",
        unit,
        f"{subject} received",
        formula=transmission + generators,
        rule=f"{what}-received",
        message=f"{subject} is received from the transmission system and from embedded generators.",
    )
    tariff = flow("tariff_customers", "delivered to tariff customers")
    non_tariff = flow("non_tariff_customers", "delivered to non-tariff customers")
    technical = flow("technical_losses", "lost for technical reasons")
    non_technical = flow("non_technical_losses", "lost for non-technical reasons")
    methodology.require(
        f"{what}-balance",
        (tariff + non_tariff + technical + non_technical).equals(received),
        f"Deliveries and losses account for all the {what} received.",
        clause=clause,
        at=section,
    )
    methodology.require(
        "distribution-balance",
        system.equals("distribution"),
        "A balance covers the distribution system alone, without transmission.",
        clause="4.4",
        at=system,
    )
    return Balance(received, tariff, non_tariff, technical, non_technical)


energy = _declare_balance("energy", GWH, "4.1")
power = _declare_balance("power", MW, "4.2")
can_deliver(
    "peak-power", MWH_PER_GWH * energy.received, power.received, clause="4.2", at=power.received
)

loads = methodology.table("large_loads", "Loads of customers above 50 kVA", clause="4.3")
load_voltage = loads.input("voltage", VOLTAGE, "Voltage level", unique=True)
load = loads.input("load_kw", KW, "Sum of non-coincident loads")
customers = loads.table("customers", "Customers", required=False)
customers.input("name", TEXT, "Customer", unique=True)
capacity = customers.input("capacity_kva", KVA, "Connection capacity")
peak = customers.input("peak_kw", METERED_KW, "Peak load")
load.derive(
    customers.sum(peak, where=capacity > LARGE_CUSTOMER),
    rule="large-loads",
    message="A level's load is the sum of the peaks of its customers above 50 kVA.",
    slips={
        "the sum with customers of exactly 50 kVA": (
            customers.sum(peak, where=capacity >= LARGE_CUSTOMER)
        ),
        "the sum over customers of every size": customers.sum(peak),
    },
)

history = methodology.table("loss_history", "Losses of the last ten years", clause="4.5")
year = history.input("year", YEAR, "Year", unique=True)
past_received = history.input("received_gwh", GWH, "Energy received", domain=POSITIVE)
past_losses = history.input("losses_gwh", GWH, "Energy lost")
history.result(
    "rate",
    RATE.with_step("0.001"),
    "Loss rate",
    formula=past_losses / past_received,
    headline=True,
    rule="past-loss-rate",
    message="A year's losses are shown as a share of the energy received.",
    slips={"a share of the energy delivered": past_losses / (past_received - past_losses)},
)
methodology.require(
    "past-losses",
    past_losses <= past_received,
    "No more energy can be lost than was received.",
    clause="4.5",
    at=past_losses,
)

# An application is made before the year that precedes it is over, so that year may be lacking.
latest = history.max(year, where=year < methodology.year, default=0)
recent = (year <= latest) & (year > latest - YEARS_OF_HISTORY) & (latest >= base_year - 2)
methodology.require(
    "loss-history",
    history.count(where=recent) >= YEARS_OF_HISTORY,
    "Losses are shown for each of the last ten years.",
    clause="4.5",
    at=methodology,
)

# Energy received sets the cost of target losses, and energy delivered divides the prices.
last_received = history.lookup(past_received, where=year.equals(latest))
last_delivered = last_received - history.lookup(past_losses, where=year.equals(latest))
for holds, figure, what in (
    (
        energy.received <= last_received * (1 + LARGE_MOVE),
        energy.received,
        "Far more energy is to be received",
    ),
    (
        energy.tariff >= last_delivered * (1 - LARGE_MOVE) - energy.non_tariff,
        energy.tariff,
        "Far less energy is to be delivered",
    ),
):
    methodology.require(
        "energy-trend",
        holds,
        f"{what} than in the latest year of the history of losses.",
        clause="4.1, 4.5",
        at=figure,
        when=latest > 0,
        own=True,
    )
