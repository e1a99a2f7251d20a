"""Guessing the slip behind a mistake. A guess must give the filed figure to its last digit."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from decimal import Decimal
from typing import NamedTuple

from tariffcheck._engine.causes import Fault
from tariffcheck._engine.cells import Cell, Leaf, Quoted, Row, Span, cells_in
from tariffcheck._engine.deviations import FiledValues
from tariffcheck._engine.intervals import meets, multiply, try_span
from tariffcheck._engine.points import ONE, ZERO, point_or
from tariffcheck._engine.rounding import last_place, stated_span
from tariffcheck._engine.tracks import Tracks
from tariffcheck._engine.typing_slips import swaps, typing_slip
from tariffcheck._model.expressions import Const, Node, Op
from tariffcheck._model.figures import Derivation, Rule
from tariffcheck._model.notation import WIDE, lower_first, plain, readable, render

_FACTORS = {
    Decimal(100): "is 100 times too large: a percentage taken for a fraction?",
    Decimal("0.01"): "is 100 times too small: a fraction taken for a percentage?",
    Decimal(1000): "is 1,000 times too large: check the units",
    Decimal("0.001"): "is 1,000 times too small: check the units",
    Decimal(1_000_000): "is a million times too large: check the units",
    Decimal("0.000001"): "is a million times too small: check the units",
    Decimal(-1): "has the wrong sign",
}
_TERM_SLIPS = {ZERO: "leaves out {}", Decimal(2): "counts {} twice"}
_TERM_SLIPS[Decimal(-1)] = "takes {} with the wrong sign"
_ADDITIONS = ("+", "-", "sum")
_MOST_TERMS = 200
_FEW_FAULTS, _FEW_INPUTS = 3, 20
_COARSEST_SHARE = Decimal("0.05")
"""A figure that is further off than this is wrong, however round it is."""

_Rebuild = Callable[[Node], Node]


def hint_for(fault: Fault, tracks: Tracks, filed: FiledValues) -> str | None:
    cell = fault.cell
    if cell not in tracks.stated:
        return None
    stated, step = tracks.stated[cell], tracks.steps[fault.rule.figure.unit]

    def gives(formula: Node, coarsest: Decimal = step) -> bool:
        return _gives(formula, stated_span(stated, coarsest), filed)

    hint = known_slip(fault.rule, cell.row, stated_span(stated, step), tracks, filed)
    if hint is not None or getattr(fault.rule, "relation", "equals") != "equals":
        return hint
    scaled = (
        description
        for factor, description in _FACTORS.items()
        if stated and gives(Op("*", (fault.target, Const(factor))), step * max(factor, ONE))
    )
    guess = next(scaled, None) or _mistyped(fault, stated, step, filed)
    if isinstance(fault.rule, Derivation):
        guess = guess or _term_slip(fault, tracks, gives)
        if guess is None and is_too_coarse(fault, tracks):
            guess = f"is rounded more coarsely than the {plain(step)} allowed"
        guess = guess or _mistyped_operand(fault, tracks, filed, stated_span(stated, step))
    return guess and f"the filed figure {guess}"


def known_slip(rule: Rule, row: Row, own: Span, tracks: Tracks, filed: FiledValues) -> str | None:
    """The first of the plugin's slips that gives the filed figure."""
    fitting = (
        text for text, slip in rule.slips.items() if _gives(tracks.bind(slip, row), own, filed)
    )
    return next((f"the filed figure is {text}" for text in fitting), None)


def _gives(formula: Node, own: Span, filed: FiledValues) -> bool:
    """Whether it comes to the figure's last digit, from stated, unrounded or right operands."""
    values = (point_or(formula, leaf) for leaf in (filed.stated, filed.unrounded, filed.right))
    return any(type(value) is Decimal and own[0] <= value <= own[1] for value in values)


def is_too_coarse(fault: Fault, tracks: Tracks) -> bool:
    """Whether a result is right at the place of its last digit, which is coarser than allowed."""
    stated = tracks.stated.get(fault.cell)
    if not stated or not isinstance(fault.rule, Derivation):
        return False
    half = min(last_place(stated) / 2, abs(stated) * _COARSEST_SHARE)
    is_coarser = last_place(stated) > tracks.steps[fault.rule.figure.unit]
    return is_coarser and meets((stated - half, stated + half), fault.target_span)


def _mistyped(fault: Fault, stated: Decimal, step: Decimal, filed: FiledValues) -> str | None:
    place = min(step, last_place(stated), ONE) if stated else step
    for leaf in (filed.stated, filed.unrounded):
        right = point_or(fault.target, leaf)
        for quantum in (place, place / 10) if type(right) is Decimal else ():
            if slip := typing_slip(stated, right.quantize(quantum, context=WIDE)):
                return slip
    return None


def _mistyped_operand(fault: Fault, tracks: Tracks, filed: FiledValues, own: Span) -> str | None:
    """Two digits swapped in an input, if exactly one such swap gives the filed figure."""
    inputs = [
        c
        for c in cells_in(fault.target)
        if c in tracks.stated and not tracks.arithmetic.is_computed(c)
    ]
    found = []
    for cell in inputs if len(tracks.faults) <= _FEW_FAULTS and len(inputs) <= _FEW_INPUTS else ():
        typed = tracks.stated[cell]
        for value in swaps(typed) if type(typed) is Decimal else ():
            result = point_or(fault.target, _with(filed.unrounded, cell, value))
            if type(result) is Decimal and own[0] <= result <= own[1]:
                found.append(f"fits if {_name(cell, fault.cell.row, tracks)} is {readable(value)}")
    return f"{found[0]}, with two digits swapped" if len(found) == 1 else None


def _with(leaf: Leaf, changed: Cell, value: Decimal) -> Leaf:
    return lambda cell: value if cell is changed else leaf(cell)


class _Sum(NamedTuple):
    """An addition within a formula, and the way to put something else in its place."""

    name: str
    terms: list[Node]
    rebuild: _Rebuild
    """Quick, and good for intervals only."""
    exactly: _Rebuild


def _term_slip(fault: Fault, tracks: Tracks, gives: Callable[[Node], bool]) -> str | None:
    """A slip in one term, if exactly one such slip gives the filed figure."""
    found, count = set(), 0
    for addition in _additions(fault.target, lambda node: node, lambda node: node, tracks):
        count += sum(map(_is_term, addition.terms))
        if count > _MOST_TERMS + 1:
            return None
        for term, factor in _slips_in(addition, fault.own_span, tracks):
            terms = (Op("*", (Const(factor), t)) if t is term else t for t in addition.terms)
            if gives(addition.exactly(Op(addition.name, tuple(terms)))):
                found.add(_TERM_SLIPS[factor].format(_name(term, fault.cell.row, tracks)))
            if len(found) > 1:
                return None
    return found.pop() if found else None


def _slips_in(addition: _Sum, own: Span, tracks: Tracks) -> Iterator[tuple[Node, Decimal]]:
    """The slips that intervals leave possible."""
    spans = _signed_spans(addition, tracks)
    if spans is None:
        return
    total = _total(spans)
    pairs = sorted((p for p in zip(spans, addition.terms, strict=True) if _is_term(p[1])), key=_low)

    def gives(interval: Span) -> bool | None:
        result = try_span(addition.rebuild(Quoted(ZERO, interval)), tracks.as_filed)
        return result and meets(result, own)

    def search(pairs: list[tuple[Span, Node]], factor: Decimal) -> Iterator[Node]:
        """If no term between the least and the greatest could give it, none of them is tried."""
        if pairs[1:]:
            change = multiply(
                (pairs[0][0][0], max(span[1] for span, _ in pairs)), (factor - 1,) * 2
            )
            if gives(_total([total, change])) is not False:
                yield from search(pairs[: len(pairs) // 2], factor)
                yield from search(pairs[len(pairs) // 2 :], factor)
        for span, term in () if pairs[1:] else pairs:
            if gives(_total([_without(total, span), multiply(span, (factor, factor))])):
                yield term

    for factor in _TERM_SLIPS:
        yield from ((term, factor) for term in search(pairs, factor))


def _additions(node: Node, rebuild: _Rebuild, exactly: _Rebuild, tracks: Tracks) -> Iterator[_Sum]:
    if isinstance(node, Cell) and node.terms is not None and node.length <= _MOST_TERMS:
        name, args = node.terms.name, list(node.row_terms())
    elif isinstance(node, Op) and len(node.args) <= _MOST_TERMS:
        name, args = node.name, list(node.args)
    else:
        return
    addition = _Sum(name, args, rebuild, exactly)
    if name in _ADDITIONS:
        yield addition
    inner = [
        (at, arg)
        for at, arg in enumerate(args)
        if isinstance(arg, Op) or getattr(arg, "terms", None)
    ]
    spans = _signed_spans(addition, tracks) if inner and name == "sum" else None
    total = spans and _total(spans)
    for index, arg in inner:

        def put(other: Node, index: int = index) -> Node:
            if spans and total:
                return rebuild(Op("+", (Quoted(ZERO, _without(total, spans[index])), other)))
            return rebuild(Op(name, (*args[:index], other, *args[index + 1 :])))

        def put_exactly(other: Node, index: int = index) -> Node:
            return exactly(Op(name, (*args[:index], other, *args[index + 1 :])))

        yield from _additions(arg, put, put_exactly, tracks)


def _signed_spans(addition: _Sum, tracks: Tracks) -> list[Span] | None:
    spans = [try_span(term, tracks.as_filed) for term in addition.terms]
    known = [span for span in spans if span is not None and type(span[0]) is Decimal]
    if len(known) < len(spans):
        return None
    return [known[0], (-known[1][1], -known[1][0])] if addition.name == "-" else known


def _total(spans: list[Span]) -> Span:
    return sum(span[0] for span in spans), sum(span[1] for span in spans)


def _without(total: Span, part: Span) -> Span:
    return total[0] - part[0], total[1] - part[1]


def _low(pair: tuple[Span, Node]) -> Decimal:
    low: Decimal = pair[0][0]
    return low


def _is_term(node: Node) -> bool:
    """Not a constant, nor an addition, whose own terms are tried."""
    opened = node.terms if isinstance(node, Cell) else node
    return not isinstance(node, Const) and not (
        isinstance(opened, Op) and opened.name in _ADDITIONS
    )


def _name(term: Node, home: Row, tracks: Tracks) -> str:
    def leaf(node: Node) -> str:
        if isinstance(node, Cell) and node.figure is not None:
            label, name = lower_first(node.figure.label), tracks.arithmetic.readings.name(node.row)
            return f"{label} ({name})" if node.row is not home and name else label
        return plain(node.value) if isinstance(node, Const) else "…"

    return render(term, leaf)
