"""The text that this plugin implements. It is a presentation, so a clause is a slide."""

from tariffcheck.sdk import Edition, Methodology

FIRST_YEAR, LAST_YEAR = 2003, 2005

methodology = Methodology(
    "si-network-2003",
    title="Slovenia: price cap on transmission and distribution charges",
    citation="Energy Agency, Electricity Network Pricing in Slovenia",
    currency="SIT",
    edition=Edition(
        text="the Energy Agency's presentation of 28 May 2003 on the first regulatory period",
        first_year=FIRST_YEAR,
        last_year=LAST_YEAR,
        later_changes="We lack the rules of later periods, and apply the first one's formulas.",
    ),
)

year_in_first_period = (methodology.year >= FIRST_YEAR) & (methodology.year <= LAST_YEAR)
