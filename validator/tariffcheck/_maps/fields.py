"""What a map says of one figure: where it stands, and how its cell reads."""

from __future__ import annotations

import re
from datetime import date
from decimal import Decimal
from typing import Any

from tariffcheck._config.entries import Entry
from tariffcheck._errors import did_you_mean
from tariffcheck._filing.tidying import admitted
from tariffcheck._maps.labels import Label, folded
from tariffcheck._maps.model import ABOVE, ABSENT, REFUSED, Field, Reading
from tariffcheck._model.figures import Figure
from tariffcheck._model.units import AMOUNTS, Kind
from tariffcheck._sheets.grid import Spot, spot_of

READING = ("scale", "sign", "blank", "dash", "words", "year")
_PLACES = {
    "form": ("row", "column", "nth", "cell", "label", "text", "value", "optional"),
    "table": ("column", "nth", "text", "value", "optional"),
}


def labels(entry: Entry, key: str) -> tuple[Label, ...]:
    for text in entry.texts(key):
        if re.search("[{}]", re.sub(r"\{[\w. +-]*\}", "", text)):
            entry.refuse(key, f'"{text}" has a brace that is not closed. Write * for a real one.')
    return tuple(map(Label, entry.texts(key)))


def label(entry: Entry, key: str) -> Label | None:
    found = labels(entry, key)
    if found[1:]:
        entry.refuse(key, f'{key} is one label. Write alternatives as "this | that".')
    return found[0] if found else None


class FieldReader:
    def __init__(self, around: list[Entry], kind: str) -> None:
        """`around` holds the map and the block, whose settings a figure inherits."""
        self._around = around
        self._kind = kind

    def field(self, figure: Figure, holder: Entry, key: str) -> Field:
        if self._kind == "constant":
            return Field(figure, Reading(), constant=_constant(holder, key, figure))
        is_form, block = self._kind == "form", self._around[-1]
        if not isinstance(holder.values[key], dict):
            short = labels(holder, key)
            row, column = (short, labels(block, "column")) if is_form else ((), short)
            return Field(figure, self.reading(figure), row, column, optional=block.flag("optional"))
        own = holder.table(key).allow((*_PLACES[self._kind], *READING))
        if "value" in own.values:
            own.allow(["value"], "key beside a value")
            return Field(figure, Reading(), constant=_constant(own, "value", figure))
        field = Field(
            figure,
            self.reading(figure, own),
            row=labels(own, "row") or labels(own, "label"),
            column=labels(
                own if "column" in own.values or "row" not in own.values else block, "column"
            ),
            nth=_nth(own),
            cell=_address(own),
            text=label(own, "text"),
            optional=own.flag("optional") or block.flag("optional"),
        )
        _check_place(field, own, is_form)
        return field

    def reading(self, figure: Figure | None, own: Entry | None = None) -> Reading:
        entries = [*self._around, *([own] if own else [])]
        is_number = (
            figure is not None and bool(figure.unit.step) and figure.unit.kind is not Kind.YEAR
        )

        def last(key: str) -> Entry:
            return next((entry for entry in reversed(entries) if key in entry.values), entries[-1])

        def meaning(key: str, default: str, *words: str) -> Decimal | str:
            entry = last(key)
            value = entry.values.get(key, default)
            if type(value) in (int, Decimal):
                return entry.number(key) if is_number else default
            if value not in words:
                choices = ", ".join(f'"{word}"' for word in words)
                entry.refuse(key, f"{key} is a number, or one of {choices}.")
            return str(value)

        words = {
            folded(choice): choice for choice in (figure.unit.choices if figure is not None else ())
        }
        for entry in entries:
            listing = entry.table("words")
            for word, value in listing.values.items():
                if entry is own and figure is not None and value != "":
                    _constant(listing, word, figure)
                words[folded(word)] = _plain(listing, word)
        return Reading(
            factor=Decimal(1) if figure is None else self._factor(figure, own),
            blank=meaning("blank", ABSENT, ABSENT, ABOVE),
            dash=meaning("dash", REFUSED, REFUSED, ABSENT),
            words=words,
            year=last("year").choice("year", ("first", "last")),
        )

    def _factor(self, figure: Figure, own: Entry | None) -> Decimal:
        """A block's scale is for money, unless it names units. Its sign is for all amounts."""
        block, kind = self._around[-1], figure.unit.kind
        scale, sign = Decimal(1), _sign(block) if kind in AMOUNTS else 1
        if isinstance(block.values.get("scale"), dict):
            if figure.unit.name in block.values["scale"]:
                scale = _scale(block.table("scale"), figure.unit.name)
        elif "scale" in block.values and kind is Kind.MONEY:
            scale = _scale(block, "scale")
        if own is not None and own.values.keys() & {"scale", "sign"}:
            if not figure.unit.step:
                own.refuse(None, f"{figure.path} is no number, so it has no scale or sign.")
            scale = _scale(own, "scale") if "scale" in own.values else scale
            sign = _sign(own) if "sign" in own.values else sign
        return scale * sign

    def refuse_idle_scale(self, fields: tuple[Field, ...]) -> None:
        block, units = self._around[-1], sorted({field.figure.unit.name for field in fields})
        scale = block.values.get("scale", {})
        for unit in scale if isinstance(scale, dict) else ["money"]:
            if unit not in units:
                advice = did_you_mean(unit, units) or " Name units, as in scale = { kWh = 1000 }."
                block.refuse(
                    "scale", f"No figure here is in {unit}, so this scales nothing.{advice}"
                )


def _check_place(field: Field, own: Entry, is_form: bool) -> None:
    if field.text is not None and field.text.blanks != [""]:
        own.refuse("text", 'Mark where the value stands with {}, as in "Applicant: {}".')
    if not is_form and not field.column:
        own.refuse(None, "Give this figure a column, or a value.")
    if field.nth and not field.column:
        own.refuse("nth", "nth picks one of the columns under a heading, so name that column.")
    if is_form and not (field.row or field.text):
        needed = "the label that confirms its cell" if field.cell else "a row, a text or a value"
        own.refuse(None, f"Give this figure {needed}.")
    if field.cell is None and "label" in own.values:
        own.refuse("label", "A label confirms a cell. To find a figure by its label, write row.")


def _nth(own: Entry) -> int | None:
    nth = own.values.get("nth")
    if nth is not None and (type(nth) is not int or nth < 1):
        own.refuse("nth", "nth counts the columns under a heading, from 1.")
    return nth


def _address(own: Entry) -> Spot | None:
    try:
        return spot_of(own.text("cell")) if "cell" in own.values else None
    except ValueError:
        own.refuse("cell", 'A cell is an address such as "C14". The block names the sheet.')


def _scale(entry: Entry, key: str) -> Decimal:
    scale = entry.number(key)
    if scale <= 0:
        entry.refuse(key, "A scale is above zero. To turn the sign, write sign = -1.")
    return scale


def _sign(entry: Entry) -> int:
    if entry.values.get("sign", 1) not in (1, -1):
        entry.refuse("sign", "sign is 1 or -1.")
    return int(entry.values.get("sign", 1))


def _plain(entry: Entry, key: str) -> Any:
    value = entry.values[key]
    if isinstance(value, dict | list):
        entry.refuse(key, f"{key} must be one number, text, date or flag.")
    if type(value) in (int, Decimal):
        return entry.number(key)
    return value.isoformat() if isinstance(value, date) else value


def _constant(entry: Entry, key: str, figure: Figure) -> Any:
    value = admitted(figure, _plain(entry, key))
    if value is None:
        choices = f" It is one of {', '.join(figure.unit.choices)}." * bool(figure.unit.choices)
        entry.refuse(key, f"{figure.path} can never be {entry.values[key]}.{choices}")
    return value
