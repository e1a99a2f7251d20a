import json
from decimal import Decimal

import pytest

from support import CASES, FILINGS, REMOVE, at, case, check_one, edited, found, recomputed
from tariffcheck.sdk.testing import load

EXPECTED = json.loads((CASES / "expected.json").read_text())
FULL = load(FILINGS / "compliant" / "rs-transmission-2006.json")
CLEAN = case("rs-clean")
HISTORY = "system_operation.losses.history"


@pytest.mark.parametrize("name", [name for name in EXPECTED if name.startswith("rs-")])
def test_worked_case(name):
    report, expected = check_one(CASES / name, ignore=["core.incomplete"]), EXPECTED[name]
    assert sorted(figure for _, figure in found(report)) == sorted(expected["errors_at"])
    assert report.revenue.filed == expected["revenue_filed"]
    assert round(report.revenue.recomputed) == expected["revenue_recomputed"]
    if expected["errors_at"]:
        gap = expected["revenue_filed"] - expected["revenue_recomputed"]
        assert abs(sum(finding.impact for finding in report.findings) - gap) <= 2


def test_the_fee_case_is_located_and_names_its_slip():
    (finding,) = check_one(CASES / "rs-fee-on-itself.json").findings
    assert (finding.rule, finding.clause) == ("rs.regulatory-fee", "IV.2.1")
    assert (finding.line, finding.column) == (56, 23)
    assert (finding.filed, round(finding.expected)) == (70_247_462, 69_544_988)
    assert finding.hint == "the filed figure is 1% of revenue including the fee"
    assert len(finding.consequences) == 6


def test_the_wacc_case_names_its_slip():
    (finding,) = check_one(CASES / "rs-debt-grossed-up.json").findings
    assert "debt grossed up" in finding.hint


@pytest.mark.parametrize(
    ("figure", "value", "hint"),
    [
        ("cost_of_capital.wacc", "9.92%", "no gross-up"),  # 34% × 13.82% + 66% × 7.91%
        ("cost_of_capital.wacc", "9.40%", "post-tax"),  # the same, with debt × 0.9
        ("transmission.regulatory_fee", 30_750_860, "1% of operating costs"),
        ("transmission.assets.average", 27_224_381_000, "opening value alone"),
        ("tariff_elements.power", 7_478_457_769, "65%"),
    ],
)
def test_usual_slips(figure, value, hint):
    (finding,) = check_one(edited(CLEAN, {figure: value})).findings
    assert finding.figure == figure
    assert hint in finding.hint


def test_shares_must_sum_to_one():
    report = check_one(recomputed(CLEAN, {"cost_of_capital.debt_share": Decimal("0.67")}))
    assert found(report) == [("rs.capital-shares", "cost_of_capital.debt_share")]
    # One point more of debt at 7.91%, on both activities' assets, with the fee on top.
    assets = 27_234_744_006 + 6_508_023_981
    assert abs(report.findings[0].impact - Decimal("0.000791") * assets * Decimal("1.01")) < 1


@pytest.mark.parametrize(
    ("year", "tax", "warnings"),
    [
        (2012, "10%", []),
        (2012, "5%", ["rs.tax-rate"]),
        (2013, "15%", ["core.edition"]),
        (2013, "10%", ["core.edition", "rs.tax-rate"]),
        (2006, "10%", ["core.edition"]),
    ],
)
def test_tax_rate_and_edition_by_year(year, tax, warnings):
    report = check_one(recomputed(CLEAN, {"year": year, "cost_of_capital.tax_rate": tax}))
    assert sorted(rule for rule, _ in found(report, "warning")) == warnings
    assert report.status == "pass"


def test_a_tax_rate_that_is_not_known_is_not_checked():
    report = check_one(edited(CLEAN, {"year": 2026}))
    assert "rs.tax-rate" in [item.rule for item in report.not_checked]


def test_the_first_year_has_no_correction():
    report = check_one(edited(CLEAN, {"year": 2007}))
    assert {(f.rule, f.impact) for f in report.findings} == {
        ("rs.first-year-correction", Decimal("1.01") * 134_716_000),
        ("rs.first-year-correction", Decimal("1.01") * -24_135_000),
    }


def test_an_application_cannot_yet_have_its_outturn_but_can_have_last_years():
    unchecked = {item.rule for item in check_one(CLEAN).not_checked}
    assert unchecked & {"rs.outturn", "rs.correction"} == {"rs.correction"}


def test_keys_sum_to_a_hundred_percent():
    share = "common_items[1].keys[2].share"
    report = check_one(recomputed(FULL, {share: at(FULL, share) - Decimal("0.001")}))
    assert found(report) == [("rs.common-keys", "common_items[1]")]


def test_an_activity_cannot_hold_less_than_its_common_part():
    changes = {"common_items[0].kind": "other_revenues", "common_items[0].amount": 1_100_000_000}
    assert found(check_one(recomputed(FULL, changes))) == [
        ("rs.common-included", "transmission.other_revenues"),
        ("rs.common-included", "system_operation.other_revenues"),
    ]


@pytest.mark.parametrize(
    ("years", "enough"),
    [
        ((2006, 2007, 2008), True),
        ((2005, 2006, 2007), True),
        ((2004, 2005, 2006), False),
        ((2005, 2007, 2008), False),
        ((2007, 2008), False),
        ((2007, 2008, 2009), False),
    ],
)
def test_three_years_of_losses(years, enough):
    report = check_one(edited(FULL, {HISTORY: [{"year": y, "rate": "4%"} for y in years]}))
    assert found(report) == ([] if enough else [("rs.loss-history", "system_operation.losses")])


@pytest.mark.parametrize(("excess", "warned"), [("0", False), ("0.0001", True)])
def test_a_loss_rate_above_all_past_ones_is_our_own_warning(excess, warned):
    worst = max(row["rate"] for row in at(FULL, HISTORY))
    report = check_one(recomputed(FULL, {"system_operation.losses.rate": worst + Decimal(excess)}))
    assert ["tariffcheck's own" in finding.message for finding in report.findings] == [
        True
    ] * warned


@pytest.mark.parametrize(("change", "errors"), [(-5_336_383_000, 0), (-5_336_385_000, 1)])
def test_a_deduction_cannot_turn_negative(change, errors):
    figure = "transmission.assets.contributed_change"
    report = check_one(recomputed(CLEAN, {figure: change}))
    assert found(report) == [("rs.asset-deduction-balance", figure)] * errors


def test_negative_assets_are_a_warning():
    report = check_one(recomputed(CLEAN, {"system_operation.assets.contributed": 9 * 10**9}))
    assert {rule for rule, _ in found(report, "warning")} == {"rs.negative-assets"}


def test_without_loans_the_cost_of_debt_is_a_required_input():
    report = check_one(edited(CLEAN, {"cost_of_capital.cost_of_debt": REMOVE}))
    assert found(report) == [("core.schema", "cost_of_capital.cost_of_debt")]
    assert "cost_of_capital.loans" in report.findings[0].message
