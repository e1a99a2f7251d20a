"""OpenDocument spreadsheets: .ods, and the flat .fods."""

from __future__ import annotations

from collections.abc import Iterator
from xml.etree.ElementTree import Element

from tariffcheck._documents.document import UnreadableError
from tariffcheck._sheets.grid import Area, Book
from tariffcheck._sheets.number_formats import NumberFormat, Part, Shown
from tariffcheck._sheets.package import Package, attributes, elements, local, zipped
from tariffcheck._sheets.survey import (
    ERROR_TEXT,
    PROTECTED,
    UNSAVED,
    Run,
    Style,
    Survey,
    refuse_beyond_limit,
)
from tariffcheck._sheets.values import Conventions, calamine_sheets, grid_of

MEDIA_TYPE = b"application/vnd.oasis.opendocument.spreadsheet"
_OFFICE_TYPE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}value-type"
_MANIFEST = "META-INF/manifest.xml"
_LAST_COLUMN = 2**14
_MOST_HIDDEN = 2**20


def read_ods(package: Package) -> Book:
    if _MANIFEST in package and b"encryption-data" in package.read(_MANIFEST):
        raise UnreadableError(PROTECTED)
    styles = package.read("styles.xml") if "styles.xml" in package else b"<none/>"
    return read_flat_ods(package.read("content.xml"), styles)


def read_flat_ods(content: bytes, styles: bytes = b"<none/>") -> Book:
    surveyor = _Surveyor()
    surveys = [survey for xml in (styles, content) for survey in surveyor.sheets(xml)]
    bare = zipped({"mimetype": MEDIA_TYPE, _MANIFEST: "<manifest/>", "content.xml": content})
    sheets = calamine_sheets(bare)
    return Book([grid_of(survey, sheets(n), Conventions()) for n, survey in enumerate(surveys)])


class _Styles:
    def __init__(self) -> None:
        self._properties: dict[str, dict[str, str]] = {}
        self._formats: dict[str, tuple[Shown, list[dict[str, str]]]] = {}
        self._of_cells: dict[str, Style] = {}

    def add(self, element: Element, kind: str) -> None:
        own = attributes(element)
        if kind == "style":
            for child in element:
                own = attributes(child) | own
            self._properties[own.get("name", "")] = own
            return
        texts = "".join(child.text or "" for child in element)
        shown = Shown.TYPED_PERCENT if "%" in texts else Shown.NUMBER
        maps = [attributes(child) for child in element if local(child.tag) == "map"]
        shown = Shown.PERCENTAGE if kind == "percentage-style" else shown
        self._formats[own.get("name", "")] = shown, maps

    def get(self, name: str | None, key: str) -> str:
        """A property of a style, or of those that it inherits from."""
        for _ in range(len(self._properties)):
            own = self._properties.get(name or "", {})
            if key in own or not own:
                return own.get(key, "")
            name = own.get("parent-style-name")
        return ""

    def is_struck(self, name: str | None) -> bool:
        return self.get(name, "text-line-through-style") not in ("", "none")

    def is_raised(self, name: str | None) -> bool:
        return self.get(name, "text-position").startswith(("super", *"123456789"))

    def of_cell(self, name: str) -> Style:
        if name not in self._of_cells:
            number_format = self._format(self.get(name, "data-style-name"))
            self._of_cells[name] = Style(number_format, self.is_struck(name))
        return self._of_cells[name]

    def _format(self, name: str) -> NumberFormat:
        plain: tuple[Shown, list[dict[str, str]]] = Shown.NUMBER, []
        shown, maps = self._formats.get(name, plain)
        cases = (
            Part(self._formats.get(case["apply-style-name"], plain)[0], case["condition"])
            for case in maps
        )
        return (*cases, Part(shown))


class _Surveyor:
    def __init__(self) -> None:
        self._styles = _Styles()
        self._start_sheet()

    def _start_sheet(self) -> None:
        self._survey = Survey("")
        self._column_styles: list[str] = []
        self._row = 1
        self._filled = 0

    def sheets(self, xml: bytes) -> Iterator[Survey]:
        for element in elements(xml):
            kind = local(element.tag)
            if kind in ("style", "number-style", "percentage-style", "currency-style"):
                self._styles.add(element, kind)
            elif kind == "table-column":
                self._columns(attributes(element))
            elif kind == "table-row":
                self._rows(element)
                element.clear()
            elif kind == "table":
                own, survey = attributes(element), self._survey
                survey.name = own.get("name", "")
                survey.marks.hidden = self._styles.get(own.get("style-name"), "display") == "false"
                refuse_beyond_limit(survey.extent(), survey.name)
                self._start_sheet()
                if "name" in own:
                    yield survey

    def _columns(self, own: dict[str, str]) -> None:
        first = len(self._column_styles) + 1
        count = max(0, min(int(own.get("number-columns-repeated", 1)), _LAST_COLUMN + 1 - first))
        self._column_styles += [own.get("default-cell-style-name", "")] * count
        if own.get("visibility", "visible") != "visible":
            self._survey.marks.hidden_columns.update(range(first, first + count))

    def _rows(self, element: Element) -> None:
        own, column = attributes(element), 1
        rows = range(self._row, self._row + int(own.get("number-rows-repeated", 1)))
        self._row = rows.stop
        for cell in element:
            settings = attributes(cell)
            columns = range(column, column + int(settings.get("number-columns-repeated", 1)))
            column = columns.stop
            if _OFFICE_TYPE in cell.attrib or "formula" in settings or len(cell):
                self._filled += len(rows) * len(columns)
                refuse_beyond_limit(self._filled, None)
                self._cells(cell, settings, rows, columns, own.get("default-cell-style-name"))
            down, across = (
                int(settings.get(f"number-{way}-spanned", 1)) for way in ("rows", "columns")
            )
            if down * across > 1:
                area = Area(rows[0], columns[0], rows[0] + down - 1, columns[0] + across - 1)
                self._survey.marks.merges.append(area)
        if own.get("visibility", "visible") != "visible":
            self._survey.marks.hidden_rows.update(rows[:_MOST_HIDDEN])

    def _cells(
        self, cell: Element, own: dict[str, str], rows: range, columns: range, row_style: str | None
    ) -> None:
        survey, kind = self._survey, cell.get(_OFFICE_TYPE)
        runs = [run for line in cell if local(line.tag) == "p" for run in self._runs(line)]
        text, is_formula = "".join(run.text for run in runs), "formula" in own
        is_error = "error" in cell.attrib.values() or (is_formula and ERROR_TEXT.fullmatch(text))
        is_rich = kind == "string" and any(run.raised or run.struck for run in runs)
        for spot in ((row, column) for row in rows for column in columns):
            inherited = self._column_styles[spot[1] - 1 : spot[1]] or [""]
            style = self._styles.of_cell(own.get("style-name") or row_style or inherited[0])
            survey.cells.setdefault(spot[0], {})[spot[1]] = style
            if is_formula:
                survey.formulas.add(spot)
            if is_error:
                survey.error(spot, text)
            elif kind is None and text.strip():
                survey.overrides[spot] = text
            elif kind is None and is_formula and not len(cell):
                survey.overrides[spot] = UNSAVED
            elif is_rich:
                survey.rich_text(spot, runs)
            else:
                survey.numbers += kind in ("float", "percentage", "currency")

    def _runs(self, text: Element, raised: bool = False, struck: bool = False) -> Iterator[Run]:
        yield Run(text.text or " " * (local(text.tag) == "s"), raised, struck)
        for span in text:
            name = attributes(span).get("style-name")
            looks = self._styles.is_raised(name), self._styles.is_struck(name)
            yield from self._runs(span, raised or looks[0], struck or looks[1])
            yield Run(span.tail or "", raised, struck)
