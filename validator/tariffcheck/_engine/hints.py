"""Guessing the slip behind a mistake. A guess is offered only if it gives the filed figure."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from decimal import Decimal
from typing import NamedTuple

from tariffcheck._engine.causes import Fault
from tariffcheck._engine.cells import Cell, Quoted, Row, Span
from tariffcheck._engine.intervals import meets, multiply, try_span
from tariffcheck._engine.points import ZERO
from tariffcheck._engine.rounding import last_place
from tariffcheck._engine.tracks import Tracks
from tariffcheck._model.expressions import Const, Node, Op
from tariffcheck._model.figures import Derivation, Rule
from tariffcheck._model.notation import lower_first, plain, render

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

_Rebuild = Callable[[Node], Node]


def hint_for(fault: Fault, tracks: Tracks) -> str | None:
    cell, own = fault.cell, fault.own_span
    if cell not in tracks.stated:
        return None
    hint = known_slip(fault.rule, cell.row, own, tracks)
    if hint is not None or getattr(fault.rule, "relation", "equals") != "equals":
        return hint
    guess = _scaled(fault, tracks)
    if isinstance(fault.rule, Derivation):
        guess = guess or _term_slip(fault, tracks) or _too_coarse(fault, tracks)
    return guess and f"the filed figure {guess}"


def known_slip(rule: Rule, row: Row, own: Span, tracks: Tracks) -> str | None:
    """The first of the plugin's slips that gives the filed figure."""
    for description, slip in rule.slips.items():
        gives = try_span(tracks.bind(slip, row), tracks.as_filed)
        if gives is not None and meets(gives, own):
            return f"the filed figure is {description}"
    return None


def _scaled(fault: Fault, tracks: Tracks) -> str | None:
    if not tracks.stated[fault.cell]:
        return None
    for factor, description in _FACTORS.items():
        if meets(multiply(fault.target_span, (factor, factor)), fault.own_span):
            return description
    return None


def _too_coarse(fault: Fault, tracks: Tracks) -> str | None:
    stated, figure = tracks.stated[fault.cell], fault.cell.figure
    if not stated or figure is None:
        return None
    place, allowed = last_place(stated), tracks.steps[figure.unit]
    if place > allowed and meets((stated - place / 2, stated + place / 2), fault.target_span):
        return f"is rounded more coarsely than the {plain(allowed)} allowed"
    return None


class _Sum(NamedTuple):
    """An addition within a formula, and the way to put something else in its place."""

    name: str
    terms: list[Node]
    rebuild: _Rebuild


def _term_slip(fault: Fault, tracks: Tracks) -> str | None:
    """A slip in one term, if exactly one such slip gives the filed figure."""
    found, count = set(), 0
    for addition in _additions(fault.target, lambda node: node, tracks):
        count += sum(map(_is_term, addition.terms))
        if count > _MOST_TERMS + 1:
            return None
        for term, description in _slips_in(addition, fault.own_span, tracks):
            found.add(description.format(_name(term, fault.cell.row, tracks)))
            if len(found) > 1:
                return None
    return found.pop() if found else None


def _slips_in(addition: _Sum, own: Span, tracks: Tracks) -> Iterator[tuple[Node, str]]:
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

    for factor, description in _TERM_SLIPS.items():
        yield from ((term, description) for term in search(pairs, factor))


def _additions(node: Node, rebuild: _Rebuild, tracks: Tracks) -> Iterator[_Sum]:
    if isinstance(node, Cell) and node.terms is not None and node.length <= _MOST_TERMS:
        name, args = node.terms.name, list(node.row_terms())
    elif isinstance(node, Op) and len(node.args) <= _MOST_TERMS:
        name, args = node.name, list(node.args)
    else:
        return
    addition = _Sum(name, args, rebuild)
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

        yield from _additions(arg, put, tracks)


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
