"""Finding and loading plugins. One that fails is reported by name and stops no other."""

from __future__ import annotations

from collections.abc import Iterable
from functools import cache
from typing import Any, TypeVar

import pluggy

from tariffcheck import _formats, _hooks
from tariffcheck._declaring import links as declared_links
from tariffcheck._declaring import methodology as declared
from tariffcheck._declaring.freezing import Frozen
from tariffcheck._declaring.origins import blamed
from tariffcheck._errors import TariffcheckError, did_you_mean
from tariffcheck._filing.spelling import quoted
from tariffcheck._findings.catalogue import CORE_RULES, rules_of
from tariffcheck._hooks import PROJECT, Format, Map
from tariffcheck._model.methodology import METHODOLOGY_ID, Methodology
from tariffcheck._model.rules import Link, Offering
from tariffcheck._report import RuleInfo
from tariffcheck._run.entry_points import EntryPoint, entry_points
from tariffcheck._version import __version__

_T = TypeVar("_T")


class UnknownMethodologyError(TariffcheckError):
    pass


class PluginFailedError(TariffcheckError):
    pass


def describe(error: BaseException) -> str:
    """With the plugin's own file and line, if it passed through one."""
    cause = f"{type(error).__name__}: {error}".removesuffix(": ").removesuffix(".")
    return f"{cause}, at {origin}" if (origin := blamed(error)) else cause


class Registry:
    """An entry point named after a methodology's id is loaded only when that id is needed."""

    def __init__(self, entries: Iterable[EntryPoint]) -> None:
        self._manager = pluggy.PluginManager(PROJECT)
        self._manager.add_hookspecs(_hooks)
        self._methodologies: dict[str, declared.Methodology] = {}
        self._frozen: dict[str, Frozen] = {}
        self._links: dict[Methodology, dict[Link, declared_links.Link]] = {}
        self._owners: dict[str, str] = {}
        self._entries: dict[str, EntryPoint | None] = {}
        self.formats: dict[str, Format] = {}
        self._maps: dict[str, Map] = {}
        self.failures: dict[str, str] = {}
        """What went wrong, by plugin."""
        self._waiting = list(entries)
        self.add(_formats, "built-in formats")
        for name in sorted({entry.name for entry in self._waiting}):
            if not METHODOLOGY_ID.fullmatch(name):
                self._load(name)

    def methodology(self, id: str) -> Methodology:
        return self.frozen(id).model

    def frozen(self, id: str) -> Frozen:
        self._load(id)
        if id not in self._methodologies and id not in self.failures:
            self.methodologies()
        if id in self._methodologies:
            if not self._frozen[id].is_current:  # A later hook has declared more.
                self._frozen[id] = Frozen(self._methodologies[id])
            return self._frozen[id]
        if id in self.failures:
            raise PluginFailedError(self.failures[id])
        known = sorted(self._methodologies)
        advice = did_you_mean(id, known) or f" Installed: {', '.join(known) or 'none'}."
        raise UnknownMethodologyError(f"No methodology {quoted(id)} is installed.{advice}")

    def methodologies(self) -> list[Methodology]:
        for name in sorted({entry.name for entry in self._waiting}):
            self._load(name)
        return [self.methodology(id) for id in sorted(self._methodologies)]

    def edition_for(self, id: str, year: int) -> str | None:
        """Another edition of the same methodology that applied in a year."""
        family = id.rpartition("-")[0]
        known = {entry.name for entry in self._waiting} | self._methodologies.keys()
        for other in sorted(known - {id}, reverse=True):
            if other.rpartition("-")[0] == family:
                self._load(other)
                edition = self.methodology(other).edition if other in self._methodologies else None
                if edition and edition.first_year <= year <= (edition.last_year or year):
                    return other
        return None

    def map(self, name: str, *, or_file: bool = False) -> Map | None:
        """The plugins of the country that the name starts with are asked first."""
        country = name.partition("-")[0] + "-"
        for plugin in sorted(
            {e.name for e in self._waiting}, key=lambda n: (not n.startswith(country), n)
        ):
            if name not in self._maps:
                self._load(plugin)
        if name not in self._maps and not or_file:
            known = sorted(self._maps)
            advice = did_you_mean(name, known) or f" Installed: {', '.join(known) or 'none'}."
            raise TariffcheckError(f"There is no map or file {quoted(name)}.{advice}")
        return self._maps.get(name)

    def maps(self) -> list[Map]:
        self.methodologies()
        return [self._maps[name] for name in sorted(self._maps)]

    def version(self, id: str) -> str:
        """The version of the distribution that provides a methodology."""
        entry = self._entries.get(id)
        return entry.dist.version if entry and entry.dist else __version__

    def links(self, methodology: Methodology) -> list[Link]:
        if methodology not in self._links:
            frozen = self._frozen[methodology.id]
            offered = self._manager.hook.tariffcheck_links(
                methodology=self._methodologies[methodology.id]
            )
            own = (link for links in reversed(offered) for link in links if frozen.owns(link))
            self._links[methodology] = {frozen.link(link): link for link in own}
        return list(self._links[methodology])

    def offering(self, link: Link) -> Offering:
        """The other side of a link. Only now need the other methodology be loaded."""
        written = next(links[link] for links in self._links.values() if link in links)
        return self.frozen(link.source_methodology).offering(written)

    def rules(self) -> list[RuleInfo]:
        """Every rule of the host and of every plugin. Two methodologies may share an id."""
        rules = list(CORE_RULES.values())
        for methodology in self.methodologies():
            try:
                rules += rules_of(methodology, self.links(methodology)).values()
            except Exception as error:
                failure = f"The links of {methodology.id} failed to load: {describe(error)}."
                self.failures[methodology.id] = failure
        return rules

    def add(self, plugin: object, name: str, entry: EntryPoint | None = None) -> None:
        if self._manager.is_registered(plugin):
            return
        self._manager.register(plugin, f"{name} #{len(self._manager.get_plugins())}")
        try:
            self._manager.check_pending()
            methodologies = self._ask(plugin, "tariffcheck_methodologies", declared.Methodology)
            frozen = [Frozen(methodology) for methodology in methodologies]
            formats = self._ask(plugin, "tariffcheck_formats", Format)
            maps = self._ask(plugin, "tariffcheck_maps", Map)
        except BaseException:
            self._manager.unregister(plugin)
            raise
        for methodology, model in zip(methodologies, frozen, strict=True):
            if entry is None or methodology.id != entry.name:
                self._load(methodology.id)  # The entry point named after an id has first claim.
            if self._claim(f"methodology id {methodology.id}", name):
                self._methodologies[methodology.id] = methodology
                self._frozen[methodology.id] = model
                self._entries[methodology.id] = entry
        for format in formats:
            if self._claim(f"format name {format.name}", name):
                self.formats[format.name] = format
        for map in maps:
            if self._claim(f"map name {map.name}", name):
                self._maps[map.name] = map

    def _load(self, name: str) -> None:
        entries = [entry for entry in self._waiting if entry.name == name]
        if not entries:
            return
        self._waiting = [entry for entry in self._waiting if entry.name != name]
        if entries[1:]:
            entries.sort(key=lambda e: (not e.dist or e.dist.name != PROJECT, e.value))
        for entry in entries:
            title = f"{entry.name} ({entry.value})"
            try:
                self.add(entry.load(), title, entry)
            except (Exception, SystemExit) as error:
                self.failures[name] = f"The plugin {title} failed to load: {describe(error)}."

    def _ask(self, plugin: object, hook: str, kind: type[_T]) -> list[_T]:
        """One plugin's answer to a hook, so that a failure is laid at its own door."""
        others = [other for other in self._manager.get_plugins() if other is not plugin]
        answers: list[Any] = self._manager.subset_hook_caller(hook, others)()
        items = [item for answer in answers for item in answer]
        if not all(isinstance(item, kind) for item in items):
            raise TypeError(f"{hook} must give {kind.__name__} objects")
        return items

    def _claim(self, what: str, plugin: str) -> bool:
        if what in self._owners:
            taken = f"The plugin {plugin} takes the {what}, which {self._owners[what]} already uses"
            self.failures[f"{plugin} {what}"] = f"{taken}. That part of it is left out."
            return False
        self._owners[what] = plugin
        return True


@cache
def installed() -> Registry:
    return Registry(entry_points(PROJECT))
