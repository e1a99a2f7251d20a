"""The short cuts for long lists see what reading cell by cell sees."""

import shutil
from decimal import Decimal

import pytest
from openpyxl.styles import Font

import tariffcheck
from support import case, check_one, edited, found, recomputed
from tariffcheck._sheets import like_rows
from tariffcheck._workbook import reader
from workbooks.books import cells_of, edit, write_workbook

TABLE = "transmission.depreciation.activated"
ROWS = [{"name": f"A{n}", "value": 1_000_000 + n, "life_years": 10 + n % 7} for n in range(140)]
FILING = recomputed(case("rs-clean"), {TABLE: ROWS})


def typed(value, number_format=None):
    def change(cell):
        cell.value, cell.number_format = value, number_format or cell.number_format

    return change


def hide(cell):
    cell.value, cell.parent.row_dimensions[cell.row].hidden = -1, True


def strike(cell):
    cell.value, cell.font = -1, Font(strike=True)


def merge(cell):
    cell.parent.merge_cells(f"{cell.coordinate}:{cell.offset(row=1).coordinate}")


QUIRKS = {
    "negative": (typed(-1), "cannot be"),
    "blank": (typed(None), "value"),
    "words": (typed("see note"), "see note"),
    "error": (typed("#DIV/0!"), "#DIV/0!"),
    "unsaved": (typed("=1+1"), "formula"),
    "date": (typed(39508, "dd.mm.yyyy"), "2008-03-01"),
    "hidden": (hide, "Its row is hidden."),
    "struck": (strike, "Its cell is struck out."),
    "merged": (merge, "merged"),
}


@pytest.fixture(scope="module")
def clean(tmp_path_factory):
    return write_workbook(FILING, tmp_path_factory.mktemp("long") / "filing.xlsx")


@pytest.fixture(autouse=True)
def _every_sheet_is_long(monkeypatch):
    monkeypatch.setattr(like_rows, "_LONG", 0)


def test_a_long_list_is_read_whole(clean):
    assert check_one(clean).findings == ()
    assert tariffcheck.compute(clean)["transmission"]["depreciation"]["activated"] == ROWS


@pytest.mark.parametrize("name", QUIRKS)
def test_an_odd_cell_among_many_like_rows_is_found(clean, tmp_path, monkeypatch, name):
    def change(book):
        for cell in cells_of(book, f"{TABLE}[*].value")[70:74:3]:  # The second is like the first.
            QUIRKS[name][0](cell)
        return cell.row + (name == "merged")

    path = shutil.copy(clean, tmp_path)
    line = edit(path, change)
    report = check_one(path)
    (finding,) = (f for f in report.findings if f.line == line and f.figure.startswith(TABLE))
    assert QUIRKS[name][1] in finding.message

    monkeypatch.setattr(like_rows, "_LONG", 2**40)
    monkeypatch.setattr(reader, "_is_flat", lambda keys: False)
    assert check_one(path) == report


def test_a_wrong_sum_over_a_long_list(tmp_path):
    figure = "transmission.depreciation.activated_assets"
    right = sum(Decimal(row["value"]) / row["life_years"] for row in ROWS) / 2
    report = check_one(write_workbook(edited(FILING, {figure: 1}), tmp_path / "f.xlsx"))
    assert found(report) == [("rs.activated-depreciation", figure)]
    assert report.findings[0].expected == round(right, 2)


def row(number, cell="<v>1</v>", attributes=""):
    return f'<row r="{number}"><c r="A{number}"{attributes}>{cell}</c></row>'.encode()


def test_rows_are_alike_only_if_all_their_tags_are():
    sheet = row(1) + row(2, "<v>22</v>") + row(3, attributes=' s="4"') + row(4) + row(10)
    kept, others = like_rows.condensed(sheet)
    assert (kept.count(b"<row"), others) == (2, {"0": [2, 4, 10], "1": []})


@pytest.mark.parametrize("odd", [b"<row><c><v>1</v></c></row>", b"<!-- a remark -->"])
def test_a_sheet_that_patterns_could_misread_is_read_in_full(odd):
    sheet = row(1) + row(2) + odd + row(4)
    assert like_rows.condensed(sheet) == (sheet, {})
