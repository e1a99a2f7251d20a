"""A long CSV table is read by columns, and must give what reading it by lines gives."""

import pytest

from support.toy import registry_of, toy
from tariffcheck._maps import applying, long_tables
from tariffcheck._run.run import Options, Run
from tariffcheck.sdk import MONEY, TEXT

MAP = """
methodology = "zz-toy-2000"
[constants]
licensee = "Example"
year = 2010
[[table]]
into = "sites.bills"
[table.columns]
name = "Site"
number = "Bill"
amount = {{ column = "Amount"{} }}
"""


def report_on(folder):
    m = toy()
    sites = m.table("sites", "Sites")
    sites.input("name", TEXT, "Site")
    bills = sites.table("bills", "Bills")
    bills.input("number", TEXT, "Bill", unique=True)
    amount = bills.input("amount", MONEY, "Amount")
    m.set_revenue(m.result("total", MONEY, "Total", formula=bills.sum(amount)))
    m.limit("cap", amount, "No bill is huge.", clause="1", at_most=10**6)
    options = Options(map=str(folder / "bills.map.toml"), detail=True)
    (report,) = Run([folder / "bills.csv"], options, registry_of(m)).report().filings
    return report


@pytest.mark.parametrize(
    ("line", "reading", "rules"),
    [
        ("A;x;2,125", "", []),
        ("a ;x;1.002,5", ", scale = 10", []),
        ("", "", []),
        ("Site;Bill;Amount", "", []),
        ("A note", "", []),
        ("A;x;", "", ["core.schema"]),
        ("A;x;", ", blank = 0", []),
        ("A;x;", ', blank = "above"', []),
        ("A;x;-", ", dash = 7", []),
        ("A;x;n/a", "", ["core.schema"]),
        ("A;x;#REF!", "", ["core.schema"]),
        ("A;x;-4", "", ["core.schema"]),
        ("A;b2;4", "", ["core.schema"]),
        (";x;4", "", ["core.map"]),
        ("A;x;4;5", "", ["core.unreadable"]),
    ],
)
def test_columns_give_what_lines_give(tmp_path, monkeypatch, line, reading, rules):
    lines = [f"{'AB'[n % 2]};b{n};{n},5" for n in range(80)]
    lines.insert(70, line)
    (tmp_path / "bills.csv").write_text("\n".join(["Bills of 2010", "Site;Bill;Amount", *lines]))
    (tmp_path / "bills.map.toml").write_text(MAP.format(reading))
    by_lines = report_on(tmp_path)

    tables = []

    def noting(*arguments):
        tables.append(long_tables.long_table(*arguments))
        return tables[-1]

    monkeypatch.setattr(long_tables, "LONG", 60)
    monkeypatch.setattr(applying, "long_table", noting)
    assert report_on(tmp_path) == by_lines
    assert None not in tables
    assert [(f.rule, f.line) for f in by_lines.findings] == [(rule, 73) for rule in rules]
