"""A list of deficiencies, for a letter or a pull request."""

from __future__ import annotations

import re
from collections.abc import Iterator

from tariffcheck._formats import wording
from tariffcheck._report import FilingReport, Finding, Notice, Report

_MARKUP = re.compile(r"[\\`*\[\]|#!~$]|(?<![^\W_])_|_(?![^\W_])|:(?=//|\w+:)|(?<=www)\.")
_ENTITIES = {ord("&"): "&amp;", ord("<"): "&lt;", ord(">"): "&gt;", ord("@"): "@&#8288;"}
_HEADINGS = {"error": "Deficiencies", "warning": "Warnings", "note": "Notes"}


def escape(text: str) -> str:
    """Text that makes no markup, link, emoji or mention."""
    escaped = _MARKUP.sub(r"\\\g<0>", wording.inert(text))
    return escaped.translate(_ENTITIES)


def render(report: Report) -> str:
    blocks = [
        "# Check of tariff filings",
        f"**{report.status.upper()}**: {wording.verdict(report)}",
    ]
    for filing in report.filings:
        blocks += _filing(filing)
    if report.notices:
        blocks.append("## About this run")
        blocks.append("\n".join(map(_notice, report.notices)))
    blocks.append(f"tariffcheck {report.version}. {escape(wording.settings_line(report))}")
    return "\n\n".join(blocks) + "\n"


def _notice(notice: Notice) -> str:
    where = f", {escape(notice.path)}" if notice.path else ""
    return f"- {notice.severity.capitalize()}{where}: {escape(notice.message)}"


def _filing(filing: FilingReport) -> Iterator[str]:
    yield f"## {escape(wording.title(filing) or filing.path)}"
    facts = [f"Verdict: **{filing.status.upper()}**", f"File: {escape(filing.path)}"]
    facts += [f"SHA-256: `{filing.sha256}`"] * bool(filing.sha256)
    if revenue := wording.revenue_line(filing):
        facts.append(f"Allowed revenue: {revenue}")
    if parties := wording.parties_line(filing):
        facts.append(f"Parties: {escape(parties)}")
    yield "\n".join(f"- {fact}" for fact in facts)

    heading = None
    for number, finding in enumerate(filing.findings, 1):
        group = "Waived" if finding.waived else _HEADINGS[finding.severity]
        if group != heading:
            heading = group
            yield f"### {heading}"
        yield _finding(number, filing, finding)
    if filing.not_checked:
        yield "### Not checked"
        yield "\n".join(
            f"- Because {escape(reason)}: {escape(', '.join(wording.names_of(items)))}."
            for reason, items in wording.by_reason(filing.not_checked).items()
        )
    if filing.for_review:
        yield "### For the reviewer's judgement"
        yield "\n".join(
            f"- {escape(item.message)} ({escape(item.clause)})" for item in filing.for_review
        )


def _finding(number: int, filing: FilingReport, finding: Finding) -> str:
    source = wording.citation(filing, finding)
    lead = f"**{escape(finding.label.strip())}.** " if finding.label else ""
    indent = " " * len(f"{number}. ")
    message = escape(finding.message)
    if not lead and not message[:1].isalpha():
        lead = "Here, "  # So that a filer's text cannot start a list or a heading.
    lines = [f"{number}. {lead}{message}" + (f" ({escape(source)})" if source else "")]
    facts = [(name, text) for name, text in wording.facts(filing, finding) if name != "figure"]
    lines += [f"{indent}- {name.capitalize()}: {escape(text)}" for name, text in facts]
    place = finding.cell or (finding.line and f"line {finding.line}")
    file = finding.file if finding.file != filing.path else None
    where = ", ".join(
        escape(part) for part in (finding.figure, file, place) if isinstance(part, str)
    )
    lines.append(f"{indent}- Reference: {where + '; ' if where else ''}rule `{finding.rule}`")
    return "\n".join(lines)
