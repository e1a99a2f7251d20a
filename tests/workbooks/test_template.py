"""A blank template, filled with inputs alone and recalculated by LibreOffice."""

import re
from datetime import date
from decimal import Decimal

import openpyxl
import pytest

from support import FILINGS, check_one
from support.office import converted, needs_office
from tariffcheck._filing.envelope import members_of
from tariffcheck._model.figures import Figure, Table
from tariffcheck._model.units import Kind
from tariffcheck._run.registry import installed
from tariffcheck._run.single import as_given
from tariffcheck._run.sources import source_of
from tariffcheck._workbook import END, NOT_LIVE
from tariffcheck._workbook.template import template_workbook

pytestmark = pytest.mark.xdist_group("template")
IDS = ["rs-transmission-2006", "al-distribution-2008", "rs-supply-2007", "es-transmission-1998"]


def cells_by_key(book):
    found = {}
    for sheet in book.worksheets[1:]:
        rows = list(sheet.iter_rows())
        texts = [[cell.value for cell in row] for row in rows]
        for top, line in enumerate(texts):
            if "tariffcheck key" in line:
                filed = [n for n, heading in enumerate(line) if heading == "Filed"]
                at = line.index("tariffcheck key")
                found |= {row[at].value: [row[n] for n in filed] for row in rows[top + 1 :]}
            elif "tariffcheck keys" in line:
                end = next(n for n in range(top, len(rows)) if texts[n][0] == END)
                for n, key in enumerate(line):
                    if key and not (key in found and key.endswith("[*]")):
                        name = key if n != 1 or not key.endswith("[*]") else f"{line[0]} belongs"
                        found[name] = [row[n] for row in rows[top + 2 : end]]
                if str(line[1]).endswith("[*]"):
                    found[f"{line[0]} belongs"] = [row[1] for row in rows[top + 2 : end]]
    return found


def fill(cells, section, values, computed, record=0, used=None, path=""):
    """Types each input, but no figure that follows from others."""
    used = {} if used is None else used
    for key, member in members_of(section).items():
        value = values.get(key)
        if value is None or key == "$schema":
            continue
        if isinstance(member, Figure):
            if path + key not in computed:
                is_date = member.unit.kind is Kind.DATE
                cells[member.path][record].value = date.fromisoformat(value) if is_date else value
        elif isinstance(member, Table):
            for index, row in enumerate(value):
                number = used[member] = used.get(member, -1) + 1
                if member.table:
                    link = (
                        cells.get(f"{member.path}[*] belongs") or cells[f"{member.table.path}[*]"]
                    )
                    link[number].value = record + 1
                fill(cells, member, row, computed, number, used, f"{path}{key}[{index}].")
        else:
            fill(cells, member, value, computed, record, used, f"{path}{key}.")


def filled(id, folder, name=None):
    example, path = FILINGS / "compliant" / f"{id}.json", folder / f"{name or id}.xlsx"
    methodology = installed().methodology(id)
    path.write_bytes(template_workbook(methodology))
    book = openpyxl.load_workbook(path)
    computed = {f.figure for f in check_one(example, detail=True).figures if f.role == "result"}
    cells = cells_by_key(book)
    fill(cells, methodology, as_given(source_of(example)), computed)
    book.save(path)
    return path, book, cells


@pytest.fixture(scope="module")
def recalculated(tmp_path_factory):
    folder = tmp_path_factory.mktemp("templates")
    paths = [filled(id, folder)[0] for id in IDS]
    path, book, cells = filled(IDS[0], folder, "bare-row")
    for key, column in cells.items():  # An inserted row has no formulas.
        if str(key).startswith("transmission.depreciation.activated[*]."):
            column[0].value = None if column[0].data_type == "f" else column[0].value
    book.save(path)
    return {path.stem: path for path in converted([*paths, path], "xlsx", folder)}


@needs_office
@pytest.mark.parametrize("name", [*IDS, "bare-row"])
def test_inputs_alone_give_a_filing_that_passes(recalculated, name):
    example = FILINGS / "compliant" / f"{name if name in IDS else IDS[0]}.json"
    report, expected = check_one(recalculated[name], detail=True), check_one(example, detail=True)
    assert (report.status, report.findings) == ("pass", ())
    assert abs(report.revenue.filed - expected.revenue.recomputed) < Decimal("0.01")
    results = (f for f in report.figures if f.role == "result" and f.recomputed is not None)
    left_empty = {re.sub(r"\d+", "*", f.figure) for f in results if f.filed is None}
    assert name == "bare-row" or left_empty == set()


def test_the_contents_page_links_to_every_sheet(tmp_path):
    (tmp_path / "t.xlsx").write_bytes(template_workbook(installed().methodology(IDS[1])))
    book = openpyxl.load_workbook(tmp_path / "t.xlsx")
    links = [row[0].hyperlink for row in book.worksheets[0].iter_rows() if row[0].hyperlink]
    visible = {sheet.title for sheet in book.worksheets[1:] if sheet.sheet_state == "visible"}
    assert {link.location.rpartition("!")[0].strip("'") for link in links} == visible
    assert len(visible) < 20


def test_a_result_that_cannot_calculate_says_so_and_reads_as_blank(tmp_path):
    path = tmp_path / "t.xlsx"
    path.write_bytes(template_workbook(installed().methodology("si-network-2003")))
    assert cells_by_key(openpyxl.load_workbook(path))["smoothing.x"][0].value == NOT_LIVE
    assert not any(NOT_LIVE in f.message for f in check_one(path).findings)
