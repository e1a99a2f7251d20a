"""Checking one source, so that nothing about it can stop the run."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import field, replace

from tariffcheck._documents.document import Document, Location, NoFilingError, UnreadableError
from tariffcheck._engine.arithmetic import exact_arithmetic
from tariffcheck._engine.reuse import Graphs
from tariffcheck._filing.envelope import is_plainly_no_filing, named_methodology
from tariffcheck._filing.filing import Filing, validate
from tariffcheck._filing.totals import totals_in, without
from tariffcheck._findings.assessment import Origin, assess, evaluate
from tariffcheck._findings.evaluation import pointed
from tariffcheck._findings.links import Offer, Offers, offers_of
from tariffcheck._findings.policy import Policy
from tariffcheck._model.rules import Link
from tariffcheck._records import record
from tariffcheck._report import FilingReport, Finding
from tariffcheck._run.opening import Opener
from tariffcheck._run.registry import (
    PluginFailedError,
    Registry,
    UnknownMethodologyError,
    describe,
)
from tariffcheck._run.sources import Source


def open_filing(document: Document, registry: Registry) -> Filing:
    """A document's validated figures, under the methodology that it names."""
    id = named_methodology(document)
    try:
        methodology = registry.methodology(id)
    except (UnknownMethodologyError, PluginFailedError) as error:
        failed = isinstance(error, PluginFailedError)
        rule = "core.plugin-failure" if failed else "core.unknown-methodology"
        raise UnreadableError(str(error), document.locate(("methodology",)), rule) from None
    return validate(document, methodology)


def unchecked(path: str, rule: str, message: str, at: Location | None = None) -> FilingReport:
    finding = Finding(rule=rule, severity="error", message=message)
    finding = finding if at is None else pointed(finding, at._replace(file=at.file or path))
    return FilingReport(path=path, status="unchecked", findings=(finding,))


@record(frozen=True)
class Checker:
    registry: Registry
    policy: Policy
    detail: bool = False
    opener: Opener = field(default_factory=Opener)
    trusted: bool = False
    """Whether to name the chief inputs that a verdict rests on, even without `detail`."""
    graphs: Graphs = field(default_factory=Graphs)

    def check(self, source: Source, offers: Offers | None = None) -> FilingReport | None:
        """None for a file that a scan came upon and that is plainly no filing."""
        sha256 = filing = None
        try:
            with exact_arithmetic():
                document, sha256, shared = self.opener.open(source)
                if source.scanned and is_plainly_no_filing(document.data):
                    return None
                filing = open_filing(document, self.registry)
                origin = Origin(source.name, sha256, shared)
                return self._with_other_edition(self._assess(filing, origin, offers))
        except UnreadableError as error:
            if source.scanned and isinstance(error, NoFilingError):
                return None
            report = unchecked(source.name, error.rule, str(error), error.location)
            sha256 = sha256 or error.sha256
        except (Exception, SystemExit) as error:
            culprit = f"The plugin for {filing.methodology.id}" if filing else "The check"
            message = f"{culprit} failed: {describe(error)}."
            report = unchecked(source.name, "core.plugin-failure", message)
        if filing is not None:
            id = filing.methodology.id
            report = replace(report, methodology=id, licensee=filing.licensee, year=filing.year)
        return replace(report, sha256=sha256)

    def _assess(self, filing: Filing, origin: Origin, offers: Offers | None) -> FilingReport:
        """A row that is the sum of others is a total if it says so, or if all else then fits."""
        links = self.registry.links(filing.methodology)

        def report_on(filing: Filing) -> FilingReport:
            evaluation = evaluate(filing, self.policy.config, links, offers, self.graphs)
            return assess(evaluation, self.policy, origin, detail=self.detail, trusted=self.trusted)

        named = totals_in(filing, named_only=True)
        report = report_on(without(filing, named) if named else filing)
        if report.count("error") > len(named) and not filing.document.rivals:
            totals = totals_in(filing, named_only=False)
            if len(totals) > len(named):
                other = report_on(without(filing, totals))
                return other if other.count("error") <= len(totals) else report
        return report

    def _with_other_edition(self, report: FilingReport) -> FilingReport:
        """A filing whose year lies outside its edition is told of one that covers it."""
        if report.year is None or not any(f.rule == "core.edition" for f in report.findings):
            return report
        other = self.registry.edition_for(report.methodology or "", report.year)
        advice = f" {report.year} belongs to {other}, which is installed." * bool(other)
        findings = (
            replace(f, message=f.message + advice) if f.rule == "core.edition" else f
            for f in report.findings
        )
        return replace(report, findings=tuple(findings))

    def offers(self, source: Source, links: Sequence[Link]) -> list[list[Offer]]:
        """What a filing, already checked once, holds for each link."""
        with exact_arithmetic():
            filing = open_filing(self.opener.open(source).document, self.registry)
            tracks = evaluate(filing, self.policy.config).tracks
            return [
                list(offers_of(tracks, self.registry.offering(link), source.name)) for link in links
            ]
