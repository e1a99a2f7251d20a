"""The blank workbook that `init` writes: a contents page, and results that calculate."""

from __future__ import annotations

from decimal import Decimal
from typing import Any

from xlsxwriter.utility import quote_sheetname

from tariffcheck._filing.envelope import SCALES, top_members
from tariffcheck._filing.template import template_of
from tariffcheck._model.expressions import Node
from tariffcheck._model.figures import Figure, Section
from tariffcheck._model.methodology import Methodology
from tariffcheck._workbook import LIVE_KEYS, NOT_LIVE
from tariffcheck._workbook.columns import Columns
from tariffcheck._workbook.layout import CONTENTS, SCALE, Sheet, plan_template
from tariffcheck._workbook.live import LiveFormulas, NotLiveError
from tariffcheck._workbook.sheets import Drawing, FigureSheet, need_of
from tariffcheck._workbook.styles import Styles
from tariffcheck._workbook.writer import new_workbook

_GUIDE = (
    "1. Fill in the yellow cells. A * marks what is optional: leave it blank if need be.",
    "2. Blue cells calculate once their inputs are there. You may type your own result over one.",
    "3. A green cell calculates where it can. Where it stays empty, it is an input: type over it.",
    "4. For more rows, copy a spare row and insert it above the table's end line. Sums take it in.",
    "5. Add notes and sheets as you like, but keep the keys: values are found by them.",
    "6. Save it, and drop it on the page that 'tariffcheck serve' opens.",
)


def template_workbook(methodology: Methodology) -> bytes:
    envelope = {k: v for k, v in template_of(methodology).items() if not isinstance(v, dict | list)}
    sheets = plan_template(methodology, envelope)
    columns = Columns(sheets)
    with new_workbook(methodology) as (workbook, styles, content):
        contents = Drawing(workbook.add_worksheet(CONTENTS), styles)
        pages = _pages(workbook, styles, sheets, methodology)
        live = _calculate(pages, columns, methodology.year)
        _contents(contents, methodology, sheets, live)
        for page in {page.sheet.name: page for page in pages}.values():
            page.close()
        unit = columns.cell(None, _scale_of(methodology), 0, "")
        cases = (f'({unit}="{name}")*{size - 1:f}' for name, size in SCALES.items() if size > 1)
        workbook.define_name(SCALE, f"=1+{'+'.join(cases)}")
    return content.getvalue()


def _scale_of(methodology: Methodology) -> Figure:
    figure = top_members(methodology)["amounts_in"]
    assert isinstance(figure, Figure)
    return figure


def _pages(
    workbook: Any, styles: Styles, sheets: list[Sheet], methodology: Methodology
) -> list[FigureSheet]:
    pages: list[FigureSheet] = []
    for sheet in sheets:
        above = next((page for page in pages if page.sheet.name == sheet.name), None)
        worksheet = above.page if above else workbook.add_worksheet(sheet.name)
        pages.append(FigureSheet(worksheet, styles, sheet, methodology, Decimal(1)))
        if above:
            pages[-1].share_page_with(above)
        else:
            back = f"internal:{CONTENTS}!A1"
            worksheet.write_url(1, 0, back, styles("link"), CONTENTS)
        pages[-1].draw()
    return pages


def _calculate(pages: list[FigureSheet], columns: Columns, year: Figure) -> list[str]:
    """Writes every formula, and gives the keys of the figures that have one."""
    formulas, live = LiveFormulas(columns, year), []

    def written(page: FigureSheet, line: Node, at: int, style: Any) -> bool:
        records = range(len(page.sheet.records))
        try:
            texts = [formulas.formula(line, page.sheet, record) for record in records]
        except NotLiveError:
            texts = []
        for record in records:
            _, row, column = page.sheet.address(at, record)
            if texts:
                page.page.write_formula(row, column, texts[record], style, "")
            else:
                page.put(row, column, NOT_LIVE, "unlive")
        return bool(texts)

    for page in pages:
        for figure, line in page.sheet.lines.items():
            style = page.styles("result" if figure.is_result else "either", page.digits[figure])
            if figure.derivation is not None and written(page, figure, line, style):
                live.append(figure.path)
    done = 0
    while done < len(columns.workings):  # One working may ask for another.
        (table, node), line = list(columns.workings.items())[done]
        page = next(page for page in pages if page.sheet.table is table)
        _, row, column = page.sheet.address(line, -1)
        page.put(row, column if page.sheet.is_list else 0, "Working", "faint")
        written(page, node, line, page.styles("faint"))
        done += 1
    return live


def _contents(
    drawing: Drawing, methodology: Methodology, sheets: list[Sheet], live: list[str]
) -> None:
    drawing.put(0, 0, methodology.title, "title")
    drawing.put(1, 0, f"{methodology.citation} ({methodology.id})", "remark")
    for row, line in enumerate(_GUIDE, 3):
        drawing.put(row, 0, line, "plain")
    top = len(_GUIDE) + 4
    for column, title in enumerate(("Part", "Clause", "Sheet")):
        drawing.put(top, column, title, "header")
    starts: dict[Section, tuple[str, int]] = {methodology: (sheets[0].name, 0)}
    for row, section in sheets[0].headings.items():
        while section.parent is not None and section.parent is not methodology:
            section = section.parent
        starts.setdefault(section, (sheets[0].name, row))
    starts |= {sheet.section: (sheet.name, sheet.top) for sheet in sheets[1:]}
    parts = (part for part in (methodology, *methodology.walk()) if isinstance(part, Section))
    for row, part in enumerate((part for part in parts if part in starts), top + 1):
        name, first = starts[part]
        label = "Licensee, year and totals" if part is methodology else part.label + need_of(part)
        look = "link" if part.parent in (None, methodology) else "inner link"
        target = f"internal:{quote_sheetname(name)}!A{first + 1}"
        drawing.page.write_url(row, 0, target, drawing.styles(look), label)
        drawing.widen(0, max(60, len(label) + 4))
        drawing.put(row, 1, part.clause or None, "faint")
        drawing.put(row, 2, name, "faint")
    drawing.page.write_column(0, 4, [LIVE_KEYS, *live])
    drawing.page.set_column(4, 4, None, None, {"hidden": True})
    drawing.finish(0, 0)
