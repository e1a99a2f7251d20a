"""The text that this plugin implements: two slides."""

from tariffcheck.sdk import Edition, Methodology

methodology = Methodology(
    "gb-icrp-2003",
    title="England and Wales: investment cost related pricing",
    citation="KEMA survey of transmission pricing",
    currency="GBP",
    prefix="gb-icrp",
    edition=Edition(
        text="Slides 32 and 33 of KEMA Consulting's survey, May 2003",
        first_year=2003,
        last_year=2003,
        later_changes="The slides show the method of 2003. For today's, see gb-tnuos-2026.",
    ),
)
