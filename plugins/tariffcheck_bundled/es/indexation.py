"""Inflation and efficiency (Art. 4.2 to 4.4), and the indices of unit values (Annexes II, IV)."""

from tariffcheck.sdk import FACTOR, RATE, SIGNED, YEAR, Expr, Figure, choose, given, parameter
from tariffcheck_bundled.es import outline
from tariffcheck_bundled.es.edition import BASE_YEAR, FIRST_YEAR, HIGH_RATE, methodology, year

PASS_THROUGH = parameter("Share of inflation in investment values", "75%", clause="Annex II")

years = outline.indexation.table("years", "Years indexed")
row_year = years.input("year", YEAR, "Year", unique=True)
inflation = years.input(
    "inflation", RATE, "Inflation", symbol="IPC", domain=SIGNED, measured=True, regulated=True
)
previous_estimate = years.input(
    "previous_estimate",
    RATE,
    "Inflation in last year's filing, if revised since",
    clause="Art. 4.4",
    domain=SIGNED,
    measured=True,
    optional=True,
)
efficiency_x = years.input(
    "efficiency_x",
    RATE,
    "Efficiency index of the 1998 base",
    symbol="X",
    clause="Art. 4.3",
    domain=SIGNED,
    optional=True,
    regulated=True,
)
efficiency_y = years.input(
    "efficiency_y",
    RATE,
    "Efficiency index of new facilities",
    symbol="Y",
    clause="Art. 4.3",
    domain=SIGNED,
    regulated=True,
)

is_indexed = (row_year >= FIRST_YEAR) & (row_year <= year)
is_past = (row_year >= FIRST_YEAR) & (row_year < year)
is_revised = given(previous_estimate) & is_past
inflation_as_last_filed = choose(given(previous_estimate), previous_estimate, inflation)


def since_1998(yearly_factor: Expr) -> Expr:
    """A yearly factor, compounded from the end of 1998 to the end of year n."""
    return years.product(yearly_factor, where=is_indexed)


def to_last_year(yearly_factor: Expr) -> Expr:
    """The same, to the end of year n−1."""
    return years.product(yearly_factor, where=is_past)


def in_year(wanted: Expr, term: Expr) -> Expr:
    return years.lookup(term, where=row_year.equals(wanted))


def warn_if_high(rate: Figure, when: Expr | None = None) -> None:
    methodology.require(
        "high-rate",
        rate <= HIGH_RATE,
        "This rate is implausibly high for the years of the decree.",
        clause=rate.clause,
        at=rate,
        when=when,
        own=True,
    )


investment_growth = 1 + PASS_THROUGH * inflation
investment_index = outline.indexation.result(
    "investment_index",
    FACTOR,
    "Index of unit investment values",
    clause="Annex II",
    formula=since_1998(investment_growth),
    message="Unit investment values rise each year after 1998 by three quarters of inflation.",
    slips={
        "indexed by the whole of inflation": since_1998(1 + inflation),
        "indexed by inflation less Y": since_1998(1 + inflation - efficiency_y),
        "indexed only to the year of commissioning": to_last_year(investment_growth),
    },
)

operating_growth = 1 + inflation - efficiency_y
maintenance_index = outline.indexation.result(
    "maintenance_index",
    FACTOR,
    "Index of unit O&M values",
    clause="Annex IV",
    formula=since_1998(operating_growth),
    message="Unit O&M values rise each year after 1998 by inflation less Y.",
    slips={
        "indexed by inflation, without Y": since_1998(1 + inflation),
        "indexed by three quarters of inflation": since_1998(investment_growth),
        "indexed only to the year of commissioning": to_last_year(operating_growth),
    },
)

methodology.require(
    "index-years",
    years.count(where=is_indexed).equals(year - BASE_YEAR),
    "Indexation takes in every year from 1999 to the year remunerated.",
    clause="Art. 4.2",
    at=outline.indexation,
    when=year >= FIRST_YEAR,
)
methodology.require(
    "index-year-range",
    is_indexed,
    "Only the years from 1999 to the year remunerated are indexed.",
    clause="Art. 4.2",
    at=row_year,
)
methodology.require(
    "efficiency-x",
    given(efficiency_x),
    "The 1998 base cannot be indexed without each year's efficiency_x.",
    clause="Art. 4.2",
    at=years,
    when=given(outline.base),
)
warn_if_high(inflation)
for _index in (efficiency_x, efficiency_y):
    methodology.require(
        "negative-efficiency",
        _index >= 0,
        "An efficiency index below zero raises costs by more than inflation.",
        clause="Art. 4.3",
        at=_index,
        when=given(_index),
        own=True,
    )
methodology.review(
    "inflation-source",
    "Is inflation the final official index where there is one, and otherwise the Government's "
    "estimate in the budget bill for the year remunerated?",
    clause="Art. 4.4, Annexes II, IV",
)
methodology.review(
    "parameter-periods",
    "Do X, Y and the rate of return come from decisions in force, each for four years at most?",
    clause="Art. 4.3, Annex III.1",
)
