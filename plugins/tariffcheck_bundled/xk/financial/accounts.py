"""An enterprise's revenues and costs in year T, their cross-check, VAT and loans (8.1 to 8.4)."""

from tariffcheck.sdk import (
    COUNT,
    FLAG,
    MONEY,
    POSITIVE,
    RATE,
    SIGNED,
    TEXT,
    Expr,
    Term,
    annuity_factor,
    between,
    category,
    choose,
    given,
    match,
)
from tariffcheck_bundled.xk.arithmetic import total
from tariffcheck_bundled.xk.columns import requested
from tariffcheck_bundled.xk.edition import for_kek, for_kostt, methodology
from tariffcheck_bundled.xk.revenues import from_kostt, kek, kostt, supply
from tariffcheck_bundled.xk.revenues import power_purchases as purchases
from tariffcheck_bundled.xk.tariffs.recovery import tariff_revenue
from tariffcheck_bundled.xk.units import MONTHS, MONTHS_A_YEAR

ALLOCATION = "8.1, 8.2"

financial = methodology.section("financial", "Financial projections", clause="8")
vat_rate = financial.input("vat_rate", RATE, "VAT rate", clause="8.3")
default_vat_share = financial.input(
    "default_vat_share", RATE, "Default share of costs liable for VAT", clause="8.3"
)
vat_months = financial.input(
    "vat_period_months", MONTHS, "VAT period", clause="8.3", domain=between(0, MONTHS_A_YEAR)
)

accounts = financial.table("accounts", "Accounts")
enterprise = accounts.input("enterprise", category("kostt", "kek"), "Enterprise", unique=True)
for name, applies in (("kostt", for_kostt), ("kek", for_kek)):
    methodology.require(
        "enterprise-accounts",
        accounts.any(enterprise.equals(name)),
        f"The financial projections must include the accounts of {name.upper()}.",
        clause="8",
        at=financial,
        when=applies,
    )


def of_enterprise(of_kostt: Term, of_kek: Term) -> Expr:
    return choose(enterprise.equals("kostt"), of_kostt, of_kek)


sales = accounts.result(
    "tariff_revenue",
    MONEY,
    "Revenue from tariffs",
    clause=ALLOCATION,
    formula=of_enterprise(requested(kostt.kostt.allowed_revenue), tariff_revenue),
    rule="accounts-tariff-revenue",
    message="The accounts show the revenue that the calculated tariffs raise.",
)
sales_bear_vat = accounts.input(
    "tariffs_bear_vat", FLAG, "Tariffs bear VAT", clause=ALLOCATION, default=True
)

_revenues = accounts.table("other_revenues", "Other revenues", clause=ALLOCATION, may_be_empty=True)
_revenues.input("name", TEXT, "Revenue")
_revenue = _revenues.input("amount", MONEY, "Amount", domain=SIGNED)
_bears_vat = _revenues.input("bears_vat", FLAG, "Bears VAT")
other_revenues = _revenues.sum(_revenue)
_deducted = total(division.deductions for division in (*kek.DIVISIONS_WITH_ASSETS, supply.business))
methodology.require(
    "revenues-cross-check",
    other_revenues.equals(
        of_enterprise(
            requested(kostt.kostt.deductions),
            requested(_deducted + purchases.export_revenue + purchases.eligible_revenue),
        )
    ),
    "The other revenues in the accounts add up to those deducted from allowed costs.",
    clause=ALLOCATION,
    at=accounts,
)

_costs = accounts.table("operating_costs", "Operating costs", clause=ALLOCATION)
_costs.input("name", TEXT, "Cost")
_cost = _costs.input("amount", MONEY, "Amount")
_vat_share = _costs.input("vat_share", RATE, "Share liable for VAT", optional=True)
operating_costs = _costs.sum(_cost)
_allowed = total(division.operating_costs for division in kek.DIVISIONS_WITH_ASSETS)
methodology.require(
    "costs-cross-check",
    operating_costs.equals(
        of_enterprise(
            requested(kostt.kostt.operating_costs), requested(_allowed + supply.retail_costs)
        )
    ),
    "The operating costs in the accounts add up to the allowed ones.",
    clause=ALLOCATION,
    at=accounts,
)

# KEK pays KOSTT's charges, and is paid by KOSTT for the energy that covers its losses.
_bought_by_kek = (
    purchases.import_costs + purchases.ipp_costs + from_kostt.charges - from_kostt.loss_costs
)
bought = accounts.result(
    "purchases",
    MONEY,
    "Purchases of power and services",
    clause=ALLOCATION,
    formula=of_enterprise(requested(kostt.ancillary + kostt.loss_costs), requested(_bought_by_kek)),
    rule="accounts-purchases",
    message="The accounts show the allowed cost of the power and services bought from others.",
)
_bought_vat_share = accounts.input(
    "purchases_vat_share", RATE, "Share of purchases liable for VAT", clause=ALLOCATION
)

_vat = accounts.section("vat", "VAT", clause="8.3")
_charged = _vat.result(
    "charged",
    MONEY,
    "VAT on revenues",
    formula=vat_rate
    * (choose(sales_bear_vat, sales, 0) + _revenues.sum(_revenue, where=_bears_vat)),
    rule="vat-charged",
    message="VAT is charged on the revenues that are liable for it.",
    slips={"VAT on all revenues": vat_rate * (sales + other_revenues)},
)
_liable = _costs.sum(_cost * choose(given(_vat_share), _vat_share, default_vat_share))
_paid = _vat.result(
    "paid",
    MONEY,
    "VAT on costs",
    formula=vat_rate * (_liable + bought * _bought_vat_share),
    rule="vat-paid",
    message="VAT is paid on the liable share of each cost.",
    slips={"VAT on all costs": vat_rate * (operating_costs + bought)},
)
vat_owed = _vat.result(
    "owed_at_year_end",
    MONEY,
    "VAT owed at the year's end",
    formula=(_charged - _paid) * vat_months / MONTHS_A_YEAR,
    rule="vat-owed",
    message="The net VAT of one period is still owed when the year ends.",
    slips={"the net VAT of the whole year": _charged - _paid},
)

loans = accounts.table("loans", "Loans", clause="8.4", may_be_empty=True)
loans.input("name", TEXT, "Loan")
opening_debt = loans.input("opening", MONEY, "Opening balance")
drawn = loans.input("drawn", MONEY, "Drawn in the year", default=0)
_rate = loans.input("interest_rate", RATE, "Interest rate")
_term = loans.input("years_left", COUNT, "Years left", domain=POSITIVE)
_schedule = loans.input("schedule", category("equal_principal", "annuity"), "Schedule")
interest = loans.result(
    "interest",
    MONEY,
    "Interest",
    formula=_rate * (opening_debt + drawn / 2),
    rule="loan-interest",
    message="Interest runs on the opening balance, and for half a year on what is drawn.",
    slips={
        "interest on the opening balance alone": _rate * opening_debt,
        "a full year's interest on what is drawn": _rate * (opening_debt + drawn),
    },
)
repaid = loans.result(
    "repaid",
    MONEY,
    "Principal repaid",
    formula=match(
        _schedule,
        {
            "equal_principal": opening_debt / _term,
            "annuity": opening_debt * (annuity_factor(_rate, _term) - _rate),
        },
    ),
    rule="loan-repayment",
    message="The opening balance is repaid over the years left, by the loan's schedule.",
)
