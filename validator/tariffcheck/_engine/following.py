"""Following every figure on two tracks, so that one mistake is one finding.

The *corrected* track is what a filer without mistakes could have had, given rounding. The *filed*
track goes on from what this filer wrote. A stated result that fits the corrected track is right.
One that fits only the filed track follows from an earlier mistake. One that fits neither is new.
"""

from __future__ import annotations

from collections.abc import Iterable
from decimal import Decimal
from typing import NamedTuple

from tariffcheck._engine import ties
from tariffcheck._engine.arithmetic import LARGEST_RESULT, Arithmetic, evaluate, fall_back
from tariffcheck._engine.causes import Causes, Fault, joined, only
from tariffcheck._engine.cells import (
    Cell,
    Leaf,
    Span,
    UnavailableError,
    Values,
    cells_in,
    lazily,
)
from tariffcheck._engine.demands import demands
from tariffcheck._engine.graph import BoundLimit, Limits
from tariffcheck._engine.intervals import hull, meets, span, try_span
from tariffcheck._engine.points import at_most, out_of_range, point
from tariffcheck._engine.rounding import (
    Steps,
    carried,
    stated_span,
    with_any_rounding,
    with_cut_off,
)
from tariffcheck._engine.tracks import Breach, Enforced, Tracks
from tariffcheck._model.expressions import Const, Node, Op
from tariffcheck._model.figures import Figure
from tariffcheck._model.rules import Relation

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


_STRICT = Laxity()


def follow(
    arithmetic: Arithmetic,
    steps: Steps,
    more_limits: Limits | None = None,
    laxity: Laxity = _STRICT,
) -> Tracks:
    """Run every rule. `more_limits` holds approved values, and other filings' figures."""
    arithmetic, graph = arithmetic.copy(), arithmetic.graph
    values, stated = arithmetic.values, arithmetic.readings.stated
    right, filed, corrected = values.twin(values.gaps), Values(values.gaps), Values(values.gaps)
    tracks = Tracks(arithmetic, steps, right, filed, corrected, _add_sums, stated)
    limits = graph.limits
    if more_limits:
        limits = limits | {cell: limits.get(cell, ()) + more for cell, more in more_limits.items()}
    follower = _Follower(tracks, laxity)
    follower.inputs()
    follower.cells(graph.order if more_limits else graph.ruled, limits)
    follower.requirements()
    return tracks


def _add_sums(tracks: Tracks, cells: tuple[Cell, ...]) -> None:
    if not all(map(tracks.arithmetic.formulas.__contains__, cells)):
        _Follower(tracks, _STRICT).sums(cells)


class _Follower:
    """The tracks do not point back at it, so that they are freed as soon as they are done with."""

    def __init__(self, tracks: Tracks, laxity: Laxity) -> None:
        self.tracks, (self._loose, self._cuts) = tracks, laxity
        self._arithmetic, self._steps, self._stated = tracks.arithmetic, tracks.steps, tracks.stated
        self._right, self._filed, self._corrected = tracks.right, tracks.filed, tracks.corrected
        self._as_filed, self._as_corrected = tracks.filed.__getitem__, tracks.corrected.__getitem__
        self._causes, self._binder = tracks.causes, tracks.arithmetic.graph.binder
        self._had_it_been_right: dict[Fault, Leaf] = {}
        self._listed = 0
        self._points, self._spans = tracks.arithmetic.graph.kernels

    def inputs(self) -> None:
        formulas, steps, stated = self._arithmetic.formulas, self._steps, self._stated
        spans = {
            cell: stated_span(value, steps[figure.unit])
            if (figure := cell.figure) and figure.rounded and value and cell in stated
            else (value, value)
            for cell, value in self._arithmetic.readings.values.items()
            if cell not in formulas
        }
        spans.update((cell, self._given(cell)) for cell in self._loose if cell in spans)
        self._filed.update(spans)
        self._corrected.update(spans)

    def cells(self, order: Iterable[Cell], limits: Limits) -> None:
        arithmetic = self._arithmetic
        formulas, gaps, unread = arithmetic.formulas, arithmetic.values.gaps, arithmetic.unread
        for cell in order:
            if cell in formulas and cell not in gaps:
                try:
                    self._result(cell, formulas[cell])
                except UnavailableError as error:
                    fall_back(arithmetic, cell, error.gap)
                    self._right.pop(cell, None)
            if cell in gaps or cell in unread:
                self._unchecked(cell)
            if cell in limits:
                for limit in limits[cell]:
                    try:
                        self._limit(cell, limit)
                    except UnavailableError as error:
                        self.tracks.skips.append((limit.rule, cell.row, error.gap))

    def sums(self, cells: tuple[Cell, ...]) -> None:
        arithmetic = self._arithmetic
        for cell in cells:
            if cell.terms is not None and cell not in arithmetic.formulas:
                self.sums(self._binder.operands[cell])
                arithmetic.formulas[cell] = cell.terms
                evaluate(arithmetic, cell)
                if cell in arithmetic.values:
                    self._right[cell] = arithmetic.values[cell]
                self.cells((cell,), {})

    def _unchecked(self, cell: Cell) -> None:
        """A result that has no usable formula, or no usable stated value."""
        arithmetic = self._arithmetic
        values, figure = arithmetic.values, cell.figure
        gap = values.gaps.get(cell)
        if gap is not None and cell in values:
            self._right[cell] = values[cell]
            self._filed[cell] = self._corrected[cell] = self._given(cell)
        gap = gap or arithmetic.unread[cell]
        if figure is None or figure.derivation is None:
            return
        if cell in values or gap.stops or cell in arithmetic.graph.layout.outside:
            self.tracks.skips.append((figure.derivation, cell.row, gap))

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
        corrected = filed = self._spans[formula](self._corrected)
        low, high = corrected
        if type(low) is Decimal and not (low > _LOWEST and high < LARGEST_RESULT):
            raise out_of_range()
        causes = None
        if self._causes and (causes := self._behind(self._binder.operands[cell])):
            try:
                filed = self._spans[formula](self._filed)
            except UnavailableError:
                filed = corrected
            unmoved = filed == corrected and not ties.moves(self.tracks, formula)
            if unmoved or (type(filed[0]) is Decimal and not _in_range(filed)):
                filed, causes = corrected, None
        if self.tracks.enforced:
            self._right[cell] = point(formula, self._right.__getitem__)
        figure = cell.figure
        if figure is not None and figure.derivation and cell in self._stated:
            self.tracks.checked.append(figure.derivation)
            stated = self._stated[cell]
            own = stated_span(stated, self._steps[figure.unit])
            if causes or self._cuts or own[0] > high or low > own[1]:
                self._compare(cell, figure, formula, (own, filed, corrected), causes)
            else:
                self._filed[cell] = self._corrected[cell] = carried(corrected, stated, own)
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
        spans: tuple[Span, Span, Span],
        causes: Causes | None,
    ) -> None:
        """Hold a stated result that is not plainly right against its formula on both tracks."""
        assert figure.derivation is not None
        (own, filed, corrected), stated, step = spans, self._stated[cell], self._steps[figure.unit]
        fits, follows = meets(own, corrected), causes if causes and meets(own, filed) else None
        if self._cuts or not (fits or follows):
            cut = with_cut_off(stated, own)
            fits, follows = meets(cut, corrected), causes if causes and meets(cut, filed) else None
            if (fits or follows) and not self._cuts:
                self.tracks.cut_off.append(cell)
            own = cut if fits or follows or self._cuts else own
        if fits:
            if follows and not ties.carries(self.tracks, cell, formula, own):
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

    def _without(self, misprint: Fault) -> Leaf:
        """The filed track, had one figure been right."""

        def interval(cell: Cell, leaf: Leaf) -> Span:
            if cell is misprint.cell:
                return self._loosened(cell, misprint.target_span)
            formula, causes = self._arithmetic.formulas.get(cell), self._causes.get(cell)
            if not causes or cell in self._stated or formula is None or misprint not in causes.some:
                return self.tracks.as_filed(cell)
            return self._loosened(cell, span(formula, leaf))

        return self._had_it_been_right.setdefault(
            misprint, lazily(self._arithmetic.graph.order, interval)
        )

    def _loosened(self, cell: Cell, computed: Span) -> Span:
        if cell.figure is None:
            return computed
        return with_any_rounding(computed, self._steps[cell.figure.unit])

    def _limit(self, cell: Cell, limit: BoundLimit) -> None:
        tracks = self.tracks
        if limit.when is not None and not span(limit.when, self._as_corrected)[0]:
            return
        if type(limit.bound) is Const and not limit.exact and cell not in self._arithmetic.formulas:
            bound = limit.bound.value, limit.bound.value  # A short cut for a long table's inputs.
            if not _breaches(self._corrected[cell], limit.rule.relation, bound):
                tracks.checked.append(limit.rule)
                return
        stated, causes = self._stated.get(cell), self._causes.get(cell)
        filed, corrected = self._filed[cell], self._corrected[cell]
        is_computed = self._arithmetic.is_computed(cell)
        if limit.exact and stated is not None and not causes:
            filed = corrected = stated, stated
        elif is_computed and not causes:  # Rounding twice can stray from the true value.
            corrected = hull(corrected, (self._right[cell], self._right[cell]))
        bound, relation = span(limit.bound, self._as_corrected), limit.rule.relation
        if stated is None and is_computed and bound == (0, 0) and cell not in tracks.enforced:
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

    def requirements(self) -> None:
        tracks = self.tracks
        for rule, row, when, bound, gap in demands(self._arithmetic.graph):
            try:
                if when and not self._applies(*when):
                    continue
                condition, cells, sums = bound or self._binder.bound(rule.condition, row)
                if sums:
                    self.sums(sums)
                if gap and (not cells or cells[0] in self._corrected):
                    tracks.skips.append((rule, row, gap))
                    continue
                holds = self._spans[condition](self._corrected)[1]
            except UnavailableError as error:
                tracks.skips.append((rule, row, error.gap))
                continue
            tracks.checked.append(rule)
            if not holds:
                self._note_breach(Breach(rule, row, condition), self._behind(cells))

    def _applies(self, when: Node, sums: tuple[Cell, ...], on_inputs: bool) -> bool:
        """Only if it holds on the inputs as they stand, and rounding leaves no doubt of it."""
        if sums:
            self.sums(sums)
        try:
            if on_inputs and not self._points[when](self._arithmetic.values):
                return False
        except UnavailableError:
            pass  # Intervals will say why.
        return bool(self._spans[when](self._corrected)[0])

    def _note_breach(self, breach: Breach, causes: Causes | None) -> None:
        rule, row, condition = breach
        if causes and (try_span(condition, self._as_filed) or (False, False))[1]:
            self._note_consequence(row.path_to(rule.at), causes)
        else:
            self.tracks.breaches.append(breach)

    def _behind(self, cells: tuple[Cell, ...]) -> Causes | None:
        if self._causes.keys().isdisjoint(cells):
            return None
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
    return (relation != "at least" and not at_most(value[0], bound[1])) or (
        relation != "at most" and not at_most(bound[0], value[1])
    )
