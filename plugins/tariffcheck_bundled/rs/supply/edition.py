"""The text that this plugin implements."""

from tariffcheck.sdk import Edition, Methodology

methodology = Methodology(
    "rs-supply-2007",
    title="Serbia: wholesale and retail supply of tariff customers",
    citation="AERS methodology for tariff customers",
    currency="RSD",
    prefix="rs-supply",
    edition=Edition(
        text="the amendment in Official Gazette 18/07, without the text of 68/06 that it amends",
        first_year=2007,
        later_changes="We do not know how it was amended later, or when it was replaced.",
    ),
)

LARGE_CORRECTION = methodology.setting(
    "large_correction", "Share of a seller's costs above which a correction needs a basis", "2%"
)
