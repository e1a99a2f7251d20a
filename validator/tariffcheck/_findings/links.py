"""Holding a filing to figures of other filings in the run."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from functools import cache
from typing import NamedTuple, TypeAlias

from tariffcheck._documents.document import Problem
from tariffcheck._engine.arithmetic import Arithmetic
from tariffcheck._engine.cells import Gap, Quoted, Row, Span, UnavailableError, Why
from tariffcheck._engine.graph import BoundLimit, Graph, Limits
from tariffcheck._engine.intervals import meets
from tariffcheck._engine.rounding import stated_span
from tariffcheck._engine.selection import as_key
from tariffcheck._engine.tracks import Skip, Tracks
from tariffcheck._model.expressions import Node, Value
from tariffcheck._model.paths import fold_name, path_text
from tariffcheck._model.rules import Link, Offering
from tariffcheck._model.units import Kind

_Key: TypeAlias = tuple[Value, ...]
_UNMATCHED = "core.unmatched-row"


class Offer(NamedTuple):
    """One figure of one filing, put up for comparison."""

    key: tuple[Value, ...]
    year: int
    origin: str
    """The figure and the file, for messages."""
    value: Decimal
    span: Span
    exact: bool
    corrected: tuple[Decimal, Span] | None
    """What the figure should be, if that filing has it wrong."""


Offers: TypeAlias = Mapping[tuple[tuple[str, str, str], str], Sequence[Offer]]
"""By link and folded licensee."""


class Linked(NamedTuple):
    limits: Limits
    """One for each figure that another filing speaks for."""
    skips: list[Skip]
    strangers: list[Problem]
    """A warning for each row whose name the other filing does not know."""


def offers_of(tracks: Tracks, offering: Offering, name: str) -> Iterator[Offer]:
    """What a filing has to offer under a link."""
    arithmetic, figure = tracks.arithmetic, offering.figure
    graph, year = arithmetic.graph, arithmetic.readings.filing.year
    for row in graph.layout.rows(offering.table):
        holder = graph.layout.top if figure.table is None else row.context[figure.table]
        cell = holder.cells[figure]
        try:
            key, value, span = (
                _key(graph, offering.key, row),
                arithmetic.values[cell],
                tracks.filed[cell],
            )
        except UnavailableError:
            continue
        if year is None:
            continue
        exact = offering.exact and cell in tracks.stated
        if cell in tracks.stated:
            value = tracks.stated[cell]
        if exact:
            span = value, value
        elif cell in tracks.stated and (arithmetic.is_computed(cell) or figure.rounded):
            span = stated_span(value, tracks.steps[figure.unit])
        corrected = (tracks.right[cell], tracks.corrected[cell]) if cell in tracks.causes else None
        yield Offer(key, year, f"{path_text(cell.path)} in {name}", value, span, exact, corrected)


def link_limits(arithmetic: Arithmetic, links: Iterable[Link], offers: Offers) -> Linked:
    limits: Limits = {}
    skips: list[Skip] = []
    strangers, graph, year = {}, arithmetic.graph, arithmetic.readings.filing.year or 0
    for link in links:
        rule, held = link.rule, _Held(link, offers, year) if offers else None
        gaps: list[Gap] = []
        rows = graph.layout.rows(rule.table, gaps)
        if gaps and rule.when is None:
            skips += [(rule, None, gap) for gap in gaps]
        for row in rows:
            cell = row.cells[rule.figure]
            try:
                if rule.when is None or graph.binder.settle(rule.when, row):
                    value = arithmetic.readings.stated.get(cell, arithmetic.values[cell])
                    limit = _limit(arithmetic, link, row, value, held)
                    if isinstance(limit, Gap):
                        skips.append((rule, row, limit))
                    else:
                        limits[cell] = (*limits.get(cell, ()), limit)
            except UnavailableError as error:
                skips.append((rule, row, error.gap))
                if error.gap.rule == _UNMATCHED:
                    message = f"{path_text(row.path)} was not compared: {error.gap.reason}."
                    strangers[row] = Problem(row.path, f"{message} Is it new?", _UNMATCHED)
    return Linked(limits, skips, list(strangers.values()))


class _Held(dict[str, tuple[dict[_Key, list[Offer]], set[_Key]]]):
    """For each licensee, its offers under one link by their keys, and the keys without names."""

    def __init__(self, link: Link, offers: Offers, year: int) -> None:
        self._link, self._offers, self._year = link, offers, year

    def __missing__(self, licensee: str) -> tuple[dict[_Key, list[Offer]], set[_Key]]:
        link, by_key = self._link, dict[_Key, list[Offer]]()
        for offer in self._offers.get((link.name, fold_name(licensee)), ()):
            if link.licensee is not None or offer.year < self._year:
                by_key.setdefault(offer.key, []).append(offer)
        self[licensee] = by_key, {_but_names(link, key) for key in by_key}
        return self[licensee]


def _limit(
    arithmetic: Arithmetic, link: Link, row: Row, value: Value, held: _Held | None
) -> BoundLimit | Gap:
    graph, rule = arithmetic.graph, link.rule
    named = None if link.licensee is None else graph.binder.settle(link.licensee, row)
    if held is None:
        return _nothing_to_compare(link)
    by_key, nameless = held[(arithmetic.readings.filing.licensee if named is None else named) or ""]
    key = _key(graph, link.key, row) if by_key else ()
    found = by_key.get(key)
    if not found and by_key and _but_names(link, key) in nameless:
        reason = "the other filing has no row of this name"
        raise UnavailableError(Gap(Why.ABSENT, reason, _UNMATCHED))
    if not found:
        return _nothing_to_compare(link)
    latest = max(offer.year for offer in found)
    offer, *versions = (offer for offer in found if offer.year == latest)
    if other := next((other for other in versions if not meets(other.span, offer.span)), None):
        reason = f"{offer.origin} and {other.origin} differ, and either may be the valid version"
        return Gap(Why.ABSENT, reason)
    located = replace(rule, message=f"{rule.message} The other figure is {offer.origin}.")
    # Going on from the right figure is no mistake, though the other filing has it wrong.
    if offer.corrected and meets((value, value), offer.corrected[1]):
        return BoundLimit(located, Quoted(*offer.corrected))
    return BoundLimit(located, Quoted(offer.value, offer.span), exact=offer.exact)


@cache
def _nothing_to_compare(link: Link) -> Gap:
    wanted = f"no {link.source_methodology} filing of the licensee named"
    wanted = "no earlier filing of this licensee" if link.licensee is None else wanted
    return Gap(Why.ABSENT, f"{wanted} in this run holds the figure to compare")


def _but_names(link: Link, key: _Key) -> _Key:
    """A key without the parts that the filer is free to respell."""
    kinds = (getattr(getattr(part, "unit", None), "kind", None) for part in link.key)
    return tuple(value for kind, value in zip(kinds, key, strict=True) if kind is not Kind.TEXT)


def _key(graph: Graph, parts: tuple[Node, ...], row: Row) -> tuple[Value, ...]:
    return tuple(as_key(graph.binder.settle(part, row)) for part in parts)
