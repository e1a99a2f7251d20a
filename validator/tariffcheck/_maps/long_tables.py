"""A long CSV table, read column by column. Only its odd lines are looked at one at a time."""

from __future__ import annotations

from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from tariffcheck._maps.labels import DIGITS
from tariffcheck._maps.model import Block, Field, FileMap
from tariffcheck._maps.page import MisfitError, Page
from tariffcheck._maps.records import Records, table_records

LONG = 1000
_HEAD = 50


class LongTable(NamedTuple):
    lines: list[int]
    """The line of each record."""
    columns: dict[Field, int]
    sample: Records
    """Its first lines and its odd ones, with all that is wrong with the table."""


def long_table(map: FileMap, page: Page, block: Block) -> LongTable | None:
    """None unless this gives just the records that `table_records` would."""
    if len(page.rows) <= LONG or not page.grid.widths or not _is_plain(map, block):
        return None
    head = list(islice(page.rows, _HEAD))
    try:
        first = table_records(_only(page, head), block)
    except MisfitError:
        return None
    columns = _columns(first)
    numeric = next((at for field, at in columns.items() if field.figure.unit.step), None)
    if numeric is None:
        return None
    widths, last = page.grid.widths, head[-1]
    width, needed = widths[last], set(columns.values())
    filled = max(page.rows[last])
    usual = {
        line
        for line, cells in page.rows.items()
        if line > last
        and widths[line] == width
        and cells.keys() >= needed
        and (filled == width or max(cells) <= filled)
        and type(text := cells[numeric]) is str
        and not text.strip(DIGITS)
    }
    first_usual = min(usual, default=last)  # It stands for them all.
    odd = [line for line in page.rows if line not in usual or line == first_usual]
    sample = table_records(_only(page, odd), block)
    taken = {next(row for _, _, row, _ in record if row) for record in sample.rows}
    if _columns(sample) != columns or first_usual not in taken:
        return None
    return LongTable(sorted(usual | taken), columns, sample)


def _is_plain(map: FileMap, block: Block) -> bool:
    """Whether every line is a record that makes a row of its own, in rows that keys find."""
    if not block.is_table or not block.tables or map.filings:
        return False
    if block.below or block.until or block.where or block.skip or block.across or block.in_headings:
        return False
    *outer, table = block.tables
    own = [field.figure for field in block.fields if field.figure.table is table]
    return (
        all(any(figure.table is around for figure in block.key) for around in outer)
        and not any(figure.table is table for other in map.blocks for figure in other.key)
        and not any(figure.keys[1:] for figure in own)
        and len(set(own)) == len(own) > 0
        and not any(label.fits_numbers for label in block.labels)
    )


def _only(page: Page, lines: list[int]) -> Page:
    return Page(replace(page.grid, rows={line: page.rows[line] for line in lines}), page.file)


def _columns(records: Records) -> dict[Field, int]:
    return {field: at for record in records.rows[:1] for field, _, row, at in record if row}
