"""JSON text from values whose numbers are Decimals, digit for digit."""

from __future__ import annotations

import json
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from json.encoder import encode_basestring
from typing import Any


def write_json(data: Any) -> str:
    """Indented JSON. Letters of any alphabet stay readable; what does not print is escaped."""
    return _write(data, "") + "\n"


def _write(value: Any, indent: str) -> str:
    if isinstance(value, Decimal):
        is_plain = value.is_finite() and abs(value.adjusted()) < 40
        return format(value, "f") if is_plain else str(value)
    inner = indent + "  "
    if isinstance(value, Mapping) and value:
        members = (f"{inner}{_text(str(k))}: {_write(v, inner)}" for k, v in value.items())
        return "{\n" + ",\n".join(members) + f"\n{indent}}}"
    if isinstance(value, list | tuple) and value:
        return "[\n" + ",\n".join(inner + _write(v, inner) for v in value) + f"\n{indent}]"
    if isinstance(value, str | date):
        return _text(str(value))
    return json.dumps(value)


def _text(text: str) -> str:
    written = encode_basestring(text)
    if written.isprintable():
        return written
    return "".join(c if c.isprintable() else json.dumps(c)[1:-1] for c in written)
