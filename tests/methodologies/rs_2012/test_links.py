from decimal import Decimal

import pytest

import tariffcheck
from methodologies.rs_2012.filings import BELGRADE, DISTRIBUTION, TRANSMISSION, rules
from support import at, edited, found, recomputed

BOTH = pytest.mark.parametrize("filing", [TRANSMISSION, DISTRIBUTION], ids=["tso", "dso"])
USE = "revenue.operating_costs.transmission"
YEARS = "revenue.corrected.years"
PREVIOUS = "revenue.assets.previous_closing"


def last_of(*filings):
    return tariffcheck.check(*filings).filings[-1]


def following(filing, corrects=(2023,), changes=None):
    history = [row | {"year": row["year"] + 1} for row in at(filing, "revenue.losses.history")]
    return recomputed(
        filing,
        {
            "year": 2025,
            "revenue.losses.history": history,
            YEARS: [at(filing, YEARS)[row] | {"year": year} for row, year in enumerate(corrects)],
            PREVIOUS: at(filing, "revenue.assets.closing"),
        }
        | (changes or {}),
    )


@BOTH
def test_the_next_year_passes(filing):
    report = last_of(filing, following(filing))
    assert report.findings == ()
    linked = {"rs.assets-carried-over", "rs.corrected-once"}
    assert not linked & {item.rule for item in report.not_checked}


@BOTH
def test_last_years_closing_assets_cannot_be_misquoted(filing):
    later = following(filing, changes={PREVIOUS: at(filing, "revenue.assets.closing") + 10**9})
    assert found(last_of(filing, later)) == [("rs.assets-carried-over", PREVIOUS)]


@pytest.mark.parametrize("corrects", [(2022, 2023), (2024,)], ids=["twice", "left out"])
def test_each_year_is_corrected_once(corrects):
    report = last_of(TRANSMISSION, following(TRANSMISSION, corrects))
    assert rules(report) == {("error", "corrected-once")}


@pytest.mark.parametrize("padding", [0, 10**8])
def test_a_year_is_corrected_on_its_reported_outturn(padding):
    row = at(TRANSMISSION, YEARS)[1]
    outturn = {key: row[key] for key in ("justified_revenue", "actual_revenue")}
    outturn["justified_revenue"] -= padding
    closed = edited(TRANSMISSION, {"revenue.outturn": outturn})
    report = last_of(closed, following(TRANSMISSION, (2023, 2024)))
    expected = [("rs.correction-carried-over", padding * (1 + row["inflation"]))] * bool(padding)
    assert [(finding.rule, finding.impact) for finding in report.findings] == expected


@pytest.mark.parametrize("more", ["0", "-0.01", "0.01"])
def test_transmission_is_paid_at_no_more_than_its_tariffs(more):
    figure, more = f"{USE}.tariffs.high_rate", Decimal(more)
    report = last_of(
        TRANSMISSION, recomputed(DISTRIBUTION, {figure: at(DISTRIBUTION, figure) + more})
    )
    cost = more * at(DISTRIBUTION, f"{USE}.volumes.high_rate_kwh")
    expected = [("rs.transmission-tariff", cost)] * (more > 0)
    assert [(finding.rule, finding.impact) for finding in report.findings] == expected
    assert "rs.transmission-tariff" not in {item.rule for item in report.not_checked}


def test_another_operators_name_leaves_the_tariffs_listed_as_not_checked():
    report = last_of(TRANSMISSION, edited(DISTRIBUTION, {f"{USE}.operator": "Other"}))
    assert "rs.transmission-tariff" in {item.rule for item in report.not_checked}


def test_one_user_takes_no_more_than_all():
    figure = f"{USE}.volumes.approved_power_kw"
    report = last_of(TRANSMISSION, recomputed(DISTRIBUTION, {figure: 100_000_000}))
    assert found(report) == [("rs.transmission-share", figure)]


def test_transmission_tariffs_that_fell_in_the_year_are_a_warning():
    changes = {f"{USE}.tariffs.high_rate": Decimal("0.65"), f"{USE}.tariffs_fell": True}
    report = last_of(TRANSMISSION, recomputed(DISTRIBUTION, changes))
    assert rules(report) == {("warning", "transmission-basis")}


def mean(first, second):
    if isinstance(first, dict):
        return {key: mean(first[key], second[key]) for key in first}
    return round((first + second) / 2, 4)


def closed_system(changes):
    """The mean of Belgrade's tariffs and another operator's, which is dearer in the mass market."""
    # From a base of 0.61445, with three decimals.
    dearer = {
        "low_rate": "0.614",
        "high_rate": "2.458",
        "single_rate": "2.151",
        "managed_low_rate": "0.522",
        "managed_high_rate": "2.089",
    }
    other = edited(BELGRADE, {f"tariffs.mass_market.{k}": Decimal(v) for k, v in dearer.items()})
    assert last_of(other).findings == ()
    operators = [
        {"operator": BELGRADE["licensee"], "tariffs": BELGRADE["tariffs"]},
        {"operator": "Other", "tariffs": other["tariffs"]},
    ]
    tariffs = mean(BELGRADE["tariffs"], other["tariffs"])
    filing = BELGRADE | {"licensee": "Works", "closed_system": operators, "tariffs": tariffs}
    return edited(filing, {path: Decimal(value) for path, value in changes.items()})


def test_the_means_of_rounded_tariffs_need_not_keep_the_ratios():
    report = last_of(BELGRADE, closed_system({}))
    assert (report.status, report.findings) == ("pass", ())
    assert "rs.prices-alone" not in {item.rule for item in report.for_review}


@pytest.mark.parametrize(
    ("changes", "rule"),
    [
        ({"tariffs.mass_market.low_rate": "0.614"}, "closed-system-mean"),
        ({"tariffs.mass_market.high_rate": "2.458"}, "energy-ratio"),
        (
            {
                "closed_system[0].tariffs.mass_market.high_rate": "2.458",
                "tariffs.mass_market.high_rate": "2.458",
            },
            "closed-system-tariff",
        ),
    ],
)
def test_a_closed_system_charges_the_mean(changes, rule):
    assert rules(last_of(BELGRADE, closed_system(changes))) == {("error", rule)}
