"""The rate of return on new investment (Annex III.1 and III.3)."""

from tariffcheck.sdk import RATE, parameter
from tariffcheck_bundled.es.edition import year
from tariffcheck_bundled.es.indexation import warn_if_high
from tariffcheck_bundled.es.outline import direct

MARGIN = parameter("Margin over MIBOR", "1%", clause="Annex III.3")
follows_mibor = year <= 2001

mibor = direct.section(
    "mibor", "Three-month MIBOR, or its successor", clause="Annex III.3", required=follows_mibor
)
average = mibor.input("average", RATE, "Average MIBOR of year n−1", measured=True, regulated=True)

rate_of_return = direct.input(
    "rate_of_return", RATE, "Rate of return", symbol="Tr", clause="Annex III.1", regulated=True
)
rate_of_return.derive(
    average + MARGIN,
    when=follows_mibor,
    clause="Annex III.3",
    message="Up to 2001, the rate of return is last year's average three-month MIBOR plus 1%.",
)
warn_if_high(rate_of_return)
