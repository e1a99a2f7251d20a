"""Reading `tariffcheck.toml`. A mistake is refused: it never quietly turns a check off."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from decimal import Decimal
from functools import cached_property
from typing import Protocol

from tariffcheck._config.entries import Entry, parse_toml
from tariffcheck._config.model import GAP_SHARE, Approved, Config, Waiver
from tariffcheck._errors import TariffcheckError, did_you_mean
from tariffcheck._filing.spelling import SpellingError, read_number
from tariffcheck._model.figure_paths import FigurePath, find_figure, general
from tariffcheck._model.figures import Severity
from tariffcheck._model.methodology import ENVELOPE, Methodology
from tariffcheck._model.notation import plain
from tariffcheck._model.rules import SEVERITIES, Relation
from tariffcheck._model.units import Kind, is_power_of_ten
from tariffcheck._report import RuleInfo

FORMAT_VERSION = 1
_TOP = (
    *("format_version", "unexplained_gap", "approved", "waivers"),
    *("severities", "steps", "settings"),
)
_BOUNDS: dict[str, Relation] = {"equals": "equals", "min": "at least", "max": "at most"}


class Installed(Protocol):
    def methodology(self, id: str) -> Methodology: ...
    def methodologies(self) -> list[Methodology]: ...
    def rules(self) -> list[RuleInfo]: ...


def read_config(path: str, content: bytes, installed: Installed, fixed: Collection[str]) -> Config:
    """`fixed` names the rules that no configuration may touch."""
    top = parse_toml(path, content).allow(_TOP)
    if "format_version" in top.values and top.number("format_version") != FORMAT_VERSION:
        top.refuse("format_version", f"This tariffcheck reads format_version {FORMAT_VERSION}.")
    reader = _Reader(installed, fixed)
    approved = [(entry, reader.approved(entry)) for entry in top.tables("approved")]
    _refuse_contradictions(approved)
    has_gap = "unexplained_gap" in top.values
    return Config(
        path=path,
        sha256=hashlib.sha256(content).hexdigest(),
        approved=tuple(value for _, value in approved),
        waivers=tuple(map(reader.waiver, top.tables("waivers"))),
        severities=dict(reader.severities(top.table("severities"))),
        steps={m.id: _steps(m, entry) for m, entry in reader.by_methodology(top.table("steps"))},
        settings={
            m.id: _settings(m, entry) for m, entry in reader.by_methodology(top.table("settings"))
        },
        gap_share=top.fraction("unexplained_gap") if has_gap else GAP_SHARE,
    )


class _Reader:
    def __init__(self, installed: Installed, fixed: Collection[str]) -> None:
        self._installed = installed
        self._fixed = fixed

    @cached_property
    def _rules(self) -> Mapping[str, RuleInfo]:
        """Methodologies of one country may share an id. Here it stands for all of them."""
        rules: dict[str, RuleInfo] = {}
        for rule in self._installed.rules():
            known = rules.setdefault(rule.id, rule)
            known = rule if known.kind == "review" else known
            rules[rule.id] = replace(known, figures=(*known.figures, *rule.figures))
        return rules

    def _methodology(self, entry: Entry, key: str, id: str) -> Methodology:
        try:
            return self._installed.methodology(id)
        except TariffcheckError as error:
            entry.refuse(key, str(error))

    def _rule(self, entry: Entry, key: str, id: str) -> RuleInfo:
        if id not in self._rules:
            entry.refuse(key, f'There is no rule "{id}".{did_you_mean(id, self._rules, cutoff=0)}')
        if id in self._fixed:
            entry.refuse(key, f"{id} says why a filing was not checked, so it cannot be changed.")
        if self._rules[id].kind == "review":
            entry.refuse(key, f"{id} is an item for review, and gives no finding.")
        return self._rules[id]

    def by_methodology(self, entry: Entry) -> Iterator[tuple[Methodology, Entry]]:
        for id in entry.values:
            yield self._methodology(entry, id, id), entry.table(id)

    def approved(self, entry: Entry) -> Approved:
        entry.allow(("methodology", "licensee", "year", "decision", "figure", *_BOUNDS))
        methodology = self._methodology(entry, "methodology", entry.text("methodology"))
        licensee, year = entry.optional_text("licensee"), entry.values.get("year")
        if year is not None and (type(year) is not int or not 1900 <= year <= 2200):
            entry.refuse("year", "year must be a year such as 2010, without quotation marks.")
        given = [key for key in _BOUNDS if key in entry.values]
        target, bounds = None, {}
        if given or "figure" in entry.values or (licensee is None and year is None):
            target = _target(entry, methodology)
            if not given or ("equals" in given and given[1:]):
                entry.refuse(None, "Give either equals, or one or both of min and max.")
            bounds = {_BOUNDS[key]: _bound(entry, key, target) for key in given}
        return Approved(methodology.id, licensee, year, entry.text("decision"), target, bounds)

    def severities(self, entry: Entry, prefix: str = "") -> Iterator[tuple[str, Severity]]:
        """A rule id may be quoted, or left for TOML to split at its dot."""
        for key, value in entry.values.items():
            if isinstance(value, dict):
                yield from self.severities(entry.table(key), f"{prefix}{key}.")
                continue
            rule = self._rule(entry, key, prefix + key)
            if value not in SEVERITIES:
                advice = did_you_mean(str(value), SEVERITIES)
                entry.refuse(key, f"A severity is one of {', '.join(SEVERITIES)}.{advice}")
            yield rule.id, value

    def waiver(self, entry: Entry) -> Waiver:
        entry.allow(("rule", "filing", "figure", "filed", "reason", "expires", "licensee"))
        rule = self._rule(entry, "rule", entry.text("rule"))
        figure = entry.optional_text("figure")
        if rule.kind != "core":
            figure = entry.text("figure")
        if figure is not None and rule.id != "core.schema":
            self._check_place(entry, figure, rule)
        if "filed" not in entry.values and rule.kind in ("formula", "limit", "link"):
            entry.refuse(None, "This entry needs filed: the value that the waiver covers.")
        filing, reason = entry.text("filing"), entry.text("reason")
        return Waiver(
            rule.id,
            filing,
            figure,
            _filed(entry),
            reason,
            entry.day("expires"),
            entry.line,
            entry.optional_text("licensee"),
        )

    def _check_place(self, entry: Entry, figure: str, rule: RuleInfo) -> None:
        places = list(rule.figures)
        if rule.kind == "core":
            members = (member for m in self._installed.methodologies() for member in m.walk())
            places = [*ENVELOPE, *(member.path for member in members)]
        if general(figure).removesuffix("[*]") not in places:
            advice = did_you_mean(general(figure), places, cutoff=0)
            entry.refuse("figure", f'{rule.id} has no findings at "{figure}".{advice}')
        if re.search(r"\[(?!\d+\])", figure):
            entry.refuse("figure", "A waiver names one row by its index, as the finding does.")


def _target(entry: Entry, methodology: Methodology) -> FigurePath:
    text = entry.text("figure")
    try:
        target = find_figure(methodology, text)
    except TariffcheckError as error:
        entry.refuse("figure", str(error))
    if target.figure.unit.step is None:
        entry.refuse("figure", f"{text} is not a number, so it cannot have an approved value.")
    return target


def _bound(entry: Entry, key: str, target: FigurePath) -> Decimal:
    is_rate = target.figure.unit.kind is Kind.RATE
    value = entry.number(key, is_rate=is_rate)
    if not target.figure.domain.admits(value):
        advice = ' A rate is a fraction such as 0.085, or text such as "8.5%".' if is_rate else ""
        entry.refuse(key, f"{target.text} can never be {plain(value)}.{advice}")
    return value


def _refuse_contradictions(approved: list[tuple[Entry, Approved]]) -> None:
    """Two decisions on one figure of one filing that no value could satisfy."""
    by_figure: dict[object, list[tuple[Entry, Approved]]] = {}
    for entry, value in approved:
        if value.target is not None:
            alike = by_figure.setdefault(value.target[:2], [])
            alike.append((entry, value))
            for other_entry, other in alike:
                scopes = (value.licensee, other.licensee), (value.year, other.year)
                bounds = [*value.bounds.items(), *other.bounds.items()]
                lows = [bound for relation, bound in bounds if relation != "at most"]
                highs = [bound for relation, bound in bounds if relation != "at least"]
                overlap = all(None in pair or pair[0] == pair[1] for pair in scopes)
                if overlap and lows and highs and max(lows) > min(highs):
                    also = "" if other is value else f" and the one on line {other_entry.line}"
                    entry.refuse(None, f"No value of {value.target.text} meets this entry{also}.")


def _filed(entry: Entry) -> Decimal | str | None:
    value = entry.values.get("filed")
    if value is None or type(value) in (int, Decimal):
        return None if value is None else entry.number("filed")
    if isinstance(value, bool):
        return "yes" if value else "no"
    try:
        return read_number(str(value), is_rate=True)
    except SpellingError:
        return str(value)


def _steps(methodology: Methodology, entry: Entry) -> dict[str, Decimal]:
    units = {figure.unit.name for figure in methodology.figures() if figure.unit.step}
    entry.allow(sorted(units), "unit")
    steps = {unit: entry.number(unit, is_rate=unit == "rate") for unit in entry.values}
    for unit, step in steps.items():
        if not is_power_of_ten(step) or not -15 <= step.adjusted() <= 15:
            entry.refuse(unit, "A coarsest step is a power of ten, such as 100 or 0.001.")
    return {unit: step.normalize() for unit, step in steps.items()}


def _settings(methodology: Methodology, entry: Entry) -> dict[str, Decimal]:
    settings = methodology.settings
    entry.allow(settings, "setting")
    return {
        key: entry.fraction(key)
        if getattr(settings[key].unit, "kind", None) is Kind.RATE
        else entry.number(key)
        for key in entry.values
    }
