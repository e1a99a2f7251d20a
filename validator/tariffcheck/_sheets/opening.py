"""Telling a spreadsheet's format by its contents, and refusing one that is damaged."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING

from tariffcheck._documents.document import Problem, UnreadableError

if TYPE_CHECKING:
    from tariffcheck._sheets.grid import Book

READ = (".xlsx", ".xlsm", ".xlsb", ".xls", ".ods", ".fods", ".xltx", ".xltm", ".xlt", ".ots")
NOT_READ = (".numbers", ".gnumeric", ".slk", ".dif", ".sxc", ".uos", ".wk1", ".et")
"""Spreadsheets too, so a scan must not pass over them."""
TEXT_TABLES = (".csv", ".tsv")
FINDINGS_TITLE = "Findings of tariffcheck"
"""Heads the sheet that marking adds, which is no part of the filing."""
_COMPOUND = b"\xd0\xcf\x11\xe0"
_FEWEST_STALE = 5
"""Fewer merged cells over other values are each a finding."""
_ADVICE = "Save it as .xlsx or .ods."


def is_spreadsheet(content: bytes, name: str) -> bool:
    """A workbook is known by its first bytes, or by its name if it is damaged."""
    by_name = name.lower().endswith(READ + NOT_READ) and not content.startswith(b"{")
    return by_name or content.startswith((b"PK\x03\x04", _COMPOUND)) or _is_flat_ods(content)


def _is_flat_ods(content: bytes) -> bool:
    return content.startswith(b"<") and b"opendocument.spreadsheet" in content[:10_000]


def open_spreadsheet(content: bytes, name: str) -> Book:
    if name.lower().endswith(NOT_READ):
        raise UnreadableError(f"This kind of spreadsheet cannot be read. {_ADVICE}")
    try:
        book = _open(content)
        grids = [grid for grid in book.grids if grid.value(1, 1) != FINDINGS_TITLE]
        return _without_stale_merges(book._replace(grids=grids))
    except (UnreadableError, KeyboardInterrupt):
        raise
    except BaseException as error:  # Damage surfaces as a dozen errors, and as calamine's panics.
        cause = " ".join(str(error).split())[:100] or type(error).__name__
        raise UnreadableError(f"The workbook is corrupt, or no spreadsheet ({cause}).") from None


def _without_stale_merges(book: Book) -> Book:
    """A program that inserts rows may leave the merges where they were, over other cells."""
    stale = [(grid, area) for grid in book.grids for area in grid.merges_over_values()]
    if len(stale) < _FEWEST_STALE:
        return book
    grid, area = stale[0]
    message = (
        f"{len(stale):,} merged cells hide other values, as when a program inserts rows and does "
        "not move them. All cells were read as if none were merged, so look at them that way."
    )
    problem = Problem((), message, "core.stale-merges", grid.locate(area.top, area.left))
    grids = [replace(grid, marks=replace(grid.marks, merges=[])) for grid in book.grids]
    return book._replace(grids=grids, problems=(*book.problems, problem))


def _open(content: bytes) -> Book:
    if content.startswith(_COMPOUND):
        from tariffcheck._sheets.xls import read_xls

        return read_xls(content)
    if content.lstrip(b"\xef\xbb\xbf \r\n").startswith(b"<"):
        from tariffcheck._sheets.ods import read_flat_ods

        if not _is_flat_ods(content):
            raise UnreadableError(f"This is a web page or XML, not a workbook. {_ADVICE}")
        return read_flat_ods(content)
    from tariffcheck._sheets.package import Package

    package = Package(content)
    if "mimetype" in package and b"opendocument.spreadsheet" in package.read("mimetype"):
        from tariffcheck._sheets.ods import read_ods

        return read_ods(package)
    main = package.related("", "officeDocument", "xl/workbook.xml")
    if main is None:
        raise UnreadableError(f"This archive is no workbook. {_ADVICE}")
    if main.endswith(".bin"):
        from tariffcheck._sheets.xlsb import read_xlsb

        return read_xlsb(package, main)
    from tariffcheck._sheets.xlsx import read_xlsx

    return read_xlsx(package, main)
