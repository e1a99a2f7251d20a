"""A closed distribution system charges the mean of all distribution operators' tariffs (XII)."""

from tariffcheck.sdk import TEXT, given
from tariffcheck_bundled.rs.distribution_2012.edition import methodology
from tariffcheck_bundled.rs.distribution_2012.tariffs import base_tariffs

operators = methodology.table(
    "closed_system",
    "For a closed system, the base tariffs of every distribution operator",
    clause="XII",
    required=False,
    may_be_absent=True,
)
operator = operators.input("operator", TEXT, "Distribution operator", unique=True)
quoted = {
    key: operators.input(key, tariff.unit, f"Base tariff: {key.replace('_', ' ')}")
    for key, tariff in base_tariffs.items()
}

# The other tariffs are multiples of these, and so are their means.
for key, tariff in base_tariffs.items():
    methodology.limit(
        "closed-system-mean",
        tariff,
        "A closed system's tariff is the mean of all distribution operators' tariffs.",
        clause="XII",
        equals=operators.sum(quoted[key]) / operators.count(),
        when=given(operators),
    )
methodology.review(
    "all-operators",
    "Is every distribution operator listed, with the tariffs that it applies?",
    clause="XII",
    at=operators,
)
