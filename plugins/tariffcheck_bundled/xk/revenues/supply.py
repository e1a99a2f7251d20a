"""KEK Supply, which has a cost per customer and a margin in place of the building blocks."""

from tariffcheck.sdk import COUNT, MONEY, RATE
from tariffcheck_bundled.xk.clauses import SUPPLY
from tariffcheck_bundled.xk.edition import methodology
from tariffcheck_bundled.xk.revenues import kek
from tariffcheck_bundled.xk.revenues import power_purchases as purchases
from tariffcheck_bundled.xk.units import PER_CUSTOMER_YEAR

business = kek.supply
section = business.section
customers = section.input("customers", COUNT, "Regulated customers", clause=SUPPLY)
cost_per_customer = section.input(
    "cost_per_customer", PER_CUSTOMER_YEAR, "Cost per customer", clause=SUPPLY, regulated=True
)
retail_costs = section.result(
    "retail_costs",
    MONEY,
    "Retail costs",
    clause=SUPPLY,
    formula=cost_per_customer * customers,
    message="Retail costs are the allowed cost per customer times the number of customers.",
)
margin_rate = section.input("margin_rate", RATE, "Margin rate", clause=SUPPLY, regulated=True)
margin = section.result(
    "margin",
    MONEY,
    "Supply margin",
    clause=SUPPLY,
    formula=margin_rate * purchases.passed_through,
    rule="supply-margin",
    message="The margin is earned on the power costs passed through to regulated customers.",
    slips={
        "a margin on power for exports and eligible customers too": margin_rate * purchases.allowed,
        "a margin on all power bought, losses included": margin_rate * purchases.wholesale,
    },
)
bad_debts = section.input("bad_debts", MONEY, "Bad debts", clause=SUPPLY, default=0)
methodology.limit(
    "bad-debts", bad_debts, "Bad debts are not an allowed cost of supply.", clause=SUPPLY, equals=0
)
head_office_share = kek.declare_head_office_share(business)

business.declare_costs(
    purchases.passed_through + retail_costs + margin + head_office_share + bad_debts,
    "Supply is allowed its power costs, retail costs, margin and share of the head office.",
    clause=SUPPLY,
)
business.declare_revenue()
# For information only: it is no matter to KEK who pays a bill (footnote 13).
section.input("social_case_subsidies", MONEY, "Subsidies for social cases", optional=True)
