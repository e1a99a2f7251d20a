"""The profit tax and the cost of debt (IV.2.4)."""

from tariffcheck.sdk import (
    MONEY,
    POSITIVE,
    RATE,
    TEXT,
    Figure,
    Section,
    dated,
    needs_basis,
    weighted_average,
)
from tariffcheck_bundled.rs.network.edition import Network

LAST_KNOWN_TAX, LAST_KNOWN_TAX_YEAR = "15%", 2025
PROFIT_TAX = dated(
    "Standard rate of profit tax",
    {2005: "10%", 2013: LAST_KNOWN_TAX},
    clause="IV.2.4",
    last_year=LAST_KNOWN_TAX_YEAR,
)


def declare_debt(
    network: Network, section: Section, cost_of_debt: Figure, return_on_equity: Figure, tax: Figure
) -> None:
    loans = section.table("loans", "Loans", required=False)
    loans.input("name", TEXT, "Loan")
    balance = loans.input("amount", MONEY, "Amount borrowed", domain=POSITIVE)
    interest_rate = loans.input("interest_rate", RATE, "Interest rate")
    cost_of_debt.derive(
        weighted_average(loans, interest_rate, weight=balance),
        message="The cost of debt is the loans' interest rates, weighted by the amounts borrowed.",
        slips={
            "the unweighted average of the loans' rates": loans.sum(interest_rate) / loans.count()
        },
    )
    needs_basis(
        "debt-basis", cost_of_debt, loans, clause="IV.2.4", above=network.unproven_debt_cost
    )
    network.require(
        "dear-debt",
        cost_of_debt <= return_on_equity / (1 - tax),
        "Debt costs more than equity does before tax, though lenders bear less risk.",
        clause="IV.2.4",
        at=cost_of_debt,
        own=True,
    )
    network.review(
        "equity-risk",
        "Does the return on equity reflect company risk, country risk and the markets?",
        clause="IV.2.4",
        at=return_on_equity,
    )
    network.review(
        "prudent-borrowing",
        "Is the cost of debt no higher than that of prudent borrowing?",
        clause="IV.2.4",
        at=cost_of_debt,
    )
