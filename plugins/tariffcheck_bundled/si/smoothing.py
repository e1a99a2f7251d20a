"""Factor X and smoothed revenue, for each business and for all together (slides 37, 38)."""

from typing import NamedTuple

from tariffcheck.sdk import (
    MONEY,
    POSITIVE,
    RATE,
    Expr,
    Figure,
    Section,
    solve,
)
from tariffcheck_bundled.si import revenue
from tariffcheck_bundled.si.asset_base import depreciation
from tariffcheck_bundled.si.businesses import businesses, plan, plan_year, planned
from tariffcheck_bundled.si.edition import methodology
from tariffcheck_bundled.si.period import (
    Yearly,
    by_year,
    forecast_energy,
    loss_price,
    wacc,
    year,
    years,
)

HIGH_LOSSES = methodology.setting(
    "high_losses", "Share of the forecast energy that all networks together may lose", "10%"
)


class Smoothing(NamedTuple):
    x: Figure
    smoothed: Figure


def _declare_smoothing(
    section: Section, base: Figure, yearly: Yearly, required: Figure
) -> Smoothing:
    """The path from `base` whose present value is that of `required`, a column of `yearly`."""
    rows = yearly.rows
    target = section.result(
        "present_value",
        MONEY,
        "Present value of required revenue",
        formula=yearly.present_value(required),
        rule="present-value",
        message="Each year's required revenue is discounted at the WACC from the end of that year.",
        slips={
            "the sum of the years, not discounted": rows.sum(required),
            "discounted from the start of each year": (1 + wacc) * yearly.present_value(required),
        },
    )

    def path(x: Expr) -> Expr:
        return base * (1 - x) ** yearly.elapsed

    x = section.result(
        "x",
        RATE,
        "Factor X",
        symbol="X",
        formula=solve(lambda x: yearly.present_value(path(x)) - target, low=-1, high=1),
        headline=True,
        regulated=True,
        rule="x-factor",
        message="X gives smoothed revenue the same present value as required revenue.",
        slips={
            "the X that equates the revenues without discounting them": (
                solve(lambda x: rows.sum(path(x)) - rows.sum(required), low=-1, high=1)
            ),
            "the whole rise to the first year's required revenue, not smoothed": (
                1 - rows.sum(required, where=yearly.elapsed.equals(1)) / base
            ),
        },
    )
    smoothed = rows.input("smoothed_revenue", MONEY, "Smoothed revenue", clause="slide 37")
    year_before = yearly.year_before(smoothed, default=base)
    smoothed.derive(
        year_before * (1 - x),
        rule="smoothed-revenue",
        message="Before inflation, smoothed revenue is the year before's times 1 − X.",
        slips={
            "the required revenue, not smoothed": required,
            "computed with 1 + X": year_before * (1 + x),
        },
    )
    return Smoothing(x, smoothed)


own = businesses.section("smoothing", "The business's factor X", clause="slide 37")
own_base = own.input(
    "base_revenue", MONEY, "Revenue of the year before the period", domain=POSITIVE, regulated=True
)
own_x = _declare_smoothing(own, own_base, planned, revenue.required_revenue).x

joint = methodology.section("smoothing", "Factor X of the network charges", clause="slide 37")
base_revenue = joint.result(
    "base_revenue",
    MONEY,
    "All revenue of the year before the period",
    formula=businesses.sum(own_base),
    message="The network charges start from the revenue of all the businesses together.",
)
required_revenue = years.result(
    "required_revenue",
    MONEY,
    "Required revenue of all businesses",
    clause="slide 38",
    formula=businesses.sum(plan.lookup(revenue.required_revenue, where=plan_year.equals(year))),
    rule="total-required-revenue",
    message="The network charges must raise the required revenue of all the businesses together.",
)
lost = businesses.sum(plan.sum(revenue.losses, where=plan_year.equals(year)))
methodology.require(
    "high-losses",
    lost <= HIGH_LOSSES * forecast_energy,
    "The businesses' losses are out of proportion to the energy forecast for the year.",
    clause="slides 28, 32, 36",
    at=required_revenue,
    own=True,
    stake=(lost - HIGH_LOSSES * forecast_energy) * loss_price,
)
x, smoothed_revenue = _declare_smoothing(joint, base_revenue, by_year, required_revenue)

allowed_revenue = methodology.result(
    "allowed_revenue",
    MONEY,
    "Allowed revenue of the period",
    clause="slide 37",
    formula=years.sum(smoothed_revenue),
    headline=True,
    message="The period's allowed revenue is the sum of its years' smoothed revenue.",
    slips={"the sum of required, not smoothed, revenue": years.sum(required_revenue)},
)


def _over_period(block: Figure) -> Expr:
    return businesses.sum(plan.sum(block))


methodology.set_revenue(
    allowed_revenue,
    build_up={
        "Operation and maintenance": _over_period(revenue.operating_costs),
        "Depreciation": _over_period(depreciation),
        "Losses": _over_period(revenue.loss_cost),
        "Return on assets": _over_period(revenue.return_on_assets),
        "Other revenue": -_over_period(revenue.other_revenue),
        "Smoothing": years.sum(smoothed_revenue - required_revenue),
    },
)
