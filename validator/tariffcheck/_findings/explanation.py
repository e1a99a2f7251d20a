"""Figures side by side, and how each one is derived."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal
from typing import Literal

from tariffcheck._engine.cells import Cell, cells_in, figure_cells_in
from tariffcheck._engine.points import point_or
from tariffcheck._findings.evaluation import Evaluation, branches_taken
from tariffcheck._model.expressions import Const, Node, walk
from tariffcheck._model.figures import Section
from tariffcheck._model.paths import path_text
from tariffcheck._report import Explanation, FigureValue

_MOST_OPERANDS = 40


class Explainer:
    def __init__(self, evaluation: Evaluation) -> None:
        self._evaluation = evaluation
        tracks, self._arithmetic = evaluation.tracks, evaluation.arithmetic
        self._as_right = tracks.right.__getitem__
        self._wrong = {fault.cell.path for fault in tracks.faults}
        self._wrong |= {breach.row.path_to(breach.rule.at) for breach in tracks.breaches}
        self._following = {path for paths in tracks.consequences.values() for path in paths}

    def figures(self) -> tuple[FigureValue, ...]:
        """Every figure that the filing states or that follows from it."""
        cells = self._evaluation.layout.cells
        return tuple(self.value(cell) for cell in cells if cell in self._arithmetic.values)

    def value(self, cell: Cell) -> FigureValue:
        evaluation, figure = self._evaluation, cell.figure
        assert figure is not None
        right = None if self._is_stalled(cell) else evaluation.tracks.right.get(cell)
        stated = evaluation.stated.get(cell)
        return FigureValue(
            figure=path_text(cell.path),
            label=evaluation.label(figure, cell.row),
            section=" / ".join(_headings(figure.parent)) or "General",
            clause=(figure.derivation.clause if figure.derivation else figure.clause) or None,
            symbol=figure.symbol or None,
            unit=evaluation.symbol(figure.unit),
            filed=evaluation.shown(stated, figure.unit, stated=True),
            recomputed=evaluation.shown(right, figure.unit, stated=right == stated),
            role="result" if figure.is_result or cell in self._arithmetic.formulas else "input",
            state=self._state(cell),
        )

    def _is_stalled(self, cell: Cell) -> bool:
        return cell in self._arithmetic.formulas and cell in self._arithmetic.values.gaps

    def _state(self, cell: Cell) -> Literal["ok", "finding", "consequence", "not checked"]:
        if cell.path in self._wrong:
            return "finding"
        if cell.path in self._following:
            return "consequence"
        unchecked = cell not in self._arithmetic.values or self._is_stalled(cell)
        return "not checked" if unchecked else "ok"

    def explain(self, cell: Cell, depth: int | None = None) -> Explanation:
        """A figure's derivation, `depth` levels down. A figure met again is not opened again."""
        return self._explain(cell, 200 if depth is None else min(depth, 200), {})

    def _explain(self, cell: Cell, depth: int, opened: dict[Cell, int]) -> Explanation:
        assert cell.figure is not None
        value, derivation = self.value(cell), cell.figure.derivation
        gap, formula = self._arithmetic.values.gaps.get(cell), self._arithmetic.formulas.get(cell)
        note = gap.reason if gap else None
        declared = None if formula is None or derivation is None else derivation.formula
        if enforced := self._evaluation.tracks.enforced.get(cell):
            rule, formula = enforced.limit.rule, enforced.limit.bound
            declared, note = rule.bound, f"held to {rule.id}"
        if formula is None or declared is None:
            return Explanation(value=value, note=None if cell in self._arithmetic.values else note)
        if opened.get(cell, 0) >= max(depth, 1):
            return Explanation(value=value, note="derived above")
        opened[cell] = depth
        formula = branches_taken(formula, self._as_right)
        cells = list(dict.fromkeys(figure_cells_in(formula)))
        shown = cells[:_MOST_OPERANDS] if depth > 0 else []
        operands = [self._explain(operand, depth - 1, opened) for operand in shown]
        return Explanation(
            value=value,
            formula=self._evaluation.words(declared, cell.row),
            working=None if gap else self._evaluation.working(formula, self._as_right),
            note=note,
            operands=(*operands, *(self._parameters(formula) if depth > 0 else ())),
            omitted=len(cells) - len(shown),
        )

    def _parameters(self, formula: Node) -> Iterator[Explanation]:
        terms = [term for cell in cells_in(formula) for term in cell.row_terms()]
        nodes = (node for part in (formula, *terms) for node in walk(part))
        for constant in {n.label: n for n in nodes if isinstance(n, Const) and n.label}.values():
            value = FigureValue(
                figure="",
                label=constant.label,
                section="",
                clause=constant.clause or None,
                symbol=None,
                unit=self._evaluation.symbol(constant.unit),
                filed=None,
                recomputed=self._evaluation.shown(constant.value, constant.unit, stated=True),
                role="parameter",
                state="ok",
            )
            yield Explanation(value=value)

    def build_up(self) -> tuple[tuple[str, Decimal], ...]:
        """The plugin's building blocks of revenue, with a remainder if they leave one."""
        evaluation = self._evaluation
        _, revenue = evaluation.revenue
        if revenue is None:
            return ()
        parts = []
        for label, term in evaluation.methodology.build_up.items():
            bound = evaluation.tracks.bind(term, evaluation.layout.top)
            if amount := point_or(bound, self._as_right):
                parts.append((label, evaluation.money(amount)))
        rest = evaluation.money(revenue) - sum(amount for _, amount in parts)
        if parts and abs(rest) < 1:
            return (*parts[:-1], (parts[-1][0], parts[-1][1] + rest))
        return (*parts, ("Other" if parts else "Allowed revenue", rest))


def _headings(section: Section | None) -> list[str]:
    if section is None or section.parent is None:
        return []
    return [*_headings(section.parent), section.label]
