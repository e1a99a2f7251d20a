"""A map and its files, to one document for each filing that they hold."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import replace
from itertools import repeat
from typing import Any, NamedTuple

from tariffcheck._documents.document import Document, Location, Problem, UnreadableError
from tariffcheck._documents.json_reader import read_json
from tariffcheck._maps.assembly import Assembly, as_key
from tariffcheck._maps.cells import CellReader
from tariffcheck._maps.json_grid import json_grid
from tariffcheck._maps.labels import Label
from tariffcheck._maps.long_tables import LongTable, long_table
from tariffcheck._maps.model import Block, Field, FileMap
from tariffcheck._maps.page import MisfitError, MissingError, Page
from tariffcheck._maps.records import Found, form_records, table_records
from tariffcheck._sheets.delimited import read_csv
from tariffcheck._sheets.grid import Book
from tariffcheck._sheets.opening import TEXT_TABLES, is_spreadsheet, open_spreadsheet

_STARTS_AS_JSON = re.compile(rb"[\xef\xbb\xbf\xff\xfe\0\s]*(\{|\[[\0\s]*[\[{\]\"])")


class File(NamedTuple):
    name: str
    content: bytes


class Mapped(NamedTuple):
    documents: list[Document]
    remarks: list[Problem]
    """Notes on files that several filings share. One filing has them among its own problems."""


class _Read(NamedTuple):
    block: Block
    page: Page | None
    records: list[list[Found]]
    long: tuple[LongTable, dict[Field, list[Any]]] | None = None
    """In the place of the records of a long table, its columns."""


def apply_map(map: FileMap, files: Mapping[str | None, File]) -> Mapped:
    """`files` is by the map's patterns; a map of one file has it under None."""
    library = _Library(map, files)
    whole = Assembly(map.methodology)
    constants, *blocks = map.blocks
    reads = [_Read(constants, None, [[(f, f.constant, 0, 0) for f in constants.fields]])]
    whole.add(constants, None, reads[0].records[0])
    for block in blocks:
        try:
            reads.append(library.read(_in_year(block, whole)))
        except MissingError as error:
            if not block.optional:
                raise
            message = f"{error} That optional part was not read."
            library.problems.append(Problem((), message, "core.label-absent", error.location))
            continue
        if (read := reads[-1]).long and read.page:
            whole.add_columns(read.block, read.page, *read.long)
        for record in () if map.filings else reads[-1].records:
            whole.add(reads[-1].block, reads[-1].page, record)
    _refuse_misfit(map, library.problems)
    library.problems += library.lost_rows()
    assemblies = _split(map, reads) if map.filings else [whole]
    shared = [p for p in library.problems if assemblies[1:] and p.rule != "core.map"]
    for assembly in assemblies:
        assembly.problems += [problem for problem in library.problems if problem not in shared]
    return Mapped([a.document(tuple(library.blind_spots)) for a in assemblies], shared)


def _in_year(block: Block, known: Assembly) -> Block:
    if not any(label.needs_year for label in block.labels):
        return block
    if (year := known.year) is None:
        raise MisfitError("The map's labels need the filing's year, which could not be read.")

    def dated(labels: tuple[Label, ...]) -> tuple[Label, ...]:
        return tuple(label.in_year(year) for label in labels)

    fields = (replace(f, row=dated(f.row), column=dated(f.column)) for f in block.fields)
    return replace(block, fields=tuple(fields), below=dated(block.below))


def _refuse_misfit(map: FileMap, problems: list[Problem]) -> None:
    """A file that lacks most labels is another form, and not a filing full of mistakes."""
    lost = [problem for problem in problems if problem.rule == "core.map"]
    wanted = sum(len(block.fields) for block in map.blocks[1:])
    if (len(lost) > 3 or len(lost) == wanted > 1) and 2 * len(lost) > wanted:
        cause = f"The map {map.name} does not fit: {len(lost)} figures are not found."
        raise MisfitError(f"{cause} {lost[0].message}", lost[0].location)


def _split(map: FileMap, reads: list[_Read]) -> list[Assembly]:
    """A record that does not say whose it is belongs to every filing."""

    def owner(record: list[Found]) -> tuple[Any, ...] | None:
        values = {field.figure: value for field, value, _, _ in record}
        if not all(figure in values for figure in map.filings):
            return None
        return tuple(as_key(values[figure]) for figure in map.filings)

    records = [(read, record, owner(record)) for read in reads for record in read.records]
    owners = dict.fromkeys(key for _, _, key in records if key is not None)
    filings = {key: Assembly(map.methodology) for key in owners}
    if not filings:
        page = next((read.page for read in reads if read.page), None)
        raise MisfitError(
            "The table has its headings, and no filing.", page.start if page else None
        )
    for read, record, key in records:
        for assembly in filings.values() if key is None else [filings[key]]:
            assembly.add(read.block, read.page, record)
    return list(filings.values())


class _Library:
    """The files of one filing, each opened once."""

    def __init__(self, map: FileMap, files: Mapping[str | None, File]) -> None:
        self._map = map
        self._files = files
        self._opened: dict[str, Book | Document] = {}
        self._pages: dict[tuple[str, bool], list[Page]] = {}
        self.problems: list[Problem] = []
        self._passed_over: dict[tuple[Page, int], str] = {}
        self._taken: set[tuple[Page, int]] = set()
        self.blind_spots: dict[str, None] = {}

    def read(self, block: Block) -> _Read:
        if block.file not in self._files:
            raise MissingError(f'The folder has no file "{block.file}".', Location(1, 1))
        page = self._page(block, self._files[block.file])
        if block.is_table and not page.rows.keys() - {1} and block.optional:
            return _Read(block, page, [])
        if table := long_table(self._map, page, block):
            return self._read_long(block, page, table)
        records, problems, passed_over = (table_records if block.is_table else form_records)(
            page, block
        )
        self.problems += problems
        self._passed_over |= {(page, row): reason for row, reason in passed_over.items()}
        self._taken.update((page, found[2]) for record in records for found in record)
        numbers = (v for record in records for f, v, _, _ in record if f.figure.unit.step)
        cells = CellReader(page, numbers, self._map.decimal_mark)
        return _Read(block, page, [[cells.read(found) for found in record] for record in records])

    def _read_long(self, block: Block, page: Page, table: LongTable) -> _Read:
        self.problems += table.sample.problems
        self._taken.update(zip(repeat(page), table.lines))
        rows = [page.rows[line] for line in table.lines]
        texts = {field: [row.get(at) for row in rows] for field, at in table.columns.items()}
        numbers = (text for field in texts if field.figure.unit.step for text in texts[field])
        cells = CellReader(page, numbers, self._map.decimal_mark)
        values = {f: [f.constant] * len(rows) for f in block.fields if f.constant is not None}
        values |= {field: cells.column(field, column) for field, column in texts.items()}
        return _Read(block, page, [], (table, values))

    def lost_rows(self) -> list[Problem]:
        """The rows of tables that one part passed over, and no other read."""
        return [
            Problem(
                (),
                f"This row {why}, so it was not read.",
                "core.map",
                page.locate(row, min(page.rows[row])),
            )
            for (page, row), why in self._passed_over.items()
            if (page, row) not in self._taken
        ]

    def _page(self, block: Block, file: File) -> Page:
        opened = self._open(file)
        if isinstance(opened, Document):
            at = block.sheet.text if block.sheet else ""
            if (grid := json_grid(opened, at, is_table=block.is_table)) is None:
                start = opened.locate(())._replace(file=file.name)
                raise MissingError(f'The file has no key "{at}".', start)
            return Page(grid, file.name)
        if (file.name, block.across) not in self._pages:
            pages = [Page(grid, file.name, across=block.across) for grid in opened.grids]
            self._pages[file.name, block.across] = pages
        return _choose(block, self._pages[file.name, block.across], file.name)

    def _open(self, file: File) -> Book | Document:
        if file.name not in self._opened:
            try:
                opened = self._opened[file.name] = self._parse(*file)
            except UnreadableError as error:
                raise error.within(file.name) from None
            self.blind_spots |= dict.fromkeys(opened.blind_spots)
            start = Location(1, 1, file=file.name)
            self.problems += [problem._replace(location=start) for problem in opened.problems]
        return self._opened[file.name]

    def _parse(self, name: str, content: bytes) -> Book | Document:
        if is_spreadsheet(content, name):
            return open_spreadsheet(content, name)
        is_json = name.lower().endswith(".json") or _STARTS_AS_JSON.match(content)
        if is_json and not name.lower().endswith(TEXT_TABLES):
            return read_json(content)
        return read_csv(content, self._map.encoding, self._map.separator)


def _choose(block: Block, pages: list[Page], file: str) -> Page:
    """The sheet that a block names or, if it names none, the one with most of its labels."""
    sheet = block.sheet
    named = [
        p for p in pages if not sheet or p.grid.name is None or sheet.fit(p.grid.name) is not None
    ]
    if not named:
        cause = f"The workbook has no sheet {sheet or 'at all'}."
        raise MissingError(cause, Location(1, 1, file=file))
    if not named[1:]:
        return named[0]
    needed = [label for f in block.fields if not f.optional for label in f.labels] or block.labels
    scores = [sum(bool(page.find(label)) for label in needed) for page in named]
    first, *others = (p for p, score in zip(named, scores, strict=True) if score == max(scores))
    if others and any(scores):
        cause = (
            f"Both {first} and {others[0]} fit one part of the map. Keep one, or name the sheet."
        )
        raise MisfitError(cause, others[0].start)
    return first
