"""Depreciation (slide 31) and the regulatory asset base (slide 33)."""

from tariffcheck.sdk import MONEY, TEXT, Expr, average_assets, category, maximum
from tariffcheck_bundled.si.businesses import businesses, plan, planned
from tariffcheck_bundled.si.edition import methodology
from tariffcheck_bundled.si.period import depreciation_rate, first_year_share

FAST_DEPRECIATION = methodology.setting(
    "fast_depreciation", "Share of the existing assets that one year may write off", "20%"
)
LARGE_INVESTMENT = methodology.setting(
    "large_investment", "Share of the opening assets that one year may add", "50%"
)

register = businesses.table("assets", "Assets at the start of the period", clause="slide 33")
register.input("name", TEXT, "Asset", unique=True)
kind = register.input("kind", category("fixed_assets", "working_capital"), "Kind of asset")
net_value = register.input("net_value", MONEY, "Net value")
methodology.disallow(
    "working-capital",
    net_value,
    "Working capital is no part of the regulatory asset base.",
    clause="slide 33",
    when=kind.equals("working_capital"),
)

assets = plan.section("assets", "Regulatory asset base", clause="slide 33")
opening = assets.input("opening", MONEY, "Opening assets")
investment = assets.input("investment", MONEY, "Capital expenditure")
contributions = assets.input("contributions", MONEY, "Capital contributions")


def _on_new_assets(spent: Expr, share: Expr | int) -> Expr:
    """A full year on earlier years' investment, and `share` of one on this year's."""
    return depreciation_rate * (planned.earlier_years(spent) + share * spent)


section = plan.section("depreciation", "Depreciation", clause="slide 31")
on_existing = section.input("existing_assets", MONEY, "Depreciation of existing assets")
existing = register.sum(net_value)
methodology.limit(
    "depreciation-beyond-assets",
    on_existing,
    "Existing assets cannot be written off by more than is left of their net value.",
    clause="slide 31",
    at_most=maximum(existing - planned.earlier_years(on_existing), 0),
)
on_new = section.result(
    "new_assets",
    MONEY,
    "Depreciation of new assets",
    formula=_on_new_assets(investment, first_year_share),
    rule="new-asset-depreciation",
    message="All that was invested since the period began depreciates straight-line.",
    slips={
        "computed with a full year on this year's investment": _on_new_assets(investment, 1),
        "computed on earlier years' investment alone": _on_new_assets(investment, 0),
        "computed on this year's investment alone": (
            depreciation_rate * first_year_share * investment
        ),
        "computed on investment net of contributions": (
            _on_new_assets(investment - contributions, first_year_share)
        ),
    },
)
depreciation = section.result(
    "total",
    MONEY,
    "Depreciation",
    formula=on_existing + on_new,
    rule="depreciation",
    message="Depreciation is that of existing assets plus that of new ones.",
)

closing = assets.result(
    "closing",
    MONEY,
    "Closing assets",
    formula=opening + investment - contributions - depreciation,
    rule="closing-assets",
    message="Assets grow by investment, and fall by contributions and depreciation.",
)
opening.derive(
    planned.year_before(closing, default=existing),
    rule="opening-assets",
    message="The period opens with the net fixed assets, and a later year as the last closed.",
)
average = average_assets(assets, opening, closing, label="Average assets", symbol="RAB")

methodology.require(
    "negative-assets",
    closing >= 0,
    "Contributions and depreciation exceed the assets.",
    clause="slide 33",
    at=closing,
    own=True,
)
methodology.require(
    "contributions",
    contributions <= investment,
    "The year's capital contributions exceed its investment.",
    clause="slide 33",
    at=contributions,
    own=True,
)
methodology.require(
    "fast-depreciation",
    on_existing <= FAST_DEPRECIATION * existing,
    "The existing assets are written off far faster than a network wears out.",
    clause="slide 31",
    at=on_existing,
    own=True,
)
methodology.require(
    "large-investment",
    investment <= LARGE_INVESTMENT * opening,
    "One year's investment is out of proportion to the network that the business owns.",
    clause="slide 33",
    at=investment,
    own=True,
)
methodology.review(
    "asset-values",
    "Are existing assets at their book values, as revalued at the end of 2001, and is their "
    "depreciation straight-line?",
    clause="slide 31",
    at=register,
)
methodology.review(
    "investment-plans",
    "Does capital expenditure follow the investment plans, at the prices of the review, and is "
    "every contribution deducted?",
    clause="slide 33",
    at=investment,
)
