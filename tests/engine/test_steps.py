"""Computed steps and parties, on a pot of money that is shared out by efficiency."""

import json
from decimal import Decimal as D  # noqa: N817

import pytest

from support import found
from support.toy import check_toy, run_toy, toy
from tariffcheck._formats import tariffcheck_formats
from tariffcheck.sdk import FACTOR, MONEY, SIGNED, TEXT, NoSolutionError, Step, quantity, rounded


def benchmark(cost, output):
    if not any(output):
        raise NoSolutionError("no firm has any output")
    best = max(o / c for o, c in zip(output, cost, strict=True))
    return {"score": [o / c / best for o, c in zip(output, cost, strict=True)], "best": best}


def industry(function=benchmark):
    m = toy()
    firms = m.table("firms", "Firms")
    name = firms.input("name", TEXT, "Name", unique=True)
    cost = firms.input("cost", MONEY, "Cost", exact=True)
    output = firms.input("output", quantity("MWh", step=1), "Output", exact=True)
    step = Step("Benchmark", function, {"cost": firms.column(cost), "output": firms.column(output)})
    score = firms.result("score", FACTOR, "Score", formula=step.column("score", like="cost"))
    total = m.result("total", MONEY, "Total", formula=firms.sum(cost))
    cap = firms.result("cap", MONEY, "Cap", formula=total * score * cost / firms.sum(score * cost))
    m.set_revenue(m.result("revenue", MONEY, "Revenue", formula=firms.sum(cap)))
    m.set_parties(name, cap, about={"Score": score})
    return m


def firms(**south):
    """North is twice as efficient, so of 4 million it gets 1 / (1 + 1.5)."""
    north = {"name": "North", "cost": 1_000_000, "output": 200, "score": 1, "cap": 1_600_000}
    other = {"name": "South", "cost": 3_000_000, "output": 300, "score": D("0.5"), "cap": 2_400_000}
    return {"firms": [north, other | south], "revenue": 4_000_000}


def test_a_step_gives_each_row_its_result():
    filing = check_toy(industry(), firms())
    assert (filing.status, filing.findings) == ("pass", ())
    assert [(p.name, p.filed, p.recomputed) for p in filing.parties] == [
        ("North", 1_600_000, 1_600_000),
        ("South", 2_400_000, 2_400_000),
    ]


def test_a_wrong_score_moves_money_between_parties_and_leaves_the_total_alone():
    figures = firms(score=1, cap=3_000_000)
    figures["firms"][0]["cap"] = 1_000_000
    (finding,) = check_toy(industry(), figures).findings
    assert (finding.figure, finding.expected, finding.impact) == ("firms[1].score", D("0.5"), 0)
    assert {move.name: move.amount for move in finding.moves} == {
        "South": 600_000,
        "North": -600_000,
    }
    assert finding.at_stake == 600_000


def test_what_a_verdict_rests_on_passes_through_a_step():
    m = toy()
    rows = m.table("rows", "Rows")
    cost = rows.input("cost", MONEY, "Cost")
    step = Step("The worst", lambda costs: {"top": 3 * max(costs)}, {"costs": rows.column(cost)})
    m.set_revenue(m.result("revenue", MONEY, "Revenue", formula=step.value("top")))
    figures = {"rows": [{"cost": 1_000_001}, {"cost": 5_000_001}], "revenue": 15_000_003}
    filing = check_toy(m, figures, detail=True)
    assert filing.rests_on[0].figure == "rows[1].cost"
    assert filing.rests_on[0].effect == pytest.approx(D(150_000), abs=1)


@pytest.mark.parametrize(
    ("function", "cause"),
    [
        (lambda cost, output: benchmark(cost, [0, 0]), "no solution, as no firm has any output"),
        (lambda cost, output: {"score": [1 / 0]}, "failed (ZeroDivisionError"),
        (lambda cost, output: {"score": [1.0]}, "did not give a column of 2"),
        (lambda cost, output: {"score": [float("nan")] * 2}, "found no value"),
    ],
)
def test_a_step_that_fails_is_a_located_finding(function, cause):
    report = check_toy(industry(function), firms())
    assert report.status == "fail"
    assert found(report)[0] == ("core.undefined", "firms[0].score")
    assert cause in report.findings[0].message


@pytest.mark.parametrize("format", tariffcheck_formats(), ids=lambda format: format.name)
def test_every_format_says_who_gains(format):
    figures = firms(score=1, cap=3_000_000)
    figures["firms"][0]["cap"] = 1_000_000
    text = format.render(run_toy(industry(), figures, detail=True))
    assert "South" in text and ("600,000" in text or "600000" in text)
    if format.name == "json":
        assert json.loads(text)["filings"][0]["parties"][1]["name"] == "South"


@pytest.mark.parametrize(("stated", "status"), [(1_240_000, "pass"), (1_235_000, "fail")])
def test_a_formula_may_round_where_its_text_does(stated, status):
    m = toy()
    cost = m.input("cost", MONEY, "Cost", exact=True)
    m.result("charge", MONEY, "Charge", formula=rounded(cost, 10_000))
    assert check_toy(m, {"cost": 1_235_000, "charge": stated}).status == status


def doubled(values):
    """Each row's value times two, by a step. The values may be rounded to thousands."""
    m = toy()
    rows = m.table("rows", "Rows")
    value = rows.input("value", MONEY, "Value", domain=SIGNED)
    step = Step("Twice", lambda xs: {"twice": [2 * x for x in xs]}, {"xs": rows.column(value)})
    rows.result("twice", MONEY, "Twice", formula=step.column("twice", like="xs"))
    return found(check_toy(m, {"rows": [{"value": v, "twice": t} for v, t in values]}))


def test_one_coarse_value_blunts_only_the_outputs_that_it_moves():
    fine = D("5000000.01")
    assert doubled([(20_000, 40_901), (fine, 2 * fine)]) == []
    assert doubled([(20_000, 42_001), (fine, 2 * fine)]) == [("zz.twice", "rows[0].twice")]
    assert doubled([(20_000, 40_000), (fine, 2 * fine + 10)]) == [("zz.twice", "rows[1].twice")]


def test_values_near_zero_in_a_signed_column_blunt_nothing():
    near_zero = [(value, 2 * value) for value in range(-11, 12, 2)]
    assert doubled([*near_zero, (5_000_001, 10_000_002)]) == []
    assert doubled([*near_zero, (5_000_001, 10_000_102)]) == [("zz.twice", "rows[12].twice")]


def test_a_step_whose_outputs_cancel_in_the_total_is_not_run_for_slopes():
    runs = []

    def counted(cost, output):
        runs.append(output)
        return benchmark(cost, output)

    filing = check_toy(industry(counted), firms(output=301, score=None, cap=None), detail=True)
    assert {tuple(output) for output in runs} == {(200, 301)}
    assert {item.figure for item in filing.rests_on if item.effect} == {
        "firms[0].cost",
        "firms[1].cost",
    }


def test_tiny_rows_in_a_long_column_buy_no_tolerance():
    m = toy(money_step=1)
    rows = m.table("rows", "Rows")
    costs = {"costs": rows.column(rows.input("cost", MONEY, "Cost"))}
    step = Step("The sum", lambda costs: {"sum": sum(costs)}, costs, sensitivity=2)
    m.result("total", MONEY, "Total", formula=step.value("sum"))
    table = {"rows": [{"cost": 1}] * 20 + [{"cost": 10_001}] * 600}
    assert check_toy(m, table | {"total": 6_000_620 + 200}).findings == ()
    assert check_toy(m, table | {"total": 6_000_620 + 5_000}).status == "fail"
