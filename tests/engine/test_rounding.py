"""The rounding rule, clause by clause, on `total = a + b` and `earned = rate × total`."""

from decimal import Decimal as D  # noqa: N817

import pytest

from support import found
from support.toy import check_toy, toy
from tariffcheck.sdk import MONEY, RATE


def simple(**rate_options):
    m = toy()
    a, b = m.input("a", MONEY, "A"), m.input("b", MONEY, "B")
    rate = m.input("rate", RATE, "Rate", default="10%", **rate_options)
    total = m.result("total", MONEY, "Total", formula=a + b)
    m.result("earned", MONEY, "Earned", formula=rate * total)
    return m


def passes(figures, methodology=None):
    report = check_toy(methodology or simple(), figures)
    assert report.status != "unchecked", report.findings
    return report.status == "pass"


@pytest.mark.parametrize(
    ("total", "consistent"),
    [("3001000", True), ("3001001", False), ("2999000", True), ("2998999", False)],
)
def test_round_inputs_stand_for_half_the_coarsest_step_and_no_more(total, consistent):
    assert passes({"a": 1_000_000, "b": 2_000_000, "total": D(total)}) is consistent


def test_intervals_are_closed():
    figures = {"a": D("1000.5"), "b": 0}  # from 1000.45 to 1000.55
    assert passes(figures | {"total": D("1000.6")})  # from 1000.55
    assert not passes(figures | {"total": D("1000.56")})  # from 1000.555


def test_a_precise_figure_has_a_narrow_interval():
    figures = {"a": 1_000_001, "b": 2_000_001}
    assert passes(figures | {"total": 3_000_003})
    assert not passes(figures | {"total": 3_000_004})


def test_fewer_digits_buy_no_tolerance():
    report = check_toy(simple(), {"a": 1_234_567, "b": 0, "total": 1_200_000})
    assert found(report) == [("zz.total", "total")]
    assert "more coarsely" in report.findings[0].hint
    assert report.findings[0].tolerance == D("500.5")


@pytest.mark.parametrize("written", ["1235000", "1235000.000", "1.235e6"])
def test_trailing_zeros_change_nothing(written):
    assert passes({"a": 1_234_567, "b": 0, "total": D(written)})


def test_an_input_of_zero_is_exact_but_a_result_of_zero_is_not():
    assert not passes({"a": 0, "b": 0, "total": 1})
    assert passes({"a": 401, "b": 0, "total": 0})


def test_a_rate_is_exact_unless_it_is_measured():
    figures = {"a": 10**9 + 1, "b": 0, "rate": "10%", "earned": 100_040_001}
    assert not passes(figures)
    assert passes(figures, simple(measured=True))


def test_steps_count_after_amounts_in():
    figures = {"amounts_in": "millions", "a": D("1.234567"), "b": 0}
    assert passes(figures | {"total": D("1.235")})
    assert not passes(figures | {"total": D("1.23")})


def test_float_noise_neither_fails_a_figure_nor_makes_it_precise():
    assert passes({"a": 1_234_567, "b": 0, "total": D("1235000.0000000002")})
    assert passes({"a": 1_234_567, "b": 0, "total": D("1234999.9999999998")})
    m = toy()
    m.require("one", (m.input("x", RATE, "X") + D("0.7")).equals(1), "Sum", clause="1", at=m.year)
    assert passes({"x": D("0.30000000000000004")}, m)
    assert not passes({"x": D("0.3000001")}, m)


@pytest.mark.parametrize(
    ("earned", "consistent"),
    [("123456.7", True), ("123500.01", False), ("123499.99", True), ("123456.01", False)],
)
def test_later_formulas_may_use_anything_from_the_computed_to_the_stated_value(earned, consistent):
    figures = {"a": 1_234_567, "b": 0, "total": 1_235_000, "earned": D(earned)}
    assert passes(figures) is consistent


@pytest.mark.parametrize("total", [1_234_461, 1_234_460, 1_234_500, 1_234_000])
def test_an_omitted_result_may_have_been_rounded_to_any_step(total):
    """To the hundred it goes up, though to the thousand it goes down."""
    figures = {"a": 1_234_461, "b": 0, "rate": "0.123"}
    assert passes(figures | {"earned": D("0.123") * total})
    assert not passes(figures | {"earned": D("0.123") * 1_234_503})


def many_round_rows(excess):
    m = toy()
    rows = m.table("rows", "Rows")
    total = rows.sum(rows.input("amount", MONEY, "Amount"))
    m.set_revenue(m.result("revenue", MONEY, "Revenue", formula=total))
    return check_toy(m, {"rows": [{"amount": 10_000}] * 1000, "revenue": 10_000_000 + excess})


def test_many_round_rows_cannot_hide_real_money():
    assert many_round_rows(5000).findings == ()  # 0.05% exactly
    (finding,) = many_round_rows(5001).findings
    assert (finding.rule, finding.impact) == ("core.unexplained-gap", 5001)
