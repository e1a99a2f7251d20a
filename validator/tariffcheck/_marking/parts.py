"""The parts of an .xlsx package, open for editing."""

from __future__ import annotations

import io
import posixpath
import zipfile
from itertools import count
from typing import Any, TypeAlias

from lxml import etree

from tariffcheck._sheets.package import Package, canonical, escaped

Element: TypeAlias = Any

_TYPES = "[Content_Types].xml"
_RELATIONS = "http://schemas.openxmlformats.org/package/2006/relationships"


class Parts:
    def __init__(self, content: bytes) -> None:
        self.package = Package(content)
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            names = [name for name in archive.namelist() if not name.endswith("/")]
        self._names = {canonical(name): name.replace("\\", "/") for name in names}
        self._content: dict[str, bytes | Element] = {}
        self.main = self.package.related("", "officeDocument", "xl/workbook.xml") or ""
        self.namespace = etree.QName(self.xml(self.main)).namespace or ""
        is_strict = "purl.oclc.org" in self.namespace
        self.office = (
            "http://purl.oclc.org/ooxml/officeDocument/relationships"
            if is_strict
            else "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
        )

    def __contains__(self, name: str) -> bool:
        return canonical(name) in self._names

    def read(self, name: str) -> bytes:
        content = self._content.get(canonical(name))
        if content is None:
            return self.package.read(name)
        if isinstance(content, bytes):
            return content
        return bytes(etree.tostring(content, encoding="UTF-8", standalone=True))

    def xml(self, name: str) -> Element:
        """A part's root. Changes to it are kept."""
        key = canonical(name)
        if isinstance(self._content.get(key, b""), bytes):
            parser = etree.XMLParser(resolve_entities=False, no_network=True, huge_tree=True)
            self._content[key] = etree.fromstring(self.read(name), parser)
        return self._content[key]

    def write(self, name: str, content: bytes) -> None:
        self._names.setdefault(canonical(name), name)
        self._content[canonical(name)] = content

    def add(self, pattern: str, content: bytes, kind: str) -> str:
        """A new part, under the first free name."""
        name = next(name for n in count(1) if (name := pattern.format(n)) not in self)
        self.write(name, content)
        types = self.xml(_TYPES)
        child(types, "Override", PartName=f"/{name}", ContentType=kind)
        return name

    def remove(self, name: str) -> None:
        for gone in (name, _listing(name)):
            self._names.pop(canonical(gone), None)
        for entry in self.declared_types():
            if canonical(entry.get("PartName", "")) == canonical(name):
                entry.getparent().remove(entry)

    def declared_types(self) -> list[Element]:
        return list(self.xml(_TYPES))

    def relate(self, owner: str, kind: str, name: str) -> str:
        """Let `owner` refer to a part. Gives the id."""
        if _listing(owner) not in self:
            self.write(_listing(owner), f'<Relationships xmlns="{_RELATIONS}"/>'.encode())
        listing = self.xml(_listing(owner))
        taken = {entry.get("Id") for entry in listing}
        id = next(id for n in count(1) if (id := f"rId{n}") not in taken)
        target = posixpath.relpath(name, posixpath.dirname(owner))
        child(listing, "Relationship", Id=id, Type=f"{self.office}/{kind}", Target=target)
        return id

    def drop_related(self, owner: str, id: str) -> None:
        self.remove(self.package.relations(owner)[id].part)
        for entry in self.xml(_listing(owner)).findall(f"*[@Id='{id}']"):
            entry.getparent().remove(entry)

    def saved(self) -> bytes:
        content = io.BytesIO()
        with zipfile.ZipFile(content, "w") as archive:
            for name in self._names.values():
                archive.writestr(zipfile.ZipInfo(name), self.read(name), zipfile.ZIP_DEFLATED)
        return content.getvalue()


def _listing(owner: str) -> str:
    folder, name = posixpath.split(owner)
    return posixpath.join(folder, "_rels", f"{name}.rels")


def child(parent: Element, tag: str, **attributes: str) -> Element:
    """A new last child, in its parent's namespace."""
    return etree.SubElement(parent, etree.QName(etree.QName(parent).namespace, tag), attributes)


def find(parent: Element, tag: str) -> Element | None:
    return parent.find(f"{{*}}{tag}")


def placed(parent: Element, tag: str, before: tuple[str, ...]) -> Element:
    """A child, made if need be, where the schema's order wants it."""
    if (found := find(parent, tag)) is not None:
        return found
    later = next(
        (e for e in parent.iterchildren("{*}*") if etree.QName(e).localname in before), None
    )
    made = child(parent, tag)
    if later is not None:
        later.addprevious(made)
    return made


def set_text(parent: Element, text: str) -> None:
    element = child(parent, "t")
    element.text = escaped(text[:30_000])
    element.set("{http://www.w3.org/XML/1998/namespace}space", "preserve")
