"""The blank filing that `init` writes."""

from __future__ import annotations

from typing import Any

from tariffcheck._filing.envelope import FORMAT_VERSION
from tariffcheck._model.figures import Figure, Section, Table
from tariffcheck._model.methodology import Methodology


def template_of(methodology: Methodology) -> dict[str, Any]:
    """Every figure as `null`, with one blank row in each table."""
    envelope = {
        "format_version": FORMAT_VERSION,
        "methodology": methodology.id,
        "licensee": None,
        "year": None,
        "currency": methodology.currency,
        "amounts_in": "units",
    }
    return envelope | _blank(methodology)


def _blank(section: Section) -> dict[str, Any]:
    blank: dict[str, Any] = {}
    for key, member in section.members.items():
        if isinstance(member, Figure):
            blank[key] = None
        else:
            blank[key] = [_blank(member)] if isinstance(member, Table) else _blank(member)
    return blank
