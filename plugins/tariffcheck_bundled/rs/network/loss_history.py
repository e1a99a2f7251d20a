"""The three years of actual losses on which a loss rate rests."""

from tariffcheck.sdk import RATE, YEAR, Figure, Section, Term, needs_basis
from tariffcheck_bundled.rs.network.edition import Network

YEARS_OF_HISTORY = 3


def declare_history(network: Network, losses: Section, rate: Figure, *, unproven: Term) -> None:
    """A rate above `unproven` gets a warning if the history is left out."""
    clause = losses.clause
    history = losses.table("history", "Actual losses", required=False)
    year = history.input("year", YEAR, "Year", unique=True)
    actual = history.input("rate", RATE, "Actual loss rate")

    # An application is made before the year that precedes it is over, so that year may be lacking.
    latest = history.max(year, where=year < network.year, default=0)
    recent = (year <= latest) & (year > latest - YEARS_OF_HISTORY)
    network.require(
        "loss-history",
        history.count(where=recent & (latest >= network.year - 2)) >= YEARS_OF_HISTORY,
        "The loss rate rests on the actual rates of the three previous years.",
        clause=clause,
        at=losses,
    )
    network.require(
        "loss-rate",
        rate <= history.max(actual, where=recent, default=1),
        "The loss rate is above every actual rate of the three previous years.",
        clause=clause,
        at=rate,
        own=True,
    )
    needs_basis("loss-basis", rate, history, clause=clause, above=unproven)
    network.review(
        "loss-plan",
        "Does the loss rate reflect past rates, benchmarks and the plan to reduce losses?",
        clause=clause,
        at=rate,
    )
