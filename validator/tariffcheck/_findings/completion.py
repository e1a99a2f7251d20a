"""A filing with every result recomputed from its inputs."""

from __future__ import annotations

from typing import Any, NamedTuple

from tariffcheck._documents.document import BROKEN, Problem
from tariffcheck._engine.arithmetic import Arithmetic, recompute
from tariffcheck._engine.cells import Row, Why
from tariffcheck._engine.reuse import lasting_graphs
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
    graphs = lasting_graphs()
    try:
        return _completed(filing, recompute(*graphs.of(filing, None, ())))
    finally:
        graphs.shrink()


def _completed(filing: Filing, arithmetic: Arithmetic) -> Completion:
    graph, readings = arithmetic.graph, arithmetic.readings
    problems = filing.problems + arithmetic.problems
    results = {cell.path for cell in arithmetic.formulas if cell.figure is not None}
    obstacles = [
        problem
        for problem in problems
        if problem.path not in results and CORE_RULES[problem.rule].severity == "error"
    ]
    kept, seen = [], set()
    for cell in graph.order:
        gap, figure = arithmetic.values.gaps.get(cell), cell.figure
        if gap is None or figure is None or cell not in arithmetic.formulas:
            continue
        message = f"{label_of(figure, cell.row, readings)} cannot be computed: {gap.reason}."
        if gap.why is Why.UNDEFINED and gap not in seen:
            seen.add(gap)
            obstacles.append(Problem(cell.path, message))
        elif not gap.stops and cell in readings.stated:
            kept.append(
                Problem(cell.path, f"{path_text(cell.path)} stands as filed: {gap.reason}.")
            )
        elif (
            not gap.stops
            and figure.required
            and (figure.parent, cell.row) not in graph.layout.absent
        ):
            obstacles.append(Problem(cell.path, message))
    data = _Writer(arithmetic).section(filing.methodology, filing.data, graph.layout.top)
    return Completion(data, obstacles, kept)


class _Writer:
    def __init__(self, arithmetic: Arithmetic) -> None:
        self._arithmetic, filing = arithmetic, arithmetic.readings.filing
        self._scale = filing.scale or 1
        self._steps = Steps(filing.methodology, {})

    def section(self, section: Section, given: dict[str, Any], row: Row) -> dict[str, Any]:
        """The envelope as it came, then the members in the order declared."""
        members = section.members
        values = {key: value for key, value in given.items() if key not in members or key == "year"}
        for key, member in members.items():
            value = self._member(member, given.get(key), row)
            if value is not None and value is not BROKEN:
                values[key] = value
        return values

    def _member(self, member: Figure | Section, given: Any, row: Row) -> Any:
        if isinstance(member, Figure):
            cell = row.cells[member]
            if not self._arithmetic.is_computed(cell):
                return given
            if member.unit.kind in WHOLE:
                return tidy(self._arithmetic.values[cell].to_integral_value())
            value = self._steps.shown(self._arithmetic.values[cell], member.unit)
            return tidy(value / self._scale) if member.unit.kind is Kind.MONEY else value
        if given is BROKEN:
            return None
        layout = self._arithmetic.graph.layout
        if (member, row) in layout.series:
            return given
        if isinstance(member, Table):
            rows = zip(given or (), layout.tables.get((member, row), ()), strict=False)
            return given and [self.section(member, v, r) for v, r in rows if v is not BROKEN]
        unconditional = member.required is True or member.required is False
        if (
            given is None
            and not unconditional
            and not self._arithmetic.graph.is_needed(member, row)
        ):
            return None
        values = self.section(member, given or {}, row)
        figures = (m for m in member.members.values() if isinstance(m, Figure))
        whole = all(figure.key in values for figure in figures if figure.required)
        return values if given is not None or (values and whole) else None
