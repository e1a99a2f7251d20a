"""Costs, from the test year to the base year (5.1 to 5.9)."""

from tariffcheck.sdk import MONEY, SIGNED, TEXT, Figure, category, given
from tariffcheck_bundled.al.edition import declare_dispute, methodology

OPERATING = (
    *("labour", "materials", "services", "leasing", "taxes", "insurance"),
    *("regulatory_fees", "other"),
)
LOSSES = ("technical_losses", "non_technical_losses")
DEPRECIATION = ("depreciation", "amortisation", "connection_depreciation")
EXCLUDED = ("fines", "contingency", "unlicensed")
GROUNDS = (
    *("demand", "inflation", "contract_prices", "taxes_and_insurance", "customers"),
    *("asset_base", "cost_of_capital", "depreciation", "efficiency", "contingency", "other"),
)

costs = methodology.table("costs", "Costs", clause="5.1")
costs.input("name", TEXT, "Cost", unique=True)
kind = costs.input(
    "category", category(*OPERATING, *LOSSES, *DEPRECIATION, *EXCLUDED), "Category", clause="5.7"
)
test_year = costs.input("test_year", MONEY, "Cost in the test year")

adjustments = costs.table("adjustments", "Adjustments", clause="5.2", may_be_empty=True)
adjustment = adjustments.input("amount", MONEY, "Adjustment", domain=SIGNED)
reason = adjustments.input("reason", TEXT, "Reason", clause="5.3", optional=True)
ground = adjustments.input("ground", category(*GROUNDS), "Ground", default="other")

base_year = costs.result(
    "base_year",
    MONEY,
    "Cost in the base year",
    clause="5.2",
    formula=test_year + adjustments.sum(adjustment),
    rule="base-year-cost",
    message="A base-year cost is the test year's, plus the adjustments that are listed.",
)
disputed = declare_dispute(costs)

methodology.disallow(
    "adjustment-reason",
    adjustment,
    "An adjustment to the test year counts only if its reason is given.",
    clause="5.3",
    when=~given(reason),
)
for figure, label in ((adjustment, ground), (base_year, kind)):
    methodology.disallow(
        "contingency",
        figure,
        "A provision for unexpected costs is not recoverable.",
        clause="5.2",
        when=label.equals("contingency"),
    )
methodology.disallow(
    "fines",
    base_year,
    "Fees paid to ERE are recoverable, but fines and the costs of sanctions are not.",
    clause="5.9",
    when=kind.equals("fines"),
)
methodology.disallow(
    "unlicensed-cost",
    base_year,
    "Only the costs of the regulated services are recoverable.",
    clause="3.8",
    when=kind.equals("unlicensed"),
)
methodology.disallow(
    "connection-depreciation",
    base_year,
    "Assets that connection charges paid for are not depreciated at the network users' expense.",
    clause="12.19",
    when=kind.equals("connection_depreciation"),
)

totals = methodology.section("cost_totals", "Costs that have a limit", clause="5.5", required=False)


def _total(key: str, label: str, *categories: str) -> Figure:
    return totals.result(
        key,
        MONEY,
        label,
        formula=costs.sum(base_year, where=kind.is_in(*categories)),
        rule="cost-total",
        message="A total is the sum of the base-year costs in its categories.",
    )


technical_losses = _total("technical_losses", "Cost of technical losses", "technical_losses")
non_technical_losses = _total(
    "non_technical_losses", "Cost of non-technical losses", "non_technical_losses"
)
depreciation = _total("depreciation", "Depreciation and amortisation", *DEPRECIATION)
methodology.require(
    "negative-cost",
    base_year >= 0,
    "Adjustments cannot take a cost below zero.",
    clause="5.2",
    at=base_year,
    # A negative total of losses has a rule of its own.
    when=~kind.is_in(*LOSSES) | ((technical_losses >= 0) & (non_technical_losses >= 0)),
)
running_costs = costs.sum(base_year, where=~kind.is_in(*LOSSES, *DEPRECIATION))

opex = methodology.result(
    "opex",
    MONEY,
    "OPEX",
    clause="5.7, 5.8",
    formula=running_costs + technical_losses + non_technical_losses,
    message="OPEX is every base-year cost but depreciation and amortisation. It includes losses.",
    slips={
        "total costs, depreciation included": costs.sum(base_year),
        "OPEX without the cost of losses": running_costs,
    },
)
allowed_costs = methodology.result(
    "allowed_costs",
    MONEY,
    "Allowed costs",
    symbol="C",
    clause="5.5",
    formula=opex + depreciation,
    message="Allowed costs are OPEX plus depreciation and amortisation.",
    slips={"the test year's costs, without the adjustments": costs.sum(test_year)},
)

methodology.review(
    "test-year-accounts",
    "Is the test year representative, and taken from accounts kept as ERE prescribes?",
    clause="5.1, 14.2",
)
methodology.review(
    "known-and-measurable",
    "Is each adjustment a specific item, with evidence for its reason and its amount?",
    clause="5.2, 5.3",
    at=adjustment,
)
methodology.review(
    "prudent-costs",
    "Are these the costs of a well-managed operator, for this network, each in its right category?",
    clause="2.3, 3.4, 3.9, 5.6, 5.7",
)
