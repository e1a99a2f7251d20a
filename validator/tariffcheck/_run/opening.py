"""From what the user named to located documents: in our own format, or through a map."""

from __future__ import annotations

import hashlib
import os
from collections.abc import Iterator, Mapping
from fnmatch import fnmatchcase
from typing import TYPE_CHECKING

from tariffcheck._documents.document import Document, NoFilingError, Problem, UnreadableError
from tariffcheck._documents.json_reader import read_json
from tariffcheck._errors import TariffcheckError, did_you_mean
from tariffcheck._filing.envelope import is_own_format
from tariffcheck._model.paths import fold_name
from tariffcheck._records import record
from tariffcheck._run.registry import Registry
from tariffcheck._run.sources import SUFFIXES, Input, Opened, Source, read_document, scan, source_of
from tariffcheck._sheets.opening import TEXT_TABLES

if TYPE_CHECKING:
    from tariffcheck._maps.applying import Mapped
    from tariffcheck._maps.model import FileMap

_SMALL = 2**16
"""In bytes of JSON. A spreadsheet is packed, so its size says little."""


def is_map_file(name: str, registry: Registry) -> bool:
    """An installed map wins over a file of that name, which a submitted folder could bring."""
    is_path = name.lower().endswith(".toml") or os.path.basename(name) != name
    return is_path or registry.map(name, or_file=os.path.isfile(name)) is None


def load_map(name: str, registry: Registry) -> FileMap:
    from tariffcheck._maps.reader import read_map

    if not is_map_file(name, registry) and (installed := registry.map(name)):
        return read_map(name, installed.read(), registry.methodology)
    try:
        return read_map(name, Source(name).read(), registry.methodology)
    except UnreadableError as error:
        raise error.naming(name) from None


@record(frozen=True)
class Opener:
    map: FileMap | None = None

    def sources(self, given: Input) -> list[Source]:
        """The files or folders of the filings that an input stands for, in a fixed order."""
        if isinstance(given, Mapping) or given == "-" or not os.path.isdir(given):
            return [source_of(given)]
        folder = os.fspath(given)
        if self.map is None or not self.map.files:
            return list(scan(folder, SUFFIXES + (TEXT_TABLES if self.map else ())))
        found = list(scan(folder, ("",)))
        fitting = (s.name for s in found if any(_fits(s.name, file) for file in self.map.files))
        folders = dict.fromkeys(os.path.dirname(name) or "." for name in fitting)
        troubled = [source for source in found if source.trouble and os.path.isdir(source.name)]
        return [*map(Source, folders), *troubled] or [Source(folder)]

    def split(self, source: Source) -> tuple[list[Source], list[Problem]]:
        """The filings of a table that holds many, and the remarks on its file."""
        if self.map is None or not self.map.filings:
            return [source], []
        try:
            (documents, remarks), sha256 = self._mapped(source)
        except UnreadableError:
            return [source], []  # Checking it will say why.
        parts = (Opened(document, sha256, bool(documents[1:])) for document in documents)
        return [source._replace(opened=part) for part in parts], remarks

    def open(self, source: Source) -> Opened:
        if source.opened is not None:
            return source.opened
        if self.map is not None:
            mapped, sha256 = self._mapped(source)
            return Opened(mapped.documents[0], sha256)
        content = source.read()
        sha256 = hashlib.sha256(content).hexdigest()
        try:
            is_small = len(content) <= _SMALL and content.startswith(b"{")
            return Opened(read_document(content, source.name), sha256, is_small=is_small)
        except UnreadableError as error:
            error.sha256 = sha256
            raise

    def files_of(self, source: Source) -> list[str]:
        """Every file that is read for a source."""
        if self.map is None or not self.map.files or not os.path.isdir(source.name):
            return [source.name]
        return [name for file in self.map.files for name in _members(source.name, file)]

    def _mapped(self, source: Source) -> tuple[Mapped, str]:
        from tariffcheck._maps.applying import File, Mapped, apply_map

        assert self.map is not None
        if self.map.files and os.path.isdir(source.name) and not source.trouble:
            files = {file: File(name, _read(name)) for file, name in self._folder(source.name)}
            hashes = sorted(
                {(hashlib.sha256(c).hexdigest(), os.path.basename(n)) for n, c in files.values()}
            )
            listing = "".join(f"{digest}  {name}\n" for digest, name in hashes)
            sha256 = hashlib.sha256(os.fsencode(listing)).hexdigest()
            return apply_map(self.map, dict(files.items())), sha256
        content = source.read()
        sha256 = hashlib.sha256(content).hexdigest()
        if (own := _own_format(content, source)) is not None:
            return Mapped([own], []), sha256
        if self.map.files:
            raise UnreadableError(
                f"The map {self.map.name} reads a folder of files. Name the folder."
            )
        return apply_map(self.map, {None: File(source.name, content)}), sha256

    def _folder(self, folder: str) -> Iterator[tuple[str | None, str]]:
        assert self.map is not None
        for file, required in self.map.files.items():
            names = _members(folder, file)
            if names[1:]:
                raise UnreadableError(f'Both {names[0]} and {names[1]} fit "{file}". Keep one.')
            if required and not names:
                raise UnreadableError(f'The folder has no file "{file}", which the map needs.')
            yield from ((file, name) for name in names)


def _own_format(content: bytes, source: Source) -> Document | None:
    """A JSON filing needs no map, so that one can be checked or compared beside mapped files."""
    if b"format_version" not in content and b'"$schema"' not in content:
        return None
    try:
        document = read_json(content)
    except UnreadableError:
        return None
    if is_own_format(document.data):
        return document
    if (
        source.scanned
        and isinstance(document.data, dict)
        and {"tool", "$schema"} & {*document.data}
    ):
        raise NoFilingError("This is a report or a schema.")
    return None


def _fits(path: str, pattern: str) -> bool:
    name = os.path.basename(path).casefold()
    return any(fnmatchcase(name, choice) for choice in pattern.casefold().split(" | "))


def _members(folder: str, pattern: str) -> list[str]:
    try:
        names = sorted(name for name in os.listdir(folder) if not name.startswith((".", "~$")))
    except OSError as error:
        raise UnreadableError(f"The folder cannot be read: {error.strerror}.") from None
    return [os.path.join(folder, name) for name in names if _fits(name, pattern)]


def _read(name: str) -> bytes:
    try:
        if not os.path.isfile(name):
            raise UnreadableError("This is no ordinary file.")
        return Source(name).read()
    except UnreadableError as error:
        raise error.within(name) from None


def one_filing(
    given: Input, opener: Opener, licensee: str | None = None, year: int | None = None
) -> Source:
    """The filing that a command is about. Of a table's many, `licensee` and `year` pick one."""
    is_folder = (
        opener.map and opener.map.files and not isinstance(given, Mapping) and os.path.isdir(given)
    )
    source = Source(str(given)) if is_folder else source_of(given)
    sources, _ = opener.split(source)
    if not sources[1:]:
        return sources[0]
    envelopes = [(s, s.opened.document.data) for s in sources if s.opened]
    names = [str(data.get("licensee")) for _, data in envelopes]
    chosen = [
        source
        for (source, data), name in zip(envelopes, names, strict=True)
        if (licensee is None or fold_name(name) == fold_name(licensee))
        and year in (None, data.get("year"))
    ]
    if len(chosen) == 1:
        return chosen[0]
    advice = did_you_mean(licensee, names, cutoff=0.3) if licensee and not chosen else ""
    if not licensee and len(set(names)) > 1:
        advice = f' The first is "{names[sources.index((chosen or sources)[0])]}".'
    cause = f"{len(chosen) or 'none'} of its {len(sources)} filings fit"
    raise TariffcheckError(f"{source.name}: {cause}. Pick one with --licensee and --year.{advice}")
