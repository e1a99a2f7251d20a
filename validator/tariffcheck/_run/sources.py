"""Where filings come from: files, folders, standard input, or a program's own values."""

from __future__ import annotations

import codecs
import glob
import io
import os
import stat
import sys
import time
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple, TypeAlias

from tariffcheck._documents.document import MAX_BYTES, Document, UnreadableError
from tariffcheck._documents.json_reader import read_json
from tariffcheck._documents.json_writer import write_json
from tariffcheck._errors import TariffcheckError
from tariffcheck._sheets.opening import (
    NOT_READ,
    READ,
    TEXT_TABLES,
    is_spreadsheet,
    open_spreadsheet,
)

Input: TypeAlias = str | os.PathLike[str] | Mapping[str, Any]
"""A file, a folder, `-` for standard input, or a filing as a mapping."""

SUFFIXES = (".json", *READ, *NOT_READ)
_PROCESSES, _JUST_NOW = "/proc", 5
"""Where Linux shows who holds a file open; elsewhere, the seconds for which a file is new."""


class Opened(NamedTuple):
    document: Document
    sha256: str
    shares_its_file: bool = False
    is_small: bool = False
    """Whether many like it fit in memory at once."""


class Source(NamedTuple):
    name: str
    content: bytes | None = None
    """None while it is still in the file `name`."""
    scanned: bool = False
    """Whether a folder scan found it, rather than someone naming it."""
    trouble: str | None = None
    opened: Opened | None = None
    """One of the filings of a table that has been read already."""
    files: tuple[str, ...] = ()
    """The files of a folder that it was read from."""

    def read(self) -> bytes:
        if self.trouble:
            raise UnreadableError(self.trouble)
        try:
            content = self._from_disk() if self.content is None else self.content
        except (OSError, ValueError) as error:
            cause = getattr(error, "strerror", None) or error
            raise UnreadableError(f"The file cannot be read: {cause}.") from None
        if len(content) > MAX_BYTES:
            raise UnreadableError(f"The file is larger than the limit of {MAX_BYTES >> 20} MB.")
        return content

    def _from_disk(self) -> bytes:
        with open(self.name, "rb", buffering=0) as file:
            if 0 < os.fstat(file.fileno()).st_size <= MAX_BYTES:
                return file.readall()
            return io.BufferedReader(file).read(MAX_BYTES + 1)


def read_document(content: bytes, name: str) -> Document:
    """A filing in our own format: JSON, or a workbook with our keys."""
    if is_spreadsheet(content, name):
        from tariffcheck._workbook.reader import read_workbook

        return read_workbook(open_spreadsheet(content, name))
    if name.lower().endswith(TEXT_TABLES) and not content.lstrip().startswith(b"{"):
        raise UnreadableError("A table is read through a map. Choose one (--map).")
    if name.lower().endswith(".toml") and not content.lstrip().startswith(b"{"):
        raise UnreadableError(
            "A map or configuration is no filing. Start `check` or `serve` with --map or --config "
            "and its name."
        )
    return read_json(content)


def source_of(given: Input) -> Source:
    """One filing. A pipe is read at once, as it cannot be read twice."""
    if isinstance(given, Mapping):
        try:
            return Source("<filing>", write_json(given).encode())
        except (TypeError, RecursionError) as error:
            raise TariffcheckError(f"<filing>: this is not JSON data: {error}") from None
    name = os.fspath(given)
    if name == "-":
        return Source("<stdin>", sys.stdin.buffer.read(MAX_BYTES + 1) if sys.stdin else b"")
    if not os.path.isfile(name) and os.path.exists(name):
        try:
            return Source(name, Source(name).read())
        except UnreadableError as error:
            return Source(name, trouble=str(error))
    return Source(name)


def scan(
    folder: str, suffixes: tuple[str, ...], visited: set[str] | None = None
) -> Iterator[Source]:
    """Hidden entries and Excel's lock files are no filings. A folder linked twice is read once."""
    visited = set() if visited is None else visited
    if (real := os.path.realpath(folder)) in visited:
        return
    visited.add(real)
    try:
        with os.scandir(folder) as listing:
            entries = sorted(listing, key=lambda entry: entry.name)
    except OSError as error:
        yield Source(folder, trouble=f"The folder cannot be read: {error.strerror}.")
        return
    for entry in entries:
        path = entry.path.removeprefix(f".{os.sep}")
        if entry.name.startswith((".", "~$")):
            continue
        if os.path.isdir(path):
            yield from scan(path, suffixes, visited)
        elif entry.name.lower().endswith(suffixes) and not _is_our_output(path):
            special = not os.path.isfile(path) and os.path.exists(path)
            yield Source(
                path, scanned=True, trouble="This is no ordinary file." if special else None
            )


def _is_our_output(path: str) -> bool:
    """In `check . > report.json` or `| tee report.json`, an empty file is there before we start."""
    try:
        found, ours = os.stat(path), os.fstat(1)
    except OSError:
        return False
    if found.st_size > len(codecs.BOM_UTF8):
        return False
    if os.path.samestat(found, ours) or not stat.S_ISFIFO(ours.st_mode):
        return os.path.samestat(found, ours)
    if not os.path.isdir(_PROCESSES):
        return abs(time.time() - found.st_mtime) < _JUST_NOW
    return any(_is_same(found, held) for held in glob.iglob(f"{_PROCESSES}/[0-9]*/fd/*"))


def _is_same(found: os.stat_result, path: str) -> bool:
    try:
        return os.path.samestat(found, os.stat(path))
    except OSError:
        return False
