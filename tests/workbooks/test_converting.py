"""From JSON to a workbook and back."""

from dataclasses import replace
from decimal import Decimal

import openpyxl
import pytest

from support import FILINGS, at, case, check_one, edited, save
from tariffcheck._run.single import as_given
from tariffcheck._run.sources import source_of
from tariffcheck.sdk.testing import load
from workbooks.books import cells_of, write_workbook


def unplaced(report):
    findings = {replace(f, file=None, line=None, column=None, cell=None) for f in report.findings}
    return report.status, report.revenue, report.checks, findings, set(report.not_checked)


def without_blanks(value):
    """A workbook cannot tell an empty list or object from one that is absent."""
    if isinstance(value, list):
        return [without_blanks(row) for row in value]
    if not isinstance(value, dict):
        return value
    members = {k: v if k == "metadata" else without_blanks(v) for k, v in value.items()}
    return {k: v for k, v in members.items() if k == "metadata" or v not in (None, [], {})}


@pytest.fixture
def round_trip(command, tmp_path):
    def round_trip(source):
        for arguments in ((source, "book.xlsx"), ("book.xlsx", "back.json")):
            result = command("convert", *arguments)
            assert (result.exit_code, result.stderr) == (0, "")
        return tmp_path / "book.xlsx", tmp_path / "back.json"

    return round_trip


@pytest.mark.parametrize("source", sorted(FILINGS.glob("*/*.json")), ids=lambda path: path.stem)
def test_every_example_is_the_same_filing_in_each_form(round_trip, source):
    book, back = round_trip(source)
    assert without_blanks(load(back)) == without_blanks(as_given(source_of(source)))
    assert unplaced(check_one(source)) == unplaced(check_one(book)) == unplaced(check_one(back))


def test_a_draft_stays_a_draft(round_trip, tmp_path):
    source = save(tmp_path / "draft.json", case("al-fine-in-costs"))
    assert unplaced(check_one(round_trip(source)[0])) == unplaced(check_one(source))


@pytest.mark.parametrize(
    "text",
    [
        "=1+1",
        "+cmd|' /C calc'!A0",
        "https://example.org",
        "007",
        " a\nb\x1b\x00 ",
        "<r>&</r>",
        "#N/A",
    ],
)
def test_a_filers_text_stays_text(round_trip, tmp_path, text):
    changes = {"licensee": text, "costs[0].name": text, "metadata": text}
    book, back = round_trip(save(tmp_path / "f.json", edited(case("al-clean"), changes)))
    assert {path: at(load(back), path) for path in changes} == changes
    opened = openpyxl.load_workbook(book)
    for key in ("licensee", "costs[*].name"):
        cell = cells_of(opened, key)[0]
        assert (cell.data_type, cell.hyperlink) == ("s", None)


@pytest.mark.parametrize(
    "metadata",
    [
        None,
        5,
        [],
        {"a": [True, Decimal("1e400"), "_x001B_ _x005F_"]},
        {"long": "é  " * 20_000 + " " * 5000},
    ],
    ids=range(5),
)
def test_any_metadata_survives(round_trip, tmp_path, metadata):
    filing = case("rs-clean") | {"metadata": metadata, "$schema": "./schema.json"}
    assert load(round_trip(save(tmp_path / "f.json", filing))[1]) == filing


def test_long_numbers_and_invalid_values_survive(round_trip, tmp_path):
    changes = {
        "transmission.other_revenues": Decimal("803549000.123456789012"),
        "cost_of_capital.return_on_equity": Decimal("13.82"),
        "transmission.assets.disposals": "see the annex",
    }
    filing = edited(case("rs-clean"), changes)
    assert load(round_trip(save(tmp_path / "f.json", filing))[1]) == filing


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"remarks": "Mine"}, '"remarks" is not a known key'),
        ({"licensee": "x" * 40_000}, "no cell can hold"),
    ],
)
def test_what_would_be_lost_is_refused(command, tmp_path, changes, cause):
    save(tmp_path / "f.json", case("rs-clean") | changes)
    result = command("convert", "f.json", "f.xlsx")
    assert (result.exit_code, cause in result.stderr) == (2, True)
    assert not (tmp_path / "f.xlsx").exists()


def test_an_existing_file_is_replaced_only_on_request_and_with_the_same_bytes(command, tmp_path):
    first = write_workbook(
        save(tmp_path / "f.json", case("rs-clean")), tmp_path / "f.xlsx"
    ).read_bytes()
    assert command("convert", "f.json", "f.xlsx").exit_code == 2
    assert command("convert", "f.json", "f.xlsx", "--force").exit_code == 0
    assert (tmp_path / "f.xlsx").read_bytes() == first


def test_the_template(command, tmp_path):
    command("init", "al-distribution-2008", "-o", "t.xlsx")
    book = openpyxl.load_workbook(tmp_path / "t.xlsx")
    rate, wacc = (cells_of(book, f"cost_of_capital.{key}")[0] for key in ("tax_rate", "wacc"))
    assert [cell.value for cell in rate.parent[rate.row]][:4] == [
        "Profit tax rate [T]",
        "%",
        None,
        "5.5",
    ]
    assert rate.number_format == "0.00%"
    assert rate.fill.fgColor.rgb != wacc.fill.fgColor.rgb
    assert all(sheet.freeze_panes for sheet in book if sheet.sheet_state == "visible")
    categories = cells_of(book, "costs[*].category")
    lists = categories[0].parent.data_validations.dataValidation
    assert len(categories) >= 8
    assert any(categories[-1].coordinate in rule.sqref and rule.type == "list" for rule in lists)
