"""JUnit XML: a suite for each filing, and a case for each finding or rule not checked."""

from __future__ import annotations

from collections import Counter
from xml.etree import ElementTree as Xml

from tariffcheck._findings.catalogue import UNCHECKED_RULES
from tariffcheck._formats import wording
from tariffcheck._formats.gate import details, relative
from tariffcheck._formats.wording import inert
from tariffcheck._report import FilingReport, Report, fails

_COUNTS = {"tests": "testcase", "failures": "failure", "errors": "error", "skipped": "skipped"}


class _Suite:
    def __init__(self, root: Xml.Element, name: str, names: Counter[tuple[str, str]]) -> None:
        self.name = inert(name)
        self.element = Xml.SubElement(root, "testsuite", name=self.name)
        self._names = names

    def case(self, rule: str, figure: str | None, outcome: str, message: str, text: str) -> None:
        """A name holds no line or amount, so it stays the same from run to run."""
        name = inert(f"{rule} at {figure}" if figure else rule)
        self._names[self.name, name] += 1
        if (times := self._names[self.name, name]) > 1:
            name += f" ({times})"
        case = Xml.SubElement(self.element, "testcase", classname=self.name, name=name)
        attributes = {} if outcome == "system-out" else {"message": inert(message)}
        Xml.SubElement(case, outcome, attributes).text = text


def render(report: Report) -> str:
    root = Xml.Element("testsuites", name="tariffcheck")
    names: Counter[tuple[str, str]] = Counter()
    shared = report.shared_paths
    for filing in report.filings:
        owner = f" ({wording.owner(filing)})" if filing.path in shared else ""
        _filing(_Suite(root, relative(filing.path) + owner, names), filing, report)
    if report.notices:
        suite = _Suite(root, "tariffcheck", names)
        for notice in report.notices:
            outcome = "failure" if fails(notice.severity, report.config.fail_on) else "system-out"
            suite.case(notice.rule, notice.path, outcome, notice.message, inert(notice.message))
    for element in (root, *root):
        for count, tag in _COUNTS.items():
            element.set(count, str(len(element.findall(f".//{tag}"))))
    Xml.indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{Xml.tostring(root, "unicode")}\n'


def _filing(suite: _Suite, filing: FilingReport, report: Report) -> None:
    properties = Xml.SubElement(suite.element, "properties")
    facts = {"status": filing.status, "settings": wording.settings_line(report)}
    money = {"revenue": wording.revenue_line(filing), "parties": wording.parties_line(filing)}
    facts |= {"filing": wording.title(filing)} | {k: v for k, v in money.items() if v}
    for name, value in facts.items():
        Xml.SubElement(properties, "property", name=name, value=inert(value))
    for finding in filing.findings:
        outcome = "failure" if fails(finding.severity, report.config.fail_on) else "system-out"
        if finding.waived or finding.rule in UNCHECKED_RULES:
            outcome = "skipped" if finding.waived else "error"
        text = f"{inert(wording.place(filing, finding))}\n{details(filing, finding)}"
        suite.case(finding.rule, finding.figure, outcome, finding.message, text)
    for item in filing.not_checked:
        suite.case(item.rule, item.figure, "skipped", f"Not checked: {item.reason}.", "")
    if filing.status != "unchecked":
        text = f"{wording.counted(filing.checks, 'check')} run."
        suite.case("checks run", None, "system-out", "", text)
