"""The cap (§ 3-5), and the recalibration that fixes the industry's total."""

from tariffcheck.sdk import MONEY, Figure, Term, parameter, rounded
from tariffcheck_bundled.no.revenue_cap import costs, prices
from tariffcheck_bundled.no.revenue_cap.benchmark import local_benchmark, regional_benchmark
from tariffcheck_bundled.no.revenue_cap.companies import (
    base,
    companies,
    local,
    name,
    past_power_price,
    regional,
)
from tariffcheck_bundled.no.revenue_cap.costs import local_costs, regional_costs, transmission_costs
from tariffcheck_bundled.no.revenue_cap.edition import THOUSAND
from tariffcheck_bundled.no.revenue_cap.edition import methodology as m
from tariffcheck_bundled.no.revenue_cap.geography import local_score, regional_score
from tariffcheck_bundled.no.revenue_cap.models import local_model, regional_model
from tariffcheck_bundled.no.revenue_cap.norms import calibration, local_norm, regional_norm

COST_SHARE = parameter("Share of the cost base", "30%", clause="§ 3-5")
NORM_SHARE = parameter("Share of the cost norm", "70%", clause="§ 3-5")
RECALIBRATION = "§ 3-5, RME's practice"

_levels = (local_costs, regional_costs, transmission_costs)


def _total(key: str, label: str, formula: Term, clause: str = "§ 3-1") -> Figure:
    return companies.result(
        key,
        MONEY,
        label,
        formula=formula,
        clause=clause,
        rule="company-total",
        message="A company's total is the sum over its network levels.",
    )


_total("cost_before_return", "Cost before return", sum(costs.before_return))
_total(
    "cost_base_of_levels",
    "Cost base without regional losses and studies",
    rounded(sum(level.cost_base for level in _levels), THOUSAND),
)
cost_base = _total(
    "cost_base",
    "Cost base",
    local_costs.cost_base + costs.whole_regional_cost + transmission_costs.cost_base,
)
capital = _total("capital", "Capital base", sum(base(level.capital) for level in _levels))
whole_regional_norm = regional.results.result(
    "whole_norm",
    MONEY,
    "Regional norm with losses and studies",
    formula=regional_norm.amount + costs.passed_through,
    clause=RECALIBRATION,
    rule="passed-through",
    message="Regional losses and grid studies join the norm at their cost.",
)
norm = _total(
    "norm",
    "Cost norm",
    local_norm.amount + whole_regional_norm + transmission_costs.cost_base,
    "§ 3-2",
)
first_cap = companies.result(
    "cap_before_recalibration",
    MONEY,
    "Cap before recalibration",
    formula=COST_SHARE * cost_base + NORM_SHARE * norm,
    clause="§ 3-5",
    rule="cap-shares",
    message="A cap is 30% of the cost base and 70% of the cost norm.",
    slips={"40% of the cost base and 60% of the norm": (4 * cost_base + 6 * norm) / 10},
)
past_cost = companies.result(
    "past_cost",
    MONEY,
    "Actual cost of the base year",
    formula=sum(base(level.operating + level.interruptions) for level in _levels)
    + base(costs.indexed_studies)
    + base(local.losses + regional.losses) * past_power_price,
    clause=RECALIBRATION,
    message="The base year's actual cost is operation, interruptions, studies and losses.",
)

surplus = calibration.result(
    "surplus",
    MONEY,
    "Excess of the caps over the industry's cost base",
    formula=companies.sum(first_cap - cost_base),
    clause=RECALIBRATION,
    rule="recalibration",
    message="The caps are brought back to the industry's cost base.",
)
_next_rate = prices.in_year(prices.reference_rate, prices.base_year + 1)
interest = calibration.result(
    "interest",
    MONEY,
    "Interest on the error in predicting the base year's cost",
    formula=(prices.predicted_cost - rounded(companies.sum(past_cost), THOUSAND))
    * ((1 + costs.base_rate) * (1 + _next_rate) - 1),
    clause=RECALIBRATION,
    rule="recalibration",
    message="The error in predicting the base year's cost earns two years' reference rate.",
)
_deduction = (surplus + interest) * capital / companies.sum(capital)
companies.result(
    "recalibrated_norm",
    MONEY,
    "Cost norm after recalibration",
    formula=norm - _deduction / NORM_SHARE,
    clause=RECALIBRATION,
)
cap = companies.result(
    "cap",
    MONEY,
    "Revenue cap",
    formula=first_cap - _deduction,
    clause="§ 3-5",
    rule="revenue-cap",
    message=(
        "A cap is 30% of the cost base and 70% of the cost norm, less its capital's share of the "
        "recalibration."
    ),
    slips={"the cap before recalibration": first_cap},
    headline=True,
)
companies.result(
    "cap_in_summary",
    MONEY,
    "Revenue cap in the summary of key figures",
    formula=cap,
    clause="§ 3-5",
    message="A summary shows the same cap as the decision.",
)
total = m.result(
    "total_of_caps", MONEY, "Total of the caps", formula=companies.sum(cap), clause="§ 3-5"
)

m.set_revenue(
    total,
    build_up={
        "Costs before return": companies.sum(sum(costs.before_return)),
        "Return on capital": companies.sum(capital) * costs.rate,
        "Interest on the prediction error": -interest,
    },
)
m.set_parties(
    name,
    cap,
    about={
        "Local model": local_model.name,
        "Local peers": local_benchmark.peers,
        "Local score against peers": local_benchmark.score,
        "Local score after geography": local_score,
        "Local score after calibration": local_norm.score,
        "Local score against own history": local_benchmark.history_score,
        "Local cost base": local_costs.cost_base,
        "Local norm": local_norm.amount,
        "Regional model": regional_model.name,
        "Regional peers": regional_benchmark.peers,
        "Regional score against peers": regional_score,
        "Regional score after calibration": regional_norm.score,
        "Regional score against own history": regional_benchmark.history_score,
        "Regional cost base": regional_costs.cost_base,
        "Regional norm": regional_norm.amount,
        "Transmission, at cost": transmission_costs.cost_base,
        "Regional losses and studies, at cost": whole_regional_norm - regional_norm.amount,
        "Cost base, which counts 30%": cost_base,
        "Cost norm, which counts 70%": norm,
        "Cap before recalibration": first_cap,
        "Recalibration": cap - first_cap,
    },
)
m.review(
    "reasonable-return",
    "Does each cap cover efficient costs and a reasonable return over time? Any add-on for "
    "customer growth is not part of these caps, nor is the system operator's cap.",
    clause="§§ 2-2, 7-1",
)
