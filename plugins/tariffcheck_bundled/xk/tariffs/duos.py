"""Distribution use-of-system charges, for energy, reactive power and demand (Attachment 2)."""

from typing import NamedTuple

from tariffcheck.sdk import FACTOR, MONEY, RATE, Expr, Figure, choose, given, match
from tariffcheck_bundled.xk.arithmetic import total
from tariffcheck_bundled.xk.clauses import REACTIVE
from tariffcheck_bundled.xk.columns import requested
from tariffcheck_bundled.xk.edition import methodology
from tariffcheck_bundled.xk.inputs import categories as sold
from tariffcheck_bundled.xk.inputs.categories import categories
from tariffcheck_bundled.xk.revenues.kek import distribution, distribution_loss_costs
from tariffcheck_bundled.xk.revenues.summary import collection_rate
from tariffcheck_bundled.xk.tariffs.levels import LEVELS, Level, duos, low, middle, upper
from tariffcheck_bundled.xk.units import KW, KWH, PER_KVARH, PER_KW_YEAR, PER_KWH

CURRENT_REACTIVE_SHARES = {upper: "6%", middle: "30%", low: "2%"}
"""Footnote 20. They are defaults, not limits."""

entered_reactive_charge = duos.input(
    "entered_reactive_charge",
    PER_KVARH,
    "Entered reactive charge",
    clause="5.2",
    optional=True,
    regulated=True,
    billed_on=categories.sum(sold.reactive_energy, where=sold.pays_reactive),
)
reactive_is_entered = given(entered_reactive_charge)

_demand = {
    level: level.section.result(
        "demand_kw",
        KW,
        f"Demand connected at {level.name}",
        formula=categories.sum(sold.coincident_demand, where=level.serves),
        rule="level-demand",
        message="A level's demand is the coincident demand of the categories connected to it.",
    )
    for level in LEVELS
}
grossed_up_sales = duos.result(
    "grossed_up_sales_kwh",
    KWH,
    "Sales grossed up for losses",
    formula=total(level.laf * categories.sum(sold.sales, where=level.serves) for level in LEVELS),
    rule="grossed-up-sales",
    message="The energy entering distribution is each level's sales times its LAF.",
)
network_revenue = duos.result(
    "network_revenue",
    MONEY,
    "Revenue of distribution without losses",
    formula=requested(distribution.allowed_revenue - distribution_loss_costs),
    rule="duos-network-revenue",
    message="Demand and reactive charges recover the revenue of distribution, apart from losses.",
)
adjustment = duos.result(
    "revenue_adjustment",
    FACTOR,
    "Revenue adjustment coefficient",
    formula=network_revenue / total(level.lrmc * _demand[level] for level in LEVELS),
    message="The coefficient brings revenue at LRMC into line with allowed revenue.",
)


class Charges(NamedTuple):
    reactive_costs: Figure
    demand: Figure
    energy: Figure


def _declare_charges(level: Level) -> Charges:
    section, name, demand = level.section, level.name, _demand[level]
    revenue = section.result(
        "revenue",
        MONEY,
        f"LRMC-based revenue at {name}",
        formula=level.lrmc * demand * adjustment,
        rule="lrmc-revenue",
        message="A level's revenue is its LRMC times its demand times the adjustment coefficient.",
        slips={"not brought into line with allowed revenue": level.lrmc * demand},
    )
    share = section.input(
        "reactive_share",
        RATE,
        "Share of reactive power",
        clause=REACTIVE,
        default=CURRENT_REACTIVE_SHARES[level],
        regulated=True,
    )
    metered = categories.sum(sold.reactive_energy, where=level.serves & sold.pays_demand)
    reactive_costs = section.result(
        "reactive_costs",
        MONEY,
        f"Reactive power costs at {name}",
        clause=REACTIVE,
        formula=choose(
            reactive_is_entered,
            entered_reactive_charge * metered * collection_rate,
            share * revenue,
        ),
        rule="level-reactive-costs",
        message="Reactive power bears a share of the level, or what an entered charge raises.",
    )
    # Where no category is connected, the demand cancels from revenue over demand.
    unused = level.lrmc * adjustment * choose(reactive_is_entered, 1, 1 - share)
    demand_charge = section.result(
        "demand_charge",
        PER_KW_YEAR,
        f"DUOS demand charge at {name}",
        formula=choose(categories.any(level.serves), (revenue - reactive_costs) / demand, unused),
        headline=True,
        billed_on=demand,
        rule="duos-demand-charge",
        message="The demand charge is a level's revenue, less reactive power, over its demand.",
        slips={"computed without taking out reactive power": revenue / demand},
    )
    energy_charge = section.result(
        "energy_charge",
        PER_KWH,
        f"DUOS energy charge at {name}",
        formula=requested(distribution_loss_costs) * level.laf / grossed_up_sales,
        headline=True,
        billed_on=categories.sum(sold.sales, where=level.serves),
        rule="duos-energy-charge",
        message="The cost of losses is shared by sales, grossed up for the losses that they cause.",
        slips={"not grossed up by the LAF": requested(distribution_loss_costs) / grossed_up_sales},
    )
    methodology.require(
        "negative-charge",
        demand_charge >= 0,
        "The charge is negative.",
        clause=section.clause,
        at=demand_charge,
        own=True,
    )
    return Charges(reactive_costs, demand_charge, energy_charge)


CHARGES = {level: _declare_charges(level) for level in LEVELS}

demand_charge: Expr = match(sold.voltage, {lv.voltage: CHARGES[lv].demand for lv in LEVELS}, 0)
"""What a category pays. One on the transmission network pays nothing."""
energy_charge: Expr = match(sold.voltage, {lv.voltage: CHARGES[lv].energy for lv in LEVELS}, 0)
