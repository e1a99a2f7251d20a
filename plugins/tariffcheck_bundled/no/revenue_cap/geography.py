"""Stage 2: a local score is corrected for geography that is harder or easier than the peers'."""

from tariffcheck.sdk import (
    FACTOR,
    FLAG,
    POSITIVE,
    Expr,
    Figure,
    Step,
    given,
    maximum,
    minimum,
    parameter,
)
from tariffcheck_bundled.no.revenue_cap import solvers
from tariffcheck_bundled.no.revenue_cap.benchmark import (
    local_benchmark,
    model_result,
    regional_benchmark,
)
from tariffcheck_bundled.no.revenue_cap.companies import companies, local, name, regional
from tariffcheck_bundled.no.revenue_cap.edition import PRACTICE, SCORE
from tariffcheck_bundled.no.revenue_cap.edition import methodology as m
from tariffcheck_bundled.no.revenue_cap.models import local_model, regional_model

LARGEST_CORRECTION = parameter("Largest correction for geography", "0.4", SCORE, clause=PRACTICE)
MEASURE = FACTOR.with_step("0.000001")

_compared, _column = local_model.dea, local_benchmark.column
geography = companies.section(
    "geography", "Geography", clause=PRACTICE, required=_compared, may_be_absent=True
)


def _index(key: str, label: str, **variables: str) -> Figure:
    columns = {
        k: _column(geography.input(k, MEASURE, text, exact=True)) for k, text in variables.items()
    }
    step = Step(f"The {label} index", solvers.first_component, columns)
    return model_result(
        local.results,
        f"{key}_index",
        f"{label.capitalize()} index",
        step.column("index", like=next(iter(variables))),
        when=_compared,
        rule="geography-index",
        message="An index is the first principal component of its standardised variables.",
        unit=MEASURE,
    )


_CONDITIONS = {
    "forest": geography.input("conifer_forest", MEASURE, "Conifer and mixed forest", exact=True),
    "slope": _index(
        "slope",
        "leaf and slope",
        incline="Incline",
        production="Local production",
        snow_on_trees="Snow on trees",
        broadleaf_forest="Broadleaf forest",
    ),
    "coast": _index("coast", "coast", salt="Salt", coastal_wind="Coastal wind", water="Water"),
    "frost": _index(
        "frost",
        "frost",
        snowdrift="Snowdrift",
        deep_snow="Deep snow",
        strong_wind="Strong wind",
        frost_hours="Hours of frost",
    ),
}

bootstrap = local.results.input(
    "bootstrap_score",
    SCORE,
    "Bootstrap score",
    clause=PRACTICE,
    domain=POSITIVE,
    optional=True,
    exact=True,
    regulated=True,
)
is_outlier = local.results.input(
    "outlier", FLAG, "Left out of the regression", clause=PRACTICE, default=False
)
m.require(
    "bootstrap-score",
    given(bootstrap),
    "Each local network in the comparison needs its bootstrap score, or no correction for "
    "geography can be checked.",
    clause=PRACTICE,
    at=name,
    when=_compared,
)
m.review(
    "bootstrap",
    "Were the bootstrap scores drawn from these figures, and the regression's outliers found by "
    "RME's test? Neither is recomputed.",
    clause=PRACTICE,
)

_arguments = local_benchmark.frontier | {f"z_{k}": _column(z) for k, z in _CONDITIONS.items()}
_gaps = Step("The gap to the peers' geography", solvers.gaps_to_peers, _arguments)
_regression = Step(
    "The regression on geography",
    solvers.regression,
    {"bootstrap": _column(bootstrap), "is_outlier": _column(is_outlier), **_arguments},
    sensitivity=20,
)
coefficients = m.section("coefficients", "Regression on geography", required=False)
_any_compared = companies.any(_compared)


def _coefficient(key: str, label: str) -> Figure:
    return model_result(
        coefficients,
        key,
        label,
        _regression.value(key),
        when=_any_compared,
        rule="coefficient",
        message="The coefficients are the least squares of bootstrap scores on gaps in geography.",
    )


def _effect(key: str) -> Expr:
    gap = model_result(
        local.results,
        f"{key}_gap",
        f"Gap to the peers in {key}",
        _gaps.column(key, like="mean_cost"),
        when=_compared,
        rule="geography-gap",
        message="A gap is the company's own geography less its peers', weighted by their shares.",
        unit=MEASURE,
    )
    return _coefficient(key, f"Coefficient of {key}") * gap


_coefficient("constant", "Constant")
_correction = sum(map(_effect, _CONDITIONS))
local_score = model_result(
    local.results,
    "corrected_score",
    "Local score, stage 2",
    local_benchmark.score - maximum(-LARGEST_CORRECTION, minimum(LARGEST_CORRECTION, _correction)),
    when=_compared,
    rule="corrected-score",
    message="A local score is corrected by its gaps times their coefficients, by at most 0.4.",
)
regional_score = model_result(
    regional.results,
    "corrected_score",
    "Regional score, stage 2",
    regional_benchmark.score,
    when=regional_model.dea,
    rule="corrected-score",
    message="A regional score is not corrected for geography.",
)
