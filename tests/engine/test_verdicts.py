"""Bent filings that must not pass in silence, and honest ones that must not be accused."""

import json

import pytest

import tariffcheck
from support import CASES, ROOT

VERDICTS = CASES / "verdicts"
EXPECTED = json.loads((VERDICTS / "expected.json").read_text("utf-8"))


@pytest.mark.parametrize("name", EXPECTED)
def test_the_verdict(name):
    right, other = EXPECTED[name]["right"], EXPECTED[name].get("with")
    report = tariffcheck.check(VERDICTS / name, [ROOT / other] if other else []).filings[0]
    errors = [finding for finding in report.findings if finding.severity == "error"]
    if right.startswith("one error at "):
        (error,) = errors
        assert error.figure.endswith(right.removeprefix("one error at "))
    elif right.startswith("no hint with "):
        word = json.loads(right.removeprefix("no hint with "))
        assert errors and not any(word in (error.hint or "") for error in errors)
    else:
        assert {
            "error": report.status == "fail",
            "flagged": report.count("error") + report.count("warning") > 0,
            "no error": report.status == "pass",
            "one finding": len(report.findings) == 1,
        }[right]
