"""The text that this plugin implements.

A bare clause is a section of the report. A "slide" is one of the workshop's worked example, and a
"conditions slide" one of its talk on the conditions for a network tariff.
"""

from tariffcheck.sdk import POSITIVE, Edition, Methodology
from tariffcheck_bundled.hr.units import KUNA_PER_EURO

methodology = Methodology(
    "hr-transmission-2003",
    title="Croatia: transmission network fees",
    citation="HEP Transmission fee study",
    currency="HRK",
    edition=Edition(
        text="Nexant's report and its workshop slides of May 2003",
        first_year=2003,
        last_year=2007,
        later_changes=(
            "It is a proposal for 2003 that looks no further than 2007. "
            "The methodologies that Croatia adopted are not implemented."
        ),
    ),
)

exchange_rate = methodology.input(
    "exchange_rate", KUNA_PER_EURO, "Exchange rate", clause="7.1, slide 23", domain=POSITIVE
)
