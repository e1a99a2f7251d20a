"""The mark-up for what was invested after the base year (ARegV § 10a)."""

from tariffcheck.sdk import DATE, MONEY, RATE, YEAR, choose, given, parameter
from tariffcheck_bundled.de.revenue_cap import capital, second_hand
from tariffcheck_bundled.de.revenue_cap.deadlines import declare_deadline
from tariffcheck_bundled.de.revenue_cap.edition import (
    BASE_YEAR,
    FIRST_YEAR,
    assets_open_at_zero,
    base_year_costs,
    methodology,
)
from tariffcheck_bundled.de.revenue_cap.groups import LAND, UNDER_CONSTRUCTION
from tariffcheck_bundled.de.revenue_cap.rows import (
    StraightLine,
    declare_assets,
    declare_contributions,
)
from tariffcheck_bundled.de.revenue_cap.trade_tax import declare_tax_rates

RATES = "ARegV § 10a(7)"
EQUITY = parameter("Weight of equity", "40%", clause=RATES)
now = methodology.year

section = methodology.section(
    "markup", "Capital cost mark-up", clause="ARegV § 10a", may_be_absent=True
)
applied_on = section.input("applied_on", DATE, "Date of the application", optional=True)
declare_deadline(
    "markup-deadline",
    applied_on,
    now - 1,
    6,
    30,
    "The mark-up is applied for by 30 June of the year before.",
    "ARegV § 4(4)",
)
tax_rates = declare_tax_rates(section, "ARegV § 10a(8)")
tax_rate = tax_rates.product()
for applied, of_base_year in zip(tax_rates, capital.tax_rates, strict=True):
    methodology.limit(
        "markup-tax-rates",
        applied,
        "The mark-up takes the trade tax rates of the base year, which `costs.rates` states.",
        clause="ARegV § 10a(8)",
        equals=of_base_year,
        when=given(base_year_costs),
    )
assets = declare_assets(section, "ARegV § 10a(2)")
contributions = declare_contributions(section, "ARegV § 10a(6)")

years = section.table("years", "Year of investment")
year = years.input("year", YEAR, "Year of investment", unique=True)
for rows, amount in ((assets, assets.cost), (contributions, contributions.amount)):
    in_time = (rows.year > BASE_YEAR) & (rows.year <= now)
    methodology.disallow(
        "markup-period",
        amount,
        "The mark-up counts only what was added from 2022 to the end of its own year.",
        clause="ARegV § 10a(2), (6)",
        when=~in_time,
    )
    methodology.require(
        "markup-year-missing",
        years.count(where=year.equals(rows.year)) >= 1,
        "The table `years` has no row with the rates of this year, so this row is not counted.",
        clause="ARegV § 10a(9)",
        at=rows.year,
        when=in_time,
    )

equity_rate = years.input("equity_rate", RATE, "Equity rate", clause=RATES, regulated=True)
debt_rate = years.input("debt_rate", RATE, "Debt rate", clause=RATES, regulated=True)
for rate, reported, text in (
    (equity_rate, second_hand.NEW_ASSET_RATE, "the equity rate is 5.07%"),
    (debt_rate, second_hand.EXCESS_RATE, "the debt rate is at most 1.73%"),
):
    second_hand.expect(
        "reported-rate",
        rate,
        rate <= reported,
        f"For investments before 2024, {text}.",
        when=year < FIRST_YEAR,
    )
highest = methodology.setting("highest_markup_rate", "Highest plausible rate from 2024", "8%")
for rate, bound in ((equity_rate, highest), (debt_rate, equity_rate)):
    methodology.require(
        "markup-rate",
        rate <= bound,
        "This rate is implausibly high: equity earns about 7%, and debt less than equity.",
        clause=RATES,
        at=rate,
        when=year >= FIRST_YEAR,
        own=True,
    )

line = StraightLine(assets.cost, assets.year, assets.life, assets_open_at_zero)
is_land, is_unfinished = assets.group.equals(LAND), assets.group.equals(UNDER_CONSTRUCTION)
of_the_year = assets.year.equals(year) & (assets.year <= now)
# An unfinished asset is a closing balance, so it counts half in its year and half in the next.
mean_value = choose(
    is_unfinished,
    choose(assets.year >= now - 1, assets.cost / 2, 0),
    choose(is_land, choose(assets.year < now, assets.cost, assets.cost / 2), line.mean(now)),
)
depreciation = years.result(
    "depreciation",
    MONEY,
    "Depreciation",
    formula=assets.table.sum(line.written_off(now), where=of_the_year & ~(is_land | is_unfinished)),
    clause="ARegV § 10a(3)",
    rule="markup-depreciation",
    message="Each asset loses its cost evenly over its life, from 1 January of its first year.",
)
residual = assets.table.sum(mean_value, where=of_the_year)
unreleased = contributions.table.sum(
    contributions.line.mean(now),
    where=contributions.year.equals(year) & (contributions.year <= now),
)
base = years.result(
    "base",
    MONEY,
    "Base of the return",
    formula=residual - unreleased,
    clause="ARegV § 10a(5), (6)",
    rule="markup-base",
    message=(
        "The base is the assets' mean residual value, less that of the contributions. Each opens "
        "its first year in full, unless `assets_open_at_zero` or `contributions_open_at_zero`."
    ),
)
earned = years.result(
    "return",
    MONEY,
    "Return",
    formula=base * (EQUITY * equity_rate + (1 - EQUITY) * debt_rate),
    clause="ARegV § 10a(4), (7)",
    rule="markup-return",
    message="The base earns 40% of the equity rate and 60% of the debt rate.",
    slips={
        "computed with the weights swapped": base
        * ((1 - EQUITY) * equity_rate + EQUITY * debt_rate),
        "the equity rate on the whole base": base * equity_rate,
    },
)
tax = years.result(
    "trade_tax",
    MONEY,
    "Trade tax",
    formula=EQUITY * base * equity_rate * tax_rate,
    clause="ARegV § 10a(8)",
    rule="markup-trade-tax",
    message="Trade tax falls on the equity rate of 40% of the base.",
    slips={"the tax on the whole return": earned * tax_rate},
)
total = section.result(
    "total",
    MONEY,
    "Capital cost mark-up",
    symbol="KKA",
    formula=years.sum(depreciation + earned + tax),
    clause="ARegV § 10a(3)",
    rule="markup",
    message="The mark-up is depreciation, return and trade tax.",
)
methodology.review(
    "markup-assets",
    "Are the assets needed for the network, actual up to the last closed year and realistic "
    "after it, and not paid for elsewhere in the cap? Are all contributions listed?",
    clause="ARegV §§ 10a(1), (2), (6), (9), 34(7)",
    at=section,
)
