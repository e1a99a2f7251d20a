"""Workbooks as filers leave them."""

import io
import zipfile
from datetime import datetime
from decimal import Decimal
from random import Random

import openpyxl
import pytest

import tariffcheck
from support import CASES, FILINGS, check_one, found
from support.mutations import damaged
from tariffcheck._sheets import package
from tariffcheck.sdk.testing import load
from workbooks.books import cells_of, edit, write_workbook

FEE = [("rs.regulatory-fee", "transmission.regulatory_fee")]
MATERIALS = "transmission.operating_costs.materials"
ASSETS = "Transmission - activated"


@pytest.fixture
def path(tmp_path):
    return write_workbook(CASES / "rs-fee-on-itself.json", tmp_path / "filing.xlsx")


def typed(path, key, value, number_format=None):
    def change(book):
        cell = cells_of(book, key)[0]
        cell.value, cell.number_format = value, number_format or cell.number_format
        return f"{cell.parent.title}!{cell.coordinate}"

    return edit(path, change)


def test_a_finding_points_at_its_cell(path, command):
    (finding,) = check_one(path).findings
    sheet, _, coordinate = finding.cell.partition("!")
    assert openpyxl.load_workbook(path)[sheet][coordinate].value == 70_247_462
    assert f"filing.xlsx:{finding.cell}  error" in command("check", "filing.xlsx").stdout


def test_every_command_reads_a_workbook(path, command):
    source = CASES / "rs-fee-on-itself.json"
    assert tariffcheck.compute(path) == tariffcheck.compute(source)
    explained = [command("explain", file, "allowed_revenue").stdout for file in (path, source)]
    assert explained[0] == explained[1] != ""
    assert "Inputs that moved: 0" in command("diff", path, source).stdout
    assert command("check", "-", stdin=path.read_bytes()).exit_code == 1


def test_inserted_rows_titles_columns_notes_and_sheets_do_no_harm(path):
    def rearrange(book):
        book.create_sheet("Cover letter", 0).append(["Key", "Filed", 12, "=1/0"])
        for sheet in book.worksheets[1:]:
            sheet.insert_rows(6)
            sheet["A6"] = "A remark"
            sheet.insert_rows(1, 2)
            sheet["A1"] = "Application for 2008"
            sheet.insert_cols(3)
            sheet["C6"], sheet["C7"] = "Last year", 1234
            sheet.cell(sheet.max_row + 2, 2, "Source: the accounts")
        book["Transmission"].title = "Prenos"

    edit(path, rearrange)
    report = check_one(path)
    assert (found(report), len(report.findings)) == (FEE, 1)
    sheet, _, coordinate = report.findings[0].cell.partition("!")
    assert (sheet, openpyxl.load_workbook(path)[sheet][coordinate].value) == ("Prenos", 70_247_462)


@pytest.mark.parametrize(
    ("key", "value", "number_format"),
    [
        (MATERIALS, "381.660.000", "@"),
        (MATERIALS, 381_660_000.00000006, None),
        ("cost_of_capital.return_on_equity", "13,82 %", None),
        ("cost_of_capital.return_on_equity", 13.82, '0.00"%"'),
        ("cost_of_capital.return_on_equity", 13.82, "0.00\\%"),
        ("year", "2008", "@"),
    ],
)
def test_a_cell_means_what_the_filer_saw(path, key, value, number_format):
    typed(path, key, value, number_format)
    assert found(check_one(path)) == FEE


@pytest.mark.parametrize(
    ("value", "cause"),
    [
        ("=1+1", "formula with no saved value"),
        ("#DIV/0!", "error cell: #DIV/0!"),
        (None, "left to fill in"),
        (True, "not true"),
    ],
)
def test_a_cell_without_a_number_is_a_finding_never_zero(path, value, cause):
    cell = typed(path, MATERIALS, value)
    (finding,) = (f for f in check_one(path).findings if f.rule == "core.schema")
    assert (finding.figure, finding.cell, cause in finding.message) == (MATERIALS, cell, True)


def test_a_date_is_a_date_and_no_number(path):
    typed(path, MATERIALS, datetime(2008, 3, 1), "dd.mm.yyyy")
    assert '"2008-03-01" is not one' in check_one(path, select=["core"]).findings[0].message


def test_the_zero_that_a_program_saves_for_a_formula_is_no_value(path):
    typed(path, MATERIALS, "=1+1")
    with zipfile.ZipFile(io.BytesIO(path.read_bytes())) as old, zipfile.ZipFile(path, "w") as new:
        for name in old.namelist():
            xml = old.read(name).replace(b"<v />", b"<v>0</v>").replace(b"<v></v>", b"<v>0</v>")
            new.writestr(name, xml.replace(b"<v/>", b"<v>0</v>"))
    assert "no saved value" in check_one(path, select=["core"]).findings[0].message


def test_a_row_typed_into_the_spare_room_counts(path):
    def add(book):
        for column, value in zip("BCD", ("Cables", 400_000_000, 20), strict=True):
            book[ASSETS][f"{column}10"] = value

    edit(path, add)
    depreciation = tariffcheck.compute(path)["transmission"]["depreciation"]
    assert depreciation["activated_assets"] == Decimal("46665987.5") + 10_000_000


def test_a_row_below_the_end_is_not_lost_in_silence(path):
    edit(path, lambda book: book[ASSETS].append([None, "Cables", 400_000_000, 20]))
    (finding,) = check_one(path).findings
    assert ("below the end" in finding.message, finding.cell) == (True, f"{ASSETS}!B16")


def test_a_copied_sheet_is_ambiguous(path):
    edit(path, lambda book: book.copy_worksheet(book["Cost of capital"]))
    assert "is given twice" in check_one(path, select=["core"]).findings[0].message


def test_a_nested_row_needs_its_parent(tmp_path):
    path = write_workbook(FILINGS / "compliant" / "rs-transmission-2006.json", tmp_path / "f.xlsx")
    edit(path, lambda book: book["Common items - keys"].cell(5, 2, 7))
    (finding,) = check_one(path).findings
    assert (finding.cell, "have the number 7" in finding.message) == (
        "Common items - keys!B5",
        True,
    )


def test_a_filled_template_passes(command, tmp_path):
    def fill(book, values, prefix=""):
        for key, value in values.items():
            if isinstance(value, dict):
                fill(book, value, f"{prefix}{key}.")
            elif isinstance(value, list):
                for column in value[0]:
                    for cell, row in zip(
                        cells_of(book, f"{prefix}{key}[*].{column}"), value, strict=False
                    ):
                        cell.value = row[column]
            else:
                cells_of(book, prefix + key)[0].value = value

    command("init", "rs-transmission-2006", "-o", "new.xlsx")
    edit(tmp_path / "new.xlsx", lambda book: fill(book, load(CASES / "rs-clean.json")))
    assert check_one(tmp_path / "new.xlsx").findings == ()


def zipped(parts):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in parts.items():
            archive.writestr(name, data)
    return content.getvalue()


OLE = b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1" + bytes(600)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (OLE, "corrupt"),
        (OLE + "EncryptedPackage".encode("utf-16-le"), "protected by a password"),
        (b"PK\x03\x04 cut short", "corrupt"),
        (b"", "corrupt"),
        (zipped({"content.xml": "x"}), "no workbook"),
        (zipped({"xl/workbook.xml": "<"}), "corrupt"),
        (zipped({"xl/workbook.xml": bytes(2**21)}), "unpacks to more than the limit of 1 MB"),
    ],
    ids=range(7),
)
def test_refusals(tmp_path, monkeypatch, content, cause):
    monkeypatch.setattr(package, "MAX_UNPACKED", 2**20)
    (tmp_path / "f.xlsx").write_bytes(content)
    report = check_one(tmp_path / "f.xlsx")
    assert (report.status, cause in report.findings[0].message) == ("unchecked", True)


def test_a_scan_skips_lock_files_and_mentions_other_workbooks(path, tmp_path):
    (tmp_path / "~$filing.xlsx").write_bytes(b"\x05owner")
    openpyxl.Workbook().save(tmp_path / "budget.xlsx")
    report = tariffcheck.check(tmp_path)
    assert [filing.path for filing in report.filings] == [str(path)]
    assert [notice.path for notice in report.notices] == [str(tmp_path / "budget.xlsx")]
    assert check_one(tmp_path / "budget.xlsx").status == "unchecked"


def test_damaged_workbooks_never_crash(path):
    random = Random(3)
    with zipfile.ZipFile(path) as archive:
        parts = {name: archive.read(name) for name in archive.namelist()}
    for _ in range(30):
        name = random.choice([name for name in parts if name.startswith("xl/")])
        content = zipped(parts | {name: damaged(parts[name], random)})
        path.write_bytes(damaged(content, random) if random.random() < 0.2 else content)
        assert "core.plugin-failure" not in [finding.rule for finding in check_one(path).findings]


def test_keys_in_the_wrong_places_never_crash(path):
    random, original = Random(4), path.read_bytes()
    keys = [
        "transmission",
        "transmission.depreciation.activated",
        "year[*]",
        "a[*].b[*]",
        "metadata",
        None,
    ]
    for _ in range(12):
        path.write_bytes(original)
        book = openpyxl.load_workbook(path)
        cells = [
            c for s in book for row in s.iter_rows() for c in row if "transmission." in str(c.value)
        ]
        for cell in random.sample(cells, 4):
            cell.value = random.choice([*keys, random.choice(cells).value])
        book.save(path)
        report = check_one(path)
        assert report.status != "pass"
        assert "core.plugin-failure" not in [finding.rule for finding in report.findings]


def test_merges_that_a_program_left_behind_are_dropped_with_a_warning(command, tmp_path):
    def insert_rows(book):
        for sheet in book.worksheets[:5]:
            sheet.insert_rows(1, 2)
            sheet.merged_cells.add("A6:C6")

    command("convert", CASES / "rs-clean.json", "f.xlsx")
    edit(tmp_path / "f.xlsx", insert_rows)
    report = check_one(tmp_path / "f.xlsx")
    assert (report.status, found(report, "warning")) == ("pass", [("core.stale-merges", None)])
