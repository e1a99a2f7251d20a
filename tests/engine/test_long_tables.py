"""Indexes and shared partial sums give what trying every row gives."""

from decimal import Decimal
from itertools import accumulate
from random import Random

import pytest

from support import found
from support.toy import check_toy, compute_toy, toy
from tariffcheck.sdk import COUNT, MONEY, SIGNED, TEXT, here

CONDITIONS = {
    "one key": lambda own, home: own["k"] == home["k"],
    "two keys": lambda own, home: (own["k"] == home["k"]) & (own["name"] == home["name"]),
    "a shifted key": lambda own, home: own["k"] + 1 == home["k"],
    "earlier": lambda own, home: own["t"] < home["t"],
    "later, unsorted": lambda own, home: home["k"] <= own["k"],
    "a window": lambda own, home: (own["t"] > home["t"] - 50) & (own["t"] <= home["t"]),
    "two ranges": lambda own, home: (own["t"] >= home["t"]) & (own["k"] < home["k"]),
    "a key, a range and a filter": lambda own, home: (
        (own["name"] == home["name"]) & (own["t"] < home["t"]) & (own["k"] > 3)
    ),
    "another": lambda own, home: (own["name"] != home["name"]) & (own["k"] == home["k"]),
}


@pytest.mark.parametrize("fold", [sum, max], ids=["sum", "max"])
@pytest.mark.parametrize("name", CONDITIONS)
def test_a_fold_over_picked_rows(name, fold):
    random, condition, m = Random(name), CONDITIONS[name], toy()
    table = m.table("rows", "Rows")
    own = {
        key: table.input(key, TEXT if key == "name" else COUNT, key) for key in ("name", "k", "t")
    }
    amount = table.input("amount", MONEY, "Amount")
    where = condition(own, {key: here(figure) for key, figure in own.items()})
    over = (
        table.sum(amount, where=where) if fold is sum else table.max(amount, where=where, default=0)
    )
    table.result("total", MONEY, "Total", formula=over)
    rows = [
        {
            "name": random.choice("ab"),
            "k": random.randrange(9),
            "t": t,
            "amount": random.randrange(10**9),
        }
        for t in range(150)
    ]
    expected = [fold([0] + [r["amount"] for r in rows if condition(r, home)]) for home in rows]
    assert [row["total"] for row in compute_toy(m, {"rows": rows})["rows"]] == expected


@pytest.mark.parametrize("form", ["any", "none", "implies"])
def test_a_condition_over_picked_rows(form):
    random, m = Random(form), toy()
    table = m.table("rows", "Rows")
    name, size = table.input("name", TEXT, "Name"), table.input("size", COUNT, "Size")
    earlier = (name == here(name)) & (table.position < here(table.position))
    holds = {
        "any": ~table.any(earlier & (size > here(size))),
        "none": table.all(~(earlier & (size > here(size)))),
        "implies": table.all(~earlier | (size <= here(size))),
    }
    m.require("rising", holds[form], "Sizes rise.", clause="1", at=table)
    rows = [{"name": str(random.randrange(30)), "size": random.randrange(9)} for _ in range(80)]
    expected = [
        ("zz.rising", f"rows[{n}]")
        for n, row in enumerate(rows)
        if any(r["name"] == row["name"] and r["size"] > row["size"] for r in rows[:n])
    ]
    assert found(check_toy(m, {"rows": rows})) == expected != []


def balances():
    m = toy()
    table = m.table("rows", "Rows")
    paid = table.input("paid", MONEY, "Paid")
    balance = table.input("balance", MONEY, "Balance", domain=SIGNED)
    balance.derive(table.previous(balance, default=0) + paid)
    m.set_revenue(m.result("last", MONEY, "Last", formula=table.last(balance)))
    return m


def test_a_mistake_is_carried_down_thousands_of_omitted_rows():
    rows = [{"paid": 1_000_001} for _ in range(3000)]
    rows[0]["balance"] = 9_000_001
    report = check_toy(balances(), {"rows": rows, "last": 3000 * 1_000_001 + 8_000_000})
    assert found(report) == [("zz.balance", "rows[0].balance")]
    assert report.findings[0].impact == 8_000_000


def test_hundreds_of_mistakes_in_a_chain_are_each_found_and_priced():
    rows = [{"paid": 1_000_001, "balance": b} for b in accumulate([1_500_001] * 300)]
    report = check_toy(balances(), {"rows": rows, "last": rows[-1]["balance"]})
    assert {(f.impact, f.consequences) for f in report.findings} == {(Decimal(500_000), ("last",))}
    assert len(report.findings) == 300
