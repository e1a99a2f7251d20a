"""Regulated revenue of the tariff year (art. 77, 89, 94, 114(2), 115)."""

from tariffcheck.sdk import MONEY, SIGNED, given, parameter
from tariffcheck_bundled.ro import capital, corrections, target
from tariffcheck_bundled.ro.edition import methodology
from tariffcheck_bundled.ro.period import in_tariff_year, period, price_level

QUALITY_CAP = parameter("Greatest reward or penalty for quality", "2.5%", clause="art. 115(1)")

revenue = methodology.section(
    "revenue", "Revenue of the tariff year", clause="art. 77", required=given(period)
)
smoothed = in_tariff_year(target.smoothed)
indexed = revenue.result(
    "indexed",
    MONEY,
    "Smoothed revenue at current prices",
    formula=smoothed * price_level,
    rule="indexed-revenue",
    message="Smoothed revenue rises with each year's inflation since the reference year.",
    slips={"not indexed": smoothed},
)
quality = revenue.input(
    "quality", MONEY, "Reward for quality", symbol="KVt,s", domain=SIGNED, default=0, regulated=True
)
income = revenue.input(
    "penalties_and_rents", MONEY, "Income from penalties and rents", clause="art. 94"
)
other = revenue.input(
    "other_corrections",
    MONEY,
    "Other corrections that ANRE orders",
    clause="art. 15(2), 22, 60, 80(5), 93, 117",
    domain=SIGNED,
    default=0,
    regulated=True,
)
recovered = revenue.input(
    "recovered",
    MONEY,
    "Revenue deferred earlier, and now recovered",
    clause="art. 114(2)",
    default=0,
    regulated=True,
)
before_quality = indexed + corrections.total - income + other + recovered
regulated = revenue.result(
    "regulated",
    MONEY,
    "Regulated revenue",
    symbol="Vreglementat",
    clause="art. 77, 89",
    formula=before_quality + quality,
    headline=True,
    rule="regulated-revenue",
    message="Regulated revenue is smoothed revenue at current prices, plus the corrections.",
)
deferred = revenue.input(
    "deferred", MONEY, "Revenue deferred to later years", clause="art. 114(2)", default=0
)
to_collect = regulated - deferred

# The text leaves open whether the 2.5% is of revenue with or without the reward: each bound is
# the wider of the two.
methodology.limit(
    "quality",
    quality,
    "The reward or penalty for quality is at most 2.5% of regulated revenue.",
    clause="art. 115(1)",
    at_most=QUALITY_CAP * before_quality / (1 - QUALITY_CAP),
    at_least=-QUALITY_CAP * before_quality,
)
methodology.limit(
    "deferred-revenue",
    deferred,
    "No more can be deferred than the year's revenue.",
    clause="art. 114(2)",
    at_most=regulated,
)

methodology.set_revenue(
    regulated,
    build_up={
        "Costs": in_tariff_year(target.costs),
        "Depreciation": in_tariff_year(capital.depreciation),
        "Return on assets": in_tariff_year(capital.return_on_assets),
        "Other revenue": -in_tariff_year(target.other_revenues) - income,
        "Smoothing and the period before": smoothed - in_tariff_year(target.before_deduction),
        "Inflation": indexed - smoothed,
        "Corrections": corrections.total + other + recovered,
        "Quality": quality,
    },
)

methodology.review(
    "other-corrections",
    "Has ANRE ordered each further correction, was what is recovered really deferred, and is "
    "interconnector income used or returned?",
    clause="art. 15(2), 22, 60, 80(5), 93-95, 114(2), 117",
    at=revenue,
)
