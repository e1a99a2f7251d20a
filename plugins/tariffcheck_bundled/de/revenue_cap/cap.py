"""The formula of the cap (ARegV § 7, Anlage 1), and its yearly adjustment (§ 4)."""

from tariffcheck.sdk import (
    FACTOR,
    FLAG,
    MONEY,
    POSITIVE,
    RATE,
    SIGNED,
    TEXT,
    YEAR,
    category,
    given,
    minimum,
    needs_basis,
    parameter,
)
from tariffcheck_bundled.de.prices.units import OURS
from tariffcheck_bundled.de.revenue_cap import cost_shares as shares
from tariffcheck_bundled.de.revenue_cap import costs, markup, second_hand
from tariffcheck_bundled.de.revenue_cap.cost_shares import section, simplified
from tariffcheck_bundled.de.revenue_cap.edition import (
    BASE_YEAR,
    PERIOD,
    YEAR_OF_PERIOD,
    base_year_costs,
    methodology,
)

PRODUCTIVITY = "ARegV § 9(5), Anlage 1"
ANNUITIES = "ARegV § 5(3)"
VOLATILE = "congestion-management", "losses", "other-volatile"
INDEX_LEEWAY = parameter("Rounding of a rebased index", "0.1", second_hand.INDEX, clause=OURS)
FACTOR_STEP = parameter("Rounding of a factor", "0.0001", FACTOR, clause=OURS)
now = methodology.year

base_index, index = (
    section.input(
        key,
        second_hand.INDEX,
        label,
        symbol=symbol,
        clause="ARegV § 8",
        domain=POSITIVE,
        regulated=True,
    )
    for key, label, symbol in (
        ("base_price_index", "Consumer price index of the base year", "VPI0"),
        ("price_index", "Consumer price index of two years before", "VPIt"),
    )
)
reported = base_index * second_hand.INDEX_TWO_YEARS_BEFORE / second_hand.BASE_INDEX
second_hand.expect(
    "price-index",
    index,
    index <= reported + INDEX_LEEWAY,
    "The index is that of two years before the cap's, on the same base as 2021's 103.1.",
    stake=index - reported,
)
yearly = section.input(
    "productivity_rate", RATE, "Yearly productivity rate", clause="ARegV § 9(3)", regulated=True
)
second_hand.expect(
    "productivity-rate",
    yearly,
    yearly >= second_hand.PRODUCTIVITY,
    "The productivity rate is 0.86% a year.",
)
# The text compounds the rate without saying how, so only less than either way is an error.
productivity = section.input(
    "productivity_factor",
    FACTOR,
    "Productivity factor",
    symbol="PF",
    clause=PRODUCTIVITY,
    domain=SIGNED,
    measured=True,
)
compounded, least = (1 + yearly) ** YEAR_OF_PERIOD - 1, 1 - (1 - yearly) ** YEAR_OF_PERIOD
methodology.limit(
    "productivity-factor",
    productivity,
    "The productivity rate is compounded over the years of the period so far.",
    clause=PRODUCTIVITY,
    at_least=least,
    slips={"the rate of a single year": yearly},
)
methodology.require(
    "productivity-compounding",
    productivity.equals(compounded),
    "We read the factor of year n as (1 + rate)^n - 1. This reading is not verified.",
    clause=PRODUCTIVITY,
    at=productivity,
    when=productivity >= least - FACTOR_STEP,
    severity="warning",
)
indexation = section.result(
    "indexation",
    FACTOR,
    "Prices less productivity",
    formula=index / base_index - productivity,
    message="The productivity factor is subtracted from the ratio of the two price indices.",
    slips={"the ratio times (1 - PF)": index / base_index * (1 - productivity)},
)
indexed = section.result(
    "indexed_costs",
    MONEY,
    "Indexed costs",
    formula=(
        shares.temporary + (1 - shares.distribution) * shares.controllable + shares.bonus / PERIOD
    )
    * indexation,
    message=(
        "Temporarily uncontrollable costs, the inefficiencies not yet removed and a fifth of the "
        "bonus move with prices less productivity."
    ),
    slips={
        "computed with all inefficiencies kept": (
            shares.temporary + shares.controllable + shares.bonus / PERIOD
        )
        * indexation
    },
)

applied_markup = section.input(
    "markup",
    MONEY,
    "Capital cost mark-up",
    symbol="KKA",
    clause="ARegV § 10a",
    domain=SIGNED,
    regulated=True,
)
applied_markup.derive(
    markup.total,
    when=given(markup.section),
    rule="markup-applied",
    message="The cap takes the mark-up that follows from the investments.",
)
quality = section.input(
    "quality",
    MONEY,
    "Quality element",
    symbol="Q",
    clause="ARegV § 19",
    domain=SIGNED,
    default=0,
    regulated=True,
)
for figure in (quality, shares.add_on):
    methodology.disallow(
        "simplified-exclusions",
        figure,
        "The simplified procedure has no quality element and no structural add-on.",
        clause="ARegV § 24(3)",
        when=simplified,
    )

volatile = section.table(
    "volatile_costs", "Volatile item", clause="ARegV § 11(5)", may_be_empty=True
)
volatile_item = volatile.input("item", category(*VOLATILE), "Item", unique=True)
volatile_base = volatile.input("base_year", MONEY, "In the base year", symbol="VK0", regulated=True)
volatile_now = volatile.input("amount", MONEY, "In this year's cap", symbol="VKt")
volatile_change = section.result(
    "volatile_change",
    MONEY,
    "Change in volatile costs",
    formula=volatile.sum(volatile_now - volatile_base),
    clause="ARegV § 4(3), Anlage 1",
    message="Volatile costs enter the cap only with their change since the base year.",
    slips={"this year's costs in full": volatile.sum(volatile_now)},
)
methodology.require(
    "losses-in-base-year",
    volatile_base > 0,
    "Every network had losses in the base year. Without them, the cap pays for losses twice.",
    clause="ARegV § 11(5)",
    at=volatile_now,
    when=volatile_item.equals("losses") & (volatile_now > 0),
    own=True,
    stake=volatile_now,
)
methodology.require(
    "losses-against-expenses",
    volatile_base >= costs.spent_on("losses"),
    "The base year's expenses hold more for losses than this. The rest is paid twice.",
    clause="ARegV § 11(5), Anlage 1",
    at=volatile_base,
    when=given(base_year_costs) & volatile_item.equals("losses") & (volatile_base > 0),
    own=True,
)

annuities = section.table("annuities", "Annuity of an account", clause=ANNUITIES, may_be_empty=True)
account_year = annuities.input("year", YEAR, "Year of the account", unique=True)
annuity = annuities.input("amount", MONEY, "Annuity", domain=SIGNED, regulated=True)
is_due = (account_year >= now - 5) & (account_year <= now - 3)
methodology.disallow(
    "annuity-year",
    annuity,
    "A year's account is paid out in the third, fourth and fifth year after it.",
    clause=ANNUITIES,
    when=~is_due,
)
methodology.require(
    "annuity-missing",
    annuities.count(where=is_due & (account_year >= BASE_YEAR)) >= minimum(3, YEAR_OF_PERIOD),
    "The accounts of three to five years before, from 2021's on, each have an annuity in this "
    "cap. One is missing, and may be owed to customers. List it even if it is zero.",
    clause=ANNUITIES,
    at=section,
    severity="warning",
)
settlement = section.result(
    "settlement",
    MONEY,
    "Settlement of the accounts",
    symbol="S",
    formula=annuities.sum(annuity),
    clause=ANNUITIES,
    message="The cap takes the sum of the annuities that are due.",
)

difference = section.input(
    "transition_difference",
    MONEY,
    "Difference between the two deductions",
    clause="ARegV § 34a(3)",
    default=0,
    regulated=True,
)
transition = section.result(
    "transition",
    MONEY,
    "Transitional add-on",
    formula=difference * (1 - YEAR_OF_PERIOD / PERIOD),
    clause="ARegV § 34a(3)",
    rule="transitional-add-on",
    message="The add-on is 80% of the difference in 2024, and 20 points less in each later year.",
    slips={"the whole difference": difference},
)
methodology.limit(
    "transition-difference",
    difference,
    "The difference is a part of the capital cost deduction, and cannot exceed it.",
    clause="ARegV § 34a(3)",
    at_most=shares.deduction,
)

others = section.table("adjustments", "Other adjustment", clause="ARegV § 4(4)", may_be_empty=True)
others.input("name", TEXT, "Name")
other = others.input("amount", MONEY, "Amount", domain=SIGNED, regulated=True)
decision = others.input("decision", TEXT, "Decision that grants it", optional=True)
needs_basis("adjustment-basis", other, decision, clause="ARegV § 4(4)")

blocks = {
    "Uncontrollable costs": shares.permanent_now,
    "Indexed costs": indexed,
    "Capital cost mark-up": applied_markup,
    "Quality element": quality,
    "Volatile costs": volatile_change,
    "Regulatory account": settlement,
    "Other adjustments": transition + others.sum(other),
}
first, *rest = blocks.values()
total = section.result(
    "total",
    MONEY,
    "Revenue cap",
    symbol="EO",
    formula=sum(rest, first),
    rule="revenue-cap",
    message="The cap is the sum of the terms of the formula, and of the approved adjustments.",
)
redetermined = section.input(
    "redetermined", FLAG, "The regulator has changed the period's values", default=False
)

methodology.review(
    "transition-hardship",
    "Was the add-on applied for by 30 June 2023, and did investment in a year from 2009 to 2016 "
    "exceed a twenty-fifth of gross assets at replacement value?",
    clause="ARegV § 34a(1), (2)",
    at=difference,
    when=difference > 0,
)
methodology.review(
    "other-adjustments",
    "Does a decision grant each adjustment: hardship, a transfer of networks or a determination?",
    clause="ARegV § 4(4), Anlage 4",
    at=other,
)
methodology.require(
    "redetermined",
    ~redetermined,
    "The base year's values and the annuities are not held against earlier filings, as this one "
    "says that the regulator changed them. Is there such a decision?",
    clause="ARegV § 4(2)",
    at=redetermined,
    severity="warning",
)
methodology.review(
    "notifications",
    "Were the adjusted cap, the prices with their data, the number of customers, departures from "
    "the quality targets and any transfer of networks notified in time?",
    clause="ARegV § 28",
    at=section,
)
