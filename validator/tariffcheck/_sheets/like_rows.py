"""The rows of a sheet's XML that differ only in their numbers and in what their cells hold.

A long table has only a few kinds of row. The survey learns the same from each row of a kind, so it
reads the first, and a pattern vouches for the others.
"""

from __future__ import annotations

import re

KIND = "kindOfRow"
"""The attribute that numbers the first row of a kind."""
_LONG = 2**17
"""In bytes. A shorter sheet is read sooner than its patterns are compiled."""
_MOST_KINDS, _LONGEST_ROW, _MOST_MISSES = 24, 4000, 200
_ATTRIBUTES = rb"""(?: (?!r=|t="e")[\w:]+="[\w .:$-]*")*"""
_CONTENTS = rb"(?:<f%s(?:/>|>[^<]*</f>))?(?:<v ?/>|<v>[^<]*</v>|<is><t%s>[^<]*</t></is>)?" % (
    (_ATTRIBUTES,) * 2
)
_PLAIN_ROW = re.compile(
    rb'<row r="([1-9]\d*)"%s>(?:<c r="[A-Z]+\1"%s(?: ?/>|>%s</c>))+</row>'
    % (_ATTRIBUTES, _ATTRIBUTES, _CONTENTS)
)
"""Every cell states its address, and none holds an error or text in several fonts."""
_UNNUMBERED = re.compile(rb'<row(?! r="[1-9]|\w)')
_VARYING = re.compile(rb'(?<=<row r=")\d+|(<c r="[A-Z]+)\d+|(?<=>)[^<]+(?=<)')


def condensed(xml: bytes) -> tuple[bytes, dict[str, list[int]]]:
    """The sheet with one row of each kind, and by its kind the numbers of the other rows."""
    if len(xml) < _LONG or not _is_regular(xml):
        return xml, {}
    kinds: list[tuple[re.Pattern[bytes], list[int]]] = []  # The latest first.
    others: dict[str, list[int]] = {}
    pieces: list[bytes] = []
    copied, credit, at = 0, _MOST_MISSES, xml.find(b"<row ")
    while at >= 0 and credit:
        for pattern, numbers in kinds:
            if row := pattern.match(xml, at):
                numbers.append(int(row[1]))
                if at > copied:
                    pieces.append(xml[copied:at])
                copied = at = row.end()
                credit += 1
                break
        else:
            row = _PLAIN_ROW.match(xml, at, at + _LONGEST_ROW)
            credit, at = credit - 1, at + len(b"<row")
            if row and len(kinds) < _MOST_KINDS:
                pieces += [xml[copied:at], f' {KIND}="{len(kinds)}"'.encode()]
                kinds.insert(0, (_like(row[0]), others.setdefault(str(len(kinds)), [])))
                copied = at
        at = xml.find(b"<row ", at)
    return b"".join([*pieces, xml[copied:]]), others


def _is_regular(xml: bytes) -> bool:
    """Whether all that looks like a row is one, and none takes its number from the row above."""
    has_asides = b"<!" in xml or xml.find(b"<?", 4) >= 0
    return not (has_asides or KIND.encode() in xml or b":row" in xml or _UNNUMBERED.search(xml))


def _like(row: bytes) -> re.Pattern[bytes]:
    """The rows with the very same tags."""
    parts, copied = [], 0
    for found in _VARYING.finditer(row):
        parts.append(re.escape(row[copied : found.start()]))
        is_number = not copied
        parts.append(rb"(\d+)" if is_number else found[1] + rb"\1" if found[1] else rb"[^<]+")
        copied = found.end()
    return re.compile(b"".join([*parts, re.escape(row[copied:])]))
