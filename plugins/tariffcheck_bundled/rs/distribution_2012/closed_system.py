"""A closed distribution system charges the mean of all distribution operators' tariffs (XII)."""

from tariffcheck.sdk import TEXT, given
from tariffcheck_bundled.rs.distribution_2012.edition import methodology
from tariffcheck_bundled.rs.network.since_2012.tariffs import Means, Metered, quote_tariff

MASS_MARKET = (
    "approved_power",
    "low_rate",
    "high_rate",
    "single_rate",
    "managed_low_rate",
    "managed_high_rate",
)

operators = methodology.table(
    "closed_system",
    "For a closed system, the tariffs of every distribution operator",
    clause="XII",
    required=False,
    may_be_absent=True,
)
operator = operators.input("operator", TEXT, "Distribution operator", unique=True)
tariffs = operators.section("tariffs", "The operator's tariffs")
quoted = {
    (section.key, key): quote_tariff(section, key)
    for section, keys in (
        (tariffs.section("medium_voltage", "Medium voltage"), Metered.__annotations__),
        (tariffs.section("low_voltage", "Low voltage"), Metered.__annotations__),
        (tariffs.section("mass_market", "Mass market"), MASS_MARKET),
        (tariffs, ("public_lighting",)),
    )
    for key in keys
}
means = Means(
    given(operators),
    {place: operators.sum(tariff) / operators.count() for place, tariff in quoted.items()},
)

methodology.review(
    "all-operators",
    "Is every distribution operator listed, with the tariffs that it applies?",
    clause="XII",
    at=operators,
)
