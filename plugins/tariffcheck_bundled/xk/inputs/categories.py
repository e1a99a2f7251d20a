"""The tariff categories, with their customers, demand and sales in year T (5.1)."""

from typing import NamedTuple

from tariffcheck.sdk import (
    COUNT,
    FACTOR,
    FLAG,
    POSITIVE,
    RATE,
    TEXT,
    Figure,
    Section,
    can_deliver,
    category,
    given,
    parameter,
)
from tariffcheck_bundled.xk.arithmetic import total
from tariffcheck_bundled.xk.clauses import DEMAND, REACTIVE, STANDING
from tariffcheck_bundled.xk.edition import for_kek, methodology
from tariffcheck_bundled.xk.units import HOURS, KVARH, KW, KWH

TRANSMISSION = "110kv"
LONGEST_MONTH = parameter("Hours in the longest month", 744, HOURS, clause="5.1")

categories = methodology.table("categories", "Categories", clause="5.1", required=for_kek)
categories.input("name", TEXT, "Category", unique=True)
voltage = categories.input("voltage", category(TRANSMISSION, "35kv", "10kv", "0.4kv"), "Voltage")
metering = categories.input("metering", category("demand", "two_rate", "one_rate"), "Metering")
is_household = categories.input("household", FLAG, "Household", default=False)

on_distribution = ~voltage.equals(TRANSMISSION)
pays_demand = metering.equals("demand")
pays_reactive = pays_demand & on_distribution

customers = categories.input("customers", COUNT, "Customers", domain=POSITIVE)
weighting = categories.input("customer_weighting", FACTOR, "Customer weighting")
sales = categories.input("sales_kwh", KWH, "Sales", domain=POSITIVE)
coincident_demand = categories.input("coincident_demand_kw", KW, "Coincident demand")
categories.input("load_duration_hours", HOURS, "Load duration", optional=True).derive(
    sales / coincident_demand,
    when=coincident_demand > 0,
    rule="load-duration",
    message="The load duration is annual sales over coincident demand.",
)

standing = categories.section("standing", "Standing charge", clause=STANDING)

demand = categories.section(
    "demand", "Demand charge", clause=DEMAND, required=pays_demand, may_be_absent=True
)
chargeable_demand = demand.input(
    "chargeable_kw", KW, "Sum of monthly peak demands", clause="5.1", domain=POSITIVE
)
can_deliver(
    "chargeable-demand",
    sales,
    chargeable_demand,
    clause="5.1",
    at=chargeable_demand,
    hours=LONGEST_MONTH,
)

reactive = categories.section(
    "reactive", "Reactive charge", clause=REACTIVE, required=pays_reactive, may_be_absent=True
)
reactive_energy = reactive.input("metered_kvarh", KVARH, "Metered reactive energy", clause="5.1")


class Period(NamedTuple):
    """One of the four charging periods, in a category's row."""

    name: str
    section: Section
    share: Figure


class Season(NamedTuple):
    name: str
    high: Period
    low: Period


def _period(name: str) -> Period:
    section = categories.section(name.replace(" ", "_"), name.capitalize())
    share = section.input("share_of_sales", RATE, f"{name.capitalize()} share", measured=True)
    return Period(name, section, share)


SEASONS = [
    Season(name, _period(f"{name} high"), _period(f"{name} low")) for name in ("winter", "summer")
]
PERIODS = [period for season in SEASONS for period in (season.high, season.low)]

methodology.require(
    "period-shares",
    total(period.share for period in PERIODS).equals(1),
    "The four periods' shares of a category's sales sum to 100%.",
    clause="5.1",
    at=categories,
)
methodology.require(
    "household-demand-charge",
    ~pays_demand,
    "No demand charge applies to households.",
    clause="5.2",
    at=metering,
    when=is_household,
)
for section, applies, message in (
    (demand, pays_demand, "Only a category with demand metering has a demand charge."),
    (reactive, pays_reactive, "Only demand-metered distribution customers have a reactive charge."),
):
    methodology.require(
        "charge-scope", ~given(section), message, clause=section.clause, at=section, when=~applies
    )
methodology.review(
    "allocation-data",
    "Are demand, period shares, customer weightings and the sales of unmetered households sound, "
    "and is every category of households marked as one?",
    clause="5.1",
    at=categories,
)
