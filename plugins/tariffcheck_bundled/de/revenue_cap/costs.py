"""The base year's network costs (StromNEV §§ 4, 5, 9, 10; ARegV § 6(1), (2))."""

from tariffcheck.sdk import (
    FLAG,
    MONEY,
    TEXT,
    Expr,
    category,
    given,
    needs_basis,
    number,
    parameter,
    price,
)
from tariffcheck_bundled.de.revenue_cap.capital import base_total
from tariffcheck_bundled.de.revenue_cap.edition import BASE_YEAR, base_year_costs, methodology
from tariffcheck_bundled.de.revenue_cap.register import contributions

MUNICIPAL = "StromNEV § 5(4)"
BOUGHT_IN = "StromNEV § 4(5), (5a)"
PER_KM = parameter("Highest payment a km", 40_000, price("EUR/km", step=1), clause=MUNICIPAL)

expenses = base_year_costs.table("expenses", "Expense", clause="StromNEV § 5")
expenses.input("name", TEXT, "Name")
kind = expenses.input(
    "kind",
    category(
        "materials",
        "personnel",
        "losses",
        "upstream",
        "avoided-charges",
        "leases",
        "services",
        "municipal-payments",
        "book-depreciation",
        "other",
    ),
    "Kind",
)
amount = expenses.input("amount", MONEY, "Amount")
one_off = expenses.input("one_off", FLAG, "Peculiar to the base year", default=False)
own_cost = expenses.input(
    "comparable_cost", MONEY, "Cost to an owner, an affiliate or in-house", optional=True
)
line = expenses.input("line_km", number("km", step="0.001"), "New overhead line", optional=True)

is_book_depreciation = kind.equals("book-depreciation")
methodology.disallow(
    "book-depreciation",
    amount,
    "Imputed depreciation takes the place of that in the books.",
    clause="StromNEV § 6(1)",
    when=is_book_depreciation,
)
methodology.disallow(
    "one-off-cost",
    amount,
    "A cost that is peculiar to the base year stays out of the starting level.",
    clause="ARegV § 6(2)",
    when=one_off & ~is_book_depreciation,
)
methodology.limit(
    "bought-in-cost",
    amount,
    "A lease or service counts at most with what it would cost the operator itself, or what it "
    "did cost an affiliate.",
    clause=BOUGHT_IN,
    at_most=own_cost,
    when=given(own_cost),
)
is_municipal = kind.equals("municipal-payments")
methodology.limit(
    "municipal-payments",
    amount,
    "Payments to municipalities count with at most 40,000 EUR for each km of new line.",
    clause=MUNICIPAL,
    at_most=PER_KM * line,
    when=is_municipal & given(line),
)
needs_basis(
    "expense-basis", amount, own_cost, clause=BOUGHT_IN, when=kind.is_in("leases", "services")
)
needs_basis("expense-basis", amount, line, clause=MUNICIPAL, when=is_municipal)

income = base_year_costs.table(
    "income", "Other income", clause="StromNEV § 9(1)", may_be_empty=True
)
income.input("name", TEXT, "Name")
earned = income.input("amount", MONEY, "Amount")


def release(year: Expr) -> Expr:
    """What the base year's contributions release in a year."""
    return contributions.table.sum(
        contributions.line.written_off(year), where=contributions.year <= BASE_YEAR
    )


def spent_on(name: str) -> Expr:
    return expenses.sum(amount, where=kind.equals(name))


released = base_year_costs.result(
    "released_contributions",
    MONEY,
    "Released contributions",
    formula=release(BASE_YEAR),
    clause="StromNEV § 9(1), (2)",
    message="Each contribution lowers costs by an even share in each year of its release.",
)
total = base_year_costs.result(
    "total",
    MONEY,
    "Network costs",
    symbol="GK",
    formula=expenses.sum(amount) + base_total - income.sum(earned) - released,
    rule="network-costs",
    message="Costs are expenses and capital costs, less other income and released contributions.",
)

methodology.review(
    "efficient-costs",
    "Do the costs come from the network's own accounts, by documented and steady keys, and are "
    "they those of an efficient operator? Are losses at their actual cost, interest at most at "
    "the market rate, extraordinary items notified, and losses published by 1 April?",
    clause="StromNEV §§ 4, 5, 10",
    at=base_year_costs,
)
methodology.review(
    "complete-deductions",
    "Are all other income, contributions and interest-free capital listed, and are the financial "
    "and current assets needed for the network?",
    clause="StromNEV §§ 7(1), (2), 9",
    at=base_year_costs,
)
