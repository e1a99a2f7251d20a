"""Sweden: nodal charges for marginal losses, and a power charge by latitude (slides 36 to 38)."""

from tariffcheck.sdk import (
    MONEY,
    RATE,
    TEXT,
    Figure,
    Methodology,
    between,
    can_deliver,
    hookimpl,
    number,
    parameter,
    price,
)
from tariffcheck_bundled.nordic import point_tariff as shared

ENERGY_SHARE = parameter("Share of revenue from energy charges", "50%", clause="slide 36")
PER_KW = price("SEK/kW", step="0.1")

methodology, allowed_revenue = shared.point_tariff(
    "se-point-tariff-2003", "Sweden: the point tariff of the main grid", "SEK", "slide 36"
)

points = methodology.table("points", "Connection points", clause="slide 38")
points.input("name", TEXT, "Connection point", unique=True)
latitude = points.input(
    "latitude", number("degrees", step="0.1"), "Latitude", domain=between(-90, 90), measured=True
)

periods = points.table("energy", "Energy by hour or period", clause="slide 37")
periods.input("period", TEXT, "Hour or period", unique=True)
factor = shared.loss_factor(
    methodology, periods, "loss_factor", "Marginal loss factor", shared.usual_factor(methodology)
)
energy = shared.energy_charge(
    methodology,
    periods,
    factor,
    -factor,
    "The charge is the loss factor, times injection less withdrawal, times the price of energy.",
)


def _power_price(key: str, carried: Figure) -> tuple[Figure, Figure]:
    """The power and price of one direction. The two outermost points fix the line of prices."""
    kw = points.input(f"{key}_kw", shared.KW, f"Power for {key}")
    per_kw = points.input(f"{key}_price", PER_KW, f"Price of {key}", measured=True, billed_on=kw)
    south, north = points.min(latitude), points.max(latitude)
    first, last = (points.min(per_kw, where=latitude == end) for end in (south, north))
    methodology.require(
        "latitude",
        per_kw == first + (last - first) * (latitude - south) / (north - south),
        "The price is off the straight line between the southernmost and the northernmost point.",
        clause="slide 38",
        at=per_kw,
        when=north > south,
        severity="warning",
        billed_on=kw,
    )
    kwh = periods.sum(carried) * shared.KWH_IN_MWH
    can_deliver("power-volume", kwh, kw, clause="slide 38", at=kw)
    return kw, per_kw


in_kw, in_price = _power_price("injection", energy.injected)
out_kw, out_price = _power_price("withdrawal", energy.withdrawn)
on_power = in_price * in_kw + out_price * out_kw
power_charge = points.result(
    "power_charge",
    MONEY,
    "Power charge",
    formula=on_power,
    message="Injection and withdrawal each pay their price on their power.",
    slips={"computed with the two prices swapped": out_price * in_kw + in_price * out_kw},
)

energy_revenue = shared.energy_revenue(methodology, periods, energy)
power_revenue = methodology.result(
    "power_revenue",
    MONEY,
    "Revenue from power charges",
    formula=points.sum(power_charge),
    clause="slide 38",
    headline=True,
    message="The revenue from power charges is their sum.",
)
leeway = methodology.setting("split_leeway", "Leeway in the split of revenue", "5%", RATE)
both = energy_revenue + power_revenue
for _condition in (
    energy_revenue >= (ENERGY_SHARE - leeway) * both,
    energy_revenue <= (ENERGY_SHARE + leeway) * both,
):
    methodology.require(
        "revenue-split",
        _condition,
        "Energy charges and power charges each bring about half of the revenue.",
        clause="slide 36",
        at=energy_revenue,
        severity="warning",
    )
shared.hold_to_revenue(
    methodology, energy_revenue + points.sum(on_power), allowed_revenue, "slide 36"
)

methodology.review(
    "marginal-losses",
    "Do the factors reflect the marginal losses of each point and period?",
    clause="slide 37",
    at=points,
)


@hookimpl
def tariffcheck_methodologies() -> list[Methodology]:
    return [methodology]
