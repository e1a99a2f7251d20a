"""How the base year's costs are split for the cap (ARegV §§ 11 to 16, 24)."""

from tariffcheck.sdk import (
    COUNT,
    FACTOR,
    FLAG,
    MONEY,
    RATE,
    SIGNED,
    TEXT,
    YEAR,
    between,
    category,
    choose,
    given,
    maximum,
    minimum,
    needs_basis,
    parameter,
)
from tariffcheck_bundled.de.prices.units import OURS
from tariffcheck_bundled.de.revenue_cap import capital, costs, second_hand
from tariffcheck_bundled.de.revenue_cap.edition import (
    BASE_YEAR,
    PERIOD,
    YEAR_OF_PERIOD,
    base_year_costs,
    methodology,
)

FLAT = "ARegV § 24(2)"
BONUS = "ARegV § 12a"
MOST_CUSTOMERS = parameter("Customers that are too many", 30_000, COUNT, clause="ARegV § 24(1)")
FLAT_SHARE = parameter("Flat share of costs", "5%", clause=FLAT)
LOWEST_EFFICIENCY = parameter("Lowest efficiency value", "60%", clause="ARegV § 12(4)")
MOST_SUPER = parameter("Highest super-efficiency", "5%", clause="ARegV § 12a(2)")
CLOSE = parameter("What counts as meeting a bound", "99.99%", clause=OURS)
SHARE = between(0, 1)

ITEMS = {
    "purchase-obligations": "1",
    "concession-fees": "2",
    "operating-taxes": "3",
    "upstream": "4",
    "retrofits": "5",
    "investment-measures": "6",
    "investment-clawback": "6a",
    "underground-cables": "7",
    "avoided-charges": "8",
    "municipal-payments": "8b",
    "staff-benefits": "9",
    "works-council": "10",
    "training": "11",
    "cross-border-costs": "12",
    "research": "12a",
    "released-contributions": "13",
    "capacity-reserve": "16",
    "interconnectors": "18",
    "regulated-procedures": "sentence 2",
}
"""The closed list of § 11(2), with each item's number."""


def numbered(*numbers: str) -> list[str]:
    return [name for name, number in ITEMS.items() if number in numbers]


section = methodology.section("cap", "Revenue cap", clause="ARegV Anlage 1", may_be_absent=True)
simplified = section.input("simplified", FLAG, "Simplified procedure", clause="ARegV § 24")
customers = section.input("customers", COUNT, "Customers when it was chosen", optional=True)
methodology.require(
    "simplified-customers",
    customers < MOST_CUSTOMERS,
    "The simplified procedure is for networks with fewer than 30,000 customers.",
    clause="ARegV § 24(1)",
    at=customers,
    when=simplified,
)

base_costs = section.input(
    "base_costs",
    MONEY,
    "Costs of the base year",
    symbol="GK",
    clause="ARegV § 6(1)",
    regulated=True,
)
base_costs.derive(
    costs.total,
    when=given(base_year_costs),
    rule="starting-level",
    message="The cap starts from the network costs of the base year.",
)

permanent = section.table("permanent_costs", "Uncontrollable item", clause="ARegV § 11(2)")
item = permanent.input("item", category(*ITEMS), "Item", unique=True)
item_base = permanent.input("base_year", MONEY, "In the base year", domain=SIGNED, regulated=True)
item_now = permanent.input("amount", MONEY, "In this year's cap", domain=SIGNED)
item_year = permanent.input("cost_year", YEAR, "Year whose costs these are", optional=True)
is_flat = simplified & ~item.is_in(*numbered("4", "5", "8", "18"))
is_frozen = simplified & item.is_in(*numbered("18"))
is_planned = item.is_in(*numbered("4", "5", "6", "6a", "8", "13", "16", "18"))
methodology.require(
    "cost-year",
    item_year.equals(methodology.year - choose(is_planned, 0, 2)),
    "Items 4 to 6a, 8, 13, 16 and 18 are planned for the cap's year. The others are the costs of "
    "two years before.",
    clause="ARegV § 4(3)",
    at=item_year,
    when=~is_flat & ~is_frozen,
)
for figure in (item_base, item_now):
    methodology.disallow(
        "simplified-items",
        figure,
        "In the simplified procedure, the flat 5% stands for this item.",
        clause="ARegV § 24(2), (3)",
        when=is_flat,
    )
    methodology.limit(
        "revenue-item",
        figure,
        "A release is a revenue, and so is negative.",
        clause="ARegV § 11(2)",
        at_most=0,
        when=item.is_in(*numbered("6a", "13")) & ~is_flat,
    )
methodology.limit(
    "simplified-adjustment",
    item_now,
    "In the simplified procedure, only items 4, 5 and 8 are adjusted.",
    clause="ARegV § 24(3)",
    equals=item_base,
    when=is_frozen,
)
methodology.require(
    "negative-item",
    item_base >= 0,
    "This item is a cost. A negative one raises the costs that grow with prices.",
    clause="ARegV § 11(2)",
    at=item_base,
    when=item.is_in(*numbered("2", "3", "4", "5", "6", "7", "8", "8b", "9", "10", "11", "12a"))
    & ~is_flat,
    own=True,
)
methodology.require(
    "investment-measures",
    item_now <= 0,
    "A distributor's investment measures under § 23(6) and (7) ended with the third period. Is "
    "this one approved on other grounds, and left out of the mark-up?",
    clause="ARegV § 34(7)",
    at=item_now,
    when=item.is_in(*numbered("6")) & ~is_flat,
    severity="warning",
)
methodology.require(
    "upstream-in-base-year",
    permanent.any(item.equals("upstream") & (item_base > 0)),
    "No item holds the base year's upstream costs. They then grow with prices, and any planned "
    "for this year are paid twice.",
    clause="ARegV § 11(2)",
    at=section,
    own=True,
)
RELEASES = "released-contributions"
for name, in_costs, applies in (
    ("upstream", costs.spent_on("upstream"), given(base_year_costs)),
    ("avoided-charges", costs.spent_on("avoided-charges"), given(base_year_costs)),
    (RELEASES, -costs.release(BASE_YEAR), given(base_year_costs) & ~simplified),
):
    methodology.require(
        "item-against-expenses",
        item_base.equals(in_costs),
        "This item differs from what the base year's costs hold of the same kind.",
        clause="ARegV § 11(2)",
        at=item_base,
        when=applies & item.equals(name),
        own=True,
    )
    methodology.require(
        "item-missing",
        permanent.any(item.equals(name)),
        f"The base year's costs hold the item `{name}`, and `permanent_costs` has no row for it.",
        clause="ARegV § 11(2)",
        at=section,
        when=applies & (abs(in_costs) > 0),
        own=True,
    )
methodology.require(
    "release-too-low",
    item_now <= -costs.release(maximum(methodology.year, BASE_YEAR)),
    "The contributions received up to 2021 alone release more than this in the cap's year.",
    clause="ARegV §§ 4(3), 11(2)",
    at=item_now,
    when=given(base_year_costs) & ~simplified & item.equals(RELEASES),
    own=True,
)

flat = section.input("flat_costs", MONEY, "Flat uncontrollable costs", clause=FLAT, default=0)
least_flat = FLAT_SHARE * (base_costs - permanent.sum(item_base, where=~is_flat))
methodology.limit(
    "flat-share",
    flat,
    "In the simplified procedure, 5% of the base year's costs count as uncontrollable.",
    clause=FLAT,
    at_most=FLAT_SHARE * base_costs,
    at_least=least_flat,
    when=simplified,
)
methodology.require(
    "flat-share-base",
    flat >= FLAT_SHARE * base_costs,
    "We read the 5% as taken of all costs, upstream costs and avoided charges included.",
    clause=FLAT,
    at=flat,
    when=simplified & (flat >= least_flat * CLOSE),
    severity="warning",
)
methodology.disallow(
    "flat-share-unavailable",
    flat,
    "Only the simplified procedure has a flat share.",
    clause=FLAT,
    when=~simplified,
)
permanent_base, permanent_now = (
    section.result(
        key,
        MONEY,
        f"Permanently uncontrollable costs{when}",
        symbol=symbol,
        formula=permanent.sum(column) + flat,
        clause="ARegV § 11(2)",
        rule="permanent-costs",
        message="Permanently uncontrollable costs are the listed items, and any flat share.",
    )
    for key, when, symbol, column in (
        ("permanent_base", " of the base year", "KAdnb,0", item_base),
        ("permanent", "", "KAdnb,t", item_now),
    )
)

deduction = section.input(
    "deduction",
    MONEY,
    "Capital cost deduction",
    symbol="KKAb",
    clause="ARegV § 6(3)",
    regulated=True,
)
deduction.derive(
    capital.deduction,
    when=given(base_year_costs),
    rule="deduction-applied",
    message="The cap takes the deduction that follows from the base year's assets.",
)
methodology.require(
    "no-deduction",
    deduction > 0,
    "The base year's assets lose value every year, so a deduction of zero is unlikely.",
    clause="ARegV § 6(3)",
    at=deduction,
    when=~given(base_year_costs),
    own=True,
)
remaining = base_costs - permanent_base - deduction
methodology.require(
    "shares-exceed-costs",
    permanent_base + deduction <= base_costs,
    "Uncontrollable costs and the deduction are parts of the base year's costs, and exceed them.",
    clause="ARegV § 11(3)",
    at=base_costs,
)

results = section.table("benchmarks", "Benchmarking result", clause="ARegV § 12", may_be_empty=True)
results.input("method", TEXT, "Method", unique=True)
score = results.input("value", RATE, "Efficiency value", domain=SHARE, regulated=True)
add_on = section.input(
    "structural_add_on",
    RATE,
    "Add-on for structural circumstances",
    clause="ARegV § 15(1)",
    domain=SHARE,
    default=0,
    regulated=True,
)
efficiency = section.input(
    "efficiency", RATE, "Efficiency value", clause="ARegV § 12", domain=SHARE, regulated=True
)
is_benchmarked = given(results) & ~simplified
efficiency.derive(
    minimum(1, maximum(results.max(score), LOWEST_EFFICIENCY) + add_on),
    when=is_benchmarked,
    clause="ARegV §§ 12(3) to (4a), 15(1)",
    message="The efficiency value is the best result, at least 60%, with any structural add-on.",
)
methodology.limit(
    "lowest-efficiency",
    efficiency,
    "The efficiency value is at least 60%.",
    clause="ARegV § 12(4)",
    at_least=LOWEST_EFFICIENCY,
    when=~is_benchmarked,
)
second_hand.expect(
    "simplified-efficiency",
    efficiency,
    efficiency.equals(second_hand.SIMPLIFIED_EFFICIENCY),
    "The efficiency value of the simplified procedure is 97.01%.",
    when=simplified,
)
temporary = section.result(
    "temporary",
    MONEY,
    "Temporarily uncontrollable costs",
    symbol="KAvnb,t",
    formula=efficiency * remaining,
    clause="ARegV § 11(3)",
    rule="temporary-costs",
    message="They are the efficient share of costs, less uncontrollable ones and the deduction.",
    slips={"computed without the deduction": efficiency * (base_costs - permanent_base)},
)
controllable = section.result(
    "controllable",
    MONEY,
    "Controllable costs",
    symbol="KAb,t",
    formula=remaining - temporary,
    clause="ARegV §§ 11(4), 15(3)",
    rule="controllable-costs",
    message="Controllable costs are what the other shares and the deduction leave.",
)
own_path = section.input(
    "individual_factor",
    FACTOR,
    "Distribution factor set for this operator",
    clause="ARegV § 16(2)",
    domain=SHARE,
    optional=True,
    regulated=True,
)
distribution = section.result(
    "distribution_factor",
    FACTOR,
    "Distribution factor",
    symbol="V",
    formula=choose(given(own_path), own_path, YEAR_OF_PERIOD / PERIOD),
    clause="ARegV § 16",
    message="Inefficiencies are removed evenly: a fifth in each year of the period.",
    slips={"that of the year before": (YEAR_OF_PERIOD - 1) / PERIOD},
)
methodology.require(
    "individual-target",
    own_path >= YEAR_OF_PERIOD / PERIOD,
    "A slower removal of inefficiencies needs the regulator's finding that the target is "
    "unreachable.",
    clause="ARegV § 16(2)",
    at=own_path,
    when=given(own_path),
    severity="warning",
)

supers = section.section("super_efficiency", "Super-efficiency", clause=BONUS, may_be_absent=True)
first, second = (
    minimum(supers.input(key, RATE, label, domain=between(0, 10), regulated=True), MOST_SUPER)
    for key, label in (
        ("standardised", "With standardised capital costs"),
        ("actual", "With actual capital costs"),
    )
)
bonus = section.input(
    "bonus", MONEY, "Efficiency bonus", symbol="B0", clause=BONUS, default=0, regulated=True
)
# An add-on under § 15(1) can lift the value to 100%, but earns no bonus.
is_efficient = ~simplified & (choose(given(results), results.max(score), efficiency) >= 1)
methodology.limit(
    "efficiency-bonus",
    bonus,
    "Only an operator that benchmarking found efficient has a bonus: the mean of its two "
    "super-efficiencies, each at most 5%, times its temporarily uncontrollable costs.",
    clause=BONUS,
    at_most=choose(
        is_efficient,
        choose(given(supers), (first + second) / 2, MOST_SUPER) * (base_costs - permanent_base),
        0,
    ),
)
needs_basis("bonus-basis", bonus, supers, clause=BONUS, when=is_efficient)

methodology.review(
    "uncontrollable-costs",
    "Does each item meet the conditions of its number, and is each plan realistic? Are revenues "
    "listed too, and volatile costs only as determined, without capital costs?",
    clause="ARegV § 11(2), (5)",
    at=section,
)
methodology.review(
    "structural-circumstances",
    "Has the operator shown exceptional circumstances that raise its costs by 5% or more?",
    clause="ARegV § 15(1)",
    at=add_on,
    when=add_on > 0,
)
methodology.review(
    "simplified-procedure",
    "Was the procedure applied for by 31 March 2022 and granted, and are the base year's costs "
    "without concession fees and the CHP surcharge?",
    clause="ARegV § 24(2), (4)",
    at=simplified,
    when=simplified,
)
