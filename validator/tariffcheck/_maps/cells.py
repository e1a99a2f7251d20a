"""What a mapped cell means: its words, blanks, dashes, year and scale."""

from __future__ import annotations

import re
from collections.abc import Iterable
from decimal import Decimal
from typing import Any

from tariffcheck._documents.document import Unusable
from tariffcheck._filing.spelling import DASHES, SpellingError, decimal_mark_of, quoted, read_number
from tariffcheck._filing.tidying import unshared
from tariffcheck._maps.labels import folded
from tariffcheck._maps.model import ABOVE, ABSENT, REFUSED, Field
from tariffcheck._maps.page import Page, text_of
from tariffcheck._maps.records import Found
from tariffcheck._model.notation import WIDE
from tariffcheck._model.units import Kind

_YEARS = re.compile(r"(?<!\d)(\d{4})(?:\s*[-–/]\s*(\d{4}|\d\d))?(?!\d)")
_PLAIN_NUMBER = re.compile(r"-?\d{1,20}(\.(\d{1,2}|\d{4,20}))?", re.ASCII)
_BARE_NUMBERS: dict[str | None, re.Pattern[str]] = {
    mark: re.compile(rf"-?\d{{1,20}}([{mark}]\d{{1,20}})?", re.ASCII) for mark in ".,"
}
_ONE_DIGIT = str.maketrans("23456789", "1" * 8)


class CellReader:
    def __init__(self, page: Page, numbers: Iterable[Any], decimal_mark: str | None) -> None:
        """`numbers` is what the cells of all numeric figures hold."""
        self._page = page
        self._above: dict[Field, Any] = {}
        self._mark = decimal_mark
        if decimal_mark is None and page.grid.separator is not None:
            self._mark = _decimal_mark(numbers, page.grid.separator)

    def read(self, found: Found) -> Found:
        field, value, row, column = found
        if row:
            value = self._above[field] = self._value(field, value, row, column)
        return field, value, row, column

    def column(self, field: Field, cells: list[Any]) -> list[Any]:
        """A column of CSV, where a text means the same in any line, and so is read once."""
        reading = field.reading
        if reading.blank == ABOVE:
            return [self.read((field, cell, 1, 1))[1] for cell in cells]
        texts, known = set(cells), {}
        is_bare = not (field.text or reading.words or reading.year) and reading.factor == 1
        if is_bare and field.figure.unit.step:
            plain = _BARE_NUMBERS.get(self._mark, _PLAIN_NUMBER).fullmatch
            known = {t: Decimal(t.replace(",", ".")) for t in texts if type(t) is str and plain(t)}
        known |= {text: self._value(field, text, 1, 1) for text in texts.difference(known)}
        return list(map(known.__getitem__, cells))

    def _value(self, field: Field, value: Any, row: int, column: int) -> Any:
        figure, reading = field.figure, field.reading
        value = unshared(value, figure)
        if field.text is not None and (text := text_of(value)) is not None:
            value = field.text.fit(text) or Unusable(f"is {quoted(text)}, not {field.text}.")
        if reading.words and (text := text_of(value)) is not None:
            value = reading.words.get(folded(text), value)
        if value is None or value == "":
            if reading.blank == ABOVE:
                return self._above.get(field)
            return None if reading.blank == ABSENT else reading.blank
        if (
            type(value) is str
            and not value.strip(f"{DASHES} ")
            and figure.unit.kind is not Kind.TEXT
        ):
            if reading.dash == REFUSED:
                return Unusable("is a dash, and the map does not say what a dash means.")
            return None if reading.dash == ABSENT else reading.dash
        if not figure.unit.step:
            return text_of(value) or value
        if reading.year and figure.unit.kind is Kind.YEAR and type(value) is str:
            return _year(value, reading.year)
        is_percentage = self._page.spot(row, column) in self._page.grid.marks.percentages
        if type(value) is str:
            is_percentage, value = "%" in value, self._number(value, figure.unit.kind)
        if type(value) is not Decimal or reading.factor == 1:
            return value
        factor = Decimal(1).copy_sign(reading.factor) if is_percentage else reading.factor
        return WIDE.multiply(value, factor) if abs(value.adjusted()) < 1000 else value

    def _number(self, text: str, kind: Kind) -> Decimal | Unusable:
        if _PLAIN_NUMBER.fullmatch(text):
            return Decimal(text)
        try:
            return read_number(text, is_rate=kind is Kind.RATE, decimal_mark=self._mark)
        except SpellingError as error:
            advice = "State the decimal mark in the map"
            return Unusable(str(error).replace("Write it as a number, not as text", advice))


def _decimal_mark(numbers: Iterable[Any], separator: str) -> str | None:
    """The mark that a table's own numbers show, if they agree. It settles only `1.234`."""
    texts = {value for value in numbers if type(value) is str}
    shapes = {text.translate(_ONE_DIGIT) for text in texts}
    marks = set(map(decimal_mark_of, shapes)) - {None}
    if not marks and separator == "," and not any("," in text for text in shapes):
        return "."
    return marks.pop() if len(marks) == 1 else None


def _year(text: str, which: str) -> Decimal | Unusable:
    found = _YEARS.findall(text)
    if len(found) != 1:
        return Unusable(f"must name one year, or one span of years, and {quoted(text)} does not.")
    first, last = int(found[0][0]), found[0][1]
    if which == "first" or not last:
        return Decimal(first)
    return Decimal(int(last) if last[2:] else first + (int(last) - first) % 100)
