"""Filings of the same shape share one graph, so that a long run binds its formulas once."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from decimal import Decimal
from typing import Any

from tariffcheck._engine.graph import Graph, connect
from tariffcheck._engine.layout import Readings, lay_out, read
from tariffcheck._filing.filing import Filing
from tariffcheck._model.figures import Figure

_MOST_CELLS_KEPT = 40_000


class Graphs:
    """A graph that this hands out is good until it is asked for the next."""

    def __init__(self) -> None:
        self._kept: dict[object, Graph] = {}
        self._cells = 0

    def of(
        self, filing: Filing, settings: Mapping[str, Decimal] | None, approved: Collection[Figure]
    ) -> tuple[Graph, Readings]:
        key, graph = None, None
        if not filing.problems:
            shape = _shape(filing.data | {"metadata": None})
            key = filing.methodology, frozenset(approved), shape
            graph = self._kept.get((key, filing.year))
        readings = read(lay_out(filing) if graph is None else graph.layout, filing)
        if graph is None or not graph.binder.serves(readings):
            graph = connect(readings, settings, approved)
            self._cells += len(graph.order)
            if self._cells > _MOST_CELLS_KEPT:
                self._kept, self._cells = {}, 0
            elif key is not None:
                self._kept[key, filing.year] = graph
        return graph, readings


def _shape(values: dict[str, Any]) -> tuple[object, ...]:
    """Which keys are there, and how many rows."""
    parts: list[object] = [*values]
    for value in values.values():
        if type(value) is dict:
            parts.append(_shape(value))
        elif type(value) is list:
            parts.append(tuple(map(_shape, value)))
    return tuple(parts)
