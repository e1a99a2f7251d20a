"""The regulatory period (slide 25), its parameters (31, 32) and its forecasts (36)."""

from typing import NamedTuple

from tariffcheck.sdk import (
    RATE,
    SIGNED,
    YEAR,
    Expr,
    Figure,
    Table,
    Term,
    between,
    given,
    here,
    parameter,
    price,
    quantity,
)
from tariffcheck_bundled.si.edition import FIRST_YEAR, LAST_YEAR, methodology, year_in_first_period

KWH = quantity("kWh", step=1000)
KW_MONTHS = quantity("kW-months", step=1000)
PER_KWH = price("SIT/kWh", step="0.001")
PER_KW_MONTH = price("SIT/kW/month", step="0.01")

period = methodology.section("period", "Regulatory period", clause="slide 25")
first_year = period.input("first_year", YEAR, "First year of the period")
last_year = period.input("last_year", YEAR, "Last year of the period")
length = last_year - first_year + 1
in_first_period = year_in_first_period | ((first_year <= LAST_YEAR) & (last_year >= FIRST_YEAR))
"""A period that holds any year from 2003 to 2005 is the first, however it is drawn."""


class Yearly(NamedTuple):
    """A table with a row for each year of the period, in any order."""

    rows: Table
    year: Figure

    @property
    def elapsed(self) -> Expr:
        """The number of the row's year within the period, from 1."""
        return self.year - first_year + 1

    @property
    def covers_period(self) -> Expr:
        within = (first_year <= self.year) & (self.year <= last_year)
        return self.rows.count().equals(length) & self.rows.all(within)

    def year_before(self, term: Term, *, default: Term) -> Expr:
        return self.rows.lookup(term, where=self.year.equals(here(self.year) - 1), default=default)

    def earlier_years(self, term: Term) -> Expr:
        return self.rows.sum(term, where=self.year < here(self.year))

    def present_value(self, term: Term) -> Expr:
        """At the WACC, with each year's amount due at its end."""
        return self.rows.sum(term / (1 + wacc) ** self.elapsed)


wacc = period.input("wacc", RATE, "WACC before tax", clause="slide 32", regulated=True)
loss_price = period.input(
    "loss_price_per_kwh", PER_KWH, "Price of losses", clause="slide 32", regulated=True
)
depreciation_rate = period.input(
    "depreciation_rate", RATE, "Depreciation rate of new assets", clause="slide 31", regulated=True
)
first_year_share = period.input(
    "first_year_share",
    RATE,
    "Share of a year's depreciation in the year of investment",
    clause="slide 31",
    domain=between(0, 1),
    default="50%",
    regulated=True,
)

for rule, figure, value, message in (
    ("wacc", wacc, "5.1%", "The WACC is 5.1% before tax"),
    ("loss-price", loss_price, "8", "Losses are valued at 8 SIT/kWh"),
    ("depreciation-rate", depreciation_rate, "5%", "New assets depreciate by 5% a year"),
):
    methodology.limit(
        rule,
        figure,
        f"{message} in the first regulatory period.",
        clause=figure.clause,
        equals=parameter(f"{figure.label} in 2003-2005", value, figure.unit, clause=figure.clause),
        when=in_first_period,
    )
methodology.limit(
    "depreciation-beyond-assets",
    depreciation_rate,
    "At this rate, the first year's investment is written off by more than it cost.",
    clause="slide 31",
    at_most=1 / (length - 1 + first_year_share),
    when=~in_first_period & (length > 1),
)

years = methodology.table("years", "Years of the period", clause="slide 36")
year = years.input("year", YEAR, "Year", unique=True)
by_year = Yearly(years, year)
price_index = years.input(
    "price_index",
    RATE,
    "Historic change in the price index",
    symbol="PPI",
    clause="slide 27",
    domain=SIGNED,
    optional=True,
    measured=True,
    regulated=True,
)
forecast_power = years.input("power_kw_months", KW_MONTHS, "Forecast power", regulated=True)
forecast_energy = years.input("energy_kwh", KWH, "Forecast energy", regulated=True)

methodology.require(
    "period",
    first_year.equals(FIRST_YEAR) & last_year.equals(LAST_YEAR),
    "The first regulatory period runs from 2003 to 2005.",
    clause="slide 25",
    at=period,
    when=in_first_period,
)
methodology.require(
    "period",
    (first_year <= methodology.year) & (methodology.year <= last_year),
    "The filing's year lies within its regulatory period.",
    clause="slide 25",
    at=period,
    when=~year_in_first_period,
)
methodology.require(
    "period-years",
    by_year.covers_period,
    "The table of years has one row for each year of the period.",
    clause="slide 25",
    at=period,
)
methodology.require(
    "price-index",
    given(price_index),
    "Each year of the period up to the filing's own needs its price index.",
    clause="slide 27",
    at=years,
    when=year <= methodology.year,
)

methodology.review(
    "index-basis",
    "Is the price index the historic yearly change in producer prices or, after the first "
    "period, in consumer prices?",
    clause="slide 27",
    at=price_index,
)
methodology.review(
    "volume-forecast",
    "Has the Agency checked the forecast volumes, for every class of customer and season?",
    clause="slides 29, 36",
    at=years,
)
