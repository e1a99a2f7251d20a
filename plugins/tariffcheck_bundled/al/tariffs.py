"""Each group's charges for using the network (8.1, 8.2, 8.4 to 8.8)."""

from tariffcheck.sdk import (
    POSITIVE,
    RATE,
    TEXT,
    Expr,
    Figure,
    Section,
    choose,
    given,
    maximum,
    parameter,
)
from tariffcheck_bundled.al.allocation import capacity, energy, fixed, groups, variable
from tariffcheck_bundled.al.edition import declare_dispute, methodology
from tariffcheck_bundled.al.period import rises_uniformly
from tariffcheck_bundled.al.price_cap import declare_path
from tariffcheck_bundled.al.transition import declare_transitional
from tariffcheck_bundled.al.units import KWH, METERED_KW, ONE_BILL, PER_BILL, PER_KW_MONTH, PER_KWH

MONTHS = parameter("Months in a year", 12, clause="8.4")

base_prices: list[Figure] = []
"""Every price of the base year from which a path may start."""


def _carry_forward(charge: Section, cost_price: Figure, billed_on: Expr) -> Expr:
    """Give a charge its transitional rate and its path. Returns what the base year charges."""
    transitional = declare_transitional(charge, cost_price, billed_on)
    base_prices.extend((cost_price, transitional))
    charged = choose(rises_uniformly, transitional, cost_price)
    declare_path(charge, cost_price.unit, charged, billed_on)
    return charged


capacity_charge = groups.section(
    "capacity_charge", "Capacity charge", clause="8.4", may_be_absent=True
)
kw_months = MONTHS * capacity
capacity_price = capacity_charge.result(
    "price",
    PER_KW_MONTH,
    "Price of capacity",
    symbol="Pcapacity",
    formula=fixed / kw_months,
    headline=True,
    billed_on=kw_months,
    rule="capacity-price",
    message="The monthly price of capacity is the group's fixed costs over twelve times its kW.",
    slips={"the price for a year, which would be charged every month": fixed / capacity},
)
capacity_rate = _carry_forward(capacity_charge, capacity_price, kw_months)

energy_charge = groups.section("energy_charge", "Energy charge", clause="8.1, 8.5, 8.7")
two_part = given(capacity_charge)
energy_price = energy_charge.result(
    "price",
    PER_KWH,
    "Price of energy",
    symbol="Penergy",
    formula=choose(two_part, variable, fixed + variable) / energy,
    headline=True,
    billed_on=energy,
    rule="energy-price",
    message="A kWh bears the variable costs and, if there is no capacity charge, the fixed ones.",
    slips={
        "the price with fixed costs, which the capacity charge recovers too": (
            (fixed + variable) / energy
        ),
        "the price without fixed costs, though there is no capacity charge": variable / energy,
    },
)
energy_rate = _carry_forward(energy_charge, energy_price, energy)

time_of_day = groups.section(
    "time_of_day", "Peak and off-peak prices", clause="8.8", may_be_absent=True
)
case = time_of_day.input("costs_and_benefits", TEXT, "Account of the costs and benefits")
peak_share = time_of_day.input("peak_cost_share", RATE, "Peak share of variable costs")


def _declare_zone(key: str, label: str, share: Expr) -> tuple[Figure, Figure, Expr]:
    zone = time_of_day.section(key, f"{label} energy charge")
    zone_energy = zone.input("energy_kwh", KWH, f"{label} energy", domain=POSITIVE)
    price = zone.result(
        "price",
        PER_KWH,
        f"{label} price",
        formula=share * variable / zone_energy + choose(two_part, 0, fixed / energy),
        headline=True,
        billed_on=zone_energy,
        rule="time-of-day-price",
        message="Peak and off-peak energy each bear their own part of the variable costs.",
    )
    return zone_energy, price, _carry_forward(zone, price, zone_energy)


peak_energy, peak_price, peak_rate = _declare_zone("peak", "Peak", peak_share)
off_peak_energy, off_peak_price, off_peak_rate = _declare_zone(
    "off_peak", "Off-peak", 1 - peak_share
)
methodology.require(
    "time-of-day-energy",
    (peak_energy + off_peak_energy).equals(energy),
    "Peak and off-peak energy add up to the group's energy.",
    clause="8.8",
    at=time_of_day,
)
methodology.require(
    "peak-price-order",
    peak_price >= off_peak_price,
    "The peak price is below the off-peak price.",
    clause="8.8",
    at=peak_price,
    own=True,
)
methodology.review(
    "time-of-day-case",
    "Do the differences in price justify the meters that peak and off-peak prices need?",
    clause="8.8",
    at=case,
)

bills = capacity_charge.table("bills", "Monthly capacity bills", clause="8.2", may_be_empty=True)
bills.input("customer", TEXT, "Customer")
contracted = bills.input("contracted_kw", METERED_KW, "Capacity guaranteed by contract")
peak_load = bills.input("peak_kw", METERED_KW, "Peak load of the last twelve months")
billed = bills.result(
    "billed_kw",
    METERED_KW,
    "Billing capacity",
    formula=maximum(contracted, peak_load),
    billed_on=capacity_rate,
    rule="billing-capacity",
    message="A customer pays for its twelve-month peak or its contracted capacity, if higher.",
    slips={"the contracted capacity alone": contracted, "the peak load alone": peak_load},
)
bills.result(
    "charge",
    PER_BILL,
    "Capacity charge for the month",
    formula=billed * capacity_rate,
    headline=True,
    billed_on=ONE_BILL,
    rule="capacity-bill",
    message="The capacity charge is the billing capacity times the group's price.",
)
disputed = declare_dispute(bills)
methodology.review(
    "excess-demand",
    "Is any penalty for demand above the contracted capacity reasonable?",
    clause="8.2",
    at=capacity_charge,
)
