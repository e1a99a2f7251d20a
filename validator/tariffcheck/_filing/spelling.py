"""Numbers, dates and flags that were typed as text. What could mean two things is refused."""

from __future__ import annotations

import re
from datetime import date
from decimal import Decimal

from tariffcheck._model.notation import WIDE

DASHES = "-\u2010\u2011\u2012\u2013\u2014\u2212\ufe63\uff0d"
_GROUP_SPACES = str.maketrans(
    dict.fromkeys("\u00a0\u202f\u2009'\u2019", " ") | dict.fromkeys(DASHES, "-")
)
_NUMBER = r"([-+]?) ?([0-9.,][0-9., ]*?)([eE][-+]?[0-9]{1,9})? ?(%?)"
_AMBIGUOUS = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_FLAGS = {"true": True, "yes": True, "false": False, "no": False}


class SpellingError(ValueError):
    """The text has no single meaning. The message goes on from the figure's path."""


def quoted(text: str) -> str:
    """A filer's text for a message, cut to a readable length."""
    return f'"{text}"' if len(text) <= 60 else f'"{text[:57]}..."'


def read_number(text: str, *, is_rate: bool, decimal_mark: str | None = None) -> Decimal:
    """`1.505.712.000`, `1 505 712,50`, `(1,200.50)` or, for a rate, `13,82 %`.

    A `decimal_mark`, if one is known, settles `1.234`.
    """
    typed = text.translate(_GROUP_SPACES).strip()
    if typed.startswith("(") and typed.endswith(")"):
        typed = "-" + typed[1:-1].strip()
    match = re.fullmatch(_NUMBER, typed) if len(typed) <= 100 else None
    if match is None:
        raise SpellingError(f"must be a number, and {quoted(text)} is not one.")
    sign, digits, exponent, percent = match.groups()
    if percent and not is_rate:
        raise SpellingError(f"is not a rate, so {quoted(text)} cannot have a percent sign.")
    if decimal_mark and not (percent or exponent) and _AMBIGUOUS.fullmatch(digits):
        digits = digits + "0" if decimal_mark in digits else re.sub("[.,]", "", digits)
    whole, fraction = _split(digits, text, never_thousands=bool(percent or exponent))
    value = Decimal(f"{sign}{whole or 0}.{fraction}{exponent or ''}")
    if percent:
        negative, places, power = value.as_tuple()
        return Decimal((negative, places, int(power) - 2))
    return value


def _split(digits: str, text: str, *, never_thousands: bool) -> tuple[str, str]:
    """The digits before and after the decimal mark."""
    if _AMBIGUOUS.fullmatch(digits) and not never_thousands:
        as_whole, as_fraction = re.sub("[.,]", "", digits), digits.replace(",", ".")
        raise SpellingError(
            f"is ambiguous: {quoted(text)} could be {as_whole} or "
            f"{Decimal(as_fraction).normalize(WIDE):f}. Write it as a number, not as text."
        )
    if simple := re.fullmatch(r"(?=.*\d)(\d*)(?:[.,](\d*))?", digits):
        return simple[1], simple[2] or ""
    grouped = re.fullmatch(r"([1-9]\d{0,2}([., ])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?", digits)
    if grouped is None:
        raise SpellingError(f"must be a number, and the separators in {quoted(text)} do not fit.")
    return grouped[1].replace(grouped[2], ""), grouped[3] or ""


def decimal_mark_of(text: str) -> str | None:
    """The decimal mark that a number's spelling gives away, if any."""
    digits = text.translate(_GROUP_SPACES).strip("-+()% ")
    last = re.fullmatch(r"([\d., ]*)([.,])\d+(?:[eE][-+]?\d+)?", digits)
    if last is None or _AMBIGUOUS.fullmatch(digits):
        return None
    return {".": ",", ",": "."}[last[2]] if last[2] in last[1] else last[2]


def read_date(text: str) -> date:
    """`2009-12-31`, `31.12.2009`, or a date with slashes whose day cannot be a month."""
    typed = re.sub(r"[T ]\d\d:\d\d(:\d\d(\.\d+)?)?Z?\Z", "", text.strip())
    match = re.fullmatch(r"(\d{1,4})([-./]) ?(\d{1,2})\2 ?(\d{1,4})\.?", typed, re.ASCII)
    if match is None or 4 not in (len(match[1]), len(match[4])):
        raise SpellingError(f"must be a date such as 2009-12-31, and {quoted(text)} is not one.")
    first, second, last = int(match[1]), int(match[3]), int(match[4])
    if len(match[1]) == 4:
        year, month, day = first, second, last
    elif match[2] == "." or first > 12 or first == second:
        day, month, year = first, second, last
    elif second > 12:
        month, day, year = first, second, last
    else:
        raise SpellingError(
            f"is ambiguous: {quoted(text)} could be {last}-{second:02}-{first:02} or "
            f"{last}-{first:02}-{second:02}. Write the one you mean."
        )
    try:
        return date(year, month, day)
    except ValueError:
        raise SpellingError(f"must be a date, and there is no day {quoted(text)}.") from None


def read_flag(text: str) -> bool | str:
    """`yes`, `no`, `true` or `false` in any case. Other text is left for the schema to refuse."""
    return _FLAGS.get(text.strip().casefold(), text)
