"""Columns under one merged heading, and an input that stands in several places."""

import openpyxl
import pytest

import tariffcheck
from maps.serbian_form import FOLDER, application
from support import case, check_one

MAP = """
methodology = "de-price-sheet-2026"
[constants]
licensee = "Example"
year = 2026
[[table]]
sheet = "Prices"
into = "levels"
[table.columns]
level = { column = "Level", nth = 2 }
below_2500.capacity_price = "A"
below_2500.energy_price = "B"
from_2500.capacity_price = "C"
from_2500.energy_price = "D"
"""


@pytest.fixture
def checked(tmp_path):
    def check(book, map):
        book.save(tmp_path / "form.xlsx")
        (tmp_path / "form.map.toml").write_text(map, encoding="utf-8")
        return check_one(tmp_path / "form.xlsx", map=tmp_path / "form.map.toml")

    return check


@pytest.fixture
def prices():
    book = openpyxl.Workbook()
    book.active.title = "Prices"
    book.active.append(["Level", None, "A", "B", "C", "D"])
    book.active.append([5, "MS", 20, 5, 120, 1])
    book.active.merge_cells("A1:B1")
    return book


def test_nth_picks_a_column_under_a_merged_heading(checked, prices):
    assert checked(prices, MAP).status == "pass"


@pytest.mark.parametrize(("nth", "cause"), [("", "spans several"), (", nth = 3", "fewer than 3")])
def test_a_column_under_a_merged_heading_is_never_guessed(checked, prices, nth, cause):
    report = checked(prices, MAP.replace(", nth = 2", nth))
    assert report.status == "unchecked" and cause in report.findings[0].message


@pytest.mark.parametrize("nth", ["0", "1.5", '"last"'])
def test_nth_counts_from_one(checked, prices, nth):
    with pytest.raises(tariffcheck.TariffcheckError, match="nth counts"):
        checked(prices, MAP.replace("nth = 2", f"nth = {nth}"))


@pytest.mark.parametrize("wrong", ["Summary", "Copy"])
def test_of_two_places_for_an_input_the_one_that_the_results_do_not_fit_is_blamed(checked, wrong):
    book = application(case("rs-clean"))
    (row,) = (
        row for row in book["Summary"].iter_rows() if row[0].value == "Energy transmitted (MWh)"
    )
    book.create_sheet("Copy").append(["Energy", row[1].value])
    cell = row[1] if wrong == "Summary" else book["Copy"]["B1"]
    cell.value += 1_000_000
    copy = 'system_operation.losses.energy_kwh = { row = "Energy", scale = 1000 }'
    map = (FOLDER / "form.map.toml").read_text("utf-8")
    (finding,) = checked(book, f'{map}\n[[form]]\nsheet = "Copy"\n[form.figures]\n{copy}').findings
    assert (finding.rule, finding.cell) == ("core.contradiction", f"{wrong}!{cell.coordinate}")
