"""The ranges for average charges on producers (Part B)."""

from tariffcheck.sdk import MONEY, POSITIVE, SIGNED, category, match, parameter
from tariffcheck_bundled.eu.edition import MWH, PER_MWH, methodology, producer_charges

_CEILINGS = {
    "0.5": (
        "Austria, Belgium, Bulgaria, Croatia, Cyprus, Czechia, Estonia, France, Germany, Greece, "
        "Hungary, Italy, Latvia, Lithuania, Luxembourg, Malta, Netherlands, Poland, Portugal, "
        "Slovakia, Slovenia, Spain"
    ),
    "1.2": "Denmark, Finland, Sweden",
    "2.0": "Romania",
    "2.5": "Great Britain, Ireland, Northern Ireland",
}
CEILINGS = {
    state: parameter(f"Ceiling in {state}", ceiling, PER_MWH, clause="B.3")
    for ceiling, states in _CEILINGS.items()
    for state in states.split(", ")
}

state = producer_charges.input("state", category(*sorted(CEILINGS)), "State", unique=True)
paid = producer_charges.input("paid", MONEY, "All transmission charges paid", domain=SIGNED)
excluded = [
    producer_charges.input(key, MONEY, label, default=0, domain=domain)
    for key, label, domain in (
        ("connection", "Of those, for connection assets", None),
        ("ancillary_services", "Of those, for ancillary services", None),
        ("losses", "Of those, specifically for losses", SIGNED),
    )
]
injected = producer_charges.input("injected", MWH, "Energy injected", domain=POSITIVE)
average = producer_charges.result(
    "average",
    PER_MWH,
    "Average charge on producers",
    formula=(paid - sum(excluded)) / injected,
    billed_on=injected,
    headline=True,
    rule="average-charge",
    message="The average leaves out charges for connection, ancillary services and losses.",
    slips={"the average of all charges, with nothing left out": paid / injected},
)
methodology.limit(
    "charge-range",
    average,
    "The average charge on producers lies between zero and the state's ceiling.",
    clause="B.1, B.3",
    at_least=0,
    at_most=match(state, CEILINGS),
)
methodology.review(
    "excluded-charges",
    "Is all that is left out truly for connection assets, ancillary services or losses?",
    clause="B.2",
    at=producer_charges,
)
