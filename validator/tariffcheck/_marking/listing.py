"""The first sheet of a marked workbook, and the words of each note."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from decimal import Decimal
from textwrap import wrap
from typing import NamedTuple

from lxml import etree

from tariffcheck._marking.looks import COLOURS, Looks, solid
from tariffcheck._marking.notes import OPENING
from tariffcheck._marking.parts import Element, child, set_text
from tariffcheck._sheets.grid import column_letters
from tariffcheck._sheets.opening import FINDINGS_TITLE

_WIDTHS = {
    "No.": 6,
    "Severity": 10,
    "Cell": 24,
    "Figure": 30,
    "Finding": 50,
    "Filed": 20,
    "Right value": 24,
    "Money": 18,
    "Hint": 32,
    "Clause": 24,
    "Rule": 24,
}
FORMER_FILLS = len(_WIDTHS) + 1
"""The hidden column that keeps each marked cell's own fill."""
_THOUSANDS = 3


class Mark(NamedTuple):
    """A finding, in words."""

    kind: str
    """A key of `COLOURS`."""
    sheet: str | None
    address: str | None
    """None if its cell is not in this workbook."""
    place: str
    label: str
    message: str
    filed: str
    right: str
    money: Decimal | None
    hint: str
    clause: str
    rule: str
    details: str
    """All that its note says below the message."""

    def note(self, number: int) -> str:
        return f"{OPENING}{number}, {self.kind}: {self.message}\n{self.details}"


def listing(
    namespace: str,
    looks: Looks,
    summary: Sequence[str],
    marks: Sequence[Mark],
    fills: Mapping[int, str],
) -> bytes:
    root = etree.Element(etree.QName(namespace, "worksheet"), nsmap={None: namespace})
    child(child(root, "sheetPr"), "pageSetUpPr", fitToPage="1")
    view = child(child(root, "sheetViews"), "sheetView", tabSelected="1", workbookViewId="0")
    view.set("showGridLines", "0")
    columns = child(root, "cols")
    for n, width in enumerate([*_WIDTHS.values(), 0], 1):
        size = {"width": str(width or 9), "customWidth": "1", "hidden": str(int(not width))}
        child(columns, "col", min=str(n), max=str(n), **size)
    data, text = child(root, "sheetData"), looks.plain()
    _row(data, [(FINDINGS_TITLE, looks.plain(font='<b/><sz val="14"/>'))])
    for line in [*summary, ""]:
        _row(data, [(line, looks.plain(font='<sz val="11"/>'))])
    heading = looks.plain(font="<b/>", fill=solid("FFDDE5F0"))
    _row(data, [(title, heading) for title in _WIDTHS])
    link, money = looks.plain(font='<u/><color rgb="FF1F5FA8"/>'), looks.plain(digits=_THOUSANDS)
    colours = {kind: looks.plain(fill=solid(colour)) for kind, colour in COLOURS.items()}
    links = []
    for number, mark in enumerate(marks, 1):
        cells = [(Decimal(number), text), (mark.kind, colours[mark.kind])]
        cells += [(mark.place, link if mark.address else text)]
        cells += [(words, text) for words in (mark.label, mark.message, mark.filed, mark.right)]
        cells += [("" if mark.money is None else round(mark.money, 2), money)]
        cells += [(words, text) for words in (mark.hint, mark.clause, mark.rule)]
        row = _row(data, [*cells, (fills.get(number, ""), looks.plain(font='<sz val="11"/>'))])
        sizes = zip(cells, _WIDTHS.values(), strict=True)
        lines = max(len(wrap(str(value)[:2000], width - 3)) for (value, _), width in sizes)
        data[-1].attrib.update({"ht": str(min(409, 15 * lines + 3)), "customHeight": "1"})
        if mark.sheet and mark.address:
            quoted = mark.sheet.replace("'", "''")
            links.append({"ref": f"C{row}", "location": f"'{quoted}'!{mark.address}"})
    holder = child(root, "hyperlinks") if links else None
    for attributes in links:
        child(holder, "hyperlink", **attributes)
    child(root, "pageSetup", orientation="landscape", fitToHeight="0")
    return bytes(etree.tostring(root, encoding="UTF-8", standalone=True))


def _row(data: Element, cells: Sequence[tuple[object, int]]) -> int:
    number = int(data[-1].get("r")) + 1 if data.find("*") is not None else 1
    row = child(data, "row", r=str(number))
    for column, (value, style) in enumerate(cells, 1):
        cell = child(row, "c", r=f"{column_letters(column)}{number}", s=str(style))
        if isinstance(value, Decimal):
            child(cell, "v").text = repr(float(value))
        elif value:
            cell.set("t", "inlineStr")
            set_text(child(cell, "is"), str(value))
    return number
