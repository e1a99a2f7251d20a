"""How cells look."""

from __future__ import annotations

from datetime import date
from decimal import Decimal
from typing import Any

from xlsxwriter.utility import xl_range_abs

from tariffcheck._model.figures import Figure
from tariffcheck._model.units import Kind
from tariffcheck._sheets.package import escaped
from tariffcheck._workbook.layout import CHOICES

_BOX = {"border": 1, "border_color": "#C9CFD8", "valign": "vcenter"}
_LOOKS: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 14},
    "warning": {"bold": True, "font_color": "#B3261E"},
    "header": {**_BOX, "bold": True, "bg_color": "#1F3A5F", "font_color": "white", "text_wrap": 1},
    "heading": {**_BOX, "bold": True, "bg_color": "#DDE5F0"},
    "label": {**_BOX, "text_wrap": True},
    "faint": {**_BOX, "font_color": "#5B6675", "font_size": 9, "text_wrap": True, "indent": 1},
    "remark": {"font_color": "#5B6675", "italic": True},
    "input": {**_BOX, "bg_color": "#FFF8DC", "font_color": "#0B3D91"},
    "result": {**_BOX, "bg_color": "#EAF3FB"},
    "either": {**_BOX, "bg_color": "#E9F6E4"},
    "unlive": {**_BOX, "bg_color": "#FFF8DC", "font_color": "#5B6675", "italic": True},
    "link": {"font_color": "#1F5FA8", "underline": 1},
    "inner link": {"font_color": "#1F5FA8", "underline": 1, "indent": 2},
    "plain": {},
    "computed": _BOX,
    "differs": {"bg_color": "#F8CFCB", "font_color": "#8C1D18", "bold": True},
}


class Styles:
    def __init__(self, workbook: Any) -> None:
        self._workbook = workbook
        self._made: dict[tuple[str, str], Any] = {}
        self.long_lists: dict[tuple[str, ...], int] = {}
        """The drop-down lists that need a column of their own, on a hidden sheet."""

    def __call__(self, look: str, number_format: str = "") -> Any:
        if (look, number_format) not in self._made:
            extra: dict[str, Any] = {"num_format": number_format} if number_format else {}
            extra |= {"text_wrap": True, "indent": 1} if number_format == "@" else {}
            self._made[look, number_format] = self._workbook.add_format(_LOOKS[look] | extra)
        return self._made[look, number_format]

    def source_of(self, choices: tuple[str, ...]) -> Any:
        """What a drop-down list offers. Excel takes only 255 characters in the list itself."""
        if len(",".join(choices)) <= 255 and not any("," in choice for choice in choices):
            return list(choices)
        column = self.long_lists.setdefault(choices, len(self.long_lists))
        return "=" + CHOICES + "!" + xl_range_abs(0, column, len(choices) - 1, column)


def places_of(value: Any) -> int:
    """How many digits a value has after the point."""
    return max(0, -int(value.normalize().as_tuple().exponent)) if type(value) is Decimal else 0


def number_format(figure: Figure, places: int) -> str:
    kind = figure.unit.kind
    if figure.unit.step is None or kind is Kind.YEAR:
        return {Kind.DATE: "yyyy-mm-dd", Kind.YEAR: "0", Kind.FLAG: ""}.get(kind, "@")
    places = min(places, 8) - 2 * (kind is Kind.RATE)
    digits = "#,##0" + ("." + "0" * places if places > 0 else "")
    return f"{digits.removeprefix('#,##')}%" if kind is Kind.RATE else digits


def saved_value(value: Any) -> Any:
    """What to store as a formula's result, for programs that show without calculating."""
    if isinstance(value, date):
        return (value - date(1899, 12, 30)).days
    if isinstance(value, str):  # XlsxWriter escapes what XML cannot hold only in plain cells.
        return escaped(value)
    return "#N/A" if value is None else float(value) if isinstance(value, Decimal) else value
