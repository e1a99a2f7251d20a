"""The error margin, from five years of forecasting errors (Table 19)."""

from tariffcheck.sdk import RATE, SIGNED, YEAR, given, needs_basis, parameter
from tariffcheck_bundled.gb.tnuos.edition import methodology
from tariffcheck_bundled.gb.tnuos.generation import margin

ERROR = RATE.with_step("0.001")
YEARS = parameter("Years of history", 5, clause="Table 19")
LAST_DIGIT = parameter("Half the last digit of a published margin", "0.05%", clause="Table 19")

errors = methodology.section(
    "forecast_errors", "Past forecasting errors", clause="Table 19", required=False
)
years = errors.table("years", "Years")
year = years.input("year", YEAR, "Charging year", unique=True)
revenue_variance = years.input(
    "revenue_variance", RATE, "Variance of revenue", domain=SIGNED, measured=True
)
output_variance = years.input(
    "output_variance", RATE, "Variance of output", domain=SIGNED, measured=True
)
systemic = errors.result(
    "systemic",
    RATE,
    "Systemic error",
    formula=years.sum(revenue_variance) / years.count(),
    rule="systemic-error",
    message="The systemic error is the average variance of revenue.",
)
adjusted_variance = years.result(
    "adjusted_variance",
    RATE,
    "Adjusted variance",
    formula=revenue_variance - systemic,
    message="The adjusted variance is that of revenue, less the systemic error.",
)
revenue_error = errors.result(
    "revenue_error",
    ERROR,
    "Error of revenue",
    formula=years.max(abs(adjusted_variance)),
    message="The error of revenue is the largest adjusted variance, of either sign.",
)
output_error = errors.result(
    "output_error",
    ERROR,
    "Error of output",
    formula=years.max(abs(output_variance)),
    message="The error of output is its largest variance, of either sign.",
)

implied = (1 + revenue_error) / (1 - output_error) - 1
for holds in (margin >= implied - LAST_DIGIT, margin <= implied + LAST_DIGIT):
    methodology.require(
        "error-margin",
        holds,
        "We read the error margin as (1 + error of revenue) / (1 − error of output) − 1.",
        clause="Table 19",
        at=margin,
        severity="warning",
    )
age = methodology.year - year
methodology.require(
    "error-years",
    (years.count() == YEARS) & years.all((age > 1) & (age <= 1 + YEARS)),
    "The errors are those of the last five whole years before the tariffs are set.",
    clause="Table 19",
    at=errors,
    when=given(years),
)
needs_basis("error-margin-basis", margin, errors, clause="Table 19")
