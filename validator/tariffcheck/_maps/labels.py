"""Labels as a map gives them, and how they are held against a cell's text."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cached_property
from unicodedata import normalize

from tariffcheck._filing.spelling import DASHES, quoted

LONGEST = 400
"""Longer text is prose, and never a label."""
DIGITS = "0123456789-.,: "
"""What numbers and times are written with."""
_NOISE = str.maketrans(
    dict.fromkeys(DASHES, "-") | dict.fromkeys("\u00ad\u200b\ufeff", "") | dict.fromkeys("‘’", "'")
)
_YEAR = re.compile(r"\{year\s*([-+]\s*\d{1,2})?\}")
_BLANK = re.compile(r"\{([\w.]*)\}")


def squeezed(text: str) -> str:
    """Text on one line, without the footnote marks, colon or stop after it."""
    if not text.isascii():
        text = normalize("NFKC", text.rstrip("¹²³⁴⁵⁶⁷⁸⁹⁾†‡ ")).translate(_NOISE)
    text = " ".join(text.split())
    if text.endswith(")") and text.count(")") > text.count("("):
        text = re.sub(r"\d{1,2}\)$", "", text)
    return text.rstrip("*:. ") or text


def folded(text: str) -> str:
    return squeezed(text).casefold().replace(" ", "").replace("_", "")


@dataclass(frozen=True)
class Label:
    """`a | b` is either, `*` is any text, and `{name}` is text that is wanted."""

    text: str

    def __str__(self) -> str:
        return quoted(self.text)

    @cached_property
    def needs_year(self) -> bool:
        return bool(_YEAR.search(self.text))

    def in_year(self, year: int) -> Label:
        """With `{year}`, `{year-1}` and the like filled in."""
        return Label(
            _YEAR.sub(lambda m: str(year + int("".join((m[1] or "0").split()))), self.text)
        )

    @cached_property
    def blanks(self) -> list[str]:
        return list(dict.fromkeys(_BLANK.findall(_YEAR.sub("", self.text))))

    @cached_property
    def spellings(self) -> list[str] | None:
        """The folded texts that fit, unless it is a pattern."""
        if "*" in self.text or self.blanks:
            return None
        return list(dict.fromkeys(map(folded, self.text.split(" | "))))

    @cached_property
    def fits_numbers(self) -> bool:
        return any(not _BLANK.sub("", text).strip(f"{DIGITS}*") for text in self.text.split(" | "))

    def fit(self, text: str) -> str | None:
        """None if the text does not fit. Otherwise what stands in the blank, if there is one."""
        if self.spellings is not None:
            return "" if folded(text) in self.spellings else None
        match = self._pattern.fullmatch(squeezed(text)) if len(text) <= LONGEST else None
        return match and next((part.strip() for part in match.groups() if part), "")

    @cached_property
    def _pattern(self) -> re.Pattern[str]:
        def part(token: str) -> str:
            return ".*" if token == "*" else "(.+?)" if token[1:] else re.escape(token)

        choices = (
            " ?".join(map(part, re.findall(r"\{[\w.]*\}|\S", text.translate(_NOISE).rstrip(":. "))))
            for text in normalize("NFKC", self.text).split(" | ")
        )
        return re.compile("|".join(choices), re.IGNORECASE)


def listed(labels: tuple[Label, ...]) -> str:
    return " / ".join(map(str, labels))
