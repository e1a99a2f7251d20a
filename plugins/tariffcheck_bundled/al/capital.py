"""The rate of return (5.5, 6.11), and the debt behind it (3.7, 6.12)."""

from tariffcheck.sdk import (
    MONEY,
    POSITIVE,
    RATE,
    TEXT,
    YEARS,
    category,
    choose,
    cost_of_capital,
    dated,
    given,
    minimum,
    parameter,
    weighted_average,
)
from tariffcheck_bundled.al.edition import methodology
from tariffcheck_bundled.al.period import base_year

TAX_RISE = 2014
TAX_RATES = {2006: "20%", 2008: "10%", TAX_RISE: "15%"}
PROFIT_TAX = dated("Standard rate of profit tax", TAX_RATES, clause="5.5", last_year=2025)
EARLIER_TAX = parameter("Standard rate of profit tax in 2008-2013", TAX_RATES[2008], clause="5.5")

# A filing for a later year repeats the base year's WACC, and so the base year's tax.
first_year = choose(given(base_year), base_year, methodology.year)
spans_tax_rise = (first_year < TAX_RISE) & (methodology.year >= TAX_RISE)

capital = cost_of_capital(
    methodology,
    clause="5.5",
    standard_tax_rate=choose(spans_tax_rise, EARLIER_TAX, PROFIT_TAX),
    symbols={
        "equity_share": "ES",
        "debt_share": "DS",
        "return_on_equity": "ARoE",
        "tax_rate": "T",
        "cost_of_debt": "CoD",
        "wacc": "WACC",
    },
)
wacc = capital.wacc

loans = methodology.table(
    "loans", "Outstanding debt", clause="6.12", required=capital.debt_share > 0, may_be_absent=True
)
loans.input("name", TEXT, "Loan", unique=True)
purpose = loans.input(
    "purpose", category("investment", "renovation", "operating_costs"), "Purpose", clause="3.7"
)
term = loans.input("term_years", YEARS, "Original term", clause="3.7", domain=POSITIVE)
balance = loans.input("amount", MONEY, "Amount outstanding", domain=POSITIVE)
interest_rate = loans.input("interest_rate", RATE, "Interest rate")
market_rate = loans.input("market_rate", RATE, "Market rate for such a loan", regulated=True)
allowed_rate = loans.result(
    "allowed_rate",
    RATE,
    "Allowed interest rate",
    formula=minimum(interest_rate, market_rate),
    rule="market-interest",
    message="A loan counts at its own interest rate, or at the market rate if that is lower.",
    slips={
        "the loan's own rate, not cut to the market rate": interest_rate,
        "the market rate, though the loan is cheaper": market_rate,
    },
)
capital.cost_of_debt.derive(
    weighted_average(loans, allowed_rate, weight=balance),
    clause="6.12",
    message="The cost of debt is the loans' allowed rates, weighted by the amounts outstanding.",
    slips={
        "the average of the loans' own rates, none cut to the market rate": (
            weighted_average(loans, interest_rate, weight=balance)
        ),
        "the unweighted average of the loans' rates": loans.sum(allowed_rate) / loans.count(),
    },
)

methodology.require(
    "long-term-debt",
    ~purpose.equals("operating_costs"),
    "Debt for longer than a year finances investment and renovation, not operating costs.",
    clause="3.7",
    at=purpose,
    when=term > 1,
)
methodology.review(
    "equity-return",
    "Is the return on equity ERE's: a risk-free Albanian rate plus a premium for this business?",
    clause="6.11, 14.4",
    at=capital.return_on_equity,
)
methodology.review(
    "capital-structure",
    "Are the shares of equity and debt the targets in ERE's regulatory statement?",
    clause="5.5, 14.3",
    at=capital.debt_share,
)
methodology.review(
    "market-rates",
    "Are the market rates those that companies of like credit risk pay?",
    clause="6.12",
    at=capital.cost_of_debt,
)
