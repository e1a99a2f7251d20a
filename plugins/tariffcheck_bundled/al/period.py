"""The regulatory period (3), and which periods are transitional (14.5)."""

from tariffcheck.sdk import (
    COUNT,
    DATE,
    POSITIVE,
    TEXT,
    YEAR,
    Expr,
    Figure,
    Section,
    Table,
    given,
    parameter,
)
from tariffcheck_bundled.al.edition import methodology

INITIAL_PERIODS = parameter("Initial regulatory periods", 3, COUNT, clause="14.5")

period = methodology.section("regulatory_period", "Regulatory period", clause="3.1")
number = period.input(
    "number", COUNT, "Number of the period", clause="14.1", domain=POSITIVE, regulated=True
)
base_year = period.input(
    "base_year", YEAR, "First year of the period", clause="1.3", regulated=True
)
last_year = period.input("last_year", YEAR, "Last year of the period", regulated=True)
test_year_end = period.input("test_year_end", DATE, "Last day of the test year", clause="1.5")
rate_design_study = period.input(
    "rate_design_study", TEXT, "Rate design study", clause="14.5", optional=True
)

methodology.require(
    "year-in-period",
    (base_year <= methodology.year) & (methodology.year <= last_year),
    "The tariff year lies within the regulatory period.",
    clause="1.3, 1.9",
    at=period,
)
methodology.review(
    "regulatory-period",
    "Is this the period that ERE's regulatory statement sets, and the same as transmission's?",
    clause="3.1, 3.3, 14.1",
    at=period,
)


def declare_year(table: Table, label: str, *, first: Expr, at: Section) -> Figure:
    """The year of a table that runs from `first` to the period's end, in any order."""
    year = table.input("year", YEAR, label, unique=True)
    in_period = table.all((year >= first) & (year <= last_year))
    methodology.require(
        "period-years",
        in_period & table.count().equals(last_year - first + 1),
        f"{table.label}: each year up to the end of the period has one row.",
        clause=table.clause,
        at=at,
    )
    return year


rises_uniformly = (number <= INITIAL_PERIODS) & (number.equals(1) | ~given(rate_design_study))
"""Whether the old rates go on, scaled up, in place of the prices that follow from costs."""

methodology.require(
    "first-period-structure",
    ~given(rate_design_study),
    "The first period keeps the tariff structure of 1 March 2009: no study can revise it.",
    clause="14.5",
    at=rate_design_study,
    when=number.equals(1),
)
methodology.review(
    "rate-design",
    "Does the study rest on each group's pattern of use and cost of service?",
    clause="14.5",
    at=rate_design_study,
)
