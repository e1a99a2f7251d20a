"""Several errors that all vanish once one input has another value are one error, at that input."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable
from decimal import Decimal
from typing import NamedTuple

from tariffcheck._engine.suspects import Guess, guesses
from tariffcheck._findings.evaluation import Evaluation, joint_moves
from tariffcheck._model.paths import path_text
from tariffcheck._model.units import Kind
from tariffcheck._records import replace
from tariffcheck._report import Finding

SUSPECT = "core.suspect-input"
_MOST_TRIALS, _MOST_CELLS_TRIED, _CELLS_FOR_A_FINDING = 14, 60_000, 40


class _Trial(NamedTuple):
    guess: Guess
    gone: list[Finding]


def with_suspect(
    evaluation: Evaluation,
    found: list[Finding],
    stands: Callable[[Finding], bool],
    findings_of: Callable[[Evaluation], list[Finding]],
) -> list[Finding]:
    """`stands` says which findings may be taken together: not those that are waived or ignored."""
    errors = [finding for finding in found if finding.severity == "error"]
    if len(errors) < 2 or sum(map(stands, errors)) < 2:
        return found
    work = len(evaluation.layout.cells) + _CELLS_FOR_A_FINDING * len(found)
    allowed = min(_MOST_TRIALS, max(2, _MOST_CELLS_TRIED // work))
    trials: list[_Trial] = []
    for guess in guesses(evaluation.tracks)[:allowed]:
        if trials and (guess.cell is trials[0].guess.cell or guess.reach < 2):
            continue
        other = _with(evaluation, guess)
        gone = [] if _has_new_mistakes(other, evaluation) else _gone(found, findings_of(other))
        if _errors([finding for finding in gone if stands(finding)]) > 1:
            trials.append(_Trial(guess, [finding for finding in gone if stands(finding)]))
    if not trials:
        return found
    best = max(trials, key=lambda trial: _errors(trial.gone))
    equals = (t.guess.cell for t in trials if _errors(t.gone) == _errors(best.gone))
    suspects = dict.fromkeys(path_text(c.path) for c in equals if c is not best.guess.cell)
    merged = set(map(id, best.gone))
    rest = [finding for finding in found if id(finding) not in merged]
    return [replace(_finding(evaluation, best), suspects=tuple(suspects)), *rest]


def _errors(findings: list[Finding]) -> int:
    return sum(finding.severity == "error" for finding in findings)


def _with(evaluation: Evaluation, guess: Guess) -> Evaluation:
    filing, figure = evaluation.filing, guess.cell.figure
    scale = filing.scale if figure is not None and figure.unit.kind is Kind.MONEY else None
    return evaluation.of(filing.with_values({guess.cell.path: guess.value / (scale or 1)}))


def _has_new_mistakes(other: Evaluation, evaluation: Evaluation) -> bool:
    before, after = (
        {(f.rule.id, f.cell.path) for f in e.tracks.faults} for e in (evaluation, other)
    )
    return not after <= before


def _gone(before: list[Finding], after: list[Finding]) -> list[Finding]:
    """The findings that a guess removes, unless it brings a new error."""
    old, new = (Counter((f.rule, f.figure) for f in findings) for findings in (before, after))
    if any(f.severity == "error" and (f.rule, f.figure) not in old for f in after):
        return []
    return [f for f in before if (f.rule, f.figure) not in new and f.rule != "core.repeated-row"]


def _finding(evaluation: Evaluation, trial: _Trial) -> Finding:
    (cell, value, slip, _), gone = trial
    figure, path = cell.figure, path_text(cell.path)
    assert figure is not None
    results = [name for f in gone for name in (f.figure, *f.consequences) if name and name != path]
    rules = ", ".join(list(dict.fromkeys(f.rule for f in gone if f.severity == "error"))[:6])
    impacts = [f.impact for f in gone if f.impact is not None and not f.in_doubt]
    bills = [f for f in gone if f.billed is not None and not f.in_doubt]
    bills = [f for f in bills if f.payer == bills[0].payer]
    finding = Finding(
        rule=SUSPECT,
        severity="error",
        clause=figure.clause or None,
        message=(
            f"{_errors(gone)} errors ({rules}) all vanish if this input has another value. "
            "The results fit that value, which does not say which of the two is true."
        ),
        filed=evaluation.shown(evaluation.stated[cell], figure.unit, stated=True),
        expected=evaluation.shown(value, figure.unit, stated=True),
        relation="equals",
        impact=sum(impacts, Decimal(0)) if impacts else None,
        billed=sum((f.billed for f in bills if f.billed), Decimal(0)) if bills else None,
        payer=bills[0].payer if bills else None,
        moves=joint_moves(gone),
        hint=slip and f"the filed figure {slip}",
        consequences=tuple(dict.fromkeys(results)),
        label=evaluation.label(figure, cell.row),
        unit=evaluation.symbol(figure.unit),
    )
    return evaluation.finding(finding, cell.path)
