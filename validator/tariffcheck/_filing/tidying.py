"""A document in canonical form: declared keys, Decimals, ISO dates, and no blanks.

The same walk notes whether anything is in doubt. Only then is jsonschema loaded to judge, since
importing and running it costs more than all the rest of a check.
"""

from __future__ import annotations

from collections.abc import Mapping
from decimal import Context, Decimal
from functools import cache
from typing import Any, NamedTuple

from tariffcheck._documents.document import BROKEN, Problem, Shared, Unusable
from tariffcheck._documents.json_reader import REPEATED, unusable_values
from tariffcheck._filing.envelope import members_of
from tariffcheck._filing.schema import is_demanded
from tariffcheck._filing.spelling import SpellingError, quoted, read_date, read_flag, read_number
from tariffcheck._model.figures import Figure, Section, Table
from tariffcheck._model.methodology import Methodology
from tariffcheck._model.paths import Path, fold_key, fold_name, path_text
from tariffcheck._model.units import AMOUNTS, TEXT, WHOLE, Kind

MAX_DIGITS = 40
LARGEST, SMALLEST = 24, -40
"""The powers of ten between which a figure other than zero lies."""

_TINY, _HUGE = Decimal(f"1e{SMALLEST}"), Decimal(f"1e{LARGEST}")
_FEW_DIGITS = Context(prec=MAX_DIGITS)
_MEASURES = (Kind.MONEY, Kind.RATE, Kind.QUANTITY, Kind.PRICE, Kind.NUMBER)
_STRETCH = 128
"""So many rows of a long table are looked at together, column by column."""


class Tidier:
    def __init__(self) -> None:
        self.problems: list[Problem] = []
        self.in_doubt = False
        self.blanks: set[Path] = set()
        """Required figures that are there, but not filled in."""
        self.rejected: dict[Path, Any] = {}
        """What stood where a figure is now BROKEN, if it could be written again; None if blank."""
        self.untouched = False
        self.fine_rows: set[int] = set()
        """The identities of rows of long tables that leave nothing to judge."""

    def filing(self, methodology: Methodology, raw: dict[str, Any]) -> dict[str, Any]:
        """In a draft, a section left blank is absent. In a blank template, it is to be filled."""
        self.untouched = all(
            _is_blank(raw.get(key)) for key in methodology.members if key != "year"
        )
        data: dict[str, Any] = self.section(methodology, raw, ())
        return data

    def section(self, section: Section, raw: Any, path: Path) -> Any:
        if not isinstance(raw, dict):
            return self._misshapen(raw, path)
        members, ranges, required = _expected(section)
        tidy: dict[str, Any] = {}
        for typed, value in raw.items():
            if type(value) is Decimal and typed in ranges and typed not in tidy:
                low, high = ranges[typed]  # A short cut for nearly every value of a filing.
                if low < value < high and _FEW_DIGITS.plus(value) == value:
                    tidy[typed] = value
                    continue
            key = typed if typed in members else fold_key(typed)
            member = members.get(key)
            if key in tidy:
                tidy[key] = self._refuse((*path, typed), REPEATED)
            elif member is None:
                self._undeclared(tidy, typed, value, path)
            elif type(member) is Figure:
                if type(value) is str and member.unit is TEXT and value.strip():
                    tidy[key] = value
                elif value is not None and not (type(value) is str and not value.strip()):
                    tidy[key] = self._figure(member, value, path)
                elif member.always_required:
                    self.blanks.add((*path, key))
            elif _is_blank(value) and not self._stays_blank(member, value):
                continue
            elif isinstance(member, Table):
                tidy[key] = self._table(member, value, (*path, key))
            elif isinstance(member, Section):
                tidy[key] = self.section(member, value, (*path, key))
        if not tidy.keys() >= required:
            self.in_doubt = True
        return tidy

    def _stays_blank(self, part: Figure | Section, raw: Any) -> bool:
        is_wanted = raw is not None and isinstance(part, Section) and is_demanded(part)
        return is_wanted and (self.untouched or raw == {})

    def _undeclared(self, tidy: dict[str, Any], key: str, value: Any, path: Path) -> None:
        if not path and fold_key(key) == "metadata":
            self.problems.extend(unusable_values(value, (key,)))
            key = "metadata"
        else:
            self.in_doubt = True
        tidy[key] = value

    def _table(self, table: Table, raw: Any, path: Path) -> Any:
        if not isinstance(raw, list):
            return self._misshapen(raw, path)
        filled = len(raw)
        while filled > 1 and _is_blank(raw[filled - 1]):
            filled -= 1
        rows: list[Any] = []
        for start in range(0, filled, _STRETCH):
            stretch = raw[start : min(start + _STRETCH, filled)]
            if len(stretch) == _STRETCH and _are_plainly_fine(table, stretch):
                rows += map(dict, stretch)
                self.fine_rows.update(map(id, rows[start:]))
            else:
                rows += (self.section(table, r, (*path, n)) for n, r in enumerate(stretch, start))
        for figure in table.own_figures:
            if figure.unique:
                self._refuse_repeats(rows, figure.key, path)
        return rows

    def _refuse_repeats(self, rows: list[Any], key: str, path: Path) -> None:
        seen: dict[Any, int] = {}
        for index, row in enumerate(rows):
            value = row.get(key) if isinstance(row, dict) else None
            if isinstance(value, str | Decimal):
                first = seen.setdefault(
                    fold_name(value) if isinstance(value, str) else value, index
                )
                if first != index:
                    cause = f"repeats {quoted(str(value))} of {path_text((*path, first))}."
                    self.rejected[*path, index, key] = value
                    row[key] = self._refuse((*path, index, key), f"{cause} Each row needs its own.")

    def _figure(self, figure: Figure, value: Any, path: Path) -> Any:
        value = unshared(value, figure)
        if value is BROKEN:
            return value
        if isinstance(value, Unusable):
            return self._refuse((*path, figure.key), value.cause)
        try:
            value, acceptable = (_number if figure.unit.step else _label)(figure, value)
        except SpellingError as error:
            self.rejected[*path, figure.key] = value
            return self._refuse((*path, figure.key), str(error))
        if not acceptable:
            self.in_doubt = True
        return value

    def _misshapen(self, raw: Any, path: Path) -> Any:
        if isinstance(raw, Unusable):
            return raw if raw is BROKEN else self._refuse(path, raw.cause)
        self.in_doubt = True
        return raw

    def _refuse(self, path: Path, cause: str) -> Unusable:
        self.problems.append(Problem(path, f"{path_text(path)} {cause}"))
        return BROKEN


def unshared(value: Any, figure: Figure) -> Any:
    """What a cell that is merged over several rows means for one of them."""
    is_clear = type(value) is Shared and figure.unit.kind not in (*AMOUNTS, Kind.COUNT)
    return value.value if is_clear else value


def admitted(figure: Figure, value: Any) -> Any:
    """A value in canonical form, or None if the figure cannot have it."""
    try:
        value, acceptable = (_number if figure.unit.step else _label)(figure, value)
    except SpellingError:
        return None
    return value if acceptable else None


class _Expected(NamedTuple):
    members: Mapping[str, Figure | Section]
    ranges: dict[str, tuple[Decimal, Decimal]]
    """For each measure, the positive values that are plainly fine. The ends are not among them."""
    required: set[str]


@cache
def _expected(section: Section) -> _Expected:
    members = members_of(section)
    figures = {key: member for key, member in members.items() if isinstance(member, Figure)}
    ranges = {
        key: (max(_TINY, low or _TINY), _HUGE if high is None else min(_HUGE, high))
        for key, figure in figures.items()
        if figure.unit.kind in _MEASURES
        for low, high in [(figure.domain.low, figure.domain.high)]
    }
    return _Expected(members, ranges, {key for key, f in figures.items() if f.always_required})


def _are_plainly_fine(table: Table, rows: list[Any]) -> bool:
    """A short cut for rows that all hold the same figures."""
    if set(map(type, rows)) != {dict} or len(set(map(tuple, rows))) > 1:
        return False
    for key, column in zip(rows[0], zip(*map(dict.values, rows), strict=True), strict=True):
        figure, kinds = table.members.get(key), set(map(type, column))
        if not isinstance(figure, Figure):
            return False
        if figure.unit.kind is Kind.TEXT:
            fine = kinds == {str} and all(map(str.strip, column))
        elif figure.unit.kind in _MEASURES:
            fine = kinds == {Decimal} and _fit(figure, column)
        else:
            distinct = {repr(value): value for value in column} if kinds <= {str, Decimal} else {}
            fine = bool(distinct) and all(
                repr(admitted(figure, v)) == k for k, v in distinct.items()
            )
        if not fine:
            return False
    return _expected(table).required.issubset(rows[0])


def _fit(figure: Figure, column: tuple[Decimal, ...]) -> bool:
    sizes = set(map(Decimal.adjusted, column))
    return (
        SMALLEST <= min(sizes) <= max(sizes) < LARGEST
        and tuple(map(_FEW_DIGITS.plus, column)) == column
        and figure.domain.admits(min(column))
        and figure.domain.admits(max(column))
    )


def _number(figure: Figure, value: Any) -> tuple[Any, bool]:
    kind = figure.unit.kind
    if type(value) is str:
        value = read_number(value, is_rate=kind is Kind.RATE)
    if type(value) is not Decimal:
        return value, False
    if not value:
        value = Decimal(0)
    elif not SMALLEST <= value.adjusted() < LARGEST:
        raise SpellingError(f"is beyond the size of any figure (1e{SMALLEST} to 1e{LARGEST}).")
    elif _FEW_DIGITS.plus(value) != value:
        raise SpellingError(f"has more than {MAX_DIGITS} digits, which is the limit.")
    if kind in WHOLE:
        if value != value.to_integral_value():
            return value, False
        value = Decimal(int(value))
    return value, figure.domain.admits(value)


def _label(figure: Figure, value: Any) -> tuple[Any, bool]:
    kind, choices = figure.unit.kind, figure.unit.choices
    if kind is Kind.FLAG:
        value = read_flag(value) if type(value) is str else value
        return value, type(value) is bool
    if type(value) is Decimal and kind is not Kind.DATE:
        value = str(value)
    if type(value) is not str:
        return value, False
    if kind is Kind.DATE:
        return read_date(value).isoformat(), True
    if kind is Kind.TEXT or value in choices:
        return value, True
    folded = fold_key(value)
    choice = next((choice for choice in choices if fold_key(choice) == folded), None)
    return choice or value, choice is not None


def _is_blank(raw: Any) -> bool:
    """Whether part of a template has been left as it came."""
    if type(raw) is not dict and type(raw) is not list:
        return raw is None
    for value in raw.values() if type(raw) is dict else raw:
        if value is not None and (type(value) not in (dict, list) or not _is_blank(value)):
            return False
    return True
