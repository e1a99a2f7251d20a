"""Each year's target revenue (art. 25-49) and its smoothing (art. 73-76), in real terms."""

from tariffcheck.sdk import (
    MONEY,
    RATE,
    SIGNED,
    Expr,
    between,
    choose,
    given,
    here,
    parameter,
    solve,
)
from tariffcheck_bundled.ro.capital import depreciation, rate_of_return, return_on_assets
from tariffcheck_bundled.ro.edition import MWH, PER_MWH, methodology
from tariffcheck_bundled.ro.period import period, reference_revenue, reference_year, t, year, years

reference_costs = period.input(
    "reference_controllable_costs",
    MONEY,
    "Reference controllable costs, without personnel and safety",
    symbol="CCreferință",
    clause="art. 34",
    regulated=True,
)
reference_losses = period.input(
    "reference_loss_cost", MONEY, "Cost of losses in the reference year", clause="art. 98(2)"
)
efficiency = period.input(
    "efficiency", RATE, "Efficiency factor", symbol="Xinițial", clause="art. 27", regulated=True
)
methodology.limit(
    "efficiency",
    efficiency,
    "The efficiency factor lies between 1% and 2%.",
    clause="art. 27(2)",
    at_least=parameter("Least efficiency factor", "1%", clause="art. 27(2)"),
    at_most=parameter("Greatest efficiency factor", "2%", clause="art. 27(2)"),
)
last_period = period.input(
    "previous_period_deduction",
    MONEY,
    "Deduction for the period before",
    symbol="KVp",
    clause="art. 26(2), 90",
    domain=SIGNED,
    regulated=True,
)

controllable = years.result(
    "controllable_costs",
    MONEY,
    "Controllable costs, without personnel and safety",
    clause="art. 26, 27",
    formula=reference_costs * (1 - efficiency) ** t,
    message="These costs fall by the efficiency factor in every year, the first included.",
    slips={
        "the reference costs, with no efficiency": reference_costs,
        "one year of efficiency short": reference_costs * (1 - efficiency) ** (t - 1),
    },
)
personnel = years.input("personnel", MONEY, "Personnel", symbol="CPERS", regulated=True)
safety = years.input("safety", MONEY, "Safety at work", symbol="CSSM", regulated=True)
uncontrollable = years.input(
    "uncontrollable_costs", MONEY, "Uncontrollable costs", symbol="CNC", regulated=True
)
loss_cost = years.input("loss_cost", MONEY, "Cost of losses", symbol="CPT", regulated=True)
congestion = years.input("congestion", MONEY, "Redispatch", symbol="CON", regulated=True)
inter_tso = years.input("inter_tso", MONEY, "Inter-TSO payments", symbol="TI", regulated=True)
other_revenues = years.input("other_revenues", MONEY, "Other activities' revenue", symbol="V(AA)")

losses = years.section("losses", "Forecast of losses", clause="art. 42, 44", required=False)
loss_energy = losses.input("energy_mwh", MWH, "Energy entering the transmission grid")
loss_target = losses.input(
    "target", RATE, "Loss target", symbol="cpt", domain=between(0, 1), regulated=True
)
loss_price = losses.input("price", PER_MWH, "Price of losses", regulated=True)
loss_cost.derive(
    loss_energy * loss_target * loss_price,
    clause="art. 42(2), 44",
    message="Losses cost the target's share of the energy entering the grid, at the set price.",
)
methodology.require(
    "loss-target",
    loss_target < years.lookup(loss_target, where=year.equals(here(year) - 1)),
    "The operator must propose a loss target below the year before's.",
    clause="art. 41(3)",
    at=loss_target,
    when=given(losses) & (t > 1),
    severity="warning",
)
for cost, clause in ((congestion, "art. 45(2)"), (inter_tso, "art. 48(2)")):
    methodology.require(
        "level-forecast",
        cost.equals(years.lookup(cost, where=year.equals(reference_year + 1))),
        "The operator must forecast this cost at the same amount for each year of the period.",
        clause=clause,
        at=cost,
        when=t > 1,
        severity="warning",
    )

costs = controllable + personnel + safety + uncontrollable + loss_cost + congestion + inter_tso
before_deduction = costs + depreciation + return_on_assets - other_revenues
target = years.result(
    "target_revenue",
    MONEY,
    "Target revenue",
    symbol="Vțintă",
    formula=before_deduction - choose(t.equals(1), last_period, 0),
    message=(
        "Target revenue is costs, depreciation and the return, less other revenue and, in the "
        "first year alone, the deduction for the period before."
    ),
    slips={"computed without the deduction for the period before": before_deduction},
)


def _path(x: Expr) -> Expr:
    return reference_revenue * (1 - x) ** t


def _discounted(amount: Expr) -> Expr:
    return years.sum(amount / (1 + rate_of_return) ** t)


present_value = period.result(
    "present_value",
    MONEY,
    "Present value of target revenue",
    clause="art. 75",
    formula=_discounted(target),
    message="Each year's target revenue is discounted at the rate of return from the year's end.",
    slips={"the sum of the years, not discounted": years.sum(target)},
)
smoothing = period.result(
    "smoothing_factor",
    RATE,
    "Smoothing factor",
    symbol="Xfinal",
    clause="art. 75",
    formula=solve(lambda x: _discounted(_path(x)) - present_value, low=-1, high=1),
    headline=True,
    regulated=True,
    message="The factor gives smoothed revenue the same present value as target revenue.",
    slips={
        "the factor that equates the revenues without discounting them": solve(
            lambda x: years.sum(_path(x)) - years.sum(target), low=-1, high=1
        )
    },
)
smoothed = years.result(
    "smoothed_revenue",
    MONEY,
    "Smoothed revenue",
    symbol="Vliniarizat",
    clause="art. 76",
    formula=_path(smoothing),
    message="Smoothed revenue is the reference revenue, times 1 − X for each year.",
    slips={"the target revenue, not smoothed": target, "computed with 1 + X": _path(-smoothing)},
)

for rule, clause, question in (
    (
        "justified-costs",
        "art. 15-20, 28-32, 35-38, 92",
        "Is each cost justified, rightly classed, counted once, and none of the excluded kinds?",
    ),
    (
        "reference-costs",
        "art. 34",
        "Do controllable costs keep to the ceiling that the last period's outturn sets?",
    ),
    (
        "previous-period",
        "art. 26(2)-(3), 33, 43, 90, 91",
        "Does the deduction return the last period's unspent costs, its unmade investment and "
        "the customers' share of its gains?",
    ),
    (
        "loss-forecast",
        "art. 41, 42, 44",
        "Do the loss targets start from the last period's losses, and is their price the "
        "operators' trimmed mean?",
    ),
    (
        "system-costs",
        "art. 45-49",
        "Does redispatch leave out planned outages, and do inter-TSO amounts follow the "
        "European mechanism?",
    ),
):
    methodology.review(rule, question, clause=clause, at=period)
