"""Tables of many filings, folders of joined tables, and JSON."""

import csv
import io
import json
from decimal import Decimal
from random import Random

import openpyxl
import pytest

import tariffcheck
from support import REAL, check_one, needs_file
from support.mutations import damaged
from support.office import converted, needs_office
from support.toy import registry_of, toy
from tariffcheck._run.run import Options, Run
from tariffcheck.sdk import MONEY, RATE, TEXT, YEAR

# Synthetic. At 2,500 h: 20 + 125 = 120 + 25, and Süd's 30.5 + 150 against 150 + 25.
PRICES = [
    ["operator", "year", "level", "lp_below", "ap_below", "lp_above", "ap_above"],
    ["Netz Nord, Ost", "2026", "MS", "20.00", "5.00", "120.00", "1.00"],
    ["Netz Süd", "2026", "Niederspannung", "30.50", "6.00", "150.00", "1.00"],
    ["Netz Nord, Ost", "2026", "NS", "25.25", "6.00", "125.25", "2.00"],
    ["Netz Süd", "2025", "NS", "25.00", "6.00", "150.00", "1.00"],
]
VERDICTS = [
    ("Netz Nord, Ost", 2026, "pass"),
    ("Netz Süd", 2026, "fail"),
    ("Netz Süd", 2025, "pass"),
]
SHEETS = REAL / "de-price-sheets.csv"


def as_csv(rows, separator=",", mark=".", encoding="utf-8", before=""):
    text = io.StringIO()
    numbers = ([c.replace(".", mark) if c[:1].isdigit() else c for c in row] for row in rows)
    csv.writer(text, delimiter=separator).writerows(numbers)
    return (before + text.getvalue()).encode(encoding)


def verdicts(path):
    filings = tariffcheck.check(path, map="de-price-table").filings
    return [(filing.licensee, filing.year, filing.status) for filing in filings]


@pytest.fixture
def table(tmp_path):
    (tmp_path / "prices.csv").write_bytes(as_csv(PRICES))
    return tmp_path / "prices.csv"


def test_a_finding_names_its_file_and_line(table):
    report = tariffcheck.check(table, map="de-price-table")
    (finding,) = (finding for filing in report.filings for finding in filing.findings)
    assert (finding.file, finding.line, finding.billed) == (str(table), 3, Decimal("5.5") * 100)
    assert {filing.path for filing in report.filings} == {str(table)}
    assert {notice.rule for notice in report.notices} == {"core.label-absent"}


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"separator": ";", "mark": ",", "encoding": "cp1252"},
        {"separator": ";", "mark": ",", "encoding": "utf-8-sig", "before": "sep=;\r\n"},
        {"separator": "\t", "mark": ",", "encoding": "utf-16"},
        {"separator": ";", "mark": ",", "encoding": "cp850"},
        {"separator": ";", "mark": ",", "encoding": "mac-roman"},
        {"mark": ",", "before": "Prices, 2026\r\n\r\nyear\r\n"},
    ],
    ids=str,
)
def test_csv_as_people_save_it(table, options):
    table.write_bytes(as_csv(PRICES, **options))
    assert verdicts(table) == VERDICTS


@pytest.mark.parametrize(("mark", "read"), [(",", 1120), (".", Decimal("1.12"))])
def test_the_other_numbers_settle_a_mark_before_three_digits(table, mark, read):
    table.write_bytes(as_csv(PRICES[:2], ";", mark).replace(f"120{mark}00".encode(), b"1.120"))
    level = tariffcheck.compute(table, map="de-price-table")["levels"][0]
    assert level["from_2500"]["capacity_price"] == read


def test_with_nothing_to_settle_it_the_number_is_refused(table):
    table.write_bytes(as_csv([PRICES[0], ["A", "2026", "MS", "20", "5", "1.120", "1"]], ";"))
    findings = check_one(table, map="de-price-table").findings
    assert "could be 1120 or 1.12" in findings[0].message


def test_a_misspelt_optional_heading_is_not_passed_over(table):
    table.write_bytes(as_csv([[*PRICES[0], "monthly_lpp"], [*PRICES[1], "99"]]))
    report = check_one(table, map="de-price-table")
    assert (report.status, 'Is it "monthly_lpp"' in report.findings[0].message) == (
        "unchecked",
        True,
    )


def test_an_unclosed_quotation_mark_swallows_no_rows(table):
    table.write_bytes(as_csv(PRICES[:1]) + b'"A,2026,MS,1,2,3,4\nB,2026,MS,1,2,3,4\n')
    report = check_one(table, map="de-price-table")
    assert (report.status, report.findings[0].line) == ("unchecked", 2)


@pytest.mark.parametrize("line", ['"A,2026,MS,1,2,3,4"', "A,2026,MS,20,5,120,1,50"])
def test_a_line_whose_separators_went_wrong_is_refused(table, line):
    table.write_bytes(as_csv(PRICES[:2]) + line.encode())
    report = check_one(table, map="de-price-table")
    assert (report.status, report.findings[0].line) == ("unchecked", 3)


def test_a_second_sheet_of_prices_is_not_passed_over(tmp_path):
    book = openpyxl.Workbook()
    for sheet, extra in ((book.active, ["m1"]), (book.create_sheet(), [])):
        sheet.append(PRICES[0] + extra)
        sheet.append(PRICES[1])
    book.save(tmp_path / "prices.xlsx")
    assert check_one(tmp_path / "prices.xlsx", map="de-price-table").status == "unchecked"


def test_one_filing_is_picked_by_licensee_and_year(table, command):
    result = command("compute", "--map=de-price-table", table, "--licensee=netz süd")
    assert (result.exit_code, "2 of its 3 filings fit" in result.stderr) == (2, True)
    assert 'The first is "Netz ' in command("compute", "--map=de-price-table", table).stderr
    filing = tariffcheck.compute(table, map="de-price-table", licensee="Netz Süd", year=2025)
    assert filing["levels"][0]["below_2500"]["capacity_price"] == 25


def test_the_text_report_ends_with_a_line_for_each_failure(table, command):
    lines = command("check", "--map=de-price-table", table.name).stdout.splitlines()
    assert lines[-6:-3] == [
        "prices.csv  3 filings",
        "  FAIL  Netz Süd, 2026  de.lines-meet (line 3)",
        "  PASS  2 filings",
    ]


@pytest.mark.parametrize(("licensee", "status"), [("", "fail"), ('licensee = "Netz Süd"', "pass")])
def test_a_waiver_in_a_shared_file_names_its_licensee(table, tmp_path, licensee, status):
    waiver = 'rule = "de.lines-meet"\nfiling = "prices.csv"\nfigure = "levels[0]"\nfiled = 180.5\n'
    (tmp_path / "c.toml").write_text(f'[[waivers]]\n{waiver}reason = "Agreed"\n{licensee}', "utf-8")
    assert (
        tariffcheck.check(table, map="de-price-table", config=tmp_path / "c.toml").status == status
    )


def test_damaged_tables_never_crash(table):
    random, content = Random(1), as_csv(PRICES)
    for _ in range(150):
        table.write_bytes(damaged(content, random))
        report = tariffcheck.check(table, map="de-price-table")
        assert "core.plugin-failure" not in report.rules


FIVE = {
    "e.wa riss": {3},
    "Energieve": {9},
    "Gemeindew": {18},
    "energis-N": {86, 87},
    "Hanau Net": {124},
}


@needs_file(SHEETS)
def test_the_real_table_fails_five_operators_at_their_lines():
    filings = tariffcheck.check(SHEETS, map="de-price-table").filings
    failed = {f.licensee[:9]: {e.line for e in f.findings} for f in filings if f.status != "pass"}
    assert (len(filings), failed) == (103, FIVE)


@needs_office
@pytest.mark.xdist_group("libreoffice")
@pytest.mark.parametrize("ending", ["xlsx", "xlsm", "xls", "ods", "fods"])
def test_the_table_in_each_format_of_libreoffice(table, ending):
    tables = [table, *[SHEETS] * SHEETS.exists()]
    copies = converted(tables, ending, table.parent, "--infilter=CSV:44,34,76")
    assert list(map(verdicts, copies)) == list(map(verdicts, tables))


JOINED = """
methodology = "zz-toy-2000"
[constants]
licensee = "Everyone"
[[form]]
file = "*.json"
[form.figures]
year = { row = "period.name", year = "last" }
[[table]]
file = "*_costs.csv"
into = "firms.years"
key = ["code", "year"]
scale = 1000
blank = 0
[table.columns]
code = "id"
name = "firm"
year = { column = "y", blank = "absent" }
cost = "cost"
[[table]]
file = "*.json"
sheet = "rates"
into = "firms"
key = "code"
[table.columns]
code = "key"
rate = "value"
[[table]]
file = "caps.csv"
into = "firms"
key = "name"
across = true
[table.columns]
name = "Firm"
cap = "Cap"
[[table]]
file = "shares.csv"
optional = true
into = "firms.peers"
[table.columns]
code = "id"
share = "share of {peer}"
"""
FILES = {
    "2010_costs.csv": "id,firm,y,cost\n7,North,2008,10\n8,South,2008,\n"
    "7,North,2009,20\n8,South,2009,40\n",
    "set.json": json.dumps(
        {"period": {"name": "2009/10"}, "rates": {"8": 0.5, "7": 0.1}}, indent=1
    ),
    "caps.csv": "Firm,south,North\nCap,60000,33000\n",
    "shares.csv": "id,share of North,share of South\n7,1,\n8,0.25,0.75\n",
}


def industry():
    methodology = toy()
    firms = methodology.table("firms", "Firms")
    firms.input("code", TEXT, "Code")
    firms.input("name", TEXT, "Name")
    rate = firms.input("rate", RATE, "Rate")
    years = firms.table("years", "Years")
    years.input("year", YEAR, "Year")
    cost = years.input("cost", MONEY, "Cost")
    firms.result("cap", MONEY, "Cap", formula=years.sum(cost) * (1 + rate), headline=True)
    peers = firms.table("peers", "Peers", required=False)
    peers.input("peer", TEXT, "Peer")
    shares = peers.sum(peers.input("share", RATE, "Share"))
    methodology.require("shares", shares.equals(1), "Shares sum to 1.", clause="1", at=firms)
    return methodology


@pytest.fixture
def joined(tmp_path):
    def check(**changes):
        (tmp_path / "m.toml").write_text(JOINED)
        (tmp_path / "run").mkdir(exist_ok=True)
        for name, text in FILES.items():
            old, new = changes.get(name.partition(".")[0].strip("0123456789_"), ("", ""))
            if new is not None:
                (tmp_path / "run" / name).write_text(text.replace(old, new))
        options = Options(map=str(tmp_path / "m.toml"))
        (report,) = Run([tmp_path], options, registry_of(industry())).report().filings
        return report, [
            (f.rule, (f.file or "").rpartition("/")[2], f.line) for f in report.findings
        ]

    return check


def test_a_folder_is_one_filing_joined_by_keys(joined, tmp_path):
    report, findings = joined()
    assert (report.path, report.year, report.checks) == (str(tmp_path / "run"), 2010, 4)
    assert (report.status, findings) == ("pass", [])


@pytest.mark.parametrize(
    ("change", "finding"),
    [
        ({"caps": ("33000", "39000")}, ("zz.cap", "caps.csv", 2)),
        ({"set": ("0.5", "5")}, ("core.schema", "set.json", 6)),
        ({"shares": ("0.75", "0.7")}, ("zz.shares", "2010_costs.csv", 3)),
        ({"shares": ("\n8", "\n9,1,\n8")}, ("core.map", "shares.csv", 3)),
        ({"costs": ("40\n", "40\n8,South,2009,1\n")}, ("core.map", "2010_costs.csv", 6)),
        ({"costs": ("7,North,2009", "7,Nord,2009")}, ("core.contradiction", "2010_costs.csv", 4)),
        ({"shares": ("", None)}, ("core.label-absent", "run", 1)),
        ({"caps": ("", None)}, ("core.unreadable", "", None)),
    ],
)
def test_a_finding_in_a_folder_names_its_own_file(joined, change, finding):
    assert joined(**change)[1] == [finding]
