"""Mistakes, and the sets of them that lie behind a figure."""

from __future__ import annotations

from collections.abc import Collection, Iterable

from tariffcheck._engine.cells import Cell, Span
from tariffcheck._model.expressions import Node
from tariffcheck._model.figures import Derivation
from tariffcheck._model.rules import Limit
from tariffcheck._records import record

_MOST_LISTED = 64


@record(frozen=True, eq=False)
class Fault:
    """One mistake: a result that its formula does not give, or a breached limit."""

    cell: Cell
    rule: Derivation | Limit
    target: Node
    """The formula or the bound."""
    target_span: Span
    """Its interval on the filed track."""
    own_span: Span
    """The interval of the figure itself."""


class Causes:
    """A set of mistakes, never empty.

    Down a long table, each row's set is the last one's and one more. So a large set only points at
    its parts, and is listed when someone asks.
    """

    __slots__ = ("listed", "parts", "some")

    def __init__(self, listed: frozenset[Fault] | None, parts: Collection[Causes] = ()) -> None:
        self.listed = listed
        self.parts = parts
        self.some: frozenset[Fault] = listed or next(iter(parts)).some
        """At least one of them."""

    def all(self) -> frozenset[Fault]:
        if self.listed is None:
            found: set[Fault] = set()
            seen, stack = {self}, [self]
            while stack:
                causes = stack.pop()
                if causes.listed is not None:
                    found |= causes.listed
                else:
                    stack += (part for part in causes.parts if part not in seen)
                    seen.update(causes.parts)
            self.listed = frozenset(found)
        return self.listed


def only(*faults: Fault) -> Causes:
    return Causes(frozenset(faults))


def joined(sets: Iterable[Causes | None]) -> Causes | None:
    parts = [causes for causes in dict.fromkeys(sets) if causes is not None]
    if not parts[1:]:
        return parts[0] if parts else None
    union: set[Fault] = set()
    for part in parts:
        if part.listed is None or len(union) + len(part.listed) > 2 * _MOST_LISTED:
            return Causes(None, parts)
        union |= part.listed
    whole = (part for part in parts if len(part.listed or ()) == len(union))
    return next(whole, None) or Causes(frozenset(union))


def touching(sets: Iterable[Causes], faults: frozenset[Fault]) -> set[Causes]:
    """Those of the sets, and of their parts, that hold any of `faults`."""
    known: dict[Causes, bool] = {}
    stack = list(sets)[::-1]
    while stack:
        causes = stack[-1]
        if causes in known:
            stack.pop()
        elif not causes.parts:
            known[causes] = not faults.isdisjoint(causes.some)
        elif unknown := [part for part in causes.parts if part not in known]:
            stack += unknown
        else:
            known[causes] = any(map(known.get, causes.parts))
    return {causes for causes, touches in known.items() if touches}
