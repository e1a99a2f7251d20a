"""One table of a TOML file, whose every refusal names its line."""

from __future__ import annotations

import json
import re
import tomllib
from collections.abc import Iterable, Iterator
from datetime import date, datetime
from decimal import Decimal, DecimalException
from typing import Any, NoReturn, TypeVar

from tariffcheck._config.places import line_of, lines_of
from tariffcheck._documents.decoding import decode
from tariffcheck._documents.document import UnreadableError
from tariffcheck._errors import TariffcheckError, did_you_mean
from tariffcheck._filing.spelling import SpellingError, read_date, read_number
from tariffcheck._filing.tidying import LARGEST, SMALLEST
from tariffcheck._model.paths import Path

_Word = TypeVar("_Word", bound=str)


def parse_toml(path: str, content: bytes) -> Entry:
    try:
        text, _ = decode(content)
        return Entry(path, lines_of(text), (), tomllib.loads(text, parse_float=Decimal))
    except UnreadableError as error:
        raise error.naming(path) from None
    except (ValueError, RecursionError, DecimalException) as error:
        place = re.search(r" \(at line (\d+), column (\d+)\)", str(error))
        where = f":{place[1]}:{place[2]}" if place else f":{len(content.splitlines()) or 1}"
        cause = str(error).replace(place[0], "") if place else error
        is_in_value = not str(error).startswith("Cannot")  # Those are about keys given twice.
        advice = _advice(text.split("\n")[int(place[1]) - 1]) if place and is_in_value else ""
        raise TariffcheckError(f"{path}{where}: This is not valid TOML: {cause}.{advice}") from None


def _advice(line: str) -> str:
    """The parser's own words do not help with the commonest slips."""
    value = line.partition("=")[2].partition("#")[0].strip()
    if re.fullmatch(r"[-+]?[\d.,]*\d[ ,]\d[\d., ]*", value):
        return " A number has a decimal point, and no commas or spaces: 1_000.5."
    if re.fullmatch(r"[\w.+-][^\"'{}]*", value):
        return f' Text and percentages need quotation marks: "{value}".'
    if re.fullmatch(r'"[^\']*\["[^\']*"', value):
        return f" Text that holds quotation marks needs single ones around it: '{value[1:-1]}'."
    return ""


class Entry:
    def __init__(self, file: str, lines: dict[Path, int], path: Path, values: Any) -> None:
        self._file = file
        self._lines = lines
        self._path = path
        if not isinstance(values, dict):
            self.refuse(None, f"{path[-1]} must be a table, in [ ].")
        self.values: dict[str, Any] = values

    @property
    def line(self) -> int:
        return line_of(self._lines, self._path)

    def refuse(self, key: str | None, cause: str) -> NoReturn:
        line = line_of(self._lines, self._path if key is None else (*self._path, key))
        raise TariffcheckError(f"{self._file}:{line}: {cause}")

    def allow(self, known: Iterable[str], what: str = "key") -> Entry:
        known = list(known)
        for key in self.values:
            if key not in known:
                advice = did_you_mean(key, known, cutoff=0)
                self.refuse(key, f'"{key}" is not a known {what} here.{advice}')
        return self

    def table(self, key: str) -> Entry:
        return Entry(self._file, self._lines, (*self._path, key), self.values.get(key, {}))

    def tables(self, key: str) -> Iterator[Entry]:
        rows = self.values.get(key, [])
        if not isinstance(rows, list) or not all(isinstance(row, dict) for row in rows):
            self.refuse(key, f"Write each entry under a heading [[{key}]], in double brackets.")
        for index, row in enumerate(rows):
            yield Entry(self._file, self._lines, (*self._path, key, index), row)

    def text(self, key: str) -> str:
        value = self.values.get(key)
        if value is None:
            self.refuse(None, f"This entry needs a {key}.")
        if not isinstance(value, str) or not value.strip():
            self.refuse(key, f"{key} must be text in quotation marks, and not empty.")
        return value.strip()

    def optional_text(self, key: str) -> str | None:
        return self.text(key) if key in self.values else None

    def texts(self, key: str) -> list[str]:
        """One text or a list of them. A number, such as a year or a code, counts as its digits."""
        value = self.values.get(key, [])
        items = value if isinstance(value, list) else [value]
        if not all(type(item) in (str, int, Decimal) and str(item).strip() for item in items) or (
            key in self.values and not items
        ):
            self.refuse(key, f"{key} must be text in quotation marks, and not empty.")
        return [str(item).strip() for item in items]

    def choice(self, key: str, choices: tuple[_Word, ...]) -> _Word | None:
        value = self.values.get(key)
        if value is not None and value not in choices:
            self.refuse(key, f"{key} is one of {', '.join(map(json.dumps, choices))}.")
        return value

    def flag(self, key: str) -> bool:
        if type(self.values.get(key, False)) is not bool:
            self.refuse(key, f"{key} is true or false, without quotation marks.")
        return bool(self.values.get(key))

    def number(self, key: str, *, is_rate: bool = False) -> Decimal:
        value = self.values[key]
        try:
            value = read_number(value, is_rate=is_rate) if isinstance(value, str) else value
        except SpellingError as error:
            self.refuse(key, f"{key} {error}")
        if type(value) not in (int, Decimal) or not Decimal(value).is_finite():
            self.refuse(key, f"{key} must be a number.")
        if value and not SMALLEST <= Decimal(value).adjusted() < LARGEST:
            self.refuse(key, f"{key} is beyond the size of any figure.")
        return Decimal(value)

    def fraction(self, key: str) -> Decimal:
        value = self.number(key, is_rate=True)
        if value < 0 or (value > 1 and "%" not in str(self.values[key])):
            self.refuse(key, f'{key} is a rate: write a fraction such as 0.05, or "5%".')
        return value

    def day(self, key: str) -> date | None:
        value = self.values.get(key)
        try:
            value = read_date(value) if isinstance(value, str) else value
        except SpellingError as error:
            self.refuse(key, f"{key} {error}")
        if value is not None and not isinstance(value, date):
            self.refuse(key, f"{key} must be a date such as 2009-12-31.")
        return value.date() if isinstance(value, datetime) else value
