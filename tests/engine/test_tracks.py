"""One mistake, one finding, one price: on `revenue = (a + b) × rate + extra`."""

from decimal import Decimal as D  # noqa: N817

import pytest

from support import found
from support.toy import check_toy, toy
from tariffcheck.sdk import FLAG, MONEY, RATE, TEXT, price, quantity

RIGHT = {"a": 6_000_001, "b": 3_999_999, "x": "4%", "y": "6%", "extra": 500_001}
RIGHT |= {"base": 10_000_000, "rate": "10%", "earned": 1_000_000, "revenue": 1_500_001}


def chain(cap=None):
    m = toy()
    a, b = m.input("a", MONEY, "A"), m.input("b", MONEY, "B")
    x, y = m.input("x", RATE, "X"), m.input("y", RATE, "Y")
    extra = m.input("extra", MONEY, "Extra")
    base = m.result("base", MONEY, "Base", formula=a + b)
    rate = m.result("rate", RATE, "Rate", formula=x + y)
    earned = m.result("earned", MONEY, "Earned", formula=base * rate)
    m.set_revenue(m.result("revenue", MONEY, "Revenue", formula=earned + extra))
    if cap:
        m.limit("cap", extra, "Extra is capped.", clause="2", at_most=base / cap)
    return m


def summary(changes, methodology=None):
    report = check_toy(methodology or chain(), RIGHT | changes)
    return {f.figure: (f.impact, list(f.consequences)) for f in report.findings}


def test_a_carried_mistake_has_consequences_and_a_price():
    changes = {"base": 12_000_000, "earned": 1_200_000, "revenue": 1_700_001}
    assert summary(changes) == {"base": (200_000, ["earned", "revenue"])}


def test_a_misprint_that_nothing_follows_costs_nothing():
    assert summary({"base": 12_000_000}) == {"base": (0, [])}


def test_a_mistake_is_followed_through_omitted_results():
    changes = {"base": 12_000_000, "earned": None, "revenue": 1_700_001}
    assert summary(changes) == {"base": (200_000, ["revenue"])}


def test_a_result_that_agrees_with_neither_track_is_a_second_finding():
    changes = {"base": 12_000_000, "earned": 1_230_000, "revenue": 1_730_001}
    assert summary(changes) == {"base": (200_000, ["revenue"]), "earned": (30_000, ["revenue"])}


def test_two_mistakes_that_multiply_are_not_counted_twice():
    changes = {"base": 12_000_000, "rate": "15%", "earned": 1_800_000, "revenue": 2_300_001}
    result = summary(changes)
    assert [consequences for _, consequences in result.values()] == [["earned", "revenue"]] * 2
    assert sum(impact for impact, _ in result.values()) == 800_000


def test_a_misprint_below_a_carried_mistake_makes_no_third_finding():
    changes = {"base": 12_000_000, "earned": 2_100_000, "revenue": 1_700_001}
    assert summary(changes) == {"base": (200_000, ["revenue"]), "earned": (0, [])}


@pytest.mark.parametrize(("revenue", "impact"), [(1_500_301, 300), (1_500_001, 0)])
def test_an_effect_within_later_rounding_is_still_priced(revenue, impact):
    changes = {"a": 6_000_000, "b": 4_000_000, "extra": 500_000, "base": 10_003_001}
    result = summary(changes | {"earned": None, "revenue": revenue - 1})
    assert round(result["base"][0]) == impact


def test_a_breached_cap_is_one_finding_and_revenue_is_recomputed_with_the_cap():
    report = check_toy(chain(cap=25), RIGHT)
    (finding,) = report.findings
    assert (finding.figure, finding.expected, finding.impact) == ("extra", 400_000, 100_001)
    assert (report.revenue.filed, report.revenue.recomputed) == (1_500_001, 1_400_000)


@pytest.mark.parametrize(("extra", "breached"), [(500_000, False), (500_001, True)])
def test_a_cap_at_its_edge(extra, breached):
    changes = {"extra": extra, "revenue": 1_000_000 + extra}
    assert bool(summary(changes, chain(cap=20))) is breached


def test_a_cap_that_only_a_mistake_lifts_is_its_consequence():
    changes = {"base": 13_000_000, "earned": 1_300_000, "revenue": 1_800_001}
    assert summary(changes, chain(cap=25)) == {"base": (400_001, ["extra", "earned", "revenue"])}


@pytest.mark.parametrize(
    ("base", "hint"),
    [
        (1_000_000_000, "100 times too large"),
        (10_000, "1,000 times too small"),
        (-10_000_000, "wrong sign"),
        (6_000_001, "leaves out b"),
        (16_000_001, "counts a twice"),
        (2_000_002, "takes b with the wrong sign"),
    ],
)
def test_general_slips(base, hint):
    (finding,) = check_toy(chain(), RIGHT | {"base": base}).findings
    assert hint in finding.hint


def test_no_hint_unless_it_gives_the_filed_figure():
    (finding,) = check_toy(chain(), RIGHT | {"base": 12_345_678}).findings
    assert finding.hint is None


def register():
    m = toy()
    rows = m.table("rows", "Rows")
    rows.input("name", TEXT, "Name")
    disputed = rows.input("disputed", FLAG, "Disputed", default=False)
    doubled = rows.result("twice", MONEY, "Twice", formula=2 * rows.input("once", MONEY, "Once"))
    revenue = m.result("revenue", MONEY, "Revenue", formula=rows.sum(doubled))
    energy = m.input("energy", quantity("kWh", step=1), "Energy", default=10_000)
    m.result(
        "price", price("EUR/kWh", step="0.01"), "P", formula=revenue / energy, billed_on=energy
    )
    m.set_revenue(revenue)
    return m, disputed


def rows_with(*slips, **more):
    rows = [
        {"name": f"R{n}", "once": 5001, "twice": 10_002 + s, **more} for n, s in enumerate(slips)
    ]
    return {"rows": rows, "revenue": sum(row["twice"] for row in rows)}


def test_many_mistakes_under_one_rule_are_each_priced():
    slips = [(n + 1) * 10 * (-1) ** n for n in range(80)]
    report = check_toy(register()[0], rows_with(*slips))
    impacts = {finding.figure: finding.impact for finding in report.findings}
    assert impacts == {f"rows[{n}].twice": slip for n, slip in enumerate(slips)}


def severities(figures):
    m, disputed = register()
    m.set_materiality(1000, clause="3", unless=(disputed,))
    return [(f.rule, f.severity) for f in check_toy(m, figures).findings]


@pytest.mark.parametrize(("slip", "severity"), [(999, "note"), (1000, "error"), (-1000, "error")])
def test_materiality_at_its_edge(slip, severity):
    assert severities(rows_with(slip)) == [("zz.twice", severity)]


def test_a_flag_lifts_the_threshold():
    assert severities(rows_with(11, disputed=True)) == [("zz.twice", "error")]


def test_notes_that_add_up_are_one_error_and_notes_that_cancel_are_none():
    notes = [("zz.twice", "note")] * 2
    assert severities(rows_with(501, 499)) == [("core.materiality", "error"), *notes]
    assert severities(rows_with(901, -901)) == notes


@pytest.mark.parametrize(("stated", "severity"), [("1.09", "note"), ("1.11", "error")])
def test_a_price_is_judged_by_what_it_bills(stated, severity):
    assert severities(rows_with(0) | {"price": D(stated)}) == [("zz.price", severity)]


def test_division_by_zero_names_the_figure_and_never_passes():
    figures = rows_with(0) | {"energy": 0, "price": 1}
    report = check_toy(register()[0], figures)
    assert found(report) == [("core.division-by-zero", "price")]
    assert check_toy(register()[0], figures, ignore=("core",)).status == "unchecked"


def test_rounding_twice_does_not_breach_a_cap_that_the_inputs_keep():
    m = toy()
    a = m.input("a", MONEY, "A")
    total = m.result("total", MONEY, "Total", formula=m.result("row", MONEY, "Row", formula=a + 0))
    m.limit("cap", total, "Capped.", clause="1", at_most=a)
    assert check_toy(m, {"a": 81_483, "row": 81_500, "total": 82_000}).findings == ()


@pytest.mark.parametrize("option", [{"required": False}, {"may_be_absent": True}])
def test_leaving_out_an_optional_part_cannot_switch_off_the_check_of_revenue(option):
    m = toy()
    a = m.input("a", MONEY, "A")
    bonus = m.section("bonus", "Bonus", **option).input("amount", MONEY, "Amount")
    m.result("twice", MONEY, "Twice", formula=2 * a)
    m.set_revenue(m.result("revenue", MONEY, "Revenue", formula=a + bonus))
    report = check_toy(m, {"a": 1000, "twice": 2000, "revenue": 9000})
    assert report.status == "unchecked"
    assert "revenue cannot be recomputed, as the filing has no bonus" in report.findings[0].message


@pytest.mark.parametrize(("tariff", "billed"), [("3", [500]), ("2", [None])])
def test_a_wrong_price_says_what_it_bills_unless_the_tariff_ignores_it(tariff, billed):
    m, unit = toy(), price("EUR/kWh", step="0.01")
    energy = m.input("energy", quantity("kWh", step=1), "Energy")
    cost = m.result(
        "cost", unit, "Cost", formula=m.input("a", MONEY, "A") / energy, billed_on=energy
    )
    m.result("tariff", unit, "Tariff", formula=cost + 0, headline=True, billed_on=energy)
    report = check_toy(m, {"energy": 500, "a": 1001, "cost": 3, "tariff": D(tariff)})
    assert [finding.billed and round(finding.billed, -1) for finding in report.findings] == billed


@pytest.mark.parametrize("stated", [{}, {"twice": 202}])
def test_a_small_disallowed_amount_is_found_whether_or_not_it_is_stated(stated):
    m = toy()
    twice = m.result("twice", MONEY, "Twice", formula=2 * m.input("once", MONEY, "Once"))
    m.disallow("out", twice, "It stays out.", clause="1", when=m.year > 2000)
    assert found(check_toy(m, {"once": 101} | stated)) == [("zz.out", "twice")]


def test_an_impossible_result_is_quoted_as_computed_though_a_cap_then_cuts_it():
    m = toy()
    share = m.result("share", RATE, "Share", formula=m.input("part", MONEY, "Part") / 1001)
    m.limit("cap", share, "Capped.", clause="1", at_most=D("0.1"))
    messages = {f.rule: f.message for f in check_toy(m, {"part": 2002}).findings}
    assert "comes to 200%, and cannot be above 100%" in messages["core.schema"]
