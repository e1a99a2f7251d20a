"""Pieces of formulas in Excel's language, and the operators that join them."""

from __future__ import annotations

from collections.abc import Callable
from datetime import date
from typing import NamedTuple

from xlsxwriter.utility import quote_sheetname, xl_rowcol_to_cell

from tariffcheck._model.expressions import Value
from tariffcheck._model.notation import plain
from tariffcheck._workbook.layout import Address

COMPARISON, SUM, PRODUCT, POWER, ATOM = range(1, 6)
_LEVELS = {"+": SUM, "-": SUM, "*": PRODUCT, "/": PRODUCT, "^": POWER}
_LEVELS |= dict.fromkeys(("<", "<=", ">", ">=", "="), COMPARISON)
_FUNCTIONS = {"add_months": "EDATE", "year_of": "YEAR", "choose": "IF"}
_KEEP_SCALE = ("sum", "min", "max", "abs", "neg", "+", "-", "<", "<=", ">", ">=", "=")


class Code(NamedTuple):
    """Part of a formula. Its true value is what it gives, times `amounts_in` to the `power`."""

    text: str
    level: int = ATOM
    power: int = 0
    address: Address | None = None
    """If it is no more than a reference."""

    def within(self, level: int) -> str:
        return self.text if self.level >= level else f"({self.text})"

    def at_power(self, power: int, factor: Callable[[int], str]) -> Code:
        """`factor` spells `amounts_in` to some power."""
        if self.power == power or self.text in ("0", "NA()"):
            return self._replace(power=power)
        sign = "*" if self.power > power else "/"
        return Code(
            f"{self.within(PRODUCT)}{sign}{factor(abs(self.power - power))}", PRODUCT, power
        )


def reference(address: Address, seen_from: str, last: Address | None = None) -> str:
    cells = [xl_rowcol_to_cell(at.row, at.column) for at in (address, last) if at is not None]
    return sheet_prefix(address.sheet, seen_from) + ":".join(dict.fromkeys(cells))


def sheet_prefix(sheet: str, seen_from: str) -> str:
    return "" if sheet == seen_from else f"{quote_sheetname(sheet)}!"


def constant(value: Value) -> Code:
    if isinstance(value, bool):
        return Code("TRUE" if value else "FALSE")
    if isinstance(value, str):
        return Code('"' + value.replace('"', '""') + '"')
    if isinstance(value, date):
        return Code(f"DATE({value.year},{value.month},{value.day})")
    return Code(plain(value), SUM if value < 0 else ATOM)


def balanced(name: str, codes: list[Code], factor: Callable[[int], str]) -> tuple[list[Code], int]:
    """An operator's arguments in scales that fit together, and the power of its result."""
    powers = [code.power for code in codes]
    if name in ("*", "/", "product"):
        return codes, powers[0] - powers[1] if name == "/" else sum(powers)
    start = int(name == "choose")
    power = max(powers[start:] if start or name in _KEEP_SCALE else (), default=0)
    return [*codes[:start], *(code.at_power(power, factor) for code in codes[start:])], power


def applied(name: str, codes: list[Code], power: int, arguments: str | None = None) -> Code:
    """An operator on balanced codes. A function may be given its `arguments` more briefly."""
    level = _LEVELS.get(name)
    if level is not None:
        text = codes[0].within(level if level in (SUM, PRODUCT) else level + 1) + name
        return Code(text + codes[1].within(level + 1), level, power * (level != COMPARISON))
    if name == "neg":
        return Code(f"-{codes[0].within(ATOM)}", SUM, power)
    if name == "days_between":
        return Code(f"{codes[1].within(SUM)}-{codes[0].within(PRODUCT)}", SUM)
    arguments = arguments or ",".join(code.text for code in codes)
    return Code(f"{_FUNCTIONS.get(name, name.upper())}({arguments})", power=power)
