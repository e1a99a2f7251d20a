"""Each business's required revenue, block by block (slides 28 to 35)."""

from tariffcheck.sdk import MONEY, RATE, SIGNED, parameter
from tariffcheck_bundled.si.asset_base import average, closing, depreciation, opening
from tariffcheck_bundled.si.businesses import businesses, plan, planned
from tariffcheck_bundled.si.edition import methodology
from tariffcheck_bundled.si.period import KWH, in_first_period, loss_price, wacc

LEAST_IMPROVEMENT = parameter("Least yearly improvement", "4%", clause="slide 30")
MOST_IMPROVEMENT = parameter("Greatest yearly improvement", "9%", clause="slide 30")

base_costs = businesses.input(
    "base_controllable_costs",
    MONEY,
    "Controllable costs of the year before the period",
    clause="slide 30",
    regulated=True,
)
improvement = businesses.input(
    "productivity_improvement",
    RATE,
    "Yearly improvement in productivity",
    clause="slide 30",
    domain=SIGNED,
    regulated=True,
)
methodology.limit(
    "productivity-improvement",
    improvement,
    "Productivity improves by 4% to 9% a year in the first regulatory period.",
    clause="slide 30",
    at_least=LEAST_IMPROVEMENT,
    at_most=MOST_IMPROVEMENT,
    when=in_first_period,
)

costs = plan.section("operating_costs", "Operation and maintenance", clause="slide 30")
controllable = costs.input("controllable", MONEY, "Controllable costs")
year_before = planned.year_before(controllable, default=base_costs)
controllable.derive(
    year_before * (1 - improvement),
    rule="controllable-costs",
    message="Controllable costs fall each year by the improvement in productivity.",
    slips={
        "the year before's costs, with no improvement": year_before,
        "reduced by simple, not compound, percentages": (
            base_costs * (1 - improvement * planned.elapsed)
        ),
    },
)
non_controllable = costs.input("non_controllable", MONEY, "Non-controllable costs")
operating_costs = costs.result(
    "total",
    MONEY,
    "Operation and maintenance costs",
    symbol="O&M",
    formula=controllable + non_controllable,
    rule="operating-costs",
    message="Operation and maintenance costs are the controllable plus the non-controllable ones.",
)

losses = plan.input("losses_kwh", KWH, "Network losses", clause="slide 32")
loss_cost = plan.result(
    "loss_cost",
    MONEY,
    "Cost of losses",
    clause="slide 32",
    formula=losses * loss_price,
    message="Losses cost their energy times the average price.",
)
return_on_assets = plan.result(
    "return_on_assets",
    MONEY,
    "Return on assets",
    clause="slide 32",
    formula=wacc * average,
    message="The return is the WACC on the year's average asset base.",
    slips={
        "a return on opening assets": wacc * opening,
        "a return on closing assets": wacc * closing,
    },
)
other_revenue = plan.input(
    "other_revenue", MONEY, "Revenue from other activities", clause="slide 35"
)
required_revenue = plan.result(
    "required_revenue",
    MONEY,
    "Required revenue",
    clause="slides 28, 35",
    formula=operating_costs + depreciation + loss_cost + return_on_assets - other_revenue,
    headline=True,
    message=(
        "Required revenue is operation and maintenance, depreciation, losses and the return, "
        "less revenue from other activities."
    ),
)

methodology.review(
    "benchmarking",
    "Do the controllable costs come from cleaned accounts, and does their path reach 80% of the "
    "efficiency of the best comparable business?",
    clause="slide 30",
    at=improvement,
)
methodology.review(
    "justified-costs",
    "Are the non-controllable costs beyond the business's control, and are its losses justified?",
    clause="slides 28, 30",
    at=plan,
)
methodology.review(
    "other-revenue",
    "Is all the revenue from other activities deducted?",
    clause="slide 35",
    at=other_revenue,
)
methodology.review(
    "cost-of-capital",
    "Does the WACC rest on an efficient ratio of equity to debt, and on the CAPM for equity?",
    clause="slide 34",
    at=wacc,
    when=~in_first_period,
)
