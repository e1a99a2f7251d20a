"""Annotations for GitHub Actions. It shows only ten of a kind, so the worst come first."""

from __future__ import annotations

from tariffcheck._formats import wording
from tariffcheck._formats.gate import Result, results
from tariffcheck._report import Report

_COMMANDS = {"error": "error", "warning": "warning", "note": "notice"}
_IN_MESSAGES = {ord("%"): "%25", ord("\r"): "%0D", ord("\n"): "%0A"}
_IN_PROPERTIES = _IN_MESSAGES | {ord(":"): "%3A", ord(","): "%2C"}


def render(report: Report) -> str:
    lines = [_annotation(result) for result in results(report)]
    lines.append(wording.inert(wording.settings_line(report)))
    lines.append(f"{report.status.upper()}  {wording.verdict(report)}")
    return "\n".join(lines) + "\n"


def _annotation(result: Result) -> str:
    finding = result.finding
    title = f"{finding.rule} (unchecked)" if result.is_unchecked else finding.rule
    path = "".join(c if c in "\r\n" else wording.inert(c) for c in result.path)
    properties = {"file": path, "line": result.line, "col": result.column, "title": title}
    listed = ",".join(f"{k}={str(v).translate(_IN_PROPERTIES)}" for k, v in properties.items())
    return f"::{_COMMANDS[finding.severity]} {listed}::{result.text.translate(_IN_MESSAGES)}"
