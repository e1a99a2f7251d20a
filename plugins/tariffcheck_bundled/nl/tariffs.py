"""The carriers and prices of each tariff category (3.8-3.15)."""

from functools import reduce
from operator import or_

from tariffcheck.sdk import (
    COUNT,
    MONEY,
    POSITIVE,
    RATE,
    Expr,
    Figure,
    Section,
    Term,
    between,
    can_deliver,
    category,
    choose,
    given,
    match,
    number,
    parameter,
    volumes_agree,
)
from tariffcheck_bundled.nl.carriers import SHORT_USE_SHARE, Carriers, estimates, time_blocks
from tariffcheck_bundled.nl.cascade import costs_of, to_ls
from tariffcheck_bundled.nl.edition import (
    KW,
    KWH,
    PER_KW_MONTH,
    PER_KW_WEEK,
    PER_KW_YEAR,
    PER_KWH,
    PER_YEAR,
    methodology,
)
from tariffcheck_bundled.nl.levels import (
    UpperLevel,
    ehs,
    hs,
    hs_ms,
    ls,
    ms,
    ms_ls,
    transport_costs,
    ts,
)

WEEK_OF_MONTH = parameter("Monthly prices in 52 weekly ones", 18, clause="3.9(2)") / 52
LS_ENERGY_SHARE = parameter("Share of energy", "84%", clause="3.11(1)a")
CAPACITIES = {
    size: parameter(f"Notional capacity of {size}", kw, number("kW", step="0.01"), clause="annex 6")
    for size, kw in (
        ("1x6A", "0.05"),
        ("1x10A", "0.5"),
        ("3x25A", 4),
        ("3x35A", 20),
        ("3x50A", 30),
        ("3x63A", 40),
        ("3x80A", 50),
    )
}
GAP = methodology.setting("volume_gap", "Gap between offtake and the volume billed", "10%", RATE)


def _if_filed(section: Section, term: Term) -> Expr:
    return choose(given(section), term, 0)


def _tariff(level: UpperLevel, clause: str, offtake: Expr) -> Section:
    return level.section.section(
        "tariff", f"Tariff of {level.name}", clause=clause, required=offtake > 0, may_be_absent=True
    )


def _power(tariff: Section, maxima: str = "monthly maxima") -> tuple[Figure, Figure]:
    contracted = tariff.input("contracted_kw", KW, "Contracted power")
    return contracted, tariff.input("monthly_max_kw", KW, f"Sum of the twelve {maxima}")


def _energy(level: UpperLevel, tariff: Section, monthly: Figure) -> Figure:
    energy = tariff.input("energy_kwh", KWH, "Energy billed")
    volumes_agree(
        "volumes",
        energy,
        level.offtake,
        "The energy billed is far from the offtake by which the costs were shared.",
        clause="3.18(1)",
        within=GAP,
    )
    can_deliver("peak", energy, monthly / 12, clause="3.18(1)", at=monthly)
    return energy


def _above_ms(level: UpperLevel, *, weighted: bool) -> Expr:
    """Half on contracted power and half on monthly maxima. Gives what the category is billed."""
    tariff = _tariff(level, "3.9(1)", level.offtake)
    contracted, monthly = _power(
        tariff, "weighted monthly maxima" if weighted else "monthly maxima"
    )
    short = tariff.section("short_use", "Up to 600 hours", clause="3.9(2)", may_be_absent=True)
    short_contracted = short.input("contracted_kw", KW, "Contracted power on short use")
    weekly = short.input("weekly_max_kw", KW, "Sum of the weekly maxima")
    further = _if_filed(short, SHORT_USE_SHARE * short_contracted)
    if not weighted:
        further += time_blocks(tariff, short_use=True)

    carriers = Carriers(tariff, costs_of(level))
    yearly_price = carriers.price(
        "contracted_price", PER_KW_YEAR, "contracted power", "50%", contracted, further
    )
    weeks = _if_filed(short, WEEK_OF_MONTH * weekly)
    monthly_price = carriers.price(
        "monthly_price", PER_KW_MONTH, "the monthly maximum", "50%", monthly, weeks
    )
    short_price = short.result(
        "contracted_price",
        PER_KW_YEAR,
        "Price of contracted power on short use",
        formula=SHORT_USE_SHARE * yearly_price,
        billed_on=short_contracted,
        rule="short-use-price",
        message="Short use pays half the price of contracted power.",
    )
    weekly_price = short.result(
        "weekly_price",
        PER_KW_WEEK,
        "Price of the weekly maximum",
        formula=WEEK_OF_MONTH * monthly_price,
        billed_on=weekly,
        rule="weekly-price",
        message="The weekly price is 18/52 of the monthly one.",
        slips={"12/52 of the monthly price": monthly_price * 12 / 52},
    )
    methodology.require(
        "volumes",
        level.offtake >= (1 - GAP) * monthly / 12,
        "The peaks by which the costs were shared are below the mean monthly maximum.",
        clause="3.7(3)a",
        at=level.offtake,
        when=given(tariff),
        own=True,
    )
    # The carriers count short use already, at the fractions that its prices ought to be.
    beyond = (short_price - SHORT_USE_SHARE * yearly_price) * short_contracted
    beyond += (weekly_price - WEEK_OF_MONTH * monthly_price) * weekly
    return _if_filed(tariff, carriers.close()) + _if_filed(short, beyond)


def _medium_voltage() -> Expr:
    """MS and MS/LS, which pay the same prices but for a surcharge. Gives what both are billed."""
    tariff = _tariff(ms, "3.10(1)", ms.offtake + ms_ls.if_filed(ms_ls.offtake))
    contracted, monthly = _power(tariff)
    energy = _energy(ms, tariff, monthly)
    blocks = time_blocks(tariff)

    below = _tariff(ms_ls, "3.10(2)", ms_ls.offtake)
    below_ordinary, below_monthly = _power(below)
    below_energy = _energy(ms_ls, below, below_monthly)
    below_contracted = below_ordinary + time_blocks(below)
    groups = below.input(
        "group_max_kw",
        KW,
        "Monthly maxima of MS/LS members of MS groups",
        clause="3.15(2)",
        default=0,
    )

    carriers = Carriers(tariff, costs_of(ms))
    further = blocks + _if_filed(below, below_contracted)
    yearly_price = carriers.price(
        "contracted_price", PER_KW_YEAR, "contracted power", "25%", contracted, further
    )
    further = _if_filed(below, below_monthly)
    monthly_price = carriers.price(
        "monthly_price", PER_KW_MONTH, "the monthly maximum", "25%", monthly, further
    )
    further = _if_filed(below, below_energy)
    energy_price = carriers.price("energy_price", PER_KWH, "energy", "50%", energy, further)

    surcharged = below_contracted + groups / 12
    surcharge = below.result(
        "surcharge",
        PER_KW_YEAR,
        "Surcharge for the transformers",
        formula=costs_of(ms_ls) / surcharged,
        billed_on=surcharged,
        message="The surcharge on contracted power covers the costs left on MS/LS.",
    )
    bills = [surcharge * groups / 12]
    for of_ms, formula, volume in (
        (yearly_price, yearly_price + surcharge, below_contracted),
        (monthly_price, monthly_price, below_monthly),
        (energy_price, energy_price, below_energy),
    ):
        price = below.result(
            of_ms.key,
            of_ms.unit,
            f"{of_ms.label} on MS/LS",
            formula=formula,
            billed_on=volume,
            headline=True,
            rule="transformer-price",
            message="MS/LS pays the prices of MS, with the surcharge on contracted power.",
        )
        # The carriers of MS count these volumes already, at their own prices.
        bills.append((price - of_ms) * volume)
    return _if_filed(tariff, carriers.close()) + _if_filed(below, sum(bills))


def _large_connections() -> tuple[Expr, Expr]:
    """LS above 3x80A. Gives its costs, and what it is billed."""
    tariff = ls.section.section("large", "LS above 3x80A", clause="3.11(1)a", may_be_absent=True)
    share = tariff.input("share", RATE, "Share of the costs of LS", domain=between(0, 1))
    costs = tariff.result(
        "costs",
        MONEY,
        "Costs of large connections",
        formula=share * costs_of(ls),
        rule="large-costs",
        message="Large connections bear their stated share of the costs of LS.",
    )
    contracted = tariff.input("contracted_kw", KW, "Contracted power")
    normal = tariff.input("normal_kwh", KWH, "Energy in normal hours", domain=POSITIVE)
    low = tariff.input("low_kwh", KWH, "Energy in low hours")
    single = tariff.input("single_kwh", KWH, "Energy on a single rate")
    low_price, single_price = (
        tariff.input(f"{key}_price", PER_KWH, label, clause="3.11(2)", measured=True, billed_on=kwh)
        for key, label, kwh in (
            ("low", "Price in low hours", low),
            ("single", "Single rate", single),
        )
    )
    blocks = time_blocks(tariff)
    carriers = Carriers(tariff, costs)
    carriers.price("contracted_price", PER_KW_YEAR, "contracted power", "16%", contracted, blocks)
    other_hours = low_price * low + single_price * single
    normal_price = tariff.result(
        "normal_price",
        PER_KWH,
        "Price in normal hours",
        formula=(LS_ENERGY_SHARE * carriers.costs - other_hours) / normal,
        billed_on=normal,
        headline=True,
        message="The three energy prices together cover 84% of the costs.",
    )
    methodology.require(
        "energy-share",
        other_hours <= LS_ENERGY_SHARE * carriers.costs,
        "The low and single rates alone bill more than the 84% that energy covers.",
        clause="3.11(1)a",
        at=low_price,
        when=given(tariff),
        billed=True,
    )
    energy = normal + low + single
    can_deliver("peak", energy, contracted + blocks, clause="3.18(1)", at=contracted)
    methodology.require(
        "volumes",
        energy <= to_ls.offtake,
        "Large connections alone are billed more energy than LS takes from the transformers.",
        clause="3.7(3)b",
        at=to_ls.offtake,
        when=given(tariff) & given(to_ls.section),
        own=True,
    )
    methodology.review(
        "low-voltage-split",
        "Is the large connections' share of the costs of LS fair, and were the low hours set "
        "with the suppliers?",
        clause="3.11, 3.13",
        at=tariff,
    )
    billed = carriers.close() + normal_price * normal + other_hours
    return _if_filed(tariff, costs), _if_filed(tariff, billed)


def _small_connections(costs: Expr) -> Expr:
    """LS up to 3x80A, switched connections included. Gives what they are billed."""
    tariff = ls.section.section("small", "LS up to 3x80A", clause="3.11(3)")
    sizes = tariff.table("sizes", "Sizes of connection", clause="annex 6")
    size = sizes.input("size", category(*CAPACITIES), "Largest fuse", unique=True)
    connections = sizes.input("connections", COUNT, "Connections that pay")
    capacity = match(size, CAPACITIES)
    all_capacity = sizes.sum(connections * capacity)
    price = tariff.result(
        "capacity_price",
        PER_KW_YEAR,
        "Price of notional capacity",
        formula=costs / all_capacity,
        billed_on=all_capacity,
        message="Small connections bear all their costs by notional capacity.",
    )
    charge = sizes.result(
        "charge",
        PER_YEAR,
        "Yearly charge of a connection",
        clause="3.11(3)",
        formula=price * capacity,
        billed_on=connections,
        headline=True,
        rule="capacity-charge",
        message="A connection pays the price on the notional capacity of its size.",
    )
    return ls.if_filed(sizes.sum(charge * connections))


billed = _above_ms(ehs, weighted=True) + _above_ms(hs, weighted=True)
billed += _above_ms(ts, weighted=False) + _above_ms(hs_ms, weighted=False) + _medium_voltage()
large_costs, large_billed = _large_connections()
billed += large_billed + _small_connections(costs_of(ls) - large_costs)
# Without an estimate, prices that follow their formulas bill exactly the costs.
methodology.set_billed(
    billed,
    clause="3.2(1), 3.6",
    at_most=transport_costs,
    when=reduce(or_, map(given, estimates)),
    message="The filed prices bill more on the filed volumes than the costs that they cover.",
)

methodology.review(
    "categories",
    "Is each consumer, group and string of lamp posts in its category, short use within 600 "
    "hours, and no small connection that only generates charged?",
    clause="3.1, 3.5, 3.8, 3.9(2), 3.12",
)
methodology.review(
    "billed-volumes",
    "Are maxima on EHS and HS weighted by annex 5, groups billed on their joint profile, and "
    "variable or time-limited rights left out of contracted power?",
    clause="3.9(3)-(7), 3.10(3), 3.14, 3.15",
)
