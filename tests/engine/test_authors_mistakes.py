"""A plugin's own mistakes fail on loading or in the kit, at the author's file and line."""

import sys
from importlib import metadata

import pytest

from support.toy import check_toy, toy
from tariffcheck._run.registry import Registry
from tariffcheck.sdk import MONEY
from tariffcheck.sdk.testing import MethodologyChecks

PLUGIN = """
from tariffcheck.sdk import *
edition = Edition(text="A test", first_year=2000, later_changes="None.")
m = Methodology("zz-toy-2000", title="Toy", citation="Toy", currency="EUR", edition=edition)
m.clause = "1"
band = m.input("band", category("0.4 kV", "10 kV"), "Band")
other = m.input("other", category("0.4 kV", "10 kV"), "Other band")
cost, share = m.input("cost", MONEY, "Cost"), m.input("share", RATE, "Share")
kwh = m.input("kwh", quantity("kWh", step=1), "Energy")
mwh = m.input("mwh", quantity("MWh", step=1), "Losses")
kw = m.input("kw", quantity("kW", step=1), "Peak")
kvarh = m.input("kvarh", quantity("kvarh", step=1), "Reactive energy")
count = m.input("count", COUNT, "Customers")
def result(unit, formula, **options):
    unit = price(unit, step="0.01") if isinstance(unit, str) else unit
    return m.result("r", unit, "Result", formula=formula, **options)
{}
@hookimpl
def tariffcheck_methodologies():
    return [m]
"""
LINE, HELPER = 17, 16


@pytest.fixture
def verdict(tmp_path, monkeypatch):
    """What loading or the kit says of a plugin with one more line."""

    def judge(line):
        (tmp_path / "zz_toy.py").write_text(PLUGIN.format(line))
        monkeypatch.syspath_prepend(tmp_path)
        monkeypatch.delitem(sys.modules, "zz_toy", raising=False)
        registry = Registry([metadata.EntryPoint("zz-toy-2000", "zz_toy", "tariffcheck")])
        if not registry.methodologies():
            return "loading", *registry.failures.values()
        monkeypatch.setattr("tariffcheck._testing.checks.installed", lambda: registry)
        kit = type("Kit", (MethodologyChecks,), {"methodology": "zz-toy-2000"})()
        try:
            kit.test_the_units_work_out()
            kit.test_python_decides_nothing_that_depends_on_a_filing()
        except AssertionError as error:
            return "kit", str(error)
        return None

    return judge


@pytest.mark.parametrize(
    ("line", "stage", "cause"),
    [
        ('result(MONEY, 0 if band == "0.4 kV" else cost)', "loading", "no truth value"),
        ('result(MONEY, 0 if band != "0.4 kV" else cost)', "loading", "no truth value"),
        ('result(MONEY, 0 if band in ("0.4 kV", "10 kV") else cost)', "loading", "no truth value"),
        ("result(MONEY, 0 if cost == 0 else cost)", "loading", "no truth value"),
        ("result(MONEY, 0 if cost + cost == cost else cost)", "loading", "no truth value"),
        ("result(MONEY, choose(0 < kw < 5, 0, cost))", "loading", "no truth value"),
        ('result(MONEY, choose(band == "04 kV", 0, cost))', "loading", "not one of"),
        ("result(MONEY, 0 if band == other else cost)", "kit", "never true"),
        ('result(MONEY, 0 if band in {"0.4 kV"} else cost)', "kit", "never finds it"),
        ('result(MONEY, {"0.4 kV": 0}.get(band, cost))', "kit", "never finds it"),
    ],
)
def test_python_must_not_decide_for_the_filing(verdict, line, stage, cause):
    found, message = verdict(line)
    assert (found, cause in message, f"zz_toy.py:{LINE}" in message) == (stage, True, True), message


@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("result(MONEY, cost + kwh)", "«cost» is in money, and «energy» in Wh"),
        ('result("ct/kWh", cost / kwh)', "100 times too small"),
        ('result("ct/kWh", cost / kwh * 1000)', "10 times too large"),
        ('result("EUR/kWh", share * cost / kwh * 100)', "100 times too large"),
        ('result("EUR/kWh", cost / mwh)', "1,000 times too large"),
        ('result(quantity("kWh", step=1), kwh + mwh)', "1,000 times too large"),
        ('result("ct/kWh", cost / kwh * 100, billed_on=kwh)', "billed_on of r"),
        ('result("EUR/MWh", cost / mwh, billed_on=kwh)', "billed_on of r"),
        ('result("EUR/kWh", cost / kwh, billed_on=kw)', "billed_on of r"),
        ('result("EUR/kW/year", share * cost / kwh)', "in money/W"),
        ('result("EUR/kvarh", share * cost / kwh)', "money/h/var"),
        ('result("EUR/customer/month", cost / kw / 12)', "is in money/W"),
        ('result("EUR/kWh", cost / count)', "is in money,"),
        ("result(MONEY, choose(kw, 0, cost))", "where a condition is needed"),
        ("result(MONEY, cost * (kw > 5))", "where a number is needed"),
        ("result(MONEY, choose(kw > kwh, 0, cost))", "«peak» is in W"),
    ],
)
def test_wrong_units_fail_in_the_kit(verdict, line, cause):
    stage, message = verdict(line)
    assert (stage, cause in message) == ("kit", True), message
    assert f"zz_toy.py:{HELPER}:" in message


@pytest.mark.parametrize(
    "line",
    [
        'result(MONEY, choose((band == "0.4 kV") & (other != band), 0, cost))',
        "result(MONEY, sum(f for f in (cost, kwh) if f != kwh))",
        "result(MONEY, {band: cost}[band])",
        'result("ct/kWh", 100 * cost / (kwh + mwh * 1000), billed_on=kwh / 100)',
        'result("euro cents per kWh", cost / mwh / 10)',
        'result("€/kW/month", cost / kw / 12, billed_on=kw * 12)',
        'result("kEUR/MW", cost / kw)',
        'result("EUR/kW", cost / (kwh / 8760))',
        'result("EUR/aansluiting/jaar", cost / count, billed_on=count)',
        'result("EUR/kvarh", cost / (kvarh - share * kwh))',
        'result(MONEY, parameter("Fee", "0.002", clause="1") * kwh + 5000)',
        "result(MONEY, cost / (1 + share) ** count)",
        "result(MONEY, cost + taken_as(kwh, MONEY))",
    ],
)
def test_what_is_right_passes(verdict, line):
    assert verdict(line) is None


@pytest.mark.parametrize(
    ("chapters", "outcome"),
    [
        ("a, b", ["year", "a", "b"]),
        ("b, a", ["year", "b", "a"]),
        ("a", "leaves it out"),
        ("a, b, sys", "declares nothing"),
    ],
)
def test_a_plugin_consists_of_the_chapters_that_it_names(tmp_path, monkeypatch, chapters, outcome):
    package = tmp_path / "zz_book"
    package.mkdir()
    (package / "edition.py").write_text(PLUGIN.partition("band =")[0])
    for name in "ab":
        (package / f"{name}.py").write_text(
            f"from .edition import *\nm.input({name!r}, MONEY, 'X')"
        )
    (package / "__init__.py").write_text(
        f"import sys\nfrom . import a, b\nfrom .edition import *\nm.consists_of({chapters})"
        + PLUGIN.partition("{}")[2]
    )
    monkeypatch.syspath_prepend(tmp_path)
    for name in [name for name in sys.modules if name.startswith("zz_book")]:
        monkeypatch.delitem(sys.modules, name)
    registry = Registry([metadata.EntryPoint("zz-toy-2000", "zz_book", "tariffcheck")])
    found = [list(methodology.members) for methodology in registry.methodologies()]
    assert found == [outcome] or outcome in registry.failures["zz-toy-2000"]


def test_a_condition_that_may_not_pick_rows_is_quoted():
    method = toy()
    costs = method.table("costs", "Costs")
    amount = costs.input("amount", MONEY, "Amount")
    total = method.result("total", MONEY, "Total", formula=costs.sum(amount))
    method.result("top", MONEY, "Top", formula=costs.max(amount, where=amount < total))
    report = check_toy(method, {"costs": [{"amount": 1}, {"amount": 2}]})
    assert report.status == "unchecked"
    assert '"amount < total" does not' in report.findings[0].message
