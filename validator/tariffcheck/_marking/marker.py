"""Putting findings on a workbook's cells, and their list in front of its sheets."""

from __future__ import annotations

import re
from collections.abc import Sequence
from decimal import Decimal
from itertools import count

from tariffcheck._marking.listing import FORMER_FILLS, Mark, listing
from tariffcheck._marking.looks import COLOURS, Looks, solid
from tariffcheck._marking.notes import Notes
from tariffcheck._marking.parts import Element, Parts, child, find
from tariffcheck._sheets.grid import Grid, column_letters, spot_of
from tariffcheck._sheets.opening import FINDINGS_TITLE
from tariffcheck._sheets.package import canonical
from tariffcheck._sheets.xlsx import read_xlsx

_OPEN_XML = "application/vnd.openxmlformats-officedocument.spreadsheetml"
_SELECTED = re.compile(rb"""(<(?:\w+:)?sheetView\b[^>]*?)\stabSelected=["'](?:1|true)["']""")
_MOST_IN_A_NOTE = 5


def marked(
    content: bytes, summary: Sequence[str], marks: Sequence[Mark], *, with_macros: bool = False
) -> bytes:
    """`content` is an .xlsx or one of its kin. The result is an .xlsm only `with_macros`."""
    parts = Parts(content)
    looks, relations = Looks(parts), parts.package.relations(parts.main)
    entries = {entry.get("name"): entry for entry in parts.xml(parts.main).iter("{*}sheet")}
    sheets = {
        name: relations[id].part
        for name, entry in entries.items()
        for key, id in entry.items()
        if key.endswith("}id") and id in relations
    }
    grids = read_xlsx(parts.package, parts.main).grids
    earlier = next((grid for grid in grids if grid.value(1, 1) == FINDINGS_TITLE), None)
    fills: dict[int, str] = {}
    for index, grid in enumerate(grid for grid in grids if grid is not earlier):
        if grid.name is not None:
            page = _Page(parts, looks, sheets[grid.name], grid, 100 + 8 * index)
            page.unmark(_former_fills(earlier))
            fills |= page.mark([(n, m) for n, m in enumerate(marks, 1) if m.sheet == grid.name])
    for part in sheets.values():  # Two selected sheets would both take what is typed next.
        if _SELECTED.search(xml := parts.read(part)):
            parts.write(part, _SELECTED.sub(rb"\1", xml))
    xml = listing(parts.namespace, looks, summary, marks, fills)
    if earlier is not None:
        parts.write(sheets[earlier.name], xml)
    else:
        _put_first(parts, xml, {name.casefold() for name in entries})
    for view in parts.xml(parts.main).iter("{*}workbookView"):
        first = list(entries).index(earlier.name) if earlier else 0
        view.attrib.update({"activeTab": str(first), "firstSheet": "0"})
    _set_kind(parts, with_macros=with_macros)
    return parts.saved()


def _former_fills(earlier: Grid | None) -> dict[Decimal, object]:
    rows = earlier.rows.values() if earlier else ()
    return {row[1]: row.get(FORMER_FILLS) for row in rows if type(row.get(1)) is Decimal}


def _put_first(parts: Parts, xml: bytes, taken: set[str]) -> None:
    book = parts.xml(parts.main)
    sheets = find(book, "sheets")
    assert sheets is not None
    names = (f"Findings {n}".removesuffix(" 1") for n in count(1))
    name = next(name for name in names if name.casefold() not in taken)
    number = 1 + max(int(entry.get("sheetId", 0)) for entry in sheets)
    part = parts.add("xl/worksheets/findings{}.xml", xml, f"{_OPEN_XML}.worksheet+xml")
    entry = child(sheets, "sheet", name=name, sheetId=str(number))
    entry.set(f"{{{parts.office}}}id", parts.relate(parts.main, "worksheet", part))
    sheets.insert(0, entry)
    for defined in book.iter("{*}definedName"):
        if (owner := defined.get("localSheetId")) is not None:
            defined.set("localSheetId", str(int(owner) + 1))


def _set_kind(parts: Parts, *, with_macros: bool) -> None:
    """Excel refuses a file whose ending does not match its kind."""
    kind = "application/vnd.ms-excel.sheet.macroEnabled" if with_macros else f"{_OPEN_XML}.sheet"
    for entry in parts.declared_types():
        if canonical(entry.get("PartName", "")) == parts.main:
            entry.set("ContentType", f"{kind}.main+xml")
    for id, relation in parts.package.relations(parts.main).items():
        if relation.kind == "vbaProject" and not with_macros:
            parts.drop_related(parts.main, id)


class _Page:
    def __init__(self, parts: Parts, looks: Looks, part: str, grid: Grid, number: int) -> None:
        self._parts, self._looks, self._part, self._grid = parts, looks, part, grid
        self._notes = Notes(parts, part, number)
        self._rows: dict[int, Element] = {}

    def unmark(self, fills: dict[Decimal, object]) -> None:
        for address, number in self._notes.take_ours_off().items():
            cell, fill = self._cell(address), fills.get(Decimal(number))
            if self._looks.is_marked(style := int(cell.get("s", 0))):
                cell.set("s", str(self._looks.with_fill(style, str(fill or ""))))

    def mark(self, marks: list[tuple[int, Mark]]) -> dict[int, str]:
        """Gives each cell's own fill, under the number of its first finding."""
        by_cell: dict[str, list[tuple[int, Mark]]] = {}
        for number, mark in marks:
            row, column = spot_of(mark.address or "A1")
            row, column = (self._grid.merge_over(row, column) or (row, column))[:2]
            by_cell.setdefault(f"{column_letters(column)}{row}", []).append((number, mark))
        fills, notes = {}, {}
        for address, found in by_cell.items():
            cell = self._cell(address)
            style = int(cell.get("s", 0))
            fills[found[0][0]] = self._looks.fill_of(style)
            worst = min((mark.kind for _, mark in found), key=list(COLOURS).index)
            cell.set("s", str(self._looks.with_fill(style, solid(COLOURS[worst]))))
            texts = [mark.note(number) for number, mark in found[:_MOST_IN_A_NOTE]]
            texts += ["The first sheet lists more."] * (len(found) > _MOST_IN_A_NOTE)
            notes[address] = "\n\n".join(texts)
        if notes:
            self._notes.add(notes)
        return fills

    def _cell(self, address: str) -> Element:
        """A cell's element, made if it is empty. Rows and cells need not state their places."""
        data, (number, column) = find(self._parts.xml(self._part), "sheetData"), spot_of(address)
        assert data is not None
        if not self._rows:
            at = 0
            for row in data.iterchildren("{*}row"):
                at = int(row.get("r") or at + 1)
                row.set("r", str(at))
                self._rows[at] = row
        if number not in self._rows:
            made = child(data, "row", r=str(number))
            if below := [at for at in self._rows if at > number]:
                self._rows[min(below)].addprevious(made)
            self._rows[number] = made
        row, at, cells = self._rows[number], 0, {}
        for cell in row.iterchildren("{*}c"):
            at = spot_of(cell.get("r"))[1] if cell.get("r") else at + 1
            cell.set("r", f"{column_letters(at)}{number}")
            cells[at] = cell
        if column not in cells:
            row.attrib.pop("spans", None)
            made = child(row, "c", r=address, s=self._inherited(row, column))
            row.insert(sum(at < column for at in cells), made)
            return made
        return cells[column]

    def _inherited(self, row: Element, column: int) -> str:
        columns = self._parts.xml(self._part).iterfind("{*}cols/{*}col")
        styles = (
            c.get("style") for c in columns if int(c.get("min")) <= column <= int(c.get("max"))
        )
        return str(row.get("s") or next(styles, None) or "0")
