"""A GitLab Code Quality report. A filing that is `unchecked` is a blocker."""

from __future__ import annotations

from tariffcheck._formats.gate import results
from tariffcheck._formats.json_report import dumps
from tariffcheck._report import Report

_SEVERITIES = {"error": "major", "warning": "minor", "note": "info"}


def render(report: Report) -> str:
    issues = [
        {
            "description": "Unchecked: " * result.is_unchecked + result.text.replace("\n", " | "),
            "check_name": result.finding.rule,
            "fingerprint": result.fingerprint,
            "severity": "blocker" if result.is_unchecked else _SEVERITIES[result.finding.severity],
            "location": {"path": result.path, "lines": {"begin": result.line}},
        }
        for result in results(report)
    ]
    return dumps(issues)
