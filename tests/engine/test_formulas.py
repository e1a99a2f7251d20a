"""What a plugin can declare, and what it is refused."""

import decimal
from datetime import date
from decimal import Decimal
from decimal import Decimal as D  # noqa: N817
from random import Random

import pytest

from support import found
from support.toy import check_toy, compute_toy, toy
from tariffcheck import sdk
from tariffcheck._declaring.freezing import Frozen
from tariffcheck._engine import intervals, points
from tariffcheck._engine.arithmetic import exact_arithmetic
from tariffcheck._engine.cells import Cell, UnavailableError
from tariffcheck._engine.points import root_of
from tariffcheck._errors import DeclarationError
from tariffcheck._model.expressions import Op
from tariffcheck.sdk import DATE, FACTOR, MONEY, RATE, SIGNED, TEXT, category


def with_rows():
    m = toy()
    rows = m.table("rows", "Rows")
    name = rows.input("name", TEXT, "Name")
    kind = rows.input("kind", category("a", "b"), "Kind")
    return m, rows, name, kind, rows.input("amount", MONEY, "Amount")


ROWS = {"rows": [{"name": n, "kind": k, "amount": a} for n, k, a in ("pa2", "qb3", "ra5")]}


@pytest.mark.parametrize(
    ("formula", "value"),
    [
        (lambda rows, kind, x: rows.sum(x, where=kind.equals("a")), 7),
        (lambda rows, kind, x: rows.sum(x, where=x > 2), 8),
        (lambda rows, kind, x: rows.product(x), 30),
        (lambda rows, kind, x: rows.count(where=~kind.is_in("a")), 1),
        (lambda rows, kind, x: rows.max(x) - rows.min(x), 3),
        (lambda rows, kind, x: rows.max(x, where=x > 9, default=-1), -1),
        (lambda rows, kind, x: rows.lookup(x, where=kind.equals("b")), 3),
        (lambda rows, kind, x: rows.first(x) * 10 + rows.last(x, where=kind.equals("a")), 25),
        (lambda rows, kind, x: rows.sum(x * rows.position), 23),
        (lambda rows, kind, x: rows.sum(x - rows.previous(x, default=0)), 5),
        (lambda rows, kind, x: rows.sum(sdk.match(kind, {"a": x, "b": -x})), 4),
        (lambda rows, kind, x: sdk.choose(rows.all(x > 1) & ~rows.any(x > 5), 1, 2), 1),
        (lambda rows, kind, x: sdk.weighted_average(rows, x, weight=x), D("3.8")),
        # 2 / 2 + 3 / 4 + 5 / 8
        (lambda rows, kind, x: sdk.present_value(rows, x, rate=rows.count() / 3), D("2.375")),
    ],
)
def test_formulas_over_rows(formula, value):
    m, rows, _, kind, amount = with_rows()
    m.result("answer", FACTOR, "Answer", formula=formula(rows, kind, amount))
    assert compute_toy(m, ROWS)["answer"] == value


def test_a_row_can_sum_over_its_own_table():
    m, rows, _, kind, amount = with_rows()
    same_kind = rows.sum(amount, where=kind.equals(sdk.here(kind)))
    so_far = rows.sum(amount, where=rows.position <= sdk.here(rows.position))
    rows.result("answer", MONEY, "Answer", formula=100 * same_kind + so_far)
    assert [row["answer"] for row in compute_toy(m, ROWS)["rows"]] == [702, 305, 710]


def test_a_long_roll_forward():
    m = toy()
    years = m.table("years", "Years")
    opening = years.input("opening", MONEY, "Opening")
    opening.derive(years.previous(years.result("closing", MONEY, "Closing", formula=opening + 1)))
    filing = compute_toy(m, {"years": [{"opening": 7}, *[{"closing": 0}] * 2999]})
    assert filing["years"][-1] == {"opening": 3006, "closing": 3007}


@pytest.mark.parametrize(("wanted", "errors"), [(" Q ", 0), ("s", 1)])
def test_a_lookup_by_name_that_fails_is_one_finding(wanted, errors):
    m, rows, name, _, amount = with_rows()
    chosen = m.input("chosen", TEXT, "Chosen")
    for key in ("one", "two"):
        m.result(key, MONEY, key, formula=rows.lookup(amount, where=name.equals(chosen)))
    report = check_toy(m, ROWS | {"chosen": wanted, "one": 3, "two": 3})
    assert found(report) == [("core.undefined", "one")] * errors


def test_solving_allows_for_rounding_and_reports_no_solution():
    m = toy()
    target = m.input("target", MONEY, "Target")
    root = sdk.solve(lambda x: 1_000_000 * (1 + x) ** 2 - target, low="-0.5", high="0.5")
    m.result("x", RATE, "X", formula=root)
    assert compute_toy(m, {"target": 1_210_000})["x"] == D("0.1")
    # The target stands for ±500, which is ±0.000227 in x.
    assert found(check_toy(m, {"target": 1_210_000, "x": "10.021%"})) == []
    assert found(check_toy(m, {"target": 1_210_000, "x": "10.024%"})) == [("zz.x", "x")]
    assert found(check_toy(m, {"target": 9_000_000, "x": "10%"})) == [("core.undefined", "x")]


@pytest.mark.parametrize(("rate", "factor"), [("10%", "0.57619048"), ("0%", "0.5")])
def test_annuity(rate, factor):
    m = toy()
    m.result("factor", FACTOR, "F", formula=sdk.annuity_factor(m.input("rate", RATE, "R"), 2))
    assert compute_toy(m, {"rate": rate})["factor"] == D(factor)


@pytest.mark.parametrize(
    ("start", "latest"),
    [
        ("2010-08-31", date(2010, 2, 28)),
        ("2012-08-31", date(2012, 2, 29)),
        ("2010-01-01", date(2009, 7, 1)),
    ],
)
def test_months_back_from_a_months_end(start, latest):
    m = toy()
    filed, begins = m.input("filed", DATE, "Filed"), m.input("begins", DATE, "Begins")
    m.require("early", filed <= sdk.add_months(begins, -6), "Early", clause="1", at=filed)
    assert found(check_toy(m, {"filed": latest, "begins": start})) == []
    (finding,) = check_toy(
        m, {"filed": date.fromordinal(latest.toordinal() + 1), "begins": start}
    ).findings
    assert finding.expected == latest.isoformat()


@pytest.mark.parametrize(
    ("equity", "debt", "wacc"),
    [("6.40%", "2.63%", "5.58"), ("6.48%", "2.24%", "5.44"), ("7.07%", "2.24%", "5.83")],
)
def test_the_waccs_published_in_cnmc_circular_2_2019(equity, debt, wacc):
    m = toy()
    sdk.cost_of_capital(m, clause="1")
    inputs = {"equity_share": "50%", "debt_share": "50%", "tax_rate": "25%"}
    inputs |= {"return_on_equity": equity, "cost_of_debt": debt}
    computed = compute_toy(m, {"cost_of_capital": inputs})["cost_of_capital"]["wacc"]
    assert round(100 * computed, 2) == D(wacc)
    assert check_toy(m, {"cost_of_capital": inputs | {"wacc": f"{wacc}%"}}).status == "pass"


def test_the_callers_decimal_context_does_not_matter():
    m = toy()
    m.result("third", MONEY, "Third", formula=m.input("a", MONEY, "A") / 3)
    with decimal.localcontext(prec=3):
        assert compute_toy(m, {"a": 1_000_000})["third"] == D("333333.33")
        assert check_toy(m, {"a": 1_000_001, "third": 333_334}).status == "pass"


def frozen(methodology, _):
    return Frozen(methodology)


@pytest.mark.parametrize(
    ("declare", "cause"),
    [
        (lambda m, x: m.result("r", MONEY, "R", formula=x), "from outside"),
        (lambda m, x: m.year * 0.5, "not an exact number"),
        (lambda m, x: m.year * "0.5", "is text"),
        (lambda m, x: max(m.year, 1), "no truth value"),
        (lambda m, x: m.require("r", 1 > 0, "M", clause="1", at=m.year), "no formula"),
        (lambda m, x: m.input("rows", MONEY, "R"), "declared twice"),
        (lambda m, x: m.require("r", m.year > 1, "M", clause="", at=m.year), "cites no clause"),
        (lambda m, x: m.input("k", category("a"), "K").equals("b"), "not one of"),
        (lambda m, x: RATE.with_step("0.005"), "power of ten"),
    ],
)
def test_a_bad_declaration_fails_on_loading(declare, cause):
    m, *_, amount = with_rows()
    with pytest.raises(DeclarationError, match=cause):
        frozen(m, declare(m, amount))


def test_a_circular_plugin_leaves_the_filing_unchecked():
    m = toy()
    a = m.input("a", MONEY, "A", domain=SIGNED)
    a.derive(m.result("b", MONEY, "B", formula=a + 1))
    report = check_toy(m, {"a": 1})
    assert report.status == "unchecked"
    assert "depends on itself" in report.findings[0].message


def test_an_interval_holds_every_value_that_its_formula_can_take():
    random, tried = Random(1), 0

    def formula(cells, depth):
        if not depth:
            return random.choice(cells)
        name = random.choice(["+", "-", "*", "/", "min", "max", "sum", "abs", "neg", "choose"])
        args = [formula(cells, depth - 1) for _ in range(1 if name in ("abs", "neg") else 2)]
        if name == "choose":
            test = Op(random.choice(["<", "<=", ">", ">=", "="]), tuple(random.sample(cells, 2)))
            args.insert(0, test)
        return Op(name, tuple(args))

    for _ in range(1500):
        cells = [Cell(None, None) for _ in range(3)]
        spans = {cell: tuple(sorted(D(random.randint(-9, 9)) for _ in range(2))) for cell in cells}
        values = {cell: D(random.randint(*map(int, spans[cell]))) for cell in cells}
        expr = formula(cells, 2)
        try:
            value = points.point(expr, values.get)
            low, high = intervals.span(expr, spans.get)
        except UnavailableError:
            continue
        tried += 1
        assert low <= value <= high
    assert tried > 1000


@pytest.mark.parametrize(
    ("f", "root", "most_calls"),
    [
        (lambda x: x * x - 2, "1.414213562373095048801689", 24),
        (lambda x: 3 - x**9, "1.129830963909753032612166", 24),
        (lambda x: Decimal(1 if x >= Decimal("0.3") else -1000), "0.3", 122),
        (lambda x: min(x - 1, Decimal(0)), "1", 122),
    ],
    ids=["rising", "falling", "a jump", "flat"],
)
def test_a_root_is_found_to_24_places(f, root, most_calls):
    calls = []
    with exact_arithmetic():
        assert root_of(lambda x: calls.append(x) or f(x), Decimal(0), Decimal(5)) == Decimal(root)
    assert len(calls) <= most_calls
