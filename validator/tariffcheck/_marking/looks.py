"""A workbook's cell formats. New ones are added, and none is changed."""

from __future__ import annotations

from copy import deepcopy

from lxml import etree

from tariffcheck._marking.parts import Element, Parts, child, placed

COLOURS = {"error": "FFFFB3AB", "warning": "FFFFD98A", "note": "FFBBDCFB", "waived": "FFDDDDDE"}
"""Worst first."""
_ORDER = (
    *("numFmts", "fonts", "fills", "borders", "cellStyleXfs", "cellXfs", "cellStyles"),
    *("dxfs", "tableStyles", "colors", "extLst"),
)
_FIRST = {
    "fonts": ['<font><sz val="11"/><name val="Calibri"/></font>'],
    "fills": [f'<fill><patternFill patternType="{kind}"/></fill>' for kind in ("none", "gray125")],
    "borders": ["<border/>"],
    "cellXfs": ['<xf numFmtId="0" fontId="0" fillId="0" borderId="0"/>'],
}
_STYLES = "application/vnd.openxmlformats-officedocument.spreadsheetml.styles+xml"


class Looks:
    def __init__(self, parts: Parts) -> None:
        self._namespace = parts.namespace
        name = parts.package.related(parts.main, "styles", "xl/styles.xml")
        if name is None:
            empty = f'<styleSheet xmlns="{parts.namespace}"/>'.encode()
            name = parts.add("xl/styles{}.xml", empty, _STYLES)
            parts.relate(parts.main, "styles", name)
        root = parts.xml(name)
        self._lists = {tag: placed(root, tag, _ORDER[_ORDER.index(tag) :]) for tag in _FIRST}
        self._known: dict[str, dict[object, int]] = {}
        for tag, entries in self._lists.items():
            entries.extend([] if len(entries) else map(self._parsed, _FIRST[tag]))
            self._known[tag] = {_shape(e): n for n, e in reversed(list(enumerate(entries)))}

    def fill_of(self, style: int) -> str:
        """A format's fill, as text that `with_fill` takes."""
        fills = self._lists["fills"]
        fill = deepcopy(fills[min(int(self._format(style).get("fillId", 0)), len(fills) - 1)])
        etree.cleanup_namespaces(fill)
        return str(etree.tostring(fill, encoding="unicode"))

    def is_marked(self, style: int) -> bool:
        return any(colour in self.fill_of(style).upper() for colour in COLOURS.values())

    def with_fill(self, style: int, fill: str | None) -> int:
        """The same format with another fill. One that cannot be read counts as none."""
        changed = deepcopy(self._format(style))
        try:
            changed.set("fillId", str(self._index("fills", self._parsed(fill or ""))))
        except (IndexError, etree.XMLSyntaxError):
            changed.set("fillId", "0")
        changed.set("applyFill", "1")
        return self._index("cellXfs", changed)

    def plain(self, *, font: str = "", fill: str | None = None, digits: int = 0) -> int:
        """A format for the sheet of findings. `font` is XML, and `digits` a built-in format."""
        size = "" if "<sz" in font else '<sz val="11"/>'
        face = self._parsed(f'<font>{font}{size}<name val="Calibri"/></font>')
        made = self._parsed(_FIRST["cellXfs"][0])
        made.attrib.update({"fontId": str(self._index("fonts", face)), "numFmtId": str(digits)})
        made.attrib.update(dict.fromkeys(("applyFont", "applyAlignment", "applyNumberFormat"), "1"))
        child(made, "alignment", vertical="top", wrapText=str(int(bool(size))))
        style = self._index("cellXfs", made)
        return self.with_fill(style, fill) if fill else style

    def _format(self, style: int) -> Element:
        formats = self._lists["cellXfs"]
        return formats[style if 0 <= style < len(formats) else 0]

    def _index(self, tag: str, entry: Element) -> int:
        entries = self._lists[tag]
        if self._known[tag].setdefault(_shape(entry), len(entries)) == len(entries):
            entries.append(entry)
        entries.set("count", str(len(entries)))
        return self._known[tag][_shape(entry)]

    def _parsed(self, xml: str) -> Element:
        parser = etree.XMLParser(resolve_entities=False)
        return etree.fromstring(f'<x xmlns="{self._namespace}">{xml}</x>', parser)[0]


def solid(colour: str) -> str:
    return f'<fill><patternFill patternType="solid"><fgColor rgb="{colour}"/></patternFill></fill>'


def _shape(element: Element) -> object:
    return element.tag, tuple(sorted(element.items())), tuple(map(_shape, element))
