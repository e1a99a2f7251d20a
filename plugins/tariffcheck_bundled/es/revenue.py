"""The remuneration of a company or group for the year (Art. 4.2)."""

from tariffcheck.sdk import MONEY
from tariffcheck_bundled.es import availability, base, direct, tendered
from tariffcheck_bundled.es.edition import methodology
from tariffcheck_bundled.es.facilities import if_given
from tariffcheck_bundled.es.outline import remuneration as section

new_assets = section.result(
    "new_assets",
    MONEY,
    "Cost of facilities since 1998",
    symbol="IINTin",
    formula=tendered.total + direct.total,
    message="New facilities are those awarded by tender and those authorised directly.",
)
total = section.result(
    "total",
    MONEY,
    "Remuneration for the year",
    symbol="TRin",
    formula=base.indexed + new_assets + availability.incentive,
    headline=True,
    rule="remuneration",
    message="Remuneration is the indexed 1998 base, the cost of new facilities and the incentive.",
)
methodology.set_revenue(
    total,
    build_up={
        "Indexed 1998 base": base.indexed,
        "Tendered facilities": tendered.total,
        "Earlier direct facilities": direct.carried,
        "Additions": direct.additions,
        "Closures": -direct.closures,
        "Transfers": if_given(direct.transfers),
        "Availability incentive": availability.incentive,
    },
)

methodology.review(
    "exclusive-purpose",
    "Is the licensee a commercial company whose only purposes are regulated activities?",
    clause="Art. 1.2, Art. 2.2",
)
