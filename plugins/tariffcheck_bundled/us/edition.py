"""The slides that this plugin implements. They have no clauses, so we cite their steps."""

from tariffcheck.sdk import Edition, Methodology, price

PER_KW_YEAR = price("USD/kW/year", step="0.001")

methodology = Methodology(
    "us-aep-reactive-2003",
    title="United States: AEP's cost of reactive power",
    citation="AEP slides on unbundling transmission, 2003",
    currency="USD",
    edition=Edition(
        text="Slides of a workshop in Zagreb, May 2003",
        first_year=2003,
        last_year=2003,
        later_changes="The slides show one company's practice, and no legal text is implemented.",
    ),
)
