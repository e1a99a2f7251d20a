"""What the formats for CI share: one flat list of standing results, worst first."""

from __future__ import annotations

import hashlib
import os
from collections import Counter
from typing import NamedTuple

from tariffcheck._findings.assessment import worst_first
from tariffcheck._findings.catalogue import UNCHECKED_RULES
from tariffcheck._formats import wording
from tariffcheck._report import FilingReport, Finding, Report


class Result(NamedTuple):
    finding: Finding
    path: str
    """Relative to the current folder, with forward slashes."""
    line: int
    column: int
    text: str
    """The message and its details, a line each, with a filer's text made inert."""
    fingerprint: str
    """The same for the same mistake, wherever it moves in the file and whatever its size."""

    @property
    def is_unchecked(self) -> bool:
        return self.finding.rule in UNCHECKED_RULES


def results(report: Report) -> list[Result]:
    """Findings and notices. Waived findings are left out, and so are files passed over."""
    pairs = [(filing, f) for filing in report.filings for f in filing.findings if not f.waived]
    for notice in report.notices:
        if notice.severity != "note" or report.config.fail_on == "note":
            holder = FilingReport(path=notice.path or ".", status="pass")
            finding = Finding(
                rule=notice.rule, severity=notice.severity, message=notice.message, line=notice.line
            )
            pairs.append((holder, finding))
    seen: Counter[tuple[object, ...]] = Counter()
    found, shared = [], report.shared_paths
    for filing, finding in pairs:
        path, text = relative(finding.file or filing.path), details(filing, finding)
        identity: tuple[object, ...] = path, finding.rule, finding.figure
        if filing.path in shared and filing.licensee:
            identity += filing.licensee, filing.year
            text += f"\nfiling: {wording.inert(wording.title(filing))}"
        seen[identity] += 1
        fingerprint = hashlib.sha256(ascii((*identity, seen[identity])).encode()).hexdigest()
        line, column = (1, 1) if finding.cell else (finding.line or 1, finding.column or 1)
        found.append(Result(finding, path, line, column, text, fingerprint))
    return sorted(
        found, key=lambda result: (not result.is_unchecked, worst_first(result.finding)[:3])
    )


def details(filing: FilingReport, finding: Finding) -> str:
    source = wording.citation(filing, finding)
    lines = [finding.message + (f" ({source})" if source else "")]
    lines += [f"cell: {finding.cell}"] * bool(finding.cell)
    lines += [f"{name}: {text}" for name, text in wording.facts(filing, finding)]
    return "\n".join(map(wording.inert, lines))


def relative(path: str) -> str:
    try:
        path = os.path.relpath(path)
    except ValueError:  # On another drive, or no path at all.
        path = os.path.basename(path)
    return path.replace(os.sep, "/")
