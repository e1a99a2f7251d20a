"""Licensees that are spelt almost alike, whose filings therefore do not meet."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator
from contextlib import suppress

from tariffcheck._model.paths import fold_name
from tariffcheck._report import FilingReport

_CONSOLE_PAGES = ("cp437", "cp850", "cp852", "cp866", "cp1250", "cp1251", "cp1252")
_WORD = re.compile(r"[^\W\d_]{4,}")
_SHORTEST_REST = 6


def near_namesakes(filings: Iterable[FilingReport]) -> Iterator[tuple[FilingReport, FilingReport]]:
    """Each later spelling with an earlier one. The rows of one table are meant to differ."""
    names: dict[tuple[str, str], FilingReport] = {}
    for filing in filings:
        if filing.licensee and filing.methodology:
            names.setdefault((filing.methodology[:2], fold_name(filing.licensee)), filing)
    seen: dict[tuple[str, str], FilingReport] = {}
    for (country, _), filing in names.items() if len(names) > 1 else ():
        others = [seen.setdefault((country, key), filing) for key in _keys(filing.licensee or "")]
        if other := next((other for other in others if other.path != filing.path), None):
            yield filing, other


def _keys(name: str) -> Iterator[str]:
    """What is left of a name without its accents, its garbled letters, or any one letter."""
    yield _bare(name)
    if not name.isascii():
        if len(rest := _bare(name.encode("ascii", "ignore").decode())) >= _SHORTEST_REST:
            yield rest
        for page in _CONSOLE_PAGES:
            with suppress(UnicodeError):
                yield _bare(name.encode(page).decode())
    for word in _WORD.finditer(name):
        before, after, letters = (
            _bare(name[: word.start()]),
            _bare(name[word.end() :]),
            _bare(word[0]),
        )
        yield from (before + letters[:n] + letters[n + 1 :] + after for n in range(1, len(letters)))


def _bare(name: str) -> str:
    name = unicodedata.normalize("NFKD", name).casefold()
    return name if name.isalnum() else "".join(filter(str.isalnum, name))
