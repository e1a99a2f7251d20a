"""The text that this plugin implements, and its units."""

from tariffcheck.sdk import Edition, Methodology, price, quantity

FIRST_YEAR, LAST_YEAR = 2020, 2024

MWH = quantity("MWh", step=1000)
PER_MWH = price("RON/MWh", step="0.01")

methodology = Methodology(
    "ro-transmission-2019",
    title="Romania: transmission tariffs",
    citation="ANRE Order 171/2019",
    currency="RON",
    edition=Edition(
        text="ANRE Order 171/2019, annex 1",
        first_year=FIRST_YEAR,
        last_year=LAST_YEAR,
        later_changes="Order 68/2024 followed it, and is not implemented.",
    ),
)
in_fourth_period = (methodology.year >= FIRST_YEAR) & (methodology.year <= LAST_YEAR)
