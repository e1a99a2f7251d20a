"""An enterprise's three projected statements for year T, and the ties between them (2, 8)."""

from tariffcheck.sdk import MONEY, RATE, SIGNED, Expr, Figure, Section
from tariffcheck_bundled.xk.arithmetic import total
from tariffcheck_bundled.xk.columns import requested
from tariffcheck_bundled.xk.edition import for_kek, methodology
from tariffcheck_bundled.xk.financial import accounts as books
from tariffcheck_bundled.xk.financial.accounts import accounts, loans, of_enterprise
from tariffcheck_bundled.xk.revenues.kek import DIVISIONS_WITH_ASSETS
from tariffcheck_bundled.xk.revenues.kostt import kostt
from tariffcheck_bundled.xk.revenues.summary import collection_rate as allowed_collection_rate

_kek = [division.assets for division in DIVISIONS_WITH_ASSETS]
capex = of_enterprise(requested(kostt.assets.capex), requested(total(a.capex for a in _kek)))
grants = of_enterprise(requested(kostt.assets.grants), requested(total(a.grants for a in _kek)))

opening = accounts.section("opening_balance_sheet", "Opening balance sheet")
opening_fixed = opening.input("fixed_assets", MONEY, "Opening fixed assets")
opening_working = opening.input("working_capital", MONEY, "Opening working capital", domain=SIGNED)
opening_cash = opening.input("cash", MONEY, "Opening cash", domain=SIGNED)
opening_vat = opening.input("vat_owed", MONEY, "Opening VAT owed", domain=SIGNED)
opening_equity = opening.input("equity", MONEY, "Opening equity and grants", domain=SIGNED)
methodology.require(
    "balance-sheet",
    (opening_fixed + opening_working + opening_cash).equals(
        loans.sum(books.opening_debt) + opening_vat + opening_equity
    ),
    "The opening assets equal the loans, the VAT owed and equity.",
    clause="8",
    at=opening,
)

income = accounts.section("income_statement", "Income statement")
collection_rate = income.input(
    "actual_collection_rate", RATE, "Actual collection rate", clause="5.2"
)
methodology.require(
    "collection-below-actual",
    allowed_collection_rate
    >= accounts.max(collection_rate, where=books.enterprise.equals("kek"), default=0),
    "Tariffs are raised for more unpaid bills than KEK's own accounts expect.",
    clause="5.2",
    at=allowed_collection_rate,
    when=for_kek,
    own=True,
)
uncollected = income.result(
    "uncollected",
    MONEY,
    "Uncollected bills",
    clause="5.2",
    formula=(1 - collection_rate) * books.sales,
    rule="uncollected-bills",
    message="The projections write off what the actual collection rate leaves unpaid.",
)
depreciation = income.input("depreciation", MONEY, "Depreciation in the accounts")
methodology.require(
    "accounts-depreciation",
    depreciation <= opening_fixed + capex,
    "The accounts cannot write off more than the opening fixed assets and the year's capex.",
    clause="8",
    at=depreciation,
)
tax = income.input("profit_tax", MONEY, "Profit tax")
_income = books.sales - uncollected + books.other_revenues
_expenses = books.operating_costs + books.bought + depreciation + loans.sum(books.interest)
profit = income.result(
    "profit",
    MONEY,
    "Profit",
    formula=_income - _expenses - tax,
    headline=True,
    message="Profit is collected revenue less costs, depreciation, interest and tax.",
)

cash_flow = accounts.section("cash_flow", "Cash flow statement")
more_working = cash_flow.input(
    "working_capital_increase", MONEY, "Increase in working capital", domain=SIGNED
)


def _line(section: Section, key: str, label: str, formula: Expr, message: str) -> Figure:
    rule = "cash-flow" if section is cash_flow else "balance-sheet"
    return section.result(key, MONEY, label, formula=formula, rule=rule, message=message)


operating = _line(
    cash_flow,
    "operating",
    "Cash from operations",
    profit + depreciation - more_working + books.vat_owed - opening_vat,
    "Cash from operations is profit and depreciation, after working capital and VAT owed.",
)
investing = _line(
    cash_flow, "investing", "Cash from investing", -capex, "Investing spends the allowed capex."
)
financing = _line(
    cash_flow,
    "financing",
    "Cash from financing",
    grants + loans.sum(books.drawn - books.repaid),
    "Financing brings in grants and new loans, less repayments.",
)

# Each line ties to the opening sheet and the other statements, so a sheet that does not balance
# has a wrong line, and the finding names it.
closing = accounts.section("closing_balance_sheet", "Closing balance sheet")
fixed = _line(
    closing,
    "fixed_assets",
    "Closing fixed assets",
    opening_fixed - investing - depreciation,
    "Fixed assets gain what is invested and lose depreciation.",
)
working = _line(
    closing,
    "working_capital",
    "Closing working capital",
    opening_working + more_working,
    "Working capital moves as the cash flow statement says.",
)
cash = _line(
    closing,
    "cash",
    "Closing cash",
    opening_cash + operating + investing + financing,
    "Cash moves by the year's three cash flows.",
)
closing.result(
    "total_assets",
    MONEY,
    "Total assets",
    formula=fixed + working + cash,
    headline=True,
    rule="balance-sheet",
    message="The assets are fixed assets, working capital and cash.",
)
debt = _line(
    closing,
    "loans",
    "Closing loans",
    loans.sum(books.opening_debt + books.drawn - books.repaid),
    "Loans grow by what is drawn and fall by what is repaid.",
)
equity = _line(
    closing,
    "equity",
    "Closing equity and grants",
    opening_equity + profit + grants,
    "Equity gains the year's profit and grants.",
)
closing.result(
    "total_liabilities_and_equity",
    MONEY,
    "Total liabilities and equity",
    formula=debt + books.vat_owed + equity,
    headline=True,
    rule="balance-sheet",
    message="The assets are matched by loans, the VAT owed and equity.",
)
