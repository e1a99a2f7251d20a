"""Operating costs, and what the fee does not recover (chapters 6 and 9; slide 20)."""

from tariffcheck.sdk import MONEY, TEXT, Figure, Section, category, taken_as
from tariffcheck_bundled.hr.demand import billed, domestic
from tariffcheck_bundled.hr.edition import exchange_rate, methodology
from tariffcheck_bundled.hr.units import (
    CENTS_PER_KWH,
    LIPA_PER_KVARH,
    LIPA_PER_KWH,
    MVARH,
    kuna_from,
    lipa_per_kwh,
)

RECOVERED = ("operation_and_maintenance", "salaries", "vehicles_and_other", "common_services")
OUTSIDE_THE_FEE = (
    "connections",
    "balancing_power",
    "ancillary_services",
    "system_and_market_operation",
    "generation",
    "sales_and_marketing",
    "subsidies",
)


def declare_in_euros(section: Section, key: str, lipa: Figure) -> None:
    section.result(
        key,
        CENTS_PER_KWH,
        "The same in euro cents",
        clause="slide 28",
        formula=lipa / exchange_rate,
        rule="euro-equivalent",
        message="A price in euro cents is that in lipa over the exchange rate.",
    )


def declare_per_kwh(parent: Section, key: str, cost: Figure) -> None:
    """The two columns that show what a line of the revenue requirement adds to a kWh."""
    section = parent.section(key, f"{cost.label} per kWh", clause="slide 28")
    lipa = section.result(
        "lipa",
        LIPA_PER_KWH,
        section.label,
        formula=lipa_per_kwh(cost, domestic),
        rule="cost-per-kwh",
        message="A cost per kWh is the cost over the energy for domestic customers.",
    )
    declare_in_euros(section, "euro_cents", lipa)


_section = methodology.section("operating_costs", "Operating costs", clause="slide 20")
_items = _section.table("items", "Cost items")
_items.input("name", TEXT, "Item", unique=True)
_kind = _items.input(
    "kind", category(*RECOVERED, "return_on_equity", "income_tax", *OUTSIDE_THE_FEE), "Kind of cost"
)
_amount = _items.input("amount", MONEY, "Cost")
declare_per_kwh(_items, "per_kwh", _amount)

operating_costs = _section.result(
    "total",
    MONEY,
    "Operating costs",
    formula=_items.sum(_amount),
    rule="operating-costs",
    message="Operating costs are the sum of their items.",
)
salaries = _items.sum(_amount, where=_kind.equals("salaries"))

methodology.disallow(
    "return-on-equity",
    _amount,
    "The fee includes no return on equity: the allowance for investment takes its place.",
    clause="1.3, 9",
    when=_kind.equals("return_on_equity"),
)
methodology.disallow(
    "income-tax",
    _amount,
    "The fee includes no allowance for income tax.",
    clause="slide 30",
    when=_kind.equals("income_tax"),
)
methodology.disallow(
    "excluded-cost",
    _amount,
    "Connections, balancing, ancillary services, system and market operation, generation, sales "
    "and subsidies are paid for outside the fee.",
    clause="6.1, 6.4, 10.2, conditions slides 2, 15",
    when=_kind.is_in(*OUTSIDE_THE_FEE),
)

_reactive = methodology.section("reactive_energy", "Reactive energy", clause="slide 20")
_produced = _reactive.input("energy_mvarh", MVARH, "Reactive energy produced")
_price = _reactive.input("price_lipa_per_kvarh", LIPA_PER_KVARH, "Price of reactive energy")
reactive_cost = _reactive.result(
    "cost",
    MONEY,
    "Cost of reactive energy",
    formula=kuna_from(_price, _produced),
    rule="reactive-cost",
    message="Reactive energy costs the quantity produced times its price.",
)
methodology.require(
    "large-reactive-energy",
    _produced <= taken_as(billed, MVARH),
    "More reactive energy is paid for than the network delivers of active energy.",
    clause="slides 16, 20",
    at=_produced,
    own=True,
)

methodology.review(
    "cost-forecast",
    "Are the costs transmission's own, from separate accounts, and each of the kind stated?",
    clause="10.1, slide 19, conditions slide 17",
    at=_section,
)
methodology.review(
    "reactive-forecast",
    "What bears out the quantity of reactive energy, and its price?",
    clause="slide 20",
    at=_reactive,
)
