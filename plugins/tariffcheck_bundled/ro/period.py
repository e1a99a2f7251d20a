"""The regulatory period, its years and their inflation (art. 6, 24, 77)."""

from tariffcheck.sdk import MONEY, POSITIVE, RATE, SIGNED, YEAR, Expr, given
from tariffcheck_bundled.ro.edition import FIRST_YEAR, in_fourth_period, methodology

period = methodology.section("period", "Regulatory period", clause="art. 23", required=False)
reference_year = period.input("reference_year", YEAR, "Reference year", clause="art. 6")
reference_revenue = period.input(
    "reference_revenue",
    MONEY,
    "Reference revenue",
    symbol="Vreferință",
    clause="art. 24",
    domain=POSITIVE,
    regulated=True,
)

years = period.table("years", "Years of the period", clause="art. 26")
year = years.input("year", YEAR, "Year", unique=True)
inflation = years.input(
    "inflation",
    RATE,
    "Inflation",
    symbol="RI",
    clause="art. 77",
    domain=SIGNED,
    optional=True,
    measured=True,
    regulated=True,
)

t = year - reference_year
"""A row's place in the period, from 1."""
tariff_t = methodology.year - reference_year
price_level = years.product(1 + inflation, where=year <= methodology.year)


def in_tariff_year(term: Expr) -> Expr:
    return years.lookup(term, where=year.equals(methodology.year))


methodology.require(
    "period",
    reference_year.equals(FIRST_YEAR - 1),
    "The reference year of the fourth regulatory period is 2019.",
    clause="art. 6",
    at=reference_year,
    when=in_fourth_period,
)
methodology.require(
    "period",
    years.all((t >= 1) & (t <= years.count())) & years.any(year.equals(methodology.year)),
    "The years follow the reference year without a gap, and the tariff year is one of them.",
    clause="art. 6",
    at=period,
)
methodology.require(
    "period-length",
    years.count().equals(5),
    "A regulatory period has five years as a rule.",
    clause="art. 6",
    at=period,
    severity="warning",
)
methodology.require(
    "inflation",
    given(inflation),
    "Each year of the period up to the tariff year needs its inflation.",
    clause="art. 77",
    at=years,
    when=year <= methodology.year,
)
