"""Capital costs in the base year (StromNEV §§ 6 to 8), and carried forward (ARegV Anlage 2a)."""

from typing import NamedTuple

from tariffcheck.sdk import (
    FLAG,
    MONEY,
    RATE,
    TEXT,
    Expr,
    Figure,
    Section,
    between,
    category,
    choose,
    given,
    maximum,
    minimum,
    parameter,
)
from tariffcheck_bundled.de.revenue_cap import second_hand
from tariffcheck_bundled.de.revenue_cap.edition import BASE_YEAR, base_year_costs, methodology
from tariffcheck_bundled.de.revenue_cap.register import (
    Valued,
    contributions,
    declare_depreciation,
    declare_residuals,
    later_year,
)
from tariffcheck_bundled.de.revenue_cap.trade_tax import declare_tax_rates

MOST_EQUITY = parameter("Highest equity ratio", "40%", clause="StromNEV §§ 6(2), 7(1)")
INTEREST_FREE = "provisions", "advances", "trade-payables", "other-interest-free"
FORWARD = "ARegV Anlage 2a(4)"

balance = base_year_costs.table(
    "balance_sheet", "Balance sheet item", clause="StromNEV § 7(1), (2)"
)
balance.input("name", TEXT, "Name")
kind = balance.input(
    "kind",
    category("financial-assets", "current-assets", "special-reserves-tax", *INTEREST_FREE, "debt"),
    "Kind",
)
opening = balance.input("opening", MONEY, "Opening value")
closing = balance.input("closing", MONEY, "Closing value")


def _mean(*kinds: str) -> Expr:
    return balance.sum((opening + closing) / 2, where=kind.is_in(*kinds))


rates = base_year_costs.section("rates", "Rates", clause="StromNEV § 7(4) to (6)")
new_rate = rates.input("new_assets", RATE, "Equity rate for new assets", regulated=True)
old_rate = rates.input("old_assets", RATE, "Equity rate for old assets", regulated=True)
public_yield, corporate_yield = (
    rates.input(
        f"{key}_yield", RATE, f"Ten-year yield of {key} bonds", optional=True, measured=True
    )
    for key in ("public", "corporate")
)
excess_rate = rates.input(
    "excess_equity", RATE, "Rate on equity above 40%", clause="StromNEV § 7(7)", regulated=True
)
excess_rate.derive(
    (public_yield + 2 * corporate_yield) / 3,
    when=given(public_yield) & given(corporate_yield),
    rule="excess-equity-rate",
    message="The rate weights the yield of public bonds once, and that of corporate bonds twice.",
    slips={"the plain mean of the two yields": (public_yield + corporate_yield) / 2},
)
negative_rate = rates.input(
    "negative_equity", RATE, "Rate on negative equity", optional=True, regulated=True
)
ratio_below_zero = rates.input(
    "ratio_below_zero",
    FLAG,
    "Negative equity gives a negative equity ratio, not zero",
    clause="StromNEV § 6(2)",
    default=False,
)
for rate, reported, text in (
    (new_rate, second_hand.NEW_ASSET_RATE, "The equity rate for new assets is 5.07%."),
    (old_rate, second_hand.OLD_ASSET_RATE, "The equity rate for old assets is 3.51%."),
    (excess_rate, second_hand.EXCESS_RATE, "The rate on equity above 40% is at most 1.73%."),
):
    second_hand.expect("reported-rate", rate, rate <= reported, text)

# The ordinance has no formula for the tax, so the filing states the share that it applied.
tax_rates = declare_tax_rates(rates, "StromNEV § 8")
tax_share = rates.input(
    "trade_tax",
    RATE,
    "Trade tax as a share of the equity return",
    clause="StromNEV § 8",
    domain=between(0, 1),
    regulated=True,
)
methodology.require(
    "trade-tax-share",
    tax_share <= tax_rates.product(),
    "Trade tax should be the equity return times the base rate and the multiplier, without a "
    "gross-up. This reading is not verified.",
    clause="StromNEV § 8",
    at=tax_share,
    severity="warning",
)


class Capital(NamedTuple):
    depreciation: Figure
    equity_return: Figure
    trade_tax: Figure


def _contributions(section: Section, year: Expr) -> Figure:
    return section.result(
        "contributions",
        MONEY,
        "Mean residual contributions",
        formula=contributions.table.sum(
            contributions.line.mean(year), where=contributions.year <= BASE_YEAR
        ),
        clause="StromNEV § 7(2)",
        rule="residual-contributions",
        message=(
            "Contributions count with the mean of what is unreleased at opening and closing. One "
            "opens its first year in full, unless `contributions_open_at_zero`."
        ),
    )


def _fixed_assets(section: Section, residuals: Valued) -> Figure:
    return section.result(
        "fixed_assets",
        MONEY,
        "Fixed assets",
        formula=residuals.old(equity_ratio) + residuals.new,
        clause="StromNEV § 7(1)",
        message="Old assets count at replacement value for the equity ratio, and else at cost.",
        slips={"all at replacement value": residuals.old_at_replacement + residuals.new},
    )


def _capital(
    section: Section, when: str, new: Figure, fixed: Figure, necessary: Figure, owed: Expr
) -> Capital:
    equity = section.result(
        "equity",
        MONEY,
        "Necessary equity",
        formula=necessary - owed,
        clause="StromNEV § 7(1), (2)",
        rule="necessary-equity",
        message="Equity is the necessary assets less interest-free capital and debt.",
    )
    within = minimum(equity, MOST_EQUITY * necessary)
    blend = choose(fixed > 0, old_rate + (new_rate - old_rate) * new / fixed, new_rate)
    rate = choose(given(negative_rate), choose(equity < 0, negative_rate, blend), blend)
    equity_return = section.result(
        "equity_return",
        MONEY,
        "Equity return",
        symbol="EKZ",
        formula=within * rate + maximum(0, equity - MOST_EQUITY * necessary) * excess_rate,
        clause="StromNEV § 7(1), (3)",
        message=(
            "Equity up to 40% of the necessary assets earns the rates of new and old assets, by "
            "their shares. The rest earns the rate of § 7(7)."
        ),
        slips={
            "the full rates on equity above 40% too": equity * blend,
            "computed as if all assets were new": within * new_rate
            + (equity - within) * excess_rate,
        },
    )
    methodology.review(
        "negative-equity",
        "Equity is negative, for which the ordinance names no rate. Is the one applied accepted?",
        clause="StromNEV § 7",
        at=equity,
        when=equity < 0,
    )
    tax = section.result(
        "trade_tax",
        MONEY,
        "Trade tax",
        symbol="GewSt",
        formula=tax_share * equity_return,
        clause="StromNEV § 8",
        message="Trade tax is the share of the equity return that the filing states.",
    )
    parts = declare_depreciation(section, when)
    depreciation = section.result(
        "depreciation",
        MONEY,
        "Depreciation",
        symbol="AB",
        formula=parts.old(equity_ratio) + parts.new,
        clause="StromNEV § 6(2), (4)",
        message="Only the equity-financed share of old assets is depreciated at replacement value.",
        slips={"all at replacement value": parts.old_at_replacement + parts.new},
    )
    return Capital(depreciation, equity_return, tax)


def _total(section: Section, capital: Capital, interest: Figure) -> Figure:
    return section.result(
        "total",
        MONEY,
        "Capital costs",
        symbol="KK",
        formula=sum(capital, interest),
        clause="ARegV Anlage 2a(2), (3)",
        rule="capital-costs",
        message="Capital costs are depreciation, equity return, trade tax and debt interest.",
    )


base = base_year_costs.section("capital", "Capital costs of the base year", clause="StromNEV § 7")
residuals = declare_residuals(base, "base")
other_assets = base.result(
    "other_assets",
    MONEY,
    "Other necessary assets",
    formula=_mean("financial-assets", "current-assets") - _mean("special-reserves-tax"),
    message="These are mean financial and current assets, less the tax share of special reserves.",
)
unreleased = _contributions(base, BASE_YEAR)
interest_free, debt = (
    base.result(
        key,
        MONEY,
        label,
        formula=formula,
        rule="mean-liabilities",
        message="Liabilities count with the mean of their opening and closing values.",
    )
    for key, label, formula in (
        ("interest_free", "Other interest-free capital", _mean(*INTEREST_FREE)),
        ("debt", "Interest-bearing debt", _mean("debt")),
    )
)
owed = unreleased + interest_free + debt
at_cost = residuals.old_at_cost + residuals.new + other_assets
capped_ratio = minimum(MOST_EQUITY, 1 - owed / at_cost)
equity_ratio = base.result(
    "equity_ratio",
    RATE,
    "Equity ratio",
    formula=choose(ratio_below_zero, capped_ratio, maximum(0, capped_ratio)),
    clause="StromNEV § 6(2)",
    message=(
        "The equity ratio is equity over the necessary assets at cost, and at most 40%. It stops "
        "at zero, unless `rates.ratio_below_zero`."
    ),
    slips={"the ratio without its cap": 1 - owed / at_cost},
)
fixed = _fixed_assets(base, residuals)
necessary = base.result(
    "necessary_assets",
    MONEY,
    "Necessary assets",
    symbol="BNV",
    formula=fixed + other_assets,
    message="Necessary assets are the fixed assets and the other necessary assets.",
)
base_capital = _capital(base, "base", residuals.new, fixed, necessary, owed)
interest = base.input(
    "debt_interest", MONEY, "Debt interest", symbol="FKZ", clause="StromNEV § 5(2)"
)
methodology.require(
    "debt-interest",
    interest
    <= methodology.setting("highest_debt_rate", "Highest plausible debt rate", "8%") * debt,
    "This is more interest than the stated debt would cost on the market.",
    clause="StromNEV § 5(2)",
    at=interest,
    own=True,
)
base_total = _total(base, base_capital, interest)

later = base_year_costs.section(
    "carried_forward", "Capital costs in the filing's year", clause=FORWARD, required=False
)
later_residuals = declare_residuals(later, "later")
later_fixed = _fixed_assets(later, later_residuals)


def _scaled(key: str, label: str, figure: Figure) -> Figure:
    """What keeps its share of the necessary assets also keeps its share of the fixed ones."""
    return later.result(
        key,
        MONEY,
        label,
        formula=choose(fixed > 0, figure * later_fixed / fixed, figure),
        rule="carried-forward",
        message="Other assets, liabilities and interest keep their share of the necessary assets.",
        slips={"the base year's, unchanged": figure},
    )


later_necessary = _scaled("necessary_assets", "Necessary assets", necessary)
later_owed = (
    _contributions(later, later_year)
    + _scaled("interest_free", "Other interest-free capital", interest_free)
    + _scaled("debt", "Interest-bearing debt", debt)
)
later_capital = _capital(
    later, "later", later_residuals.new, later_fixed, later_necessary, later_owed
)
later_total = _total(later, later_capital, _scaled("debt_interest", "Debt interest", interest))
deduction = later.result(
    "deduction",
    MONEY,
    "Capital cost deduction",
    symbol="KKAb",
    formula=maximum(0, base_total - later_total),
    clause="ARegV § 6(3), Anlage 2a(1)",
    rule="capital-cost-deduction",
    message="The deduction is the fall in the capital costs of the base year's assets, if any.",
)
