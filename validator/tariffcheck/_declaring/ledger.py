"""The notes that one methodology's declarations leave, until they are frozen."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple, TypeAlias

from tariffcheck._declaring.doubts import Doubts
from tariffcheck._declaring.expressions import Expr, Resolver, Term, as_expr, optional_expr
from tariffcheck._declaring.origins import authors_frame, chapter_of, origin_of
from tariffcheck._errors import DeclarationError
from tariffcheck._model.figures import Origin, Rule

_SLUG = re.compile(r"[a-z0-9]+(-[a-z0-9]+)*")


class Stamp(NamedTuple):
    origin: Origin
    chapter: str
    """The module that was being imported."""


Finish: TypeAlias = Callable[[Resolver, dict[str, Any]], Rule]
"""Makes a rule from what every rule has, once the figures are frozen."""


class Draft(NamedTuple):
    """A rule, as declared."""

    id: str
    clause: str
    message: str
    at: object
    when: Expr | None
    slips: dict[str, Expr]
    finish: Finish
    stamp: Stamp


class Ledger:
    def __init__(self, prefix: str) -> None:
        self._prefix = prefix
        self.drafts: list[Draft] = []
        self.stamps: list[Stamp] = []
        self.labels: dict[str, set[str]] = {}
        """For each rule id, the labels of the places that it points at."""
        self.chapters: dict[str, int] | None = None
        """Once the plugin has said what it consists of: the place of each module."""
        self.doubts = Doubts()

    def stamp(self) -> Stamp:
        if self.chapters is not None:
            raise DeclarationError("this comes after consists_of(), which closed the methodology")
        frame = authors_frame()
        self.stamps.append(Stamp(origin_of(frame), chapter_of(frame)))
        return self.stamps[-1]

    def rule_id(self, slug: str) -> str:
        if not _SLUG.fullmatch(slug):
            raise DeclarationError(f"{slug!r}: name a rule in lower-case-words, without a prefix")
        return f"{self._prefix}.{slug}"

    def add(
        self,
        slug: str,
        message: str,
        clause: str,
        at: object,
        when: Expr | None,
        slips: Mapping[str, Term] | None,
        finish: Finish,
    ) -> None:
        id, named = self.rule_id(slug), named_formulas(slips)
        if not clause:
            raise DeclarationError(f"{id} cites no clause")
        self.labels.setdefault(id, set()).add(getattr(at, "label", ""))
        self.drafts.append(
            Draft(id, clause, message, at, optional_expr(when), named, finish, self.stamp())
        )


def named_formulas(terms: Mapping[str, Term] | None) -> dict[str, Expr]:
    return {name: as_expr(term) for name, term in (terms or {}).items()}
