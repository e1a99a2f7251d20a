"""The keys that every filing has, whatever its methodology."""

from __future__ import annotations

from collections.abc import Mapping
from decimal import Decimal
from functools import cache
from typing import Any

from tariffcheck._documents.document import Document, UnreadableError, Unusable
from tariffcheck._filing.spelling import quoted
from tariffcheck._model.figures import Figure, Section
from tariffcheck._model.methodology import Methodology
from tariffcheck._model.paths import fold_key
from tariffcheck._model.units import COUNT, TEXT, Unit, between, category

FORMAT_VERSION = 1
SCALES = {"units": Decimal(1), "thousands": Decimal("1e3"), "millions": Decimal("1e6")}
_TELLTALES = {"methodology", "licensee", "currency", "amounts_in", "allowed_revenue"}


@cache
def top_members(methodology: Methodology) -> dict[str, Figure | Section]:
    """The envelope's figures, then the methodology's own members. `metadata` is not among them."""
    envelope = Section(key="", label="Envelope", members={})

    def figure(key: str, unit: Unit, label: str, **options: Any) -> Figure:
        options.setdefault("required", True)
        return Figure(key=key, keys=(key,), parent=envelope, unit=unit, label=label, **options)

    version = between(FORMAT_VERSION, FORMAT_VERSION)
    figures = [
        figure("$schema", TEXT, "JSON Schema, for editors", required=False),
        figure("format_version", COUNT, "Version of the filing format", domain=version),
        figure("methodology", category(methodology.id), "Methodology"),
        figure("licensee", TEXT, "Name of the licensee"),
        methodology.year,
        figure("currency", category(methodology.currency), "Currency"),
        figure(
            "amounts_in",
            category(*SCALES),
            "Scale of money amounts",
            required=False,
            default="units",
        ),
    ]
    return {**{figure.key: figure for figure in figures}, **methodology.members}


def members_of(section: Section) -> Mapping[str, Figure | Section]:
    """What may stand in a section's JSON object."""
    return top_members(section) if isinstance(section, Methodology) else section.members


def named_methodology(document: Document) -> str:
    """The id of the methodology that a document asks for, if it is a filing that we can read."""
    data = document.data
    if not isinstance(data, dict):
        raise UnreadableError("A filing is one JSON object, in { }.", document.locate(()))
    version = _typed(data, "format_version")
    if isinstance(version, Decimal) and version > FORMAT_VERSION:
        cause = f"This tariffcheck reads format_version {FORMAT_VERSION}, and the filing is newer."
        raise UnreadableError(cause, document.locate(("format_version",)))
    name = _typed(data, "methodology")
    if isinstance(name, str) and name.strip():
        return fold_key(name).replace("_", "-")
    if isinstance(name, Unusable):
        cause = f"methodology {name.cause}"
    else:
        cause = f"The filing must name its {quoted('methodology')}, as text."
    raise UnreadableError(cause, document.locate(("methodology",)), "core.unknown-methodology")


def _typed(data: dict[str, Any], key: str) -> Any:
    if key in data:
        return data[key]
    return next((value for typed, value in data.items() if fold_key(typed) == key), None)


def is_own_format(data: Any) -> bool:
    return isinstance(data, dict) and {"format_version", "methodology"} <= data.keys()


def is_plainly_no_filing(data: Any) -> bool:
    """Whether a folder scan may pass over this. In doubt it is a broken filing, and is reported."""
    if isinstance(data, list):
        return not any(isinstance(item, dict) and "licensee" in item for item in data)
    if not isinstance(data, dict) or not data:
        return False
    keys = set(map(fold_key, data))
    if "tool" in keys and "format_version" in keys:
        return not {"methodology", "licensee"} <= keys
    return not keys & (_TELLTALES | {"format_version"})
