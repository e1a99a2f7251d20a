"""A filer who bends an input and recomputes, and an honest one who must not be accused."""

from decimal import Decimal

import pytest

from support import FILINGS, REMOVE, at, case, check_one, edited, found, recomputed
from tariffcheck.sdk.testing import load

FULL = load(FILINGS / "compliant" / "rs-transmission-2006.json")
CLEAN = case("rs-clean")
ASSET = "transmission.depreciation.activated[0]"
EXISTING = "transmission.depreciation.existing_assets"
LOSSES = "system_operation.losses"
ENERGY = "unit_prices.active_energy_kwh"
BILLION = 10**9
# 55% × 14.1% / 0.9 + 45% × 6.977158%
WACC = Decimal("0.1175638777")


def rules(filing, changes):
    findings = check_one(recomputed(filing, changes)).findings
    return {(finding.severity, finding.rule.removeprefix("rs.")) for finding in findings}


@pytest.mark.parametrize(
    ("changes", "rule"),
    [
        ({f"{ASSET}.life_years": Decimal("0.01")}, "useful-life"),
        ({f"{ASSET}.life_years": Decimal("0.9")}, "useful-life"),
        ({EXISTING: 35 * BILLION}, "depreciation-within-assets"),
        ({f"{ASSET}.value": 200 * BILLION}, "activated-investment"),
        ({"regulation_equipment.maintenance": 4 * BILLION}, "equipment-included"),
        ({"regulation_equipment.depreciation": 2 * BILLION}, "equipment-included"),
        ({"cost_of_capital.tax_rate": "50%"}, "tax-rate"),
    ],
)
def test_the_impossible_is_an_error(changes, rule):
    assert {name for severity, name in rules(FULL, changes) if severity == "error"} == {rule}


@pytest.mark.parametrize(
    ("figure", "usual", "bent", "rule"),
    [
        (f"{ASSET}.life_years", 5, 1, "short-lives"),
        (EXISTING, 6 * BILLION, 8 * BILLION, "short-lives"),
        (f"{ASSET}.value", 7 * BILLION, 34_301_360_000 + 2_300_710_000, "activated-investment"),
        (f"{ASSET}.value", 7 * BILLION, 8 * BILLION, "activated-investment"),
        ("transmission.assets.investment_change", 17 * BILLION, 18 * BILLION, "large-investment"),
        ("cost_of_capital.loans[0].interest_rate", "25%", "35%", "dear-debt"),
        (
            "transmission.previous_year.justified_revenue",
            6 * BILLION,
            7 * BILLION,
            "large-correction",
        ),
        (f"{LOSSES}.energy_sources.transit_kwh", 15 * BILLION, 16 * BILLION, "large-transit"),
        (ENERGY, 32 * BILLION, 31 * BILLION, "energy-volume"),
        (ENERGY, 42 * BILLION, 43 * BILLION, "energy-volume"),
        ("unit_prices.power_kw", 46_000_000, 45_000_000, "power-delivers"),
        ("unit_prices.reactive_energy_kvarh", 4 * BILLION, 3 * BILLION, "reactive-volume"),
    ],
)
def test_the_implausible_is_a_warning(figure, usual, bent, rule):
    assert rules(FULL, {figure: usual}) == set()
    assert rules(FULL, {figure: bent}) == {("warning", rule)}


@pytest.mark.parametrize(
    ("figure", "usual", "bent", "rule"),
    [
        ("transmission.correction", 200_000_000, 210_000_000, "correction-basis"),
        ("cost_of_capital.cost_of_debt", "10%", "11%", "debt-basis"),
        (f"{LOSSES}.rate", "4%", "4.5%", "loss-basis"),
    ],
)
def test_a_large_claim_needs_its_basis(figure, usual, bent, rule):
    assert rules(CLEAN, {figure: usual}) == set()
    assert rules(CLEAN, {figure: bent}) == {("warning", rule)}


def test_the_equipment_is_part_of_transmissions_assets():
    errors = rules(FULL, {"regulation_equipment.net_value": 35 * BILLION})
    assert ("error", "equipment-included") in errors


def test_writing_off_exactly_all_assets_is_flagged():
    everything = at(FULL, "transmission.assets.net_value")
    assert ("warning", "short-lives") in rules(FULL, {EXISTING: everything})


def test_leaving_out_the_sources_does_not_hide_a_halved_volume():
    bare = edited(FULL, {f"{LOSSES}.energy_sources": REMOVE})
    assert rules(bare, {}) == set()
    assert rules(bare, {ENERGY: at(FULL, ENERGY) / 2}) == {("warning", "energy-volume")}


def test_a_life_of_days_is_priced_against_one_year():
    (finding,) = check_one(recomputed(FULL, {f"{ASSET}.life_years": Decimal("0.1")})).findings
    written_off = at(FULL, f"{ASSET}.value") / 2 * (10 - 1)
    assert abs(finding.impact - written_off * (1 - WACC / 2) * Decimal("1.01")) < 10


@pytest.mark.parametrize("year", [2005, 2006, 2008, 2020])
def test_no_year_frees_a_correction_from_its_basis(year):
    report = check_one(edited(FULL, {"year": year, "transmission.correction": 5 * BILLION}))
    assert ("rs.correction", "transmission.correction") in found(report)


def test_the_report_says_what_the_prices_bill():
    prices = FULL["unit_prices"]
    billed = (
        prices["power_price"] * prices["power_kw"]
        + prices["active_energy_price"] * prices["active_energy_kwh"]
        + prices["reactive_energy_price"] * prices["reactive_energy_kvarh"]
    )
    assert abs(check_one(FULL).revenue.billed - billed) < 1
    assert check_one(CLEAN).revenue.billed is None
