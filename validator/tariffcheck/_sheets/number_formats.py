"""What a number format makes of a number: an amount, a percentage or a date."""

from __future__ import annotations

import operator
import re
from collections.abc import Callable
from enum import Enum, auto
from functools import lru_cache
from typing import NamedTuple, TypeAlias


class Shown(Enum):
    NUMBER = auto()
    PERCENTAGE = auto()
    TYPED_PERCENT = auto()
    """The number as it is, before a percent sign that is mere text."""
    DATE = auto()
    TIME = auto()


class Part(NamedTuple):
    """One section of a format, and the numbers to which it applies."""

    shown: Shown
    condition: str = ""


NumberFormat: TypeAlias = tuple[Part, ...]
"""The first part whose condition holds applies. Empty for a plain number."""

_CONDITION = re.compile(r"(<=|>=|<>|!=|<|>|=)\s*(-?\d*\.?\d+(?:[eE][-+]?\d+)?)")
_COMPARISONS: dict[str, Callable[[float, float], bool]] = {
    "<": operator.lt,
    "<=": operator.le,
    ">": operator.gt,
    ">=": operator.ge,
    "=": operator.eq,
    "<>": operator.ne,
    "!=": operator.ne,
}
_TOKEN = re.compile(r'"[^"]*"?|\\.|[_*].|\[[^\]]*\]|general|.', re.IGNORECASE | re.DOTALL)
_SIGNS = {2: (">=0", ""), 3: (">0", "<0", "")}
_BUILT_IN = {
    **dict.fromkeys((9, 10), "0%"),
    **dict.fromkeys((*range(14, 18), 22, *range(27, 32), 36, *range(50, 59)), "d"),
    **dict.fromkeys((*range(18, 22), *range(32, 36), 45, 46, 47), "h"),
}


def shown_as(number_format: NumberFormat, value: float) -> Shown:
    for shown, condition in number_format:
        test = _CONDITION.search(condition)
        if test is None or _COMPARISONS[test[1]](value, float(test[2])):
            return shown
    return Shown.NUMBER


def excel_format(id: int, codes: dict[int, str]) -> NumberFormat:
    """The format with this number, given a workbook's own codes."""
    return _parse(codes.get(id) or _BUILT_IN.get(id, "0"))


@lru_cache(maxsize=1024)
def _parse(code: str) -> NumberFormat:
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(code):
        if token == ";":
            sections.append([])
        else:
            sections[-1].append(token)
    sections = [tokens for tokens in sections[:3] if "@" not in tokens]
    parts = []
    for tokens, sign in zip(sections, _SIGNS.get(len(sections), ("",)), strict=False):
        own = (token for token in tokens if token[0] == "[" and _CONDITION.match(token, 1))
        parts.append(Part(_kind(tokens), next(own, sign)))
    return tuple(parts) if any(part.shown is not Shown.NUMBER for part in parts) else ()


def _kind(tokens: list[str]) -> Shown:
    codes = "".join("0" if t.lower() == "general" else t for t in tokens if t[0] not in '"\\_*[')
    codes = re.sub(r"s\.0+", "s", codes.lower())
    if "%" in codes:
        return Shown.PERCENTAGE
    if re.search("[0#?]", codes):  # Whatever letters follow are a unit, as in `#,##0 RSD`.
        typed = any("%" in token for token in tokens if token[0] in '"\\' or token[:2] == "[$")
        return Shown.TYPED_PERCENT if typed else Shown.NUMBER
    if re.search("[dy]|mmm", codes):
        return Shown.DATE
    return Shown.TIME if re.search("[hms]", codes) else Shown.NUMBER
