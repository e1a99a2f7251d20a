"""A form of someone's own, read through its map."""

import json
import re
import tomllib
from decimal import Decimal

import openpyxl
import pytest

import tariffcheck
from maps.serbian_form import FOLDER, application
from support import CASES, ROOT, case, check_one, edited, found
from tariffcheck._run.registry import installed

MAP = FOLDER / "form.map.toml"
FEE = [("rs.regulatory-fee", "transmission.regulatory_fee")]
MATERIALS = "transmission.operating_costs.materials"


@pytest.fixture
def checked(tmp_path):
    def check(change=lambda book: None, filing="rs-clean", replace=("", "")):
        book = application(case(filing) if isinstance(filing, str) else filing)
        change(book)
        book.save(tmp_path / "form.xlsx")
        assert replace[0] in MAP.read_text("utf-8")
        (tmp_path / "m.toml").write_text(MAP.read_text("utf-8").replace(*replace), "utf-8")
        return check_one(tmp_path / "form.xlsx", map=tmp_path / "m.toml")

    return check


def put(sheet, cell, value):
    return lambda book: book[sheet].__setitem__(cell, value)


def test_a_right_form_passes_with_the_revenue_of_its_json(checked):
    report = checked()
    assert (report.status, report.findings, report.year) == ("pass", (), 2008)
    assert report.revenue.recomputed == check_one(CASES / "rs-clean.json").revenue.recomputed


def test_the_example_points_at_the_filers_own_cell():
    path = FOLDER / "application.xlsx"
    (finding,) = check_one(path, map=MAP).findings
    assert (finding.rule, finding.cell, finding.file) == (FEE[0][0], "Table 1!D25", str(path))
    assert finding.filed == 1000 * openpyxl.load_workbook(path)["Table 1"]["D25"].value


def test_inserted_rows_and_respelt_labels_change_nothing(checked):
    def change(book):
        sheet = book["Table 1"]
        sheet["B7"], sheet["B9"] = " MATERIALS 1)", "Production\nservices:"
        sheet.insert_rows(8, 2)
        sheet["B8"] = "A remark"
        book["Table 2"].insert_rows(9)
        book["Table 2"]["B9"] = "Source: the accounts"

    report = checked(change, "rs-fee-on-itself")
    assert (found(report), report.findings[0].cell) == (FEE, "Table 1!D27")


def test_the_headings_follow_the_year(checked):
    assert checked(filing=edited(case("rs-clean"), {"year": 2011})).status == "pass"


@pytest.mark.parametrize(
    ("change", "cause", "cell"),
    [
        (put("Table 1", "B7", "Something else"), '"Materials" is not found', "Table 1!A1"),
        (put("Table 1", "B7", "Materails"), 'Is it "Materails"?', "Table 1!B7"),
        (put("Table 1", "B30", "Materials"), "twice, at Table 1!B7 and Table 1!B30", "Table 1!B30"),
        (put("Table 1", "D7", "–"), "is a dash", "Table 1!D7"),
        (put("Table 1", "D7", None), "is left to fill in", "Table 1!D7"),
        (put("Table 1", "D7", "#REF!"), "error cell", "Table 1!D7"),
        (put("Table 1", "D7", "381.660"), "is ambiguous", "Table 1!D7"),
    ],
)
def test_what_cannot_be_read_is_a_located_finding_and_never_a_zero(checked, change, cause, cell):
    report = checked(change)
    (finding,) = (f for f in report.findings if f.figure == MATERIALS)
    assert (report.status, cause in finding.message, finding.cell) == ("fail", True, cell)
    assert report.revenue.recomputed is None


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda book: book.remove(book["Table 2"]), 'no sheet "Table 2"'),
        (put("Table 2", "C4", "Amount"), 'heading "Value" is not found'),
        (put("Table 2", "E4", "Value"), 'heading "Value" is found twice'),
        (put("Table 2", "A9", "Sum"), 'closing label "Total" is not found'),
    ],
)
def test_a_table_that_cannot_be_found_is_unchecked(checked, change, cause):
    report = checked(change)
    assert (report.status, cause in report.findings[0].message) == ("unchecked", True)


def test_a_record_that_no_part_takes_is_not_lost(checked):
    def change(book):
        book["Table 2"].append(["Transmission", "Cables", 900, 20])
        book["Table 2"]["A7"] = "Operations"

    findings = [f for f in checked(change).findings if f.rule == "core.map"]
    assert [f.cell for f in findings] == ["Table 2!A7", "Table 2!B8", "Table 2!A10"]


def test_a_row_of_several_numbers_needs_a_column(checked):
    (finding,) = checked(put("Summary", "C4", 0.3)).findings
    assert ("several numbers" in finding.message, finding.cell) == (True, "Summary!C4")


@pytest.mark.parametrize("cell", ["Summary!B15", "Table 1!D26"])
def test_of_two_places_for_a_result_the_wrong_one_is_blamed(checked, cell):
    (finding,) = checked(put(*cell.split("!"), 7_000_000)).findings
    assert (finding.rule, finding.cell) == ("core.contradiction", cell)
    assert (finding.filed, finding.expected) == (7_000_000_000, 7_024_044_000)


def test_a_copy_that_is_only_rounded_is_no_contradiction(checked):
    assert checked(put("Summary", "B15", 7_024_043.745)).findings == ()


@pytest.mark.parametrize(("label", "status"), [("Materials", "pass"), ("Disposals", "fail")])
def test_an_address_holds_only_beside_its_label(checked, label, status):
    by_address = f'materials = {{ cell = "D7", label = "{label}" }}\noperating_costs.personnel'
    old = '["Transmission", "Plan {year}"]\nscale = 1000\n[form.figures]\n'
    old += 'operating_costs.before_fee = "Operating costs"\noperating_costs.'
    replace = (old + 'materials = "Materials"\noperating_costs.personnel', old + by_address)
    assert checked(replace=replace).status == status


def test_a_percent_sign_is_not_scaled_again(checked):
    def change(book):
        book["Summary"]["B10"], book["Summary"]["B10"].number_format = 0.0304, "0.00%"

    assert checked(change).findings == ()
    assert checked(put("Summary", "B10", "3,04 %")).findings == ()


def test_an_optional_label_may_be_missing_and_the_report_says_so(checked):
    optional = ('"Regulatory fee"', '{ row = "Regulatory fee", optional = true }')
    report = checked(put("Table 1", "B25", None), replace=optional)
    assert (report.status, {f.rule for f in report.findings}) == ("pass", {"core.label-absent"})


def test_every_command_takes_a_map(command):
    form = ("--map", MAP, FOLDER / "application.xlsx")
    converted = json.loads(command("convert", *form, "-").stdout)
    assert converted["transmission"]["other_revenues"] == 803_549_000
    assert tariffcheck.compute(form[2], map=MAP) == json.loads(
        command("compute", *form).stdout, parse_float=Decimal
    )
    assert "Regulatory fee" in command("explain", *form, "transmission.regulatory_fee").stdout
    assert "1 fixed" in command("diff", *form, CASES / "rs-clean.json").stdout
    assert "is an input of the run" in command("check", *form, "-o", MAP).stderr


def test_a_form_or_a_map_that_is_not_read_says_what_to_do(command, tmp_path):
    (tmp_path / "a.xlsx").write_bytes((FOLDER / "application.xlsx").read_bytes())
    (note,) = tariffcheck.check([tmp_path, CASES / "rs-clean.json"]).notices
    assert (note.rule, "not checked" in note.message) == ("core.skipped", True)
    assert "--map" in note.message
    result = command("check", MAP)
    assert (result.exit_code, "A map or configuration is no filing" in result.stdout) == (2, True)


def test_a_map_in_the_folder_is_never_picked_up(command, tmp_path):
    (tmp_path / "de-price-table").write_text("not a map")
    (tmp_path / "form.map.toml").write_bytes(MAP.read_bytes())
    (tmp_path / "a.xlsx").write_bytes((FOLDER / "application.xlsx").read_bytes())
    assert "No sheet has tariffcheck's keys" in command("check", "a.xlsx").stdout
    assert '"operator" is not found' in command("check", "--map=de-price-table", "a.xlsx").stdout


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ('"rs-transmission-2006"', '"rs-transmision-2006"', "No methodology"),
        ("cost_of_capital.tax_rate", "cost_of_capital.tax_rat", 'mean "cost_of_capital.tax_rate"'),
        ('sheet = "Table 2"', 'shet = "Table 2"', 'Did you mean "sheet"'),
        ('into = "system_operation"', 'into = "operation"', "no section or table"),
        ("sign = -1", "sign = 2", "sign is 1 or -1"),
        ("scale = 0.01", "scale = 0", "above zero"),
        ('"Applicant: {}"', '"Applicant"', "Mark where the value stands"),
        ('correction = "Correction"', 'correction = { cell = "D24" }', "label that confirms"),
        ('correction = "Correction"', 'correction = { value = "x" }', "can never be"),
        ('correction = "Correction"', 'depreciation.activated.value = "V"', "stands in a table"),
        ('name = "Asset"', "name = Asset", "not valid TOML"),
        ('until = "Total"', 'blank = "zero"', "blank is a number, or one of"),
    ],
)
def test_a_wrong_map_is_refused_with_its_line(command, tmp_path, old, new, cause):
    text = MAP.read_text("utf-8")
    (tmp_path / "m.toml").write_text(text.replace(old, new, 1), "utf-8")
    result = command("check", "--map", "m.toml", FOLDER / "application.xlsx")
    line = text[: text.index(old)].count("\n") + 1
    assert (result.exit_code, cause in result.stderr) == (2, True), result.stderr
    assert result.stderr.startswith(f"tariffcheck: m.toml:{line}:")


@pytest.mark.parametrize("methodology", installed().methodologies(), ids=lambda m: m.id)
def test_the_skeleton_names_every_figure_and_is_a_map(command, tmp_path, methodology):
    assert command("init", methodology.id, "-o", "m.toml").exit_code == 0
    text = (tmp_path / "m.toml").read_text("utf-8")
    assert [f.path for f in methodology.figures() if f"{f.key} = " not in text] == []
    whole = re.sub(r"(?m)^(# )+(?=\[|[\w./\"]+ = )(?!sheet|column =|until)", "", text)
    (tmp_path / "whole.toml").write_text(whole, "utf-8")
    for name in ("m.toml", "whole.toml"):
        report = check_one(FOLDER / "application.xlsx", map=tmp_path / name)
        # Where no table is required, the form is read and its labels are missed one by one.
        assert report.status == "unchecked" or {f.rule for f in report.findings} == {"core.map"}


def test_the_guide_quotes_the_real_map():
    guide = (ROOT / "docs" / "maps.md").read_text("utf-8").partition("## Labels")[0]
    blocks = [block.partition("```")[0] for block in guide.split("```toml\n")[1:]]
    assert all(map(tomllib.loads, blocks))
    assert [block for block in blocks if block not in MAP.read_text("utf-8")] == []
