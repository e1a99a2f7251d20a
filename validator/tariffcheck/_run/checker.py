"""Checking one source, so that nothing about it can stop the run."""

from __future__ import annotations

from collections.abc import Generator, Iterable, Iterator, Sequence
from dataclasses import field, replace
from typing import TypeAlias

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
from tariffcheck._run import garbage
from tariffcheck._run.opening import Opener
from tariffcheck._run.registry import (
    PluginFailedError,
    Registry,
    UnknownMethodologyError,
    describe,
)
from tariffcheck._run.sources import Source

Task: TypeAlias = tuple[Source, Offers | None]
Outcome: TypeAlias = FilingReport | None
"""None for a file that a scan came upon and that is plainly no filing."""
_Stages: TypeAlias = Generator[bool, None, Outcome]
"""A check that pauses between its stages. The first pause says whether it may wait for others."""
MOST_TOGETHER = 64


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

    def check(self, source: Source, offers: Offers | None = None) -> Outcome:
        return next(self.check_all([(source, offers)]))

    def check_all(self, tasks: Iterable[Task]) -> Iterator[Outcome]:
        """Each task's outcome, in order.

        Small filings go through each stage together. The processor then runs the same code many
        times over, which is faster than one whole check after another.
        """
        together: list[_Stages] = []
        for task in tasks:
            garbage.collect_if_due()
            stages = self._stages(*task)
            with exact_arithmetic():
                is_small = next(stages)
            together.append(stages)
            if not is_small or len(together) == MOST_TOGETHER:
                yield from self._finished(together)
                together = []
        yield from self._finished(together)

    def _finished(self, together: list[_Stages]) -> list[Outcome]:
        outcomes: dict[_Stages, Outcome] = {}
        while running := [stages for stages in together if stages not in outcomes]:
            with exact_arithmetic():
                for stages in running:
                    try:
                        next(stages)
                    except StopIteration as end:
                        outcomes[stages] = end.value
        self.graphs.shrink()
        return [outcomes[stages] for stages in together]

    def _stages(self, source: Source, offers: Offers | None) -> _Stages:
        sha256 = filing = None
        try:
            document, sha256, shared, is_small = self.opener.open(source)
            yield is_small
            if source.scanned and is_plainly_no_filing(document.data):
                return None
            filing = open_filing(document, self.registry)
            report = yield from self._assess(filing, Origin(source.name, sha256, shared), offers)
            return self._with_other_edition(report)
        except UnreadableError as error:
            is_none = source.scanned and isinstance(error, NoFilingError)
            report = unchecked(source.name, error.rule, str(error), error.location)
            sha256 = sha256 or error.sha256
        except (Exception, SystemExit) as error:
            culprit = f"The plugin for {filing.methodology.id}" if filing else "The check"
            message = f"{culprit} failed: {describe(error)}."
            is_none, report = False, unchecked(source.name, "core.plugin-failure", message)
        yield True
        if filing is not None:
            id = filing.methodology.id
            report = replace(report, methodology=id, licensee=filing.licensee, year=filing.year)
        return None if is_none else replace(report, sha256=sha256)

    def _assess(
        self, filing: Filing, origin: Origin, offers: Offers | None
    ) -> Generator[bool, None, FilingReport]:
        """A row that is the sum of others is a total if it says so, or if all else then fits."""
        links = self.registry.links(filing.methodology)

        def report_on(filing: Filing) -> Generator[bool, None, FilingReport]:
            yield True
            evaluation = evaluate(filing, self.policy.config, links, offers, self.graphs)
            yield True
            return assess(evaluation, self.policy, origin, detail=self.detail, trusted=self.trusted)

        named = totals_in(filing, named_only=True)
        report = yield from report_on(without(filing, named) if named else filing)
        if report.count("error") > len(named) and not filing.document.rivals:
            yield True
            totals = totals_in(filing, named_only=False)
            if len(totals) > len(named):
                other = yield from report_on(without(filing, totals))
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
        garbage.collect_if_due()
        with exact_arithmetic():
            filing = open_filing(self.opener.open(source).document, self.registry)
            tracks = evaluate(filing, self.policy.config).tracks
            return [
                list(offers_of(tracks, self.registry.offering(link), source.name)) for link in links
            ]
