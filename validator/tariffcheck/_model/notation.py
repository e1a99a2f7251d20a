"""Formulas and values as people read them."""

from __future__ import annotations

from collections.abc import Callable
from decimal import ROUND_HALF_UP, Context, Decimal

from tariffcheck._model.expressions import (
    Const,
    Dated,
    Elsewhere,
    Here,
    Node,
    Op,
    Setting,
    Solve,
    TakenAs,
    Undefined,
    Value,
)
from tariffcheck._model.figures import Figure, Given, IsApproved, Output, OverRows, Position
from tariffcheck._model.units import Kind, Unit

WIDE = Context(prec=120, rounding=ROUND_HALF_UP)
"""Room to round or rescale any figure without losing a digit."""

_INFIX = {
    "or": (1, "or"),
    "and": (2, "and"),
    "<": (3, "<"),
    "<=": (3, "≤"),
    ">": (3, ">"),
    ">=": (3, "≥"),
    "=": (3, "="),
    "+": (4, "+"),
    "sum": (4, "+"),
    "-": (4, "−"),
    "*": (5, "×"),
    "product": (5, "×"),
    "/": (5, "/"),
    "^": (7, "^"),
}
_OVER_ROWS = {
    "sum": "sum of",
    "product": "product of",
    "min": "least",
    "max": "greatest",
    "and": "always",
    "or": "ever",
}
_UNWRITTEN = ("money", "rate", "count", "factor", "year", "date", "text", "category", "flag")


def plain(value: Decimal) -> str:
    """A decimal without exponent or trailing zeros."""
    return format(value.normalize(WIDE), "f") if value else "0"


def unit_symbol(unit: Unit | None, currency: str) -> str | None:
    """What reports write after a value: the currency, `%` for a rate, or the unit's name."""
    if unit is None:
        return None
    special = {Kind.MONEY: currency, Kind.RATE: "%", Kind.YEAR: "year"}
    return special.get(unit.kind, None if unit.name in _UNWRITTEN else unit.name)


def readable(value: Value, unit: str | None = None, *, bare: bool = False) -> str:
    """A value with grouped digits and, unless `bare`, its unit's symbol. Rates show as percent."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if not isinstance(value, Decimal):
        return str(value)
    if unit == "year":
        return plain(value)
    shown = value.scaleb(2, WIDE) if unit == "%" else value
    if shown.adjusted() >= 5 and shown != shown.to_integral_value():
        shown = shown.quantize(Decimal(1), context=WIDE)
    digits = format(shown.normalize(WIDE), ",f") if shown else "0"
    if unit == "%":
        return f"{digits}%"
    return digits if bare or unit is None else f"{digits} {unit}"


def bare_number(value: Value) -> str:
    """A number in a formula that has no unit. It may well be a year."""
    return plain(value) if isinstance(value, Decimal) and abs(value) < 10_000 else readable(value)


def render(expr: Node, leaf: Callable[[Node], str], outer: int = 0) -> str:
    """A formula with no more brackets than it needs. `leaf` writes what is not an operator."""
    if isinstance(expr, Solve):
        return f"the x at which {render(expr.residual, leaf)} = 0"
    if isinstance(expr, TakenAs):
        return render(expr.body, leaf, outer)
    if not isinstance(expr, Op) or expr.name == "output":
        text = leaf(expr)
        return f"({text})" if outer > 4 and text.startswith("-") else text
    name, args = expr.name, expr.args
    if name in _INFIX and len(args) == 1:
        return render(args[0], leaf, outer)
    if name in _INFIX and args:
        level, sign = _INFIX[name]
        later = level + 1 if name in ("-", "/", "^", "+") else level
        parts = [render(args[0], leaf, level + (name == "^"))]
        text = f" {sign} ".join(parts + [render(arg, leaf, later) for arg in args[1:]])
    elif name == "choose":
        condition, then, otherwise = (render(arg, leaf, 1) for arg in args)
        level, text = 0, f"{then} if {condition}, else {otherwise}"
    elif name in ("neg", "not"):
        level, text = 6, ("−" if name == "neg" else "not ") + render(args[0], leaf, 6)
    else:
        return f"{name.replace('_', ' ')}({', '.join(render(arg, leaf) for arg in args)})"
    return f"({text})" if level < outer else text


def in_words(expr: Node) -> str:
    """A declared formula, with figures called by their labels."""
    return render(expr, _word)


def lower_first(label: str) -> str:
    """A label for use inside a sentence. An abbreviation keeps its capitals."""
    return (
        label
        if any(c.isupper() for c in label.partition(" ")[0][1:])
        else label[:1].lower() + label[1:]
    )


def _word(node: Node) -> str:
    if isinstance(node, Figure | Dated | Setting | Elsewhere):
        return lower_first(node.label)
    if isinstance(node, Const):
        if isinstance(node.value, str):
            return f'"{node.value}"'
        if node.unit is None:
            return bare_number(node.value)
        if node.label and node.unit.kind in (Kind.MONEY, Kind.PRICE):
            return lower_first(node.label)
        return readable(node.value, unit_symbol(node.unit, ""))
    if isinstance(node, OverRows):
        return _over_rows(node)
    if isinstance(node, Output):
        return f"[{node.name.replace('_', ' ')} from {lower_first(node.step.label)}]"
    if isinstance(node, Here):
        return f"this row's {render(node.body, _word, 9)}"
    if isinstance(node, Given):
        return f"{lower_first(node.target.label)} is given"
    if isinstance(node, IsApproved):
        return f"{lower_first(node.figure.label)} has an approved value"
    if isinstance(node, Position):
        return "row number"
    return "undefined" if isinstance(node, Undefined) else "x"


def _over_rows(node: OverRows) -> str:
    rows = lower_first(node.table.label)
    if key := _joined_on(node.where):
        rows += f" with the same {key}"
    elif node.where is not None:
        rows += f" where {in_words(node.where)}"
    body = render(node.body, _word, 5)
    if node.fold == "sum" and body == "1":
        return f"[number of {rows}]"
    if node.fold in _OVER_ROWS:
        return f"[{_OVER_ROWS[node.fold]} {body} over {rows}]"
    if node.fold in ("previous", "next"):
        return f"[{body} in the {node.fold} row]"
    return f"[{body} in the {'' if node.fold == 'lookup' else node.fold + ' '}row of {rows}]"


def _joined_on(where: Node | None) -> str | None:
    """The label that two tables' keys share, since "group = group" would say nothing."""
    if not isinstance(where, Op) or where.name != "=":
        return None
    left, right = (_word(arg) if isinstance(arg, Figure) else None for arg in where.args)
    return left if left == right else None


def unit_of(expr: Node, of_part: Callable[[Node], Unit | None]) -> Unit | None:
    """The unit of a formula, where it is plain from the units of its parts."""
    if not isinstance(expr, Op):
        return getattr(expr, "unit", None)
    units = [of_part(arg) for arg in (expr.args[1:] if expr.name == "choose" else expr.args)]
    if expr.name in ("*", "/"):
        scalars = (Kind.RATE, Kind.NUMBER)
        sized = [unit for unit in units if unit is not None and unit.kind not in scalars]
        return sized[0] if len(sized) == 1 and (expr.name == "*" or units[0] is sized[0]) else None
    if expr.name in ("+", "-", "sum", "min", "max", "neg", "abs", "choose", "round"):
        return next(filter(None, units), None)
    return None
