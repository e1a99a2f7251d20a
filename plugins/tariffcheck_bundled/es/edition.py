"""The text that this plugin implements, and the years that it speaks of."""

from tariffcheck.sdk import FACTOR, Edition, Methodology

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

HIGH_CAPACITY_FACTOR = methodology.setting(
    "high_capacity_factor", "Highest plausible capacity factor", "1.3", FACTOR
)
HIGH_RATE = methodology.setting("high_rate", "Highest plausible inflation or rate of return", "12%")
LARGE_CLAIM = methodology.setting(
    "large_claim", "Share above which an amount that no formula gives is questioned", "5%"
)

year = methodology.year
"""The year remunerated: the decree's n."""
