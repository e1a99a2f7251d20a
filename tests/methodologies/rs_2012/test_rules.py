from decimal import Decimal

import pytest

from methodologies.rs_2012.filings import BELGRADE, DISTRIBUTION, TRANSMISSION, rules
from support import REMOVE, at, check_one, edited, found, recomputed

BOTH = pytest.mark.parametrize("filing", [TRANSMISSION, DISTRIBUTION], ids=["tso", "dso"])
YEARS = "revenue.corrected.years"
USE = "revenue.operating_costs.transmission"
FREE = "revenue.depreciation.contributed_assets"


def after(filing, changes):
    return rules(check_one(recomputed(filing, changes)))


def scaled(filing, figure, factor):
    return {figure: at(filing, figure) * Decimal(factor)}


@BOTH
@pytest.mark.parametrize(
    ("figure", "factor", "severity", "rule"),
    [
        ("cost_of_capital.tax_rate", 2, "error", "tax-rate"),
        ("cost_of_capital.tax_rate", "0.5", "warning", "tax-rate"),
        ("cost_of_capital.loans[0].interest_rate", 9, "warning", "dear-debt"),
        ("common_items[0].keys[0].share", "1.1", "error", "common-keys"),
        ("common_items[0].amount", 40, "error", "common-included"),
        ("revenue.depreciation.activated[0].life_years", "0.01", "error", "useful-life"),
        ("revenue.depreciation.activated[0].value", 50, "error", "activated-investment"),
        ("revenue.depreciation.existing_assets", 6, "warning", "short-lives"),
        (FREE, 12, "error", "depreciation-within-assets"),
        ("revenue.assets.net_value", "1.1", "warning", "assets-above-forecast"),
        ("revenue.assets.investment_change", 10, "warning", "large-investment"),
        ("revenue.losses.rate", "1.1", "warning", "loss-rate"),
        ("revenue.losses.purchases[0].energy_kwh", "0.5", "warning", "loss-purchases"),
        (f"{YEARS}[1].justified_revenue", "1.5", "warning", "large-correction"),
        (f"{YEARS}[1].inflation", 8, "warning", "correction-index"),
    ],
)
def test_a_bent_input(filing, figure, factor, severity, rule):
    assert (severity, rule) in after(filing, scaled(filing, figure, factor))
    assert after(filing, scaled(filing, figure, 1)) == set()


@pytest.mark.parametrize(
    ("filing", "figure", "factor", "rule"),
    [
        (TRANSMISSION, "volumes.approved_power_kw", "0.4", "power-delivers"),
        (TRANSMISSION, "volumes.reactive_kvarh", "0.1", "reactive-volume"),
        (TRANSMISSION, "volumes.high_rate_kwh", "0.8", "energy-volume"),
        (TRANSMISSION, "volumes.high_rate_kwh", "1.2", "energy-volume"),
        (TRANSMISSION, "revenue.losses.deliveries.neighbours_kwh", 3, "large-transit"),
        (DISTRIBUTION, "volumes.mass_market.approved_power_kw", "0.04", "power-delivers"),
        (DISTRIBUTION, "volumes.low_voltage.approved_power_kw", "0.1", "power-delivers"),
        (DISTRIBUTION, "volumes.mass_market.high_rate_kwh", "0.7", "energy-volume"),
        (DISTRIBUTION, f"{USE}.volumes.high_rate_kwh", "1.2", "transmission-volume"),
        (DISTRIBUTION, f"{USE}.volumes.excess_power_kw", 40, "transmission-volume"),
    ],
)
def test_a_bent_volume_is_a_warning(filing, figure, factor, rule):
    warnings = after(filing, scaled(filing, figure, factor))
    assert warnings - {("warning", "loss-purchases")} == {("warning", rule)}


@pytest.mark.parametrize(
    ("filing", "place"), [(TRANSMISSION, "volumes"), (DISTRIBUTION, "volumes.mass_market")]
)
def test_energy_moved_to_the_low_rate(filing, place):
    low, high = f"{place}.low_rate_kwh", f"{place}.high_rate_kwh"
    swapped = {low: at(filing, high), high: at(filing, low)}
    assert after(filing, swapped) == {("warning", "low-rate-volume")}


@BOTH
@pytest.mark.parametrize(
    ("part", "rule"),
    [
        ("revenue.corrected", "correction-basis"),
        ("revenue.losses.history", "loss-basis"),
        ("revenue.losses.purchases", "loss-basis"),
        ("revenue.assets.previous_closing", "opening-basis"),
    ],
)
def test_a_basis_cannot_be_left_out_without_a_word(filing, part, rule):
    assert after(filing, {part: REMOVE}) == {("warning", rule)}


def test_transmission_charges_need_their_basis():
    assert after(DISTRIBUTION, {USE: REMOVE}) == {("warning", "transmission-basis")}


def test_a_correction_of_nothing_needs_its_basis_too():
    changes = {"revenue.corrected": REMOVE, "revenue.correction": 0}
    assert after(TRANSMISSION, changes) == {("warning", "correction-basis")}


@pytest.mark.parametrize(
    ("years", "expected"),
    [
        ((2022, 2021), set()),
        ((2022, 2023), set()),
        ((2020, 2021), {("error", "correction-years")}),
        ((2023, 2024), {("error", "correction-years")}),
        ((2020, 2022), {("warning", "correction-gap")}),
    ],
)
def test_the_years_corrected(years, expected):
    changes = {f"{YEARS}[{row}].year": year for row, year in enumerate(years)}
    assert after(TRANSMISSION, changes) == expected


@pytest.mark.parametrize(("tax", "expected"), [("15%", set()), ("30%", {("warning", "tax-rate")})])
def test_a_year_whose_tax_we_do_not_know(tax, expected):
    changes = {"year": 2027, "cost_of_capital.tax_rate": tax}
    for table in (YEARS, "revenue.losses.history"):
        changes[table] = [row | {"year": row["year"] + 3} for row in at(TRANSMISSION, table)]
    assert after(TRANSMISSION, changes) == expected


@pytest.mark.parametrize(
    ("answered", "late"), [("2023-10-31", False), ("2023-11-01", True), ("2023-09-30", True)]
)
def test_thirty_days_to_refile(answered, late):
    request = {"agency_request": {"received": "2023-10-01", "answered": answered}}
    report = check_one(edited(TRANSMISSION, request))
    assert found(report) == [("rs.refiling-deadline", "agency_request.answered")] * late


def test_the_tariffs_bill_the_revenue_less_the_discount_for_managed_load():
    revenue = check_one(recomputed(DISTRIBUTION, {})).revenue
    mass, low = at(DISTRIBUTION, "volumes.mass_market"), "tariffs.mass_market.low_rate"
    managed = mass["managed_low_rate_kwh"] + 4 * mass["managed_high_rate_kwh"]
    discount = Decimal("0.15") * at(recomputed(DISTRIBUTION, {}), low) * managed
    assert abs(revenue.recomputed - discount - revenue.billed) < revenue.billed / 10**6


def test_tariffs_half_as_high_again_keep_their_ratios_and_fail():
    raised = {key: tariff * Decimal("1.5") for key, tariff in TRANSMISSION["tariffs"].items()}
    for flag in (False, True):
        report = check_one(edited(TRANSMISSION, {"tariffs": raised, "prices_alone": flag}))
        assert report.status == "fail"
        assert report.revenue.billed > Decimal("1.49") * report.revenue.recomputed


def test_the_belgrade_prices_keep_the_ratios():
    report = check_one(BELGRADE)
    assert (report.status, report.findings) == ("pass", ())
    assert "rs.power-tariff" in {item.rule for item in report.not_checked}
    assert "rs.prices-alone" in {item.rule for item in report.for_review}


@pytest.mark.parametrize(
    ("figure", "value", "rule"),
    [
        ("tariffs.mass_market.approved_power", "39.752", "rs.power-ratio"),
        ("tariffs.mass_market.single_rate", "2.210", "rs.energy-ratio"),
        ("tariffs.low_voltage.excess_reactive", "1.871", "rs.reactive-ratio"),
    ],
)
def test_a_price_list_that_breaks_a_ratio(figure, value, rule):
    assert found(check_one(edited(BELGRADE, {figure: Decimal(value)}))) == [(rule, figure)]


def test_only_a_declared_price_list_may_leave_out_its_workings():
    report = check_one(edited(BELGRADE, {"prices_alone": REMOVE}))
    assert {rule for rule, _ in found(report)} == {"core.incomplete"}


@pytest.mark.parametrize("part", ["volumes", "cost_of_capital"])
def test_a_price_list_that_states_a_revenue_needs_all_its_workings(part):
    report = check_one(edited(TRANSMISSION, {"prices_alone": True, part: REMOVE}))
    assert report.status != "pass"


@pytest.mark.parametrize(
    ("filing", "year", "asked"),
    [
        (TRANSMISSION, 2022, {"rs.earlier-wording"}),
        (TRANSMISSION, 2023, set()),
        (TRANSMISSION, 2024, set()),
        (BELGRADE, 2024, {"rs.earlier-wording"}),
        (BELGRADE, 2025, set()),
    ],
)
def test_years_whose_wording_we_lack_are_for_review(filing, year, asked):
    report = check_one(edited(filing, {"year": year}))
    listed = {item.rule for item in report.for_review if item.rule.endswith("wording")}
    assert listed == asked | {"rs.later-wording"}


@pytest.mark.parametrize(
    ("filing", "place"), [(TRANSMISSION, "tariffs"), (DISTRIBUTION, "tariffs.medium_voltage")]
)
def test_a_price_list_with_volumes_keeps_the_shares(filing, place):
    prices = edited(filing, {"prices_alone": True, "revenue": REMOVE, "cost_of_capital": REMOVE})
    assert check_one(prices).findings == ()
    dearer = {}
    for section in {place, place.replace("medium", "low")}:
        for key in ("reactive", "excess_reactive"):
            dearer |= scaled(filing, f"{section}.{key}", 2)
    report = check_one(edited(prices, dearer))
    assert ("rs.tariff-shares", f"{place}.reactive") in found(report)


def test_the_reactive_element_may_include_the_excess():
    volumes = TRANSMISSION["volumes"]
    excess = volumes["excess_reactive_kvarh"]
    element = volumes["reactive_kvarh"] + excess
    tariff = at(TRANSMISSION, "revenue.allowed_revenue") / Decimal(10) / (element + 2 * excess)
    literal = {
        "tariffs.reactive": round(tariff, 4),
        "tariffs.excess_reactive": round(2 * tariff, 4),
    }
    flag = {"volumes.excess_in_reactive_element": True}
    assert check_one(edited(TRANSMISSION, literal | flag)).findings == ()
    assert rules(check_one(edited(TRANSMISSION, flag))) == {("error", "reactive-tariff")}
    (finding,) = check_one(edited(TRANSMISSION, literal)).findings
    assert "excess_in_reactive_element" in finding.hint


@pytest.mark.parametrize("changes", [{}, {"tariffs.public_lighting": REMOVE}])
def test_a_base_tariff_that_is_left_out_is_for_review(changes):
    report = check_one(edited(DISTRIBUTION, changes))
    assert ("rs.unstated-tariff" in {item.rule for item in report.for_review}) == bool(changes)
