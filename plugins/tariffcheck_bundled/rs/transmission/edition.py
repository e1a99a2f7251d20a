"""The text that this plugin implements, and its period (VI)."""

from tariffcheck.sdk import Edition
from tariffcheck_bundled.rs.network.edition import Network

FIRST_YEAR = 2007

methodology = Network(
    "rs-transmission-2006",
    title="Serbia: access to and use of the transmission system",
    citation="AERS transmission methodology",
    edition=Edition(
        text="Official Gazette 68/06, as first published",
        first_year=FIRST_YEAR,
        last_year=2012,
        later_changes=(
            "It was amended in Gazettes 18/07, 116/08, 92/10 and 45/11, which are not implemented, "
            "and replaced on 1 October 2012 (Gazette 93/12)."
        ),
    ),
)
