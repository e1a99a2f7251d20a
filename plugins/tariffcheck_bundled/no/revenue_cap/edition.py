"""The text that this plugin implements, and its units."""

from tariffcheck.sdk import FACTOR, Edition, Methodology, number, price, quantity

methodology = Methodology(
    "no-revenue-cap-2025",
    title="Norway: the network companies' revenue caps",
    citation="Nettinntektsforskriften",
    currency="NOK",
    money_step=1,
    edition=Edition(
        text="FOR-2025-01-14-50 as amended on 31 March 2025, with RME's practice for 2025 and 2026",
        first_year=2025,
        later_changes="RME may change its benchmarking from year to year without a new regulation.",
    ),
)

PRACTICE = "§ 3-2, RME's practice"
THOUSAND = 1000
"""RME keeps its accounts in thousands, and rounds to them."""

MWH = quantity("MWh", step=1)
KM = quantity("km", step=1)
POWER_PRICE = price("NOK/MWh", step="0.01")
INDEX = number("index", step="0.1")
WEIGHTED = number("weighted units", step="0.01")
SCORE = FACTOR.with_step("0.000001")
"""A millionth of the largest company's cost base is still some thousand NOK."""
