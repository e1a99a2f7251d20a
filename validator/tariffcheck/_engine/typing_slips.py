"""The slips of a finger that turn one number into another."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal
from itertools import pairwise

from tariffcheck._model.notation import plain


def swaps(value: Decimal) -> Iterator[Decimal]:
    """The number with each two neighbouring digits swapped."""
    text = plain(value)
    places = [at for at, character in enumerate(text) if character.isdigit()]
    for a, b in pairwise(places):
        if text[a] != text[b]:
            yield Decimal(text[:a] + text[b] + text[a + 1 : b] + text[a] + text[b + 1 :])
    if abs(value) >= 10:  # A zero at the start is not written.
        yield Decimal(f"{text[: places[0] + 1]}0{text[places[0] + 1 :]}")
    if "." in text:  # Nor is one at the end.
        yield Decimal(f"{text[:-1]}0{text[-1]}")


def typing_slip(typed: Decimal, meant: Decimal) -> str | None:
    """How `meant` could have come out as `typed`, to go on from "the filed figure"."""
    if typed == meant or (typed < 0) != (meant < 0):
        return None
    if meant in swaps(typed) or typed in swaps(meant):
        return "has two digits swapped"
    short, long = sorted((plain(typed), plain(meant)), key=len)
    one_less = (long[:at] + long[at + 1 :] for at, digit in enumerate(long) if digit.isdigit())
    if (
        len(short.strip("-0.")) > 2
        and short in one_less
        and not ("." in long and long.startswith(short))
    ):
        return "has a digit dropped" if long == plain(meant) else "has a digit too many"
    return None
