"""The transport problem, and each node's marginal kilometres (slide 33, steps 2 and 3)."""

from tariffcheck.sdk import (
    POSITIVE,
    SIGNED,
    TEXT,
    Step,
    choose,
    number,
    parameter,
    quantity,
)
from tariffcheck_bundled.gb.icrp.edition import methodology
from tariffcheck_bundled.gb.icrp.transport import solve_transport

PROBLEM, MARGINAL = "Slide 33, step 2", "Slide 33, step 3"
MW = quantity("MW", step=1)
KM = number("km", step="0.1")
BEYOND_ROUNDING = parameter("More than any rounding of marginal km", "0.5", KM, clause=MARGINAL)

nodes = methodology.table("nodes", "Nodes", clause=PROBLEM)
name = nodes.input("name", TEXT, "Node", unique=True)
zone = nodes.input("zone", TEXT, "Zone", clause="Slide 33, step 4")
generation_zone = nodes.input(
    "generation_zone", TEXT, "Generation zone, if another", clause="Slide 33, step 4", optional=True
)
generation = nodes.input("generation_mw", MW, "Generation at the peak", default=0, exact=True)
demand = nodes.input("demand_mw", MW, "Demand at the peak", default=0, exact=True)
marginal = nodes.input(
    "marginal_km", KM, "Marginal km of generation", clause=MARGINAL, domain=SIGNED, measured=True
)

circuits = methodology.table("circuits", "Circuits", clause=PROBLEM)
circuits.input("name", TEXT, "Circuit", unique=True)
start = circuits.input("from_node", TEXT, "From")
end = circuits.input("to_node", TEXT, "To")
length = circuits.input("length_km", KM, "Length", domain=POSITIVE)

transport = methodology.section("transport", "The transport problem", clause=PROBLEM)
reference = transport.input("reference_node", TEXT, "Node against which the ranges are given")
solution = Step(
    "The transport problem",
    solve_transport,
    {
        "names": nodes.column(name),
        "generation": nodes.column(generation),
        "demand": nodes.column(demand),
        "starts": circuits.column(start),
        "ends": circuits.column(end),
        "lengths": circuits.column(length),
        "reference": reference,
    },
)
transport.result(
    "mw_km",
    quantity("MW·km", step=1),
    "Least MW·km",
    formula=solution.value("mw_km"),
    headline=True,
    rule="least-mw-km",
    message="The optimised network carries generation to demand with the least MW·km.",
)
lowest, highest = (
    nodes.result(
        f"{side}_km",
        KM,
        f"{side.capitalize()} valid marginal km, against the reference node",
        clause=MARGINAL,
        formula=solution.column(side, like="names"),
        rule="marginal-range",
        message="A node's range runs from what one MW less saves to what one MW more costs.",
    )
    for side in ("lowest", "highest")
)

at_reference = nodes.lookup(marginal, where=name == reference)
floor, ceiling = at_reference + lowest, at_reference + highest
for holds in (marginal >= floor, marginal <= ceiling):
    methodology.require(
        "marginal-km",
        holds,
        "A node's marginal km is the change in the least MW·km for a MW from it to the reference.",
        clause=MARGINAL,
        at=marginal,
    )

# Values that are each in their range may still not belong together. One that is plainly outside
# has its finding already.
any_outside = nodes.any(
    (marginal < floor - BEYOND_ROUNDING) | (marginal > ceiling + BEYOND_ROUNDING)
)
direction = solution.column("direction", like="lengths")
fall = nodes.lookup(marginal, where=name == start) - nodes.lookup(marginal, where=name == end)
methodology.require(
    "marginal-set",
    any_outside
    | (
        (fall >= choose(direction == "forward", length, -length))
        & (fall <= choose(direction == "back", -length, length))
    ),
    "Marginal km fall by a circuit's length where it carries power, and nowhere by more.",
    clause=MARGINAL,
    at=circuits,
)
methodology.review(
    "network-data",
    "The circuits are those of the existing network, and generation and demand those of its peak.",
    clause=PROBLEM,
    at=circuits,
)
