"""The rate of return (IV.2.4). One WACC serves both activities."""

from tariffcheck.sdk import MONEY, POSITIVE, RATE, TEXT, cost_of_capital, dated, weighted_average
from tariffcheck_bundled.rs.transmission.edition import methodology

PROFIT_TAX = dated(
    "Standard rate of profit tax", {2005: "10%", 2013: "15%"}, clause="IV.2.4", last_year=2025
)

capital = cost_of_capital(
    methodology,
    clause="IV.2.4",
    standard_tax_rate=PROFIT_TAX,
    symbols={
        "equity_share": "SK",
        "debt_share": "PK",
        "return_on_equity": "CSK",
        "tax_rate": "SP",
        "cost_of_debt": "CPK",
        "wacc": "PPCK",
    },
)
wacc = capital.wacc

loans = capital.section.table("loans", "Loans", required=False)
loans.input("name", TEXT, "Loan")
balance = loans.input("amount", MONEY, "Amount borrowed", domain=POSITIVE)
interest_rate = loans.input("interest_rate", RATE, "Interest rate")
capital.cost_of_debt.derive(
    weighted_average(loans, interest_rate, weight=balance),
    message="The cost of debt is the loans' interest rates, weighted by the amounts borrowed.",
    slips={"the unweighted average of the loans' rates": loans.sum(interest_rate) / loans.count()},
)

methodology.review(
    "gearing",
    "Is the share of debt as high as good international practice allows?",
    clause="IV.2.4",
    at=capital.debt_share,
)
methodology.review(
    "equity-risk",
    "Does the return on equity reflect company risk, country risk and the markets?",
    clause="IV.2.4",
    at=capital.return_on_equity,
)
methodology.review(
    "prudent-borrowing",
    "Is the cost of debt no higher than that of prudent borrowing?",
    clause="IV.2.4",
    at=capital.cost_of_debt,
)
