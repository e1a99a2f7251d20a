"""Checks across filings. One that others speak for is checked again, with their figures."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from typing import TypeAlias

from tariffcheck._findings.links import Offer, Offers
from tariffcheck._model.paths import fold_name
from tariffcheck._model.rules import Link
from tariffcheck._report import FilingReport
from tariffcheck._run.checker import Checker
from tariffcheck._run.sources import Source

_Owner: TypeAlias = tuple[str | None, str]
"""A methodology and a folded licensee."""


def offers_for(
    checker: Checker, checked: list[tuple[Source, FilingReport]]
) -> Iterator[tuple[int, Offers]]:
    """For each filing that has any, its place in `checked` and what the others offer it."""
    dated = {i: r for i, (_, r) in enumerate(checked) if r.citation and r.licensee and r.year}
    owners = {index: (report.methodology, _licensee(report)) for index, report in dated.items()}
    latest: dict[_Owner, int] = {}
    for owner, report in zip(owners.values(), dated.values(), strict=True):
        latest[owner] = max(latest.get(owner, 0), report.year or 0)
    registry = checker.registry
    ids = sorted({id for id, _ in latest if id})
    links = {id: registry.links(registry.methodology(id)) for id in ids}
    every_link = [link for id in ids for link in links[id]]

    offers: dict[tuple[str, str, str], dict[str, list[Offer]]] = defaultdict(dict)
    for index, report in dated.items():
        owner, year = owners[index], report.year or 0
        if wanted := [link for link in every_link if _is_wanted(link, owner, year, latest)]:
            for link, found in zip(wanted, checker.offers(checked[index][0], wanted), strict=True):
                offers[link.name].setdefault(owner[1], []).extend(found)

    for index, report in dated.items() if offers else ():
        own = {
            (link.name, licensee): found
            for link in links[report.methodology or ""]
            for licensee, found in _from_whom(link, report, offers[link.name])
            if found
        }
        if own:
            yield index, own


def _licensee(report: FilingReport) -> str:
    return fold_name(report.licensee or "")


def _is_wanted(link: Link, source: _Owner, year: int, latest: dict[_Owner, int]) -> bool:
    if source[0] != link.source_methodology:
        return False
    if link.licensee is None:
        return latest.get((link.methodology, source[1]), 0) > year
    return any(owner[0] == link.methodology and owner != source for owner in latest)


def _from_whom(
    link: Link, report: FilingReport, by_licensee: dict[str, list[Offer]]
) -> list[tuple[str, list[Offer]]]:
    if link.licensee is not None:
        alike = link.source_methodology == link.methodology
        return [pair for pair in by_licensee.items() if not alike or pair[0] != _licensee(report)]
    own = by_licensee.get(_licensee(report), [])
    return [(_licensee(report), [offer for offer in own if offer.year < (report.year or 0)])]
