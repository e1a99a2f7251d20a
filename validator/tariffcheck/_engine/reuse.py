"""What a long run binds only once.

All filings under a methodology share their rows, their cells, and the formulas that are plain
arithmetic. Those with the same inputs and the same number of rows share the whole graph.
"""

from __future__ import annotations

import threading
from collections import Counter
from collections.abc import Collection, Mapping
from decimal import Decimal
from functools import cache
from typing import Any

from tariffcheck._engine.graph import Graph, connect
from tariffcheck._engine.kernels import INTERPRETED, compiled
from tariffcheck._engine.layout import Frame, Layout, Readings, lay_out, read
from tariffcheck._engine.series import Series, series_of
from tariffcheck._filing.filing import Filing
from tariffcheck._model.figures import Figure, Section
from tariffcheck._model.methodology import Methodology
from tariffcheck._records import replace

_MOST_CELLS_KEPT = 40_000
_WORTH_COMPILING = 32


class Graphs:
    """For one configuration."""

    def __init__(self) -> None:
        self._frames: dict[Methodology, Frame] = {}
        self._kept: dict[object, dict[int | None, Graph]] = {}
        self._cells = 0
        self._kernels, self._reuses = compiled(), Counter[Methodology]()
        self._series: dict[int, Series] = {}
        self._in_use: dict[object, Graph] = {}

    def of(
        self, filing: Filing, settings: Mapping[str, Decimal] | None, approved: Collection[Figure]
    ) -> tuple[Graph, Readings]:
        methodology, years, graph, layout = filing.methodology, None, None, None
        if (frame := self._frames.get(methodology)) is None:
            frame = self._frames[methodology] = Frame(methodology)
        if summed := series_of(methodology):
            summed = summed.difference(figure.table for figure in approved)
            layout = self._with_known_sums(lay_out(filing, summed, frame))
        if not filing.problems and not (layout and layout.series):
            shape: list[object] = [methodology, frozenset(approved)]
            _add_shape(shape, methodology, filing.data)
            years = self._kept.setdefault(tuple(shape), {})
            # Another year's graph will do, unless the year has picked rows or parameters in it.
            graph = years.get(filing.year) or next(reversed(years.values()), None)
        readings = read(graph.layout if graph else layout or lay_out(filing, (), frame), filing)
        if graph and (binder := graph.binder.for_another(readings)):
            self._reuses[methodology] += 1
            is_worth_it = graph.is_small and self._reuses[methodology] > _WORTH_COMPILING
            kernels = self._kernels if is_worth_it else INTERPRETED
            graph = replace(graph, binder=binder, kernels=kernels)
        else:
            graph = connect(readings, settings, approved)
            self._cells += len(graph.order)
        if self._cells > _MOST_CELLS_KEPT:
            self._kept, self._cells = {}, 0
        elif years is not None:
            years[filing.year] = self._in_use[id(years), filing.year] = graph
        return graph, readings

    def shrink(self) -> None:
        """When its graphs are done with: let go of their filings, and of a large frame."""
        while self._in_use:
            self._in_use.popitem()[1].binder.forget_filing()
        self._series = {}
        if any(frame.size > _MOST_CELLS_KEPT for frame in self._frames.values()):
            self._frames, self._kept, self._cells = {}, {}, 0

    def _with_known_sums(self, layout: Layout) -> Layout:
        """A variant of the last filing has the very same series, which are not added up again."""
        for place, series in layout.series.items():
            known = self._series.get(id(series.rows))
            if known and (known.path, known.scale) == (series.path, series.scale):
                layout.series[place] = known
        self._series = {id(series.rows): series for series in layout.series.values()}
        return layout


_THREAD = threading.local()


def lasting_graphs() -> Graphs:
    """For the default settings. A program that checks filings one by one gains as a run does."""
    if not hasattr(_THREAD, "graphs"):
        _THREAD.graphs = Graphs()
    graphs: Graphs = _THREAD.graphs
    return graphs


@cache
def _inputs_and_parts(section: Section) -> tuple[frozenset[str], list[Section]]:
    inputs = frozenset(figure.key for figure in section.own_figures if not figure.is_result)
    return inputs, [part for part in section.members.values() if isinstance(part, Section)]


def _add_shape(shape: list[object], section: Section, values: dict[str, Any]) -> None:
    """Which inputs and sections there are, and how many rows. A stated result binds nothing."""
    inputs, parts = _inputs_and_parts(section)
    shape.append(inputs.difference(values) or None)
    for part in parts:
        inner = values.get(part.key)
        if type(inner) is list:
            shape.append(len(inner))
            for row in inner:
                _add_shape(shape, part, row)
        elif inner is None:
            shape.append(part)
        else:
            _add_shape(shape, part, inner)
