"""The transport problem: the least MW·km that carry generation to demand.

Circuits have a length and no limit, and carry power either way. A node's marginal km is the dual
value of its balance. A set of them is valid exactly if no circuit's ends differ by more than its
length, and the value falls by the whole length along each circuit that carries power. That holds
for any one optimal flow, so it does not matter which the solver finds.
"""

from collections import defaultdict
from math import inf

from tariffcheck.sdk import NoSolutionError

_NOISE = 1e-9
_MOST_IMBALANCE = 0.001
"""Generation may miss demand by this share, as rounded figures do. It is scaled to fit."""

Arc = tuple[int, int, float]


def solve_transport(
    names: list[str],
    generation: list[float],
    demand: list[float],
    starts: list[str],
    ends: list[str],
    lengths: list[float],
    reference: str,
) -> dict[str, object]:
    """The least MW·km, each circuit's direction, and each node's range against the reference."""
    place = {_folded(name): index for index, name in enumerate(names)}
    for name in (reference, *starts, *ends):
        if _folded(name) not in place:
            raise NoSolutionError(f'there is no node "{name}"')
    circuits = [
        (place[_folded(start)], place[_folded(end)], length)
        for start, end, length in zip(starts, ends, lengths, strict=True)
    ]
    origin = place[_folded(reference)]
    both_ways = [*circuits, *_turned(circuits)]
    for name, distance in zip(names, _distances(both_ways, origin, len(names)), strict=True):
        if distance == inf:
            raise NoSolutionError(f'no circuits lead from "{name}" to "{reference}"')
    supplied, taken = sum(generation), sum(demand)
    imbalance = abs(supplied - taken)
    if not supplied or imbalance > _MOST_IMBALANCE * taken:
        raise NoSolutionError(f"{supplied:g} MW are generated and {taken:g} MW are taken")
    net = [g * taken / supplied - d for g, d in zip(generation, demand, strict=True)]
    flows = _flows(circuits, net)
    # A flow that the scaling alone may have caused pins no marginal value.
    least_flow = imbalance + _NOISE * taken
    # One more MW may also be carried by sending less the other way, which saves the length.
    onward = [
        arc
        for (start, end, length), flow in zip(circuits, flows, strict=True)
        for arc in (
            (start, end, -length if flow < -least_flow else length),
            (end, start, -length if flow > least_flow else length),
        )
    ]
    return {
        "mw_km": sum(abs(flow) * length for flow, length in zip(flows, lengths, strict=True)),
        "direction": [
            "idle" if abs(flow) <= least_flow else "forward" if flow > 0 else "back"
            for flow in flows
        ],
        "highest": _distances(_turned(onward), origin, len(names)),
        "lowest": [0.0 - km for km in _distances(onward, origin, len(names))],
    }


def _folded(name: str) -> str:
    return " ".join(name.casefold().split())


def _turned(arcs: list[Arc]) -> list[Arc]:
    return [(end, start, length) for start, end, length in arcs]


def _flows(circuits: list[Arc], net: list[float]) -> list[float]:
    """An optimal flow on each circuit, positive from its start to its end."""
    import highspy

    solver = highspy.Highs()  # type: ignore[no-untyped-call]
    solver.setOptionValue("output_flag", False)
    for injection in net:
        solver.addRow(injection, injection, 0, [], [])
    for start, end, length in (*circuits, *_turned(circuits)):
        entries = {start: 1.0, end: -1.0} if start != end else {}
        solver.addCol(length, 0, highspy.kHighsInf, len(entries), [*entries], [*entries.values()])
    solver.run()
    if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
        raise NoSolutionError("the solver found no flow that meets demand")
    sent, count = solver.getSolution().col_value, len(circuits)
    return [forward - back for forward, back in zip(sent[:count], sent[count:], strict=True)]


def _distances(arcs: list[Arc], origin: int, nodes: int) -> list[float]:
    """Shortest paths by Bellman and Ford's method, as lengths may be negative."""
    leaving = defaultdict(list)
    for start, end, length in arcs:
        leaving[start].append((end, length))
    distances = [inf] * nodes
    distances[origin], reached = 0.0, {origin}
    for _ in range(nodes):
        frontier, reached = sorted(reached), set()
        for start in frontier:
            for end, length in leaving[start]:
                if distances[start] + length < distances[end] - _NOISE:
                    distances[end] = distances[start] + length
                    reached.add(end)
    return [round(distance, 9) for distance in distances]
