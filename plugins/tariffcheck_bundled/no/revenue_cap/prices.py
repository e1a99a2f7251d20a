"""What RME sets for all companies alike: indices, the reference rate (§ 3-3) and power prices."""

from tariffcheck.sdk import (
    MONEY,
    POSITIVE,
    RATE,
    SIGNED,
    YEAR,
    Expr,
    Figure,
    between,
    dated,
    given,
    parameter,
    rounded,
)
from tariffcheck_bundled.no.revenue_cap.edition import INDEX, POWER_PRICE, PRACTICE
from tariffcheck_bundled.no.revenue_cap.edition import methodology as m

base_year = m.year - 2

indices = m.table("indices", "Indices and rates", clause="§ 3-1")
_year = indices.input("year", YEAR, "Year", unique=True)
consumer_prices = indices.input(
    "consumer_prices", INDEX, "Consumer price index", domain=POSITIVE, exact=True, regulated=True
)
wages = indices.input("wages", INDEX, "Wage index", domain=POSITIVE, exact=True, regulated=True)
reference_rate = indices.input(
    "reference_rate",
    RATE,
    "Reference rate",
    symbol="r",
    clause="§ 3-3",
    optional=True,
    exact=True,
    regulated=True,
)


def in_year(figure: Figure, year: Expr) -> Expr:
    return indices.lookup(figure, where=_year == year)


def growth(index: Figure, start: Expr, end: Expr) -> Expr:
    return in_year(index, end) / in_year(index, start)


system_price = m.input(
    "system_price",
    POWER_PRICE,
    "System price of the base year",
    clause=PRACTICE,
    exact=True,
    regulated=True,
)
predicted_cost = m.input(
    "predicted_cost",
    MONEY,
    "Industry cost that was predicted for the base year",
    clause="§ 3-5, RME's practice",
    exact=True,
    regulated=True,
)

DEBT_SHARE = parameter("Debt share", "60%", clause="§ 3-3")
REAL_RATE = parameter("Neutral real rate", "1.5%", clause="§ 3-3")
BETA = parameter("Equity beta", "0.875", clause="§ 3-3")
MARKET_PREMIUM = parameter("Market premium", "5%", clause="§ 3-3")
STANDARD_TAX = dated("Company tax rate", {2019: "22%"}, clause="§ 3-3", last_year=2026)

parts = indices.section(
    "rate_parts", "Parts of the reference rate", clause="§ 3-3", may_be_absent=True
)
inflation = parts.input("inflation", RATE, "Inflation", symbol="Infl", domain=SIGNED, measured=True)
swap = parts.input("swap_rate", RATE, "Swap rate", symbol="Swap", domain=SIGNED, measured=True)
premium = parts.input("credit_premium", RATE, "Credit premium", symbol="KP", measured=True)
tax = parts.input("tax_rate", RATE, "Tax rate", symbol="s", domain=between(0, 1, high_open=True))

_equity = REAL_RATE + inflation + BETA * MARKET_PREMIUM
_debt = DEBT_SHARE * (swap + premium)
m.limit(
    "reference-rate",
    reference_rate,
    "The reference rate weighs the pre-tax return on equity by 40% and the cost of debt by 60%.",
    clause="§ 3-3",
    equals=rounded((1 - DEBT_SHARE) * _equity / (1 - tax) + _debt, "0.0001"),
    when=given(parts),
    slips={"the rate after tax on equity": rounded((1 - DEBT_SHARE) * _equity + _debt, "0.0001")},
)
m.limit(
    "tax-rate",
    tax,
    "The tax rate is the one that network companies pay.",
    clause="§ 3-3",
    at_most=STANDARD_TAX,
    when=given(parts),
)
m.require(
    "negative-inflation",
    inflation >= 0,
    "A negative average of inflation is replaced, by zero as far as our copy of the text shows.",
    clause="§ 3-3",
    at=inflation,
    when=given(parts),
    severity="warning",
)
m.review(
    "market-rates",
    "Is inflation the mean of two past years and two forecasts, and are the swap rate and the "
    "credit premium the year's averages for five-year terms?",
    clause="§ 3-3",
)
m.review(
    "power-price",
    "Is each company's power price its area's monthly prices, weighted by general consumption, "
    "plus 11 NOK/MWh?",
    clause="§ 3-4",
)
