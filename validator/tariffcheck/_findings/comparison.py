"""What changed between two filings under one methodology."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from decimal import Decimal
from typing import Literal, NamedTuple

from tariffcheck._engine.attribution import Driver, Identities, attribute
from tariffcheck._engine.cells import Cell, Row
from tariffcheck._findings.evaluation import Evaluation
from tariffcheck._findings.mistakes import Mistakes
from tariffcheck._model.expressions import Value
from tariffcheck._model.figure_paths import general
from tariffcheck._model.paths import path_text
from tariffcheck._records import record
from tariffcheck._report import FilingReport, Finding, Shown


class Side(NamedTuple):
    evaluation: Evaluation
    report: FilingReport


@record(frozen=True)
class Moved:
    figure: str
    label: str
    unit: str | None
    role: Literal["input", "result"]
    old: Shown
    new: Shown


@record(frozen=True)
class Cause:
    kind: Literal["input", "parameter", "row added", "row removed", "result", "finding", "rounding"]
    figure: str | None
    label: str
    effect: Decimal


@record(frozen=True)
class Comparison:
    old: FilingReport
    new: FilingReport
    fixed: list[Finding]
    remaining: list[Finding]
    added: list[Finding]
    moved: list[Moved]
    change: Decimal | None
    """In allowed revenue as filed. The causes add up to it exactly."""
    causes: list[Cause]


def compare(old: Side, new: Side) -> Comparison:
    identities = Identities(old.evaluation.readings, new.evaluation.readings)
    before, after = (_keyed(side, side.report.findings, identities) for side in (old, new))
    filed = old.report.revenue.filed, new.report.revenue.filed
    change = None if filed[0] is None or filed[1] is None else filed[1] - filed[0]
    causes = []
    if change is not None:
        causes = [*_drivers(old, new), *_mistakes(old, new, identities)]
        causes = sorted((c for c in causes if c.effect), key=lambda cause: -abs(cause.effect))
        if rest := change - sum(cause.effect for cause in causes):
            causes.append(Cause("rounding", None, "Rounding", rest))
    return Comparison(
        old=old.report,
        new=new.report,
        fixed=[finding for key, finding in before.items() if key not in after],
        remaining=[finding for key, finding in after.items() if key in before],
        added=[finding for key, finding in after.items() if key not in before],
        moved=list(_moved(old.evaluation, new.evaluation, identities)),
        change=change,
        causes=causes,
    )


def _keyed(
    side: Side, findings: Iterable[Finding], identities: Identities
) -> dict[object, Finding]:
    """Findings by rule and figure, such that a row inserted above does not make one new."""
    rows = {path_text(row.path): row for row in {c.row for c in side.evaluation.layout.cells}}
    keyed: dict[object, Finding] = {}
    seen: Counter[object] = Counter()
    for finding in findings:
        figure = finding.figure or ""
        row = rows.get(figure[: figure.rfind("]") + 1])
        key = finding.rule, general(figure), row and identities[row]
        seen[key] += 1
        keyed[key, seen[key]] = finding
    return keyed


def _moved(old: Evaluation, new: Evaluation, identities: Identities) -> Iterator[Moved]:
    """A result that only one filing states has not moved for that."""
    before, after = (
        {(cell.figure, identities[cell.row]): cell for cell in side.layout.cells}
        for side in (old, new)
    )
    for key, cell in (after | {k: c for k, c in before.items() if k not in after}).items():
        figure, pair = key[0], (before.get(key), after.get(key))
        assert figure is not None
        sides = list(zip(pair, (old, new), strict=True))
        is_result = all(c in side.arithmetic.formulas for c, side in sides if c is not None)
        values = [None if c is None else _as_filed(c, side, is_result) for c, side in sides]
        if values[0] != values[1] and not (is_result and None in values):
            was, now = (new.shown(value, figure.unit, stated=True) for value in values)
            label, unit = (
                (new if key in after else old).label(figure, cell.row),
                new.symbol(figure.unit),
            )
            role: Literal["input", "result"] = "result" if is_result else "input"
            yield Moved(path_text(cell.path), label, unit, role, was, now)


def _as_filed(cell: Cell, side: Evaluation, is_result: bool) -> Value:
    return side.stated.get(cell, None if is_result else side.arithmetic.values.get(cell))


def _drivers(old: Side, new: Side) -> Iterator[Cause]:
    before, after = old.evaluation.layout.revenue, new.evaluation.layout.revenue
    if before is not None and after is not None:
        for driver, effect in attribute(
            before, after, old.evaluation.tracks, new.evaluation.tracks
        ).items():
            yield _cause(
                driver,
                (old if driver.new is None else new).evaluation,
                new.evaluation.money(effect),
            )


def _cause(driver: Driver, side: Evaluation, effect: Decimal) -> Cause:
    subject = driver.old if driver.new is None else driver.new
    if isinstance(subject, Row) and subject.table is not None:
        kind: Literal["row added", "row removed"] = "row added" if driver.new else "row removed"
        return Cause(kind, path_text(subject.path), side.label(subject.table, subject), effect)
    if isinstance(subject, Cell) and subject.figure is not None:
        label, path = side.label(subject.figure, subject.row), path_text(subject.path)
        return Cause(
            "result" if subject in side.arithmetic.formulas else "input", path, label, effect
        )
    return Cause("parameter", None, getattr(subject, "label", ""), effect)


def _mistakes(old: Side, new: Side, identities: Identities) -> Iterator[Cause]:
    """Every mistake moves revenue, whether or not its rule is ignored."""
    before, after = (
        _keyed(side, Mistakes(side.evaluation, None).findings(), identities) for side in (old, new)
    )
    for key, finding in (before | after).items():
        was, now = (
            (side[key].impact or 0) if key in side and not side[key].in_doubt else 0
            for side in (before, after)
        )
        state = "changed" if key in before and key in after else "new" if key in after else "fixed"
        label = f"{finding.label or finding.rule}: mistake {state}"
        yield Cause("finding", finding.figure, label, Decimal(now - was))
