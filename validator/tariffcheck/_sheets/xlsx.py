"""Excel's XML workbooks: .xlsx and .xlsm, Transitional or Strict."""

from __future__ import annotations

import re
from xml.etree.ElementTree import Element

from tariffcheck._sheets.grid import Area, Book, column_letters, spot_of
from tariffcheck._sheets.like_rows import KIND, condensed
from tariffcheck._sheets.number_formats import excel_format
from tariffcheck._sheets.package import Package, attributes, elements, is_true, local, parse, zipped
from tariffcheck._sheets.survey import PLAIN, UNSAVED, Run, Style, Survey, refuse_beyond_limit
from tariffcheck._sheets.values import Bare, Conventions, calamine_sheets, grid_of

_LAST_COLUMN = 2**14
_SPARSE = 500_000
"""In a larger rectangle, the empty rows and columns are closed up before calamine fills it."""
_CELL = rb"(<(?:\w+:)?c\s(?:[^<>]*?\s)?%s\s*=\s*[\"'])(%s)(?=[\"'])"
_ADDRESS, _ERROR_TYPE = re.compile(_CELL % (b"r", rb"[$\w]+")), re.compile(_CELL % (b"t", b"e"))
_OFFICE = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
_RELATIONS = '<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">'


def read_xlsx(package: Package, main: str) -> Book:
    root, relations = parse(package.read(main)), package.relations(main)
    settings = {local(child.tag): child for child in root}
    flags = {k: v for tag in ("workbookPr", "calcPr") for k, v in settings.get(tag, root).items()}
    conventions = Conventions(
        is_true(flags.get("date1904")), not is_true(flags.get("fullCalcOnLoad"))
    )
    styles = package.related(main, "styles", "xl/styles.xml")
    texts = package.related(main, "sharedStrings", "xl/sharedStrings.xml")
    strings = package.read(texts) if texts else b"<sst/>"
    surveyor = _Surveyor(_styles(parse(package.read(styles))) if styles else {}, _rich(strings))
    surveys, parts, orders = [], [], []
    for sheet in map(attributes, settings["sheets"]):
        part = package.sheet_part(relations.get(sheet.get("id", "")), sheet["name"])
        if part is not None:
            survey = Survey(sheet["name"])
            survey.marks.hidden = sheet.get("state", "visible") != "visible"
            xml = package.read(part)
            addressed = surveyor.sheet(xml, survey)
            extent = survey.extent()
            xml, order = _closed_up(xml, survey, extent) if addressed else (xml, None)
            refuse_beyond_limit(len(order[0]) * len(order[1]) if order else extent, survey.name)
            surveys.append(survey)
            orders.append(order)
            parts.append(_errors_as_text(xml) if survey.overrides else xml)
    sheets = calamine_sheets(_bare_package(parts, strings))
    values = (_spread(sheets(index), order) for index, order in enumerate(orders))
    return Book([grid_of(*pair, conventions) for pair in zip(surveys, values, strict=True)])


def _errors_as_text(xml: bytes) -> bytes:
    marks = [at for quoted in (b'"e"', b"'e'") if (at := xml.find(quoted)) >= 0]
    start = xml.rfind(b"<", 0, min(marks, default=len(xml)))
    return xml[:start] + _ERROR_TYPE.sub(rb"\1str", xml[start:])


def _bare_package(sheets: list[bytes], strings: bytes) -> bytes:
    """The sheets alone. Without styles, calamine takes no number for a date."""
    numbers = range(len(sheets))
    listed = "".join(f'<sheet name="{n}" sheetId="{n + 1}" r:id="r{n}"/>' for n in numbers)
    related = "".join(
        f'<Relationship Id="r{n}" Type="{_OFFICE}/worksheet" Target="worksheets/{n}.xml"/>'
        for n in numbers
    )
    book = f'<workbook xmlns:r="{_OFFICE}"><sheets>{listed}</sheets></workbook>'
    main = f'<Relationship Id="r" Type="{_OFFICE}/officeDocument" Target="xl/workbook.xml"/>'
    return zipped(
        {
            "_rels/.rels": f"{_RELATIONS}{main}</Relationships>",
            "xl/workbook.xml": book,
            "xl/_rels/workbook.xml.rels": f"{_RELATIONS}{related}</Relationships>",
            "xl/sharedStrings.xml": strings,
            **{f"xl/worksheets/{n}.xml": xml for n, xml in enumerate(sheets)},
        }
    )


_Order = tuple[dict[int, int], dict[int, int]]
"""The new number of each filled row, and of each filled column."""


def _closed_up(xml: bytes, survey: Survey, extent: int) -> tuple[bytes, _Order | None]:
    """One remark in the far corner must not cost a billion cells."""
    if extent <= _SPARSE:
        return xml, None
    used = sorted(survey.cells), sorted(set().union(*survey.cells.values()))
    if 2 * len(used[0]) * len(used[1]) > extent:
        return xml, None
    rows, columns = ({old: new for new, old in enumerate(lines, 2)} for lines in used)

    def moved(cell: re.Match[bytes]) -> bytes:
        row, column = spot_of(cell[2].decode())
        return cell[1] + f"{column_letters(columns.get(column, 1))}{rows.get(row, 1)}".encode()

    return _ADDRESS.sub(moved, xml), (rows, columns)


def _spread(bare: Bare, order: _Order | None) -> Bare:
    if order is None:
        return bare
    return lambda row, columns: bare(order[0][row], [order[1][column] for column in columns])


def _children(parent: Element | None, name: str) -> list[Element]:
    return [] if parent is None else [child for child in parent if local(child.tag) == name]


def _has(font: Element | None, name: str, value: str = "") -> bool:
    found = [child.get("val", "1") for child in _children(font, name)]
    return bool(found) and (found[0] == value if value else is_true(found[0]))


def _styles(root: Element) -> dict[str | None, Style]:
    """By the index that cells give. Only fonts and number formats matter, however odd the rest."""
    parts = {local(child.tag): child for child in root}
    codes = {
        int(entry.get("numFmtId", "0")): entry.get("formatCode", "")
        for entry in _children(parts.get("numFmts"), "numFmt")
    }
    fonts = _children(parts.get("fonts"), "font")
    struck = {str(index) for index, font in enumerate(fonts) if _has(font, "strike")}
    styles: dict[str | None, Style] = {
        str(index): Style(
            excel_format(int(xf.get("numFmtId", "0")), codes), xf.get("fontId") in struck
        )
        for index, xf in enumerate(_children(parts.get("cellXfs"), "xf"))
    }
    return styles | {None: styles.get("0", PLAIN)}


def _runs(text: Element) -> list[Run]:
    runs = [Run(plain.text or "", False, False) for plain in _children(text, "t")]
    for run in _children(text, "r"):
        font = next(iter(_children(run, "rPr")), None)
        letters = "".join(part.text or "" for part in _children(run, "t"))
        runs.append(Run(letters, _has(font, "vertAlign", "superscript"), _has(font, "strike")))
    return runs if any(run.raised or run.struck for run in runs) else []


def _rich(strings: bytes) -> dict[str, list[Run]]:
    """The shared strings that are partly raised or struck out, by their index."""
    if b"superscript" not in strings and b"strike" not in strings:
        return {}
    items = enumerate(_children(parse(strings), "si"))
    return {str(index): runs for index, item in items if (runs := _runs(item))}


class _Surveyor:
    def __init__(self, styles: dict[str | None, Style], rich: dict[str, list[Run]]) -> None:
        self._styles = styles
        self._rich = rich
        self._columns: dict[str, int] = {}

    def sheet(self, xml: bytes, survey: Survey) -> bool:
        """Fill in the survey. True if every cell states its address."""
        number, addressed = 0, True
        xml, like_rows = (xml, {}) if self._rich else condensed(xml)
        for element in elements(xml):
            tag = element.tag
            if tag[-2:] in ("}c", "}v"):
                continue
            name = local(tag)
            if name == "row":
                number = int(element.get("r") or number + 1)
                height = element.get("ht")
                if is_true(element.get("hidden")) or (height is not None and not float(height)):
                    survey.marks.hidden_rows.add(number)
                addressed &= self._row(element, number, tag[:-3], survey)
                if others := like_rows.get(element.get(KIND, "")):
                    alone = Survey(survey.name)
                    self._row(element, number, tag[:-3], alone)
                    survey.repeat(alone, number, others)
                element.clear()
            elif name == "mergeCell":
                first, _, last = element.get("ref", "").partition(":")
                survey.marks.merges.append(Area(*spot_of(first), *spot_of(last or first)))
            elif name == "col" and is_true(element.get("hidden")):
                low, high = (
                    min(int(element.get(end, "0")), _LAST_COLUMN) for end in ("min", "max")
                )
                survey.marks.hidden_columns.update(range(low, high + 1))
        return addressed

    def _row(self, cells: Element, row: int, space: str, survey: Survey) -> bool:
        column, addressed, styles = 0, True, self._styles
        value_tag, formula_tag = f"{space}v", f"{space}f"
        for cell in cells:
            if (address := cell.get("r")) is None:
                column, addressed = column + 1, False
            else:
                letters = address.rstrip("0123456789")
                if letters not in self._columns:
                    self._columns[letters] = spot_of(address)[1]
                row, column = int(address[len(letters) :]), self._columns[letters]
            if not len(cell):
                continue
            kind, saved = cell.get("t", "n"), cell.findtext(value_tag)
            survey.cells.setdefault(row, {})[column] = styles.get(cell.get("s"), PLAIN)
            if len(cell) > 1 or saved is None:
                if cell.find(formula_tag) is not None:
                    survey.formulas.add((row, column))
                    if (saved is None and kind != "inlineStr") or (saved == "" and kind != "str"):
                        survey.overrides[row, column] = UNSAVED
                for text in cell.findall(f"{space}is"):
                    if (len(text) > 1 or text.find(f"{space}r") is not None) and (
                        runs := _runs(text)
                    ):
                        survey.rich_text((row, column), runs)
            if kind == "n":
                survey.numbers += bool(saved)
            elif kind == "e":
                survey.error((row, column), saved)
            elif kind == "s" and saved in self._rich:
                survey.rich_text((row, column), self._rich[saved])
        return addressed
