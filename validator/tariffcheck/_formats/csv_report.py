"""One row for each finding, for a spreadsheet."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterator, Mapping
from decimal import Decimal

from tariffcheck._formats.wording import inert, moves
from tariffcheck._model.notation import plain
from tariffcheck._report import Report

COLUMNS = (
    *("path", "status", "methodology", "licensee", "year", "currency"),
    *("rule", "severity", "clause", "figure", "label", "line", "column", "cell", "message"),
    *("filed", "expected", "tolerance", "unit", "impact", "billed", "hint", "consequences"),
    *("waived", "waiver", "config", "selected", "ignored", "file", "payer", "moves", "suspects"),
)
_STARTS_A_FORMULA = tuple("=+-@＝＋－＠")


def render(report: Report) -> str:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(COLUMNS)
    config = report.config
    settings = {"config": config.path, "selected": config.select, "ignored": config.ignore}
    for row in _rows(report):
        values = {**row, **settings}
        writer.writerow(_cell(values.get(column)) for column in COLUMNS)
    return text.getvalue()


def render_for_excel(report: Report) -> str:
    """Without a byte order mark, Excel reads the file in the system's code page."""
    return "\ufeff" + render(report)


def _rows(report: Report) -> Iterator[Mapping[str, object]]:
    for filing in report.filings:
        for finding in filing.findings:
            # Rates are fractions here, so "%" would mislead.
            unit = "fraction" if finding.unit == "%" else finding.unit
            yield vars(filing) | vars(finding) | {"unit": unit, "moves": moves(finding, None)}
    yield from map(vars, report.notices)


def _cell(value: object) -> str:
    """Numbers stay numbers. Text that a spreadsheet would run gets an apostrophe before it."""
    if isinstance(value, Decimal):
        return plain(value)
    if value is None or isinstance(value, int):
        return "" if value is None else str(value).lower()
    text = inert(" ".join(value) if isinstance(value, tuple) else str(value))
    return f"'{text}" if text.lstrip().startswith(_STARTS_A_FORMULA) else text
