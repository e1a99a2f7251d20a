from decimal import Decimal

import pytest

from support import FILINGS, REMOVE, at, check_one, edited, found, recomputed
from tariffcheck.sdk.testing import load

CLEAN = load(FILINGS / "compliant" / "gb-tnuos-2026.json")
MILLION = 10**6


def test_the_figures_printed_in_the_report():
    """Table 2's first zone and the adjustment, from the inputs of Tables 2, 18 and 22."""
    inputs = {
        "generation.error_margin": "0.303",
        "generation.exchange_rate": "1.1925245",
        "generation.output_kwh": "199277820000",
        "generation.charging_base_kw": "101642880",
        "generation.peak": "150544017",
        "generation.shared": "210767050",
        "generation.not_shared": "174506474",
        "generation.pre_existing": "7109453",
        "generation_zones[0].peak": "3.62806",
        "generation_zones[0].shared": "26.532717",
        "generation_zones[0].not_shared": "17.674559",
    }
    filing = recomputed(CLEAN, {path: Decimal(value) for path, value in inputs.items()})
    printed = {
        "adjustment": "-2.476760",
        "carbon": "18.834210",
        "low_carbon": "38.725397",
        "intermittent": "27.137522",
    }
    for key, value in printed.items():
        assert abs(filing["generation_zones"][0][key] - Decimal(value)) <= Decimal("1e-6")


@pytest.mark.parametrize(
    ("changes", "rule", "figure"),
    [
        ({"demand_zones[0].hh_kw": 17 * MILLION}, "half-hourly-demand", "demand_zones[0].hh_kw"),
        ({"forecast_errors.years[0].year": 2019}, "error-years", "forecast_errors"),
        ({"forecast_errors.years[0]": REMOVE}, "error-years", "forecast_errors"),
        ({"generation.limit": Decimal("2.6")}, "generation-limit", "generation.limit"),
        ({"offshore_tariffs[0].circuit": 99}, "tariff-change", "offshore_tariffs[0].circuit"),
    ],
)
def test_errors_in_inputs(changes, rule, figure):
    assert found(check_one(recomputed(CLEAN, changes))) == [(f"gb.{rule}", figure)]


@pytest.mark.parametrize(
    ("changes", "rule"),
    [
        ({"generation.error_margin": Decimal("0.05")}, "error-margin"),
        ({"generation.error_margin": Decimal("0.5")}, "error-margin"),
        ({"forecast_errors": REMOVE}, "error-margin-basis"),
        ({"generation.peak": -900 * MILLION}, "generation-floor"),
        ({"generation.pre_existing": 200 * MILLION}, "pre-existing-charges"),
        ({"generation.contracted_kw": 80 * MILLION}, "chargeable-capacity"),
        ({"generation.charging_base_kw": 20 * MILLION}, "generation-output"),
        ({"demand_zones[2].nhh_kwh": 20 * 10**9}, "evening-energy"),
        ({"residual.bands[0].consumption_kwh": 400 * 10**9}, "demand-consumption"),
        (
            {f"residual.bands[{n}].consumption_kwh": (n + 4) * 10**9 for n in range(3)},
            "evening-consumption",
        ),
    ],
)
def test_implausible_inputs_are_warnings(changes, rule):
    report = check_one(recomputed(CLEAN, changes))
    assert [(f.severity, f.rule) for f in report.findings] == [("warning", f"gb.{rule}")]


def test_under_the_cap_there_is_no_adjustment():
    low = {f"generation.{key}": 10 * MILLION for key in ("peak", "shared", "not_shared")}
    filing = recomputed(CLEAN, low)
    assert (filing["generation"]["adjustment_tariff"], check_one(filing).findings) == (0, ())


def test_a_raised_band_says_what_it_bills():
    band = at(CLEAN, "residual.bands[0]")
    report = check_one(edited(CLEAN, {"residual.bands[0].tariff": band["tariff"] + Decimal("0.1")}))
    (finding,) = report.findings
    extra = float(band["sites"]) * 36.5
    assert (finding.rule, float(finding.billed)) == ("gb.band-tariff", pytest.approx(extra, 1e-4))
    assert float(report.revenue.billed - report.revenue.filed) == pytest.approx(extra, 1e-4)


def test_a_charging_year_with_a_leap_day_has_366_days():
    filing = recomputed(CLEAN, {"year": 2027})
    ratio = at(CLEAN, "residual.bands[2].tariff") / at(filing, "residual.bands[2].tariff")
    assert float(ratio) == pytest.approx(366 / 365)


def test_a_site_in_an_unknown_zone_is_an_error():
    errors = found(check_one(edited(CLEAN, {"boundary_sites[0].zone_2": 9})))
    assert {rule for rule, _ in errors} == {"core.undefined"}


def test_the_order_of_rows_does_not_matter():
    tables = "demand_zones", "generation_zones", "residual.bands", "forecast_errors.years"
    assert check_one(edited(CLEAN, {t: at(CLEAN, t)[::-1] for t in tables})).findings == ()
