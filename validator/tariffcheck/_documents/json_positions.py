"""Lines and columns in JSON text, worked out only for the values that someone asks about."""

from __future__ import annotations

import json
import re
from bisect import bisect_right
from functools import cached_property

from tariffcheck._documents.document import Location
from tariffcheck._model.paths import Path, fold_key

_BETWEEN = re.compile(r"[ \t\r\n,:]*")
_SKIP = json.JSONDecoder(parse_float=len, parse_int=len).raw_decode


class Positions:
    """Finds values in text that is known to be valid JSON. `at` works on any text."""

    def __init__(self, text: str) -> None:
        self._text = text
        self._members: dict[int, dict[str | int, int]] = {}

    def locate(self, path: Path) -> Location:
        offset = self._next(0)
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
        line = bisect_right(self._line_starts, offset)
        return Location(line, offset - self._line_starts[line - 1] + 1)

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(end.end() for end in re.finditer(r"\r\n?|\n", self._text))]

    def _next(self, offset: int) -> int:
        gap = _BETWEEN.match(self._text, offset)
        return gap.end() if gap else offset

    def _members_at(self, start: int) -> dict[str | int, int]:
        """Where each member of the object or array at `start` begins. Of two keys, the last."""
        if start not in self._members:
            members = self._members[start] = {}
            text, offset = self._text, self._next(start + 1)
            while text[start] in "{[" and text[offset] not in "}]":
                key: str | int = len(members)
                if text[start] == "{":
                    key, offset = _SKIP(text, offset)
                    offset = self._next(offset)
                members[key] = offset
                offset = self._next(_SKIP(text, offset)[1])
        return self._members[start]
