"""A run of `check`, from its options to its report."""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import field, replace
from datetime import date
from functools import partial

from tariffcheck._config.model import Config
from tariffcheck._engine.arithmetic import exact_arithmetic
from tariffcheck._engine.reuse import Graphs, lasting_graphs
from tariffcheck._errors import TariffcheckError, did_you_mean
from tariffcheck._findings.catalogue import CORE_RULES, UNCHECKED_RULES, rules_of
from tariffcheck._findings.policy import Policy, selects
from tariffcheck._model.figures import Severity
from tariffcheck._model.rules import SEVERITIES
from tariffcheck._records import record
from tariffcheck._report import ConfigUsed, FilingReport, Notice, Report, RuleInfo
from tariffcheck._run.checker import Checker, Outcome, unchecked
from tariffcheck._run.crossing import offers_for
from tariffcheck._run.opening import Opener, load_map
from tariffcheck._run.pool import run_tasks
from tariffcheck._run.registry import Registry, describe, installed
from tariffcheck._run.sources import SUFFIXES, Input, Source
from tariffcheck._run.spellings import near_namesakes
from tariffcheck._version import __version__

Progress = Callable[[Iterator[Outcome], int], Iterable[Outcome]]
"""Wraps the outcomes as they come, given how many there will be."""


@record(frozen=True)
class Options:
    config: str | None = None
    select: tuple[str, ...] = ()
    ignore: tuple[str, ...] = ()
    fail_on: Severity = "error"
    detail: bool = False
    map: str | None = None
    trusted: bool = False
    """Whether a run of one filing names the chief inputs that it rests on."""
    today: date = field(default_factory=date.today)


def make_checker(
    options: Options, config_text: bytes | None = None, registry: Registry | None = None
) -> Checker:
    registry = registry or installed()
    if options.fail_on not in SEVERITIES:
        raise TariffcheckError(f"fail_on is one of {', '.join(SEVERITIES)}.")
    for option, patterns in (("select", options.select), ("ignore", options.ignore)):
        for pattern in patterns:
            _check_pattern(option, pattern, registry)
    config = Config()
    if options.config is not None:
        from tariffcheck._config.reader import read_config

        text = config_text or read_config_file(options.config)
        config = read_config(options.config, text, registry, UNCHECKED_RULES)
    policy = Policy(config, options.today, options.select, options.ignore, options.fail_on)
    opener = Opener(None if options.map is None else load_map(options.map, registry))
    graphs = Graphs() if config.settings else lasting_graphs()
    return Checker(registry, policy, options.detail, opener, graphs=graphs)


def read_config_file(path: str) -> bytes:
    try:
        return Source(path).read()
    except TariffcheckError as error:
        raise TariffcheckError(f"{path}: {error}") from None


def _check_pattern(option: str, pattern: str, registry: Registry) -> None:
    if option == "ignore" and pattern in UNCHECKED_RULES:
        raise TariffcheckError(f"--ignore: {pattern} says why nothing was checked, so it stays.")
    if not any(selects(pattern, rule) for rule in CORE_RULES):
        rules = [rule.id for rule in registry.rules()]
        if not any(selects(pattern, rule) for rule in rules):
            advice = did_you_mean(pattern, rules, cutoff=0)
            raise TariffcheckError(f'--{option}: there is no rule "{pattern}".{advice}')


class Run:
    def __init__(
        self,
        inputs: Sequence[Input],
        options: Options,
        registry: Registry | None = None,
        beside: Iterable[str] = (),
    ) -> None:
        """Reads the configuration and finds the filings. Raises if the options are bad.

        The files `beside` serve the checks across filings, and are reported only if one fails.
        """
        text = None if options.config is None else read_config_file(options.config)
        self._checker = make_checker(options, text, registry)
        self._trusted = options.trusted
        self._remake = partial(make_checker, options, text)
        self._inputs: list[tuple[Input, list[object]]] = []
        self._sources: dict[object, Source] = {}
        for given in inputs:
            sources = self._checker.opener.sources(given)
            self._inputs.append((given, keys := [*map(_identity, sources)]))
            for key, source in zip(keys, sources, strict=True):
                if self._sources.setdefault(key, source).scanned and not source.scanned:
                    self._sources[key] = source
        others = (Source(name, scanned=True) for name in beside if name.lower().endswith(SUFFIXES))
        self._beside = [source for source in others if _identity(source) not in self._sources]

    @property
    def named_files(self) -> list[str]:
        """The files that the run will read, but for those that a scan came upon."""
        named = (s for s in self._sources.values() if s.content is None and not s.scanned)
        return [name for source in named for name in self._checker.opener.files_of(source)]

    @property
    def sources(self) -> list[Source]:
        return list(self._sources.values())

    @property
    def opener(self) -> Opener:
        return self._checker.opener

    def report(self, jobs: int | None = 1, progress: Progress | None = None) -> Report:
        checker, policy = self._checker, self._checker.policy
        sources: list[tuple[object, Source]] = []
        notices: list[Notice] = []
        for key, source in self._sources.items():
            with exact_arithmetic():
                parts, remarks = checker.opener.split(source)
            sources += [(key, part) for part in parts]
            for remark in remarks:
                notices += policy.notice(remark.rule, remark.message, source.name)
        tasks = [(source, None) for _, source in sources]
        checker = replace(checker, trusted=self._trusted and len(tasks) == 1)
        outcomes: Iterable[Outcome] = run_tasks(checker, self._remake, tasks, jobs)
        if progress is not None:
            outcomes = progress(iter(outcomes), len(tasks))
        reports = list(zip(sources, _loading_plugins(outcomes, checker.registry), strict=True))
        checked = [(source, report) for (_, source), report in reports if report]
        found = {key for (key, _), report in reports if report}
        others = self._others(jobs)
        filings = self._with_links(checked + others, jobs)
        known = filings[len(checked) : len(checked) + len(others)]
        for later, earlier in near_namesakes([*known, *filings[: len(checked)]]):
            message = (
                f'"{later.licensee}" is spelt almost like "{earlier.licensee}" in {earlier.path}. '
                "If they are one licensee, the checks across their filings did not run."
            )
            notices += policy.notice("core.similar-licensee", message, later.path)
        filings[len(checked) : len(checked) + len(others)] = [
            after
            for (_, before), after in zip(others, known, strict=True)
            if after.count("error") > before.count("error")
        ]
        filings += self._empty_folders(found)

        for (_, source), report in reports:
            if report is None:
                notices += policy.notice("core.skipped", _why_skipped(source), source.name)
        notices += policy.idle_waivers(filings)
        ids = sorted({filing.methodology for filing in filings if filing.methodology})
        rules = self._rules_named(filings, ids)
        for _, failure in sorted(checker.registry.failures.items()):
            if not any(f.message == failure for filing in filings for f in filing.findings):
                notices += policy.notice("core.plugin-load", failure)
        config, map = policy.config, checker.opener.map
        return Report(
            version=__version__,
            plugins={id: checker.registry.version(id) for id in ids},
            config=ConfigUsed(
                path=config.path,
                sha256=config.sha256,
                select=policy.select,
                ignore=policy.ignore,
                fail_on=policy.fail_on,
                map=map.name if map else None,
                map_sha256=map.sha256 if map else None,
            ),
            filings=tuple(filings),
            notices=tuple(notices),
            rules=rules | {notice.rule: CORE_RULES[notice.rule] for notice in notices},
        )

    def _others(self, jobs: int | None) -> list[tuple[Source, FilingReport]]:
        tasks = [(source, None) for source in self._beside]
        reports = zip(
            self._beside, run_tasks(self._checker, self._remake, tasks, jobs), strict=True
        )
        return [(source, report) for source, report in reports if report and report.citation]

    def _with_links(
        self, checked: list[tuple[Source, FilingReport]], jobs: int | None
    ) -> list[FilingReport]:
        filings = [report for _, report in checked]
        try:
            offers = dict(offers_for(self._checker, checked))
        except Exception as error:
            message = f"The checks across filings failed: {describe(error)}."
            return [*filings, unchecked("<run>", "core.plugin-failure", message)]
        tasks = [(checked[index][0], offered) for index, offered in offers.items()]
        again = list(run_tasks(self._checker, self._remake, tasks, jobs))
        for index, report in zip(offers, again, strict=True):
            filings[index] = report or filings[index]
        return filings

    def _empty_folders(self, found: set[object]) -> Iterator[FilingReport]:
        for given, keys in self._inputs:
            if found.isdisjoint(keys):
                message = "No filing (JSON or a spreadsheet) was found in this folder."
                yield unchecked(str(given), "core.unreadable", message)

    def _rules_named(self, filings: list[FilingReport], ids: list[str]) -> dict[str, RuleInfo]:
        registry = self._checker.registry
        named = {finding.rule for filing in filings for finding in filing.findings}
        rules = {rule: info for rule, info in CORE_RULES.items() if rule in named}
        assessed = {filing.methodology for filing in filings if filing.citation}
        for id in ids:
            methodology = registry.methodology(id)
            if id in assessed and len(rules) < len(named):
                rules |= rules_of(methodology, registry.links(methodology), named)
        return rules


def _loading_plugins(outcomes: Iterable[Outcome], registry: Registry) -> Iterator[Outcome]:
    """The checks across filings will need them, and workers are busy meanwhile."""
    seen = set()
    for outcome in outcomes:
        if outcome and outcome.citation and (id := outcome.methodology) and id not in seen:
            seen.add(id)
            with suppress(Exception):  # They will also say what is wrong.
                registry.links(registry.methodology(id))
        yield outcome


def _why_skipped(source: Source) -> str:
    if source.name.lower().endswith(".json"):
        return "Passed over: this is plainly no filing."
    return (
        "Passed over, and not checked: no sheet has tariffcheck's keys. "
        "If this is an application in a form of its own, choose its map (--map)."
    )


def _identity(source: Source) -> object:
    """A file is checked once, however often it is named."""
    return os.path.abspath(source.name) if source.content is None else id(source)
