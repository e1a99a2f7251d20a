"""The study's own figures: the only ones here that somebody else computed."""

from decimal import Decimal

import pytest

import tariffcheck
from support import FILINGS, REMOVE, at, check_one, edited, examples, found
from tariffcheck.sdk.testing import load

SPREADSHEET = load(FILINGS / "published" / "hr-transmission-2003.json")
REPORT = load(FILINGS / "published" / "hr-transmission-2003-report.json")
PUBLISHED = examples("published", "hr-transmission-2003")


@pytest.fixture(scope="module")
def from_inputs():
    """The report's filing states no workings, so taking these out leaves only inputs."""
    results = ("revenue_requirement", "allowed_revenue", "one_part_fee", "two_part_fee")
    others = ("incentive", "past_losses")
    return tariffcheck.compute(edited(REPORT, dict.fromkeys(results + others, REMOVE)))


@pytest.mark.parametrize(
    ("figure", "printed"),
    [
        ("allowed_revenue", "846532155"),
        ("revenue_requirement", "846532155"),
        ("one_part_fee.fee", "5.82"),
        ("two_part_fee.energy_fee", "0.77"),
        ("two_part_fee.delivery_400_220kv.demand_fee", "7.62"),
        ("two_part_fee.delivery_110kv.demand_fee", "15.62"),
        ("two_part_fee.delivery_medium_voltage.demand_fee", "21.84"),
        ("depreciation.total", "237442667"),
        ("losses.cost", "107441488"),
        ("financing.loans[0].interest", "33855000"),
        ("two_part_fee.energy_cost", "119941488"),
        ("two_part_fee.demand_cost", "726590667"),
        ("cash_flow.closing_cash", "5724500"),
    ],
)
def test_inputs_alone_give_the_printed_results(from_inputs, figure, printed):
    assert at(from_inputs, figure).quantize(Decimal(printed)) == Decimal(printed)


@pytest.mark.parametrize("path", PUBLISHED, ids=lambda path: path.stem)
def test_the_errors_are_the_listed_ones(path):
    listed = [(e["rule"], e["figure"]) for e in load(path)["metadata"]["expected_errors"]]
    assert sorted(found(check_one(path))) == sorted(listed)


@pytest.mark.parametrize("path", PUBLISHED, ids=lambda path: path.stem)
def test_each_figure_marked_as_restored_or_inferred_is_in_the_filing(path):
    filing = load(path)
    marked = filing["metadata"]["restored"] + filing["metadata"]["inferred"]
    assert marked
    for mark in marked:
        assert at(filing, mark["figure"].replace("*", "0")) is not None


def test_the_spreadsheet_passes_with_losses_just_above_its_own_mark():
    report = check_one(SPREADSHEET)
    assert report.status == "pass"
    assert found(report, "warning") == [("hr.acceptable-losses", "losses.rate")]


def test_section_7_1_spreads_a_cost_that_it_did_not_compute():
    (slip,) = (f for f in check_one(REPORT).findings if f.rule == "hr.loss-recovery")
    assert (slip.filed, slip.expected) == (139_500_000, 628_500 * 22 * Decimal("7.4"))
    assert "30 EUR/MWh" in slip.hint
    assert slip.consequences == ("past_losses.fee_component",)
    assert slip.impact == 0


def test_the_report_is_accused_only_where_it_contradicts_itself():
    """Not where it differs from the slides' stand-ins for confidential costs."""
    assert {rule for rule, _ in found(check_one(REPORT))} == {
        "hr.loss-recovery",
        "hr.incentive-base",
    }


def test_the_deliveries_of_2001_differ_between_report_and_slides():
    assert ("hr.past-deliveries", "past_losses.domestic_mwh") in found(check_one(REPORT), "warning")


def test_the_report_passes_once_its_slips_are_mended():
    mended = {
        "past_losses.cost_to_recover": 102_300_000,
        "past_losses.fee_component": Decimal("0.73"),
        "incentive.base_energy_fee": Decimal("0.77"),
    }
    assert check_one(edited(REPORT, mended)).status == "pass"
