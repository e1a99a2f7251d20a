"""Retail revenue by what drives it, and each category's part of that (5.2, Attachment 2)."""

from tariffcheck.sdk import MONEY, POSITIVE, RATE, Expr, Figure, can_deliver, given, number
from tariffcheck_bundled.xk.arithmetic import total
from tariffcheck_bundled.xk.clauses import DEMAND, DUOS, ENERGY, RETAIL, STANDING
from tariffcheck_bundled.xk.columns import requested
from tariffcheck_bundled.xk.edition import for_kek, methodology
from tariffcheck_bundled.xk.inputs import categories as sold
from tariffcheck_bundled.xk.inputs.categories import PERIODS, Period, categories
from tariffcheck_bundled.xk.inputs.energy_balance import regulated_sales
from tariffcheck_bundled.xk.revenues import from_kostt, supply
from tariffcheck_bundled.xk.revenues.summary import allowed_revenue
from tariffcheck_bundled.xk.tariffs import duos, tuos
from tariffcheck_bundled.xk.units import KWH, KWH_PER_MWH, PER_KWH, PER_MWH

retail = methodology.section("retail", "Retail tariffs", clause=RETAIL, required=for_kek)


def _all_categories(key: str, label: str, figure: Figure) -> Figure:
    return retail.result(
        key,
        figure.unit,
        label,
        clause="5.1",
        formula=categories.sum(figure),
        rule="category-totals",
        message="A total is the sum over the tariff categories.",
    )


all_customers = _all_categories("customers", "All customers", sold.customers)
all_sales = _all_categories("sales_kwh", "All sales", sold.sales)
all_demand = _all_categories(
    "coincident_demand_kw", "All coincident demand", sold.coincident_demand
)
weighted_customers = retail.result(
    "weighted_customers",
    number("customers", step=1),
    "Weighted customers",
    clause="5.1",
    formula=categories.sum(sold.weighting * sold.customers),
    message="Customers count by their cost of metering, billing and collection.",
    slips={"the number of customers, not weighted": all_customers},
)
can_deliver("peak-demand", all_sales, all_demand, clause="5.1", at=all_demand)
methodology.require(
    "peak-demand",
    tuos.peak >= all_demand,
    "The system's peak is below what the regulated categories alone draw at that time.",
    clause="5.1",
    at=tuos.peak,
    when=given(retail),
    own=True,
)

customer_costs = retail.result(
    "customer_costs",
    MONEY,
    "Customer-related costs",
    clause=STANDING,
    formula=requested(supply.retail_costs + supply.margin + supply.head_office_share),
    message="Customer-related costs are supply's retail costs, margin and head office costs.",
)
# Each unit that the categories leave out is billed on top of revenue, at the average charge.
methodology.require(
    "category-sales",
    all_sales.equals(KWH_PER_MWH * requested(regulated_sales)),
    "The categories' sales differ from the sales to regulated customers in the energy balance.",
    clause="5.1",
    at=all_sales,
    billed_on=(customer_costs - allowed_revenue) / all_sales,
    own=True,
)
methodology.require(
    "category-customers",
    all_customers.equals(requested(supply.customers)),
    "The categories' customers differ from those for whom retail costs are allowed.",
    clause="5.1",
    at=all_customers,
    billed_on=-customer_costs / all_customers,
    own=True,
)

power_costs = retail.result(
    "power_costs",
    MONEY,
    "Power costs to recover",
    formula=requested(supply.business.allowed_revenue) - customer_costs,
    message="The rest of supply's revenue is for power, net of subsidies and adjustments.",
)
capacity_share = retail.input(
    "capacity_share", RATE, "Capacity share", clause="5.2", default="30%", regulated=True
)
capacity_costs = retail.result(
    "capacity_costs",
    MONEY,
    "Capacity part of power costs",
    clause=DEMAND,
    formula=capacity_share * power_costs,
    message="A set share of power costs is for capacity, and follows demand.",
)
transmission_costs = from_kostt.take(
    retail, "transmission_network_costs", "Transmission network costs", tuos.network_revenue, DEMAND
)
methodology.limit(
    "transmission-network-costs",
    transmission_costs,
    "The network's costs are a part of the transmission charges.",
    clause=DEMAND,
    at_most=requested(from_kostt.charges),
)
operator_costs = retail.result(
    "operator_costs",
    MONEY,
    "System and market operator costs",
    clause=ENERGY,
    formula=requested(from_kostt.charges) - transmission_costs,
    message="The operators' costs are the transmission charges that are not for the network.",
)
energy_costs = retail.result(
    "energy_costs",
    MONEY,
    "Energy-related costs",
    clause=ENERGY,
    formula=power_costs - capacity_costs + operator_costs,
    message="Energy bears the operators' costs, and power costs less their capacity part.",
)

_sections = {p: retail.section(p.section.key, p.section.label, clause=ENERGY) for p in PERIODS}
_srmc = {
    period: section.input(
        "srmc", PER_MWH, f"SRMC in {period.name}", clause="5.2", domain=POSITIVE, regulated=True
    )
    for period, section in _sections.items()
}


def _sales_in(period: Period) -> Figure:
    return _sections[period].result(
        "sales_kwh",
        KWH,
        f"All sales in {period.name}",
        formula=categories.sum(period.share * sold.sales),
        rule="period-sales",
        message="A period's sales are each category's sales times its share for that period.",
    )


srmc_revenue = retail.result(
    "srmc_revenue",
    MONEY,
    "Revenue at SRMC",
    clause=ENERGY,
    formula=total(_srmc[period] * _sales_in(period) for period in PERIODS) / KWH_PER_MWH,
    message="Revenue at SRMC is each period's sales times its marginal cost.",
)
# A category's allocation factor is SRMC × its sales / revenue at SRMC. Its charge divides by the
# same sales, so the cost of a kWh is the same for all.
ENERGY_COST = {
    period: section.result(
        "energy_cost",
        PER_KWH,
        f"Energy cost per kWh in {period.name}",
        formula=energy_costs / srmc_revenue * _srmc[period] / KWH_PER_MWH,
        rule="period-energy-cost",
        message="Energy-related costs are shared among the periods by their sales at SRMC.",
        slips={"the yearly average, not weighted by SRMC": energy_costs / all_sales},
    )
    for period, section in _sections.items()
}

costs = categories.section("costs", "Allocated costs", clause=DEMAND)


def _by_demand(key: str, label: str, pool: Expr) -> Figure:
    return costs.result(
        key,
        MONEY,
        label,
        formula=pool * sold.coincident_demand / all_demand,
        rule="demand-allocation",
        message="Capacity costs are shared by coincident peak demand.",
        slips={"shared by sales, not by demand": pool * sold.sales / all_sales},
    )


capacity = _by_demand("capacity", "Allocated capacity costs", capacity_costs)
transmission = _by_demand("transmission", "Allocated transmission costs", transmission_costs)
distribution = costs.result(
    "distribution",
    MONEY,
    "Allocated distribution costs",
    formula=duos.demand_charge * sold.coincident_demand,
    rule="distribution-allocation",
    message="A category bears the DUOS demand charge of its voltage on its coincident demand.",
)
losses = costs.result(
    "losses",
    MONEY,
    "Allocated distribution losses",
    clause=DUOS,
    formula=duos.energy_charge * sold.sales,
    rule="loss-allocation",
    message="A category bears the DUOS energy charge of its voltage on its sales.",
)
energy = costs.result(
    "energy",
    MONEY,
    "Allocated energy costs",
    clause=ENERGY,
    formula=sold.sales * total(period.share * ENERGY_COST[period] for period in PERIODS),
    rule="energy-allocation",
    message="A category bears each period's energy cost on its sales in that period.",
)
