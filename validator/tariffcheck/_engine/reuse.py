"""Filings of the same shape share one graph, so that a long run binds its formulas once."""

from __future__ import annotations

from collections.abc import Collection, Mapping
from decimal import Decimal
from typing import Any

from tariffcheck._engine.graph import Graph, connect
from tariffcheck._engine.layout import Layout, Readings, lay_out, read
from tariffcheck._engine.series import Series, series_of
from tariffcheck._filing.filing import Filing
from tariffcheck._model.figures import Figure

_MOST_CELLS_KEPT = 40_000


class Graphs:
    """A graph that this hands out is good until it is asked for the next."""

    def __init__(self) -> None:
        self._kept: dict[object, Graph] = {}
        self._cells = 0
        self._series: dict[int, Series] = {}

    def of(
        self, filing: Filing, settings: Mapping[str, Decimal] | None, approved: Collection[Figure]
    ) -> tuple[Graph, Readings]:
        key, graph = None, None
        summed = series_of(filing.methodology).difference(figure.table for figure in approved)
        layout = self._with_known_sums(lay_out(filing, summed)) if summed else None
        if not filing.problems and not (layout and layout.series):
            shape = _shape(filing.data | {"metadata": None})
            key = filing.methodology, frozenset(approved), shape
            graph = self._kept.get((key, filing.year))
        readings = read(graph.layout if graph else layout or lay_out(filing), filing)
        if graph is None or not graph.binder.serves(readings):
            graph = connect(readings, settings, approved)
            self._cells += len(graph.order)
            if self._cells > _MOST_CELLS_KEPT:
                self._kept, self._cells = {}, 0
            elif key is not None:
                self._kept[key, filing.year] = graph
        return graph, readings

    def _with_known_sums(self, layout: Layout) -> Layout:
        """A variant of the last filing has the very same series, which are not added up again."""
        for place, series in layout.series.items():
            known = self._series.get(id(series.rows))
            if known and (known.path, known.scale) == (series.path, series.scale):
                layout.series[place] = known
        self._series = {id(series.rows): series for series in layout.series.values()}
        return layout


def _shape(values: dict[str, Any]) -> frozenset[object]:
    """Which keys are there, in any order, and how many rows."""
    parts: list[object] = [*values]
    for key, value in values.items():
        if type(value) is dict:
            parts.append((key, _shape(value)))
        elif type(value) is list:
            parts.append((key, *map(_shape, value)))
    return frozenset(parts)
