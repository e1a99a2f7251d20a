from decimal import Decimal
from random import Random

import pytest

import tariffcheck
from methodologies.ro_transmission import calculation
from support import FILINGS, REMOVE, at, check_one, edited, examples, found, recomputed
from tariffcheck.sdk.testing import load

FULL = load(FILINGS / "compliant" / "ro-transmission-2019.json")
PUBLISHED = [load(path) for path in examples("published", "ro-transmission-2019")]
INTEREST = (1 + FULL["corrections"]["bond_rate_t2"]) * (1 + FULL["corrections"]["bond_rate_t1"])
INFLATION = FULL["period"]["years"][2]["inflation"]
ROOM = {"previous_tariffs.average": 90, "previous_tariffs.extraction": 90}
"""Last year's tariffs so high that no change of revenue meets the limit on rises."""


def rules(report, severity="error"):
    return sorted({rule for rule, _ in found(report, severity)})


def with_inputs(changes):
    return check_one(recomputed(FULL, ROOM | changes))


@pytest.mark.parametrize(
    ("index", "year", "injection", "extraction"),
    [(0, 2025, "3.29", "33.03"), (1, 2026, "3.63", "36.45")],
)
def test_the_published_tariffs_pass_as_prices_alone(index, year, injection, extraction):
    filing = PUBLISHED[index]
    tariffs = filing["tariffs"]
    assert (tariffs["injection"], tariffs["extraction"]) == (
        Decimal(injection),
        Decimal(extraction),
    )
    report = tariffcheck.check(*PUBLISHED).filings[index]
    assert (report.year, report.status) == (year, "pass")
    assert [finding.rule for finding in report.findings] == ["core.edition"]
    assert {"ro.extraction-tariff", "ro.tariff-rise"} <= {item.rule for item in report.not_checked}


@pytest.mark.parametrize(("key", "value"), [("injection", "3.36"), ("extraction", "36.54")])
def test_a_tariff_that_is_not_its_components_fails(key, value):
    report = check_one(edited(PUBLISHED[1], {f"tariffs.{key}": Decimal(value)}))
    assert found(report) == [("ro.tariff-components", f"tariffs.{key}")]


def test_prices_alone_are_warned_within_the_edition():
    assert rules(check_one(edited(PUBLISHED[0], {"year": 2024})), "warning") == ["ro.tariff-basis"]


@pytest.mark.parametrize("year", [2022, 2026])
def test_two_bare_prices_do_not_pass(year):
    bare = {"injection": Decimal("3.63"), "extraction": Decimal("36.45")}
    report = check_one(edited(PUBLISHED[1], {"year": year, "tariffs": bare}))
    assert found(report) == [("ro.tariff-basis", "tariffs")]


@pytest.mark.parametrize(
    "part",
    [
        "period",
        "corrections",
        "corrections.personnel",
        "corrections.investment",
        "revenue",
        "volumes",
        "previous_tariffs",
    ],
)
def test_an_application_does_not_pass_without_a_part(part):
    assert check_one(edited(FULL, {part: REMOVE})).status != "pass"


def test_the_first_two_years_need_no_correction_for_investment():
    inputs = calculation.generate(Random(0), 2021)
    assert check_one(recomputed(inputs, {"corrections.investment": REMOVE})).findings == ()


@pytest.mark.parametrize(
    ("figure", "allowed", "too_far", "rule"),
    [
        ("period.efficiency", "1%", "0.99%", "ro.efficiency"),
        ("period.efficiency", "2%", "2.01%", "ro.efficiency"),
        ("period.cost_of_capital.tax_rate", "16%", "17%", "ro.tax-rate"),
        ("period.years[4].assets.depreciation", 3 * 10**9, 5 * 10**9, "ro.depreciation"),
        ("corrections.maintenance.postponed", 5 * 10**6, 15 * 10**6, "ro.postponed-maintenance"),
        ("corrections.other_controllable.gain_kept", 2 * 10**6, 6 * 10**6, "ro.gain-kept"),
        ("revenue.quality", 31 * 10**6, 33 * 10**6, "ro.quality"),
        ("revenue.quality", -30 * 10**6, -32 * 10**6, "ro.quality"),
        ("revenue.deferred", 10**9, 2 * 10**9, "ro.deferred-revenue"),
        ("submitted_on", "2021-07-01", "2021-07-02", "ro.deadline"),
    ],
)
def test_limits_on_inputs(figure, allowed, too_far, rule):
    assert rules(with_inputs({figure: allowed})) == []
    assert rule in rules(with_inputs({figure: too_far}))


@pytest.mark.parametrize(
    ("changes", "rule"),
    [
        ({"period.reference_year": 2018}, "ro.period"),
        ({"period.years[1].inflation": REMOVE}, "ro.inflation"),
        ({"period.years[4].year": 2025}, "ro.period"),
        ({"period.years[1].safety": -1}, "core.schema"),
    ],
)
def test_impossible_inputs(changes, rule):
    assert rule in rules(check_one(edited(FULL, changes)))


@pytest.mark.parametrize(
    ("changes", "rule"),
    [
        ({"period.years[4]": REMOVE}, "ro.period-length"),
        ({"period.years[3].losses.target": "2.4%"}, "ro.loss-target"),
        ({"period.years[3].congestion": 20 * 10**6}, "ro.level-forecast"),
        ({"corrections.other_controllable.gain_kept": 2_300_000}, "ro.gain-shared"),
        (
            {"corrections.losses.outturn": REMOVE, "corrections.losses.actual": 3 * 10**8},
            "ro.loss-basis",
        ),
        ({"volumes.extracted_mwh": 49 * 10**6}, "ro.volume-forecast"),
        ({"volumes.injected_mwh": 30 * 10**6}, "ro.volume-balance"),
        ({"tariffs.injection": Decimal("1.45")}, "ro.injection-constant"),
        ({"tariffs.injection": 6, "previous_tariffs.injection": 6}, "ro.injection-tariff"),
    ],
)
def test_warnings(changes, rule):
    report = with_inputs(changes)
    assert (report.status, rules(report, "warning")) == ("pass", [rule])


def test_workings_may_be_given_for_some_years_only():
    assert with_inputs({"period.years[1].losses": REMOVE}).findings == ()


def test_producers_bear_too_much_in_the_first_year():
    changes = {"tariffs.injection": 6, "previous_tariffs.injection": 6}
    report = check_one(recomputed(calculation.generate(Random(0), 2020), changes))
    assert found(report) == [("ro.injection-tariff", "tariffs.injection")]


@pytest.mark.parametrize(("key", "limit"), [("average", 7), ("extraction", 10), ("injection", 10)])
def test_real_rises(key, limit):
    least = FULL["tariffs"][key] / (1 + INFLATION) / (1 + Decimal(limit) / 100)
    for margin, errors in (("0.01", []), ("-0.03", [("ro.tariff-rise", f"tariffs.{key}")])):
        before = round(least + Decimal(margin), 2)
        assert found(check_one(edited(FULL, {f"previous_tariffs.{key}": before}))) == errors


def test_deferring_revenue_keeps_a_tariff_within_the_limit():
    low = {"previous_tariffs.average": 19}
    assert rules(check_one(recomputed(FULL, low))) == ["ro.tariff-rise"]
    assert rules(check_one(recomputed(FULL, low | {"revenue.deferred": 10**8}))) == []


def test_a_reversed_sign_is_a_warning_with_its_money():
    overrun = {"corrections.congestion.forecast": 10**7, "corrections.congestion.actual": 4 * 10**6}
    honest = with_inputs(overrun)
    report = with_inputs(overrun | {"corrections.congestion.sign_reversed": True})
    (finding,) = report.findings
    assert (finding.rule, finding.severity) == ("ro.correction-sign", "warning")
    gain = 2 * 6 * 10**6 * INTEREST
    assert abs(report.revenue.recomputed - honest.revenue.recomputed - gain) < 2
    assert abs(finding.at_stake - gain) < 2


def test_an_overrun_of_controllable_costs_is_not_recovered():
    changes = {"corrections.personnel.actual": 300 * 10**6}
    assert at(recomputed(FULL, changes), "corrections.personnel.amount") == 0


def test_the_order_of_years_does_not_matter():
    report = check_one(edited(FULL, {"period.years": FULL["period"]["years"][::-1]}))
    assert report.findings == ()
    assert report.revenue.recomputed == check_one(FULL).revenue.recomputed


def test_the_tariffs_bill_the_revenue_that_is_not_deferred():
    tariffs, volumes = FULL["tariffs"], FULL["volumes"]
    bills = tariffs["injection"] * volumes["injected_mwh"]
    bills += tariffs["extraction"] * volumes["extracted_mwh"]
    assert check_one(FULL).revenue.billed == bills
    to_collect = FULL["revenue"]["regulated"] - FULL["revenue"]["deferred"]
    assert abs(bills - to_collect) <= Decimal("0.005") * volumes["extracted_mwh"]


@pytest.mark.parametrize(("more", "errors"), [(0, []), (1, ["ro.previous-tariffs"])])
def test_last_years_tariffs_are_those_that_were_filed(more, errors):
    previous = FULL["tariffs"] | {"extraction": FULL["tariffs"]["extraction"] + more}
    following = recomputed(FULL, {"year": 2023, "previous_tariffs": previous})
    report = tariffcheck.check(FULL, following).filings[1]
    assert rules(report) == errors
    assert "ro.previous-tariffs" not in {item.rule for item in report.not_checked}
