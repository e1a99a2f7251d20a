"""Phrases that the formats share, so that they all say the same."""

from __future__ import annotations

from collections.abc import Iterable
from decimal import Decimal

from tariffcheck._model.notation import readable
from tariffcheck._model.rules import SEVERITIES
from tariffcheck._report import FilingReport, Finding, NotChecked, Report, Shown

_LONGEST_FORMULA = 400
_MOST_NAMED = 5


def inert(text: str) -> str:
    """A filer's text on one line, with nothing that a terminal or a CI runner would act on."""
    if not text.isprintable():
        text = "".join(
            c if c.isprintable() or c in "\u00a0\u202f" else c.encode("unicode_escape").decode()
            for c in text
        )
    if "##" in text:
        text = text.replace("##[", "##\\[").replace("##vso[", "##vso\\[")
    return f"\\{text}" if "::" in text and text.lstrip().startswith("::") else text


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def amount(value: Shown, unit: str | None) -> str:
    return "none" if value is None else readable(value, unit)


def signed(value: Decimal, unit: str | None) -> str:
    return ("+" if value > 0 else "") + readable(value, unit)


def place(filing: FilingReport, finding: Finding) -> str:
    """`file:line:column`, or `file:Sheet!C14`."""
    file = finding.file or filing.path
    if finding.cell:
        return f"{file}:{finding.cell}"
    return f"{file}:{finding.line}:{finding.column}" if finding.line else file


def citation(filing: FilingReport, finding: Finding) -> str | None:
    """The text and clause, or the decision, that a finding rests on."""
    if finding.clause is None or finding.rule == "core.approved-value":
        return finding.clause
    return f"{filing.citation}, {finding.clause}"


def title(filing: FilingReport) -> str:
    """Whose filing it is, for when, and under what."""
    parts = (filing.licensee, filing.year, filing.methodology)
    return ", ".join(str(part) for part in parts if part)


def owner(filing: FilingReport) -> str:
    """What tells apart the filings of one file."""
    return f"{filing.licensee or 'no licensee'}, {filing.year or 'no year'}"


def facts(filing: FilingReport, finding: Finding) -> list[tuple[str, str]]:
    """A finding's details as labelled lines: what was filed and is expected, the effect, a hint."""
    lines = []
    if finding.figure and finding.label:
        lines.append(("figure", f"{finding.figure}: {finding.label}"))
    if finding.formula:
        lines.append(("formula", _shortened(finding.formula)))
    filed, expected = _told_apart(finding)
    if finding.filed is not None:
        lines.append(("filed", filed))
    if finding.expected is not None:
        working = f"  = {_shortened(finding.working)}" if finding.working else ""
        lines.append((expected_as(finding), expected + working))
    if effect := _effect(filing, finding):
        lines.append(("effect", effect))
    if finding.moves:
        lines.append(("moves", moves(finding, filing.currency, _MOST_NAMED)))
    if finding.suspects:
        lines.append(("or else", ", ".join(finding.suspects)))
    if finding.hint:
        lines.append(("hint", finding.hint))
    if finding.waived:
        lines.append(("waived", finding.waiver or ""))
    return lines


def expected_as(finding: Finding) -> str:
    """What to call a finding's other value."""
    if finding.relation != "equals":
        return finding.relation or "recomputed"
    if finding.suspects is not None:
        return "results fit"
    return "must be" if finding.severity == "error" else "expected"


def moves(finding: Finding, currency: str | None, most: int | None = None) -> str:
    """Who gains and loses, largest first."""
    found = finding.moves or ()
    parts = [f"{move.name} {signed(move.amount, currency)}" for move in found[:most]]
    return "; ".join(parts + [f"and {len(found) - len(parts):,} more"] * (len(parts) < len(found)))


def parties_line(filing: FilingReport) -> str | None:
    """How many parties there are, and whose revenue as filed is not as recomputed."""
    if filing.parties is None:
        return None
    gaps = [
        (p.name, p.filed - p.recomputed)
        for p in filing.parties
        if p.filed is not None and p.recomputed is not None
    ]
    off = sorted((gap for gap in gaps if abs(gap[1]) >= 1), key=lambda gap: -abs(gap[1]))
    listed = "; ".join(f"{name} {signed(gap, filing.currency)}" for name, gap in off[:_MOST_NAMED])
    more = f"; and {len(off) - _MOST_NAMED:,} more" * (len(off) > _MOST_NAMED)
    text = f"{len(filing.parties):,}, of which {len(gaps) - len(off):,} filed as recomputed"
    return f"{text}. Filed less recomputed: {listed}{more}" if off else text


def _told_apart(finding: Finding) -> tuple[str, str]:
    """Large amounts are shown whole, unless that would make the two look the same."""
    values = finding.filed, finding.expected
    filed, expected = (amount(value, finding.unit) for value in values)
    if filed == expected and all(isinstance(value, Decimal) for value in values):
        filed, expected = (f"{value:,f} {finding.unit or ''}".strip() for value in values)
    return filed, expected


def _shortened(formula: str) -> str:
    return formula if len(formula) <= _LONGEST_FORMULA else f"{formula[:_LONGEST_FORMULA]} …"


def _effect(filing: FilingReport, finding: Finding) -> str:
    parts = []
    if finding.impact:
        parts.append(f"{signed(finding.impact, filing.currency)} on allowed revenue")
    elif finding.impact is not None:
        parts.append("none on the total" if finding.moves else "none on allowed revenue as filed")
    if finding.billed:
        bill = (
            f"the yearly bill of {finding.payer}" if finding.payer else "what customers are billed"
        )
        parts.append(f"{signed(finding.billed, filing.currency)} on {bill}")
    if count := len(finding.consequences):
        parts.append(f"{counted(count, 'later figure')} follow{'s' * (count == 1)} from it")
    return "in doubt: " * bool(parts and finding.in_doubt) + "; ".join(parts)


def revenue_line(filing: FilingReport) -> str | None:
    """Revenue as filed beside revenue recomputed."""
    filed, recomputed = filing.revenue.filed, filing.revenue.recomputed
    if filed is None and recomputed is None:
        return None
    parts = [
        "not filed" if filed is None else f"filed {readable(filed, filing.currency)}",
        "cannot be recomputed"
        if recomputed is None
        else f"recomputed {readable(recomputed, filing.currency)}",
    ]
    if filed is not None and recomputed is not None and abs(filed - recomputed) >= 1:
        parts.append(f"difference {signed(filed - recomputed, filing.currency)}")
    if filing.revenue.billed is not None:
        parts.append(f"the prices bill {readable(filing.revenue.billed, filing.currency)}")
    return ", ".join(parts)


def by_reason(items: Iterable[NotChecked]) -> dict[str, list[NotChecked]]:
    grouped: dict[str, list[NotChecked]] = {}
    for item in items:
        grouped.setdefault(item.reason, []).append(item)
    return grouped


def names_of(items: Iterable[NotChecked]) -> list[str]:
    """A plugin's rule is known by its id, and one of the host's by the figure that it is about."""
    names = ((item.rule.startswith("core.") and item.figure) or item.rule for item in items)
    return list(dict.fromkeys(names))


def summary(report: Report) -> dict[str, int | str]:
    """The counts behind the verdict. Waived findings count only as waived."""
    filings, notices = report.filings, report.notices
    statuses = [filing.status for filing in filings]
    findings = [finding for filing in filings for finding in filing.findings]
    severities = [f.severity for f in findings if not f.waived] + [n.severity for n in notices]
    return {
        "status": report.status,
        "filings": len(filings),
        "passed": statuses.count("pass"),
        "failed": statuses.count("fail"),
        "unchecked": statuses.count("unchecked"),
        **{f"{severity}s": severities.count(severity) for severity in SEVERITIES},
        "waived": sum(finding.waived for finding in findings),
        "checks": sum(filing.checks for filing in filings),
        "not_checked": sum(len(filing.not_checked) for filing in filings),
        "for_review": sum(len(filing.for_review) for filing in filings),
    }


def verdict(report: Report) -> str:
    """The closing sentence, after the word PASS, FAIL or UNCHECKED."""
    counts = {key: value for key, value in summary(report).items() if isinstance(value, int)}
    found = [counted(counts[f"{s}s"], s) for s in SEVERITIES if counts[f"{s}s"]]
    found += [f"{counts['waived']:,} waived"] * bool(counts["waived"])
    filings = counted(counts["filings"], "filing")
    if counts["filings"] > 1:
        outcomes = [f"{counts[k]:,} {k}" for k in ("passed", "failed", "unchecked") if counts[k]]
        filings += f" ({', '.join(outcomes)})"
    rest = [f"{counted(counts['checks'], 'check')} run"]
    rest += [f"{counts['not_checked']:,} not checked"] * bool(counts["not_checked"])
    rest += [f"{counts['for_review']:,} for review"] * bool(counts["for_review"])
    return f"{', '.join(found) or 'no findings'} in {filings}; {', '.join(rest)}."


def settings_line(report: Report) -> str:
    """The configuration used and the rules ignored, which every report names."""
    config = report.config
    parts = [f"Configuration: {config.path or 'none'}."]
    parts += [f"Map: {config.map}."] * bool(config.map)
    parts += [f"Selected: {', '.join(config.select)}."] * bool(config.select)
    parts += [f"Ignored: {', '.join(config.ignore)}."] * bool(config.ignore)
    parts += [f"Fails on: {config.fail_on}."] * (config.fail_on != "error")
    return " ".join(parts)
