"""Text from bytes, in the encodings that people's editors save."""

from __future__ import annotations

import codecs
import re

from tariffcheck._documents.document import UnreadableError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def decode(content: bytes) -> tuple[str, str | None]:
    """The text, and the code page if one had to be guessed."""
    declared = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    declared = declared or _wide_encoding(content)
    try:
        return content.decode(declared or "utf-8"), None
    except UnicodeDecodeError as error:
        if declared:
            name = declared.removesuffix("-sig").upper()
            cause = f"The file starts as {name} text but breaks off at byte {error.start:,}."
            raise UnreadableError(cause) from None
    for page in _code_pages(content):
        try:
            return content.decode(f"cp{page}"), f"Windows-{page}"
        except UnicodeDecodeError:
            continue
    raise UnreadableError("The file is not text in UTF-8, UTF-16 or Windows-1250 or -1251.")


def _wide_encoding(content: bytes) -> str | None:
    """JSON starts in ASCII, so the zero bytes of its start give UTF-16 and UTF-32 away."""
    zeros = tuple(byte == 0 for byte in content[:4])
    return {
        (False, True, False, True): "utf-16-le",
        (True, False, True, False): "utf-16-be",
        (False, True, True, True): "utf-32-le",
        (True, True, True, False): "utf-32-be",
    }.get(zeros)  # type: ignore[arg-type]


def _code_pages(content: bytes) -> tuple[int, int]:
    """Likelier first. Cyrillic words are all high bytes; Latin ones have one here and there."""
    runs = re.findall(rb"[\x80-\xff]+", content)
    in_words = sum(len(run) for run in runs if len(run) >= 3)
    return (1251, 1250) if 2 * in_words > sum(map(len, runs)) else (1250, 1251)
