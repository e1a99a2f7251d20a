"""The zip archive and the XML in which newer workbooks come."""

from __future__ import annotations

import io
import posixpath
import re
import zipfile
from collections.abc import Iterator, Mapping
from typing import NamedTuple, NoReturn
from urllib.parse import unquote
from xml.etree import ElementTree
from xml.etree.ElementTree import Element
from xml.parsers import expat

from tariffcheck._documents.document import UnreadableError

MAX_UNPACKED = 200 * 2**20
_NOT_XML = r"[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)"


class Relation(NamedTuple):
    kind: str
    """The last word of its type, which is the same in Strict and Transitional files."""
    part: str


class Package:
    """Parts are found whatever their case and their slashes."""

    def __init__(self, content: bytes) -> None:
        self._archive = zipfile.ZipFile(io.BytesIO(content))
        parts = [part for part in self._archive.infolist() if not part.is_dir()]
        if sum(part.file_size for part in parts) > MAX_UNPACKED:
            limit = MAX_UNPACKED >> 20
            raise UnreadableError(f"The workbook unpacks to more than the limit of {limit} MB.")
        self._parts = {canonical(part.filename): part for part in parts}
        if len(self._parts) < len(parts):
            raise UnreadableError("The workbook is corrupt: two of its parts have one name.")

    def __contains__(self, name: str) -> bool:
        return canonical(name) in self._parts

    def read(self, name: str) -> bytes:
        return self._archive.read(self._parts[canonical(name)])

    def relations(self, owner: str) -> dict[str, Relation]:
        """What a part refers to, by id. The package's own have the owner ""."""
        folder, name = posixpath.split(owner)
        listing = posixpath.join(folder, "_rels", f"{name}.rels")
        return {
            entry.get("Id", ""): Relation(
                entry.get("Type", "").rpartition("/")[2],
                canonical(posixpath.join(folder, _slashes(entry.get("Target", "")))),
            )
            for entry in (parse(self.read(listing)) if listing in self else ())
        }

    def related(self, owner: str, kind: str, usual: str) -> str | None:
        """The part of some kind that `owner` refers to, or else the one with the usual name."""
        declared = (found.part for found in self.relations(owner).values() if found.kind == kind)
        return next((part for part in (*declared, usual) if part in self), None)

    def sheet_part(self, relation: Relation | None, name: str) -> str | None:
        """None for a chart or the like. A sheet that is listed and not there is refused."""
        if relation is None or relation.part not in self:
            raise UnreadableError(f'The workbook is corrupt: its sheet "{name}" has no contents.')
        return None if relation.kind in ("chartsheet", "dialogsheet") else relation.part


def _slashes(name: str) -> str:
    return unquote(name).replace("\\", "/")


def canonical(name: str) -> str:
    return posixpath.normpath(_slashes(name)).lstrip("/").casefold()


def zipped(parts: Mapping[str, bytes | str]) -> bytes:
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, data in parts.items():
            archive.writestr(name, data)
    return content.getvalue()


class _RootReachedError(Exception):
    pass


def _refuse_entities(xml: bytes) -> None:
    """No spreadsheet program writes a DTD, and its entities can fill any memory."""

    def refuse(*_: object) -> NoReturn:
        raise UnreadableError("The workbook is corrupt: its XML declares a document type.")

    def stop(*_: object) -> NoReturn:
        raise _RootReachedError

    parser = expat.ParserCreate()
    parser.StartDoctypeDeclHandler, parser.StartElementHandler = refuse, stop
    try:
        parser.Parse(xml, True)
    except _RootReachedError:
        return


def parse(xml: bytes) -> Element:
    _refuse_entities(xml)
    return ElementTree.fromstring(xml)


def elements(xml: bytes) -> Iterator[Element]:
    """Each element as it ends. Clear those that are done with."""
    _refuse_entities(xml)
    return (element for _, element in ElementTree.iterparse(io.BytesIO(xml)))


def escaped(text: str) -> str:
    """What XML cannot hold, in Excel's own escapes."""
    return re.sub(_NOT_XML, lambda found: f"_x{ord(found[0]):04X}_", text)


def local(name: str) -> str:
    """A tag or attribute without its namespace."""
    return name.rpartition("}")[2]


def attributes(element: Element) -> dict[str, str]:
    return {local(name): value for name, value in element.items()}


def is_true(text: str | None) -> bool:
    return text is not None and text.strip().lower() in ("1", "true", "on")
