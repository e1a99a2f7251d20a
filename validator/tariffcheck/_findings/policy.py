"""Which findings count, and for how much: selection, severities and waivers."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from datetime import date
from fnmatch import fnmatchcase
from typing import TypeVar

from tariffcheck._config.model import Config, Waiver
from tariffcheck._findings.catalogue import CORE_RULES, UNCHECKED_RULES
from tariffcheck._model.figures import Rule, Severity
from tariffcheck._model.notation import readable
from tariffcheck._model.paths import fold_name
from tariffcheck._records import record, replace
from tariffcheck._report import FilingReport, Finding, ForReview, NotChecked, Notice

_Item = TypeVar("_Item", NotChecked, ForReview)


@record(frozen=True)
class Policy:
    config: Config
    today: date
    select: tuple[str, ...] = ()
    ignore: tuple[str, ...] = ()
    fail_on: Severity = "error"

    def counts(self, rule: str) -> bool:
        if rule in UNCHECKED_RULES:
            return True
        selected = not self.select or any(selects(pattern, rule) for pattern in self.select)
        return selected and not any(selects(pattern, rule) for pattern in self.ignore)

    def keep(self, items: Iterable[_Item]) -> tuple[_Item, ...]:
        if not self.select and not self.ignore:
            return tuple(items)
        return tuple(item for item in items if self.counts(item.rule))

    def count(self, rules: list[Rule]) -> int:
        if not self.select and not self.ignore:
            return len(rules)
        return sum(times for rule, times in Counter(rules).items() if self.counts(rule.id))

    def apply(
        self, findings: Iterable[Finding], path: str, licensee: str | None, *, shared: bool
    ) -> list[Finding]:
        """The findings that count, waived where a waiver fits, and a warning for each idle one.

        In a file that is `shared` with other filings, only a waiver that names this licensee fits.
        """
        waivers = [w for w in self.config.waivers if self._is_for(w, path, licensee, shared=shared)]
        found = list(findings)
        used = set()
        for index, finding in enumerate(found if waivers else ()):
            for waiver in waivers:
                if _covers(waiver, finding) and not self._has_expired(waiver):
                    found[index] = replace(finding, waived=True, waiver=waiver.reason)
                    used.add(waiver)
        found += [
            Finding(rule="core.waiver", severity="warning", message=self._why_idle(waiver, found))
            for waiver in waivers
            if waiver not in used
        ]
        severities = self.config.severities
        return [
            replace(finding, severity=severities[finding.rule])
            if finding.rule in severities
            else finding
            for finding in found
            if self.counts(finding.rule)
        ]

    def stands(self, finding: Finding, path: str) -> bool:
        """Whether it counts, at its own severity, and no waiver may be meant for it."""
        severity = self.config.severities.get(finding.rule, finding.severity)
        waivers = (w for w in self.config.waivers if _covers(w, finding) and self._names(w, path))
        return self.counts(finding.rule) and severity == finding.severity and not any(waivers)

    def notice(
        self, rule: str, message: str, path: str | None = None, line: int | None = None
    ) -> Iterator[Notice]:
        """A notice, unless its rule is ignored."""
        if self.counts(rule):
            severity = self.config.severities.get(rule, CORE_RULES[rule].severity)
            yield Notice(rule=rule, severity=severity, message=message, path=path, line=line)

    def idle_waivers(self, filings: Sequence[FilingReport]) -> Iterator[Notice]:
        """The waivers for filings that were not in the run."""
        paths = Counter(filing.path for filing in filings)
        for waiver in self.config.waivers:
            if not any(
                self._is_for(waiver, f.path, f.licensee, shared=paths[f.path] > 1) for f in filings
            ):
                state = f"is unused: {waiver.filing} is not in this run"
                if any(self._names(waiver, path) for path in paths):
                    state = f"is unused: it must name the licensee of a filing in {waiver.filing}"
                if self._has_expired(waiver):
                    state = f"for {waiver.filing} expired on {waiver.expires}"
                message = f"The waiver of {waiver.rule} {state}."
                yield from self.notice("core.waiver", message, self.config.path, waiver.line)

    def _has_expired(self, waiver: Waiver) -> bool:
        return waiver.expires is not None and waiver.expires < self.today

    def _is_for(self, waiver: Waiver, path: str, licensee: str | None, *, shared: bool) -> bool:
        if waiver.licensee is None:
            return not shared and self._names(waiver, path)
        return fold_name(waiver.licensee) == fold_name(licensee or "") and self._names(waiver, path)

    def _names(self, waiver: Waiver, path: str) -> bool:
        """A waiver names the end of a filing's path, or its path from the configuration."""
        full, named = os.path.abspath(path), os.path.normpath(waiver.filing)
        beside_config = os.path.join(os.path.dirname(self.config.path or ""), named)
        return full.endswith(os.sep + named) or full == os.path.abspath(beside_config)

    def _why_idle(self, waiver: Waiver, findings: list[Finding]) -> str:
        name = f"The waiver of {waiver.rule} ({self.config.path}, line {waiver.line})"
        if self._has_expired(waiver):
            return f"{name} expired on {waiver.expires}."
        for finding in findings:
            if (finding.rule, finding.figure) == (waiver.rule, waiver.figure):
                covered = "no value" if waiver.filed is None else readable(waiver.filed)
                now = "none" if finding.filed is None else readable(finding.filed)
                return f"{name} is unused: it covers {covered}, and the filed value is {now}."
        return f"{name} is unused: there is no such finding."


def selects(pattern: str, rule: str) -> bool:
    """A pattern is a rule id, a prefix such as `al`, or holds a `*`."""
    return fnmatchcase(rule, pattern) or rule.startswith(f"{pattern}.")


def _covers(waiver: Waiver, finding: Finding) -> bool:
    named = waiver.rule, waiver.figure, waiver.filed
    return named == (finding.rule, finding.figure, finding.filed)
