"""Drawing one sheet of figures: its frame of headings and keys, and the filed values."""

from __future__ import annotations

import contextlib
from collections import defaultdict
from datetime import date
from decimal import Decimal
from textwrap import wrap
from typing import Any

from tariffcheck._model.figures import Figure, Section, Table
from tariffcheck._model.methodology import Methodology
from tariffcheck._model.notation import unit_symbol
from tariffcheck._model.units import Kind
from tariffcheck._sheets.writing import write_value
from tariffcheck._workbook import END, FILED, FORM_KEYS, LIST_KEYS, ROW
from tariffcheck._workbook.layout import HEADER_ROW, Sheet
from tariffcheck._workbook.styles import Styles, number_format, places_of

_COLUMNS = (FILED, "Recomputed", "Difference")
_NARROWEST, _WIDEST_TEXT, _LINE_HEIGHT = 13, 46, 15
_PAGE_WIDTH, _PAGE_LENGTH = 240, 45


class Drawing:
    """A worksheet, whose columns and rows grow to fit what is put into them."""

    def __init__(self, page: Any, styles: Styles) -> None:
        self.page = page
        self.styles = styles
        self._widths: dict[int, int] = defaultdict(lambda: 6)
        self._texts: list[tuple[int, int, str]] = []
        self._last_row = 0

    def put(self, row: int, column: int, value: Any, look: str, digits: str = "") -> None:
        self._last_row = max(self._last_row, row)
        write_value(self.page, row, column, value, self.styles(look, digits))
        if isinstance(value, str) and look not in ("title", "remark", "heading", "plain"):
            self._texts.append((row, column, value))
            words = max(map(len, value.split()), default=0)
            self.widen(
                column, words if look == "header" else max(words, min(len(value), _WIDEST_TEXT))
            )
        elif isinstance(value, Decimal):
            self.fit(column, value, digits)

    def fit(self, column: int, value: Decimal, digits: str) -> None:
        """Room for a number, its sign, and a value ten times as large."""
        whole = max(value.adjusted() + 2 * ("%" in digits), 0) + 2
        self.widen(column, whole + whole // 3 + len(digits.partition("0")[2]) + 1)

    def widen(self, column: int, characters: int) -> None:
        self._widths[column] = max(self._widths[column], min(characters + 2, 120))

    def finish(self, frozen_columns: int = 0, last_frozen_row: int = HEADER_ROW) -> None:
        page = self.page
        for column, width in self._widths.items():
            page.set_column(column, column, width)
        lines: dict[int, int] = defaultdict(int)
        for row, column, text in self._texts:
            if len(text) > self._widths[column] - 2 or "\n" in text:
                parts = (wrap(part, self._widths[column] - 2) for part in text[:2000].split("\n"))
                lines[row] = max(lines[row], sum(map(len, parts)))
        for row, count in lines.items():
            page.set_row(row, min(count * _LINE_HEIGHT + 2, 409))
        page.freeze_panes(last_frozen_row + 1, frozen_columns)
        page.hide_gridlines(2)
        page.set_landscape()
        page.set_paper(9)
        across = 1 + sum(self._widths.values()) // _PAGE_WIDTH
        page.fit_to_pages(across, 0)
        # Print titles only where they are needed: each slows LibreOffice's loading of every sheet.
        if self._last_row > _PAGE_LENGTH and last_frozen_row >= HEADER_ROW:
            page.repeat_rows(HEADER_ROW, last_frozen_row)
        if across > 1:
            page.repeat_columns(0)
        page.set_footer("&C&A, page &P")


class FigureSheet(Drawing):
    def __init__(
        self, page: Any, styles: Styles, sheet: Sheet, methodology: Methodology, scale: Decimal
    ) -> None:
        super().__init__(page, styles)
        self.sheet = sheet
        self._methodology = methodology
        self._currency = self._methodology.currency
        self._scale = scale
        self.digits: dict[Figure, str] = {}
        """Each figure's number format."""

    def share_page_with(self, above: FigureSheet) -> None:
        self._widths, self._texts = above._widths, above._texts

    def draw(self) -> None:
        sheet, section = self.sheet, self.sheet.section
        clause = f" ({section.clause})" if section.clause else ""
        self.put(sheet.top, 0, section.label + clause + need_of(section), "title")
        (self._list_frame if sheet.is_list else self._form_frame)()
        for index, record in enumerate(sheet.records):
            numbers = (index + 1, record.parent)
            for position, _ in enumerate(sheet.numberings):
                _, row, column = sheet.address(sheet.numbering_line(position), index)
                self.put(row, column, numbers[position], "input" if position else "faint")
                self.widen(column, 16 * position)
        for figure, line in sheet.lines.items():
            self._values(figure, line)

    def close(self) -> None:
        """Keep in view what names a value: its heading, and its record's numbers and name."""
        sheet = self.sheet
        name_line = sheet.numbering_line(len(sheet.numberings))
        if sheet.is_list:
            self.finish(name_line + 1, 1 if sheet.top else HEADER_ROW)
        else:
            self.finish(1, HEADER_ROW if sheet.table is None else name_line)

    def step_places(self, figure: Figure) -> int:
        """How many places show a figure's coarsest step, in the filing's scale."""
        step = self._methodology.step(figure.unit)
        scale = self._scale if figure.unit.kind is Kind.MONEY else 1
        return places_of(step and step / scale)

    def _values(self, figure: Figure, line: int) -> None:
        sheet = self.sheet
        values = [record.value(figure) for record in sheet.records]
        shown = 0 if figure.unit.kind is Kind.NUMBER else self.step_places(figure)
        places = max(shown, *map(places_of, values))
        digits = self.digits[figure] = (
            number_format(figure, places) if places or figure.unit.kind is not Kind.NUMBER else ""
        )
        for index, value in enumerate(values):
            _, row, column = sheet.address(line, index)
            if figure.unit.kind is Kind.DATE and isinstance(value, str):
                with contextlib.suppress(ValueError):
                    value = date.fromisoformat(value)
            self.put(row, column, value, "result" if figure.is_result else "input", digits)
            self.widen(
                column, 17 if figure.unit.kind in (Kind.MONEY, Kind.QUANTITY) else _NARROWEST
            )
            if figure.unit.kind is Kind.TEXT:
                self.widen(column, 26)
            if not sheet.is_list:
                self._offer_choices(figure, row, column, row)
        if sheet.is_list:
            self._offer_choices(figure, sheet.header + 1, line, sheet.header + len(values))

    def _offer_choices(self, figure: Figure, row: int, column: int, last_row: int) -> None:
        choices = ("TRUE", "FALSE") if figure.unit.kind is Kind.FLAG else figure.unit.choices
        if choices:
            self.widen(column, max(map(len, choices)) + 2)
            rule = {"validate": "list", "source": self.styles.source_of(choices)}
            self.page.data_validation(row, column, last_row, column, rule)

    def _unit(self, figure: Figure) -> str:
        if figure.unit.kind is Kind.MONEY and self._scale != 1:
            return f"{'thousand' if self._scale == 1000 else 'million'} {self._currency}"
        named = {Kind.DATE: "date", Kind.YEAR: "", Kind.COUNT: "number"}
        return named.get(figure.unit.kind, unit_symbol(figure.unit, self._currency) or "")

    def _form_frame(self) -> None:
        sheet = self.sheet
        titles = [
            "Figure",
            "Unit",
            *_COLUMNS[: sheet.record_width] * len(sheet.records),
            "Clause",
            FORM_KEYS,
        ]
        last = len(titles) - 1
        for column, title in enumerate(titles):
            self.put(sheet.header, column, title, "header")
        self.widen(last, len(FORM_KEYS))
        rows = {sheet.numbering_line(i): _numbering(t, i) for i, t in enumerate(sheet.numberings)}
        for row, (label, key) in rows.items():
            self.put(row, 0, label, "label")
            self.put(row, last, key, "faint")
        for row, section in sheet.headings.items():
            for column in range(last + 1):
                self.put(
                    row, column, None if column else _heading(section, sheet.section), "heading"
                )
        for figure, row in sheet.lines.items():
            self.put(row, 0, _label(figure), "label")
            self.put(row, 1, self._unit(figure) or None, "faint")
            self.put(row, last - 1, figure.clause or None, "faint")
            self.put(row, last, figure.path, "faint")

    def _list_frame(self) -> None:
        sheet = self.sheet
        keys = dict(enumerate(_numbering(t, i) for i, t in enumerate(sheet.numberings)))
        for figure, column in sheet.lines.items():
            details = ", ".join(filter(None, (self._unit(figure), figure.clause)))
            within = "" if figure.parent is sheet.section else f"{figure.parent.label}: "
            keys[column] = f"{within}{_label(figure)}\n({details})", figure.path
            for offset in (1, 2) if sheet.is_audited(figure) else ():
                self.put(sheet.header, column + offset, _COLUMNS[offset], "header")
        for column, (label, key) in keys.items():
            self.page.write_string(sheet.header - 1, column, key)
            self.put(sheet.header, column, label, "header")
        self.page.write_string(sheet.header - 1, max(keys) + 1, LIST_KEYS)
        self.page.set_row(sheet.header - 1, None, None, {"hidden": True})
        self.put(sheet.header + 1 + len(sheet.records), 0, END, "remark")


def _numbering(table: Table, position: int) -> tuple[str, str]:
    label = f"Belongs to row no. of {table.key.replace('_', ' ')}" if position else ROW
    return label, f"{table.path}[*]"


def _label(figure: Figure) -> str:
    symbol = f" [{figure.symbol}]" if figure.symbol else ""
    return figure.label + symbol + ("" if figure.required else " *")


def _heading(section: Section, within: Section) -> str:
    outer = section.parent
    own = section.label + need_of(section)
    return (
        own if within in (section, outer) or outer is None else f"{_heading(outer, within)}: {own}"
    )


def need_of(section: Section) -> str:
    return " *" if section.required is not True else ""
