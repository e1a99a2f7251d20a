"""A category's energy charges in the four periods, for each kind of meter (5.2, Attachment 2)."""

from tariffcheck.sdk import FACTOR, Figure, Term, choose, given, match
from tariffcheck_bundled.xk.arithmetic import total
from tariffcheck_bundled.xk.clauses import ENERGY
from tariffcheck_bundled.xk.edition import methodology
from tariffcheck_bundled.xk.inputs import categories as sold
from tariffcheck_bundled.xk.inputs.categories import PERIODS, SEASONS, Period, Season, categories
from tariffcheck_bundled.xk.revenues.summary import collection_rate
from tariffcheck_bundled.xk.tariffs import allocation as allocated
from tariffcheck_bundled.xk.tariffs.adjustment import declare_factor, publish
from tariffcheck_bundled.xk.tariffs.fixed_charges import duos_factor, energy_scale
from tariffcheck_bundled.xk.units import PER_KWH

ratio = categories.input(
    "high_to_low_ratio", FACTOR, "High-to-low ratio", clause="5.2", default=2, regulated=True
)
methodology.require(
    "ratio-scope",
    ratio.equals(0),
    "A ratio of high to low charges can be imposed only on categories with two-rate meters.",
    clause="5.2",
    at=ratio,
    when=given(ratio) & ~sold.metering.equals("two_rate"),
)

_network = choose(
    sold.pays_demand,
    (1 - duos_factor) * allocated.distribution,
    allocated.transmission + allocated.distribution,
)
network_cost = allocated.costs.result(
    "network_per_kwh",
    PER_KWH,
    "Network cost per kWh",
    clause=ENERGY,
    formula=(_network + allocated.losses) / sold.sales,
    rule="network-cost-per-kwh",
    message="Losses, and network costs that no demand charge bears, are spread over all periods.",
    slips={"computed without distribution losses": _network / sold.sales},
)
_high_sales = total(season.high.share for season in SEASONS) * sold.sales
capacity_cost = allocated.costs.result(
    "capacity_per_high_kwh",
    PER_KWH,
    "Capacity cost per high-period kWh",
    clause=ENERGY,
    formula=choose(sold.pays_demand, 0, allocated.capacity / _high_sales),
    rule="capacity-cost-per-kwh",
    message="Where there is no demand charge, capacity costs are spread over the high periods.",
    slips={"spread over all periods": allocated.capacity / sold.sales},
)
_factors = {period: declare_factor(period.section) for period in PERIODS}


def _declare_cost(period: Period, *added: Figure) -> Figure:
    cost = total((allocated.ENERGY_COST[period], *added))
    return period.section.result(
        "cost_per_kwh",
        PER_KWH,
        f"Full cost per kWh in {period.name}",
        clause=ENERGY,
        formula=cost / collection_rate,
        rule="period-cost",
        message="A kWh bears energy and network costs and, in high periods, capacity costs.",
        slips={"not divided by the collection rate": cost},
    )


def _declare_charge(period: Period, cost: Figure, average: Figure, in_ratio: Term) -> Figure:
    by_meter = {
        "demand": cost * energy_scale,
        "two_rate": choose(ratio > 0, in_ratio, cost),
        "one_rate": average,
    }
    return period.section.result(
        "cost_reflective",
        PER_KWH,
        f"Cost-reflective charge in {period.name}",
        clause=ENERGY,
        formula=match(sold.metering, by_meter),
        billed_on=period.share * sold.sales * _factors[period],
        rule="energy-charge",
        message=(
            "An energy charge is its period's cost. One rate, or an imposed ratio of high to low, "
            "raises the same revenue in each season."
        ),
        slips={"the period's own cost, whatever the meter or ratio": cost},
    )


def _declare_season(season: Season) -> dict[Period, Figure]:
    high, low = season.high, season.low
    high_cost = _declare_cost(high, network_cost, capacity_cost)
    low_cost = _declare_cost(low, network_cost)
    share = high.share + low.share
    average = allocated.costs.result(
        f"{season.name}_average_per_kwh",
        PER_KWH,
        f"Average cost per kWh in {season.name}",
        clause=ENERGY,
        formula=(high.share * high_cost + low.share * low_cost) / share,
        rule="season-average",
        message="A season's average cost weights its two periods by their sales.",
        slips={"the unweighted mean of the two periods": (high_cost + low_cost) / 2},
    )
    # A filer may round the low charge and multiply that, so the high one is built on it.
    low_in_ratio = average * share / (ratio * high.share + low.share)
    low_charge = _declare_charge(low, low_cost, average, low_in_ratio)
    return {high: _declare_charge(high, high_cost, average, ratio * low_charge), low: low_charge}


REFLECTIVE = {p: charge for season in SEASONS for p, charge in _declare_season(season).items()}
PUBLISHED = {
    p: publish(p.section, charge, f"Energy charge in {p.name}", p.share * sold.sales, _factors[p])
    for p, charge in REFLECTIVE.items()
}

for season in SEASONS:
    methodology.require(
        "one-rate",
        _factors[season.low].equals(_factors[season.high]),
        "A one-rate meter has one charge in a season, so its two periods are adjusted alike.",
        clause=ENERGY,
        at=_factors[season.low],
        when=sold.metering.equals("one_rate"),
    )
