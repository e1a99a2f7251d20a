"""What one year's filing must share with the last."""

from decimal import Decimal

import pytest

import tariffcheck
from support import FILINGS, REMOVE, at, edited, examples, found, recomputed
from tariffcheck.sdk.testing import load

FIRST = load(FILINGS / "compliant" / "hr-transmission-2003.json")
SECOND = load(FILINGS / "compliant" / "hr-transmission-2003-next-year.json")
LOAN = "financing.loans[1]"
# Without last year's columns, the opening balances are inputs that only the links can check.
BARE = edited(SECOND, {"cash_flow.previous_year": REMOVE, f"{LOAN}.previous_year": REMOVE})


def after_the_first(filing):
    reports = {report.year: report for report in tariffcheck.check(FIRST, filing).filings}
    assert found(reports[2004]) == []
    return reports[2005]


def raised(filing, path, by, **others):
    return recomputed(filing, {path: at(filing, path) + by} | others)


def carried_over(entries):
    return {entry.rule for entry in entries if entry.rule.endswith("-carried-over")}


@pytest.mark.parametrize("filing", [SECOND, BARE], ids=["with last year's columns", "without"])
def test_a_year_that_follows_on_passes_every_link(filing):
    report = after_the_first(filing)
    assert report.findings == ()
    assert carried_over(report.not_checked) == set()


def test_another_licensee_is_not_compared():
    report = after_the_first(edited(SECOND, {"licensee": "Example Other Grid"}))
    assert len(carried_over(report.not_checked)) == 5


@pytest.mark.parametrize(
    ("rule", "figure", "by"),
    [
        ("hr.cash-carried-over", "cash_flow.opening_cash", 1),
        ("hr.loan-carried-over", f"{LOAN}.opening_balance", 1),
        ("hr.fee-carried-over", "previous_fees.one_part_fee", Decimal("0.01")),
        ("hr.fee-carried-over", "previous_fees.energy_fee", Decimal("0.01")),
        ("hr.fee-carried-over", "previous_fees.delivery_400_220kv", Decimal("0.01")),
        ("hr.fee-carried-over", "previous_fees.delivery_110kv", Decimal("0.01")),
        ("hr.fee-carried-over", "previous_fees.delivery_medium_voltage", Decimal("0.01")),
    ],
)
def test_the_least_change_between_years_is_one_finding(rule, figure, by):
    assert found(after_the_first(raised(BARE, figure, by))) == [(rule, figure)]


def test_an_inflated_loan_costs_its_interest():
    (finding,) = after_the_first(raised(BARE, f"{LOAN}.opening_balance", 10**8)).findings
    rate = at(BARE, f"{LOAN}.reference_rate") + at(BARE, f"{LOAN}.premium")
    assert finding.rule == "hr.loan-carried-over"
    assert abs(finding.impact - rate * 10**8) < 1


def test_loans_meet_by_name_not_by_position():
    swapped = edited(SECOND, {"financing.loans": SECOND["financing"]["loans"][::-1]})
    assert after_the_first(swapped).findings == ()


def test_renaming_a_loan_hides_nothing():
    renamed = edited(BARE, {f"{LOAN}.name": "Refinanced loan"})
    assert found(after_the_first(renamed)) == []
    inflated = raised(renamed, f"{LOAN}.opening_balance", 10**6)
    assert found(after_the_first(inflated)) == [
        ("hr.debt-carried-over", "financing.opening_balance")
    ]


def test_assets_cannot_grow_between_two_filings():
    grown = {"assets[0].initial_cost": BARE["assets"][0]["initial_cost"] + 10**6}
    filing = raised(BARE, "asset_movements.categories[0].opening_cost", 10**6, **grown)
    assert found(after_the_first(filing)) == [
        ("hr.assets-carried-over", "asset_movements.total.opening_cost")
    ]


def test_the_examples_raise_no_errors_against_each_other():
    kinds = ("compliant", "faulty", "published")
    paths = [path for kind in kinds for path in examples(kind, "hr-transmission-2003")]
    for report in tariffcheck.check(paths).filings:
        assert carried_over(report.findings) == set()
