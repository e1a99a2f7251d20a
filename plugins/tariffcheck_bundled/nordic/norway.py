"""Norway: zonal charges for marginal losses, and a power charge for the rest (slides 34, 35)."""

from tariffcheck.sdk import (
    MONEY,
    SIGNED,
    TEXT,
    Methodology,
    can_deliver,
    category,
    choose,
    here,
    hookimpl,
    price,
)
from tariffcheck_bundled.nordic import point_tariff as shared

ZONES, PERIODS = 5, ("peak day", "peak night", "off-peak")

methodology, allowed_revenue = shared.point_tariff(
    "no-point-tariff-2003", "Norway: the point tariff of the main grid", "NOK", "slide 34"
)

periods = methodology.table("energy", "Energy by zone and period", clause="slide 35")
zone = periods.input("zone", TEXT, "Zone")
period = periods.input("period", category(*PERIODS), "Period")
usual = shared.usual_factor(methodology)
energy = shared.energy_charge(
    methodology,
    periods,
    shared.loss_factor(methodology, periods, "generation_factor", "Factor for generation", usual),
    shared.loss_factor(methodology, periods, "load_factor", "Factor for load", usual),
    "Generation and load each pay their own loss factor, times their energy, times its price.",
)
methodology.require(
    "one-factor",
    periods.count(where=(zone == here(zone)) & (period == here(period))) <= 1,
    "A zone has one pair of loss factors in each period.",
    clause="slide 35",
    at=period,
)
energy_revenue = shared.energy_revenue(methodology, periods, energy)
methodology.require(
    "zones",
    periods.count() == ZONES * len(PERIODS),
    "The slides have five zones, each with three periods.",
    clause="slide 34",
    at=energy_revenue,
    severity="warning",
)
methodology.require(
    "periods",
    periods.count(where=zone == here(zone)) >= len(PERIODS),
    "Each zone has factors for three periods.",
    clause="slide 34",
    at=zone,
    severity="warning",
)

congestion = methodology.input(
    "congestion_revenue", MONEY, "Revenue from the capacity charge", clause="slide 34"
)
connection = methodology.input(
    "connection_revenue", MONEY, "Revenue from the connection charge", clause="slide 34"
)
other_charges = energy_revenue + congestion + connection
methodology.result(
    "residual",
    MONEY,
    "Residual for the power charge",
    formula=allowed_revenue - other_charges,
    clause="slide 34",
    headline=True,
    message="The power charge makes up what the other three charges leave of allowed revenue.",
    slips={
        "the residual with no credit for congestion": allowed_revenue - energy_revenue - connection
    },
)

power = methodology.table("power_charges", "Power charges", clause="slide 34")
payer = power.input("payer", category("generation", "load"), "Payer", unique=True)
kw = power.input("kw", shared.KW, "Power charged")
per_kw = power.input(
    "price", price("NOK/kW", step="0.01"), "Power price", measured=True, domain=SIGNED, billed_on=kw
)
power.result(
    "revenue",
    MONEY,
    "Revenue from the power charge",
    formula=per_kw * kw,
    rule="power-charge",
    message="A power charge is its price times the power charged.",
)
carried = choose(payer == "load", periods.sum(energy.withdrawn), periods.sum(energy.injected))
can_deliver("power-volume", carried * shared.KWH_IN_MWH, kw, clause="slide 34", at=kw)
methodology.require(
    "both-pay",
    power.count() == 2,
    "Generation and load both pay.",
    clause="slide 34",
    at=payer,
    severity="warning",
)
shared.hold_to_revenue(
    methodology, other_charges + power.sum(per_kw * kw), allowed_revenue, "slide 34"
)

methodology.review(
    "marginal-losses",
    "Do the factors reflect the marginal losses of each zone and period?",
    clause="slide 35",
    at=periods,
)
methodology.review(
    "other-charges",
    "Is the capacity charge the cost of congestion, and the connection charge that of security?",
    clause="slide 34",
    at=congestion,
)


@hookimpl
def tariffcheck_methodologies() -> list[Methodology]:
    return [methodology]
