"""What a unit's text says of its dimension and scale, as in `ct/kWh` or `thousand EUR/MW/year`."""

from __future__ import annotations

import re
from collections import Counter
from fractions import Fraction
from typing import NamedTuple

from tariffcheck._model.units import Kind, Unit

MONEY, HOURS = "money", "h"
ELECTRIC = ("W", "var", "VA")


class Dimension(NamedTuple):
    powers: frozenset[tuple[str, Fraction]] = frozenset()
    scale: int | None = 0
    """As a power of ten: -2 for cents. None if its text does not say."""
    vague: bool = False
    """Whether a word of its text is unknown, so that only its money can be relied on."""

    def times(self, other: Dimension, power: Fraction = Fraction(1)) -> Dimension:
        powers = dict(self.powers)
        for base, exponent in other.powers:
            powers[base] = powers.get(base, Fraction(0)) + exponent * power
        scale = (
            None if self.scale is None or other.scale is None else self.scale + other.scale * power
        )
        return Dimension(
            frozenset(item for item in powers.items() if item[1]),
            None if scale is None or scale.denominator != 1 else int(scale),
            self.vague or other.vague,
        )

    def __str__(self) -> str:
        def side(sign: int) -> list[str]:
            parts = sorted((base, power * sign) for base, power in self.powers if power * sign > 0)
            return [base if power == 1 else f"{base}^{power}" for base, power in parts]

        return "/".join(["·".join(side(1)) or "a plain number", *side(-1)]).replace("W·h", "Wh")


def _of(*bases: str, scale: int | None = 0) -> Dimension:
    return Dimension(frozenset((base, Fraction(n)) for base, n in Counter(bases).items()), scale)


PLAIN, ONE_MONEY = Dimension(), _of(MONEY)
_PREFIXES = {"": 0, "k": 3, "M": 6, "G": 9, "T": 12}
_ELECTRIC = re.compile(r"([kKMGT]?)((?i:w|var|va))(h?)")
_MULTIPLES = {"thousand": 3, "million": 6, "mio": 6, "mn": 6, "billion": 9, "bn": 9, "%": -2}
_HUNDREDTHS = {"c", "ct", "cent", "p", "pence", "penny", "lp", "lipa", "øre", "öre", "ore", "bani"}
_HUNDREDTHS |= {"para", "gr", "rp", "qindarka"}
_SIGNS = {"€": "EUR", "euro": "EUR", "£": "GBP", "pound": "GBP", "$": "USD", "dollar": "USD"}
_SIGNS |= {"lei": "RON", "leu": "RON", "pta": "ESP"}
_LENGTHS = {"m": 0, "metre": 0, "meter": 0, "km": 3}
_COUNTED = {
    *("a", "yr", "year", "annum", "month", "day", "week", "quarter", "factor", "rate", "count"),
    *("customer", "site", "connection", "reconnection", "bill", "bay", "point", "metering"),
    *("metered", "rated", "transmitted", "contracted", "index", "number", "person", "household"),
}
"""Things that are counted, periods, and words that only qualify a unit."""


def dimension_of(unit: Unit, currency: str) -> Dimension:
    if unit.kind is Kind.MONEY:
        return ONE_MONEY
    if unit.kind not in (Kind.QUANTITY, Kind.PRICE, Kind.NUMBER):
        return PLAIN
    above, *below = (_product(part, currency) for part in re.split(r"/|\bper\b", unit.name))
    if unit.kind is Kind.PRICE and not above.powers:  # A price is money, whatever it is called.
        above = _of(MONEY, scale=None)
    for part in below:
        above = above.times(part, Fraction(-1))
    return above


def _product(text: str, currency: str) -> Dimension:
    words = re.findall(r"[€£$%]|[^\W\d_]+\d?|\d[\d,]*", text)
    factors = [_word(word, currency) for word in words]
    named = [f for f, w in zip(factors, words, strict=True) if f.powers and not _is_cent(w)]
    result = PLAIN
    for word, factor in zip(words, factors, strict=True):
        if _is_cent(word) and named:  # "euro cents"
            factor = _of(scale=-2)
        elif word in ("m", "M", "k") and any(w in (currency, *_SIGNS) for w in words):  # "£m"
            factor = _of(scale=3 if word == "k" else 6)
        result = result.times(factor)
    return result


def _singular(word: str) -> str:
    return word.lower() if len(word) < 3 else word.lower().removesuffix("s")


def _is_cent(word: str) -> bool:
    return _singular(word) in _HUNDREDTHS or word.lower() in ("eurocent", "eurocents")


def _word(word: str, currency: str) -> Dimension:
    lower = _singular(word)
    if electric := _ELECTRIC.fullmatch(word):
        base = next(base for base in ELECTRIC if base.lower() == electric[2].lower())
        return _of(base, *electric[3], scale=_PREFIXES[electric[1].replace("K", "k")])
    if lower in ("h", "hr", "hour"):
        return _of(HOURS)
    if lower in _LENGTHS:
        return _of("m", scale=_LENGTHS[lower])
    if _is_cent(word):
        return _of(MONEY, scale=-2)
    if lower in _MULTIPLES or re.fullmatch(r"1[0,]*", word):
        return _of(scale=_MULTIPLES.get(lower, word.count("0")))
    if lower in _COUNTED:
        return PLAIN
    if money := re.fullmatch(r"([kMm]?)([A-Z]{3})", _SIGNS.get(lower, word)):
        code = _SIGNS.get(money[2].lower(), money[2])
        return _of(MONEY if code == currency else code, scale=_PREFIXES[money[1].replace("m", "M")])
    return Dimension(scale=None, vague=True)
