"""The live recomputation beside each result, its workings, and a warning when it goes stale."""

from __future__ import annotations

from collections.abc import Iterator
from datetime import date
from decimal import Decimal
from typing import Any

from tariffcheck._engine.arithmetic import arithmetic_of
from tariffcheck._engine.cells import Cell
from tariffcheck._engine.following import follow
from tariffcheck._engine.rounding import Steps
from tariffcheck._filing.filing import Filing
from tariffcheck._findings.evaluation import label_of
from tariffcheck._model.expressions import Op, Solve, walk
from tariffcheck._model.figures import Figure
from tariffcheck._model.units import Kind
from tariffcheck._sheets.writing import fits_a_cell
from tariffcheck._workbook.code import reference
from tariffcheck._workbook.formulas import Translator, as_number
from tariffcheck._workbook.layout import HEADER_ROW, WORKINGS, Address
from tariffcheck._workbook.sheets import Drawing, FigureSheet
from tariffcheck._workbook.styles import number_format, saved_value

STALE = "Rows, labels or blanks have changed: run tariffcheck convert again to renew the formulas."
SOLVED = "No formula gives this figure. It is solved for, step by step, on the sheet Workings."
STEPPED = "No formula gives this figure. It was solved on converting, and does not follow changes."
_STALE_FLAG = Address(WORKINGS, 2, 1)
_MOST_RULES = 200


class Audit:
    def __init__(self, filing: Filing, pages: list[FigureSheet]) -> None:
        self._pages = pages
        self._scale = filing.scale or Decimal(1)
        self._steps = Steps(filing.methodology, {})
        self._tracks = follow(arithmetic_of(filing), self._steps)
        self._arithmetic, self._stated = self._tracks.arithmetic, self._tracks.stated
        self._graph = self._arithmetic.graph
        rows = {cell.row.path: cell.row for cell in self._graph.layout.cells}
        self._cells: dict[tuple[str, Figure], list[Cell]] = {}
        self._addresses: dict[Cell, Address] = {}
        for sheet in (page.sheet for page in pages):
            for index, record in enumerate(sheet.records):
                cells = rows[record.path].cells if record.path in rows else {}
                for figure, line in sheet.lines.items():
                    if figure in cells:
                        self._addresses[cells[figure]] = sheet.address(line, index)
                        self._cells.setdefault((sheet.name, figure), []).append(cells[figure])
        self._translator = Translator(self._arithmetic, self._addresses, self._scale)

    def draw(self, workings: Drawing) -> None:
        warning = f'=IF({reference(_STALE_FLAG, "")},"{STALE}","")'
        for page in self._pages:
            page.page.write_formula(1, 0, warning, page.styles("warning"), "")
            for figure in filter(page.sheet.is_audited, page.sheet.figures):
                self._figure(page, figure, self._cells.get((page.sheet.name, figure), []))
        self._workings(workings)

    def _figure(self, page: FigureSheet, figure: Figure, cells: list[Cell]) -> None:
        scale = self._scale if figure.unit.kind is Kind.MONEY else 1
        finer = 0 if self._steps[figure.unit] / scale >= 100 else 2
        digits = number_format(figure, page.step_places(figure) + finer)
        allowances: dict[Address, Decimal] = {}
        for cell in cells:
            address = self._addresses[cell]
            _, row, column = address
            if not self._arithmetic.is_computed(cell):
                if cell not in self._graph.layout.outside:
                    text = "not computed" if cell in self._arithmetic.formulas else "input"
                    page.put(row, column + 1, text, "faint")
                continue
            value = self._arithmetic.values[cell] / scale
            gap = self._stated[cell] / scale - value if cell in self._stated else None
            self._result(page, cell, address, value, gap, digits)
            agreed = abs(gap) if gap is not None and cell not in self._tracks.causes else 0
            allowances[address] = agreed + self._steps[figure.unit] / scale / 2
        self._highlight(page, allowances)

    def _result(
        self,
        page: FigureSheet,
        cell: Cell,
        address: Address,
        value: Decimal,
        gap: Decimal | None,
        digits: str,
    ) -> None:
        sheet, row, column = address
        shown = digits
        nodes = list(walk(self._arithmetic.formulas[cell]))
        stepped = any(isinstance(node, Op) and node.name == "output" for node in nodes)
        if stepped or any(isinstance(node, Solve) for node in nodes):
            shown += '" (solved)"'
            page.page.write_comment(row, column + 1, STEPPED if stepped else SOLVED)
        formula = self._translator.formula(cell)
        page.page.write_formula(
            row, column + 1, formula, page.styles("computed", shown), float(value)
        )
        filed = reference(address, sheet)
        recomputed = reference(address._replace(column=column + 1), sheet)
        number = filed
        if cell in self._stated and not fits_a_cell(self._stated[cell]):
            number = as_number(filed)
        formula = f'=IF(ISBLANK({filed}),"",{number}-{recomputed})'
        saved = "" if gap is None else float(gap)
        page.page.write_formula(row, column + 2, formula, page.styles("computed", digits), saved)
        page.fit(column + 1, value, shown)
        page.fit(column + 2, max(abs(value), abs(gap or value)), digits)

    def _highlight(self, page: FigureSheet, allowances: dict[Address, Decimal]) -> None:
        """Mark a difference larger than the one that the check put down to rounding."""
        spans = [(address, address, allowed) for address, allowed in allowances.items()]
        if len(spans) > _MOST_RULES:
            spans = [(spans[0][0], spans[-1][0], max(allowances.values()))]
        for first, last, allowed in spans:
            at = reference(first._replace(column=first.column + 2), first.sheet)
            test = f"=IF(ISNUMBER({at}),ABS({at})>{float(allowed) * 1.000001:.10G},FALSE)"
            rule = {"type": "formula", "criteria": test, "format": page.styles("differs")}
            corners = first.row, first.column + 2, last.row, last.column + 2
            page.page.conditional_format(*corners, rule)

    def _workings(self, drawing: Drawing) -> None:
        page, styles = drawing.page, drawing.styles
        drawing.put(0, 0, "Workings of the recomputation", "title")
        for column, title in enumerate(("Step", "Value", "When converted")):
            drawing.put(HEADER_ROW, column, title, "header")
        drawing.widen(1, 22)
        drawing.widen(2, 22)
        row = HEADER_ROW
        for row, (text, formula, value) in enumerate(self._translator.workings, HEADER_ROW + 1):
            drawing.put(row, 0, text, "label")
            large = isinstance(value, Decimal) and abs(value) >= 1000
            style = styles("computed", "#,##0.00" if large else "0.00000000")
            page.write_formula(row, 1, formula, style, saved_value(value))
        first = row + 1
        for row, (text, formula, value, digits) in enumerate(self._assumptions(), first):
            drawing.put(row, 0, text, "label")
            now = "" if value is None else saved_value(value)
            now = 0 if isinstance(now, str) and now.startswith("#") else now
            page.write_formula(row, 1, formula, styles("computed", digits), now)
            drawing.put(row, 2, value, "computed", digits)
            drawing.widen(1, min(len(str(value)), 60))
        now, then = (reference(Address("", first, c), "", Address("", row, c)) for c in (1, 2))
        drawing.put(_STALE_FLAG.row, 0, "Has anything changed that the formulas assume?", "label")
        flag = f"=IFERROR(SUMPRODUCT(--({now}<>{then}))>0,TRUE)"
        page.write_formula(_STALE_FLAG.row, _STALE_FLAG.column, flag, styles("computed"), False)

    def _assumptions(self) -> Iterator[tuple[str, str, Any, str]]:
        """The formulas name the rows that the labels picked. These are what must not change."""
        top = self._pages[0].sheet
        scale = next(figure for figure in top.figures if figure.key == "amounts_in")
        yield _unchanged(scale.label, top.address(top.lines[scale], 0), top.records[0].value(scale))
        for cell in self._graph.layout.cells:
            figure = cell.figure
            if figure is not None and cell in self._addresses and self._decides(cell):
                value = self._stated.get(cell)
                if figure.unit.kind is Kind.MONEY and value is not None:
                    value /= self._scale
                yield _unchanged(
                    label_of(figure, cell.row, self._arithmetic.readings),
                    self._addresses[cell],
                    value,
                )
        for sheet in (page.sheet for page in self._pages if page.sheet.table and page.sheet.lines):
            figure = next((f for f in sheet.figures if f.always_required), sheet.figures[0])
            line, records = sheet.lines[figure], sheet.records
            span = reference(
                sheet.address(line, 0), WORKINGS, sheet.address(line, len(records) - 1)
            )
            count = sum(record.value(figure) is not None for record in records)
            yield f"Rows of {sheet.name}", f"=COUNTA({span})", count, ""

    def _decides(self, cell: Cell) -> bool:
        """A blank input decides too: once it is filled, more can be computed."""
        return cell in self._graph.deciding or not (
            cell in self._arithmetic.values or cell in self._arithmetic.formulas
        )


def _unchanged(label: str, address: Address, value: Any) -> tuple[str, str, Any, str]:
    at = reference(address, WORKINGS)
    digits = "yyyy-mm-dd" if isinstance(value, date) else ""
    return label, f'=IF(ISBLANK({at}),"",{at})', value, digits
