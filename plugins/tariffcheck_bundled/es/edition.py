"""The text that this plugin implements, and the years that it speaks of."""

from tariffcheck.sdk import Edition, Methodology

BASE_YEAR = 1998
"""The year of the annexes' prices, and the first whose facilities count as new."""
FIRST_YEAR = 1999

methodology = Methodology(
    "es-transmission-1998",
    title="Spain: remuneration of electricity transmission",
    citation="Royal Decree 2819/1998",
    currency="ESP",
    # A tenth of a million pesetas, about 600 euros: the precision of Red Eléctrica's example.
    money_step=100_000,
    edition=Edition(
        text="Official Gazette (BOE) 312 of 1998, as corrected in BOE 43 of 1999",
        first_year=FIRST_YEAR,
        last_year=2008,
        later_changes=(
            "Royal Decree 325/2008 took over facilities commissioned from 2008, and repealed "
            "Article 6 and Annex V. The rest was repealed at the end of 2013."
        ),
    ),
)

year = methodology.year
"""The year remunerated: the decree's n."""
