"""The notes on one sheet: their text in one part, and their boxes in an old drawing format."""

from __future__ import annotations

import re

from tariffcheck._marking.parts import Element, Parts, child, find, placed, set_text
from tariffcheck._sheets.grid import spot_of

OPENING = "tariffcheck #"
"""Starts our part of a note. The number is the finding's on the first sheet."""
_OURS = re.compile(rf"\s*{OPENING}(\d+)")
_COMMENTS = "application/vnd.openxmlformats-officedocument.spreadsheetml.comments+xml"
_VML = "application/vnd.openxmlformats-officedocument.vmlDrawing"
_AFTER_DRAWING = (
    *("legacyDrawingHF", "drawingHF", "picture", "oleObjects", "controls", "AlternateContent"),
    *("webPublishItems", "tableParts", "extLst"),
)
_SPACES = {"v": "vml", "o": "office:office", "x": "office:excel"}
_DECLARED = " ".join(f'xmlns:{k}="urn:schemas-microsoft-com:{v}"' for k, v in _SPACES.items())
_BOX_TYPE = (
    f'<v:shapetype {_DECLARED} id="_x0000_t202" coordsize="21600,21600" o:spt="202" '
    'path="m,l,21600r21600,l21600,xe"><v:stroke joinstyle="miter"/>'
    '<v:path gradientshapeok="t" o:connecttype="rect"/></v:shapetype>'
)
_BOX = (
    '<v:shape {declared} id="_x0000_s{id}" type="#_x0000_t202" fillcolor="#ffffe1" '
    'o:insetmode="auto" style="position:absolute;width:340pt;height:{height}pt;z-index:1;'
    'visibility:hidden"><v:fill color2="#ffffe1"/><v:shadow on="t" color="black" obscured="t"/>'
    '<v:path o:connecttype="none"/><v:textbox style="mso-direction-alt:auto">'
    '<div style="text-align:left"></div></v:textbox><x:ClientData ObjectType="Note">'
    "<x:MoveWithCells/><x:SizeWithCells/><x:AutoFill>False</x:AutoFill>"
    "<x:Row>{row}</x:Row><x:Column>{column}</x:Column></x:ClientData></v:shape>"
)
_SHAPE = re.compile(rb"<(\w+):shape\b.*?</\1:shape>", re.DOTALL)
_SHAPE_AT = re.compile(rb":Row>\s*(\d+)\s*<.*?:Column>\s*(\d+)\s*<", re.DOTALL)


class Notes:
    def __init__(self, parts: Parts, sheet: str, number: int) -> None:
        """`number` keeps the ids of this sheet's boxes apart from those of the others."""
        self._parts, self._sheet, self._number = parts, sheet, number
        self._relations = parts.package.relations(sheet)
        texts = (r.part for r in self._relations.values() if r.kind == "comments")
        self._texts = next((name for name in texts if name in parts), None)
        self._boxes: str | None = None
        self._by_cell = {
            note.get("ref"): note
            for note in (parts.xml(self._texts).iter("{*}comment") if self._texts else ())
        }

    def take_ours_off(self) -> dict[str, int]:
        """The cells that had a note of ours, with its number. The filer's own text stays."""
        found, emptied = {}, set()
        for address, note in list(self._by_cell.items()):
            texts = list(note.iter("{*}t"))
            for index, text in enumerate(texts):
                if ours := _OURS.search(text.text or ""):
                    found[address], text.text = int(ours[1]), text.text[: ours.start()]
                    for later in texts[index + bool(text.text) :]:
                        run = later.getparent() if later.getparent().tag.endswith("}r") else later
                        run.getparent().remove(run)
                    break
            if address in found and find(note, "text/{*}*") is None:
                note.getparent().remove(self._by_cell.pop(address))
                emptied.add(spot_of(address))
        if emptied:
            name = self._drawing()

            def kept(shape: re.Match[bytes]) -> bytes:
                at = _SHAPE_AT.search(shape[0])
                return b"" if at and (int(at[1]) + 1, int(at[2]) + 1) in emptied else shape[0]

            self._parts.write(name, _SHAPE.sub(kept, self._parts.read(name)))
        return found

    def add(self, notes: dict[str, str]) -> None:
        """Below any note that the filer has on the same cell."""
        root, name = self._list(), self._drawing()
        drawing, boxes = self._parts.read(name), list[str]()
        last = max(map(int, re.findall(rb"_x0000_s(\d+)", drawing)), default=1024 * self._number)
        authors = placed(root, "authors", ("commentList",))
        if "tariffcheck" not in [author.text for author in authors]:
            child(authors, "author").text = "tariffcheck"
        author = str([author.text for author in authors].index("tariffcheck"))
        for address, text in notes.items():
            if address in self._by_cell:
                body, text = placed(self._by_cell[address], "text", ("commentPr",)), f"\n\n{text}"
                if (bare := find(body, "t")) is not None:
                    child(body, "r").append(bare)
            else:
                listed = placed(root, "commentList", ("extLst",))
                body = child(child(listed, "comment", ref=address, authorId=author), "text")
                row, column = spot_of(address)
                height = min(400, 20 + 13 * sum(1 + len(line) // 60 for line in text.split("\n")))
                at = {"row": row - 1, "column": column - 1, "height": height}
                boxes.append(_BOX.format(declared=_DECLARED, id=last + len(boxes) + 1, **at))
            set_text(child(body, "r"), text)
        boxes[:0] = [_BOX_TYPE] * (b'id="_x0000_t202"' not in drawing)
        body_end = drawing.rindex(b"</")
        self._parts.write(name, drawing[:body_end] + "".join(boxes).encode() + drawing[body_end:])

    def _list(self) -> Element:
        parts = self._parts
        if self._texts is None:
            empty = f'<comments xmlns="{parts.namespace}"/>'.encode()
            self._texts = parts.add("xl/comments{}.xml", empty, _COMMENTS)
            parts.relate(self._sheet, "comments", self._texts)
        return parts.xml(self._texts)

    def _drawing(self) -> str:
        parts, key = self._parts, f"{{{self._parts.office}}}id"
        if self._boxes is None:
            root = parts.xml(self._sheet)
            after_the_cells = root.xpath("*[local-name() = 'sheetData']/following-sibling::*")
            later = tuple(tag for tag in _AFTER_DRAWING if find(root, tag) in after_the_cells)
            link = placed(root, "legacyDrawing", later)
            known = self._relations.get(link.get(key, ""))
            if known is not None and known.part in parts:
                self._boxes = known.part
            else:
                ids = f'<o:idmap v:ext="edit" data="{self._number}"/>'
                empty = f'<xml {_DECLARED}><o:shapelayout v:ext="edit">{ids}</o:shapelayout></xml>'
                self._boxes = parts.add("xl/drawings/vmlDrawing{}.vml", empty.encode(), _VML)
                link.set(key, parts.relate(self._sheet, "vmlDrawing", self._boxes))
        return self._boxes
