"""The ceiling on the average tariff, and the path of prices through the period (5.4, 10)."""

from tariffcheck.sdk import (
    COUNT,
    FACTOR,
    MONEY,
    RATE,
    SIGNED,
    TEXT,
    YEARS,
    Expr,
    Figure,
    Section,
    Table,
    Unit,
    category,
    here,
    parameter,
)
from tariffcheck_bundled.al import allocation, asset_base, balances
from tariffcheck_bundled.al.edition import LARGE_MOVE, methodology
from tariffcheck_bundled.al.period import base_year, declare_year, last_year
from tariffcheck_bundled.al.revenue import allowed_revenue
from tariffcheck_bundled.al.units import GWH, KWH_PER_GWH, PER_KWH

FEWEST_OPERATORS = parameter("Fewest operators in the study", 3, COUNT, clause="10.4")
FEWEST_YEARS = parameter("Fewest years in the study", 3, YEARS, clause="10.4")
EXPENSES = ("labour", "labour_productivity", "procurement", "technology")

price_cap = methodology.section("price_cap", "Price cap", clause="10.1")
billed = allocation.groups.sum(allocation.energy)
average_tariff = price_cap.result(
    "average_tariff",
    PER_KWH,
    "Average tariff of the base year",
    formula=allowed_revenue / billed,
    headline=True,
    billed_on=billed,
    message="The base year's ceiling is the revenue requirement over the energy billed.",
    slips={
        "computed on the energy received": (
            allowed_revenue / (balances.energy.received * KWH_PER_GWH)
        ),
        "the average of the network charges alone": allocation.network / billed,
    },
)

years = price_cap.table("years", "Years after the base year", clause="5.4", may_be_empty=True)
year = declare_year(years, "Rate year", first=base_year + 1, at=price_cap)
average_assets = years.input("average_assets", MONEY, "Estimated average asset base")
years.input("losses_gwh", GWH, "Estimated losses")
inflation = years.input(
    "inflation",
    RATE,
    "Consumer price inflation",
    symbol="RPI",
    clause="10.2",
    domain=SIGNED,
    measured=True,
    regulated=True,
)
efficiency = years.input(
    "efficiency",
    RATE,
    "Efficiency factor",
    symbol="X",
    clause="10.2",
    domain=SIGNED,
    regulated=True,
)
performance = years.input(
    "performance",
    RATE,
    "Performance factor",
    clause="10.3",
    domain=SIGNED,
    default=0,
    regulated=True,
)
revision = years.input(
    "revised_by",
    TEXT,
    "Forecast or decision that revised the factors",
    clause="10.2",
    optional=True,
)
factor = years.result(
    "adjustment_factor",
    FACTOR,
    "Annual adjustment factor",
    symbol="A",
    clause="10.2, 10.3",
    formula=1 + inflation - efficiency + performance,
    billed_on=allowed_revenue,
    message="The adjustment factor is 1, plus inflation, less X, plus any performance factor.",
    slips={
        "the factor with X added, not subtracted": 1 + inflation + efficiency + performance,
        "the factor without X": 1 + inflation + performance,
        "the change alone, without the 1": inflation - efficiency + performance,
        "(1 + RPI) × (1 − X)": (1 + inflation) * (1 - efficiency) + performance,
    },
)


def _year_before(table: Table, its_year: Figure, price: Figure, base_price: Expr) -> Expr:
    return table.first(price, where=its_year.equals(here(its_year) - 1), default=base_price)


ceiling = years.input("average_tariff", PER_KWH, "Ceiling on the average tariff", billed_on=billed)
ceiling.derive(
    _year_before(years, year, ceiling, average_tariff) * factor,
    clause="3.5, 10.2, 10.6",
    rule="tariff-ceiling",
    message="A year's ceiling is that of the year before, times the adjustment factor.",
    slips={"the base year's ceiling times this year's factor alone": average_tariff * factor},
)
methodology.require(
    "negative-efficiency",
    efficiency >= 0,
    "X is a yearly reduction in costs, and this one raises prices.",
    clause="1.6, 10.2",
    at=efficiency,
    severity="warning",
    billed_on=-allowed_revenue,
)
methodology.require(
    "assets-against-estimates",
    asset_base.total <= years.max(average_assets) * (1 + LARGE_MOVE),
    "The asset base is far above what is estimated for each later year of the period.",
    clause="5.4, 6.1",
    at=asset_base.total,
    when=years.count() > 0,
    own=True,
)


def declare_path(charge: Section, unit: Unit, base_price: Expr, billed_on: Expr) -> None:
    """One component of the network tariff, in each year after the base year."""
    path = charge.table("path", "Prices after the base year", clause="10.2", may_be_empty=True)
    price_year = declare_year(path, "Year of the price", first=base_year + 1, at=charge)
    adjustment = years.lookup(factor, where=year.equals(price_year))
    price = path.input("price", unit, "Price in the year", billed_on=billed_on)
    price.derive(
        _year_before(path, price_year, price, base_price) * adjustment,
        clause="10.2, 10.6",
        rule="price-path",
        message="A year's price is that of the year before, times the adjustment factor.",
        slips={"the base year's price times this year's factor alone": base_price * adjustment},
    )


study = price_cap.section(
    "benchmarking",
    "Study behind the efficiency factor",
    clause="10.4",
    required=last_year > base_year,
    may_be_absent=True,
)
operators = study.table("operators", "Operators compared")
operators.input("name", TEXT, "Operator", unique=True)
observed = operators.input("years", YEARS, "Years examined")
methodology.require(
    "benchmarking",
    operators.count(where=observed >= FEWEST_YEARS) >= FEWEST_OPERATORS,
    "X rests on at least three operators, each examined over at least three years.",
    clause="10.4",
    at=study,
)
expenses = study.table("expenses", "Expenses that X covers", clause="10.5")
expense = expenses.input("category", category(*EXPENSES, "other"), "Category")
for required in EXPENSES:
    methodology.require(
        "efficiency-categories",
        expenses.any(expense.equals(required)),
        f"X covers four categories of expenses at least, {required.replace('_', ' ')} among them.",
        clause="10.5",
        at=study,
    )

methodology.review(
    "yearly-estimates",
    "Are the yearly assets and losses sound estimates, and is inflation the official forecast?",
    clause="5.4, 10.2",
    at=inflation,
)
methodology.review(
    "revised-factors",
    "Does the forecast or decision that is cited give these factors, in place of the earlier ones?",
    clause="10.2, 10.3",
    at=revision,
)
methodology.review(
    "performance-factor",
    "Is the performance factor clearly defined, and can the operator supply the data behind it?",
    clause="10.3",
    at=performance,
    when=~performance.equals(0),
)
methodology.review(
    "stable-prices",
    "Do prices stay fairly stable, and do they signal efficient use of the network?",
    clause="2.3",
)
