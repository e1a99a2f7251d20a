"""Looking for one input whose mistyping would explain several mistakes.

Each mistake is an equation or a condition on the inputs behind it. For an input that stands behind
two or more, each equation is solved, which gives a range of values. Where the ranges overlap, there
is a guess. Guesses are only that: the caller checks the whole filing with each.
"""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal
from functools import cached_property
from itertools import count
from typing import NamedTuple

from tariffcheck._engine.cells import Cell, Quoted, Span, UnavailableError, Why, cells_in
from tariffcheck._engine.intervals import SpanLeaf, span
from tariffcheck._engine.layout import Layout
from tariffcheck._engine.points import ONE, ZERO
from tariffcheck._engine.rounding import last_place, tidy, with_any_rounding
from tariffcheck._engine.tracks import Tracks
from tariffcheck._engine.typing_slips import swaps, typing_slip
from tariffcheck._model.expressions import Node, Op
from tariffcheck._model.units import WHOLE, Kind

_MOST_MISTAKES = 400
_MOST_EQUATIONS = 4
"""For one input."""
_MOST_WORK = 150_000
"""Cells evaluated in all, so that no filing can make the search slow."""
_STEPS = 12
_NEARBY = Decimal("1.1")


class Guess(NamedTuple):
    cell: Cell
    value: Decimal
    slip: str | None
    reach: int
    """How many mistakes it stands behind."""


class _Mistake(NamedTuple):
    formula: Node
    """For an equation, the difference of its sides."""
    is_equation: bool


class _ExhaustedError(Exception):
    pass


def guesses(tracks: Tracks) -> list[Guess]:
    """The likeliest first."""
    search, found = _Search(tracks), list[Guess]()
    try:
        for cell, mistakes in search.candidates():
            found += search.guesses(cell, mistakes)
        for cell, mistakes in () if any(guess.slip for guess in found) else search.candidates():
            found += search.swaps_that_fit(cell, mistakes)
    except _ExhaustedError:
        pass
    found += _odd_years(tracks)
    return sorted(
        found, key=lambda g: (-g.reach, g.slip is None, len(g.value.normalize().as_tuple().digits))
    )


def _odd_years(tracks: Tracks) -> Iterator[Guess]:
    """A year picks rows, so no equation gives it. One that a swap brings home is tried."""
    graph, stated = tracks.arithmetic.graph, tracks.stated
    years = {c: stated[c] for c in graph.binder.once(_years, graph.layout) if c in stated}
    edition = graph.layout.methodology.edition
    usual = sorted([*years.values(), Decimal(edition.first_year)])[len(years) // 2]
    for cell, year in years.items():
        for other in swaps(year) if abs(year - usual) > 4 else ():
            if abs(other - usual) < abs(year - usual) + 4:
                yield Guess(cell, other, typing_slip(year, other), _MOST_MISTAKES)


def _years(layout: Layout) -> list[Cell]:
    return [cell for cell in layout.held if cell.figure and cell.figure.unit.kind is Kind.YEAR]


class _Search:
    def __init__(self, tracks: Tracks) -> None:
        self._tracks, self._arithmetic = tracks, tracks.arithmetic
        self._wrong = {
            fault.cell
            for fault in tracks.faults
            if fault.rule is getattr(fault.cell.figure, "derivation", None)
        }
        self._behind: dict[_Mistake, dict[Cell, bool]] = {}
        self._work = 0

    @cached_property
    def _places(self) -> dict[Cell, int]:
        """Sums that only conditions use come last."""
        cells = dict.fromkeys([*self._arithmetic.graph.order, *self._arithmetic.formulas])
        return dict(zip(cells, count()))

    def _mistakes(self) -> Iterator[_Mistake]:
        for fault in self._tracks.faults:
            is_equation = getattr(fault.rule, "relation", "equals") == "equals"
            own = (
                Quoted(ZERO, fault.own_span)
                if fault.cell in self._wrong and is_equation
                else fault.cell
            )
            yield _Mistake(Op("-", (fault.target, own)), is_equation)
        for breach in self._tracks.breaches:
            test = breach.condition
            is_equation = (
                isinstance(test, Op)
                and test.name == "="
                and type(self._span(test.args[0])[0]) is Decimal
            )
            yield _Mistake(Op("-", test.children) if is_equation else test, is_equation)

    def _span(self, formula: Node) -> Span:
        return span(formula, self._tracks.as_filed)

    def candidates(self) -> list[tuple[Cell, list[_Mistake]]]:
        """The inputs behind several mistakes: first those with no stated result between."""
        found: dict[Cell, list[_Mistake]] = {}
        direct: dict[Cell, int] = {}
        for _, mistake in zip(range(_MOST_MISTAKES), self._mistakes(), strict=False):
            behind = self._behind[mistake] = self._cells_behind(mistake.formula)
            for cell, is_direct in behind.items():
                if cell in self._tracks.stated and not self._arithmetic.is_computed(cell):
                    found.setdefault(cell, []).append(mistake)
                    direct[cell] = direct.get(cell, 0) + is_direct
        # An input that picks rows, or leaves a figure without a value, causes errors unseen here.
        deciding = self._arithmetic.graph.binder.deciding
        is_stuck = any(gap.why is Why.UNDEFINED for gap in self._arithmetic.values.gaps.values())
        several = [
            (cell, mistakes)
            for cell, mistakes in found.items()
            if (mistakes[1:] or is_stuck or cell in deciding) and _is_measure(cell)
        ]
        return sorted(several, key=lambda item: (-direct[item[0]], -len(item[1])))

    def _cells_behind(self, formula: Node) -> dict[Cell, bool]:
        """In order, each with whether it is direct."""
        found: dict[Cell, bool] = {}
        stack = [(cell, True) for cell in cells_in(formula)]
        while stack:
            cell, is_direct = stack.pop()
            if cell in found and found[cell] >= is_direct:
                continue
            found[cell] = is_direct
            self._spend(1)
            is_stated = cell in self._tracks.stated
            if self._is_open(cell):
                stack += (
                    (other, is_direct and not is_stated)
                    for other in self._arithmetic.operands(cell)
                )
        return dict(sorted(found.items(), key=lambda item: self._places[item[0]]))

    def guesses(self, cell: Cell, mistakes: list[_Mistake]) -> Iterator[Guess]:
        assert cell.figure is not None
        typed, equations = self._tracks.stated[cell], [m for m in mistakes if m.is_equation]
        ranges = [r for m in equations[:_MOST_EQUATIONS] if (r := self._solve(m, cell)) is not None]
        # Another mistake may be among them, so each range counts by how many others it meets.
        groups = ([r for r in ranges if r[0] <= low <= r[1]] for low, _ in ranges)
        group = max(groups, key=len, default=[])
        if not group:
            return
        low, high = max(r[0] for r in group), min(r[1] for r in group)
        slips = [value for value in swaps(typed) if low <= value <= high]
        for value in slips[:2] or [_shortest(low, high)]:
            slip = typing_slip(typed, value)
            is_possible = cell.figure.domain.admits(value) and not (
                cell.figure.unit.kind in WHOLE and value % 1
            )
            if value != typed and is_possible and (group[1:] or slip):
                yield Guess(cell, value, slip, len(mistakes) - len(ranges) + len(group))

    def swaps_that_fit(self, cell: Cell, mistakes: list[_Mistake]) -> Iterator[Guess]:
        """Conditions, kinks and steps give no equation to solve, so each swap is simply tried."""
        assert cell.figure is not None
        typed = self._tracks.stated[cell]

        def fits(value: Decimal) -> bool:
            return all(self._is_mended(m, cell, value) for m in mistakes[:_MOST_EQUATIONS])

        for value in filter(cell.figure.domain.admits, swaps(typed)):
            # A value that merely lies beyond some threshold is no sign of a slip.
            if fits(value) and not (fits(value * _NEARBY) and fits(value / _NEARBY)):
                yield Guess(cell, value, typing_slip(typed, value), len(mistakes))

    def _is_mended(self, mistake: _Mistake, cell: Cell, value: Decimal) -> bool:
        try:
            low, high = span(mistake.formula, self._with(cell, value, self._between(cell, mistake)))
        except UnavailableError:
            return False
        if type(high) is bool:
            return high
        return not mistake.is_equation or bool(low <= 0 <= high)

    def _solve(self, mistake: _Mistake, cell: Cell) -> Span | None:
        """The values of an input at which an equation holds, by the secant method."""

        def residual(value: Decimal) -> tuple[Decimal, Decimal]:
            low, high = span(mistake.formula, self._with(cell, value, between))
            return (low + high) / 2, (high - low) / 2

        typed, between = self._tracks.stated[cell], self._between(cell, mistake)
        try:
            a, b = typed, typed * Decimal("1.001") or ONE
            at_a = residual(a)[0]
            for _ in range(_STEPS):
                at_b, margin = residual(b)
                slope = (at_b - at_a) / (b - a)
                if abs(at_b) <= margin / 4 + abs(slope * b) / 10**12:
                    reach = (margin * Decimal("1.05") + abs(at_b)) / abs(slope) + abs(b) / 10**12
                    return b - reach, b + reach
                step = b - at_b / slope
                # A divisor must not jump across zero.
                overshot = (
                    step * b < 0 and not cell.figure.domain.admits(step) if cell.figure else False
                )
                a, at_a, b = b, at_b, b / 4 if overshot else step
        except (UnavailableError, ArithmeticError):
            pass
        return None

    def _with(self, changed: Cell, value: Decimal, between: list[Cell]) -> SpanLeaf:
        """The filed track, with another value for one input."""
        tracks, (low, high) = self._tracks, self._tracks.as_filed(changed)
        moved = {changed: (value - (high - low) / 2, value + (high - low) / 2)}

        def leaf(cell: Cell) -> Span:
            return moved[cell] if cell in moved else tracks.as_filed(cell)

        for cell in between:
            self._spend(len(self._arithmetic.operands(cell)))
            moved[cell] = span(self._arithmetic.formulas[cell], leaf)
            if cell.figure is not None and cell not in tracks.stated:
                moved[cell] = with_any_rounding(moved[cell], tracks.steps[cell.figure.unit])
        return leaf

    def _between(self, changed: Cell, mistake: _Mistake) -> list[Cell]:
        """The cells that carry a change in an input to a mistake, in order."""
        reached = {changed: None}
        self._spend(len(self._behind[mistake]) // 8)
        for cell in self._behind[mistake]:
            if self._is_open(cell) and not reached.keys().isdisjoint(
                self._arithmetic.operands(cell)
            ):
                reached[cell] = None
        return list(reached)[1:]

    def _is_open(self, cell: Cell) -> bool:
        """Whether a change behind a result could pass it unseen: it is omitted, or coarse."""
        if not self._arithmetic.is_computed(cell) or cell in self._wrong:
            return False
        stated = self._tracks.stated.get(cell)
        return not stated or last_place(stated) >= abs(stated) / 10**7

    def _spend(self, work: int) -> None:
        self._work += work
        if self._work > _MOST_WORK:
            raise _ExhaustedError


def _is_measure(cell: Cell) -> bool:
    return (
        cell.figure is not None
        and bool(cell.figure.unit.step)
        and cell.figure.unit.kind is not Kind.YEAR
    )


def _shortest(low: Decimal, high: Decimal) -> Decimal:
    """The number with the fewest digits in a range."""
    if low <= 0 <= high:
        return ZERO
    places = (ONE.scaleb(max(abs(low), abs(high)).adjusted() - digits) for digits in range(14))
    rounded = ((((low + high) / 2) / place).to_integral_value() * place for place in places)
    return tidy(
        next((value for value in rounded if low <= value <= high), round((low + high) / 2, 12))
    )
