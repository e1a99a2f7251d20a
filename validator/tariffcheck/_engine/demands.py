"""Each requirement in each row, with all that a filing's shape already settles about it."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TypeAlias

from tariffcheck._engine.cells import Bound, Cell, Gap, Missing, Row
from tariffcheck._engine.graph import Graph
from tariffcheck._engine.traits import rests_on_inputs
from tariffcheck._model.expressions import Const, Node, Op
from tariffcheck._model.rules import Requirement

When: TypeAlias = tuple[Node, tuple[Cell, ...], bool]
"""A bound condition, the sums over rows in it, and whether it rests on inputs alone."""
Demand: TypeAlias = "tuple[Requirement, Row, When | None, Bound | None, Gap | None]"
"""Either when it applies, or else what must hold and, if one side of that is missing, why."""

_COMPARISONS = ("<", "<=", "=", ">=", ">")


def demands(graph: Graph) -> Iterable[Demand]:
    return graph.binder.once(_listed, graph) if graph.is_small else _each(graph)


def _listed(graph: Graph) -> list[Demand]:
    return list(_each(graph))


def _each(graph: Graph) -> Iterator[Demand]:
    bound = graph.binder.bound
    for rule in graph.layout.methodology.requirements:
        on_inputs = rule.when is not None and rests_on_inputs(rule.when)
        for row in graph.layout.rows(rule.table):
            if rule.when is not None:
                when, _, sums = bound(rule.when, row)
                when = _folded(when)
                if type(when) is not Const:
                    yield rule, row, (when, sums, on_inputs), None, None
                if type(when) is not Const or not when.value:
                    continue
            condition = bound(rule.condition, row)
            yield rule, row, None, condition, _missing_side(condition[0])


def _folded(when: Node) -> Node:
    """Without the parts that `given` has settled."""
    if type(when) is not Op or when.name not in ("not", "and"):
        return when
    parts = [*map(_folded, when.args)]
    if when.name == "not":
        return Const(not parts[0].value) if type(parts[0]) is Const else when
    if any(type(part) is Const and not part.value for part in parts):
        return Const(False)
    parts = [part for part in parts if type(part) is not Const] or [Const(True)]
    return Op("and", tuple(parts)) if parts[1:] else parts[0]


def _missing_side(condition: Node) -> Gap | None:
    """Of a comparison with nothing to work out on its other side."""
    if type(condition) is not Op or condition.name not in _COMPARISONS:
        return None
    left, right = condition.args
    if type(left) is Missing and type(right) is not Op:
        return left.gap
    return right.gap if type(right) is Missing and type(left) in (Cell, Const) else None
