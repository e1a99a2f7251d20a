"""The compliant examples, and short ways to see what a change to one brings about."""

from support import FILINGS, check_one, edited, found, recomputed
from tariffcheck.sdk.testing import load

BASE, SECOND_YEAR, TRANSITIONAL = (
    load(FILINGS / "compliant" / f"al-distribution-2008{variant}.json")
    for variant in ("", "-second-year", "-transitional")
)


def stating(changes, filing=BASE):
    """The report on a filing in which only these values differ."""
    return check_one(edited(filing, changes))


def reworked(changes, filing=BASE):
    """The report on a filing with other inputs and perfect arithmetic."""
    return check_one(recomputed(filing, changes))


def only(report):
    (finding,) = report.findings
    return finding


def verdicts(report):
    return [(finding.rule, finding.severity) for finding in report.findings]


def rules(report):
    """The rule of each error, in a report that has no other findings."""
    assert len(found(report)) == len(report.findings), report.findings
    return sorted(rule for rule, _ in found(report))
