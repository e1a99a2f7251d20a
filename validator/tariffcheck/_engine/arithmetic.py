"""Recomputing every result from the inputs, with no regard to rounding or limits."""

from __future__ import annotations

from contextlib import AbstractContextManager
from decimal import Context, Decimal, localcontext
from operator import attrgetter

from tariffcheck._documents.document import Problem
from tariffcheck._engine.cells import Cell, Gap, UnavailableError, Why
from tariffcheck._engine.graph import Graph, broken, not_given
from tariffcheck._engine.points import out_of_range, point
from tariffcheck._model.notation import lower_first
from tariffcheck._model.paths import path_text

_PRECISION = Context(prec=50)
LARGEST_RESULT = Decimal("1e36")
"""Past this a result is nonsense, and is reported rather than carried on."""
_value = attrgetter("value")


def exact_arithmetic() -> AbstractContextManager[Context]:
    """The decimal context of the engine, whatever the calling program has set."""
    return localcontext(_PRECISION)


def recompute(graph: Graph) -> list[Problem]:
    """Give every cell its `value` or its `gap`. Returns the derived inputs that are missing."""
    problems = []
    anything_assumed = False
    for cell in graph.order:
        if cell.formula is not None:
            evaluate(cell)
            if anything_assumed and cell.is_computed:
                cell.assumed = any(operand.assumed for operand in cell.operands)
            anything_assumed = anything_assumed or cell.assumed
        if cell.value is not None or cell.formula is not None or cell.outside:
            continue
        figure = cell.figure
        assert figure is not None
        if figure._derivation is not None and not (cell.gap and cell.gap.stops):
            if figure._required:
                message = f"{path_text(cell.path)} is missing: {lower_first(figure.label)}."
                if cell.gap is not None and cell.gap.why is Why.ABSENT:
                    message += f" It cannot be derived, as {cell.gap.reason}."
                problems.append(Problem(cell.path, message))
            cell.gap = broken(cell.path) if figure._required else not_given(cell)
    return problems


def evaluate(cell: Cell) -> None:
    """Give one cell its `value` or its `gap`, from those of its operands."""
    assert cell.formula is not None
    try:
        value = point(cell.formula, _value)
        if type(value) is Decimal and abs(value) >= LARGEST_RESULT:
            raise out_of_range()
    except UnavailableError as error:
        fall_back(cell, error.gap)
    else:
        cell.value, cell.gap, cell.unread = value, None, cell.gap


def fall_back(cell: Cell, gap: Gap) -> None:
    """Where a formula cannot be used, later ones go on from the stated value, if there is one."""
    figure = cell.figure
    if figure is not None and not figure._is_result and not gap.stops:
        cell.formula, cell.operands = None, ()  # It is an input after all.
        cell.gap = cell.gap or gap
    else:
        cell.value, cell.gap = cell.stated, gap
        cell.assumed = cell.stated is not None
