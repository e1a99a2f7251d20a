"""Following every figure on two tracks, so that one mistake is one finding.

The *corrected* track is what a filer without mistakes could have had, given rounding. The *filed*
track goes on from what this filer wrote. A stated result that fits the corrected track is right.
One that fits only the filed track follows from an earlier mistake. One that fits neither is new.
"""

from __future__ import annotations

from decimal import Decimal
from typing import NamedTuple

from tariffcheck._engine.arithmetic import LARGEST_RESULT, Arithmetic, evaluate, fall_back
from tariffcheck._engine.binding import rests_on_inputs
from tariffcheck._engine.causes import Causes, Fault, joined, only
from tariffcheck._engine.cells import Cell, Lazy, Row, Span, UnavailableError, Values, cells_in
from tariffcheck._engine.graph import BoundLimit, Limits
from tariffcheck._engine.intervals import hull, meets, span, try_span
from tariffcheck._engine.points import at_most, out_of_range, point, point_or
from tariffcheck._engine.rounding import (
    Steps,
    carried,
    stated_span,
    with_any_rounding,
    with_cut_off,
)
from tariffcheck._engine.ties import Ties
from tariffcheck._engine.tracks import Breach, Enforced, Skip, Tracks
from tariffcheck._model.expressions import Const, Node, Op
from tariffcheck._model.figures import Figure
from tariffcheck._model.rules import Relation, Requirement

_MOST_CAUSES_TRIED = 8
_LOWEST = LARGEST_RESULT.copy_negate()
_MOST_CONSEQUENCES = 100_000
"""Thousands of mistakes may each reach thousands of figures. Past this, each is listed once."""


class Laxity(NamedTuple):
    """More than the rounding rule allows, to see which mistakes that would explain."""

    loose: frozenset[Cell] = frozenset()
    """Exact inputs that may have been shown rounded."""
    cuts: bool = False
    """Whether every result, stated or not, may have been cut off."""


def follow(
    arithmetic: Arithmetic,
    steps: Steps,
    more_limits: Limits | None = None,
    laxity: Laxity | None = None,
) -> Tracks:
    """Run every rule. `more_limits` holds approved values, and other filings' figures."""
    follower, graph = _Follower(arithmetic.copy(), steps, laxity or Laxity()), arithmetic.graph
    limits = dict(graph.limits)
    for cell, more in (more_limits or {}).items():
        limits[cell] = limits.get(cell, ()) + more
    follower.cells(graph.order, limits)
    for rule in graph.layout.methodology.requirements:
        for row in graph.layout.rows(rule.table):
            follower.require(rule, row)
    return follower.tracks


class _Follower:
    def __init__(self, arithmetic: Arithmetic, steps: Steps, laxity: Laxity) -> None:
        self._loose, self._cuts = laxity
        values = arithmetic.values
        right, filed, corrected = values.twin(values.gaps), Values(values.gaps), Values(values.gaps)
        self.tracks = Tracks(arithmetic, steps, right, filed, corrected, self._bind)
        self._arithmetic, self._steps, self._stated = arithmetic, steps, arithmetic.readings.stated
        self._right, self._filed, self._corrected = right, filed, corrected
        self._as_filed, self._as_corrected = filed.__getitem__, corrected.__getitem__
        self._causes = self.tracks.causes
        self._ties = Ties(self.tracks)
        self._had_it_been_right: dict[Fault, Lazy] = {}
        self._listed = 0

    def cells(self, order: list[Cell], limits: Limits) -> None:
        values, formulas = self._arithmetic.values, self._arithmetic.formulas
        for cell in order:
            if cell in formulas or cell in values.gaps:
                self._follow(cell)
            elif cell in values:
                self._filed[cell] = self._corrected[cell] = self._given(cell)
            for limit in limits.get(cell, ()):
                try:
                    self._limit(cell, limit)
                except UnavailableError as error:
                    self.tracks.skips.append(Skip(limit.rule, cell.row, error.gap))

    def _follow(self, cell: Cell) -> None:
        arithmetic, values, figure = self._arithmetic, self._arithmetic.values, cell.figure
        if cell not in values.gaps:
            try:
                self._result(cell, arithmetic.formulas[cell])
            except UnavailableError as error:
                fall_back(arithmetic, cell, error.gap)
                self._right.pop(cell, None)
        gap = values.gaps.get(cell)
        if gap is not None and cell in values:
            self._right[cell] = values[cell]
            self._filed[cell] = self._corrected[cell] = self._given(cell)
        gap = gap or arithmetic.unread.get(cell)
        if gap is None or figure is None or figure.derivation is None:
            return
        if cell in values or gap.stops or cell in arithmetic.graph.layout.outside:
            self.tracks.skips.append(Skip(figure.derivation, cell.row, gap))

    def _given(self, cell: Cell) -> Span:
        figure, value = cell.figure, self._arithmetic.values[cell]
        if figure is not None and (
            (figure.rounded and value and cell in self._stated)
            or cell in self._arithmetic.assumed
            or cell in self._loose
        ):
            return stated_span(value, self._steps[figure.unit])
        return value, value

    def _result(self, cell: Cell, formula: Node) -> None:
        corrected = filed = span(formula, self._as_corrected)
        if type(filed[0]) is Decimal and not _in_range(filed):
            raise out_of_range()
        causes = None
        if self._causes and (causes := self._behind(self._arithmetic.graph.operands[cell])):
            filed = try_span(formula, self._as_filed) or corrected
            unmoved = filed == corrected and not self._ties.moves(formula)
            if unmoved or (type(filed[0]) is Decimal and not _in_range(filed)):
                filed, causes = corrected, None
        if self.tracks.enforced:
            self._right[cell] = point(formula, self._right.__getitem__)
        figure = cell.figure
        if figure is not None and cell in self._stated:
            self._compare(cell, figure, formula, filed, corrected, causes)
            return
        if figure is not None:
            step = self._steps[figure.unit]
            corrected = with_any_rounding(corrected, step)
            filed = with_any_rounding(filed, step) if causes else corrected
            if self._cuts:
                filed, corrected = (
                    (low - step * (low > 0), high + step * (high < 0))
                    for low, high in (filed, corrected)
                )
            if not figure.domain.reaches(*corrected) and cell not in self._arithmetic.unread:
                self.tracks.impossible[cell] = self._right[cell]
        self._filed[cell], self._corrected[cell] = filed, corrected
        if causes:
            self._causes[cell] = causes

    def _compare(
        self,
        cell: Cell,
        figure: Figure,
        formula: Node,
        filed: Span,
        corrected: Span,
        causes: Causes | None,
    ) -> None:
        """Hold a stated result against its formula on both tracks."""
        assert figure.derivation is not None
        self.tracks.checked.append(figure.derivation)
        stated, step = self._stated[cell], self._steps[figure.unit]
        own = stated_span(stated, step)
        if self._cuts:
            own = with_cut_off(stated, own)
        elif not meets(own, corrected) and not (causes and meets(own, filed)):
            cut = with_cut_off(stated, own)
            if meets(cut, corrected) or (causes and meets(cut, filed)):
                own = cut
                self.tracks.cut_off.append(cell)
        follows = causes if causes and meets(own, filed) else None
        if meets(own, corrected):
            if follows and not self._ties.carries(cell, formula, own):
                corrected, follows = hull(filed, corrected), None
            self._filed[cell] = self._corrected[cell] = carried(corrected, stated, own)
            if follows:
                self._filed[cell], self._causes[cell] = carried(filed, stated, own), follows
            return
        self._corrected[cell] = with_any_rounding(corrected, step)
        if causes and not follows:
            filed, follows = self._partly_carried(formula, own, causes) or (filed, None)
        if follows:
            self._filed[cell], self._causes[cell] = carried(filed, stated, own), follows
            self._note_consequence(cell.path, follows)
        else:
            self._filed[cell] = own
            self._note_fault(Fault(cell, figure.derivation, formula, filed, own), causes)

    def _partly_carried(
        self, formula: Node, own: Span, causes: Causes
    ) -> tuple[Span, Causes] | None:
        """Of several mistakes, one may be a mere misprint, which later figures never saw."""
        faults = () if causes.parts else causes.all()
        if not 1 < len(faults) <= _MOST_CAUSES_TRIED:
            return None
        for misprint in sorted(faults, key=lambda fault: str(fault.cell.path)):
            filed = try_span(formula, self._without(misprint))
            if filed is not None and meets(own, filed):
                return filed, only(*(fault for fault in faults if fault is not misprint))
        return None

    def _without(self, misprint: Fault) -> Lazy:
        """The filed track, had one figure been right."""

        def interval(cell: Cell) -> Span:
            if cell is misprint.cell:
                return self._loosened(cell, misprint.target_span)
            formula, causes = self._arithmetic.formulas.get(cell), self._causes.get(cell)
            if not causes or cell in self._stated or formula is None or misprint not in causes.some:
                return self.tracks.as_filed(cell)
            return self._loosened(cell, span(formula, self._had_it_been_right[misprint]))

        return self._had_it_been_right.setdefault(
            misprint, Lazy(self._arithmetic.graph.order, interval)
        )

    def _loosened(self, cell: Cell, computed: Span) -> Span:
        if cell.figure is None:
            return computed
        return with_any_rounding(computed, self._steps[cell.figure.unit])

    def _limit(self, cell: Cell, limit: BoundLimit) -> None:
        tracks, stated, causes = self.tracks, self._stated.get(cell), self._causes.get(cell)
        if limit.when is not None and not span(limit.when, self._as_corrected)[0]:
            return
        filed, corrected = self._filed[cell], self._corrected[cell]
        is_computed = self._arithmetic.is_computed(cell)
        if limit.exact and stated is not None and not causes:
            filed = corrected = stated, stated
        elif is_computed and not causes:  # Rounding twice can stray from the true value.
            corrected = hull(corrected, (self._right[cell], self._right[cell]))
        bound, relation = span(limit.bound, self._as_corrected), limit.rule.relation
        if bound == (0, 0) and stated is None and is_computed and cell not in tracks.enforced:
            # A disallowed amount is not zero for the fact that its rounding would be.
            formula = self._arithmetic.formulas[cell]
            corrected = span(formula, self._as_corrected)
            filed = try_span(formula, self._as_filed) or corrected
        if not _in_range(bound):
            raise out_of_range()
        right = point(limit.bound, self._right.__getitem__)
        tracks.checked.append(limit.rule)
        if not _breaches(corrected, relation, bound):
            return
        causes = self._behind((cell, *cells_in(limit.bound)))
        filed_bound = try_span(limit.bound, self._as_filed) or bound
        held_to = limit.bound
        if causes is None or _breaches(filed, relation, filed_bound):
            self._note_fault(Fault(cell, limit.rule, limit.bound, filed_bound, filed), causes)
        else:
            self._causes[cell] = causes
            self._note_consequence(cell.path, causes)
            if relation != "equals":  # The mistakes lift the bound, but no further than the figure.
                own = tracks.in_force(cell) or Const(self._arithmetic.values[cell])
                held_to = Op("min" if relation == "at most" else "max", (held_to, own))
        self._corrected[cell], self._right[cell] = self._loosened(cell, bound), right
        tracks.enforced[cell] = Enforced(limit, held_to)

    def require(self, rule: Requirement, row: Row) -> None:
        tracks = self.tracks
        try:
            if rule.when is not None and not self._applies(rule.when, row):
                return
            condition = self._bind(rule.condition, row)
            holds = span(condition, self._as_corrected)[1]
        except UnavailableError as error:
            tracks.skips.append(Skip(rule, row, error.gap))
            return
        tracks.checked.append(rule)
        if holds:
            return
        causes = self._behind(cells_in(condition))
        if causes and (try_span(condition, self._as_filed) or (False, False))[1]:
            self._note_consequence(row.path_to(rule.at), causes)
        else:
            tracks.breaches.append(Breach(rule, row, condition))

    def _applies(self, when: Node, row: Row) -> bool:
        """Only if it holds on the inputs as they stand, and rounding leaves no doubt of it."""
        bound, values = self._bind(when, row), self._arithmetic.values
        if rests_on_inputs(when) and not point_or(bound, values.__getitem__, True):
            return False
        return bool(span(bound, self._as_corrected)[0])

    def _bind(self, formula: Node, row: Row) -> Node:
        binder = self._arithmetic.graph.binder
        bound = binder.bind(formula, row)
        self._add_sums(binder.sums_in(bound))
        return bound

    def _add_sums(self, cells: tuple[Cell, ...]) -> None:
        arithmetic = self._arithmetic
        for cell in cells:
            if cell.terms is not None and cell not in arithmetic.formulas:
                self._add_sums(arithmetic.graph.operands[cell])
                arithmetic.formulas[cell] = cell.terms
                evaluate(arithmetic, cell)
                if cell in arithmetic.values:
                    self._right[cell] = arithmetic.values[cell]
                self._follow(cell)

    def _behind(self, cells: tuple[Cell, ...]) -> Causes | None:
        return joined(map(self._causes.get, cells))

    def _note_fault(self, fault: Fault, earlier: Causes | None) -> None:
        self.tracks.faults.append(fault)
        self.tracks.consequences[fault] = {}
        self._causes[fault.cell] = joined((earlier, only(fault))) or only(fault)

    def _note_consequence(self, path: tuple[str | int, ...], causes: Causes) -> None:
        faults = (
            causes.all() if self._listed < _MOST_CONSEQUENCES else [min(causes.some, key=_place)]
        )
        self._listed += len(faults)
        for fault in faults:
            if fault.cell.path != path:
                self.tracks.consequences[fault][path] = None


def _place(fault: Fault) -> str:
    return f"{fault.cell.path} {fault.rule.id}"


def _in_range(computed: Span) -> bool:
    return bool(computed[0] > _LOWEST and computed[1] < LARGEST_RESULT)


def _breaches(value: Span, relation: Relation, bound: Span) -> bool:
    """Whether no rounding can explain it."""
    over, under = not at_most(value[0], bound[1]), not at_most(bound[0], value[1])
    return (over and relation != "at least") or (under and relation != "at most")
