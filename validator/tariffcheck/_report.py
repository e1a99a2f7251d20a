"""What a check found. These types are public, and every format is written from them alone."""

from __future__ import annotations

from collections import Counter
from collections.abc import Mapping
from dataclasses import field
from decimal import Decimal
from typing import Literal, TypeAlias

from tariffcheck._model.figures import Severity
from tariffcheck._model.rules import SEVERITIES
from tariffcheck._records import record

Status: TypeAlias = Literal["pass", "fail", "unchecked"]
STATUSES: tuple[Status, ...] = ("pass", "fail", "unchecked")
"""In the order of their exit statuses."""

Shown: TypeAlias = Decimal | str | None
"""A number in plain units, or a date, category or text."""


@record(frozen=True, kw_only=True, public=True)
class FigureValue:
    """One figure, as filed and as recomputed from the inputs."""

    figure: str
    label: str
    section: str
    """The labels of the sections that hold it."""
    clause: str | None
    symbol: str | None
    unit: str | None
    filed: Shown
    recomputed: Shown
    role: Literal["input", "result", "parameter"]
    state: Literal["ok", "finding", "consequence", "not checked"]


@record(frozen=True, kw_only=True, public=True)
class Explanation:
    """A figure, and the figures that it is computed from."""

    value: FigureValue
    formula: str | None = None
    working: str | None = None
    """The formula with the recomputed values put in."""
    note: str | None = None
    operands: tuple[Explanation, ...] = ()
    omitted: int = 0
    """How many more operands there are, beyond the depth or length asked for."""


@record(frozen=True, kw_only=True, public=True)
class Move:
    """What a finding adds to one party's revenue."""

    name: str
    amount: Decimal


@record(frozen=True, kw_only=True, public=True)
class Party:
    name: str
    filed: Decimal | None
    recomputed: Decimal | None
    about: tuple[tuple[str, Shown, str | None], ...] = ()
    """How its revenue came about: labels, values and units. Only when detail is asked for."""


@record(frozen=True, kw_only=True, public=True)
class Trusted:
    """An input that the verdict takes on trust, and what a rise of 1% in it costs customers."""

    figure: str
    label: str
    value: Decimal
    regulated: bool
    effect: Decimal
    unit: str | None = None


@record(frozen=True, kw_only=True, public=True)
class Finding:
    """One mistake. `docs/reports.md` describes each field."""

    rule: str
    severity: Severity
    clause: str | None = None
    message: str
    figure: str | None = None
    line: int | None = None
    column: int | None = None
    filed: Shown = None
    expected: Shown = None
    tolerance: Decimal | None = None
    impact: Decimal | None = None
    hint: str | None = None
    consequences: tuple[str, ...] = ()
    waived: bool = False
    waiver: str | None = None
    billed: Decimal | None = None
    cell: str | None = None
    label: str | None = None
    unit: str | None = None
    relation: str | None = None
    formula: str | None = None
    working: str | None = None
    payer: str | None = None
    file: str | None = None
    moves: tuple[Move, ...] | None = None
    suspects: tuple[str, ...] | None = None
    in_doubt: bool = False
    explanation: Explanation | None = None
    """Only when detail is asked for."""

    @property
    def at_stake(self) -> Decimal:
        """Its largest effect: on revenue, on all customers' bills, or between parties."""
        billed = None if self.payer else self.billed
        gained = sum((move.amount for move in self.moves or () if move.amount > 0), Decimal(0))
        return max(abs(self.impact or Decimal(0)), abs(billed or Decimal(0)), gained)


@record(frozen=True, kw_only=True, public=True)
class NotChecked:
    """A rule that could not run."""

    rule: str
    clause: str | None
    figure: str | None
    reason: str


@record(frozen=True, kw_only=True, public=True)
class ForReview:
    """A clause that calls for a person's judgement."""

    rule: str
    clause: str
    figure: str | None
    message: str


@record(frozen=True, kw_only=True, public=True)
class Revenue:
    filed: Decimal | None = None
    recomputed: Decimal | None = None
    build_up: tuple[tuple[str, Decimal], ...] = ()
    """Labelled parts that add up to `recomputed`. Only when detail is asked for."""
    billed: Decimal | None = None
    """What the filed prices collect on the filed volumes."""


@record(frozen=True, kw_only=True, public=True)
class FilingReport:
    path: str
    sha256: str | None = None
    methodology: str | None = None
    licensee: str | None = None
    year: int | None = None
    currency: str | None = None
    status: Status
    revenue: Revenue = Revenue()
    findings: tuple[Finding, ...] = ()
    """Worst first. A filing that is `unchecked` has a finding that says why."""
    not_checked: tuple[NotChecked, ...] = ()
    for_review: tuple[ForReview, ...] = ()
    citation: str | None = None
    """The text to which the findings' clauses belong."""
    checks: int = 0
    figures: tuple[FigureValue, ...] = ()
    """Only when detail is asked for."""
    parties: tuple[Party, ...] | None = None
    rests_on: tuple[Trusted, ...] | None = None
    """Largest first. Only when detail is asked for."""

    def count(self, severity: Severity) -> int:
        """How many findings of this severity stand, waived ones aside."""
        return sum(f.severity == severity and not f.waived for f in self.findings)

    @property
    def at_stake(self) -> Decimal:
        """The sizes of the standing findings' effects, added up."""
        return sum((f.at_stake for f in self.findings if not f.waived), Decimal(0))


@record(frozen=True, kw_only=True, public=True)
class Notice:
    """Something about the run as a whole: a file passed over, an unused waiver, a bad plugin."""

    rule: str
    severity: Severity
    message: str
    path: str | None = None
    line: int | None = None


@record(frozen=True, kw_only=True, public=True)
class RuleInfo:
    """An entry of the rule reference."""

    id: str
    kind: Literal["formula", "limit", "requirement", "review", "link", "core"]
    severity: Severity
    """The gravest that the rule declares."""
    message: str
    methodology: str | None = None
    citation: str | None = None
    clause: str | None = None
    figures: tuple[str, ...] = ()
    formulas: tuple[str, ...] = ()
    slips: tuple[str, ...] = ()


@record(frozen=True, kw_only=True, public=True)
class ConfigUsed:
    """The configuration file, if any, and the options that decide what counts."""

    path: str | None = None
    sha256: str | None = None
    select: tuple[str, ...] = ()
    ignore: tuple[str, ...] = ()
    fail_on: Severity = "error"
    map: str | None = None
    map_sha256: str | None = None


@record(frozen=True, kw_only=True, public=True)
class Report:
    version: str
    plugins: Mapping[str, str] = field(default_factory=dict)
    """The version of the plugin behind each methodology that was used."""
    config: ConfigUsed = ConfigUsed()
    filings: tuple[FilingReport, ...] = ()
    notices: tuple[Notice, ...] = ()
    rules: Mapping[str, RuleInfo] = field(default_factory=dict)
    """The rules that the findings and notices name."""

    @property
    def shared_paths(self) -> frozenset[str]:
        """The files that hold several filings, which differ by licensee and year."""
        paths = Counter(filing.path for filing in self.filings if filing.path != "<filing>")
        return frozenset(path for path, count in paths.items() if count > 1)

    @property
    def status(self) -> Status:
        """The worst status of any filing. A notice can fail a run, as a finding would."""
        statuses = [filing.status for filing in self.filings] or ["unchecked"]
        if any(fails(notice.severity, self.config.fail_on) for notice in self.notices):
            statuses.append("fail")
        return max(statuses, key=STATUSES.index)

    @property
    def exit_status(self) -> int:
        return STATUSES.index(self.status)


def fails(severity: Severity, fail_on: Severity) -> bool:
    return SEVERITIES.index(severity) <= SEVERITIES.index(fail_on)
