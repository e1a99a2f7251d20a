"""Finding the cells that a block of a map names: one record in a form, many in a table."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from tariffcheck._documents.document import BROKEN, Problem, Shared
from tariffcheck._filing.spelling import quoted
from tariffcheck._maps.labels import Label, folded, listed
from tariffcheck._maps.model import Block, Field
from tariffcheck._maps.page import Heading, MisfitError, MissingError, Page
from tariffcheck._model.notation import lower_first
from tariffcheck._model.units import LABELS
from tariffcheck._sheets.grid import Spot

Found = tuple[Field, Any, int, int]
"""A field, what its cell holds, and the cell's row and column. A constant has row 0."""
_MOST_COLUMNS_TO_A_TEXT = 2
_FIELD_OF_DIGITS = re.compile(r"[,;\t|]-?\d")
_LOOKS_NUMERIC = re.compile(r"[^\w]*\d[\d\W]*")


class Records(NamedTuple):
    rows: list[list[Found]]
    problems: list[Problem]
    passed_over: dict[int, str]
    """Rows that look like records and were not taken, each with the reason."""


def form_records(page: Page, block: Block) -> Records:
    """A figure whose label is missing is broken, and the others are still read."""
    rows = page.region(block.below, block.until)
    record: list[Found] = []
    problems = []
    for field in block.fields:
        if field.constant is not None:
            record.append((field, field.constant, 0, 0))
            continue
        try:
            spot = _place(page, block, field, rows)
            record.append((field, page.value(*spot), *spot))
        except MisfitError as error:
            problems.append(_problem(field, error))
            if problems[-1].rule == "core.map":
                record.append((field, BROKEN, 0, 0))
    return Records([record], problems, {})


def _problem(field: Field, error: MisfitError) -> Problem:
    figure = field.figure
    excused = field.optional and isinstance(error, MissingError)
    message = f"{error} So {lower_first(figure.label)} ({figure.path}) was not read."
    path = () if figure.table else figure.keys
    return Problem(path, message, "core.label-absent" if excused else "core.map", error.location)


def _place(page: Page, block: Block, field: Field, rows: range) -> Spot:
    if field.cell is not None:
        return _confirmed(page, field, field.cell)
    if not field.row:
        assert field.text is not None
        if spots := page.find(field.text, rows):
            return page.only("text", (field.text,), spots)
        raise page.missing("text", (field.text,), block.labels)
    each = [dict(page.find(label, rows)) for label in field.row]
    spots = [(row, max(at[row] for at in each)) for row in each[0] if all(row in at for at in each)]
    if field.column:
        # The same words may head a column, or stand in a table beside this one.
        spots = [spot for spot in spots if _headings_for(page, field, spot)] or spots
    if not spots:
        raise page.missing("row", field.row, block.labels, rows)
    row, column = page.only("row", field.row, spots)
    if not field.column:
        after = page.area(row, column).right
        values = [at for at in page.rows[row] if at > after]
        numbers = [at for at in values if _is_numeric(page.rows[row][at])]
        if field.figure.unit.step and numbers[1:]:
            cause = (
                f"The row {listed(field.row)} holds several numbers, and the map names no column."
            )
            raise MisfitError(cause, page.locate(row, numbers[1]))
        near = [at for at in values if at <= after + _MOST_COLUMNS_TO_A_TEXT]
        return row, [*(numbers if field.figure.unit.step else []), *near, after + 1][0]
    headings = _headings_for(page, field, (row, column))
    if not headings:
        raise page.missing("heading", field.column, block.labels)
    nearest = max(heading.area.bottom for heading in headings)
    headings = [heading for heading in headings if heading.area.bottom == nearest]
    return row, page.column_of(field.column, headings, field.nth)


def _headings_for(page: Page, field: Field, label: Spot) -> list[Heading]:
    return [h for h in page.headings(field.column, range(label[0])) if h.area.left > label[1]]


def _confirmed(page: Page, field: Field, cell: Spot) -> Spot:
    """A plain address holds only while its label is to its left, or above it."""
    row, column = cell
    for label in field.row:
        beside = any(spot[0] == row and spot[1] < column for spot in page.find(label))
        if not beside and page.fit(label, *page.area(row - 1, column)[:2]) is None:
            place = page.locate(row, column)
            raise MisfitError(f"The label {label} is not beside {place}. Has the row moved?", place)
    return cell


def _is_numeric(value: Any) -> bool:
    return type(value) is not str or bool(_LOOKS_NUMERIC.fullmatch(value[:60]))


class _Columns(NamedTuple):
    plain: dict[Field, int]
    by_blank: dict[str, tuple[Heading, dict[Field, int]]]
    """For each value of the figure in the headings: where it stands, and its columns."""
    tests: list[tuple[int, Label]]
    last_heading_row: int


def table_records(page: Page, block: Block) -> Records:
    """A table that lacks a column cannot be read at all."""
    problems: list[Problem] = []
    rows = page.region(block.below, None)
    columns = _columns(page, block, rows, problems)
    body = range(columns.last_heading_row + 1, rows.stop)
    rows = page.before(block.until, body)
    skipped = {row for label in block.skip for row, _ in page.find(label, body)}
    constants: list[Found] = [(f, f.constant, 0, 0) for f in block.fields if f.constant is not None]
    records, passed_over = [], {}
    for row in page.rows:
        if row not in rows or row in skipped:
            continue
        _refuse_shifted(page, row, columns.last_heading_row)
        if not _is_record(page, row, columns):
            continue
        if all(page.fit(value, *page.area(row, at)[:2]) is not None for at, value in columns.tests):
            records += [[*constants, *found] for found in _records_in(page, block, row, columns)]
        else:
            passed_over[row] = "fits no `where` of the map"
    row = rows.stop + 1
    while row in page.rows and row not in skipped and _is_record(page, row, columns):
        passed_over[row], row = f"is below {block.until}, which ends its table", row + 1
    if not records and not passed_over and not (block.tables and block.tables[-1].may_be_empty):
        message = f"The table in {page} has its headings, and no rows under them."
        problems.append(Problem((), message, "core.label-absent", page.start))
    return Records(records, problems, {} if block.others == "skip" else passed_over)


def _refuse_shifted(page: Page, row: int, headings: int) -> None:
    """A line of CSV whose separators have gone wrong has its values under other headings."""
    widths, cells = page.grid.widths, page.rows[row]
    if not widths or page.rows is not page.grid.rows:
        return
    if widths[row] > widths[headings] < max(cells):
        cause = f"has {widths[row]} fields, and its headings {widths[headings]}"
    elif len(cells) == 1 and len(_FIELD_OF_DIGITS.findall(str(*cells.values()))) > 2:
        cause = "holds a whole row in one field"
    else:
        return
    raise MisfitError(f"This line {cause}. Check its separators.", page.locate(row, 1))


def _columns(page: Page, block: Block, rows: range, problems: list[Problem]) -> _Columns:
    fields = [field for field in block.fields if field.column]
    wanted = [field.column for field in fields] + [(heading,) for heading, _ in block.where]
    found = {levels: page.headings(levels, rows) for levels in wanted}
    # The heading row is the one with the most headings. Data or a title may repeat their words.
    counts: dict[int, int] = {}
    for headings in found.values():
        for row in {row for h in headings for row in range(h.area.top, h.area.bottom + 1)}:
            counts[row] = counts.get(row, 0) + 1
    main = min(counts, key=lambda row: (-counts[row], row), default=0)
    for levels, headings in found.items():
        away = [max(h.area.top - main, main - h.area.bottom, 0) for h in headings]
        found[levels] = [h for h, far in zip(headings, away, strict=True) if far == min(away) <= 3]
    columns = _Columns(
        {}, {}, [], max((h.area.bottom for hs in found.values() for h in hs), default=0)
    )
    for field in fields:
        if not found[field.column]:
            error = page.missing("heading", field.column, block.labels)
            if not field.optional or not isinstance(error, MissingError):
                raise error
            problems.append(_problem(field, error))
        by_blank: dict[str, list[Heading]] = {}
        for heading in found[field.column]:
            by_blank.setdefault(folded(heading.blank), []).append(heading)
        for blank, headings in by_blank.items():
            holder = (
                columns.by_blank.setdefault(blank, (headings[0], {}))[1] if blank else columns.plain
            )
            holder[field] = page.column_of(field.column, headings, field.nth)
    for heading, own in columns.by_blank.values():
        for field in fields:
            if (
                any(part.blanks for part in field.column)
                and field not in own
                and not field.optional
            ):
                cause = (
                    f"The heading {listed(field.column)} is not found for {quoted(heading.blank)}."
                )
                raise MisfitError(cause, page.locate(*heading.origin))
    for heading_label, value in block.where:
        if not found[heading_label,]:
            raise page.missing("heading", (heading_label,), block.labels)
        columns.tests.append((page.column_of((heading_label,), found[heading_label,]), value))
    return columns


def _is_record(page: Page, row: int, columns: _Columns) -> bool:
    """Not a blank row, a note, or the headings again."""
    cells = page.rows[row]
    mapped = [
        *columns.plain.items(),
        *(c for _, own in columns.by_blank.values() for c in own.items()),
    ]
    filled = [(field, at) for field, at in mapped if at in cells]
    if not filled or (mapped[1:] and len(cells) == 1 and not _is_numeric(cells[filled[0][1]])):
        return False
    if str(cells[filled[0][1]]).endswith(":") and all(
        f.figure.unit.kind in LABELS for f, _ in filled
    ):
        return False
    return not all(page.fit(field.column[-1], row, at) == "" for field, at in filled)


def _records_in(page: Page, block: Block, row: int, columns: _Columns) -> Iterator[list[Found]]:
    common: list[Found] = [(f, page.value(row, at), row, at) for f, at in columns.plain.items()]
    if block.in_headings is None:
        yield common
        return
    for heading, own in columns.by_blank.values():
        found: list[Found] = [(f, page.value(row, at), row, at) for f, at in own.items()]
        if any(value is not None and type(value) is not Shared for _, value, _, _ in found):
            yield [*common, (block.in_headings, heading.blank, *heading.origin), *found]
