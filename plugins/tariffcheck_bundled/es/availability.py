"""The availability incentive (Annex V). All of its figures are those of year n−1."""

from tariffcheck.sdk import FACTOR, MONEY, POSITIVE, RATE, parameter
from tariffcheck_bundled.es import base, direct, previous_year, tendered
from tariffcheck_bundled.es.edition import methodology
from tariffcheck_bundled.es.outline import availability as section

KNOWN_WEIGHT = parameter("Weight in force in 2003", 1, FACTOR, clause="slide 18")
LARGE_LEAD = methodology.setting(
    "large_lead", "Share by which availability may plausibly beat its target", "3%"
)

actual = section.input("actual", RATE, "Actual availability", symbol="dr", measured=True)
target = section.input(
    "target", RATE, "Target availability", symbol="do", domain=POSITIVE, regulated=True
)
weight = section.input("weight", FACTOR, "Weight of the incentive", symbol="k", regulated=True)
index = section.result(
    "index",
    RATE,
    "Availability index",
    symbol="d",
    formula=weight * (actual / target - 1),
    rule="availability-index",
    message="The index is k times the share by which availability beat its target, or missed it.",
    slips={
        "the difference in points, not divided by the target": weight * (actual - target),
        "the target over actual availability": weight * (target / actual - 1),
    },
)
incentive = section.result(
    "incentive",
    MONEY,
    "Availability incentive",
    symbol="ID",
    formula=index * (previous_year.indexed_base + previous_year.tendered + previous_year.direct),
    rule="availability-incentive",
    message="The incentive is the index times last year's cost of old and new facilities.",
    slips={
        "an incentive on this year's costs": index * (base.indexed + tendered.total + direct.total),
        "an incentive on the 1998 base alone": index * previous_year.indexed_base,
    },
)

methodology.require(
    "incentive-weight",
    weight <= KNOWN_WEIGHT,
    "The weight k was set at 1, and only the Ministry can raise it.",
    clause="Annex V, slide 18",
    at=weight,
    severity="warning",
)
methodology.require(
    "low-target",
    target >= actual / (1 + LARGE_LEAD),
    "The target lies so far below actual availability that it pays for ordinary service.",
    clause="Annex V",
    at=target,
    own=True,
)
methodology.review(
    "availability-measure",
    "Is the availability of lines and machines measured as the Directorate-General prescribes?",
    clause="Annex V",
    at=actual,
)
