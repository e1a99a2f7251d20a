"""A comparison of two filings, as text and as JSON."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal

from tariffcheck._findings.comparison import Comparison, Moved
from tariffcheck._formats.json_report import FORMAT_VERSION, dumps, finding_entry, revenue_entry
from tariffcheck._formats.text import Paint, paragraph
from tariffcheck._formats.wording import amount, inert, signed, title
from tariffcheck._report import FilingReport
from tariffcheck._version import __version__

_SIDE = ("path", "sha256", "methodology", "licensee", "year", "currency", "status")


def render_json(comparison: Comparison) -> str:
    def side(filing: FilingReport) -> dict[str, object]:
        return {key: getattr(filing, key) for key in _SIDE} | {"revenue": revenue_entry(filing)}

    findings = {
        "fixed": comparison.fixed,
        "remaining": comparison.remaining,
        "new": comparison.added,
    }
    document = {
        "format_version": FORMAT_VERSION,
        "tool": {"name": "tariffcheck", "version": __version__},
        "old": side(comparison.old),
        "new": side(comparison.new),
        "findings": {state: list(map(finding_entry, found)) for state, found in findings.items()},
        "figures": list(map(vars, comparison.moved)),
        "revenue": {"change": comparison.change, "causes": list(map(vars, comparison.causes))},
    }
    return dumps(document)


def render_text(comparison: Comparison, paint: Paint) -> str:
    parts = (_sides, _revenue, _findings, _figures)
    return "\n\n".join("\n".join(part(comparison, paint)) for part in parts) + "\n"


def _sides(comparison: Comparison, paint: Paint) -> Iterator[str]:
    for name, filing in (("old", comparison.old), ("new", comparison.new)):
        status = paint(filing.status.upper(), filing.status)
        yield f"{name}  {paint(filing.path, 'strong')}  {status}  {inert(title(filing))}"


def _revenue(comparison: Comparison, paint: Paint) -> Iterator[str]:
    old, new, currency = comparison.old.revenue, comparison.new.revenue, comparison.new.currency
    yield paint("Allowed revenue", "strong")
    yield f"  as filed    {_movement(old.filed, new.filed, currency)}"
    yield f"  recomputed  {_movement(old.recomputed, new.recomputed, currency)}"
    if old.billed is not None or new.billed is not None:
        yield f"  billed      {_movement(old.billed, new.billed, currency)}"
    if not comparison.causes or comparison.change is None:
        return
    yield ""
    yield paint("What drove the change as filed", "strong")
    effects = [signed(cause.effect, currency) for cause in comparison.causes]
    total = signed(comparison.change, currency)
    width = max(map(len, [*effects, total]))
    for cause, effect in zip(comparison.causes, effects, strict=True):
        kind = f": {cause.kind}" if cause.kind.startswith("row") else ""
        figure = f"  {paint(f'({cause.figure})', 'faint')}" if cause.figure else ""
        yield f"  {effect.rjust(width)}  {inert(cause.label)}{kind}{figure}"
    yield f"  {paint(total.rjust(width), 'strong')}  Total"


def _findings(comparison: Comparison, paint: Paint) -> Iterator[str]:
    groups = {"fixed": comparison.fixed, "remaining": comparison.remaining, "new": comparison.added}
    counts = ", ".join(f"{len(found)} {state}" for state, found in groups.items())
    yield paint(f"Findings: {counts}", "strong")
    for state, found in groups.items():
        for finding in found:
            severity = "waived" if finding.waived else finding.severity
            parts = [state.ljust(9), paint(severity, severity), finding.rule]
            parts += [inert(finding.figure)] if finding.figure else []
            parts += [signed(finding.impact, comparison.new.currency)] if finding.impact else []
            yield "  " + "  ".join(parts)
            yield from paragraph(finding.message, " " * 13) if state != "fixed" else ()


def _figures(comparison: Comparison, paint: Paint) -> Iterator[str]:
    for role in ("input", "result"):
        moved = [figure for figure in comparison.moved if figure.role == role]
        yield from [""] * (role == "result")
        yield paint(f"{role.capitalize()}s that moved: {len(moved)}", "strong")
        yield from (_moved(figure, paint) for figure in moved)


def _moved(moved: Moved, paint: Paint) -> str:
    text = inert(f"{moved.label}: {_movement(moved.old, moved.new, moved.unit)}")
    return f"  {text}  {paint(f'({moved.figure})', 'faint')}"


def _movement(old: Decimal | str | None, new: Decimal | str | None, unit: str | None) -> str:
    text = f"{amount(old, unit)} → {amount(new, unit)}"
    if isinstance(old, Decimal) and isinstance(new, Decimal) and old != new and unit != "year":
        change = (f"{signed((new - old) * 100, None)} points") if unit == "%" else None
        text += f", {change or signed(new - old, unit)}"
    return text
