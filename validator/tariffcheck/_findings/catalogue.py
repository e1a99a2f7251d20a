"""The rule reference: the host's own rules, and those that a methodology declares."""

from __future__ import annotations

from collections.abc import Iterable

from tariffcheck._model.figures import Derivation, Rule, Severity
from tariffcheck._model.methodology import Methodology
from tariffcheck._model.notation import in_words, lower_first
from tariffcheck._model.rules import SEVERITIES, Limit, Link, Requirement
from tariffcheck._report import RuleInfo

_CORE: dict[str, tuple[Severity, str]] = {
    "core.schema": ("error", "Every key is known, and every value is there and in its domain."),
    "core.incomplete": ("error", "The filing holds every section that the methodology demands."),
    "core.division-by-zero": ("error", "No formula divides by zero."),
    "core.undefined": ("error", "Every formula has a value: the rows and cases it needs exist."),
    "core.unexplained-gap": (
        "error",
        "Rounding does not move revenue by more than a set share, 0.05% unless configured.",
    ),
    "core.materiality": ("error", "Immaterial differences do not add up to a material one."),
    "core.approved-value": ("error", "A figure keeps to the value that the regulator approved."),
    "core.approved-scope": (
        "error",
        "Where values are approved for a methodology, they cover the filing's licensee and year.",
    ),
    "core.map": ("error", "Each label of the map is found once, and each row finds its place."),
    "core.contradiction": ("error", "A figure that stands in several places is the same in all."),
    "core.total-row": ("error", "No row of a table repeats the sum of others."),
    "core.repeated-row": ("error", "No row stands twice, with the same name and figures."),
    "core.suspect-input": ("error", "No input is at odds with several results that it enters."),
    "core.precision": ("warning", "Figures are rounded, and no more coarsely than is allowed."),
    "core.label-absent": ("note", "The file has the parts that the map calls optional."),
    "core.file-format": ("note", "The file's format shows all that a check needs."),
    "core.similar-licensee": ("warning", "No two licensees of a run are spelt almost alike."),
    "core.stale-merges": ("warning", "Merged cells hide no other values."),
    "core.edition": ("warning", "The filing's year is within the known life of the edition."),
    "core.unmatched-row": ("warning", "A row has its namesake in the filing that it follows."),
    "core.waiver": ("warning", "Every waiver is in date and covers a finding."),
    "core.encoding": ("note", "The file's text encoding did not have to be guessed."),
    "core.skipped": (
        "note",
        "A folder scan passed over a file that is not in our format.",
    ),
    "core.plugin-load": ("warning", "Every installed plugin loads, and has ids of its own."),
    "core.unreadable": ("error", "The path holds a filing that can be read."),
    "core.unknown-methodology": ("error", "The filing names a methodology that is installed."),
    "core.plugin-failure": ("error", "The check runs to its end."),
    "core.not-checked": (
        "error",
        "Some rule ran, none was stopped, and the headlines were recomputed.",
    ),
}
CORE_RULES = {
    rule: RuleInfo(id=rule, kind="core", severity=severity, message=message)
    for rule, (severity, message) in _CORE.items()
}
UNCHECKED_RULES = (
    *("core.unreadable", "core.unknown-methodology", "core.plugin-failure", "core.not-checked"),
)
"""These say why a filing is `unchecked`. They cannot be ignored, waived or made milder."""


def rules_of(
    methodology: Methodology, links: Iterable[Link], only: set[str] | None = None
) -> dict[str, RuleInfo]:
    """A methodology's rules by id, in the order declared."""
    linked = [link.rule for link in links]
    by_id: dict[str, list[Rule]] = {}
    for rule in (*methodology.rules, *linked):
        if only is None or rule.id in only:
            by_id.setdefault(rule.id, []).append(rule)
    return {id: _entry(methodology, rules, rules[0] in linked) for id, rules in by_id.items()}


def _entry(methodology: Methodology, rules: list[Rule], is_link: bool) -> RuleInfo:
    first = rules[0]
    formulas = (_formula(rule) + (" in the other filing" if is_link else "") for rule in rules)
    return RuleInfo(
        id=first.id,
        kind="link" if is_link else _KINDS.get(type(first), "review"),  # type: ignore[arg-type]
        severity=min((rule.severity for rule in rules), key=SEVERITIES.index),
        message=" ".join(_distinct(rule.message for rule in rules)),
        methodology=methodology.id,
        citation=methodology.citation,
        clause=", ".join(_distinct(rule.clause for rule in rules)),
        figures=_distinct(rule.at.path for rule in rules if rule.at is not None),
        formulas=_distinct(formulas),
        slips=_distinct(slip for rule in rules for slip in rule.slips),
    )


_KINDS = {Derivation: "formula", Limit: "limit", Requirement: "requirement"}
_SIGNS = {"equals": "=", "at most": "≤", "at least": "≥"}


def _formula(rule: Rule) -> str:
    if isinstance(rule, Derivation):
        text = f"{lower_first(rule.figure.label)} = {in_words(rule.formula)}"
    elif isinstance(rule, Limit):
        text = f"{lower_first(rule.figure.label)} {_SIGNS[rule.relation]} {in_words(rule.bound)}"
    elif isinstance(rule, Requirement):
        text = in_words(rule.condition)
    else:
        return ""
    return text if rule.when is None else f"{text}, where {in_words(rule.when)}"


def _distinct(texts: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(filter(None, texts)))
