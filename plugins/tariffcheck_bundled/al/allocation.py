"""Customer groups (7.3), their forecasts (8.3) and their part of the costs (8.4 to 8.6)."""

from tariffcheck.sdk import (
    COUNT,
    MONEY,
    POSITIVE,
    RATE,
    TEXT,
    Expr,
    Figure,
    between,
    can_deliver,
    category,
    choose,
    here,
)
from tariffcheck_bundled.al import balances, costs, losses, services
from tariffcheck_bundled.al.edition import LOAD_MARGIN, methodology
from tariffcheck_bundled.al.revenue import allowed_revenue
from tariffcheck_bundled.al.units import KW, KWH, KWH_PER_GWH, VOLTAGE

MONTHS = 12
KW_PER_MW = 1000

allocation = methodology.section("allocation", "Costs of using the network", clause="8.4, 8.5")
reactive_cost = allocation.input(
    "reactive_power", MONEY, "Revenue requirement of reactive power", clause="7.1.4"
)
other_services = (
    services.metering.sum(services.metering_cost) + services.reconnection_cost + reactive_cost
)
network = allocation.result(
    "use_of_network",
    MONEY,
    "Revenue requirement of the network",
    clause="3.8, 7.1",
    formula=allowed_revenue - other_services,
    message="Network charges recover the revenue requirement, less that of the other services.",
    slips={"the whole requirement, so the other services are paid for twice": allowed_revenue},
)
other_variable = allocation.input("other_variable_costs", MONEY, "Variable costs other than losses")
fixed_total = allocation.result(
    "fixed_costs",
    MONEY,
    "Fixed costs of the network",
    formula=network - costs.technical_losses - costs.non_technical_losses - other_variable,
    rule="network-fixed-costs",
    message="Fixed costs are the network's requirement, less losses and other variable costs.",
)
methodology.require(
    "over-allocation",
    fixed_total >= 0,
    "The other services and the variable costs cannot take more than the revenue requirement.",
    clause="8.4, 8.5",
    at=fixed_total,
)

groups = methodology.table("customer_groups", "Customer groups", clause="8.3")
name = groups.input("name", TEXT, "Group", unique=True)
voltage = groups.input("voltage", VOLTAGE, "Voltage level", clause="7.3")
status = groups.input("customers", category("tariff", "non_tariff"), "Kind of customers")
capacity = groups.input("capacity_kw", KW, "Delivery capacity", symbol="L", domain=POSITIVE)

months = groups.table("months", "Energy billed by month")
months.input("month", COUNT, "Month", domain=between(1, MONTHS), unique=True)
monthly = months.input("energy_kwh", KWH, "Energy billed in the month")
energy = groups.result(
    "energy_kwh",
    KWH,
    "Energy billed",
    symbol="E",
    formula=months.sum(monthly),
    headline=True,
    rule="yearly-energy",
    message="A group's energy is the sum of its months.",
)
methodology.require(
    "twelve-months",
    months.count().equals(MONTHS),
    "A group's energy is forecast for each month of the base year.",
    clause="8.3",
    at=groups,
)

technical_kwh = groups.input("technical_losses_kwh", KWH, "Technical losses attributed")
non_technical_kwh = groups.input(
    "non_technical_losses_kwh",
    KWH,
    "Non-technical losses attributed",
    default=0,
    billed_on=losses.price,
)
methodology.limit(
    "non-technical-losses",
    non_technical_kwh,
    "Only tariff customers bear non-technical losses.",
    clause="5.8, 7.1.1, 8.6",
    equals=0,
    when=status.equals("non_tariff"),
)

key = groups.input("fixed_cost_share", RATE, "Share of fixed costs", clause="8.4", regulated=True)
fixed = groups.result(
    "fixed_costs",
    MONEY,
    "Allocated fixed costs",
    clause="8.4",
    formula=fixed_total * key,
    rule="fixed-allocation",
    message="A group bears the network's fixed costs times its share.",
)
methodology.require(
    "allocation-total",
    groups.sum(key).equals(1),
    "The shares of fixed costs sum to 100%, so that the groups bear the requirement exactly once.",
    clause="8.4",
    at=allocation,
    billed_on=fixed_total,
)


def _part(cost: Expr, weight: Figure) -> Expr:
    return cost * weight / groups.sum(weight)


def _loss_cost(key: str, label: str, cost: Figure, attributed: Figure) -> Figure:
    return groups.result(
        key,
        MONEY,
        label,
        clause="2.5, 8.6",
        formula=choose(cost > 0, _part(cost, attributed), 0),
        rule="loss-allocation",
        message="The cost of losses is shared out by the losses attributed to each group.",
        slips={"a share by energy billed, whatever the voltage level": _part(cost, energy)},
    )


technical = _loss_cost(
    "technical_loss_cost", "Allocated technical losses", costs.technical_losses, technical_kwh
)
non_technical = _loss_cost(
    "non_technical_loss_cost",
    "Allocated non-technical losses",
    costs.non_technical_losses,
    non_technical_kwh,
)
variable = groups.result(
    "variable_costs",
    MONEY,
    "Allocated variable costs",
    clause="8.5, 8.6",
    formula=technical + non_technical + _part(other_variable, energy),
    rule="variable-allocation",
    message="A group's variable costs are its losses, and its part of the others by energy.",
)

for forecast, in_balance in (
    (groups.sum(energy, where=status.equals("tariff")), balances.energy.tariff),
    (groups.sum(energy, where=status.equals("non_tariff")), balances.energy.non_tariff),
    (groups.sum(technical_kwh), balances.energy.technical),
    (groups.sum(non_technical_kwh), balances.energy.non_technical),
):
    methodology.require(
        "groups-match-balance",
        in_balance.equals(forecast / KWH_PER_GWH),
        "The energy balance and the groups' forecasts show the same deliveries and losses.",
        clause="4.1, 8.3",
        at=in_balance,
    )

for table, level, clause in (
    (balances.loads, balances.load_voltage, "4.3"),
    (losses.levels, losses.voltage, "5.8, 14.6"),
    (services.metering, services.metering_voltage, "9.2"),
):
    methodology.require(
        "voltage-levels",
        table.any(level.equals(voltage)),
        f"The table {table.path} has a row for each voltage level that has customers.",
        clause=clause,
        at=voltage,
    )

can_deliver("group-capacity", energy, capacity, clause="8.3", at=capacity)
at_level = groups.sum(capacity, where=voltage.equals(here(voltage)))
large_loads = balances.loads.sum(balances.load, where=balances.load_voltage.equals(voltage))
methodology.require(
    "group-capacity",
    at_level >= large_loads * (1 - LOAD_MARGIN),
    "The groups at this voltage have less capacity than its large customers alone draw.",
    clause="4.3, 8.3",
    at=capacity,
    own=True,
    stake=capacity * (1 - large_loads / at_level),
)
for kind, at_peak in (("tariff", balances.power.tariff), ("non_tariff", balances.power.non_tariff)):
    methodology.require(
        "group-capacity",
        at_peak * (1 - LOAD_MARGIN) <= groups.sum(capacity, where=status.equals(kind)) / KW_PER_MW,
        "These customers draw more in the peak hour than their groups have capacity for.",
        clause="4.2, 8.3",
        at=at_peak,
        own=True,
    )

methodology.review(
    "forecasts",
    "Are the forecasts sound? Lower sales, capacity or customers raise prices, "
    "and more energy received raises the cost of target losses.",
    clause="4.1, 8.3, 9.2",
    at=groups,
)
methodology.review(
    "allocation-method",
    "Has ERE approved the method of allocation, and does it avoid cross-subsidies?",
    clause="2.3, 3.8",
)
methodology.review(
    "comparable-groups",
    "Do groups and subgroups go by voltage, and do comparable users pay the same charges?",
    clause="2.4, 7.2, 7.3",
)
methodology.review(
    "metering-point",
    "Is energy that is metered away from its point of delivery adjusted for the losses between?",
    clause="2.5",
)
