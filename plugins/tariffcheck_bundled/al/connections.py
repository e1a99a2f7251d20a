"""The prices of new connections (12)."""

from tariffcheck.sdk import (
    COUNT,
    FACTOR,
    MONEY,
    POSITIVE,
    TEXT,
    Expr,
    Figure,
    category,
    given,
    here,
    match,
    maximum,
    parameter,
    taken_as,
)
from tariffcheck_bundled.al.edition import declare_dispute, methodology
from tariffcheck_bundled.al.reactive import FREE_FACTOR
from tariffcheck_bundled.al.units import KVA, METRES, ONE_BILL, PER_CONNECTION, PER_METRE, RATED_KW

GROUP_BOUNDS = (6, 15, 50, 100, 200, 500, 1000)
INDIVIDUAL = parameter("Capacity above which 12.3 asks for a project", 10, KVA, clause="12.3")
FREE_DISTANCE = parameter("Distance that the constant part covers", 25, METRES, clause="12.10")
SECOND_LEVEL = parameter("Factor for security level II", "1.8", FACTOR, clause="12.16")
FIRST_LEVEL = parameter("Factor for security level I", "2.8", FACTOR, clause="12.16")

connections = methodology.section("connections", "Connection prices", clause="12.4")
decision = connections.input(
    "groups_decision", TEXT, "Decision that approved other groups", clause="12.7", optional=True
)

groups = connections.table("groups", "Groups by power", clause="12.6")
bound = groups.input("up_to_kw", RATED_KW, "Upper bound of the group", domain=POSITIVE)
expenses = groups.input("expenses", MONEY, "Last year's expenses", symbol="S", clause="12.12")
made = groups.input("connections", COUNT, "Last year's connections", symbol="N", clause="12.12")
price = groups.input(
    "price", PER_CONNECTION, "Price at level III", symbol="Cpr", clause="12.12", billed_on=made
)
price.derive(
    expenses / made,
    when=made > 0,
    rule="connection-price",
    message="A group's constant part is last year's expenses over last year's connections.",
    slips={"the average over all groups": groups.sum(expenses) / groups.sum(made)},
)


def _declare_level(key: str, level: str, factor: Expr, other: Expr) -> Figure:
    return groups.result(
        key,
        PER_CONNECTION,
        f"Price at level {level}",
        symbol=f"Cpr({level})",
        clause="12.16",
        formula=factor * price,
        rule="security-level",
        message="Security level II costs 1.8 times level III, and level I costs 2.8 times.",
        slips={"the price of the other level": other * price},
    )


second = _declare_level("price_level_2", "II", SECOND_LEVEL, FIRST_LEVEL)
first = _declare_level("price_level_1", "I", FIRST_LEVEL, SECOND_LEVEL)
per_metre = groups.input(
    "price_per_metre", PER_METRE, "Price of a further metre", clause="12.11", regulated=True
)

largest = groups.max(bound)
for standard in GROUP_BOUNDS:
    methodology.require(
        "connection-groups",
        groups.any(bound.equals(standard)),
        f"One group ends at {standard:,} kW, unless ERE has approved other groups.",
        clause="12.6, 12.7",
        at=connections,
        when=~given(decision),
    )
methodology.require(
    "connection-groups",
    bound <= GROUP_BOUNDS[-1],
    "No group goes beyond 1,000 kW, unless ERE has approved other groups.",
    clause="12.6, 12.7",
    at=bound,
    when=~given(decision),
)
methodology.require(
    "connection-group-order",
    ~groups.any(bound.equals(here(bound)) & (groups.position < here(groups.position))),
    "Each group is listed once, and has one price.",
    clause="12.5, 12.6",
    at=bound,
)
methodology.require(
    "connection-count",
    made > 0,
    "The group has expenses but no connections, so its price is not held to their average.",
    clause="12.12",
    at=made,
    when=expenses > 0,
    own=True,
)

quotes = connections.table("quotes", "Connections at group prices", may_be_empty=True)
quotes.input("customer", TEXT, "Customer")
power = quotes.input("power_kw", RATED_KW, "Power", domain=POSITIVE)
distance = quotes.input("distance_m", METRES, "Distance to the network", clause="12.9")
level = quotes.input("security_level", category("I", "II", "III"), "Security level", clause="12.15")


def _in_smallest(figure: Expr, fits: Expr) -> Expr:
    """A quote above every group is a finding of its own, and is priced as the largest."""
    return groups.first(figure, where=bound.equals(groups.min(bound, where=fits, default=largest)))


def _in_group(figure: Expr) -> Expr:
    return _in_smallest(figure, power <= bound)


at_level = match(level, {"I": first, "II": second}, otherwise=price)
constant = quotes.result(
    "constant_part",
    PER_CONNECTION,
    "Constant part",
    clause="12.5, 12.16",
    formula=_in_group(at_level),
    billed_on=ONE_BILL,
    rule="connection-constant",
    message="The constant part is the price of the customer's group, at its level of security.",
    slips={
        "the price of the next group, though a group includes its upper bound": (
            _in_smallest(at_level, power < bound)
        )
    },
)
variable = quotes.result(
    "variable_part",
    PER_CONNECTION,
    "Variable part",
    clause="12.10, 12.11",
    formula=maximum(distance - FREE_DISTANCE, 0) * _in_group(per_metre),
    billed_on=ONE_BILL,
    rule="connection-distance",
    message="The first 25 metres are free, and each further one costs the group's price.",
    slips={"the whole distance, with the first 25 metres": distance * _in_group(per_metre)},
)
quotes.result(
    "price",
    PER_CONNECTION,
    "Price of the connection",
    formula=constant + variable,
    headline=True,
    billed_on=ONE_BILL,
    rule="connection-quote",
    message="A connection costs its constant part plus its variable part.",
)

projects = connections.table(
    "projects", "Connections priced individually", clause="12.8, 12.18", may_be_empty=True
)
projects.input("customer", TEXT, "Customer")
kind = projects.input("kind", category("consumer", "generator"), "Kind of customer")
project_power = projects.input("power_kw", RATED_KW, "Power", domain=POSITIVE)
meters = projects.input("metering", MONEY, "Metering devices")
lines = projects.input("lines", MONEY, "Lines built for this connection alone")
other = projects.input("other", MONEY, "Other direct expenses", default=0)
projects.result(
    "price",
    MONEY,
    "Price of the project",
    clause="12.2, 12.8, 12.18",
    formula=meters + lines + other,
    headline=True,
    rule="project-price",
    message="An individual connection costs its direct expenses.",
)
disputed = (declare_dispute(quotes), declare_dispute(projects))

methodology.limit(
    "generator-connection",
    other,
    "A generator pays only for its meters and for the lines built for it alone.",
    clause="12.18",
    equals=0,
    when=kind.equals("generator"),
)
methodology.require(
    "individual-project",
    power <= largest,
    "A consumer above the largest group is priced by an individual project.",
    clause="12.8",
    at=power,
)
may_be_individual = project_power > taken_as(INDIVIDUAL * FREE_FACTOR, RATED_KW)
methodology.require(
    "individual-project",
    project_power > largest,
    "A consumer of up to 10 kVA pays its group's price.",
    clause="12.3, 12.4",
    at=project_power,
    when=kind.equals("consumer") & ~may_be_individual,
)
methodology.require(
    "individual-project",
    project_power > largest,
    "Clause 12.3 prices this consumer by a project, but 12.4 and 12.8 give it its group's price.",
    clause="12.3, 12.4, 12.8",
    at=project_power,
    when=kind.equals("consumer") & may_be_individual,
    severity="warning",
)

methodology.review(
    "individual-threshold",
    "Clause 12.3 prices projects from 10 kVA, and 12.8 from 1,000 kW. Is 12.8 the one to follow?",
    clause="12.3, 12.8",
    at=connections,
)
methodology.review(
    "connection-expenses",
    "Do the expenses hold only the direct works that the text lists for each size of connection?",
    clause="12.1, 12.2, 12.13, 12.14",
    at=connections,
)
methodology.review(
    "other-groups",
    "Does the decision that is cited approve these groups?",
    clause="12.7",
    at=decision,
)
methodology.review(
    "unused-group",
    "No connection was made in this group last year, so it has no average. Is its price justified?",
    clause="12.12",
    at=price,
    when=made.equals(0),
)
