"""The geometry of the two waterfall charts."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from tariffcheck._report import FilingReport

_MOST_STEPS = 10
ZERO = Decimal(0)


class Bar(NamedTuple):
    label: str
    amount: Decimal
    kind: str
    """`total`, `up`, `down` or `rounding`."""
    left: Decimal
    width: Decimal
    """In percent of the chart's width."""


_Step = tuple[str, Decimal, str, Decimal, Decimal]


def build_up(filing: FilingReport) -> list[Bar]:
    """From nothing, through the building blocks, to recomputed revenue."""
    total = filing.revenue.recomputed
    if total is None or len(filing.revenue.build_up) < 2:
        return []
    steps = _cascade(filing.revenue.build_up, ZERO)
    return _bars([*steps, ("Allowed revenue", total, "total", ZERO, total)], cut=False)


def bridge(filing: FilingReport) -> list[Bar]:
    """From recomputed revenue, through each finding, to revenue as filed."""
    filed, recomputed = filing.revenue.filed, filing.revenue.recomputed
    if filed is None or recomputed is None:
        return []
    parts = [(f.label or f.rule, f.impact) for f in filing.findings if f.impact and not f.in_doubt]
    if not parts and abs(filed - recomputed) < 1:
        return []
    if len(parts) > _MOST_STEPS:
        rest = parts[_MOST_STEPS - 1 :]
        parts[_MOST_STEPS - 1 :] = [(f"{len(rest)} more findings", sum((a for _, a in rest), ZERO))]
    steps = _cascade(parts, recomputed)
    reached = steps[-1][4] if steps else recomputed
    if abs(filed - reached) >= 1:
        steps.append(("Rounding and rules left out", filed - reached, "rounding", reached, filed))
    first = ("Recomputed", recomputed, "total", ZERO, recomputed)
    return _bars([first, *steps, ("As filed", filed, "total", ZERO, filed)], cut=True)


def _cascade(parts: Sequence[tuple[str, Decimal]], start: Decimal) -> list[_Step]:
    steps = []
    for label, amount in parts:
        steps.append((label, amount, "up" if amount > 0 else "down", start, start + amount))
        start += amount
    return steps


def _bars(steps: list[_Step], *, cut: bool) -> list[Bar]:
    """With `cut`, the axis starts just below the lowest step, so that small steps show."""
    ends = [step[4] for step in steps] + [ZERO] * (not cut)
    low, high = min(ends), max(ends)
    low -= (high - low) / 3 if cut else 0
    scale = 100 / (high - low) if high > low else ZERO
    bars = []
    for label, amount, kind, start, end in steps:
        left, right = sorted((low if cut and kind == "total" else start, end))
        geometry = round((left - low) * scale, 2), round((right - left) * scale, 2)
        bars.append(Bar(label, amount, kind, *geometry))
    return bars
