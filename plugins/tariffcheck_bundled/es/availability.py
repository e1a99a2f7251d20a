"""The availability incentive (Annex V). All of its figures are those of year n−1."""

from tariffcheck.sdk import FACTOR, MONEY, POSITIVE, RATE
from tariffcheck_bundled.es import base, direct, previous_year, tendered
from tariffcheck_bundled.es.edition import methodology
from tariffcheck_bundled.es.outline import availability as section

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

methodology.review(
    "availability-measure",
    "Is the availability of lines and machines measured as the Directorate-General prescribes?",
    clause="Annex V",
    at=actual,
)
