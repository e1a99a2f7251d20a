"""Suspect inputs, repeated rows, what a pass rests on, and the edition that a year belongs to."""

from decimal import Decimal as D  # noqa: N817

import pytest

from support import case, check_one, found, recomputed
from support.toy import check_toy, toy
from tariffcheck.sdk import MONEY, RATE, TEXT, price, quantity

RIGHT = {
    "costs": [{"name": "Staff", "amount": 1_234_567}, {"name": "Rent", "amount": 765_431}],
    "assets": 8_135_791,
    "rate": D("0.1"),
    "energy": 1_000_003,
    "earned": D("813579.1"),
    "written_off": D("406789.55"),
    "revenue": D("3220366.65"),
    "price": D("3.2204"),
}


def grid():
    m = toy()
    costs = m.table("costs", "Costs")
    costs.input("name", TEXT, "Name")
    amount = costs.input("amount", MONEY, "Amount")
    assets, rate = m.input("assets", MONEY, "Assets"), m.input("rate", RATE, "Rate", regulated=True)
    energy = m.input("energy", quantity("kWh", step=1), "Energy")
    earned = m.result("earned", MONEY, "Return", formula=rate * assets)
    written_off = m.result("written_off", MONEY, "Depreciation", formula=assets / 20)
    revenue = m.result(
        "revenue", MONEY, "Revenue", formula=costs.sum(amount) + earned + written_off
    )
    unit = price("EUR/kWh", step="0.0001")
    charged = m.result("price", unit, "Price", formula=revenue / energy, billed_on=energy)
    m.set_revenue(revenue)
    m.set_billed(charged * energy, clause="1", at_most=None)
    return m


def test_a_mistyped_input_is_one_error_with_the_value_that_fits():
    report = check_toy(grid(), RIGHT | {"assets": 8_315_791})
    (finding,) = report.findings
    assert (finding.rule, finding.figure) == ("core.suspect-input", "assets")
    assert (finding.filed, finding.expected) == (8_315_791, 8_135_791)
    assert {"earned", "written_off"} <= set(finding.consequences)
    assert report.revenue.recomputed == 1_999_998 + D("0.15") * 8_315_791


def test_two_independent_mistakes_stay_two():
    report = check_toy(grid(), RIGHT | {"earned": D("913579.1"), "written_off": D("386789.55")})
    assert sorted(found(report)) == [("zz.earned", "earned"), ("zz.written-off", "written_off")]


def test_a_pass_says_what_it_rests_on_and_what_the_prices_bill():
    report = check_toy(grid(), RIGHT, detail=True)
    assert report.revenue.billed == round(D("3.2204") * 1_000_003, 2)
    effects = {item.figure: float(item.effect) for item in report.rests_on}
    assert effects == pytest.approx(
        {
            "energy": -32_203.67,
            "costs[0].amount": 12_345.67,
            "assets": 12_203.69,
            "rate": 8_135.79,
            "costs[1].amount": 7_654.31,
        },
        rel=0.011,
    )
    assert list(map(abs, effects.values())) == sorted(map(abs, effects.values()), reverse=True)
    assert [item.figure for item in report.rests_on if item.regulated] == ["rate"]


def test_a_repeated_row_is_priced():
    again = {"costs": [*RIGHT["costs"], {"name": " rent", "amount": 765_431}]}
    carried = {"revenue": D("3985797.65"), "price": D("3.9858")}
    (finding,) = check_toy(grid(), RIGHT | again | carried).findings
    assert (finding.rule, finding.severity) == ("core.repeated-row", "error")
    assert (finding.figure, finding.impact) == ("costs[2]", 765_431)


def test_a_year_is_told_which_edition_it_belongs_to():
    filing = recomputed(case("rs-clean"), {"year": 2020, "cost_of_capital.tax_rate": "15%"})
    (warning,) = (f for f in check_one(filing).findings if f.rule == "core.edition")
    assert "2020 belongs to rs-transmission-2012" in warning.message
