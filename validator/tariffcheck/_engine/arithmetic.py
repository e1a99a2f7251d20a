"""Recomputing every result from the inputs, with no regard to rounding or limits."""

from __future__ import annotations

from contextlib import AbstractContextManager
from decimal import Context, Decimal, localcontext

from tariffcheck._documents.document import Problem
from tariffcheck._engine.cells import Cell, Gap, UnavailableError, Values, Why, broken, not_given
from tariffcheck._engine.graph import Graph, connect
from tariffcheck._engine.layout import Readings, lay_out, read
from tariffcheck._engine.points import out_of_range
from tariffcheck._filing.filing import Filing
from tariffcheck._model.expressions import Node
from tariffcheck._model.figures import Figure
from tariffcheck._model.notation import lower_first
from tariffcheck._model.paths import path_text
from tariffcheck._records import record

_PRECISION = Context(prec=50)
LARGEST_RESULT = Decimal("1e36")
"""Past this a result is nonsense, and is reported rather than carried on."""


def exact_arithmetic() -> AbstractContextManager[Context]:
    """The decimal context of the engine, whatever the calling program has set."""
    return localcontext(_PRECISION)


@record(frozen=True)
class Arithmetic:
    graph: Graph
    readings: Readings
    values: Values
    """From the inputs alone. A result whose formula cannot be used has its stated value."""
    formulas: dict[Cell, Node]
    """The graph's, without those of derived inputs whose workings the filing leaves out."""
    unread: dict[Cell, Gap]
    """Why a result that can be computed has no usable stated value to check."""
    assumed: set[Cell]
    """The values that rest on a stated result that could not be recomputed."""
    problems: list[Problem]
    """The derived inputs that are missing."""

    def is_computed(self, cell: Cell) -> bool:
        return cell in self.formulas and cell not in self.values.gaps

    def operands(self, cell: Cell) -> tuple[Cell, ...]:
        return self.graph.binder.operands[cell] if cell in self.formulas else ()

    def copy(self) -> Arithmetic:
        """For a later pass that has more to add."""
        values = self.values.twin(self.values.gaps.copy())
        formulas, assumed = self.formulas.copy(), self.assumed.copy()
        return Arithmetic(
            self.graph, self.readings, values, formulas, self.unread, assumed, self.problems
        )


def recompute(graph: Graph, readings: Readings) -> Arithmetic:
    """Give every cell its value or its gap."""
    values = readings.values.twin(dict(readings.values.gaps))
    result = Arithmetic(graph, readings, values, dict(graph.formulas), {}, set(), [])
    formulas, assumed, outside = result.formulas, result.assumed, graph.layout.outside
    for cell in graph.ruled:
        if cell in formulas:
            evaluate(result, cell)
            if (
                assumed
                and result.is_computed(cell)
                and not assumed.isdisjoint(graph.operands[cell])
            ):
                assumed.add(cell)
        if cell not in values and cell not in formulas and cell not in outside:
            assert cell.figure is not None
            _note_missing(result, cell, cell.figure)
    graph.binder.learn(values.gaps)
    return result


def arithmetic_of(filing: Filing) -> Arithmetic:
    """The first four passes, without configuration."""
    readings = read(lay_out(filing), filing)
    return recompute(connect(readings), readings)


def _note_missing(result: Arithmetic, cell: Cell, figure: Figure) -> None:
    gap = result.values.gaps.get(cell)
    if figure.derivation is None or (gap and gap.stops):
        return
    if figure.required:
        message = f"{path_text(cell.path)} is missing: {lower_first(figure.label)}."
        if gap is not None and gap.why is Why.ABSENT:
            message += f" It cannot be derived, as {gap.reason}."
        result.problems.append(Problem(cell.path, message))
    result.values.gaps[cell] = broken(cell.path) if figure.required else not_given(cell.path)


def evaluate(result: Arithmetic, cell: Cell) -> None:
    """Give one cell of an unfinished `result` its value or its gap, from those of its operands."""
    values = result.values
    try:
        value = result.graph.kernels.points[result.formulas[cell]](values)
        if type(value) is Decimal and abs(value) >= LARGEST_RESULT:
            raise out_of_range()
    except UnavailableError as error:
        fall_back(result, cell, error.gap)
    else:
        values[cell] = value
        if cell in values.gaps:
            result.unread[cell] = values.gaps.pop(cell)


def fall_back(result: Arithmetic, cell: Cell, gap: Gap) -> None:
    """Where a formula cannot be used, later ones go on from the stated value, if there is one."""
    figure, values, stated = cell.figure, result.values, result.readings.stated.get(cell)
    if figure is not None and not figure.is_result and not gap.stops:
        del result.formulas[cell]  # It is an input after all.
        values.gaps.setdefault(cell, gap)
        return
    values.gaps[cell] = gap
    if stated is None:
        values.pop(cell, None)
        result.assumed.discard(cell)
    else:
        values[cell] = stated
        result.assumed.add(cell)
