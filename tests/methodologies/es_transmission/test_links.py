"""A filing against the same group's filing for the year before."""

from decimal import Decimal

import pytest

import tariffcheck
from support import FILINGS, REMOVE, at, check_one, edited, found, recomputed, save
from tariffcheck.sdk.testing import load

EARLIER = load(FILINGS / "compliant" / "es-transmission-1998-year-before.json")
LATER = load(FILINGS / "compliant" / "es-transmission-1998.json")
RULES = {
    "es.base-carried-over",
    "es.direct-carried-over",
    "es.tendered-carried-over",
    "es.rate-carried-over",
    "es.base-unchanged",
    "es.inflation-history",
    "es.efficiency-history",
}
ANOTHER_BASE = {"base_1998.companies[1].company": "Eléctricas Reunidas de Zaragoza"}


@pytest.fixture
def together(tmp_path):
    def check(later, earlier=EARLIER):
        save(tmp_path / "earlier.json", earlier)
        save(tmp_path / "later.json", later)
        return max(tariffcheck.check(tmp_path).filings, key=lambda report: report.year)

    return check


def unchecked(report):
    return {entry.rule for entry in report.not_checked} & RULES


def test_consecutive_years_agree(together):
    report = together(LATER)
    assert (report.findings, unchecked(report)) == ((), set())


def test_either_year_may_be_unrounded(together):
    assert together(tariffcheck.compute(LATER)).findings == ()
    assert together(LATER, tariffcheck.compute(EARLIER)).findings == ()


def test_last_year_may_have_rounded_its_index(together):
    base = 14_010 * Decimal("1.0241")
    earlier = edited(EARLIER, {"base_1998.indexed": base, "remuneration.total": 16_159})
    assert check_one(earlier).findings == ()
    assert together(recomputed(LATER, {"previous_year.indexed_base": base}), earlier).findings == ()


def test_without_last_year_the_links_are_not_checked(together):
    assert unchecked(check_one(LATER)) == RULES
    assert unchecked(together(LATER, edited(EARLIER, {"licensee": "Example Rival"}))) == RULES


@pytest.mark.parametrize(
    ("path", "change", "rule"),
    [
        ("previous_year.indexed_base", "0.2", "es.base-carried-over"),
        ("previous_year.direct_assets", "0.2", "es.direct-carried-over"),
        ("previous_year.tendered_assets", "0.2", "es.tendered-carried-over"),
        ("direct_assets.previous_rates.rate_of_return", "0.0001", "es.rate-carried-over"),
        ("indexation.years[0].efficiency_x", "-0.004", "es.efficiency-history"),
        ("indexation.years[1].efficiency_y", "-0.004", "es.efficiency-history"),
        ("indexation.years[1].previous_estimate", "0.001", "es.inflation-history"),
    ],
)
def test_a_changed_figure_is_one_finding(together, path, change, rule):
    filing = recomputed(LATER, {path: at(LATER, path) + Decimal(change)})
    assert found(check_one(filing)) == []
    assert found(together(filing)) == [(rule, path)]


def test_an_inflated_carry_over_is_priced(together):
    path = "previous_year.direct_assets"
    (finding,) = together(recomputed(LATER, {path: at(LATER, path) + 100})).findings
    # Indexed by 2% − 1%, and counted again in the incentive.
    expected = 100_000_000 * (Decimal("1.01") + Decimal("0.9785") / Decimal("0.97") - 1)
    assert abs(finding.impact - expected) < 1


def test_revised_inflation_must_be_declared(together):
    filing = recomputed(LATER, {"indexation.years[0].previous_estimate": REMOVE})
    assert found(together(filing)) == [("es.inflation-history", "indexation.years[0].inflation")]


def test_the_base_changes_only_by_a_transfer(together):
    assert found(together(recomputed(LATER, ANOTHER_BASE))) == [
        ("es.base-unchanged", "base_1998.cost")
    ]
    report = together(recomputed(LATER, ANOTHER_BASE | {"base_1998.transferred": True}))
    assert report.findings == ()
    assert "es.transfers" in [item.rule for item in report.for_review]


def test_a_transfer_leaves_last_year_as_it_was(together):
    changes = {"base_1998.transferred": True, "previous_year.indexed_base": 14_600}
    report = together(recomputed(LATER, ANOTHER_BASE | changes))
    assert found(report) == [("es.base-carried-over", "previous_year.indexed_base")]


def test_the_examples_raise_nothing_against_each_other():
    paths = sorted(FILINGS.glob("*/es-transmission-1998*.json"))
    reports = tariffcheck.check(paths).filings
    assert len(reports) == len(paths) > 2
    assert not {rule for report in reports for rule, _ in found(report)} & RULES
