"""Checks across filings, on the Serbian methodologies."""

from decimal import Decimal

import pytest

import tariffcheck
from support import FILINGS, REMOVE, at, case, edited, found, recomputed, save
from tariffcheck.sdk.testing import load

LAST_YEAR = case("rs-clean")
SUPPLY = load(FILINGS / "compliant" / "rs-supply-2007.json")
OPENING = "transmission.assets.opening"
PREVIOUS = "transmission.assets.previous_closing"


def following(excess=0, **changes):
    """2009, opening with what 2008 closed with, and `excess` more in transmission."""
    changes["year"] = 2009
    for activity, more in (("transmission", excess), ("system_operation", 0)):
        assets = LAST_YEAR[activity]["assets"]
        deductions = assets["contributed"] + assets["not_activated"]
        changes[f"{activity}.assets.net_value"] = assets["closing"] + deductions + more
    return recomputed(LAST_YEAR, changes)


def last_of(*filings):
    return tariffcheck.check(*filings).filings[-1]


def unchecked_rules(report):
    return {item.rule for item in report.not_checked}


def test_a_year_that_opens_where_the_last_closed_passes():
    report = last_of(LAST_YEAR, following())
    assert report.findings == ()
    assert "rs.assets-carried-over" not in unchecked_rules(report)


@pytest.mark.parametrize(("year", "listed"), [(2007, False), (2008, True)])
def test_the_first_year_has_no_earlier_filing_to_miss(year, listed):
    unchecked = unchecked_rules(last_of(edited(LAST_YEAR, {"year": year})))
    assert ("rs.assets-carried-over" in unchecked) == listed
    assert ("rs.correction-carried-over" in unchecked) == listed


def test_one_dinar_is_a_difference_since_it_is_the_same_figure():
    assert found(last_of(LAST_YEAR, following(1))) == [("rs.assets-carried-over", OPENING)]


def test_books_below_last_years_forecast_are_no_mistake():
    assert last_of(LAST_YEAR, following(-300_000_000)).findings == ()


def test_books_above_a_forecast_that_is_disclosed_are_a_warning():
    forecast = {PREVIOUS: at(LAST_YEAR, "transmission.assets.closing")}
    (finding,) = last_of(LAST_YEAR, following(10**9, **forecast)).findings
    assert (finding.severity, finding.rule) == ("warning", "rs.assets-above-forecast")


def test_the_forecast_cannot_be_misquoted():
    forecast = {PREVIOUS: at(LAST_YEAR, "transmission.assets.closing") + 10**9}
    report = last_of(LAST_YEAR, following(10**9, **forecast))
    assert found(report) == [("rs.assets-carried-over", PREVIOUS)]


def test_the_excess_is_priced_and_the_order_of_files_does_not_matter(tmp_path):
    later = save(tmp_path / "a.json", following(10**9))
    save(tmp_path / "b.json", LAST_YEAR)
    for jobs in (1, 2):
        (finding,) = tariffcheck.check(tmp_path, jobs=jobs).filings[0].findings
        wacc = Decimal("0.34") * Decimal("0.1382") / Decimal("0.9") + Decimal("0.052206")
        assert abs(finding.impact - 10**9 * wacc * Decimal("1.01")) < 1
        assert "b.json" in finding.message
    assert "rs.assets-carried-over" in unchecked_rules(last_of(later))


def test_going_on_from_the_corrected_figure_is_no_mistake():
    misprinted = edited(LAST_YEAR, {"transmission.assets.closing": 27_345_107_013})
    assert last_of(misprinted, following()).findings == ()


@pytest.mark.parametrize(
    "other",
    [
        edited(LAST_YEAR, {"licensee": "Another Transmission"}),
        edited(LAST_YEAR, {"year": 2009}),
        edited(LAST_YEAR, {"year": 2007}),
    ],
    ids=["another licensee", "another version", "not the year before"],
)
def test_unrelated_filings_are_not_compared(other):
    assert last_of(other, following(10**9)).findings == ()


def test_two_versions_of_last_year_that_differ_are_not_guessed_between():
    revised = recomputed(LAST_YEAR, {"transmission.assets.disposals": 0})
    report = last_of(LAST_YEAR, revised, following())
    assert report.findings == ()
    assert any("either may be the valid version" in item.reason for item in report.not_checked)


def test_two_versions_that_agree_still_speak():
    report = last_of(LAST_YEAR, edited(LAST_YEAR, {"metadata": "resubmitted"}), following(10**6))
    assert found(report) == [("rs.assets-carried-over", OPENING)]


@pytest.mark.parametrize(("correction", "impacts"), [(24_000_000, []), (34_000_000, [10_100_000])])
def test_the_correction_is_last_years_shortfall(correction, impacts):
    outturn = {"justified_revenue": 7_024_000_000, "actual_revenue": 7_000_000_000}
    closed = edited(LAST_YEAR, {"transmission.outturn": outturn})
    report = last_of(closed, following(**{"transmission.correction": correction}))
    assert [(f.rule, f.impact) for f in report.findings] == [
        ("rs.correction-carried-over", impact) for impact in impacts
    ]


@pytest.mark.parametrize(
    ("supplier", "excess", "errors"),
    [
        (SUPPLY["licensee"], "0", 0),
        (SUPPLY["licensee"], "0.01", 1),
        ("Other", "1", 0),
        (None, "1", 0),
    ],
)
def test_the_loss_price_is_that_of_the_wholesaler_named(supplier, excess, errors):
    losses = "system_operation.losses"
    price = at(SUPPLY, "wholesale.average_selling_price") + Decimal(excess)
    changes = {"year": SUPPLY["year"], f"{losses}.price_per_kwh": price, f"{losses}.cost": REMOVE}
    filing = recomputed(LAST_YEAR, changes | {f"{losses}.supplier": supplier})
    report = last_of(SUPPLY, filing)
    assert found(report) == [("rs.loss-price", f"{losses}.price_per_kwh")] * errors
    assert ("rs.loss-price" in unchecked_rules(report)) == (supplier != SUPPLY["licensee"])
