"""Lines and columns in JSON text, worked out only for the values that someone asks about."""

from __future__ import annotations

import json
import re
from bisect import bisect_right
from functools import cached_property
from itertools import accumulate
from typing import Any

from tariffcheck._documents.document import Location
from tariffcheck._model.paths import Path, fold_key

_SPACE = r"[ \t\r\n,]*+"
_TEXT = r'"(?:[^"\\]++|\\.)*+"'
_MEMBER = re.compile(rf"{_SPACE}(?:({_TEXT})\s*+:\s*+)?+({_TEXT}|[^\s,\]}}\[{{]++|[\[{{])")
"""A key, if there is one, and a simple value or the bracket that opens any other."""
_SKIP = json.JSONDecoder(parse_int=float).raw_decode
_FEW_LOOKUPS = 4


class Positions:
    """Finds values in text that is known to be valid JSON. `at` works on any text."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._lookups = 0
        self._members: dict[int, dict[str | int, int]] = {}

    def locate(self, data: Any, path: Path) -> Location:
        """`data` is what the text holds."""
        offset = len(self._text) - len(self._text.lstrip())
        for part in path:
            is_key = type(data) is dict and part in data
            data = data[part] if is_key else None
            found = self._only_mention(part, offset) if is_key else None
            if (found := found or self._member(part, offset)) is None:
                break
            offset = found
        return self.at(offset)

    def _only_mention(self, key: str | int, start: int) -> int | None:
        """A short cut to a key that is known to be in the object at `start`."""
        text, quoted = self._text, f'"{key}"'
        if self._lookups > _FEW_LOOKUPS or "\\" in text or text.count(quoted, start) != 1:
            return None
        member = _MEMBER.match(text, text.index(quoted, start))
        return member.start(2) if member else None

    def _member(self, part: str | int, start: int) -> int | None:
        members = self._members_at(start)
        if part in members or not isinstance(part, str):
            return members.get(part)
        return next((at for key, at in members.items() if fold_key(str(key)) == part), None)

    def at(self, offset: int) -> Location:
        self._lookups += 1
        if self._lookups <= _FEW_LOOKUPS and "\r" not in self._text:
            line_start = self._text.rfind("\n", 0, offset) + 1
            return Location(self._text.count("\n", 0, offset) + 1, offset - line_start + 1)
        line = bisect_right(self._line_starts, offset)
        return Location(line, offset - self._line_starts[line - 1] + 1)

    @cached_property
    def _line_starts(self) -> list[int]:
        lines = self._text.replace("\r\n", " \n").replace("\r", "\n").split("\n")
        return [0, *accumulate(len(line) + 1 for line in lines[:-1])]

    def _members_at(self, start: int) -> dict[str | int, int]:
        """Where each member of the object or array at `start` begins. Of two keys, the last."""
        if start not in self._members:
            members = self._members[start] = {}
            text, offset = self._text, start + 1
            while text[start] in "{[" and (member := _MEMBER.match(text, offset)):
                key, value = member.groups()
                name = len(members) if key is None else _SKIP(key)[0] if "\\" in key else key[1:-1]
                members[name] = member.start(2)
                offset = _SKIP(text, member.start(2))[1] if value in "{[" else member.end()
        return self._members[start]
