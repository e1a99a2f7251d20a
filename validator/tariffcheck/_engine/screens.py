"""A limit's condition that a step decides from inputs alone, so that only its rows are bound.

Such a screen takes the inputs as exact, like any condition that picks rows. It may look at the
limited figure itself.
"""

from __future__ import annotations

from functools import cache

from tariffcheck._engine.binding import Binder
from tariffcheck._engine.cells import Cell, Row
from tariffcheck._engine.layout import Readings
from tariffcheck._engine.points import point
from tariffcheck._engine.selection import conjuncts
from tariffcheck._model.expressions import Node, Unknown, Value, walk
from tariffcheck._model.figures import Figure, Output
from tariffcheck._model.scope import tables_needed


@cache
def is_screen(when: Node) -> bool:
    nodes = list(walk(when))
    return any(isinstance(node, Output) for node in nodes) and not any(
        isinstance(node, Unknown)
        or (isinstance(node, Figure) and (node.derivation is not None or node.rounded))
        for node in nodes
    )


def screened(when: Node, rows: list[Row], readings: Readings, binder: Binder) -> list[Row]:
    """A part of `when` that needs no row is tried once. Raises UnavailableError."""
    known: dict[Cell, Value] = {}

    def as_given(cell: Cell) -> Value:
        if cell.terms is None:
            binder.deciding[cell] = readings.values.get(cell)
            return readings.values[cell]
        if cell not in known:
            known[cell] = point(cell.terms, as_given)
        return known[cell]

    for part in conjuncts(when):
        if tables_needed(part):
            rows = [row for row in rows if point(binder.bind(part, row), as_given)]
        elif rows and not point(binder.bind(part, readings.layout.top), as_given):
            return []
    return rows
