"""The transmission rate, once assets are moved to the function that they serve."""

from tariffcheck.sdk import TEXT, category
from tariffcheck_bundled.us.edition import PER_KW_YEAR, methodology
from tariffcheck_bundled.us.rate import reactive_rate

CLAUSE = "major steps 1 to 4"

unbundling = methodology.section("unbundling", "Unbundling", clause=CLAUSE, required=False)
booked = unbundling.input(
    "booked_rate", PER_KW_YEAR, "Rate for the assets as booked", measured=True
)
transfers = unbundling.table("transfers", "Reclassified assets", may_be_empty=True)
transfers.input("name", TEXT, "Assets", unique=True)
move = transfers.input(
    "move", category("to generation", "to distribution", "from distribution"), "Reclassified"
)
increment = transfers.input("rate", PER_KW_YEAR, "Rate that recovers their cost", measured=True)
added = transfers.sum(increment, where=move == "from distribution")
removed = transfers.sum(increment, where=move != "from distribution")
unbundling.result(
    "rate",
    PER_KW_YEAR,
    "Unbundled transmission rate",
    formula=booked + reactive_rate + added - removed,
    headline=True,
    rule="unbundled-rate",
    message=(
        "The rate gains reactive power and assets from distribution, "
        "and loses those that serve generation or distribution."
    ),
    slips={"the rate with nothing taken out": booked + reactive_rate + added},
)
methodology.require(
    "transfers",
    booked >= removed,
    "No more can be taken out of the rate than it holds.",
    clause=CLAUSE,
    at=booked,
)

methodology.review(
    "generation-assets",
    "Are step-up transformers, generator leads and a breaker for each moved to generation?",
    clause="major step 2",
    at=unbundling,
)
methodology.review(
    "seven-factors",
    "Are transmission and distribution told apart by FERC's seven factors and the states' rules?",
    clause="major steps 3 and 4",
    at=unbundling,
)
