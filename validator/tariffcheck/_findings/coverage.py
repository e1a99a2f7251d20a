"""What the check did not settle: missing sections, rules that could not run, and judgement."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache, lru_cache
from operator import itemgetter
from typing import NamedTuple

from tariffcheck._documents.document import Problem
from tariffcheck._engine.cells import Gap, Row, UnavailableError, Why
from tariffcheck._engine.graph import Graph
from tariffcheck._engine.intervals import span
from tariffcheck._engine.layout import Layout
from tariffcheck._engine.tracks import Skip
from tariffcheck._findings.evaluation import Evaluation
from tariffcheck._model.expressions import Node
from tariffcheck._model.figures import Derivation, Rule, Section, Table
from tariffcheck._model.methodology import Methodology
from tariffcheck._model.notation import in_words, lower_first
from tariffcheck._model.paths import path_text
from tariffcheck._model.rules import Review
from tariffcheck._records import replace
from tariffcheck._report import Finding, ForReview, NotChecked


class _Absences(NamedTuple):
    missing: list[tuple[Section, Row]]
    """The parts that the filing should have."""
    moot: set[Gap]
    """Why there is nothing in those that it may well lack."""
    skips: list[Skip]


def _absences(graph: Graph) -> _Absences:
    found, layout = _Absences([], set(), []), graph.layout
    for section, row in layout.left_out:
        needed = graph.is_needed(section, row)
        if section.may_be_absent and not needed:
            found.moot.add(layout.absent[section, row])
        elif needed and not any((outer, row) in layout.absent for outer in _enclosing(section)):
            found.missing.append((section, row))
    found.skips.extend(_in_missing_parts(layout, found.missing))
    return found


def _in_missing_parts(layout: Layout, missing: list[tuple[Section, Row]]) -> Iterator[Skip]:
    """The rules of tables without rows, and the results of sections that were left out."""
    for table, rules in _rules_by_table(layout.methodology).items():
        gaps: list[Gap] = []
        layout.rows(table, gaps)
        yield from ((rule, None, gap) for gap in gaps for rule in rules)
    for section, row in missing:
        for figure in () if isinstance(section, Table) else section.figures():
            cell = row.cells.get(figure)
            if figure.derivation and cell and cell not in layout.outside:
                yield figure.derivation, row, layout.absent[section, row]


class Coverage:
    def __init__(self, evaluation: Evaluation) -> None:
        self._evaluation, graph = evaluation, evaluation.graph
        self._missing, self._moot, skips = graph.binder.once(_absences, graph)
        self._skips = evaluation.skips + skips
        self.stopped = any(gap.stops for gap in set(map(itemgetter(2), self._skips)))
        """Whether a broken figure kept any rule from running."""

    def headline_not_recomputed(self) -> str | None:
        """Outside a draft, the revenue and tariffs that a filing states must all be recomputed."""
        assumed = self._evaluation.arithmetic.assumed
        if self._missing or not assumed:
            return None
        feeds_revenue = self._evaluation.layout.revenue in assumed
        for rule, row, gap in self._skips:
            if isinstance(rule, Derivation) and row is not None and gap.why is Why.ABSENT:
                cell = row.cells[rule.figure]
                if cell in assumed and (rule.figure.required or feeds_revenue):
                    return f"{path_text(cell.path)} cannot be recomputed, as {gap.reason}"
        return None

    def findings(self) -> Iterator[Finding]:
        yield from self._incomplete()
        yield from self._undefined() if self.stopped else ()
        yield from self._edition()

    def _incomplete(self) -> Iterator[Finding]:
        for section, row in self._missing:
            path = row.path + section.keys
            message = f"The filing lacks {path_text(path)}: {lower_first(section.label)}."
            if isinstance(section.required, Node):
                message += f" It is needed where {in_words(section.required)}."
            finding = self._evaluation.core_finding(Problem(path, message, "core.incomplete"))
            yield replace(finding, clause=section.clause or None)

    def _undefined(self) -> Iterator[Finding]:
        """One finding where each gap starts. What lies after it is merely not checked."""
        seen: set[Gap] = set()
        for rule, row, gap in self._skips:
            if gap.why is Why.UNDEFINED and gap not in seen and row and rule.at is not None:
                seen.add(gap)
                verb = "computed" if isinstance(rule, Derivation) else f"checked under {rule.id}"
                message = f"{self._evaluation.label(rule.at, row)} cannot be {verb}: {gap.reason}."
                problem = Problem(row.path_to(rule.at), message, gap.rule)
                yield replace(self._evaluation.core_finding(problem), clause=rule.clause)

    def _edition(self) -> Iterator[Finding]:
        edition, year = self._evaluation.methodology.edition, self._evaluation.filing.year
        if year is None or edition.first_year <= year <= (edition.last_year or year):
            return
        life = f"from {edition.first_year}" + (f" to {edition.last_year}" * bool(edition.last_year))
        message = f"The filing is for {year}, and this edition ({edition.text}) applied {life}."
        if year > edition.first_year:
            message += f" {edition.later_changes}"
        yield self._evaluation.core_finding(Problem(("year",), message, "core.edition"))

    def not_checked(self) -> tuple[NotChecked, ...]:
        """One entry for each rule and reason: a table's rows do not get one each."""
        moot, evaluation = self._moot, self._evaluation
        skips = tuple(
            [skip for skip in self._skips if skip[2] not in moot or self._is_stated_result(skip)]
        )
        blind_spots = evaluation.filing.document.blind_spots
        return (
            *(_remembered if evaluation.graph.is_small else _entries)(skips),
            *evaluation.approval.unpinned(evaluation.arithmetic),
            *[_entry("core.file-format", None, None, reason) for reason in blind_spots],
        )

    def _is_stated_result(self, skip: Skip) -> bool:
        rule, row, _ = skip
        if row is None or not isinstance(rule, Derivation):
            return False
        return row.cells[rule.figure] in self._evaluation.stated

    def for_review(self) -> Iterator[ForReview]:
        layout = self._evaluation.layout
        for rule in layout.methodology.reviews:
            if rule.at is None and rule.when is None:
                yield _for_review(rule, None)
                continue
            rows = [row for row in layout.rows(rule.table) if self._calls_for(rule, row)]
            if not rows:
                continue
            figure = rule.at.path if rule.at is not None else None
            if rule.at is not None and len(rows) == 1:
                figure = path_text(rows[0].path_to(rule.at))
            yield _for_review(rule, figure)

    def _calls_for(self, rule: Review, row: Row) -> bool:
        place, evaluation = rule.at, self._evaluation
        if isinstance(place, Section):
            if (place, row) in evaluation.layout.absent:
                return False
        elif place is not None and row.cells[place] not in evaluation.arithmetic.values:
            return False
        try:
            when = None if rule.when is None else evaluation.tracks.bind(rule.when, row)
            return when is None or bool(span(when, evaluation.tracks.corrected.__getitem__)[1])
        except UnavailableError:
            return False


@cache
def _rules_by_table(methodology: Methodology) -> dict[Table, list[Rule]]:
    rules: dict[Table, list[Rule]] = {}
    for rule in methodology.rules:
        if rule.table is not None and not isinstance(rule, Review):
            rules.setdefault(rule.table, []).append(rule)
    return rules


def _entries(skips: tuple[Skip, ...]) -> tuple[NotChecked, ...]:
    entries: dict[tuple[Rule, str], NotChecked] = {}
    for rule, row, gap in skips:
        if gap.why is Why.INAPPLICABLE and not _states_result(rule):
            continue
        reason = gap.reason
        if gap.why is Why.UNDEFINED:
            reason = f"a figure has no value, as {reason}"
        elif row is not None and row.table is not None and gap.why is Why.ABSENT:
            reason = reason.replace(path_text(row.path), f"{row.table.path}[*]")
        if row is None or row.table is None or (rule, reason) in entries:
            entries[rule, reason] = _not_checked(rule, None, reason)
        else:
            entries[rule, reason] = _not_checked(rule, path_text(row.path_to(rule.at)), reason)
    return tuple({id(entry): entry for entry in entries.values()}.values())


_remembered = lru_cache(maxsize=64)(_entries)


def _not_checked(rule: Rule, figure: str | None, reason: str) -> NotChecked:
    place = figure or (None if rule.at is None else rule.at.path)
    return _entry(rule.id, rule.clause, place, reason)


# The same entries recur from filing to filing, and are slow to make and to pass between processes.
@lru_cache(maxsize=4096)
def _entry(rule: str, clause: str | None, figure: str | None, reason: str) -> NotChecked:
    return NotChecked(rule=rule, clause=clause, figure=figure, reason=reason)


@lru_cache(maxsize=4096)
def _for_review(rule: Review, figure: str | None) -> ForReview:
    return ForReview(rule=rule.id, clause=rule.clause, figure=figure or None, message=rule.message)


def _states_result(rule: Rule) -> bool:
    return isinstance(rule, Derivation) and rule.figure.is_result


def _enclosing(section: Section) -> Iterator[Section]:
    """The sections around one, within its row."""
    outer = section.parent
    while outer is not None and outer is not section.table:
        yield outer
        outer = outer.parent
