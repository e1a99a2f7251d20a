"""One filing's report, with its verdict."""

from __future__ import annotations

from collections.abc import Sequence
from decimal import Decimal
from typing import NamedTuple

from tariffcheck._config.model import Config
from tariffcheck._documents.document import Problem
from tariffcheck._engine.reuse import Graphs
from tariffcheck._engine.rounding import tidy
from tariffcheck._filing.filing import Filing
from tariffcheck._findings.contradictions import best_reading, contradictions, with_fitting_inputs
from tariffcheck._findings.coverage import Coverage
from tariffcheck._findings.evaluation import Evaluation
from tariffcheck._findings.explanation import Explainer
from tariffcheck._findings.links import Offers
from tariffcheck._findings.mistakes import Mistakes
from tariffcheck._findings.policy import Policy
from tariffcheck._findings.repeats import repeated_rows
from tariffcheck._findings.stakes import parties_of, rests_on
from tariffcheck._findings.suspects import SUSPECT, with_suspect
from tariffcheck._model.rules import SEVERITIES, Link
from tariffcheck._records import replace
from tariffcheck._report import FilingReport, Finding, Revenue, Status, fails


class Origin(NamedTuple):
    path: str
    sha256: str
    shared: bool = False
    """Whether other filings stand in the same file."""


def evaluate(
    filing: Filing,
    config: Config,
    links: Sequence[Link] = (),
    offers: Offers | None = None,
    graphs: Graphs | None = None,
) -> Evaluation:
    """A filing after the engine, with each figure taken from the best of its places."""
    evaluation = with_fitting_inputs(Evaluation(filing, config, links, offers, graphs))
    better = best_reading(evaluation)
    return evaluation if better is None else Evaluation(better, config, links, offers, graphs)


def assess(
    evaluation: Evaluation, policy: Policy, origin: Origin, *, detail: bool, trusted: bool = False
) -> FilingReport:
    """With `trusted` but no `detail`, it lists only the first few inputs that it rests on."""
    filing, coverage = evaluation.filing, Coverage(evaluation)
    explainer = Explainer(evaluation) if detail else None
    filed, recomputed = evaluation.revenue
    report = FilingReport(
        path=origin.path,
        sha256=origin.sha256,
        methodology=filing.methodology.id,
        licensee=filing.licensee,
        year=filing.year,
        currency=filing.methodology.currency,
        status="pass",
        revenue=Revenue(
            filed=None if filed is None else tidy(filed),
            recomputed=None if recomputed is None else evaluation.money(recomputed),
            build_up=explainer.build_up() if explainer else (),
            billed=evaluation.billed,
        ),
        not_checked=policy.keep(coverage.not_checked()),
        for_review=policy.keep(coverage.for_review()),
        citation=filing.methodology.citation,
        checks=policy.count(evaluation.tracks.checked),
        figures=explainer.figures() if explainer else (),
        parties=parties_of(evaluation, detail=detail),
        rests_on=rests_on(evaluation, whole=detail) if detail or trusted else None,
    )

    def findings_of(
        evaluation: Evaluation, coverage: Coverage, explainer: Explainer | None
    ) -> list[Finding]:
        # One finding may take the place of several only if that hides no error.
        mistakes = Mistakes(
            evaluation, explainer, lambda f: f.severity != "error" or policy.counts(f.rule)
        )
        return [
            *map(evaluation.core_finding, evaluation.problems),
            *contradictions(evaluation),
            *coverage.findings(),
            *(() if filing.is_blank else mistakes.findings()),
        ]

    found = [*findings_of(evaluation, coverage, explainer), *repeated_rows(evaluation)]
    if policy.counts(SUSPECT):
        found = with_suspect(
            evaluation,
            found,
            lambda finding: policy.stands(finding, origin.path),
            lambda other: findings_of(other, Coverage(other), None),
        )
    findings = policy.apply(found, origin.path, filing.licensee, shared=origin.shared)

    status: Status = "pass"
    if any(fails(f.severity, policy.fail_on) and not f.waived for f in findings):
        status = "fail"
    elif cause := _why_no_pass(coverage, report.checks, policy):
        status = "unchecked"
        findings.append(evaluation.core_finding(Problem((), cause, "core.not-checked")))
    ordered = sorted((_in_file(finding, origin.path) for finding in findings), key=worst_first)
    return replace(report, status=status, findings=tuple(ordered))


def _in_file(finding: Finding, path: str) -> Finding:
    return replace(finding, file=path) if finding.line and not finding.file else finding


def _why_no_pass(coverage: Coverage, checks: int, policy: Policy) -> str | None:
    if coverage.stopped:
        return (
            "A broken figure kept rules from running, so the filing cannot pass, "
            "although its error is ignored, waived or made milder."
        )
    if cause := coverage.headline_not_recomputed():
        return f"{cause}, so the filing cannot pass."
    only_host_rules = bool(policy.select) and all(p.startswith("core") for p in policy.select)
    if not checks and not only_host_rules:
        return "No rule could run on this filing, so it cannot pass."
    return None


def worst_first(finding: Finding) -> tuple[bool, int, Decimal, int, int]:
    """Standing before waived, then by severity, money, and place in the file."""
    money = finding.at_stake.copy_negate()
    place = finding.line or 0, finding.column or 0
    return finding.waived, SEVERITIES.index(finding.severity), money, *place
