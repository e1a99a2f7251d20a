"""The figures as filed and as corrected, side by side, so that one mistake is one finding."""

from __future__ import annotations

from collections.abc import Iterable
from decimal import Decimal
from operator import attrgetter
from typing import NamedTuple

from tariffcheck._engine.arithmetic import LARGEST_RESULT, evaluate, fall_back
from tariffcheck._engine.cells import (
    NO_CAUSES,
    BoundLimit,
    Cell,
    Fault,
    Gap,
    Row,
    Span,
    UnavailableError,
    cells_in,
)
from tariffcheck._engine.graph import Graph
from tariffcheck._engine.intervals import hull, meets, span, try_span
from tariffcheck._engine.points import at_most, out_of_range, point
from tariffcheck._engine.rounding import Steps, carried, stated_span, with_any_rounding
from tariffcheck._engine.ties import Ties
from tariffcheck._model.expressions import Const, Expr, Op
from tariffcheck._model.rules import Relation, Requirement, Rule

as_filed = attrgetter("filed")
as_corrected = attrgetter("corrected")
as_right = attrgetter("right")
_MOST_CAUSES_TRIED = 8
_LOWEST = LARGEST_RESULT.copy_negate()


class Breach(NamedTuple):
    """A requirement that fails on both tracks."""

    rule: Requirement
    row: Row
    condition: Expr


class Skip(NamedTuple):
    """A rule that could not run in a row or, with no row, in a table that is not there."""

    rule: Rule
    row: Row | None
    gap: Gap


class Tracks:
    """Runs every rule of a recomputed graph."""

    def __init__(self, graph: Graph, steps: Steps) -> None:
        self.graph = graph
        self.steps = steps
        self.faults: list[Fault] = []
        self.breaches: list[Breach] = []
        self.impossible: dict[Cell, Decimal] = {}
        """Omitted results that leave their domain, with their values before any limit."""
        self.skips: list[Skip] = []
        self.checked: list[Rule] = []
        """A rule for each time that it ran."""
        self._limits_enforced = False
        self._ties = Ties()
        for cell in graph.order:
            if cell.formula is not None or cell.gap is not None or cell.limits:
                self._follow(cell)
            else:
                cell.right = cell.value
                cell.filed = cell.corrected = self._given(cell)
        for rule in graph.methodology._rules_of(Requirement):
            for row in graph.rows(rule.table):
                self._require(rule, row)

    def _follow(self, cell: Cell) -> None:
        cell.right = cell.value
        if cell.formula is not None and cell.gap is None:
            try:
                self._result(cell, cell.formula)
            except UnavailableError as error:
                fall_back(cell, error.gap)
                cell.right = cell.value
        if cell.value is not None and (cell.formula is None or cell.gap is not None):
            cell.filed = cell.corrected = self._given(cell)
        gap, figure = cell.gap or cell.unread, cell.figure
        if gap is not None and figure is not None and figure._derivation is not None:
            nothing_to_check = cell.value is None and not (gap.stops or cell.outside)
            if not nothing_to_check:
                self.skips.append(Skip(figure._derivation, cell.row, gap))
        for limit in cell.limits:
            try:
                self._limit(cell, limit)
            except UnavailableError as error:
                self.skips.append(Skip(limit.rule, cell.row, error.gap))

    def _given(self, cell: Cell) -> Span:
        figure, value = cell.figure, cell.value
        if figure is not None and ((figure._rounded and cell.stated) or cell.assumed):
            return stated_span(value, self.steps[figure.unit])
        return value, value

    def _result(self, cell: Cell, formula: Expr) -> None:
        corrected = filed = span(formula, as_corrected)
        if type(filed[0]) is Decimal and not _in_range(filed):
            raise out_of_range()
        causes = _causes_of(cell.operands) if self.faults else NO_CAUSES
        if causes:
            filed = try_span(formula, as_filed) or corrected
            unmoved = filed == corrected and not self._ties.moves(formula)
            if unmoved or (type(filed[0]) is Decimal and not _in_range(filed)):
                filed, causes = corrected, NO_CAUSES
        if self._limits_enforced:
            cell.right = point(formula, as_right)
        if cell.figure is None:
            cell.filed, cell.corrected, cell.causes = filed, corrected, causes
        elif cell.stated is None:
            step = self.steps[cell.figure.unit]
            cell.corrected = with_any_rounding(corrected, step)
            cell.filed = with_any_rounding(filed, step) if causes else cell.corrected
            cell.causes, domain = causes, cell.figure._domain
            if cell.unread is None and not domain.reaches(*cell.corrected):
                self.impossible[cell] = cell.right
        else:
            self._compare(cell, filed, corrected, causes)

    def _compare(self, cell: Cell, filed: Span, corrected: Span, causes: frozenset[Fault]) -> None:
        """Hold a stated result against its formula on both tracks."""
        figure, stated = cell.figure, cell.stated
        assert figure is not None and figure._derivation is not None and cell.formula is not None
        self.checked.append(figure._derivation)
        step = self.steps[figure.unit]
        own = stated_span(stated, step)
        follows_filed = bool(causes) and meets(own, filed)
        if meets(own, corrected):
            cell.filed = cell.corrected = carried(corrected, stated, own)
            if follows_filed and self._ties.carries(cell, own):
                cell.filed, cell.causes = carried(filed, stated, own), causes
            elif follows_filed:
                cell.filed = cell.corrected = carried(hull(filed, corrected), stated, own)
            return
        cell.corrected = with_any_rounding(corrected, step)
        if not follows_filed and (partly := self._partly_carried(cell, own, causes)):
            filed, causes, follows_filed = *partly, True
        if follows_filed:
            cell.filed, cell.causes = carried(filed, stated, own), causes
            _note_consequence(cell, causes)
        else:
            self.faults.append(Fault(cell, figure._derivation, cell.formula, filed, own))
            cell.filed, cell.causes = own, causes | {self.faults[-1]}

    def _partly_carried(
        self, cell: Cell, own: Span, causes: frozenset[Fault]
    ) -> tuple[Span, frozenset[Fault]] | None:
        """Of several mistakes, one may be a mere misprint, which later figures never saw."""
        if not 1 < len(causes) <= _MOST_CAUSES_TRIED:
            return None
        assert cell.formula is not None
        for misprint in sorted(causes, key=lambda fault: str(fault.cell.path)):
            filed = self._without(misprint, cell.formula)
            if filed is not None and meets(own, filed):
                return filed, causes - {misprint}
        return None

    def _without(self, misprint: Fault, formula: Expr) -> Span | None:
        seen: dict[Cell, Span] = {}

        def leaf(cell: Cell) -> Span:
            if cell is misprint.cell:
                return self._loosened(cell, misprint.target_span)
            if misprint not in cell.causes or cell.stated is not None or cell.formula is None:
                return cell.filed
            if cell not in seen:
                seen[cell] = self._loosened(cell, span(cell.formula, leaf))
            return seen[cell]

        return try_span(formula, leaf)

    def _loosened(self, cell: Cell, computed: Span) -> Span:
        if cell.figure is None:
            return computed
        return with_any_rounding(computed, self.steps[cell.figure.unit])

    def _limit(self, cell: Cell, limit: BoundLimit) -> None:
        if limit.when is not None and not span(limit.when, as_corrected)[0]:
            return
        filed, corrected = span(cell, as_filed), cell.corrected
        if limit.exact and cell.stated is not None and not cell.causes:
            filed = corrected = cell.stated, cell.stated
        elif cell.is_computed and not cell.causes:  # Rounding twice can stray from the true value.
            corrected = hull(corrected, (cell.right, cell.right))
        bound, relation = span(limit.bound, as_corrected), limit.rule.relation
        if bound == (0, 0) and cell.stated is None and cell.in_force is cell.formula is not None:
            # A disallowed amount is not zero for the fact that its rounding would be.
            corrected = span(cell.formula, as_corrected)
            filed = try_span(cell.formula, as_filed) or corrected
        if not _in_range(bound):
            raise out_of_range()
        right = point(limit.bound, as_right)
        self.checked.append(limit.rule)
        if not _breaches(corrected, relation, bound):
            return
        causes = cell.causes | _causes_of(cells_in(limit.bound))
        filed_bound = try_span(limit.bound, as_filed) or bound
        held_to = limit.bound
        if _breaches(filed, relation, filed_bound) or not causes:
            self.faults.append(Fault(cell, limit.rule, limit.bound, filed_bound, filed))
            causes |= {self.faults[-1]}
        else:
            _note_consequence(cell, causes)
            if relation != "equals":  # The mistakes lift the bound, but no further than the figure.
                own = Const(cell.value) if cell.in_force is None else cell.in_force
                held_to = Op("min" if relation == "at most" else "max", (held_to, own))
        cell.corrected, cell.causes = self._loosened(cell, bound), causes
        cell.right, cell.enforced, cell.held_to = right, limit, held_to
        self._limits_enforced = True

    def _require(self, rule: Requirement, row: Row) -> None:
        if rule.when is not None and not self.graph.may_apply(rule, row):
            return
        bind = self.graph.binder.bind
        try:
            when = None if rule.when is None else self.evaluated(bind(rule.when, row))
            if when is not None and not span(when, as_corrected)[0]:
                return
            condition = self.evaluated(bind(rule.condition, row))
            holds = span(condition, as_corrected)[1]
        except UnavailableError as error:
            self.skips.append(Skip(rule, row, error.gap))
            return
        self.checked.append(rule)
        if holds:
            return
        causes = _causes_of(cells_in(condition))
        if not causes or not (try_span(condition, as_filed) or (False, False))[1]:
            self.breaches.append(Breach(rule, row, condition))
        else:
            path = row.path_to(rule.at)
            for cause in causes:
                if path != cause.cell.path and path not in cause.consequences:
                    cause.consequences.append(path)

    def evaluated(self, node: Expr) -> Expr:
        """Bring up to date the sums over rows that a formula bound after the graph was built."""
        for cell in self.graph.binder.sums_in(node):
            if cell.value is None and cell.gap is None and cell.formula is not None:
                self.evaluated(cell.formula)
                evaluate(cell)
                self._follow(cell)
        return node


def _in_range(computed: Span) -> bool:
    return bool(computed[0] > _LOWEST and computed[1] < LARGEST_RESULT)


def _causes_of(cells: Iterable[Cell]) -> frozenset[Fault]:
    sets = [cell.causes for cell in cells if cell.causes]
    if len(sets) <= 1:
        return sets[0] if sets else NO_CAUSES
    largest = max(sets, key=len)
    others = [causes for causes in sets if causes is not largest and not causes <= largest]
    return largest.union(*others) if others else largest


def _note_consequence(cell: Cell, causes: frozenset[Fault]) -> None:
    path = cell.path
    for cause in causes:
        if cause.cell is not cell and cause.consequences[-1:] != [path]:
            cause.consequences.append(path)


def _breaches(value: Span, relation: Relation, bound: Span) -> bool:
    """Whether no rounding can explain it."""
    over, under = not at_most(value[0], bound[1]), not at_most(bound[0], value[1])
    return (over and relation != "at least") or (under and relation != "at most")
