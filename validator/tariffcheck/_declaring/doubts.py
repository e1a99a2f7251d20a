"""Python's own tests on figures, which are right about a figure and wrong about its value.

`if figure == total` in a loop over figures is sound, and `0 if band == other_band else x` is not.
Both must load, so they are noted here, and the kit tells them apart: a sound test comes out true
at least once, and a sound lookup is for a figure that was stored.
"""

from __future__ import annotations

import linecache
import re
from collections.abc import Iterator

from tariffcheck._declaring.origins import authors_frame, origin_of
from tariffcheck._model.figures import Origin

_LOOKUP = re.compile(r"\.get\(|\bin\b")
_LOOP = re.compile(r"\bfor\b.*?\bin\b")


class Doubts:
    """Of one methodology."""

    def __init__(self) -> None:
        self._comparisons: dict[Origin, bool] = {}
        self._hashes: dict[str, set[Origin]] = {}

    def compared(self, *, same: bool) -> None:
        origin = origin_of(authors_frame())
        self._comparisons[origin] = same or self._comparisons.get(origin, False)

    def hashed(self, path: str) -> None:
        self._hashes.setdefault(path, set()).add(origin_of(authors_frame()))

    def mistakes(self) -> Iterator[tuple[Origin, str]]:
        for origin, ever_true in self._comparisons.items():
            if not ever_true:
                yield origin, "Python decides this comparison of figures once, and it is never true"
        for path, origins in self._hashes.items():
            if all(_LOOKUP.search(_LOOP.sub("", linecache.getline(*o))) for o in origins):
                yield min(origins), f"Python looks up {path} once, and never finds it"
