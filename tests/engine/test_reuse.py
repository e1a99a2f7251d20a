"""Sharing a graph between filings changes no report."""

import copy
import gc
from decimal import Decimal
from random import Random

import pytest

import tariffcheck
from support import REMOVE, case, check_one, edited, examples, found, recomputed
from support.mutations import mutated
from support.toy import ENVELOPE, registry_of, toy
from tariffcheck._engine.binding import Binder
from tariffcheck._engine.reuse import Graphs
from tariffcheck._run.registry import installed
from tariffcheck._run.run import Options, Run
from tariffcheck.sdk import COUNT, MONEY, YEAR, choose, dated, given
from tariffcheck.sdk.testing import load


def nudged(value, random):
    """The same shape, with some numbers changed and some rows swapped."""
    if isinstance(value, dict):
        return {
            k: v if k in ("year", "format_version") else nudged(v, random) for k, v in value.items()
        }
    if isinstance(value, list):
        return [nudged(row, random) for row in (value[::-1] if random.random() < 0.05 else value)]
    if isinstance(value, Decimal) and value > 3000 and random.random() < 0.04:
        return value * random.choice([0, 2, 3])
    return value


@pytest.mark.parametrize("id", [methodology.id for methodology in installed().methodologies()])
def test_a_filing_checked_among_others_gets_the_report_that_it_gets_alone(id, monkeypatch):
    random, original = Random(id), load(examples("compliant", id)[-1])
    del original["metadata"]
    filings = [nudged(original, random), original, original]
    if len(str(original)) < 25_000:
        filings += [nudged(original, random) for _ in range(3)]
        filings += [mutated(copy.deepcopy(original), random) for _ in range(3)]
        filings += [original | {"amounts_in": "thousands"}]
        for later in (1, -9):  # Of other licensees, or the years would be held against each other.
            filings += [original | {"year": original["year"] + later, "licensee": f"Grid {later}"}]
    with monkeypatch.context() as patch:
        patch.setattr("tariffcheck._run.run.lasting_graphs", Graphs)
        alone = [tariffcheck.check(filing, detail=True).filings[0] for filing in filings]

    monkeypatch.setattr("tariffcheck._engine.reuse._WORTH_COMPILING", 0)
    reused, for_another = [], Binder.for_another
    monkeypatch.setattr(
        Binder, "for_another", lambda *args: reused.append(for_another(*args)) or reused[-1]
    )
    assert list(tariffcheck.check(filings, detail=True).filings) == alone
    assert any(reused)


def test_filings_of_other_shapes_keep_their_own_verdicts_and_order(tmp_path):
    clean, table = case("rs-clean"), "transmission.depreciation.activated"
    rows = [{"name": f"A{n}", "value": 10**7 + n, "life_years": 20} for n in range(5)]
    fee = [("rs.regulatory-fee", "transmission.regulatory_fee")]
    kinds = [
        (clean, []),
        (edited(clean, {"transmission.assets.average": REMOVE}), []),
        (case("rs-fee-on-itself"), fee),
        (tmp_path / "absent.json", [("core.unreadable", None)]),
        (recomputed(clean, {table: rows}), []),
        (edited(clean, {f"{table}[1].value": "x"}), [("core.schema", f"{table}[1].value")]),
        (recomputed(clean, {table: rows[:1]}), []),
    ]
    kinds += [kind for kind in kinds if isinstance(kind[0], dict)] * 12
    reports = tariffcheck.check([filing for filing, _ in kinds]).filings
    assert list(map(found, reports)) == [expected for _, expected in kinds]


def test_a_rule_that_asks_whether_a_result_is_stated_is_settled_for_each_filing():
    m = toy()
    cost = m.input("cost", MONEY, "Cost")
    double = m.result("double", MONEY, "Double", formula=2 * cost)
    m.require("some", cost > 0, "There is some.", clause="1", at=cost)
    m.require("small", cost <= 5, "It is small.", clause="1", at=cost, when=given(double))
    filings = [ENVELOPE | {"cost": 9} | more for more in ({}, {"double": 18}) * 2]
    reports = Run(filings, Options(), registry_of(m)).report().filings
    assert list(map(found, reports)) == [[], [("zz.small", "cost")]] * 2


@pytest.mark.parametrize("by", ["parameter", "condition", "row"])
def test_each_year_gets_its_own_rate_from_a_graph_that_years_share(by):
    m, rates = toy(), {2001: 2, 2002: 2, 2003: 3, 2004: 3}
    table = m.table("rates", "Rates")
    year, rate = table.input("year", YEAR, "Year"), table.input("rate", COUNT, "Rate")
    factor = {
        "parameter": dated("Rate", {2001: 2, 2003: 3}, clause="1", last_year=2004),
        "condition": choose(m.year.is_in(2001, 2002), 2, 3),
        "row": table.lookup(rate, where=year == m.year),
    }[by]
    m.result("due", MONEY, "Due", formula=factor * m.input("cost", MONEY, "Cost"))
    rows = [{"year": year, "rate": rate} for year, rate in rates.items()]
    years = [2001, 2002, 2003, 2005, 2002, 2000, 2004, 2001, 2003]
    filings = [
        ENVELOPE | {"year": y, "rates": rows, "cost": 10**6, "due": 2 * 10**6} for y in years
    ]
    reports = Run(filings, Options(), registry_of(m)).report().filings
    assert [r.status == "pass" for r in reports] == [rates.get(y) == 2 for y in years]


def test_a_check_leaves_no_cycles_for_the_collector():
    """The command relies on it, and collects only between checks."""
    filing = case("rs-fee-on-itself")
    check_one(filing)
    gc.collect()
    tariffcheck.check([filing] * 40)
    assert gc.collect() < 40
