"""A derivation as a tree, for a terminal."""

from __future__ import annotations

from collections.abc import Iterator

from tariffcheck._formats.text import WIDTH, Paint, paragraph
from tariffcheck._formats.wording import amount, counted, inert
from tariffcheck._report import Explanation

_DEEPEST_WRAP = WIDTH - 40


def render_tree(explanation: Explanation, paint: Paint) -> str:
    return "\n".join(_lines(explanation, paint, "", "")) + "\n"


def _lines(node: Explanation, paint: Paint, lead: str, rest: str) -> Iterator[str]:
    yield lead + _heading(node, paint)
    bar = rest + ("│  " if node.operands or node.omitted else "   ")
    indent = " " * min(len(bar), _DEEPEST_WRAP)
    for text in filter(None, (node.formula, node.working)):
        for line in paragraph(f"= {text}", indent, indent + "  "):
            yield bar + paint(line[len(indent) :], "faint")
    for index, operand in enumerate(node.operands, 1):
        last = index == len(node.operands) and not node.omitted
        branch, below = ("└─ ", "   ") if last else ("├─ ", "│  ")
        yield from _lines(operand, paint, rest + branch, rest + below)
    if node.omitted:
        more = counted(node.omitted, "more figure" if node.operands else "figure")
        yield f"{rest}└─ {paint(f'… {more}', 'faint')}"


def _heading(node: Explanation, paint: Paint) -> str:
    value = node.value
    right, filed = amount(value.recomputed, value.unit), amount(value.filed, value.unit)
    name = value.label + (f" [{value.symbol}]" if value.symbol else "")
    shown = filed if value.recomputed is None else right
    parts = [f"{inert(name)}: {paint(shown, 'strong')}"]
    if value.filed is not None and filed != shown:
        style = {"finding": "error", "consequence": "warning"}.get(value.state, "faint")
        reason = {"finding": ", a finding", "consequence": ", a consequence"}.get(value.state, "")
        parts.append(paint(f"filed {filed}{reason}", style))
    role = "" if value.role == "result" else value.role
    details = ", ".join(filter(None, (value.figure, role, value.clause, node.note)))
    return "  ".join([*parts, paint(f"({details})", "faint")])
