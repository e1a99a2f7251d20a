"""The text that this plugin implements (15), and its precision (3.10)."""

from tariffcheck.sdk import FLAG, Edition, Figure, Methodology, Table

methodology = Methodology(
    "al-distribution-2008",
    title="Albania: tariff of the distribution system operator",
    citation="ERE distribution methodology",
    currency="ALL",
    money_step=100_000,
    edition=Edition(
        text="ERE Decision 79 of 26 June 2008",
        first_year=2008,
        last_year=2015,
        later_changes=(
            "Later methodologies were adopted under the power sector law of 2015, "
            "and are not implemented."
        ),
    ),
)


def declare_dispute(table: Table) -> Figure:
    """The mark of a row that is questioned however small the difference."""
    return table.input(
        "disputed_payment", FLAG, "Disputed payment to individuals", clause="3.10", default=False
    )
