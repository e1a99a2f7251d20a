"""The regulatory asset base (6.1 to 6.10), and assets paid for by connections (12.19)."""

from tariffcheck.sdk import (
    MONEY,
    POSITIVE,
    TEXT,
    YEARS,
    Expr,
    Figure,
    category,
    choose,
    given,
    here,
    maximum,
    minimum,
    parameter,
)
from tariffcheck_bundled.al import costs
from tariffcheck_bundled.al.edition import SHORTEST_LIFE, methodology
from tariffcheck_bundled.al.period import base_year, declare_year, period

MONTHS = parameter("Months in a year", 12, clause="6.8")

register = methodology.table("assets", "Assets by category", clause="6.4")
register.input("name", TEXT, "Assets", unique=True)
use = register.input("use", category("licensed", "unlicensed", "recreational"), "Use", clause="6.2")
funding = register.input(
    "funding", category("operator", "gift", "consumers", "connection_charges"), "Funding"
)
value = register.input("value", MONEY, "Value at the start of the period", clause="6.1")
worn = register.input("accumulated_depreciation", MONEY, "Depreciation before the period")
yearly = register.input("depreciation", MONEY, "Depreciation in the base year")
life = register.input("life_years", YEARS, "Life", clause="6.6", domain=POSITIVE, optional=True)
purchase = register.section("purchase", "Disputed purchase", clause="6.2", may_be_absent=True)
paid = purchase.input("price", MONEY, "Price paid")
market_value = purchase.input("market_value", MONEY, "Market value", regulated=True)

methodology.disallow(
    "unlicensed-asset",
    value,
    "Assets that do not support the licensed service stay out of the asset base.",
    clause="6.2",
    when=~use.equals("licensed"),
)
methodology.disallow(
    "above-market-value",
    value,
    "Assets bought above their market value stay out of the asset base.",
    clause="6.2",
    when=given(purchase) & (paid > market_value),
)
methodology.limit(
    "asset-depreciation",
    worn,
    "Past depreciation cannot be more than these assets' value.",
    clause="6.1, 6.4",
    at_most=value,
)
methodology.limit(
    "asset-depreciation",
    yearly,
    "The year's depreciation cannot be more than is left of these assets' value.",
    clause="6.4",
    at_most=maximum(value - worn, 0),
)
methodology.require(
    "asset-depreciation",
    yearly <= value / life,
    "The year's depreciation is more than these assets' value spread evenly over their life.",
    clause="6.6",
    at=yearly,
    when=given(life),
    own=True,
)
from_connections = funding.equals("connection_charges")
lacks_life = ~given(life) & ~from_connections & (yearly > 0)
methodology.require(
    "depreciation-basis",
    ~register.any(lacks_life),
    "Depreciation cannot be checked for the assets whose life (life_years) is left out.",
    clause="6.6",
    at=costs.depreciation,
    severity="warning",
    stake=minimum(register.sum(yearly, where=lacks_life), costs.depreciation),
)


def _if_counted(amount: Expr) -> Expr:
    """An asset that is struck out takes its depreciation with it."""
    return choose(value > 0, amount, 0)


revaluations = methodology.table(
    "revaluations", "Revaluations since the last application", clause="6.10", may_be_empty=True
)
revaluations.input("name", TEXT, "Category of assets")
before = revaluations.input("before", MONEY, "Value before revaluation")
after = revaluations.input("after", MONEY, "Value after revaluation")
revaluations.result(
    "change",
    MONEY,
    "Change on revaluation",
    formula=after - before,
    rule="revaluation",
    message="A revaluation changes a category by its value after, less its value before.",
)

programme = methodology.table("investment_programme", "Investment programme", clause="6.3")
year = declare_year(programme, "Year", first=base_year, at=period)
items = programme.table("items", "Investments by category", may_be_empty=True)
items.input("name", TEXT, "Category", unique=True)
item = items.input("amount", MONEY, "Amount")
invested = programme.result(
    "amount",
    MONEY,
    "Investment in the year",
    formula=items.sum(item),
    regulated=True,
    rule="yearly-investment",
    message="A year's investment is the sum of its categories.",
)
new_depreciation = programme.input(
    "depreciation", MONEY, "Depreciation of the period's investments", clause="6.1"
)
is_earlier = year < here(year)
invested_so_far = programme.sum(invested, where=is_earlier) + invested
methodology.limit(
    "investment-depreciation",
    new_depreciation,
    "New assets cannot lose more than has been invested in them by the end of the year.",
    clause="6.1, 6.4",
    at_most=maximum(invested_so_far - programme.sum(new_depreciation, where=is_earlier), 0),
)


def _at_mid_year(what: str, flow: Figure) -> Figure:
    earlier = programme.sum(flow, where=is_earlier)
    return programme.result(
        f"mid_year_{what}",
        MONEY,
        f"Cumulative {what} at mid-year",
        clause="6.1",
        formula=earlier + flow / 2,
        message=f"At mid-year, {what} is that of the period's earlier years and half this year's.",
        slips={"the total at the end of the year": earlier + flow},
    )


mid_year_investment = _at_mid_year("investment", invested)
mid_year_depreciation = _at_mid_year("depreciation", new_depreciation)

base = methodology.section("asset_base", "Regulatory asset base", clause="6.1")
fixed_assets = base.input("fixed_assets", MONEY, "Fixed assets", symbol="A")
fixed_assets.derive(
    register.sum(value),
    message="Fixed assets are the listed assets, at their value before depreciation.",
)
contributed = base.input("contributed", MONEY, "Assets given or paid for by others", symbol="CG")
accumulated = base.input("accumulated_depreciation", MONEY, "Accumulated depreciation", symbol="D")
past_depreciation = register.sum(_if_counted(worn))
accumulated.derive(
    past_depreciation + programme.sum(mid_year_depreciation) / programme.count(),
    message="Depreciation is that of the past, plus the mid-year average on new investment.",
    slips={"past depreciation alone, with none on new investment": past_depreciation},
)
working_capital = base.input("working_capital", MONEY, "Working capital", symbol="WC", clause="6.8")
investments = base.input("investments", MONEY, "Average new investment", symbol="INV")
investments.derive(
    programme.sum(mid_year_investment) / programme.count(),
    rule="average-investment",
    message="New investment counts at its mid-year cumulative amount, averaged over the period.",
    slips={
        "the whole programme": programme.sum(invested),
        "the average at the ends of the years": (
            programme.sum(mid_year_investment + invested / 2) / programme.count()
        ),
    },
)
total = base.result(
    "total",
    MONEY,
    "Regulatory asset base",
    symbol="RAB",
    formula=fixed_assets - contributed - accumulated + working_capital + investments,
    rule="asset-base",
    message=(
        "The asset base is fixed assets, less contributed ones and depreciation, "
        "plus working capital and new investment."
    ),
)

methodology.limit(
    "working-capital-cap",
    working_capital,
    "Working capital is at most one twelfth of OPEX.",
    clause="6.8",
    at_most=costs.opex / MONTHS,
    slips={"total costs divided by 12, not OPEX": costs.allowed_costs / MONTHS},
)
methodology.limit(
    "working-capital-cap",
    working_capital,
    "Negative depreciation is a cut in costs, so it cannot make room for working capital.",
    clause="6.8",
    at_most=costs.allowed_costs / MONTHS,
    when=costs.depreciation < 0,
)
net_value = _if_counted(value - worn)
methodology.limit(
    "contributed-assets",
    contributed,
    "Gifts, and assets paid for by consumers or by connection charges, earn no return.",
    clause="6.1, 6.9, 12.19",
    at_least=register.sum(net_value, where=~funding.equals("operator")),
    slips={
        "the deduction without the assets that connection charges paid for": (
            register.sum(net_value, where=funding.is_in("gift", "consumers"))
        )
    },
)
first_depreciation = programme.first(new_depreciation, where=year.equals(programme.min(year)))
methodology.limit(
    "depreciation-cap",
    costs.depreciation,
    "Depreciation is that of the listed and new assets, without those paid for by connections.",
    clause="6.4, 12.19",
    at_most=register.sum(_if_counted(yearly), where=~from_connections) + first_depreciation,
    slips={
        "depreciation with that of the assets that connection charges paid for": (
            register.sum(yearly) + first_depreciation
        )
    },
)
for claim, assets, what in (
    (costs.depreciation, fixed_assets + investments, "the assets"),
    (new_depreciation, invested_so_far, "the new assets"),
):
    methodology.require(
        "depreciation-rate",
        claim <= assets / SHORTEST_LIFE,
        f"Depreciation writes off {what} much faster than a network wears out.",
        clause="6.6",
        at=claim,
        own=True,
    )
methodology.require(
    "investment-scale",
    invested <= fixed_assets,
    "One year's investment is more than all the existing assets cost.",
    clause="6.3",
    at=invested,
    own=True,
)

methodology.review(
    "used-and-useful",
    "Is every asset used and useful for the licensed service, and its funding truly stated?",
    clause="6.1, 6.2, 6.9",
)
methodology.review(
    "prudent-investment",
    "Is each category of investment prudent, and shown to add needed capacity or quality?",
    clause="6.3",
)
methodology.review(
    "asset-lives",
    "Do depreciation and amortisation, deferred costs included, follow ERE's approved schedules?",
    clause="6.4 to 6.7",
)
methodology.review(
    "working-capital-need",
    "Does the study or the written evidence justify this much working capital?",
    clause="6.8",
    at=working_capital,
)
methodology.review(
    "revaluations",
    "Is every revaluation since the last application disclosed, and made to accounting standards?",
    clause="6.10",
)
