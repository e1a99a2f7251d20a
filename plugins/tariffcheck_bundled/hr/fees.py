"""The one-part fee, the two-part fee and the revenue that each collects (chapter 10)."""

from typing import NamedTuple

from tariffcheck.sdk import MONEY, Expr, Figure, Section, parameter
from tariffcheck_bundled.hr import demand
from tariffcheck_bundled.hr.assets import CATEGORIES, depreciation, depreciation_of
from tariffcheck_bundled.hr.costs import declare_in_euros, reactive_cost
from tariffcheck_bundled.hr.edition import methodology
from tariffcheck_bundled.hr.losses import loss_cost
from tariffcheck_bundled.hr.revenue import requirement
from tariffcheck_bundled.hr.units import (
    KW,
    LIPA_PER_KWH,
    MAY_PASS_WHOLE,
    PER_KW_MONTH,
    SHARE,
    kuna_from,
    kuna_per_lipa,
    lipa_per_kwh,
)

MONTHS = parameter("Months in the subscription period", 12, clause="10.2")


class CustomerClass(NamedTuple):
    key: str
    label: str
    loads: dict[str, Figure]
    categories: tuple[str, ...]
    """The assets that it needs, and the classes above it do not."""


CLASSES = (
    CustomerClass(
        "delivery_400_220kv",
        "400 or 220 kV",
        {"export": demand.export_load},
        ("lines_400kv", "lines_220kv", "stations_400kv", "other"),
    ),
    CustomerClass(
        "delivery_110kv",
        "110 kV",
        {"direct": demand.direct_load, "distribution": demand.distribution_110kv_load},
        ("stations_220kv", "lines_110kv"),
    ),
    CustomerClass(
        "delivery_medium_voltage",
        "medium voltage",
        {"distribution": demand.medium_voltage_load},
        ("stations_110kv",),
    ),
)


def _declare_revenue(section: Section, key: str, label: str, formula: Expr | int) -> Figure:
    return section.result(
        key,
        MONEY,
        label,
        clause="10.5",
        formula=formula,
        rule="revenue-proof",
        message="The revenue that the fees collect is each fee times the quantity billed.",
    )


_one_part = methodology.section("one_part_fee", "One-part fee", clause="10.4, slide 30")
one_part_fee = _one_part.result(
    "fee",
    LIPA_PER_KWH,
    "One-part fee",
    formula=lipa_per_kwh(requirement, demand.domestic),
    billed_on=kuna_per_lipa(demand.domestic),
    headline=True,
    rule="one-part-fee",
    message="The one-part fee is the requirement over domestic energy. Exports pay nothing.",
    slips={"spread over exports too": lipa_per_kwh(requirement, demand.billed)},
)
declare_in_euros(_one_part, "fee_euro_cents", one_part_fee)
_declare_revenue(
    _one_part, "revenue", "Revenue from the one-part fee", kuna_from(one_part_fee, demand.domestic)
)

_two_part = methodology.section("two_part_fee", "Two-part fee", clause="10.2, slide 29")
_energy_cost = _two_part.result(
    "energy_cost",
    MONEY,
    "Costs allocated to energy",
    formula=loss_cost + reactive_cost,
    message="Energy bears the cost of losses and of reactive energy.",
)
energy_fee = _two_part.result(
    "energy_fee",
    LIPA_PER_KWH,
    "Energy fee",
    clause="10.2, slide 30",
    formula=lipa_per_kwh(_energy_cost, demand.billed),
    billed_on=kuna_per_lipa(demand.billed),
    headline=True,
    message="One energy fee spreads the energy costs over domestic energy and exports.",
    slips={"spread over domestic energy alone": lipa_per_kwh(_energy_cost, demand.domestic)},
)
_demand_cost = _two_part.result(
    "demand_cost",
    MONEY,
    "Costs allocated to demand",
    formula=requirement - _energy_cost,
    message="Demand bears the costs that energy does not.",
    slips={"the requirement less losses alone": requirement - loss_cost},
)
_monthly_cost = _two_part.result(
    "monthly_demand_cost",
    MONEY,
    "Monthly demand costs",
    clause="slide 30",
    formula=_demand_cost / MONTHS,
    message="A month bears a twelfth of the demand costs.",
    slips={"a twelfth of the whole requirement": requirement / MONTHS},
)


def _declare_cost(section: Section, label: str, its_depreciation: Figure) -> Figure:
    share = section.result(
        "share",
        SHARE,
        f"Share of {label}",
        formula=its_depreciation / depreciation,
        domain=MAY_PASS_WHOLE,
        rule="depreciation-share",
        message="Assets take the share of demand costs that they have of depreciation.",
    )
    return section.result(
        "monthly_cost",
        MONEY,
        f"Monthly cost of {label}",
        formula=share * _monthly_cost,
        rule="allocated-cost",
        message="Assets bear their share of the monthly demand costs.",
    )


def _declare_component(customers: Section, key: str, load: Figure, own_load: Expr | int) -> Figure:
    label = CATEGORIES[key]
    section = customers.section(key, f"Component for {label}")
    cost = _declare_cost(section, label, depreciation_of[key])
    return section.result(
        "component",
        PER_KW_MONTH,
        section.label,
        formula=cost / load,
        billed_on=load * MONTHS,
        rule="demand-component",
        message="The assets' monthly cost is spread over all the load that uses them.",
        slips={"spread over this class's own load alone": cost / own_load},
    )


def _declare_class_revenue(section: Section, customers: CustomerClass, fee: Figure) -> list[Figure]:
    """The class's monthly and annual revenue, by kind of customer if it has several."""
    parts = [fee * load for load in customers.loads.values()]
    if len(parts) > 1:
        parts = [
            _declare_revenue(section, f"monthly_revenue_{key}", f"Monthly revenue, {key}", part)
            for key, part in zip(customers.loads, parts, strict=True)
        ]
    at = f"revenue at {customers.label}"
    monthly = _declare_revenue(section, "monthly_revenue", f"Monthly {at}", sum(parts))
    return [monthly, _declare_revenue(section, "annual_revenue", f"Annual {at}", monthly * MONTHS)]


def _declare_demand_fees() -> dict[str, Figure]:
    """The cascade: each class pays the fee of the class above it, plus its own components."""
    fees: dict[str, Figure] = {}
    above: list[Figure] = []
    used: list[str] = []
    revenues = []
    for index, customers in enumerate(CLASSES):
        at = customers.label
        section = _two_part.section(customers.key, f"Delivery at {at}", clause="5.1, slide 31")
        load = section.result(
            "load_served_kw",
            KW,
            f"Load served at or below {at}",
            formula=sum(load for lower in CLASSES[index:] for load in lower.loads.values()),
            rule="load-served",
            message="A level's assets serve the load of its own class and of those below it.",
        )
        own_load = sum(customers.loads.values())
        components = [_declare_component(section, k, load, own_load) for k in customers.categories]

        used += customers.categories
        subtotal = section.result(
            "depreciation",
            MONEY,
            f"Depreciation of the assets used at {at}",
            formula=sum(depreciation_of[key] for key in used),
            rule="class-depreciation",
            message="A class uses the assets of its own level and of those above it.",
        )
        _declare_cost(section, f"the assets used at {at}", subtotal)

        fee = fees[customers.key] = section.result(
            "demand_fee",
            PER_KW_MONTH,
            f"Demand fee at {at}",
            formula=sum([*above, *components]),
            billed_on=own_load * MONTHS,
            headline=True,
            rule="demand-fee",
            message="A class pays the components of its own level and of those above it, no more.",
            slips={"this level's components alone, not cascaded": sum(components)} if above else {},
        )
        above = [fee]
        revenues.append(_declare_class_revenue(section, customers, fee))

    monthly, annual = (sum(column) for column in zip(*revenues, strict=True))
    proof = _two_part.section("revenue", "Revenue from the two-part fee")
    _declare_revenue(proof, "monthly_demand", "Monthly revenue from demand fees", monthly)
    from_demand = _declare_revenue(proof, "demand", "Revenue from demand fees", annual)
    from_energy = _declare_revenue(
        proof, "energy", "Revenue from the energy fee", kuna_from(energy_fee, demand.billed)
    )
    _declare_revenue(proof, "total", proof.label, from_demand + from_energy)
    return fees


demand_fees = _declare_demand_fees()
two_part_bill = kuna_from(energy_fee, demand.billed) + MONTHS * sum(
    demand_fees[customers.key] * sum(customers.loads.values()) for customers in CLASSES
)
"""Straight from the fees and quantities, and not from the filing's own proof of revenue."""

for _flow, _clause in (("import", "1.4, 10.3"), ("transit", "8.4, 10.3")):
    _fee = _two_part.input(
        f"{_flow}_fee", LIPA_PER_KWH, f"Fee on {_flow}", clause=_clause, default=0
    )
    methodology.require(
        f"{_flow}-fee",
        _fee.equals(0),
        f"The study charges no fee on {_flow}: across the border, only exports pay.",
        clause=_clause,
        at=_fee,
        severity="warning",
    )

methodology.review(
    "export-fee",
    "Are exports charged on physical flows, and only until inter-TSO compensation takes over?",
    clause="1.4, 10.3",
    at=_two_part,
)
methodology.review(
    "fee-structure",
    "Do customers alone pay, on yearly subscriptions, with no variation by time or place?",
    clause="7.4, 10.2",
    at=_two_part,
)
