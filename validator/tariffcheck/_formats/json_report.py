"""The report for programs. `report.schema.json` describes it."""

from __future__ import annotations

import json
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from tariffcheck._formats.wording import summary
from tariffcheck._model.notation import plain
from tariffcheck._report import FilingReport, Finding, Report

FORMAT_VERSION = 1


def render(report: Report) -> str:
    document = {
        "format_version": FORMAT_VERSION,
        "tool": tool(report),
        "config": vars(report.config),
        "summary": summary(report),
        "notices": [vars(notice) for notice in report.notices],
        "filings": [_filing(filing) for filing in report.filings],
    }
    return dumps(document)


def dumps(document: Any) -> str:
    """Indented ASCII JSON, with every Decimal as a string."""
    return json.dumps(document, indent=2, default=_decimal) + "\n"


def tool(report: Report) -> dict[str, Any]:
    return {"name": "tariffcheck", "version": report.version, "plugins": dict(report.plugins)}


def _filing(filing: FilingReport) -> dict[str, Any]:
    entry = vars(filing) | {
        "revenue": revenue_entry(filing),
        "parties": _listed(filing.parties, "about"),
        "rests_on": _listed(filing.rests_on),
        "findings": [finding_entry(finding) for finding in filing.findings],
        "not_checked": [vars(item) for item in filing.not_checked],
        "for_review": [vars(item) for item in filing.for_review],
    }
    del entry["figures"]
    return entry


def finding_entry(finding: Finding) -> dict[str, Any]:
    entry = {key: value for key, value in vars(finding).items() if key != "explanation"}
    return entry | {"moves": _listed(finding.moves)}


def revenue_entry(filing: FilingReport) -> dict[str, Decimal | None]:
    return {key: getattr(filing.revenue, key) for key in ("filed", "recomputed", "billed")}


def _listed(items: Iterable[object] | None, but: str = "") -> list[dict[str, Any]] | None:
    return (
        None if items is None else [{k: v for k, v in vars(i).items() if k != but} for i in items]
    )


def _decimal(value: object) -> str:
    if not isinstance(value, Decimal):
        raise TypeError(f"{value!r} has no place in a report")
    return plain(value)
