"""NESO's own workbook, through the map."""

import warnings
from decimal import Decimal

import openpyxl
import pytest

from support import REAL, check_one, needs_file

TABLES = REAL / "gb-2026" / "tnuos_2026_27_tables.xlsx"
pytestmark = [needs_file(TABLES), pytest.mark.xdist_group("gb-neso")]


def opened():
    """Without its two longest sheets, which the map does not read."""
    with warnings.catch_warnings(action="ignore"):
        book = openpyxl.load_workbook(TABLES, data_only=True)
    del book["TC"], book["TD"]
    return book


@pytest.fixture(scope="module")
def book():
    return opened()


def checked(book, folder):
    book.save(folder / "tables.xlsx")
    return check_one(folder / "tables.xlsx", map="gb-neso")


def is_as_published(report):
    millions = round(report.revenue.recomputed / 10**6, 3)
    return (report.status, report.findings, millions) == ("pass", (), Decimal("7610.051"))


def test_the_published_workbook_passes():
    report = check_one(TABLES, map="gb-neso")
    assert is_as_published(report)
    assert report.year == 2026
    # Half a millionth of a pound, for 32 million sites on 365 days.
    assert abs(report.revenue.billed - report.revenue.filed) < 6000


def test_rows_above_every_table_and_a_column_before_it_change_nothing(tmp_path):
    book = opened()
    for number, sheet in enumerate(book):
        rows = 1 + number % 5
        sheet.insert_rows(2, rows)
        sheet.insert_cols(1)
        for merged in sheet.merged_cells.ranges:
            merged.shift(col_shift=1, row_shift=rows * (merged.min_row > 1))
        sheet["B2"] = "Figures are subject to review"
    assert is_as_published(checked(book, tmp_path))


@pytest.mark.parametrize(
    ("cell", "rule"),
    [
        ("T2!D11", "core.suspect-input"),
        ("T7!F8", "gb.tariff-change"),
        ("T8!D12", "core.contradiction"),
        ("T9!D16", "core.contradiction"),
        ("T12!U6", "gb.site-export-tariff"),
        ("T25!F5", "gb.tariff-change"),
        ("TB!L6", "core.contradiction"),
    ],
)
def test_one_changed_tariff_is_one_error_at_its_cell(book, tmp_path, cell, rule):
    sheet, address = cell.split("!")
    published = book[sheet][address].value
    book[sheet][address] = published + 0.01
    try:
        (finding,) = checked(book, tmp_path).findings
    finally:
        book[sheet][address] = published
    assert (finding.severity, finding.rule, finding.cell) == ("error", rule, cell)
    assert float(finding.expected) == pytest.approx(published, abs=2e-6)
