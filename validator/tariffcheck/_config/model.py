"""A configuration that has been read and found valid."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import field
from datetime import date
from decimal import Decimal
from typing import NamedTuple

from tariffcheck._model.figure_paths import FigurePath
from tariffcheck._model.figures import Severity
from tariffcheck._model.rules import Relation
from tariffcheck._records import record

GAP_SHARE = Decimal("0.0005")


class Approved(NamedTuple):
    """One decision of the regulator. Without a figure, it only makes a licensee known."""

    methodology: str
    licensee: str | None
    year: int | None
    decision: str
    target: FigurePath | None
    bounds: Mapping[Relation, Decimal]


class Waiver(NamedTuple):
    rule: str
    filing: str
    figure: str | None
    filed: Decimal | str | None
    reason: str
    expires: date | None
    line: int
    licensee: str | None = None


@record(frozen=True)
class Config:
    path: str | None = None
    sha256: str | None = None
    approved: tuple[Approved, ...] = ()
    waivers: tuple[Waiver, ...] = ()
    severities: Mapping[str, Severity] = field(default_factory=dict)
    steps: Mapping[str, Mapping[str, Decimal]] = field(default_factory=dict)
    """By methodology, then by unit."""
    settings: Mapping[str, Mapping[str, Decimal]] = field(default_factory=dict)
    gap_share: Decimal = GAP_SHARE
    """The share of revenue that may remain unexplained."""
