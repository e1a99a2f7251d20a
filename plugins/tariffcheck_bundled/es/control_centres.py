"""Dispatching and control centres, which are valued at what they cost (Annex III.1)."""

from tariffcheck.sdk import MONEY, RATE, SIGNED, YEARS, given, parameter
from tariffcheck_bundled.es import indexation
from tariffcheck_bundled.es.edition import FIRST_YEAR, methodology, year
from tariffcheck_bundled.es.facilities import Facilities
from tariffcheck_bundled.es.indexation import PASS_THROUGH, in_year, warn_if_high
from tariffcheck_bundled.es.outline import direct
from tariffcheck_bundled.es.rate_of_return import rate_of_return

CLAUSE = "Annex III.1"
LIFE = parameter("Life of control centres", 14, YEARS, clause=CLAUSE)

centres = Facilities("control_centres", "Dispatching and control centres")

rates = direct.section(
    "previous_rates",
    "Rates of year n−1",
    clause=CLAUSE,
    required=given(centres.table),
    may_be_absent=True,
)
previous_rate = rates.input(
    "rate_of_return", RATE, "Last year's rate of return", symbol="Trn−1", regulated=True
)
previous_inflation = rates.input(
    "inflation",
    RATE,
    "Last year's inflation",
    symbol="IPCn−1",
    domain=SIGNED,
    measured=True,
    regulated=True,  # In 1999 it is that of 1998, which no other figure holds.
)
previous_inflation.derive(
    in_year(year - 1, indexation.inflation),
    when=year > FIRST_YEAR,
    rule="previous-inflation",
    message="Control centres are indexed by the same inflation as everything else.",
)
warn_if_high(previous_rate)
warn_if_high(previous_inflation, when=year <= FIRST_YEAR)

spent = centres.table.input(
    "actual_investment", MONEY, "Investment made in year n−2", symbol="VEI", clause=CLAUSE
)
last_year = 1 + PASS_THROUGH * previous_inflation
this_year = in_year(year, indexation.investment_growth)
investment = centres.table.result(
    "investment",
    MONEY,
    "Investment value",
    symbol="VAI",
    clause=CLAUSE,
    formula=spent * (1 + previous_rate) * last_year * this_year,
    rule="control-centre-investment",
    message=(
        "A control centre is valued at the investment of two years before, with last year's "
        "return and two years of three quarters of inflation."
    ),
    slips={
        "the value without a year's return": spent * last_year * this_year,
        "the value at this year's rate of return": (
            spent * (1 + rate_of_return) * last_year * this_year
        ),
        "the value indexed for one year only": spent * (1 + previous_rate) * this_year,
    },
)
totals = centres.remunerate(investment, life=LIFE)

methodology.review(
    "actual-investment",
    "Do the audited accounts bear out the investment, and does all of it serve transmission?",
    clause="Art. 3.1, Annex III.1",
    at=spent,
)
