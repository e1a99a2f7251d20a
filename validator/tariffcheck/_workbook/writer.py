"""Writing a filing as a workbook, with its recomputation."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from typing import Any

import xlsxwriter

from tariffcheck._documents.json_writer import write_json
from tariffcheck._filing.filing import Filing
from tariffcheck._model.methodology import Methodology
from tariffcheck._sheets.writing import CREATED
from tariffcheck._workbook import FILED, FORM_KEYS
from tariffcheck._workbook.audit import Audit
from tariffcheck._workbook.layout import CHOICES, HEADER_ROW, METADATA, WORKINGS, plan
from tariffcheck._workbook.sheets import Drawing, FigureSheet
from tariffcheck._workbook.styles import Styles

_GUIDE = (
    "Yellow cells are inputs. Blue cells are your results: type them, or use formulas of your own.",
    "A * marks what is optional. Leave a part blank if the filing does not have it.",
    "Insert rows, notes and sheets as you like, but keep the keys: values are found by them.",
    "Check the workbook with: tariffcheck check FILE.xlsx",
)
_METADATA_LINE = 2000


@contextmanager
def new_workbook(methodology: Methodology) -> Iterator[tuple[Any, Styles, io.BytesIO]]:
    """The content is complete once the block has ended."""
    content = io.BytesIO()
    workbook = xlsxwriter.Workbook(content, {"in_memory": True})
    workbook.set_properties({"title": methodology.title, "created": CREATED})
    styles = Styles(workbook)
    yield workbook, styles, content
    if styles.long_lists:
        lists = workbook.add_worksheet(CHOICES)
        lists.hide()
        for choices, column in styles.long_lists.items():
            lists.write_column(0, column, choices)
    workbook.close()


def audit_workbook(filing: Filing) -> bytes:
    """Call it inside `exact_arithmetic()`."""
    methodology, data, scale = filing.methodology, filing.as_given()[0], filing.scale or Decimal(1)
    with new_workbook(methodology) as (workbook, styles, content):
        pages = [
            FigureSheet(workbook.add_worksheet(sheet.name), styles, sheet, methodology, scale)
            for sheet in plan(methodology, data, audited=True)
        ]
        for page in pages:
            page.draw()
        for row, line in enumerate(_GUIDE, max(pages[0].sheet.lines.values()) + 2):
            pages[0].put(row, 0, line, "remark")
        extras = [Drawing(workbook.add_worksheet(WORKINGS), styles)]
        Audit(filing, pages).draw(extras[-1])
        if "metadata" in data:
            extras.append(Drawing(workbook.add_worksheet(METADATA), styles))
            _metadata(extras[-1], data["metadata"])
        for page in pages:
            page.close()
        for extra in extras:
            extra.finish()
    return content.getvalue()


def _metadata(drawing: Drawing, metadata: Any) -> None:
    """As JSON, a line in each cell. Nothing in it may look like one of Excel's own escapes."""
    drawing.put(0, 0, "Metadata, as JSON. The check ignores it.", "title")
    drawing.put(HEADER_ROW, 0, FILED, "header")
    drawing.put(HEADER_ROW, 1, FORM_KEYS, "header")
    drawing.widen(0, 100)
    drawing.widen(1, len(FORM_KEYS))
    row = HEADER_ROW
    for line in re.sub(r"_(?=x)|(?<=x005F)_", r"\\u005f", write_json(metadata)).splitlines():
        if len(line) > _METADATA_LINE:
            line = re.sub(r"(?<=[^ ])( +) ", lambda run: " " + r"\u0020" * len(run[1]), line)
        for start in range(0, len(line), _METADATA_LINE):
            row += 1
            drawing.put(row, 0, line[start : start + _METADATA_LINE], "input", "@")
            drawing.put(row, 1, "metadata", "faint")
