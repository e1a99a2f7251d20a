"""The rate of return (IV.2.4). One WACC serves both activities."""

from tariffcheck.sdk import cost_of_capital
from tariffcheck_bundled.rs.network.capital import PROFIT_TAX, declare_debt
from tariffcheck_bundled.rs.transmission.edition import methodology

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

declare_debt(
    methodology, capital.section, capital.cost_of_debt, capital.return_on_equity, capital.tax_rate
)
methodology.review(
    "gearing",
    "Is the share of debt as high as good international practice allows?",
    clause="IV.2.4",
    at=capital.debt_share,
)
