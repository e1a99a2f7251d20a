"""Lines and columns in JSON text, worked out only for the values that someone asks about."""

from __future__ import annotations

import json
import re
from bisect import bisect_right
from functools import cached_property
from itertools import accumulate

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

    def locate(self, path: Path) -> Location:
        offset = len(self._text) - len(self._text.lstrip())
        for part in path:
            members = self._members_at(offset)
            found = members.get(part)
            if found is None and isinstance(part, str):
                typed = (at for key, at in members.items() if fold_key(str(key)) == part)
                found = next(typed, None)
            if found is None:
                break
            offset = found
        return self.at(offset)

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
