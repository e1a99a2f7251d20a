"""Users (V), billing (IX, X) and the procedure (XI)."""

from tariffcheck.sdk import DATE, Section, days_between, parameter
from tariffcheck_bundled.rs.network.since_2012.edition import Network2012

DAYS_TO_REFILE = parameter("Days to file new prices", 30, clause="XI.3")


def declare_procedure(network: Network2012, volumes: Section, *, transition: str) -> None:
    request = network.section(
        "agency_request",
        "The Agency's request for new prices",
        clause="XI.3",
        required=False,
        may_be_absent=True,
    )
    received = request.input("received", DATE, "Day on which the request was received")
    answered = request.input("answered", DATE, "Day on which new prices were filed")
    network.require(
        "refiling-deadline",
        days_between(received, answered) <= DAYS_TO_REFILE,
        "New prices are filed within 30 days of receiving the Agency's request.",
        clause="XI.3",
        at=answered,
    )
    network.require(
        "refiling-deadline",
        answered >= received,
        "A request cannot be answered before it is received.",
        clause="XI.3",
        at=answered,
    )

    network.review(
        "billable-volumes",
        "Do the volumes cover every user who pays each element, in the right category, "
        "and as the rules on metering and billing count them?",
        clause=f"V–VII, IX, X, {transition}",
        at=volumes,
    )
    network.review(
        "documents",
        "Were the Agency's tables and documents delivered signed, in time and also electronically?",
        clause="XI.1, XI.2, XI.4",
        when=network.is_application,
    )
    network.review(
        "earlier-wording",
        "The consolidated text is checked. Did the clauses read the same in the filing's year?",
        clause="preamble",
        when=network.year < network.worded_from,
    )
    network.review(
        "later-wording",
        f"The amendment of {network.lacks} is not implemented. Does it change what is checked?",
        clause="preamble",
    )
