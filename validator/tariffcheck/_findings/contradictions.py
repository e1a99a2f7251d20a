"""A figure that stands in several places of a filer's files is held against itself."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal

from tariffcheck._documents.document import Location, Rival
from tariffcheck._engine.cells import Cell
from tariffcheck._engine.rounding import last_place, stated_span
from tariffcheck._filing.filing import Filing
from tariffcheck._findings.evaluation import Evaluation
from tariffcheck._findings.mistakes import bills
from tariffcheck._model.paths import Path
from tariffcheck._model.units import AMOUNTS, WHOLE, Kind
from tariffcheck._report import Finding

_MOST_TRIALS = 6


def with_fitting_inputs(evaluation: Evaluation) -> Evaluation:
    """Where an input's places differ, take the one that leaves the fewest mistakes.

    Otherwise a slip in its first place would be blamed on every other place, and on each result.
    """
    best = evaluation
    if not evaluation.tracks.faults or not evaluation.filing.document.rivals:
        return best
    trials = {
        (cell.path, rival.value): _led_by(rival, rivals)
        for cell, rivals in _disputed(evaluation)
        if not evaluation.arithmetic.is_computed(cell)
        for rival in rivals[1:]
        if type(rival.value) is Decimal and not _agree(evaluation, cell, rivals[0], rival)
    }
    for (path, _), rivals in list(trials.items())[:_MOST_TRIALS]:
        other = evaluation.of(_read_from(best.filing, {path: rivals}))
        # A value that stops rules from running leaves fewer mistakes, and is no better for it.
        has_fewer = len(other.tracks.faults) < len(best.tracks.faults)
        if has_fewer and len(other.problems) <= len(evaluation.problems):
            best = other
    return best


def best_reading(evaluation: Evaluation) -> Filing | None:
    """The filing as read from other places, if they are better.

    An input is taken from its first place, or from one that shows the same more finely. A result
    is taken from the place nearest to its recomputation, so that the wrong copy is the one blamed.
    """
    filing = evaluation.filing
    chosen: dict[Path, list[Rival]] = {}
    for cell, rivals in _disputed(evaluation):
        if not all(type(rival.value) is Decimal for rival in rivals):
            continue
        if evaluation.arithmetic.is_computed(cell):
            right = evaluation.tracks.right[cell] / _scale(evaluation, cell)
            best = min(rivals, key=lambda rival: abs(rival.value - right))
        else:
            best = rivals[0]
        alike = (rival for rival in rivals if _agree(evaluation, cell, best, rival))
        best = min(alike, key=lambda rival: last_place(rival.value) if rival.value else rival.unit)
        if best is not rivals[0]:
            chosen[cell.path] = _led_by(best, rivals)
    return _read_from(filing, chosen) if chosen else None


def _led_by(best: Rival, rivals: list[Rival]) -> list[Rival]:
    return [best, *(rival for rival in rivals if rival is not best)]


def _read_from(filing: Filing, chosen: dict[Path, list[Rival]]) -> Filing:
    original = filing.document

    def locate(path: Path) -> Location:
        return chosen[path][0].location if path in chosen else original.locate(path)

    document = replace(original, locate=locate, rivals=original.rivals | chosen)
    values = {path: rivals[0].value for path, rivals in chosen.items()}
    return replace(filing.with_values(values), document=document)


def contradictions(evaluation: Evaluation) -> Iterator[Finding]:
    for cell, (used, *others) in _disputed(evaluation):
        figure, scale = cell.figure, _scale(evaluation, cell)
        assert figure is not None
        for other in others:
            if _agree(evaluation, cell, used, other):
                continue
            filed, expected = (
                v * scale if type(v) is Decimal else v for v in (other.value, used.value)
            )
            elsewhere = used.location.seen_from(other.location)
            finding = Finding(
                rule="core.contradiction",
                severity="error",
                clause=(figure.derivation.clause if figure.derivation else figure.clause) or None,
                message=f"This figure also stands at {elsewhere}, with another value.",
                filed=evaluation.shown(filed, figure.unit, stated=True),
                expected=evaluation.shown(expected, figure.unit, stated=True),
                label=evaluation.label(figure, cell.row),
                unit=evaluation.symbol(figure.unit),
                relation="equals",
            )
            if type(filed) is type(expected) is Decimal:
                leaf = evaluation.filed.stated
                billed = bills(evaluation, filed - expected, figure.billed_on, cell.row, leaf)
                finding = replace(finding, billed=billed, payer=figure.payer or None)
            yield evaluation.finding(finding, cell.path, other.location)


def _disputed(evaluation: Evaluation) -> Iterator[tuple[Cell, list[Rival]]]:
    rivals = evaluation.filing.document.rivals
    for cell in evaluation.layout.cells if rivals else ():
        if cell in evaluation.stated and cell.path in rivals:
            yield cell, rivals[cell.path]


def _scale(evaluation: Evaluation, cell: Cell) -> Decimal:
    is_money = cell.figure is not None and cell.figure.unit.kind is Kind.MONEY
    return (evaluation.filing.scale if is_money else None) or Decimal(1)


def _agree(evaluation: Evaluation, cell: Cell, a: Rival, b: Rival) -> bool:
    """Whether one is the other, rounded. The finer one is checked, so that buys no tolerance."""
    assert cell.figure is not None
    unit = cell.figure.unit
    if type(a.value) is not Decimal or type(b.value) is not Decimal or unit.kind in WHOLE:
        return bool(a.value == b.value)
    step = evaluation.steps[unit] / _scale(evaluation, cell)
    for shown, exact in ((a, b), (b, a)):
        low, high = stated_span(
            shown.value, max(step, shown.unit) if unit.kind in AMOUNTS else step
        )
        if low <= exact.value <= high:
            return True
    return False
