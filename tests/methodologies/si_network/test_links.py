"""A filing against the earlier filings of its licensee."""

from decimal import Decimal

import pytest

import tariffcheck
from methodologies.si_network.calculation import next_filing
from support import FILINGS, at, edited, examples, found, recomputed
from tariffcheck.sdk.testing import load

FIRST = load(FILINGS / "compliant" / "si-network-2003.json")
SECOND = load(FILINGS / "compliant" / "si-network-2003-second-year.json")
THIRD = tariffcheck.compute(next_filing(SECOND, Decimal("0.028")))
ENERGY, POWER = "tariffs[2].energy[1]", "tariffs[0].power[1]"


def last_of(*filings):
    return tariffcheck.check(*filings).filings[-1]


def changed(filing, path, amount):
    return edited(filing, {path: at(filing, path) + Decimal(amount)})


def link_errors(report):
    assert report.status != "unchecked", report.findings
    return [(rule, figure) for rule, figure in found(report) if rule.endswith("-carried-over")]


def unchecked_links(report):
    return {entry.rule for entry in report.not_checked if entry.rule.endswith("-carried-over")}


def next_period(opening_error=0):
    """2006 to 2008, on the same plan, from the assets and prices with which 2005 ended."""
    filing = next_filing(SECOND, Decimal("0.028"))
    filing["year"] = 2006
    filing["period"] |= {"first_year": 2006, "last_year": 2008}
    for holder in (filing, *filing["businesses"]):
        for row in holder["years"]:
            row["year"] += 3
    for business, before in zip(filing["businesses"], THIRD["businesses"], strict=True):
        closing = before["years"][2]["assets"]["closing"] + opening_error
        business["assets"] = [{"name": "Network", "kind": "fixed_assets", "net_value": closing}]
    for tariff in filing["tariffs"]:
        for row in (*tariff.get("power", ()), *tariff["energy"]):
            row["old_price"] = row["new_price"]
    return tariffcheck.compute(filing)


def test_a_whole_period_passes_with_every_link_checked():
    reports = tariffcheck.check(THIRD, FIRST, SECOND).filings
    assert [report.findings for report in reports] == [(), (), ()]
    assert unchecked_links(reports[0]) == unchecked_links(reports[2]) == set()


def test_alone_a_filing_lists_its_links_as_not_checked():
    names = ("prices", "assets", "index", "x")
    assert unchecked_links(last_of(SECOND)) == {f"si.{name}-carried-over" for name in names}


@pytest.mark.parametrize(("row", "step"), [(ENERGY, "0.001"), (POWER, "0.01"), (POWER, "-0.01")])
def test_old_prices_are_last_years_new_ones(row, step):
    path = f"{row}.old_price"
    filing = tariffcheck.compute(changed(SECOND, path, step))
    assert found(last_of(filing)) == []
    (finding,) = last_of(FIRST, filing).findings
    assert (finding.rule, finding.figure) == ("si.prices-carried-over", path)
    assert finding.expected == at(FIRST, f"{row}.new_price")


def test_rows_meet_by_name_and_not_by_place():
    tariffs = [tariff | {"energy": tariff["energy"][::-1]} for tariff in SECOND["tariffs"][::-1]]
    report = last_of(FIRST, SECOND | {"tariffs": tariffs, "businesses": SECOND["businesses"][::-1]})
    assert (report.findings, unchecked_links(report)) == ((), set())


@pytest.mark.parametrize("row", ["tariffs[3]", "businesses[2]"])
def test_a_renamed_row_does_not_slip_through_in_silence(row):
    report = last_of(FIRST, edited(SECOND, {f"{row}.name": "Renamed"}))
    assert {rule for rule, _ in found(report, "warning")} == {"core.unmatched-row"}
    assert found(report) == []


def test_a_year_opens_with_the_very_figure_that_the_last_closed_with():
    opening = "businesses[1].years[1].assets.opening"
    filing = changed(SECOND, opening, 1)
    assert found(last_of(filing)) == []
    assert found(last_of(FIRST, filing)) == [("si.assets-carried-over", opening)]


def test_last_years_investment_cannot_be_restated():
    filing = tariffcheck.compute(changed(SECOND, "businesses[1].years[0].assets.investment", 10**5))
    assert found(last_of(filing)) == []
    expected = ("si.assets-carried-over", "businesses[1].years[1].assets.opening")
    assert found(last_of(FIRST, filing)) == [expected]


@pytest.mark.parametrize("error", [0, 1])
def test_a_period_opens_with_the_assets_that_the_last_closed_with(error):
    paths = [f"businesses[{n}].years[0].assets.opening" for n in range(3)]
    expected = [("si.assets-carried-over", path) for path in paths if error]
    assert sorted(link_errors(last_of(FIRST, SECOND, THIRD, next_period(error)))) == expected


def test_an_old_plan_does_not_speak_for_a_later_year():
    report = last_of(FIRST, next_period(10**6))
    assert link_errors(report) == [] and "si.assets-carried-over" in unchecked_links(report)


def test_a_past_index_cannot_be_restated():
    filing = tariffcheck.compute(changed(SECOND, "years[0].price_index", "0.001"))
    assert found(last_of(FIRST, filing)) == [("si.index-carried-over", "years[0].price_index")]


def test_x_cannot_be_reset_within_the_period():
    costs = "businesses[0].years[2].operating_costs.non_controllable"
    filing = tariffcheck.compute(changed(SECOND, costs, 10**8))
    assert found(last_of(filing)) == []
    figures = {
        figure for rule, figure in found(last_of(FIRST, filing)) if rule == "si.x-carried-over"
    }
    assert figures == {"smoothing.x", "businesses[0].smoothing.x"}


def other_version(filing):
    costs = "businesses[0].years[0].assets.investment"
    return recomputed(
        changed(filing, f"{ENERGY}.new_price", "-0.001"), {costs: at(filing, costs) * 2}
    )


@pytest.mark.parametrize("filing", [FIRST, SECOND], ids=["2003", "2004"])
def test_two_versions_of_one_application_are_not_held_against_each_other(filing):
    reports = tariffcheck.check(filing, other_version(filing)).filings
    assert [link_errors(report) for report in reports] == [[], []]


def test_a_filing_may_follow_either_version_of_last_year():
    report = last_of(other_version(FIRST), FIRST, SECOND)
    assert report.findings == ()
    assert {"si.prices-carried-over", "si.assets-carried-over"} <= unchecked_links(report)


def test_two_versions_that_agree_still_bind():
    filing = tariffcheck.compute(changed(SECOND, f"{POWER}.old_price", 1))
    expected = ("si.prices-carried-over", f"{POWER}.old_price")
    assert link_errors(last_of(FIRST, other_version(FIRST), filing)) == [expected]


def test_another_licensee_is_no_predecessor():
    report = last_of(other_version(FIRST) | {"licensee": "Example Other"}, SECOND)
    assert report.findings == () and "si.prices-carried-over" in unchecked_links(report)


def test_the_examples_raise_no_error_against_each_other():
    paths = [*examples("compliant", "si-network-2003"), *examples("faulty", "si-network-2003")]
    reports = tariffcheck.check(*paths).filings
    assert [report.status for report in reports] == ["pass"] * 2 + ["fail"] * 3
    assert not any(map(link_errors, reports))
