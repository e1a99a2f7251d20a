"""Holding a filing to figures of other filings in the run."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from decimal import Decimal
from typing import NamedTuple, TypeAlias

from tariffcheck._documents.document import Problem
from tariffcheck._engine.binding import as_key
from tariffcheck._engine.cells import (
    BoundLimit,
    Cell,
    Gap,
    Quoted,
    Row,
    Span,
    UnavailableError,
    Why,
)
from tariffcheck._engine.graph import Graph
from tariffcheck._engine.intervals import meets
from tariffcheck._engine.rounding import stated_span
from tariffcheck._engine.tracks import Skip, Tracks
from tariffcheck._model.expressions import Expr, Value
from tariffcheck._model.links import Link
from tariffcheck._model.paths import fold_name, path_text
from tariffcheck._model.units import Kind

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


def offers_of(tracks: Tracks, link: Link, name: str) -> Iterator[Offer]:
    """What a filing has to offer under a link."""
    graph, figure, year = tracks.graph, link._source, tracks.graph.filing.year
    for row in graph.rows(figure._table):
        cell = row.cells[figure]
        try:
            key = _key(graph, link._source_key, row)
        except UnavailableError:
            continue
        if cell.value is None or year is None:
            continue
        value, span, exact = cell.stated, cell.filed, link._exact and cell.stated is not None
        if value is None:
            value = cell.value
        elif exact:
            span = value, value
        elif cell.is_computed or figure._rounded:
            span = stated_span(value, tracks.steps[figure.unit])
        corrected = (cell.right, cell.corrected) if cell.causes else None
        yield Offer(key, year, f"{path_text(cell.path)} in {name}", value, span, exact, corrected)


def attach_links(
    graph: Graph, links: Iterable[Link], offers: Offers
) -> tuple[list[Skip], list[Problem]]:
    """Put a limit on each figure that another filing speaks for.

    Returns the rest, and a warning for each row whose name the other filing does not know.
    """
    skips, strangers = [], {}
    for link in links:
        rule = link._rule
        for row in graph.rows(rule.table):
            cell = row.cells[rule.figure]
            try:
                if rule.when is None or graph.binder.settle(rule.when, row):
                    if cell.value is None:
                        raise cell.unavailable()
                    graph.add_limit(cell, _limit(graph, link, row, offers))
            except UnavailableError as error:
                skips.append(Skip(rule, row, error.gap))
                if error.gap.rule == _UNMATCHED:
                    message = f"{path_text(row.path)} was not compared: {error.gap.reason}."
                    strangers[row] = Problem(row.path, f"{message} Is it new?", _UNMATCHED)
    return skips, list(strangers.values())


def _limit(graph: Graph, link: Link, row: Row, offers: Offers) -> BoundLimit:
    filing, rule = graph.filing, link._rule
    if link._licensee is None:
        licensee, wanted = filing.licensee, "no earlier filing of this licensee"
    else:
        licensee = graph.binder.settle(link._licensee, row)
        wanted = f"no {link._source_methodology.id} filing of the licensee named"
    held = [
        offer
        for offer in offers.get((link._name, fold_name(licensee or "")), ())
        if link._licensee is not None or offer.year < (filing.year or 0)
    ]
    key = _key(graph, link._key, row) if held else ()
    found = [offer for offer in held if offer.key == key]
    if not found and any(_but_names(link, offer.key) == _but_names(link, key) for offer in held):
        reason = "the other filing has no row of this name"
        raise UnavailableError(Gap(Why.ABSENT, reason, _UNMATCHED))
    if not found:
        raise UnavailableError(Gap(Why.ABSENT, f"{wanted} in this run holds the figure to compare"))
    latest = max(offer.year for offer in found)
    offer, *versions = (offer for offer in found if offer.year == latest)
    if other := next((other for other in versions if not meets(other.span, offer.span)), None):
        reason = f"{offer.origin} and {other.origin} differ, and either may be the valid version"
        raise UnavailableError(Gap(Why.ABSENT, reason))
    located = replace(rule, message=f"{rule.message} The other figure is {offer.origin}.")
    if offer.corrected and _follows(row.cells[rule.figure], offer.corrected[1]):
        return BoundLimit(located, Quoted(*offer.corrected))
    return BoundLimit(located, Quoted(offer.value, offer.span), exact=offer.exact)


def _but_names(link: Link, key: tuple[Value, ...]) -> list[Value]:
    """A key without the parts that the filer is free to respell."""
    kinds = (getattr(getattr(part, "unit", None), "kind", None) for part in link._key)
    return [value for kind, value in zip(kinds, key, strict=True) if kind is not Kind.TEXT]


def _follows(cell: Cell, corrected: Span) -> bool:
    """Going on from the right figure is no mistake, though the other filing has it wrong."""
    value = cell.value if cell.stated is None else cell.stated
    return value is not None and meets((value, value), corrected)


def _key(graph: Graph, parts: tuple[Expr, ...], row: Row) -> tuple[Value, ...]:
    return tuple(as_key(graph.binder.settle(part, row)) for part in parts)
