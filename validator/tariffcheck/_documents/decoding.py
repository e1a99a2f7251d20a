"""Text from bytes, in the encodings that people's editors save."""

from __future__ import annotations

import codecs
import re
from collections import Counter
from collections.abc import Mapping
from contextlib import suppress

from tariffcheck._documents.document import Problem, UnreadableError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


JSON_PAGES = {"cp1250": "Windows-1250", "cp1251": "Windows-1251"}
TABLE_PAGES = {"cp1252": "Windows-1252", **JSON_PAGES, "cp850": "DOS 850", "mac-roman": "Mac Roman"}
"""What Excel saves as CSV, likeliest first."""
_ALPHABETS = (
    *("äöüß", "æøåé", "åäöé", "àâçéèêëîïôùû", "áéíñóúü", "ëç", "čćđšž", "ąćęłńóśźż"),
    *("áčďéěíňóřšťúůýž", "ăâîşţ", "áéíóöőúüű"),
)
_SIGNS = "€£§°–—„“”’\u00a0"


def decode(
    content: bytes, pages: Mapping[str, str] = JSON_PAGES, known: str | None = None
) -> tuple[str, str | None]:
    """The text, and the code page if one had to be guessed. UTF-8 wins over a `known` one."""
    if content.isascii() and 0 not in content[:4]:
        return content.decode(), None
    declared = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    declared = declared or _wide_encoding(content)
    try:
        return content.decode(declared or "utf-8"), None
    except UnicodeDecodeError as error:
        if declared:
            name = declared.removesuffix("-sig").upper()
            cause = f"The file starts as {name} text but breaks off at byte {error.start:,}."
            raise UnreadableError(cause) from None
    readings = {}
    for page in [known] if known else pages:
        with suppress(UnicodeDecodeError):
            readings[page] = content.decode(page)
    if not readings:
        tried = known or " or ".join(pages.values())
        raise UnreadableError(f"The file is not text in UTF-8, UTF-16 or {tried}.")
    page = max(readings, key=lambda page: _likeness(readings[page]))
    return readings[page], None if known else pages[page]


def guessed(page: str) -> Problem:
    message = f"The file is not UTF-8, so its text was read as {page}, which is a guess. "
    advice = "Figures are not affected; save it as UTF-8 to be sure of names."
    return Problem((), message + advice, "core.encoding")


def _wide_encoding(content: bytes) -> str | None:
    """Text starts in ASCII, so the zero bytes of its start give UTF-16 and UTF-32 away."""
    zeros = tuple(byte == 0 for byte in content[:4])
    return {
        (False, True, False, True): "utf-16-le",
        (True, False, True, False): "utf-16-be",
        (False, True, True, True): "utf-32-le",
        (True, True, True, False): "utf-32-be",
    }.get(zeros)  # type: ignore[arg-type]


def _likeness(text: str) -> tuple[int, int]:
    """How many of its special letters one language explains, and how many are umlauts.

    Cyrillic words are all special letters; Latin ones have one here and there.
    """
    runs = re.findall(r"[^\0-\x7f]+", text[: 2**20].lower())
    cyrillic = sum(len(word) for run in runs for word in re.findall("[а-џ]{3,}", run))
    letters = Counter(letter for run in runs if len(run) < 3 for letter in run)
    latin = [sum(letters[letter] for letter in alphabet) for alphabet in _ALPHABETS]
    return max(cyrillic, *latin) + sum(letters[sign] for sign in _SIGNS), latin[0]
