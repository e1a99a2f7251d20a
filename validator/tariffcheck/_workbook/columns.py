"""Where a template's formulas find things: a figure in one row, or in all rows of its table."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import cache
from typing import TypeAlias

from xlsxwriter.utility import xl_rowcol_to_cell

from tariffcheck._model.expressions import Node
from tariffcheck._model.figures import Figure, Section, Table
from tariffcheck._workbook import FILED
from tariffcheck._workbook.code import sheet_prefix
from tariffcheck._workbook.layout import Sheet

Cursor: TypeAlias = int | str
"""A row of a table: its record on the sheet, or a formula for its place in the table's range."""


class RowNumber(Node):
    """The number by which nested tables know the current row."""

    def __init__(self, table: Table) -> None:
        self.table = table

    @staticmethod
    @cache
    def of(table: Table) -> RowNumber:
        return RowNumber(table)


def typed_inputs(part: Section) -> list[Figure]:
    """The figures of a row or section that never hold a formula of ours."""
    return [f for f in part.figures() if f.table is part.scope and f.derivation is None]


@cache
def anchor_of(part: Section) -> Figure | None:
    """An input that is filled in whenever a row or section is in use: a number, if there is one."""

    def is_always_there(figure: Figure) -> bool:
        around: Section | None = figure.parent
        while around is not None and around is not part and around.required is True:
            around = around.parent
        return figure.required and around is part

    anchors = [figure for figure in typed_inputs(part) if is_always_there(figure)]
    return min(anchors, key=lambda figure: figure.unit.step is None, default=None)


class Columns:
    """A table's range runs from its heading to its end line, so any inserted row lies inside."""

    def __init__(self, sheets: Sequence[Sheet]) -> None:
        self._sheets = {sheet.table: sheet for sheet in sheets}
        self.workings: dict[tuple[Table, Node], int] = {}
        """The further lines that the formulas have asked for."""

    def add_working(self, table: Table, node: Node) -> None:
        taken = [line for (owner, _), line in self.workings.items() if owner is table]
        last = max([*taken, *self._sheets[table].lines.values()])
        self.workings.setdefault((table, node), last + 1 + (not taken))

    def cursors(self, table: Table | None, cursor: Cursor, seen_from: str) -> dict[Table, Cursor]:
        """A row, and the rows that it belongs to."""
        if table is None or table.table is None:
            return {} if table is None else {table: cursor}
        number = RowNumber.of(table.table)
        link = self.cell(table, number, cursor, seen_from)
        place = f"MATCH({link},{self.span(table.table, number, seen_from)},0)"
        return {table: cursor} | self.cursors(table.table, place, seen_from)

    def shows(self, number: RowNumber, table: Table | None) -> bool:
        return number.table in self._sheets[table].numberings

    def number(
        self, node: RowNumber, rows: Mapping[Table, Cursor], seen_from: str, spread: Table | None
    ) -> str:
        if node.table in rows or spread is None:
            return self.cell(node.table, node, rows[node.table], seen_from)
        return self.span(spread, node, seen_from)

    def cell(self, table: Table | None, line: Node, cursor: Cursor, seen_from: str) -> str:
        if isinstance(cursor, str):
            assert table is not None
            return f"INDEX({self.span(table, line, seen_from)},{cursor})"
        name, row, column = self._sheets[table].address(self._line(table, line), cursor)
        fixed = table is None
        return f"{sheet_prefix(name, seen_from)}{xl_rowcol_to_cell(row, column, fixed, fixed)}"

    def span(self, table: Table, line: Node, seen_from: str) -> str:
        return self._span(table, self._line(table, line), seen_from)

    def places(self, table: Table, seen_from: str) -> str:
        """1, 2, 3 and so on, along the table's range."""
        return self._counted(table, self.span(table, RowNumber.of(table), seen_from), seen_from)

    def place(self, table: Table, cursor: Cursor, seen_from: str) -> str:
        if isinstance(cursor, str):
            return cursor
        cell = self.cell(table, RowNumber.of(table), cursor, seen_from)
        size = "ROWS" if self._sheets[table].is_list else "COLUMNS"
        return f"{size}({self._start(table, seen_from)}:{cell.rpartition('!')[2]})"

    def in_use(self, table: Table, seen_from: str) -> str | None:
        """An array that is true in the rows that are filled in."""
        anchor, sheet = anchor_of(table), self._sheets[table]
        if anchor is not None and anchor.unit.step is not None:
            return f"ISNUMBER({self.span(table, anchor, seen_from)})"
        inputs = [anchor] if anchor else typed_inputs(table)
        filled = "+".join(f'({self.span(table, figure, seen_from)}<>"")' for figure in inputs)
        inside = f"{self.places(table, seen_from)}>1"
        if not sheet.is_list:
            inside = f'{self._span(table, sheet.header, seen_from)}="{FILED}"'
        return f"({filled})*({inside})" if inputs else None

    def _counted(self, table: Table, span: str, seen_from: str) -> str:
        along = "ROW" if self._sheets[table].is_list else "COLUMN"
        return f"({along}({span})-MIN({along}({span}))+1)"

    def _start(self, table: Table, seen_from: str) -> str:
        return self.span(table, RowNumber.of(table), seen_from).rpartition(":")[0]

    def _span(self, table: Table, line: int, seen_from: str) -> str:
        sheet = self._sheets[table]
        ends = (sheet.address(line, record) for record in (-1, len(sheet.records)))
        cells = (xl_rowcol_to_cell(end.row, end.column, True, True) for end in ends)
        return sheet_prefix(sheet.name, seen_from) + ":".join(cells)

    def _line(self, table: Table | None, line: Node) -> int:
        sheet = self._sheets[table]
        if isinstance(line, RowNumber) and self.shows(line, table):
            return sheet.numbering_line(sheet.numberings.index(line.table))
        if isinstance(line, Figure) and line in sheet.lines:
            return sheet.lines[line]
        assert table is not None
        return self.workings[table, line]
