"""The report for a terminal."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import lru_cache
from textwrap import wrap

from tariffcheck._formats import wording
from tariffcheck._formats.wording import inert
from tariffcheck._report import STATUSES, FilingReport, Finding, Report

WIDTH = 100
_STYLES = {
    "error": "1;31",
    "warning": "1;33",
    "note": "1;36",
    "waived": "2",
    "fail": "1;31",
    "pass": "1;32",
    "unchecked": "1;35",
    "strong": "1",
    "faint": "2",
}
_MOST_NAMED = 6
MOST_TRUSTED = 5

Paint = Callable[[str, str], str]


def plain_paint(text: str, style: str) -> str:
    return inert(text)


def colour_paint(text: str, style: str) -> str:
    return f"\x1b[{_STYLES[style]}m{inert(text)}\x1b[0m"


def render(report: Report, paint: Paint = plain_paint) -> str:
    return "\n".join(_report(report, paint)) + "\n"


def render_in_colour(report: Report) -> str:
    return render(report, colour_paint)


def _report(report: Report, paint: Paint) -> Iterator[str]:
    alone, shared = len(report.filings) == 1, report.shared_paths
    filings = sorted(report.filings, key=lambda filing: -STATUSES.index(filing.status))
    for filing in filings:
        if filing.path not in shared or filing.findings:
            yield from _filing(filing, paint, alone, counts=filing.path not in shared)
            yield ""
    for notice in report.notices:
        where = ":".join(str(part) for part in (notice.path, notice.line) if part)
        heading = [paint(where, "strong")] * bool(where)
        yield "  ".join([*heading, paint(notice.severity, notice.severity), notice.rule])
        yield from paragraph(notice.message, "  ")
        yield ""
    for path in sorted(shared):
        yield from _overview(path, [filing for filing in filings if filing.path == path], paint)
        yield ""
    yield paint(wording.settings_line(report), "faint")
    yield f"{paint(report.status.upper(), report.status)}  {wording.verdict(report)}"


def _overview(path: str, filings: list[FilingReport], paint: Paint) -> Iterator[str]:
    """A table of many filings at a glance: a line for each that did not pass."""
    yield f"{paint(path, 'strong')}  {wording.counted(len(filings), 'filing')}"
    stopped = [filing for filing in filings if filing.status != "pass"]
    names = [inert(wording.owner(filing)) for filing in stopped]
    for filing, name in zip(stopped, names, strict=True):
        errors = [f for f in filing.findings if f.severity == "error" and not f.waived]
        found = errors or filing.findings
        lines = list(dict.fromkeys(str(f.line) for f in found if f.line))
        where = f" (line{'s' * bool(lines[1:])} {', '.join(lines[:_MOST_NAMED])})" * bool(lines)
        rules = ", ".join(list(dict.fromkeys(f.rule for f in found))[:_MOST_NAMED])
        status = paint(filing.status.upper(), filing.status)
        yield f"  {status}  {name.ljust(max(map(len, names)))}  {rules}{where}"
    if passed := [filing for filing in filings if filing.status == "pass"]:
        remarked = sum(bool(filing.findings) for filing in passed)
        remark = f", {remarked:,} of them with remarks above" * bool(remarked)
        yield f"  {paint('PASS', 'pass')}  {wording.counted(len(passed), 'filing')}{remark}"


def _filing(filing: FilingReport, paint: Paint, alone: bool, *, counts: bool) -> Iterator[str]:
    heading = [paint(filing.path, "strong"), paint(filing.status.upper(), filing.status)]
    yield "  ".join([*heading, inert(wording.title(filing))]).rstrip()
    if revenue := wording.revenue_line(filing):
        yield f"  Allowed revenue: {revenue}"
    if parties := wording.parties_line(filing):
        yield from paragraph(f"Parties: {parties}", "  ", "    ")
    for finding in filing.findings:
        yield ""
        yield from _finding(filing, finding, paint)
    if alone:
        yield from _rests_on(filing, paint)
        yield from _left_open(filing, paint)
    elif counts and (filing.not_checked or filing.for_review):
        left = f"{len(filing.not_checked)} not checked, {len(filing.for_review)} for review"
        yield from [""] * bool(filing.findings)
        yield "  " + paint(f"{left}: check this filing alone to list them.", "faint")


def _finding(filing: FilingReport, finding: Finding, paint: Paint) -> Iterator[str]:
    severity = f"{finding.severity}, waived" if finding.waived else finding.severity
    heading = [
        paint(wording.place(filing, finding), "strong"),
        paint(severity, "waived" if finding.waived else finding.severity),
        paint(finding.rule, "strong"),
    ]
    if source := wording.citation(filing, finding):
        heading.append(paint(f"({source})", "faint"))
    yield "  ".join(heading)
    yield from paragraph(finding.message, "  ")
    for name, text in wording.facts(filing, finding):
        first, *rest = paragraph(text, " " * 15) or [""]
        yield f"  {paint(name.ljust(12), 'faint')} {first.lstrip()}"
        yield from rest


def _rests_on(filing: FilingReport, paint: Paint) -> Iterator[str]:
    trusted = [item for item in (filing.rests_on or ())[:MOST_TRUSTED] if item.effect]
    effects = [wording.signed(item.effect, filing.currency) for item in trusted]
    if trusted:
        yield ""
        yield paint("Rests on (inputs taken on trust, and what 1% more of each costs)", "strong")
    for item, effect in zip(trusted, effects, strict=True):
        value = wording.amount(item.value, item.unit) + ", the regulator's to set" * item.regulated
        figure = paint(f"({item.figure})", "faint")
        yield f"  {effect.rjust(max(map(len, effects)))}  {inert(item.label)}: {value}  {figure}"


def _left_open(filing: FilingReport, paint: Paint) -> Iterator[str]:
    if filing.not_checked:
        yield ""
        yield paint(f"Not checked ({len(filing.not_checked)})", "strong")
    for reason, items in wording.by_reason(filing.not_checked).items():
        names = wording.names_of(items)
        if len(names) > _MOST_NAMED + 1:
            names[_MOST_NAMED:] = [f"and {len(names) - _MOST_NAMED} more"]
        yield from paragraph(f"{', '.join(names)}: {reason}.", "  ", "    ")
    if filing.for_review:
        yield ""
        yield paint(f"For review ({len(filing.for_review)})", "strong")
    width = min(12, max((len(item.clause) for item in filing.for_review), default=0))
    for item in filing.for_review:
        text = f"{item.clause.ljust(width)}  {item.message}"
        yield from paragraph(text, "  ", " " * (width + 4))


def paragraph(text: str, indent: str, hanging: str | None = None) -> list[str]:
    """Text wrapped to the page. No line of it can start a workflow command."""
    text, hanging = inert(text), hanging or indent
    if len(indent) + len(text) <= WIDTH:
        return [indent + text]
    lines = _wrapped(text, WIDTH - len(hanging))
    return [(hanging if number else indent) + inert(line) for number, line in enumerate(lines)]


@lru_cache(maxsize=256)
def _wrapped(text: str, width: int) -> list[str]:
    """A rule's message and formula recur from filing to filing."""
    return wrap(text, width, break_long_words=False, break_on_hyphens=False)
