"""From the cap to each level's prices (StromNEV §§ 12 to 17, 20, 21)."""

from tariffcheck.sdk import (
    COUNT,
    FACTOR,
    MONEY,
    POSITIVE,
    TEXT,
    Expr,
    between,
    can_deliver,
    category,
    choose,
    given,
    here,
    match,
    needs_basis,
)
from tariffcheck_bundled.de.prices import declare_prices
from tariffcheck_bundled.de.prices.units import KW, KWH, PER_CUSTOMER, PER_KW
from tariffcheck_bundled.de.prices.yearly import FULL_YEAR, KNEE, Line
from tariffcheck_bundled.de.revenue_cap import cap, cost_shares
from tariffcheck_bundled.de.revenue_cap.edition import methodology

CASCADE = "StromNEV § 14(1), (2)"
PROOF = "StromNEV § 20(1)"
SALES = "StromNEV § 20(1), Anlage 5"
METERING = "StromNEV §§ 14(4), 17(7), 20(1)"
ORDER = "HöS", "HöS/HS", "HS", "HS/MS", "MS", "MS/NS", "NS"

pricing = methodology.section("pricing", "Pricing", clause="StromNEV § 21(1)", may_be_absent=True)
to_collect = pricing.input("revenue_cap", MONEY, "Revenue cap to collect", regulated=True)
to_collect.derive(
    cap.total,
    when=given(cost_shares.section),
    rule="cap-priced",
    message="Prices are made from the year's revenue cap.",
)
lighting = pricing.input(
    "street_lighting", MONEY, "Costs of street lighting", clause="StromNEV Anlage 3", default=0
)

prices = declare_prices(methodology, only_if=given(pricing))
levels, yearly = prices.levels, prices.yearly
rank = match(prices.level, {name: place for place, name in enumerate(ORDER)})
full_year_price = yearly.above.charge(FULL_YEAR)
is_above = rank.equals(levels.max(rank, where=rank < here(rank), default=-1))
is_below = rank.equals(levels.min(rank, where=rank > here(rank), default=-1))
methodology.require(
    "prices-without-cap",
    given(pricing),
    "These prices are held only against each other, as the filing has no `pricing`.",
    clause=PROOF,
    at=levels,
    when=~given(pricing) & levels.position.equals(1),
    severity="warning",
)
is_transmission = given(yearly.is_transmission) & yearly.is_transmission
methodology.require(
    "transmission-operator",
    ~is_transmission,
    "The rules for a transmission operator's cap and uniform prices are not implemented. This "
    "filing is checked as a distributor's.",
    clause="StromNEV § 3(3)",
    at=yearly.is_transmission,
    when=is_transmission,
    severity="warning",
)

section = levels.section(
    "cascade", "Costs and sales", clause=CASCADE, required=given(pricing), may_be_absent=True
)
own_costs = section.input("own_costs", MONEY, "Own costs", clause="StromNEV § 13, Anlage 3")
reductions = section.input(
    "reductions", MONEY, "Reductions that the level's prices fund", default=0
)
reduced_for = section.input("reductions_basis", TEXT, "What the reductions are for", optional=True)
needs_basis("reduction-basis", reductions, reduced_for, clause=PROOF)
peak = section.input("peak_kw", KW, "Simultaneous peak", clause="StromNEV § 16(1)", domain=POSITIVE)

has_level_above = levels.any(rank < here(rank))
draw = section.section(
    "draw",
    "Draw from the level above",
    required=given(section) & has_level_above,
    may_be_absent=True,
)
draw_peak = draw.input("peak_kw", KW, "Peak of the draw", domain=POSITIVE)
draw_energy = draw.input("energy_kwh", KWH, "Energy of the draw")
degree = draw.input(
    "degree", FACTOR, "Degree of simultaneity", domain=between(0, 1), measured=True, optional=True
)
cascaded = draw.input("costs", MONEY, "Cascaded costs", optional=True)
methodology.require(
    "draw-incomplete",
    given(degree),
    "A draw from one of the operator's own levels needs its `degree`.",
    clause=CASCADE,
    at=draw,
    when=given(draw) & has_level_above,
)
methodology.require(
    "upstream-draw-missing",
    given(draw),
    "The highest level states no `draw` from the upstream network, so its sales are not held "
    "against it.",
    clause=SALES,
    at=section,
    when=given(section) & ~has_level_above & ~is_transmission,
    severity="warning",
)
methodology.disallow(
    "draw-from-upstream",
    cascaded,
    "What the highest level pays the upstream operator is part of its `own_costs`.",
    clause=CASCADE,
    when=given(cascaded) & ~has_level_above,
)

annual = section.result(
    "annual_costs",
    MONEY,
    "Yearly costs of the level",
    formula=own_costs + reductions + choose(has_level_above, cascaded, 0),
    clause="StromNEV § 14(3), Anlage 3",
    rule="level-costs",
    message="A level bears its own costs, and those cascaded from the level above.",
)
specific = section.result(
    "specific_cost",
    PER_KW,
    "Specific yearly cost",
    formula=annual / peak,
    clause="StromNEV § 16(1)",
    rule="cost-per-kw",
    message="The specific cost is the level's yearly costs over its simultaneous peak.",
)
cost_above = levels.lookup(specific, where=is_above)
cascaded.derive(
    cost_above * degree * draw_peak,
    when=has_level_above,
    rule="cascaded-costs",
    message="A level takes the specific cost above it, times its draw's degree and peak.",
    slips={"computed without the degree of simultaneity": cost_above * draw_peak},
)


def _on(line: Line, kw: Expr, kwh: Expr) -> Expr:
    return line.capacity * kw + line.energy * kwh / 100


def _by_hours(kw: Expr, kwh: Expr) -> Expr:
    return choose(kwh < KNEE * kw, _on(yearly.below, kw, kwh), _on(yearly.above, kw, kwh))


degree_by_prices = levels.lookup(
    _by_hours(here(draw_peak), here(draw_energy)) / here(draw_peak) / full_year_price,
    where=is_above,
)
methodology.require(
    "draw-degree",
    degree.equals(degree_by_prices),
    "The level below is a customer like any other, so its degree follows from its hours of use "
    "and the prices above it.",
    clause="StromNEV § 14(2)",
    at=degree,
    when=given(draw) & levels.lookup(yearly.undisputed, where=is_above, default=has_level_above),
)
methodology.require(
    "prices-from-costs",
    full_year_price <= specific,
    "At 8,760 h a kW pays more than the level's specific cost, so the prices are too high.",
    clause="StromNEV § 17(3) to (5), Anlage 4 no. 4",
    at=yearly.above.section,
    when=given(section) & yearly.undisputed,
    unit=PER_KW,
    billed_on=peak,
)
methodology.require(
    "prices-below-costs",
    full_year_price >= specific,
    "At 8,760 h a kW pays less than the level's specific cost. An operator need not raise prices.",
    clause="StromNEV §§ 17(3), 21(2)",
    at=yearly.above.section,
    when=given(section) & yearly.undisputed,
    unit=PER_KW,
    billed_on=peak,
    severity="note",
)

sales = section.table("sales", "Forecast sales", clause=SALES, may_be_empty=True)
system = sales.input(
    "system",
    category("below_2500", "from_2500", "no_load_metering", "other"),
    "Prices",
    unique=True,
)
sold_peak = sales.input("peak_kw", KW, "Sum of the customers' own peaks")
sold = sales.input("energy_kwh", KWH, "Energy")
points = sales.input("connections", COUNT, "Connections", optional=True)
other_revenue = sales.input("revenue", MONEY, "Revenue at other prices", optional=True)
methodology.require(
    "sales-incomplete",
    match(
        system,
        {
            "below_2500": given(yearly.below.section),
            "from_2500": given(yearly.above.section),
            "no_load_metering": given(prices.unmetered.section)
            & (given(points) | ~given(prices.unmetered.base)),
            "other": given(other_revenue),
        },
    ),
    "Sales need their prices on this level, their `connections` if there is a base price, and "
    "their `revenue` if they are at other prices.",
    clause=SALES,
    at=sales,
)
for name, in_range in (
    ("below_2500", sold <= KNEE * sold_peak),
    ("from_2500", sold >= KNEE * sold_peak),
):
    methodology.require(
        "sales-range",
        in_range,
        "These customers' energy and peaks give hours of use outside the range of their prices.",
        clause=SALES,
        at=sold,
        when=system.equals(name),
    )
can_deliver("peak-too-low", sold, sold_peak, clause=SALES, at=sold_peak)
can_deliver("peak-too-low", draw_energy, draw_peak, clause=SALES, at=draw_peak)


def _passed_down(term: Expr) -> Expr:
    return levels.sum(term, where=is_below & given(draw))


delivered = sales.sum(sold) + _passed_down(draw_energy)
can_deliver("peak-too-low", delivered, peak, clause=SALES, at=peak)
leeway = methodology.setting("balance_leeway", "Leeway of a level's peak", "1%")
weighted = sales.sum(_by_hours(sold_peak, sold)) / full_year_price + _passed_down(
    degree * draw_peak
)
for bound in (peak >= weighted * (1 - leeway), peak <= weighted * (1 + leeway)):
    methodology.require(
        "group-calculation",
        bound,
        "The simultaneous peak should be the sum of all customers' peaks, each times its degree. "
        "Forecast sums show this only roughly.",
        clause="StromNEV Anlage 4 no. 2",
        at=peak,
        when=given(section) & yearly.undisputed,
        severity="warning",
    )
most_losses = methodology.setting("highest_losses", "Highest plausible losses of a level", "10%")
methodology.require(
    "sales-too-low",
    draw_energy * (1 - most_losses) <= delivered,
    "The level draws much more energy than it sells and passes down. Low forecasts raise prices.",
    clause=SALES,
    at=draw_energy,
    own=True,
)

metering_costs = section.input(
    "metering_costs", MONEY, "Metering costs", clause=METERING, default=0
)
meters = section.table("meters", "Metering charge", clause=METERING, may_be_empty=True)
meters.input("name", TEXT, "Name")
charge = meters.input("charge", PER_CUSTOMER, "Yearly charge", measured=True)
metered = meters.sum(charge * meters.input("count", COUNT, "Metering points"))
methodology.require(
    "metering-revenue",
    metered <= metering_costs,
    "A level's metering charges collect more than its metering costs.",
    clause=METERING,
    at=metering_costs,
    billed=True,
)
methodology.require(
    "metering-missing",
    levels.any(given(meters)),
    "No level lists its `meters`. What metering charges collect is part of the cap, and is not "
    "counted here.",
    clause=METERING,
    at=pricing,
    when=given(pricing) & levels.all(given(section)),
    severity="warning",
)

unmetered = prices.unmetered
base_charges = choose(given(unmetered.base), unmetered.base * points, 0)
collected = levels.sum(
    sales.sum(
        match(
            system,
            {
                "below_2500": _on(yearly.below, sold_peak, sold),
                "from_2500": _on(yearly.above, sold_peak, sold),
                "no_load_metering": base_charges + unmetered.energy * sold / 100,
                "other": other_revenue,
            },
        )
    )
    - reductions
)
distributed = levels.sum(own_costs + metering_costs) + lighting
# Cost centres may share out the cap as it was before its factors were rounded for show.
slack = methodology.setting("cost_centre_leeway", "Leeway of the cost centres' sum", "0.01%")
for_network = to_collect - levels.sum(metering_costs) - lighting
methodology.set_billed(collected + levels.sum(metered) + lighting, clause=PROOF, at_most=None)
methodology.require(
    "cost-centres",
    distributed <= to_collect * (1 + slack),
    "The cost centres hold more than the revenue cap.",
    clause="StromNEV §§ 13, 21(1)",
    at=to_collect,
    unit=MONEY,
)
methodology.require(
    "billed-revenue",
    collected <= for_network,
    "On the forecast sales, the prices collect more than the cap leaves after metering and "
    "street lighting.",
    clause="StromNEV §§ 15(2), 20(1), 21",
    at=to_collect,
    unit=MONEY,
    billed=True,
)
for holds, place in (
    (distributed >= to_collect * (1 - slack), pricing),
    (collected >= for_network, to_collect),
    (metered >= metering_costs, metering_costs),
):
    methodology.require(
        "under-recovery",
        holds,
        "Less is distributed or collected here than the cap allows. An operator need not raise "
        "its prices.",
        clause="StromNEV §§ 20(1), 21(2)",
        at=place,
        unit=MONEY,
        severity="note",
    )

methodology.review(
    "cost-allocation",
    "Are costs put on the prescribed cost centres directly, or by documented and steady keys? "
    "Are the forecasts and reductions realistic, and any special terms between operators reported?",
    clause="StromNEV §§ 12 to 14, Anlage 2",
    at=pricing,
)
methodology.review(
    "report",
    "Is there a report, with its annex and the proof of revenue, from which an expert can follow "
    "the prices? Do they change on 1 January, and were downstream operators told in time?",
    clause="StromNEV §§ 20(2), 21(3), 28",
    at=pricing,
)
methodology.review(
    "other-charges",
    "Does the operator offer monthly and individual charges, pool and pay for decentralised "
    "feed-in as the ordinance demands, and charge nothing for billing, feed-in or distance?",
    clause="StromNEV §§ 15(1), 17(1), (2a), (7) to (9), 18, 19",
    at=pricing,
)
