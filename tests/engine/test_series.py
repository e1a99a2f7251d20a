"""A long series has no cells, and must give what its rows would have."""

from decimal import Decimal

import pytest

from support import found
from support.toy import check_toy, compute_toy, toy
from tariffcheck.sdk import MONEY, RATE, TEXT, given, minimum, quantity

MWH = quantity("MWh", step=1)


def metered(series=True):
    m = toy(money_step=1)
    sites = m.table("sites", "Sites")
    sites.input("name", TEXT, "Site")
    hours = sites.table("hours", "Hours", series=series, required=False)
    hours.input("hour", TEXT, "Hour", unique=True)
    taken = hours.input("taken", MWH, "Taken", exact=True)
    made = hours.input("made", MWH, "Made", exact=True, default=3)
    paid = hours.input("paid", MONEY, "Paid", exact=True, optional=True)
    sites.result("own_use", MWH, "Own use", formula=hours.sum(minimum(taken, made)))
    sites.result("gap", MWH, "Gap", formula=hours.sum(abs(made - 2 * taken)) / hours.count())
    m.require("metered", given(hours), "Hours are given.", clause="1", at=sites, own=True)
    m.set_revenue(m.result("total", MONEY, "Total", formula=hours.sum(paid)))
    return m, hours, taken


def hours(count):
    return [{"hour": f"h{n}", "taken": n % 5, "paid": 2} for n in range(count)]


def filing(change=None, **top):
    long = hours(300)
    long[290] = long[290] | change if isinstance(change, dict) else change or long[290]
    sites = [{"name": "A", "hours": long, "own_use": 540}, {"name": "B", "hours": hours(5)}]
    return {"sites": sites, "total": 610} | top


def test_its_sums():
    result = compute_toy(metered()[0], filing(amounts_in="thousands"))
    assert [site["own_use"] for site in result["sites"]] == [60 * 9, 9]
    assert result["sites"][0]["gap"] == Decimal("2.6")
    assert (result["total"], len(result["sites"][0]["hours"])) == (610, 300)


@pytest.mark.parametrize(
    ("change", "errors"),
    [
        ({}, []),
        ({"taken": 57, "made": 57}, ["zz.own-use"]),
        ({"made": 0}, []),
        ({"paid": 50}, ["zz.total"]),
        ({"paid": None}, ["core.not-checked"]),
        ({"taken": None}, ["core.schema"]),
        ({"taken": -1}, ["core.schema"]),
        ({"taken": "many"}, ["core.schema"]),
        ({"hour": "H1"}, ["core.schema"]),
        ({"takn": 1}, ["core.schema"]),
        ("no row", ["core.schema"]),
    ],
)
def test_it_reports_what_a_table_would(change, errors):
    fast, slow = (check_toy(metered(series)[0], filing(change)) for series in (True, False))
    assert [rule for rule, _ in found(fast)] == errors
    assert (fast.status, fast.revenue, fast.not_checked) == (
        slow.status,
        slow.revenue,
        slow.not_checked,
    )
    assert [(f.figure, f.expected, f.impact) for f in fast.findings] == [
        (f.figure, f.expected, f.impact) for f in slow.findings
    ]


@pytest.mark.parametrize("value", [-1, Decimal("1e30"), Decimal("1." + "1" * 45), None])
def test_a_bad_value_among_rows_that_are_looked_at_together(value):
    data = filing()
    data["sites"][0]["hours"][7]["taken"] = value
    assert found(check_toy(metered()[0], data)) == [("core.schema", "sites[0].hours[7].taken")]


@pytest.mark.parametrize(
    "misuse",
    [
        lambda m, hours, taken: hours.input("rounded", MWH, "Rounded", optional=True),
        lambda m, hours, taken: hours.result("half", RATE, "Half", formula=taken / 2),
        lambda m, hours, taken: m.result("peak", MWH, "Peak", formula=hours.max(taken)),
        lambda m, hours, taken: m.result("r", MWH, "R", formula=hours.sum(taken, where=taken > 1)),
        lambda m, hours, taken: m.limit("cap", taken, "At most 9.", clause="1", at_most=9),
    ],
)
def test_a_series_that_needs_its_rows_is_refused_however_short(misuse):
    parts = metered()
    misuse(*parts)
    report = check_toy(parts[0], {"sites": [{"name": "A", "hours": hours(2)}]})
    assert report.status == "unchecked"
    assert "sites[*].hours is a series, so" in report.findings[0].message
