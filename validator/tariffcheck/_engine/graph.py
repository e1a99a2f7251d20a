"""Connecting a filing's cells by their formulas, in an order in which they can be evaluated."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from decimal import Decimal
from itertools import filterfalse
from typing import NamedTuple, TypeAlias

from tariffcheck._engine.binding import Binder
from tariffcheck._engine.cells import Cell, Missing, Row, UnavailableError
from tariffcheck._engine.kernels import INTERPRETED, Kernels
from tariffcheck._engine.layout import Layout, Readings
from tariffcheck._engine.screens import is_screen, screened
from tariffcheck._engine.traits import rests_on_inputs
from tariffcheck._errors import DeclarationError
from tariffcheck._filing.schema import is_demanded
from tariffcheck._model.expressions import Const, Node
from tariffcheck._model.figures import Figure, Section
from tariffcheck._model.paths import path_text
from tariffcheck._model.rules import Limit
from tariffcheck._records import record


class BoundLimit(NamedTuple):
    rule: Limit
    bound: Node
    when: Node | None = None
    exact: bool = False
    """Whether the stated value is held to the bound digit for digit."""


Limits: TypeAlias = dict[Cell, tuple[BoundLimit, ...]]
_FEW_CELLS = 2000


@record(frozen=True)
class Graph:
    layout: Layout
    binder: Binder
    """For the formulas that are bound only when they are needed: conditions, slips and the like."""
    formulas: dict[Cell, Node]
    limits: Limits
    order: list[Cell]
    """Every cell, sums over rows included, after all that it depends on."""
    ruled: list[Cell]
    """Those of them that are more than inputs: each has a derivation or a limit, or is a sum."""
    deciding: frozenset[Cell]
    """The inputs whose values chose the rows and branches of the formulas."""
    kernels: Kernels = INTERPRETED

    @property
    def operands(self) -> Mapping[Cell, tuple[Cell, ...]]:
        return self.binder.operands

    @property
    def is_small(self) -> bool:
        """What is remembered of a larger filing would keep its rows in memory."""
        return len(self.order) < _FEW_CELLS

    def is_needed(self, part: Section, row: Row) -> bool:
        """Whether the methodology demands a section or table of this filing."""
        if not isinstance(part.required, Node):
            return is_demanded(part)
        try:
            return bool(self.binder.settle(part.required, row))
        except UnavailableError:
            return False


def connect(
    readings: Readings,
    settings: Mapping[str, Decimal] | None = None,
    approved: Collection[Figure] = (),
) -> Graph:
    layout, binder = readings.layout, Binder(readings, settings or {}, approved)
    formulas: dict[Cell, Node] = {}
    for rule in layout.methodology.derivations:
        for row in layout.rows(rule.table):
            cell = row.cells[rule.figure]
            try:
                if cell not in layout.outside and (
                    rule.when is None or binder.settle(rule.when, row)
                ):
                    formulas[cell], binder.operands[cell], _ = binder.bound(rule.formula, row)
            except UnavailableError as error:
                formulas[cell], binder.operands[cell] = Missing(error.gap), ()
    year = layout.top.cells[layout.methodology.year]
    deciding = frozenset([*binder.deciding, year] if binder.by_year else binder.deciding)
    limits: Limits = {}
    bounding: dict[Cell, list[Cell]] = {}
    for limit in layout.methodology.limits:
        if limit.when is None and type(limit.bound) is Const:
            alike = (BoundLimit(limit, limit.bound),)
            cells = [row.cells[limit.figure] for row in layout.rows(limit.table)]
            limits |= {cell: limits[cell] + alike if cell in limits else alike for cell in cells}
            continue
        for row, when, asked in _rows_held(limit, readings, binder):
            cell, (bound, named, _) = row.cells[limit.figure], binder.bound(limit.bound, row)
            limits[cell] = (*limits.get(cell, ()), BoundLimit(limit, bound, when))
            if named or asked:
                bounding.setdefault(cell, []).extend(c for c in named + asked if c is not cell)
    needs = dict(binder.operands)
    needs |= {cell: (*needs.get(cell, ()), *more) for cell, more in bounding.items()}
    order = _operands_first(layout.cells, needs)
    formulas |= {cell: cell.terms for cell in order if cell.terms is not None}
    ruled = [c for c in order if c.figure is None or c.figure.derivation or c in limits]
    return Graph(layout, binder, formulas, limits, order, ruled, deciding)


def _rows_held(
    limit: Limit, readings: Readings, binder: Binder
) -> Iterator[tuple[Row, Node | None, tuple[Cell, ...]]]:
    """The rows to which a limit may apply, each with what is still open, and its cells."""
    rows = readings.layout.rows(limit.table)
    if limit.when is not None and is_screen(limit.when):
        try:
            yield from ((row, None, ()) for row in screened(limit.when, rows, readings, binder))
        except UnavailableError as error:
            yield from ((row, Missing(error.gap), ()) for row in rows)
        return
    for row in rows:
        if limit.when is None:
            yield row, None, ()
        elif _may_apply(limit.when, row, binder):
            yield row, *binder.bound(limit.when, row)[:2]


def _may_apply(when: Node, row: Row, binder: Binder) -> bool:
    """False if the inputs alone rule it out. Rounding may still leave the matter open."""
    try:
        return not rests_on_inputs(when) or binder.settle(when, row)
    except UnavailableError:
        return True


def _operands_first(cells: list[Cell], operands: Mapping[Cell, tuple[Cell, ...]]) -> list[Cell]:
    order: list[Cell] = []
    done: dict[Cell, bool] = {}
    is_done = done.get
    for start in cells:
        if start in done:
            continue
        if start not in operands or all(map(is_done, operands[start])):
            done[start] = True
            order.append(start)
            continue
        done[start] = False
        stack = [(start, filterfalse(is_done, operands[start]))]
        while stack:
            cell, needs = stack[-1]
            need = next(needs, None)
            if need is None:
                done[cell] = True
                order.append(cell)
                stack.pop()
            elif need in done:
                culprit = next(c.figure for c, _ in reversed(stack) if c.figure is not None)
                origin = (culprit.derivation or culprit).origin
                raise DeclarationError(f"{path_text(need.path)} depends on itself", origin)
            else:
                done[need] = False
                stack.append((need, filterfalse(is_done, operands.get(need, ()))))
    return order
