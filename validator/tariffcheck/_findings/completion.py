"""A filing with every result recomputed from its inputs."""

from __future__ import annotations

from typing import Any, NamedTuple

from tariffcheck._documents.document import BROKEN, Problem
from tariffcheck._engine.arithmetic import recompute
from tariffcheck._engine.cells import Row, Why
from tariffcheck._engine.graph import Graph
from tariffcheck._engine.rounding import Steps, tidy
from tariffcheck._filing.filing import Filing
from tariffcheck._findings.catalogue import CORE_RULES
from tariffcheck._findings.evaluation import label_of
from tariffcheck._model.figures import Figure, Section, Table
from tariffcheck._model.paths import path_text
from tariffcheck._model.units import WHOLE, Kind


class Completion(NamedTuple):
    data: dict[str, Any]
    obstacles: list[Problem]
    """What is wrong with the inputs. With any of these, `data` is not to be used."""
    kept: list[Problem]
    """Stated results that could not be recomputed, and stand as they were."""


def complete(filing: Filing) -> Completion:
    """Arithmetic only: no input changes, so a breached limit stays as it is."""
    graph = Graph(filing)
    problems = filing.problems + recompute(graph)
    results = {cell.path for cell in graph.cells if cell.formula is not None}
    obstacles = [
        problem
        for problem in problems
        if problem.path not in results and CORE_RULES[problem.rule].severity == "error"
    ]
    kept, seen = [], set()
    for cell in graph.order:
        gap, figure = cell.gap, cell.figure
        if gap is None or figure is None or cell.formula is None:
            continue
        message = f"{label_of(figure, cell.row)} cannot be computed: {gap.reason}."
        if gap.why is Why.UNDEFINED and gap not in seen:
            seen.add(gap)
            obstacles.append(Problem(cell.path, message))
        elif not gap.stops and cell.stated is not None:
            kept.append(
                Problem(cell.path, f"{path_text(cell.path)} stands as filed: {gap.reason}.")
            )
        elif not gap.stops and figure._required and figure._parent not in cell.row.absent:
            obstacles.append(Problem(cell.path, message))
    data = _Writer(graph).section(filing.methodology, filing.data, graph.top)
    return Completion(data, obstacles, kept)


class _Writer:
    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self._scale = graph.filing.scale or 1
        self._steps = Steps(graph.methodology, {})

    def section(self, section: Section, given: dict[str, Any], row: Row) -> dict[str, Any]:
        """The envelope as it came, then the members in the order declared."""
        members = section._members
        values = {key: value for key, value in given.items() if key not in members or key == "year"}
        for key, member in members.items():
            value = self._member(member, given.get(key), row)
            if value is not None and value is not BROKEN:
                values[key] = value
        return values

    def _member(self, member: Figure | Section, given: Any, row: Row) -> Any:
        if isinstance(member, Figure):
            cell = row.cells[member]
            if not cell.is_computed:
                return given
            if member.unit.kind in WHOLE:
                return tidy(cell.value.to_integral_value())
            value = self._steps.shown(cell.value, member.unit)
            return tidy(value / self._scale) if member.unit.kind is Kind.MONEY else value
        if given is BROKEN:
            return None
        if isinstance(member, Table):
            rows = zip(given or (), row.tables.get(member, ()), strict=False)
            return given and [self.section(member, v, r) for v, r in rows if v is not BROKEN]
        unconditional = member._required is True or member._required is False
        if given is None and not unconditional and not self._graph.is_needed(member, row):
            return None
        values = self.section(member, given or {}, row)
        figures = (m for m in member._members.values() if isinstance(m, Figure))
        whole = all(figure.key in values for figure in figures if figure._required)
        return values if given is not None or (values and whole) else None
