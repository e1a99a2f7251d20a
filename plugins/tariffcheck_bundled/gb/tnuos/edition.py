"""The text that this plugin implements. Clauses are the tables and appendices of that report."""

from tariffcheck.sdk import Edition, Methodology

methodology = Methodology(
    "gb-tnuos-2026",
    title="Great Britain: transmission network use of system tariffs",
    citation="NESO final TNUoS tariffs",
    currency="GBP",
    money_step=10_000,
    edition=Edition(
        text="NESO's final tariffs for 2026/27, version 1.0 of January 2026",
        first_year=2026,
        last_year=2026,
        later_changes="Section 14 of the CUSC, which the report follows, may change each year.",
    ),
)
