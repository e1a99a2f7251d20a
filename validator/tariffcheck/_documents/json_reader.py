"""JSON to a document, with plain words for what is not JSON."""

from __future__ import annotations

import json
import re
from collections import Counter
from collections.abc import Iterator
from decimal import Decimal, DecimalException
from functools import partial
from typing import Any, NoReturn

from tariffcheck._documents.decoding import decode, guessed
from tariffcheck._documents.document import (
    MAX_NESTING,
    Document,
    Problem,
    UnreadableError,
    Unusable,
)
from tariffcheck._documents.json_positions import Positions
from tariffcheck._model.paths import Path, path_text

REPEATED = "is given more than once. Keep one."
_STRING = r'"(?:[^"\\]++|\\.)*+"'


class _NotANumberError(ValueError):
    pass


def read_json(content: bytes) -> Document:
    text, guess = decode(content)
    positions = Positions(text)
    data = _parse(text, positions)
    document = Document(data, partial(positions.locate, data))
    if guess:
        document.problems.append(guessed(guess))
    return document


def _parse(text: str, positions: Positions) -> Any:
    try:
        data = _DECODER.decode(text)
        if text.count("{") + text.count("[") <= MAX_NESTING or not _too_deep(data):
            return data
    except json.JSONDecodeError as error:
        cause, offset = _explain(error)
        raise UnreadableError(f"This is not valid JSON: {cause}", positions.at(offset)) from None
    except _NotANumberError as error:
        cause = f"This is not valid JSON: {error} is not a number. Look for a division by zero."
        raise UnreadableError(cause, positions.at(_find(text, r"NaN|-?Infinity"))) from None
    except DecimalException:
        offset = _find(text, r"-?\d[\d.]*+[eE][-+]?\d{18,}")
        raise UnreadableError("A number's exponent is too large.", positions.at(offset)) from None
    except RecursionError:
        pass
    cause = f"The file nests more than {MAX_NESTING} levels deep, which is the limit."
    raise UnreadableError(cause, positions.at(_first_too_deep(text)))


def _refuse_constant(name: str) -> NoReturn:
    raise _NotANumberError(name)


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    members = dict(pairs)
    if len(members) < len(pairs):
        for key, times in Counter(key for key, _ in pairs).items():
            if times > 1:
                members[key] = Unusable(REPEATED)
    return members


_DECODER = json.JSONDecoder(
    parse_float=Decimal,
    parse_int=Decimal,
    parse_constant=_refuse_constant,
    object_pairs_hook=_object,
)


def unusable_values(data: Any, path: Path) -> Iterator[Problem]:
    """What could not be read inside free-form JSON, such as `metadata`."""
    if isinstance(data, Unusable):
        yield Problem(path, f"{path_text(path)} {data.cause}")
    elif isinstance(data, dict | list):
        for key, value in data.items() if isinstance(data, dict) else enumerate(data):
            yield from unusable_values(value, (*path, key))


def _too_deep(data: Any) -> bool:
    level = [data] if isinstance(data, dict | list) else []
    for _ in range(MAX_NESTING):
        level = [
            child
            for parent in level
            for child in (parent.values() if type(parent) is dict else parent)
            if type(child) is dict or type(child) is list
        ]
        if not level:
            return False
    return True


def _outside_strings(text: str, pattern: str) -> Iterator[re.Match[str]]:
    matches = re.finditer(f"{_STRING}|({pattern})", text, re.DOTALL)
    return (match for match in matches if match[1])


def _find(text: str, pattern: str) -> int:
    return next((match.start() for match in _outside_strings(text, pattern)), 0)


def _first_too_deep(text: str) -> int:
    depth = 0
    for bracket in _outside_strings(text, r"[][{}]"):
        depth += 1 if bracket[1] in "[{" else -1
        if depth > MAX_NESTING:
            return bracket.start()
    return 0


def _explain(error: json.JSONDecodeError) -> tuple[str, int]:
    """The cause of a syntax error in a filer's terms, and the offset to point at."""
    text, offset = error.doc, error.pos
    before, rest = text[:offset].rstrip(), text[offset : offset + 200].lstrip()
    if not text.strip():
        return "the file is empty.", 0
    if error.msg.startswith("Unterminated"):
        return "this text has no closing quotation mark.", offset
    if "control character" in error.msg:
        return "text holds a line break or tab. Is a closing quotation mark missing?", offset
    if "escape" in error.msg:
        return "a backslash in text must be doubled.", offset
    if not rest:
        return "the file ends before its last bracket closes. Was it cut short?", offset
    if rest.startswith(("//", "/*", "#")):
        return 'JSON has no comments. Put remarks under "metadata".', offset
    if re.match(r",\s*[]}]", rest):
        return "no comma may follow the last item.", offset
    if before.endswith(",") and rest[0] in "]}":
        return "no comma may follow the last item.", len(before) - 1
    if rest[0] in "'“”„‘’":
        return 'text needs straight double quotation marks (").', offset
    if error.msg == "Extra data":
        return "something follows the filing's closing bracket.", offset
    if re.search(r"\d,?\Z", before[-2:]) and re.match(r"[\d.%]", rest):
        advice = 'Write 1234.5, or put it in quotation marks: "1.234,5", "8.5%".'
        return f"a bare number has no separators, leading zeros or percent sign. {advice}", offset
    expected = {
        "Expecting ',' delimiter": "a comma or a closing bracket is missing before this.",
        "Expecting ':' delimiter": "a colon is missing after the key.",
        "Expecting value": "a number, text in quotation marks, true, false or null belongs here.",
    }
    return expected.get(error.msg, "a key in double quotation marks belongs here."), offset
