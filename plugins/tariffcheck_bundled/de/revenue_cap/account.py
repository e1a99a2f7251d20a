"""One year's regulatory account (ARegV § 5). A positive balance is owed to the operator."""

from tariffcheck.sdk import (
    DATE,
    MONEY,
    RATE,
    SIGNED,
    YEAR,
    between,
    category,
    given,
)
from tariffcheck_bundled.de.revenue_cap import cap, cost_shares
from tariffcheck_bundled.de.revenue_cap.cost_shares import ITEMS, numbered
from tariffcheck_bundled.de.revenue_cap.deadlines import declare_deadline
from tariffcheck_bundled.de.revenue_cap.edition import methodology

INTEREST = "ARegV § 5(2)"
MARKUP = "ARegV § 5(1a)"

section = methodology.section(
    "account", "Regulatory account", clause="ARegV § 5(1)", may_be_absent=True
)
year = section.input("year", YEAR, "Year of the account")
methodology.require(
    "account-year",
    year <= methodology.year,
    "An account settles a closed year, which cannot lie after the filing's.",
    clause="ARegV § 5(3)",
    at=year,
)
applied_on = section.input("applied_on", DATE, "Date of the application", optional=True)
declare_deadline(
    "account-deadline",
    applied_on,
    year + 1,
    12,
    31,
    "An account is filed by 31 December of the year after it.",
    "ARegV §§ 4(4), 5(1a)",
)

allowed = section.input("allowed_revenue", MONEY, "Allowed revenue", regulated=True)
attainable = section.input("attainable_revenue", MONEY, "Revenue attainable on actual volumes")
achieved = section.input("achieved_revenue", MONEY, "Revenue achieved", clause="ARegV § 5(4)")
methodology.require(
    "attainable-revenue",
    attainable >= achieved,
    "What was attainable should be at least what was achieved. Customers do not make up for "
    "revenue that the operator forwent.",
    clause="ARegV § 5(1), (4)",
    at=attainable,
    own=True,
)

costs = section.table("costs", "Settled item", may_be_empty=True)
item = costs.input("item", category(*ITEMS, *cap.VOLATILE), "Item", unique=True)
planned = costs.input("planned", MONEY, "In that year's cap", domain=SIGNED)
actual = costs.input("actual", MONEY, "Actual", domain=SIGNED)
is_volatile = item.is_in(*cap.VOLATILE)
SETTLED = numbered("4", "5", "6", "8", "13", "16", "18")
methodology.limit(
    "account-items",
    actual,
    "The account settles only items 4 to 6, 8, 13, 16 and 18 of § 11(2), and volatile costs.",
    clause="ARegV § 5(1)",
    equals=planned,
    when=~(item.is_in(*SETTLED) | is_volatile),
)
methodology.require(
    "account-without-upstream",
    costs.any(item.equals("upstream")),
    "The account has no row for upstream costs, whose plan is hardly ever met exactly.",
    clause="ARegV § 5(1)",
    at=section,
    own=True,
)
metering = section.input(
    "metering", MONEY, "Difference in metering costs", domain=SIGNED, default=0
)
other = section.input(
    "other", MONEY, "Other approved differences", domain=SIGNED, default=0, regulated=True
)
approved_markup = section.input(
    "approved_markup", MONEY, "Approved mark-up", clause=MARKUP, domain=SIGNED, regulated=True
)
actual_markup = section.input(
    "actual_markup", MONEY, "Mark-up on actual investment", clause=MARKUP, domain=SIGNED
)

AS_IN_THE_CAP = "The account starts from what the cap of its year contained."
holds_its_cap = given(cost_shares.section) & year.equals(methodology.year)
is_permanent = cost_shares.item.equals(item)
in_cap = cost_shares.permanent.sum(cost_shares.item_now, where=is_permanent) + cap.volatile.sum(
    cap.volatile_now, where=cap.volatile_item.equals(item)
)
for figure, source in (
    (allowed, cap.total),
    (approved_markup, cap.applied_markup),
    (planned, in_cap),
):
    methodology.limit(
        "account-against-cap",
        figure,
        AS_IN_THE_CAP,
        clause="ARegV § 5(1), (1a)",
        equals=source,
        when=holds_its_cap,
    )

difference = section.result(
    "difference",
    MONEY,
    "Difference of the year",
    formula=(allowed - attainable)
    + costs.sum(actual - planned)
    + (actual_markup - approved_markup)
    + metering
    + other,
    clause="ARegV § 5(1), (1a)",
    rule="account-difference",
    message="The account takes allowed less attainable revenue, and actual less planned costs.",
)
rate = section.input(
    "interest_rate",
    RATE,
    "Ten-year mean bond yield",
    clause=INTEREST,
    domain=between("-0.5", 1),
    regulated=True,
)
methodology.require(
    "account-rate",
    rate <= methodology.setting("highest_account_rate", "Highest plausible yield", "3%"),
    "This is high for the mean bond yield of the last ten years.",
    clause=INTEREST,
    at=rate,
    own=True,
)
interest = section.result(
    "interest",
    MONEY,
    "Interest of the year",
    formula=rate * difference / 2,
    clause=INTEREST,
    rule="account-interest",
    message="Interest runs on the mean of the opening balance, zero, and the closing one.",
    slips={"interest on the closing balance": rate * difference},
)
balance = section.result(
    "balance",
    MONEY,
    "Balance",
    formula=difference + interest,
    clause="ARegV § 5(3)",
    rule="account-balance",
    message="The balance is the year's difference with its interest.",
)

annuity = section.input("annuity", MONEY, "Annuity", clause="ARegV § 5(3)", domain=SIGNED)
growth = 1 + rate
usual = balance * growth**2 / ((1 + rate / 2) * (1 / growth + 1 / growth**2 + 1 / growth**3))
leeway = methodology.setting("annuity_leeway", "Leeway of an annuity", "1%") * abs(usual)
for bound in (annuity <= usual + leeway, annuity >= usual - leeway):
    methodology.require(
        "annuity",
        bound,
        "The balance should earn interest for two more years, and be paid in three equal sums at "
        "mid-year. The text has no formula, and this reading is not verified.",
        clause="ARegV § 5(3)",
        at=annuity,
        severity="warning",
        billed_on=3,
        payer="all customers over three years",
    )
methodology.review(
    "account-evidence",
    "Do the books bear out the actual costs, volumes and investments? Is each item of that "
    "year's cap settled, and a volatile one only if a determination says so? Does the metering "
    "difference come from the number of connections alone, without modern and smart meters?",
    clause="ARegV § 5(1), (4)",
    at=section,
)
