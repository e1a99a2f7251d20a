"""SARIF 2.1.0, for code scanning."""

from __future__ import annotations

import os
from typing import Any
from urllib.parse import quote

from tariffcheck._formats.gate import Result, relative, results
from tariffcheck._formats.json_report import dumps, revenue_entry, tool
from tariffcheck._formats.wording import summary
from tariffcheck._report import STATUSES, FilingReport, Report, RuleInfo

SCHEMA = (
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json"
)
FINGERPRINT = "tariffcheck/v1"


def render(report: Report) -> str:
    found = results(report)
    rules = {id: index for index, id in enumerate(sorted({r.finding.rule for r in found}))}
    driver = {
        "name": "tariffcheck",
        "version": report.version,
        "rules": [_rule(report.rules[id]) for id in rules],
        "properties": {"plugins": tool(report)["plugins"]},
    }
    shared = report.shared_paths
    artifacts = {
        relative(filing.path): {
            "location": _artifact(relative(filing.path)),
            **({"hashes": {"sha-256": filing.sha256}} if filing.sha256 else {}),
            "properties": {"status": filing.status, "revenue": revenue_entry(filing)},
        }
        for filing in sorted(report.filings, key=lambda filing: _rank(filing, shared))
    }
    run = {
        "tool": {"driver": driver},
        "columnKind": "unicodeCodePoints",
        # GitHub refuses the whole upload otherwise. A file that was not checked is a result.
        "invocations": [{"executionSuccessful": True, "exitCode": report.exit_status}],
        "artifacts": list(artifacts.values()),
        "results": [_result(result, rules[result.finding.rule]) for result in found],
        "properties": {"summary": summary(report), "config": vars(report.config)},
    }
    return dumps({"$schema": SCHEMA, "version": "2.1.0", "runs": [run]})


def _rank(filing: FilingReport, shared: frozenset[str]) -> int:
    """Of the filings in one file, the worst comes last and gives the file its status."""
    return STATUSES.index(filing.status) if filing.path in shared else 0


def _rule(rule: RuleInfo) -> dict[str, Any]:
    source = f" ({rule.citation}, {rule.clause})" if rule.clause else ""
    help = [rule.message + source, *rule.formulas, f"For more, run: tariffcheck rules {rule.id}"]
    return {
        "id": rule.id,
        "shortDescription": _message(rule.message[:1000]),
        "fullDescription": _message((rule.message + source)[:1000]),
        "help": _message("\n".join(help)),
        "defaultConfiguration": {"level": rule.severity},
    }


def _result(result: Result, rule_index: int) -> dict[str, Any]:
    finding = result.finding
    region = {"startLine": result.line, "startColumn": result.column}
    location: dict[str, Any] = {
        "physicalLocation": {"artifactLocation": _artifact(result.path), "region": region}
    }
    if finding.figure:
        location["logicalLocations"] = [{"fullyQualifiedName": finding.figure, "kind": "property"}]
    properties = {key: getattr(finding, key) for key in ("clause", "cell", "impact")}
    return {
        "ruleId": finding.rule,
        "ruleIndex": rule_index,
        "level": finding.severity,
        "message": _message(result.text),
        "locations": [location],
        "partialFingerprints": {
            FINGERPRINT: result.fingerprint,
            "primaryLocationLineHash": f"{result.fingerprint[:16]}:1",  # All that GitHub reads.
        },
        "properties": {key: value for key, value in properties.items() if value is not None},
    }


def _artifact(path: str) -> dict[str, str]:
    return {"uri": quote(os.fsencode(path)), "uriBaseId": "%SRCROOT%"}


def _message(text: str) -> dict[str, str]:
    """Even plain text in SARIF has placeholders in braces, and links written as [text](target)."""
    return {"text": text.replace("{", "{{").replace("}", "}}").replace("](", "] (")}
