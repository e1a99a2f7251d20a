"""`--format xlsx`: the filer's workbook, with its findings on it and nothing else changed."""

import zipfile

import openpyxl
import pytest
from openpyxl.comments import Comment
from openpyxl.workbook.defined_name import DefinedName

from support import CASES, FILINGS, REAL, check_one, edited, found, needs_file, save
from support.office import converted, needs_office
from tariffcheck.sdk.testing import load

FAULTY = FILINGS / "faulty" / "rs-transmission-2006-fee-on-itself.json"
FEE = [("rs.regulatory-fee", "transmission.regulatory_fee")]


def cell_at(book, place):
    sheet, address = place.split("!")
    return book[sheet][address]


def contents(path):
    formulas, values = (openpyxl.load_workbook(path, data_only=only) for only in (False, True))
    return {
        (sheet.title, c.coordinate): (c.value, values[sheet.title][c.coordinate].value, c.font.b)
        for sheet in formulas
        for row in sheet.iter_rows()
        for c in row
        if c.value is not None and sheet.title != "Findings"
    }


@pytest.fixture
def own(command, tmp_path):
    command("convert", FAULTY, "own.xlsx")
    return tmp_path / "own.xlsx"


def test_a_finding_is_a_colour_a_note_and_a_link(command, own, tmp_path):
    assert command("check", own, "-o", "marked.xlsx").exit_code == 1
    (finding,) = check_one(own).findings
    book = openpyxl.load_workbook(tmp_path / "marked.xlsx")
    cell, before = cell_at(book, finding.cell), cell_at(openpyxl.load_workbook(own), finding.cell)
    assert cell.fill.fgColor.rgb != before.fill.fgColor.rgb
    assert cell.number_format == before.number_format
    for words in (f"{finding.expected:,.0f}", finding.clause, finding.hint):
        assert words in cell.comment.text
    (link,) = (c.hyperlink for row in book.worksheets[0].iter_rows() for c in row if c.hyperlink)
    assert link.location.replace("'", "") == finding.cell
    assert [sheet.title for sheet in book if sheet.sheet_view.tabSelected] == ["Findings"]
    assert contents(tmp_path / "marked.xlsx") == contents(own)


def test_marking_again_gives_the_same(command, own, tmp_path):
    command("check", own, "-o", "once.xlsx")
    command("check", "once.xlsx", "-o", "twice.xlsx")
    once, twice = (zipfile.ZipFile(tmp_path / f"{name}.xlsx") for name in ("once", "twice"))
    assert {n: once.read(n) for n in once.namelist()} == {
        n: twice.read(n) for n in twice.namelist()
    }
    assert found(check_one(tmp_path / "twice.xlsx")) == FEE


def test_a_mended_cell_gets_its_own_fill_and_note_back(command, tmp_path):
    command("convert", CASES / "rs-clean.json", "own.xlsx")
    book = openpyxl.load_workbook(tmp_path / "own.xlsx")
    place = "Cost of capital!C5"
    cell = cell_at(book, place)
    right, fill = cell.value, cell.fill.fgColor.rgb
    cell.value, cell.comment = "=1+1 <b>", Comment("Ask finance", "Filer")
    cell.parent.defined_names["mine"] = DefinedName("mine", attr_text="'Cost of capital'!$C$5")
    book.save(tmp_path / "own.xlsx")
    command("check", "own.xlsx", "-o", "marked.xlsx")
    book = openpyxl.load_workbook(tmp_path / "marked.xlsx")
    assert cell_at(book, place).comment.text.startswith("Ask finance\n\ntariffcheck #1, error")
    assert "mine" in book["Cost of capital"].defined_names
    cell_at(book, place).value = right
    book.save(tmp_path / "mended.xlsx")
    assert command("check", "mended.xlsx", "-o", "again.xlsx").exit_code == 0
    cell = cell_at(openpyxl.load_workbook(tmp_path / "again.xlsx"), place)
    assert (cell.comment.text, cell.fill.fgColor.rgb) == ("Ask finance", fill)


def test_json_is_converted_and_its_text_stays_text(command, tmp_path):
    save(tmp_path / "f.json", edited(load(FAULTY), {"licensee": "=SUM(A1)\x0b<b>"}))
    command("check", "f.json", "--format", "xlsx", "-o", "marked.xlsx")
    report, book = (
        check_one(tmp_path / "marked.xlsx"),
        openpyxl.load_workbook(tmp_path / "marked.xlsx"),
    )
    assert found(report) == FEE and cell_at(book, report.findings[0].cell).comment
    assert all(cell.data_type != "f" for row in book["Findings"].iter_rows() for cell in row)


def test_several_files_need_a_folder_and_no_input_is_written_over(command, own, tmp_path):
    before = own.read_bytes()
    assert command("check", own, "-o", own).exit_code == 2
    assert "-o marked/" in command("check", own, FAULTY, "-o", "one.xlsx").stderr
    assert command("check", own, FAULTY, "--format", "xlsx", "-o", "out/").exit_code == 1
    assert len(list((tmp_path / "out").glob("*.marked.xlsx"))) == 2
    assert own.read_bytes() == before


def test_a_file_that_cannot_be_read_gets_a_list_that_says_so(command, tmp_path):
    (tmp_path / "f.xlsx").write_bytes(b"PK\x03\x04 cut short")
    assert command("check", "f.xlsx", "-o", "marked.xlsx").exit_code == 2
    assert (
        openpyxl.load_workbook(tmp_path / "marked.xlsx")["Findings"]["A2"].value[:9] == "UNCHECKED"
    )


def test_a_control_character_leaves_a_workbook_that_opens(command, tmp_path):
    command("convert", CASES / "control-char.json", "f.xlsx")
    assert openpyxl.load_workbook(tmp_path / "f.xlsx").sheetnames
    assert found(check_one(tmp_path / "f.xlsx")) == found(check_one(CASES / "control-char.json"))


@needs_office
def test_libreoffice_shows_the_note_and_its_own_format_can_be_marked(command, own, tmp_path):
    command("check", own, "-o", "marked.xlsx")
    (ods,) = converted([tmp_path / "marked.xlsx"], "ods", tmp_path)
    assert b"rs.regulatory-fee</text:" in zipfile.ZipFile(ods).read("content.xml")
    command("check", ods, "-o", "copy.xlsx")
    report, book = check_one(tmp_path / "copy.xlsx"), openpyxl.load_workbook(tmp_path / "copy.xlsx")
    assert found(report) == FEE and cell_at(book, report.findings[0].cell).comment


NESO = REAL / "gb-2026" / "tnuos_2026_27_tables.xlsx"


@needs_office
@needs_file(NESO)
def test_nesos_workbook_keeps_its_sheets_and_values(command, tmp_path):
    def values(path):
        book = openpyxl.load_workbook(path, data_only=True, read_only=True)
        return {sheet.title: list(sheet.values) for sheet in book if sheet.title != "Findings"}

    report = check_one(NESO, map="gb-neso", detail=True)
    tariff = next(
        f
        for f in report.figures
        if f.role == "result" and f.unit == "GBP/kW" and (f.filed or 0) > 1
    )
    digits = f"<v>{tariff.filed}"[:9].encode()
    with zipfile.ZipFile(NESO) as own, zipfile.ZipFile(tmp_path / "wrong.xlsx", "w") as wrong:
        changed = next(name for name in own.namelist() if digits in own.read(name))
        for name in own.namelist():
            count = int(name == changed)
            wrong.writestr(name, own.read(name).replace(digits, b"<v>7" + digits[3:], count))
    assert command("check", "--map", "gb-neso", "wrong.xlsx", "-o", "marked.xlsx").exit_code == 1
    assert values(tmp_path / "marked.xlsx") == values(tmp_path / "wrong.xlsx")
    (finding,) = check_one(tmp_path / "marked.xlsx", map="gb-neso").findings
    before, after = converted([tmp_path / "wrong.xlsx", tmp_path / "marked.xlsx"], "xlsx", tmp_path)
    assert finding.rule in cell_at(openpyxl.load_workbook(after), finding.cell).comment.text
    assert values(after) == values(before)
