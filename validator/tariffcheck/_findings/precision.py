"""Figures that are right, but shown more loosely than the rounding rule allows: one finding.

They buy no tolerance. Each is still a mistake to the engine, followed and priced like any other,
so a real one beside it is found as before. Only the report takes them together.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from decimal import Decimal
from itertools import repeat
from operator import mod

from tariffcheck._engine.causes import Fault
from tariffcheck._engine.cells import Cell, cells_in
from tariffcheck._engine.following import Laxity
from tariffcheck._engine.hints import is_too_coarse
from tariffcheck._engine.layout import Layout
from tariffcheck._engine.rounding import Steps, last_place
from tariffcheck._engine.tracks import Breach
from tariffcheck._findings.evaluation import Evaluation, joint_moves
from tariffcheck._model.notation import readable
from tariffcheck._model.paths import path_text
from tariffcheck._model.units import AMOUNTS, Kind, Unit
from tariffcheck._report import Finding

_Mistake = Fault | Breach
_FEWEST_FOR_A_HABIT = 8
_RECURRING = (6, 7, 9, 12)
_NEAR = Decimal("0.02")
"""A mistake that is relatively larger than this is not down to how an input is shown."""


def imprecision(
    evaluation: Evaluation, found: Mapping[_Mistake, Finding]
) -> tuple[Finding | None, set[_Mistake]]:
    """The one finding, if any, and the mistakes that it stands for."""
    tracks = evaluation.tracks
    errors = {key: finding for key, finding in found.items() if finding.severity == "error"}
    coarse = {key for key in errors if isinstance(key, Fault) and is_too_coarse(key, tracks)}
    loose = _explained_by_laxity(evaluation, errors) if len(errors) > len(coarse) else set()
    merged = [finding for key, finding in errors.items() if key in coarse or key in loose]
    if not merged and not tracks.cut_off:
        return None, set()
    figures = [f.figure for f in sorted(merged, key=lambda f: -f.at_stake) if f.figure]
    figures = list(dict.fromkeys(figures + [path_text(cell.path) for cell in tracks.cut_off]))
    habits = ["are cut off at their last digit, not rounded"] * bool(tracks.cut_off)
    habits += ["are shown more coarsely than is allowed"] * bool(coarse)
    habits += ["follow only from inputs with more digits than are shown"] * bool(loose - coarse)
    message = f"Some results {', or '.join(habits)}: {_listed(figures)}."
    if not merged:
        note = Finding(
            rule="core.precision", severity="note", message=message, consequences=tuple(figures[1:])
        )
        return evaluation.finding(note, tracks.cut_off[0].path), set()
    revenue, share = evaluation.revenue[1], evaluation.config.gap_share
    money = sum((finding.at_stake for finding in merged), Decimal(0))
    is_material = (
        money > share * abs(revenue) if revenue else any(_is_off(f, share) for f in merged)
    )
    if (is_material and not revenue) or evaluation.config.steps.get(evaluation.methodology.id):
        return None, set()  # Where the regulator has set the steps, each breach of them stands.
    if is_material:
        message += f" That moves more than the {readable(share, '%')} of revenue that rounding may."
    first = max(merged, key=lambda finding: finding.at_stake)
    impacts, bills = (
        [v for f in merged if (v := getattr(f, k)) is not None] for k in ("impact", "billed")
    )
    finding = Finding(
        rule="core.precision",
        severity="error" if is_material else "warning",
        message=message,
        impact=sum(impacts, Decimal(0)) if impacts else None,
        billed=sum(bills, Decimal(0)) if bills and not first.payer else None,
        moves=joint_moves(merged),
        consequences=tuple(figures[1:]),
        **{key: getattr(first, key) for key in _OF_THE_LARGEST},
    )
    return finding, coarse | loose


_OF_THE_LARGEST = ("figure", "label", "line", "column", "cell", "file", "filed", "expected", "unit")


def _listed(figures: list[str]) -> str:
    return ", ".join(figures[:3]) + f" and {len(figures) - 3:,} more" * (len(figures) > 3)


def _is_off(finding: Finding, share: Decimal) -> bool:
    filed, expected = finding.filed, finding.expected
    if not isinstance(filed, Decimal) or not isinstance(expected, Decimal):
        return True
    return abs(filed - expected) > share * abs(expected)


def _explained_by_laxity(
    evaluation: Evaluation, errors: Mapping[_Mistake, Finding]
) -> set[_Mistake]:
    """What vanishes if amounts are as coarse as they all look, and quotients are rounded.

    A cap is never excused so: the figure that is shown is the one that is charged.
    """
    errors = {key: f for key, f in errors.items() if f.relation in (None, "equals")}
    near = [key for key, finding in errors.items() if not _is_off(finding, _NEAR)]
    habits, cuts = dict(_habits(evaluation)), bool(evaluation.tracks.cut_off)
    loose = frozenset(_quotients(evaluation, near))
    if not (habits or loose or cuts):
        return set()
    steps = Steps(
        evaluation.methodology, evaluation.config.steps.get(evaluation.methodology.id, {})
    )
    steps.update(habits)
    lax = evaluation.if_lax(steps, Laxity(loose, cuts))
    left = {(f.rule, f.cell) for f in lax.faults} | {(b.rule, b.row) for b in lax.breaches}
    stopped = {(rule, row) for rule, row, _ in lax.skips}
    following = {path for paths in lax.consequences.values() for path in paths}
    return {
        key
        for key in errors
        for place, row in [
            (key.cell, key.cell.row) if isinstance(key, Fault) else (key.row, key.row)
        ]
        if (key.rule, place) not in left
        and (key.rule, row) not in stopped
        and (row.path_to(key.rule.at) not in following or key in near)
    }


def _habits(evaluation: Evaluation) -> Iterator[tuple[Unit, Decimal]]:
    """Each unit whose amounts are all shown more coarsely than its step, and how coarsely."""
    graph, stated = evaluation.graph, evaluation.stated
    for unit, cells in graph.binder.once(_amounts, graph.layout).items():
        if any(map(mod, filter(None, map(stated.get, cells)), repeat(10 * evaluation.steps[unit]))):
            continue
        values = [abs(value) for cell in cells if (value := stated.get(cell))]
        if len(values) >= _FEWEST_FOR_A_HABIT:
            from statistics import median

            step = min(map(last_place, values))
            if step <= median(values) / 100:
                yield unit, step


def _amounts(layout: Layout) -> dict[Unit, list[Cell]]:
    amounts: dict[Unit, list[Cell]] = {}
    for _, section, rows in layout.objects:
        for figure in section.own_figures:
            if figure.unit.kind in AMOUNTS:
                amounts.setdefault(figure.unit, []).extend([row.cells[figure] for row in rows])
    return amounts


def _quotients(evaluation: Evaluation, mistakes: list[_Mistake]) -> Iterator[Cell]:
    """The exact inputs behind some mistakes that have so many digits that they may have more."""
    arithmetic, stated, seen = evaluation.arithmetic, evaluation.stated, set()
    formulas = (m.target if isinstance(m, Fault) else m.condition for m in mistakes)
    stack = [
        *cells_in(*formulas),
        *(
            m.cell
            for m in mistakes
            if isinstance(m, Fault) and m.rule is not getattr(m.cell.figure, "derivation", None)
        ),
    ]
    while stack:
        cell = stack.pop()
        if cell in seen:
            continue
        seen.add(cell)
        figure = cell.figure
        if arithmetic.is_computed(cell):
            is_amount = cell in stated and figure is not None and figure.unit.kind in AMOUNTS
            stack += () if is_amount else arithmetic.operands(cell)
        elif figure is not None and figure.unit.kind in (Kind.RATE, Kind.PRICE, Kind.NUMBER):
            is_free = not (figure.rounded or figure.exact or cell in evaluation.outside_limits)
            value = stated.get(cell)
            if is_free and value and _looks_rounded(value, figure.unit, evaluation.steps):
                yield cell


def _looks_rounded(value: Decimal, unit: Unit, steps: Steps) -> bool:
    """A rate with fewer digits than its step is exact, unless it shows a third, a sixth or so."""
    place = last_place(value)
    if place * 100 > abs(value):
        return False
    if unit.kind is not Kind.RATE or place <= steps[unit]:
        return True
    return any(abs(value * n - round(value * n)) * 2 < place * n for n in _RECURRING)
