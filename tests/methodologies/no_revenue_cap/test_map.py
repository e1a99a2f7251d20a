"""The map `no-rme`: on a synthetic folder in RME's layout, and on RME's own files."""

import csv
import json
import re
import shutil
import tomllib
import zipfile
from decimal import Decimal as D  # noqa: N817

import openpyxl
import pytest

from methodologies.no_revenue_cap.examples import industry, worked
from support import REAL, at, check_one, found, needs_file
from tariffcheck_bundled.no.revenue_cap import tariffcheck_maps

FOLDER = REAL / "no-2026"


def _write_csv(path, rows):
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)


def _write_folder(folder, filing):
    """Only the files that the map needs. The input table's headings are the map's own."""
    (bundled,) = tariffcheck_maps()
    tables = tomllib.loads(bundled.path.read_text("utf-8"))["table"]
    yearly = next(t for t in tables if t["file"].endswith("grunnlagsdata.csv"))["columns"]
    constant = next(t for t in tables if "name" in t["columns"])["columns"]
    companies, rows = filing["companies"], []
    for company in companies:
        for year in company["years"]:
            row = {"orgn": company["number"], "y": year["year"], "comp": company["name"]}
            for level in ("local", "regional", "transmission"):
                for key, heading in yearly[level].items():
                    heading = heading if isinstance(heading, str) else heading["column"]
                    row[heading] = year[level].get(key, "NA")
            for key, heading in constant["geography"].items():
                row[heading] = company.get("geography", {}).get(key, 0)
            prices = {"pnl.rc": company["power_price"], "ap.t_2": company["past_power_price"]}
            rows.append(row | {heading: price / 1000 for heading, price in prices.items()})
    _write_csv(folder / "2026-12-01_grunnlagsdata.csv", rows)
    scores = [c["local"].get("bootstrap_score") for c in companies]
    _write_csv(
        folder / "ld_bs.csv", [{"id": n, "ld_bs.correst": s} for n, s in enumerate(scores) if s]
    )
    book = openpyxl.Workbook()
    book.active.append(["id", "orgn", "lrt_RC.pos.recal", "y"])
    for n, company in enumerate(companies):
        book.active.append([n, company["number"], company["cap"], filing["year"] - 2])
    book.save(folder / "RevCap.xlsx")
    series = {"cpi": "consumer_prices", "wage_index": "wages", "reference_rate": "reference_rate"}
    parameters = {
        name: {str(row["year"]): row[key] for row in filing["indices"] if key in row}
        for name, key in series.items()
    } | {
        "year": int(filing["year"]),
        "system_price": filing["system_price"] / 1000,
        "predicted_cost": filing["predicted_cost"],
        "local_average": [int(companies[7]["number"])],
        "regional_average": [int(companies[4]["number"])],
        "regional_none": [],
    }
    (folder / "parameters.json").write_text(json.dumps(parameters, default=float))


@pytest.mark.parametrize("slip", [0, 5])
def test_another_year_with_other_companies(tmp_path, slip):
    filing = worked(industry(2027))
    at(filing, "companies[3]")["cap"] += slip
    _write_folder(tmp_path, filing)
    report = check_one(tmp_path, map="no-rme")
    errors = [(f.rule, f.cell) for f in report.findings if f.severity != "note"]
    assert errors == [("no.revenue-cap", "Sheet!C5")] * bool(slip)
    assert report.revenue.recomputed == pytest.approx(filing["total_of_caps"] * 1000, abs=1)


@pytest.fixture
def copy(tmp_path):
    return shutil.copytree(FOLDER, tmp_path / "copy", copy_function=shutil.copyfile)


def _shift(path, cell, amount):
    """In the first sheet's XML, since openpyxl cannot open these workbooks."""
    with zipfile.ZipFile(path) as book:
        parts = {name: book.read(name) for name in book.namelist()}
    sheet = "xl/worksheets/sheet1.xml"
    text, count = re.subn(
        rf'(<c r="{cell}"[^>]*><v>)([^<]+)',
        lambda match: f"{match[1]}{D(match[2]) + amount}",
        parts[sheet].decode(),
    )
    assert count == 1
    with zipfile.ZipFile(path, "w") as book:
        for name, content in (parts | {sheet: text.encode()}).items():
            book.writestr(name, content)


@needs_file(FOLDER)
def test_rme_s_caps_for_2026():
    report = check_one(FOLDER, map="no-rme")
    assert (report.status, found(report, "note")) == ("pass", [])
    assert len(report.parties) == 83
    assert all(abs(party.filed - party.recomputed) < 1 for party in report.parties)
    assert round(report.revenue.recomputed) == 25_746_189_033
    assert len(report.findings) < 10
    (lysna,) = (finding for finding in report.findings if "LYSNA" in finding.label)
    # 497 fewer customers take 401,000 NOK off the cap, and the jump is 518.
    assert lysna.moves[0].amount == pytest.approx(401_000 * 518 // 497, abs=3000)


@needs_file(FOLDER)
def test_one_changed_cap_is_one_error_at_its_cell(copy):
    _shift(copy / "RevCap.xlsx", "AS2", D("0.01"))
    (error,) = (f for f in check_one(copy, map="no-rme").findings if f.severity == "error")
    assert (error.rule, error.impact) == ("no.revenue-cap", pytest.approx(10, abs=D("0.02")))
    assert error.file.endswith("RevCap.xlsx") and error.cell.endswith("!AS2")
    assert (error.rule, error.impact) == ("no.revenue-cap", pytest.approx(10, abs=D("0.02")))
    assert error.filed - error.expected == pytest.approx(10, abs=D("0.02"))


@needs_file(FOLDER)
def test_all_caps_follow_a_changed_input(copy):
    (table,) = copy.glob("*grunnlagsdata.csv")
    table.write_bytes(table.read_bytes().replace(b",3840,", b",3343,"))
    report = check_one(copy, map="no-rme")
    changes = {party.name: party.recomputed - party.filed for party in report.parties}
    assert (report.status, round(changes["LYSNA AS"], -3)) == ("fail", -401_000)
    assert abs(sum(changes.values())) < 1
