"""The pre-tax WACC in plain arithmetic, for the calculations of the methodologies that use it."""

from decimal import Decimal

from support import uniform


def random_capital(random):
    equity = uniform(random, "0.3", "0.6", 2)
    return {
        "equity_share": equity,
        "debt_share": 1 - equity,
        "return_on_equity": uniform(random, "0.07", "0.16", 4),
        "tax_rate": Decimal("0.1"),
        "cost_of_debt": uniform(random, "0.03", "0.09", 4),
    }


def pre_tax_wacc(capital, cost_of_debt):
    on_equity = capital["equity_share"] * capital["return_on_equity"] / (1 - capital["tax_rate"])
    return on_equity + capital["debt_share"] * cost_of_debt
