"""Values that others set and that we know only from secondary sources. They give only warnings."""

from tariffcheck.sdk import Expr, Figure, dated, number, parameter
from tariffcheck_bundled.de.revenue_cap.edition import LAST_YEAR, methodology

SOURCE = "a secondary source"
INDEX = number("points", step="0.1")

NEW_ASSET_RATE = parameter("Reported equity rate for new assets", "5.07%", clause=SOURCE)
OLD_ASSET_RATE = parameter("Reported equity rate for old assets", "3.51%", clause=SOURCE)
EXCESS_RATE = parameter("Highest reported rate on equity above 40%", "1.73%", clause=SOURCE)
TAX_BASE_RATE = parameter("Reported base rate of the trade tax", "3.5%", clause=SOURCE)
PRODUCTIVITY = parameter("Reported productivity rate", "0.86%", clause=SOURCE)
SIMPLIFIED_EFFICIENCY = parameter("Reported mean efficiency value", "97.01%", clause=SOURCE)
BASE_INDEX = parameter("Reported price index of 2021", "103.1", INDEX, clause=SOURCE)
LAST_YEAR_WITH_INDEX = LAST_YEAR - 1
INDEX_TWO_YEARS_BEFORE = dated(
    "Reported price index of two years before",
    {2024: "110.2", 2025: "116.7", 2026: "119.3", 2027: "121.9"},
    INDEX,
    clause=SOURCE,
    last_year=LAST_YEAR_WITH_INDEX,
)


def expect(
    rule: str,
    figure: Figure,
    condition: Expr,
    message: str,
    *,
    when: Expr | None = None,
    stake: Expr | None = None,
) -> None:
    methodology.require(
        rule,
        condition,
        f"{message} This value is second-hand.",
        clause=figure.clause,
        at=figure,
        when=when,
        severity="warning",
        stake=stake,
    )
