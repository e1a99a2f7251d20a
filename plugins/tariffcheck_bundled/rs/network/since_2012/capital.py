"""The rate of return (IV.2.4), with fixed weights."""

from tariffcheck.sdk import RATE, Figure, between, parameter
from tariffcheck_bundled.rs.network.capital import (
    LAST_KNOWN_TAX,
    LAST_KNOWN_TAX_YEAR,
    PROFIT_TAX,
    declare_debt,
)
from tariffcheck_bundled.rs.network.since_2012.edition import Network2012

CLAUSE = "IV.2.4"
EQUITY_WEIGHT = parameter("Weight of equity", "40%", clause=CLAUSE)
DEBT_WEIGHT = parameter("Weight of debt", "60%", clause=CLAUSE)
LATEST_TAX = parameter("Last known rate of profit tax", LAST_KNOWN_TAX, clause=CLAUSE)


def declare_wacc(network: Network2012) -> Figure:
    section = network.section(
        "cost_of_capital", "Cost of capital", clause=CLAUSE, required=network.is_application
    )
    equity = section.input(
        "return_on_equity", RATE, "Return on equity after tax", symbol="CSK", regulated=True
    )
    tax = section.input(
        "tax_rate", RATE, "Profit tax rate", symbol="SP", domain=between(0, 1, high_open=True)
    )
    debt = section.input("cost_of_debt", RATE, "Cost of debt", symbol="CPK")
    on_equity, on_debt = EQUITY_WEIGHT * equity, DEBT_WEIGHT * debt
    wacc = section.result(
        "wacc",
        RATE,
        "WACC",
        symbol="PPCK",
        formula=on_equity / (1 - tax) + on_debt,
        message="The WACC is 40% of the return on equity, grossed up for tax, and 60% of debt's.",
        slips={
            "the WACC with the weights reversed": (
                DEBT_WEIGHT * equity / (1 - tax) + EQUITY_WEIGHT * debt
            ),
            "the WACC with the cost of debt grossed up for tax too": (
                (on_equity + on_debt) / (1 - tax)
            ),
            "the WACC with no gross-up of equity for tax": on_equity + on_debt,
        },
    )
    declare_debt(network, section, debt, equity, tax)

    network.limit(
        "tax-rate",
        tax,
        "The return on equity is grossed up by no more than the statutory profit tax.",
        clause=CLAUSE,
        at_most=PROFIT_TAX,
    )
    network.require(
        "tax-rate",
        tax >= PROFIT_TAX,
        "The tax rate is below the standard rate of profit tax for the year.",
        clause=CLAUSE,
        at=tax,
        severity="warning",
    )
    network.require(
        "tax-rate",
        tax <= LATEST_TAX,
        f"The tax rate is above that of {LAST_KNOWN_TAX_YEAR}, the last one that we know.",
        clause=CLAUSE,
        at=tax,
        when=network.year > LAST_KNOWN_TAX_YEAR,
        severity="warning",
    )
    return wacc
