"""The text that this plugin implements (15), and its precision (3.10)."""

from tariffcheck.sdk import FLAG, YEARS, Edition, Figure, Methodology, Table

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

# The thresholds of our own warnings.
SHORTEST_LIFE = methodology.setting("shortest_life", "Shortest average life of assets", 10, YEARS)
LARGE_MOVE = methodology.setting("large_move", "Large gap to another year's figure", "30%")
LOAD_MARGIN = methodology.setting("load_margin", "Share by which loads may pass capacity", "10%")
TRANSITION_MARGIN = methodology.setting(
    "transition_margin", "Share by which transitional rates may bill over revenue", "2%"
)


def declare_dispute(table: Table) -> Figure:
    """The mark of a row that is questioned however small the difference."""
    return table.input(
        "disputed_payment", FLAG, "Disputed payment to individuals", clause="3.10", default=False
    )
