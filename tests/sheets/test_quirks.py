"""Our template, as people and other programs leave it."""

import json
import re
import zipfile
from copy import copy

import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

import tariffcheck
from support import CASES, FAULTS, FILINGS, case, check_one, edited, found, needs_file
from support.office import converted, needs_office
from workbooks.books import cells_of, edit, write_workbook

CLEAN = FILINGS / "compliant" / "rs-transmission-2006.json"
MATERIALS, EQUITY = "transmission.operating_costs.materials", "cost_of_capital.return_on_equity"
ASSETS = "Transmission - activated"
TRANSITIONAL = rb"http://schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006/"


@pytest.fixture
def path(tmp_path):
    return write_workbook(CLEAN, tmp_path / "filing.xlsx")


def repack(path, pattern=b"", new=b"", rename=lambda name: name):
    with zipfile.ZipFile(path) as archive:
        parts = {rename(name): archive.read(name) for name in archive.namelist()}
    assert any(re.search(pattern, data) for data in parts.values())
    with zipfile.ZipFile(path, "w") as archive:
        for name, data in parts.items():
            if name:
                archive.writestr(name, re.sub(pattern, new, data) if pattern else data)


def outcome(filing):
    report = check_one(filing)
    return report.status, report.licensee, report.revenue


def typed(key, value=None, number_format=None):
    def change(book):
        cell = cells_of(book, key)[0]
        cell.value = (
            value(cell.value) if callable(value) else cell.value if value is None else value
        )
        cell.number_format = number_format or cell.number_format

    return change


def raised(mark):
    return lambda value: CellRichText(
        str(value), TextBlock(InlineFont(vertAlign="superscript"), mark)
    )


def backwards(sheet):
    return b"<sheetData>%s</sheetData>" % b"".join(re.findall(rb"<row.*?</row>", sheet[0])[::-1])


PACKAGES = {
    "strict": (TRANSITIONAL, rb"http://purl.oclc.org/ooxml/\1/"),
    "rows out of order": (rb"<sheetData>.*</sheetData>", backwards),
    "an empty fill": (rb"<fill>.*?</fill>", b"<fill/>"),
    "a short colour": (rb'rgb="\w+"', b'rgb="FFF"'),
    "a misspelt attribute": (b"builtinId", b"biltinId"),
    "print titles of #N/A": (
        b"</sheets>",
        b'</sheets><definedNames><definedName name="_xlnm.Print_Titles">'
        b"#N/A</definedName></definedNames>",
    ),
    "backslashes": (b"", b"", lambda name: name.replace("/", "\\")),
    "another main part": (
        rb"workbook\.xml",
        b"main.xml",
        lambda name: name.replace("workbook.", "main."),
    ),
    "an escaped space": (b"Example Grid", b"Example_x0020_Grid"),
    "styled last cells": (rb'(<row r="(\d+)".*?)</row>', rb'\1<c r="XFD\2" s="1"/></row>'),
    "a note in the far corner": (
        b"</sheetData>",
        b'<row r="1048576"><c r="XFD1048576"><v>1</v></c></row></sheetData>',
    ),
    "an unknown error beside the form": (
        b"</sheetData>",
        b'<row r="900"><c r="Z900" t="e"><v>#SPILL!</v></c></row></sheetData>',
    ),
}
CELLS = {
    "a typed percent for zero only": typed(EQUITY, None, r"0.0%_);\(0.0%\);0.0\%_)"),
    "a typed percent and more": typed(EQUITY, lambda rate: rate * 100, '0.0" % p.a."'),
    "a bare unit": typed(MATERIALS, None, "#,##0 RSD"),
    "a footnote": typed(MATERIALS, raised("1")),
    "a dash for minus": typed("system_operation.correction", lambda v: str(v).replace("-", "–")),
}


@pytest.mark.parametrize("quirk", PACKAGES)
def test_a_quirk_of_the_package_changes_nothing(path, quirk):
    repack(path, *PACKAGES[quirk])
    assert outcome(path) == outcome(CLEAN)


@pytest.mark.parametrize("quirk", CELLS)
def test_a_quirk_of_a_cell_changes_nothing(path, quirk):
    edit(path, CELLS[quirk])
    assert outcome(path) == outcome(CLEAN)


def test_a_missing_sheet_is_refused(path):
    repack(path, rename=lambda name: "" if name.endswith("sheet3.xml") else name)
    report = check_one(path)
    assert (report.status, "has no contents" in report.findings[0].message) == ("unchecked", True)


def test_entities_are_refused(path):
    repack(path, b"<worksheet", b'<!DOCTYPE a [<!ENTITY b "c">]><worksheet')
    assert "document type" in check_one(path).findings[0].message


@pytest.mark.parametrize(
    ("saved", "flag", "status"),
    [
        (b"0", b"true", "fail"),
        (b"0", b"0", "pass"),
        (b"-1.1641532182693481e-09", b"0", "pass"),
        (b"-0.002", b"0", "fail"),
    ],
)
def test_a_formula_worth_zero(tmp_path, saved, flag, status):
    filing = tariffcheck.compute(edited(case("rs-clean"), {"transmission.assets.disposals": 0}))
    path = write_workbook(
        edited(filing, {"transmission.assets.disposals": 777}), tmp_path / "f.xlsx"
    )
    repack(path, b"<v>777</v>", b"<f>A1-A1</f><v>%s</v>" % saved)
    repack(path, b'fullCalcOnLoad="1"', b'fullCalcOnLoad="%s"' % flag)
    assert check_one(path).status == status


def test_a_date_a_hair_before_midnight_is_that_day(tmp_path):
    albania = FILINGS / "compliant" / "al-distribution-2008.json"
    path = write_workbook(albania, tmp_path / "f.xlsx")
    repack(path, rb"<v>(40\d\d\d)</v>", lambda day: b"<v>%r</v>" % (int(day[1]) - 1e-10))
    assert tariffcheck.compute(path) == tariffcheck.compute(albania)


@pytest.mark.parametrize("state", ["hidden", "visible"])
def test_a_copy_of_a_table_is_refused(path, state):
    edit(path, lambda book: setattr(book.copy_worksheet(book[ASSETS]), "sheet_state", state))
    report = check_one(path)
    assert (report.status, f"{ASSETS} Copy" in report.findings[0].message) == ("unchecked", True)


@pytest.mark.parametrize(("area", "rule"), [("D5:D6", "rs.cost-of-debt"), ("C5:C6", "core.schema")])
def test_a_merged_rate_holds_for_each_row_and_a_merged_amount_for_none(path, area, rule):
    edit(path, lambda book: book["Cost of capital - loans"].merge_cells(area))
    (finding,) = check_one(path).findings
    assert (finding.rule, "merged" in finding.message) == (rule, True)


@pytest.mark.parametrize("name", ["Total", "Укупно", "Everything"])
def test_a_total_row_is_blamed_and_not_the_sum(name):
    filing = case("rs-clean")
    rows = filing["transmission"]["depreciation"]["activated"]
    rows.append({"name": name, "value": 1_200_959_000 + 759_696_000, "life_years": 20})
    assert found(check_one(filing)) == [
        ("core.total-row", "transmission.depreciation.activated[2]")
    ]


def test_a_row_that_happens_to_be_a_sum_is_a_row():
    filing = case("rs-clean")
    rows = filing["transmission"]["depreciation"]["activated"]
    rows.append({"name": "Cables", "value": 1_200_959_000 + 759_696_000, "life_years": 20})
    assert check_one(tariffcheck.compute(filing)).findings == ()


def hide_the_fee(book):
    cell = cells_of(book, "transmission.regulatory_fee")[0]
    cell.parent.row_dimensions[cell.row].hidden = True


def test_a_hidden_sheet_is_mentioned_once(tmp_path):
    def hide(book):
        cells_of(book, "transmission.regulatory_fee")[0].parent.sheet_state = "hidden"

    path = write_workbook(CASES / "rs-fee-on-itself.json", tmp_path / "filing.xlsx")
    edit(path, hide)
    (finding,) = check_one(path).findings
    assert finding.message.count("sheet is hidden") == 1


def strike_the_fee(book):
    cell = cells_of(book, "transmission.regulatory_fee")[0]
    cell.parent.cell(cell.row, 1).font = Font(strike=True)


def strike_its_cell(book):
    cell = cells_of(book, "transmission.regulatory_fee")[0]
    cell.font = copy(Font(strike=True))


SEEN = {
    "hidden": (hide_the_fee, "Its row is hidden."),
    "struck": (strike_the_fee, "Its row is struck out."),
    "struck-cell": (strike_its_cell, "Its cell is struck out."),
    "error": (typed(MATERIALS, "=1/0"), "is an error cell: #DIV/0!"),
    "power": (typed(MATERIALS, raised("50")), "raised digits"),
    "footnote": (typed(MATERIALS, raised("2)")), "1% of allowed revenue"),
    "typed-percent": (typed(EQUITY, 13.82, '0.00" %"'), "1% of allowed revenue"),
    "date": (typed(MATERIALS, 39508, "dd.mm.yyyy"), '"2008-03-01" is not one'),
}


@pytest.fixture(scope="module")
def seen(tmp_path_factory):
    folder = tmp_path_factory.mktemp("seen")
    paths = [write_workbook(CASES / "rs-fee-on-itself.json", folder / f"{n}.xlsx") for n in SEEN]
    for path, (change, _) in zip(paths, SEEN.values(), strict=True):
        edit(path, change)
    return paths


@needs_office
@pytest.mark.xdist_group("libreoffice")
@pytest.mark.parametrize("ending", ["xlsx", "xls", "ods"])
def test_every_format_shows_the_same(seen, tmp_path, ending):
    converted(seen, ending, tmp_path)
    reports = tariffcheck.check(tmp_path / ending).filings
    assert len(reports) == len(SEEN)
    for report in reports:
        name = report.path.rpartition("/")[2].partition(".")[0]
        assert any(SEEN[name][1] in f.message for f in report.findings), (name, report.findings)
        assert len(report.findings) <= 1 + (name in ("error", "power", "date")), name
        blind = "core.file-format" in [item.rule for item in report.not_checked]
        assert blind == (ending == "xls")


@pytest.mark.parametrize("name", ["f.numbers", "f.ods", "f.xlsb"])
def test_a_scan_passes_over_no_spreadsheet_that_it_cannot_read(path, name):
    path.with_name(name).write_bytes(b"PK\x03\x04")
    assert tariffcheck.check(path.parent).status == "unchecked"


@needs_file(FAULTS)
def test_the_collected_faults():
    folder = FAULTS / "workbooks"
    for name, expected in json.loads((folder / "expected.json").read_text("utf-8")).items():
        report, right = check_one(folder / name), expected["right"]
        if right.startswith("as the clean filing"):
            assert outcome(folder / name) == outcome(CLEAN), name
        elif named := re.search(r'names "(.*)"', right):
            assert any(named[1] in f"{f.cell} {f.message}" for f in report.findings), name
        else:
            assert report.status == {"fails": "fail", "passes": "pass"}.get(right, "unchecked"), (
                name
            )
