"""Reading a map's TOML. A mistake in it is refused, with its line."""

from __future__ import annotations

import codecs
import hashlib
from collections.abc import Callable, Iterator
from dataclasses import replace
from typing import Any

from tariffcheck._config.entries import Entry, parse_toml
from tariffcheck._errors import TariffcheckError, did_you_mean
from tariffcheck._filing.envelope import members_of
from tariffcheck._maps.fields import READING, FieldReader, label, labels
from tariffcheck._maps.labels import Label
from tariffcheck._maps.model import Block, Field, FileMap
from tariffcheck._model.figures import Figure, Section, Table
from tariffcheck._model.methodology import ENVELOPE, Methodology
from tariffcheck._model.scope import chain

FORMAT_VERSION = 1
_TOP = (
    *("format_version", "methodology", "title", "filings", "constants", "form", "table"),
    *("decimal", "encoding", "separator", "blank", "dash", "words"),
)
_BLOCK = ("file", "sheet", "below", "until", "into", "key", "others", "optional", *READING)
_OWN_KEYS = {"form": ("figures", "column"), "table": ("columns", "where", "skip", "across")}


def read_map(name: str, content: bytes, installed: Callable[[str], Methodology]) -> FileMap:
    top = parse_toml(name, content).allow(_TOP)
    if "format_version" in top.values and top.number("format_version") != FORMAT_VERSION:
        top.refuse("format_version", f"This tariffcheck reads format_version {FORMAT_VERSION}.")
    id = top.text("methodology")
    try:
        methodology = installed(id)
    except TariffcheckError as error:
        top.refuse("methodology", str(error))
    entries = [(kind, entry) for kind in _OWN_KEYS for entry in top.tables(kind)]
    entries.sort(key=lambda pair: pair[1].line)
    if not entries:
        top.refuse(None, "A map needs a [[form]] or a [[table]].")
    blocks = [_block(top, entry, kind, methodology) for kind, entry in entries]
    for block, (_, entry) in zip(blocks, entries, strict=True):
        if block.file is None and any(other.file for other in blocks):
            entry.refuse(None, "Other parts of this map name their file, so this one must too.")
    constants = FieldReader([top], "constant")
    found = _figures(top.table("constants"), [methodology])
    blocks.insert(0, Block(tuple(constants.field(*each) for each in found)))
    filings = tuple(_figure(top, "filings", text, [methodology]) for text in top.texts("filings"))
    _check_envelope(top, blocks, filings, [top, *(entry for _, entry in entries)], methodology)
    _check_whole(blocks, [top, *(entry for _, entry in entries)])
    return FileMap(
        name=name,
        sha256=hashlib.sha256(content).hexdigest(),
        title=top.optional_text("title") or "",
        methodology=methodology,
        blocks=tuple(blocks),
        filings=filings,
        decimal_mark=top.choice("decimal", (".", ",")),
        encoding=_encoding(top),
        separator=top.choice("separator", (",", ";", "\t", "|")),
    )


def _encoding(top: Entry) -> str | None:
    name = top.optional_text("encoding")
    try:
        return name and b"a".decode(name, "ignore") and codecs.lookup(name).name
    except (LookupError, ValueError):
        top.refuse("encoding", f'There is no encoding "{name}". Try "windows-1252".')


def _check_envelope(
    top: Entry,
    blocks: list[Block],
    filings: tuple[Figure, ...],
    entries: list[Entry],
    methodology: Methodology,
) -> None:
    members, known = members_of(methodology), set[object]()
    for block, entry in zip(blocks, entries, strict=True):
        figures = {field.figure for field in block.fields}
        if any(label.needs_year for label in block.labels) and (
            filings or methodology.year not in known
        ):
            entry.refuse(None, "{year} needs one year for the whole file, from an earlier part.")
        if block.is_table and figures & set(filings) and not figures >= set(filings):
            entry.refuse(
                None, "This table must give all the figures that `filings` lists, or none."
            )
        known |= figures
    for key in ("licensee", "year"):
        if members[key] not in known:
            top.refuse(None, f"The map must say where the {key} stands, or give it as a constant.")
    if filings and not any(
        b.is_table and {f.figure for f in b.fields} >= set(filings) for b in blocks
    ):
        top.refuse("filings", "No [[table]] has a column for each of these.")


def _block(top: Entry, entry: Entry, kind: str, methodology: Methodology) -> Block:
    for listing in {"figures", "columns"} & entry.values.keys() - {_OWN_KEYS[kind][0]}:
        entry.refuse(listing, f"A {kind} lists its figures under [{kind}.{_OWN_KEYS[kind][0]}].")
    entry.allow((*_BLOCK, *_OWN_KEYS[kind]))
    into: Figure | Section | None = methodology
    if path := entry.optional_text("into"):
        into = _member(path, methodology)
        if not isinstance(into, Section):
            parts = [
                m.path.replace("[*]", "") for m in methodology.walk() if isinstance(m, Section)
            ]
            advice = did_you_mean(path, parts, cutoff=0)
            entry.refuse("into", f'{methodology.id} has no section or table "{path}".{advice}')
    assert isinstance(into, Section)
    tables = tuple(chain(into.scope))
    scopes = list(dict.fromkeys([into, *reversed(tables), methodology]))
    reader, listing = FieldReader([top, entry], kind), _OWN_KEYS[kind][0]
    named = list(_figures(entry.table(listing), scopes))
    fields = tuple(reader.field(*each) for each in named)
    in_headings = {
        _figure(holder, key, name, scopes): None
        for field, (_, holder, key) in zip(fields, named, strict=True)
        for part in field.column
        for name in part.blanks
    }
    if len(in_headings) > (kind == "table"):
        entry.refuse(None, "Only a table's headings can hold a figure in { }, and only one.")
    if not fields:
        entry.refuse(None, f"This {kind} names no figure. List them under [{kind}.{listing}].")
    reader.refuse_idle_scale(fields)
    where = entry.table("where")
    block = Block(
        fields=fields,
        is_table=kind == "table",
        file=entry.optional_text("file"),
        sheet=label(entry, "sheet"),
        below=labels(entry, "below"),
        until=label(entry, "until"),
        tables=tables,
        key=tuple(_figure(entry, "key", text, scopes) for text in entry.texts("key")),
        others=entry.choice("others", ("error", "skip", "add")) or "error",
        where=tuple((Label(k), Label(" | ".join(where.texts(k)))) for k in where.values),
        skip=labels(entry, "skip"),
        across=entry.flag("across"),
        in_headings=next((Field(figure, reader.reading(None)) for figure in in_headings), None),
        optional=entry.flag("optional"),
    )
    return _with_keys(block, entry)


def _check_whole(blocks: list[Block], entries: list[Entry]) -> None:
    """A figure that the map forgets must not be laid at the filer's door."""
    given = {f.figure for block in blocks for f in (*block.fields, block.in_headings) if f}
    for block, entry in zip(blocks, entries, strict=True):
        for section in dict.fromkeys(field.figure.parent for field in block.fields):
            own = (m for m in section.members.values() if m.path not in ENVELOPE)
            figures = (member for member in own if isinstance(member, Figure))
            if lost := [f.key for f in figures if f.always_required and f not in given]:
                where = section.path or "a filing"
                entry.refuse(None, f"The map lacks {', '.join(lost)}, which {where} must hold.")


def _with_keys(block: Block, entry: Entry) -> Block:
    """A record of a nested table finds the rows around it by their names, unless told how."""
    given = [field.figure for field in (*block.fields, block.in_headings) if field is not None]
    key = list(block.key)
    for figure in key:
        if figure not in given or figure.table is None:
            entry.refuse(
                "key", f"The key {figure.path} must be a figure of these rows, given here."
            )
    for table in block.tables[:-1]:
        if not any(figure.table is table for figure in key):
            if table.name_column not in given:
                entry.refuse(None, f"Name a `key` that says which row of {table.path} is meant.")
            assert table.name_column is not None
            key.append(table.name_column)
    return replace(block, key=tuple(key))


def _member(path: str, section: Section) -> Figure | Section | None:
    found: Figure | Section | None = section
    for key in path.replace("[*]", "").split("."):
        found = members_of(found).get(key) if isinstance(found, Section) else None
    return found


def _figure(entry: Entry, key: str | None, path: str, scopes: list[Section]) -> Figure:
    """A name is looked for in the block's own rows, then around them. `/year` is the top's."""
    tables = {None, *(scope.scope for scope in scopes)}
    scopes, path = (scopes[-1:], path[1:]) if path.startswith("/") else (scopes, path)
    for scope in scopes:
        if isinstance(figure := _member(path, scope), Figure):
            if figure.table not in tables:
                assert figure.table is not None
                into = figure.table.path.replace("[*]", "")
                entry.refuse(key, f'{path} stands in a table. Give it a part with into = "{into}".')
            return figure
    names = [name for scope in scopes for name in _names(scope)]
    advice = did_you_mean(path, names, cutoff=0.4)
    return entry.refuse(key, f'There is no figure "{path}" here.{advice}')


def _names(section: Section) -> Iterator[str]:
    for key, member in members_of(section).items():
        if isinstance(member, Figure):
            yield key
        elif not isinstance(member, Table):
            yield from (f"{key}.{name}" for name in _names(member))


def _figures(
    entry: Entry, scopes: list[Section], prefix: str = ""
) -> Iterator[tuple[Figure, Entry, str]]:
    """Each figure that a table of the map names. A dotted name may be quoted, or not."""
    value: Any
    for key, value in entry.values.items():
        found = (_member((prefix + key).lstrip("/"), scope) for scope in scopes)
        if isinstance(value, dict) and isinstance(next(filter(_exists, found), None), Section):
            yield from _figures(entry.table(key), scopes, f"{prefix}{key}.")
        else:
            yield _figure(entry, key, prefix + key, scopes), entry, key


def _exists(member: object) -> bool:
    return member is not None
