"""A methodology's JSON Schema (2020-12), derived from its figures."""

from __future__ import annotations

from typing import Any

from tariffcheck._filing.envelope import members_of
from tariffcheck._model.figures import Figure, Section, Table
from tariffcheck._model.methodology import Methodology
from tariffcheck._model.notation import in_words, unit_symbol
from tariffcheck._model.units import WHOLE, Kind

Schema = dict[str, Any]


def schema_of(methodology: Methodology) -> Schema:
    """A self-contained schema: no references, and no `oneOf` to explain."""
    schema = _object(methodology, methodology.currency)
    schema["properties"]["metadata"] = {"title": "Any JSON; it is ignored"}
    return {"$schema": "https://json-schema.org/draft/2020-12/schema"} | schema


def is_demanded(member: Figure | Section) -> bool:
    """Whether every filing that holds the enclosing section must hold this."""
    if isinstance(member, Figure):
        return member.always_required
    return member.required is True and (isinstance(member, Table) or member.demanded)


def _object(section: Section, currency: str) -> Schema:
    members = members_of(section)
    return {
        "title": section.label,
        "type": "object",
        "properties": {key: _member(member, currency) for key, member in members.items()},
        "required": [key for key, member in members.items() if is_demanded(member)],
        "additionalProperties": False,
    }


def _member(member: Figure | Section, currency: str) -> Schema:
    if isinstance(member, Table):
        return {"title": member.label, "type": "array", "items": _object(member, currency)}
    if isinstance(member, Section):
        return _object(member, currency)
    schema = {"title": member.label, "description": _description(member, currency)}
    return schema | _value(member)


def _value(figure: Figure) -> Schema:
    kind, domain = figure.unit.kind, figure.domain
    blank = [] if figure.always_required else ["null"]
    schema: Schema = {} if figure.default is None else {"default": figure.default}
    if kind is Kind.CATEGORY:
        return schema | {"enum": [*figure.unit.choices, *[None] * len(blank)]}
    if kind is Kind.FLAG:
        types = ["boolean"]
    elif figure.unit.step is None:
        types = ["string"]
        schema |= {"format": "date"} if kind is Kind.DATE else {}
    else:
        types = ["integer" if kind in WHOLE else "number"]
        if kind is Kind.RATE:
            types.append("string")
            schema["pattern"] = r"^[-+]?[0-9]+([.,][0-9]+)? ?%$"
        if domain.low is not None:
            schema["exclusiveMinimum" if domain.low_open else "minimum"] = domain.low
        if domain.high is not None:
            schema["exclusiveMaximum" if domain.high_open else "maximum"] = domain.high
    types += blank
    return {"type": types[0] if len(types) == 1 else types} | schema


def _description(figure: Figure, currency: str) -> str:
    unit = unit_symbol(figure.unit, currency)
    parts = [
        figure.symbol,
        'A fraction, or text such as "8.5%"' if unit == "%" else unit and f"In {unit}",
        figure.clause and f"Clause {figure.clause}",
        figure.derivation and f"Computed as {in_words(figure.derivation.formula)}",
    ]
    return ". ".join(part for part in parts if isinstance(part, str) and part and part != "In year")
