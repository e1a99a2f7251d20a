"""Guessing the slip behind a mistake. A guess is offered only if it gives the filed figure."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from decimal import Decimal

from tariffcheck._engine.cells import Cell, Fault, Row, Span
from tariffcheck._engine.intervals import meets, multiply, try_span
from tariffcheck._engine.points import ZERO
from tariffcheck._engine.rounding import last_place
from tariffcheck._engine.tracks import Tracks, as_filed
from tariffcheck._model.expressions import Const, Expr, Op
from tariffcheck._model.notation import lower_first, plain, render
from tariffcheck._model.rules import Derivation, Rule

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
_MOST_TERMS = 200

_Rebuild = Callable[[Expr], Expr]


def hint_for(fault: Fault, tracks: Tracks) -> str | None:
    cell, own = fault.cell, fault.own_span
    if cell.stated is None:
        return None
    hint = known_slip(fault.rule, cell.row, own, tracks)
    if hint is not None or getattr(fault.rule, "relation", "equals") != "equals":
        return hint
    guess = _scaled(fault)
    if isinstance(fault.rule, Derivation):
        guess = guess or _term_slip(fault) or _too_coarse(fault, tracks)
    return guess and f"the filed figure {guess}"


def known_slip(rule: Rule, row: Row, own: Span, tracks: Tracks) -> str | None:
    """The first of the plugin's slips that gives the filed figure."""
    for description, slip in rule.slips.items():
        gives = try_span(tracks.evaluated(tracks.graph.binder.bind(slip, row)), as_filed)
        if gives is not None and meets(gives, own):
            return f"the filed figure is {description}"
    return None


def _scaled(fault: Fault) -> str | None:
    if not fault.cell.stated:
        return None
    for factor, description in _FACTORS.items():
        if meets(multiply(fault.target_span, (factor, factor)), fault.own_span):
            return description
    return None


def _too_coarse(fault: Fault, tracks: Tracks) -> str | None:
    stated, figure = fault.cell.stated, fault.cell.figure
    if not stated or figure is None:
        return None
    place, allowed = last_place(stated), tracks.steps[figure.unit]
    if place > allowed and meets((stated - place / 2, stated + place / 2), fault.target_span):
        return f"is rounded more coarsely than the {plain(allowed)} allowed"
    return None


def _term_slip(fault: Fault) -> str | None:
    """A slip in one term, if exactly one such slip gives the filed figure."""
    found = set()
    for count, (term, rebuild) in enumerate(_terms(fault.target, lambda node: node)):
        if count > _MOST_TERMS:
            return None
        for factor, description in _TERM_SLIPS.items():
            gives = try_span(rebuild(Op("*", (Const(factor), term))), as_filed)
            if gives is not None and meets(gives, fault.own_span):
                found.add(description.format(_name(term, fault.cell.row)))
    return found.pop() if len(found) == 1 else None


def _terms(node: Expr, rebuild: _Rebuild) -> Iterator[tuple[Expr, _Rebuild]]:
    """Each added or subtracted term, with a way to put another in its place."""
    operator = _opened(node)
    if not isinstance(operator, Op) or len(operator.args) > _MOST_TERMS:
        return
    name, args = operator.name, operator.args
    for index, arg in enumerate(args):

        def put(other: Expr, index: int = index) -> Expr:
            return rebuild(Op(name, (*args[:index], other, *args[index + 1 :])))

        if _adds(operator) and not _adds(_opened(arg)) and not isinstance(arg, Const):
            yield arg, put
        yield from _terms(arg, put)


def _opened(node: Expr) -> Expr:
    if isinstance(node, Cell) and node.figure is None and node.formula is not None:
        return node.formula
    return node


def _adds(node: Expr) -> bool:
    return isinstance(node, Op) and node.name in ("+", "-", "sum")


def _name(term: Expr, home: Row) -> str:
    def leaf(node: Expr) -> str:
        if isinstance(node, Cell) and node.figure is not None:
            label, row = lower_first(node.figure.label), node.row
            return f"{label} ({row.name})" if row is not home and row.name else label
        return plain(node.value) if isinstance(node, Const) else "…"

    return render(term, leaf)
