"""What must hold of any tariffs that the plugin computes, whatever the formulas."""

from decimal import Decimal
from functools import cache
from random import Random

import pytest

import tariffcheck
from methodologies.xk_rtm import calculation
from methodologies.xk_rtm.filings import BOTH, BOTH_FILE
from methodologies.xk_rtm.inputs import PERIODS
from support import FILINGS, at, check_one, edited, found, run

seeds = pytest.mark.parametrize("seed", range(8))


def close(value, other):
    """`compute` writes a price per kWh to eight places, which is about a millionth of it."""
    return abs(value - other) <= abs(other) / 10**6


@cache
def computed(seed):
    random = Random(seed)
    review = random.choice(["annual", "three_year"])
    inputs = calculation.both_parts(random, review, entered_reactive=seed % 2 == 0)
    if seed > 1:
        calculation.vary_controls(inputs, random)
    return tariffcheck.compute(inputs)


def sold(row, period):
    return row["sales_kwh"] * row[period]["share_of_sales"]


def energy_revenue(row):
    if "blocks" not in row:
        return sum(row[period]["charge"] * sold(row, period) for period in PERIODS)
    return sum(b[p] * b["share_of_sales"] * sold(row, p) for b in row["blocks"] for p in PERIODS)


@seeds
def test_cost_reflective_tariffs_times_volumes_recover_allowed_revenue(seed):
    filing, billed = computed(seed), 0
    for row in filing["categories"]:
        billed += 12 * row["customers"] * row["standing"]["charge"] + energy_revenue(row)
        for key, volume in (("demand", "chargeable_kw"), ("reactive", "metered_kvarh")):
            billed += row[key]["charge"] * row[key][volume] if key in row else 0
    assert close(billed, filing["allowed_revenue"])


@seeds
def test_ratio_and_single_rate_are_neutral_in_each_season(seed):
    for row in computed(seed)["categories"]:
        for high, low in (PERIODS[:2], PERIODS[2:]) if row["metering"] != "demand" else ():
            before, after = (
                sum(row[period][key] * sold(row, period) for period in (high, low))
                for key in ("cost_per_kwh", "charge")
            )
            assert close(after, before)
            ratio = 1 if row["metering"] == "one_rate" else row.get("high_to_low_ratio", 2)
            assert not ratio or close(row[high]["charge"], ratio * row[low]["charge"])


@seeds
def test_blocks_are_neutral_in_each_household_category(seed):
    households = [row for row in computed(seed)["categories"] if row.get("household")]
    assert len(households) == 2
    for row in households:
        at_cost = sum(row[period]["cost_per_kwh"] * sold(row, period) for period in PERIODS)
        assert close(energy_revenue(row), at_cost)


def test_the_current_blocks_are_70_and_100_percent():
    row = computed(0)["categories"][5]
    first, second, third = (block["winter_high"] for block in row["blocks"])
    assert close(first, Decimal("0.7") * row["winter_high"]["charge"])
    assert second == row["winter_high"]["charge"] < third


@seeds
def test_tuos_charges_recover_kostts_revenue(seed):
    tuos, year = computed(seed)["tuos"], computed(seed)["years"][3]
    above = tuos["upper_level_demand_kw"]
    capacity = above * tuos["upper_level_charge"]
    capacity += (tuos["peak_demand_kw"] - above) * tuos["lower_level_charge"]
    per_kwh = tuos["system_operator_charge"] + tuos["market_operator_charge"]
    billed = capacity + per_kwh * 1000 * tuos["charged_energy_mwh"]
    assert close(billed, year["kostt"]["allowed_revenue"])


@seeds
def test_duos_charges_recover_distributions_revenue(seed):
    filing, billed = computed(seed), 0
    levels = {"35kv": "level_35kv", "10kv": "level_10kv", "0.4kv": "level_low"}
    for row in filing["categories"][1:]:
        level = filing["duos"][levels[row["voltage"]]]
        billed += level["demand_charge"] * row["coincident_demand_kw"]
        billed += level["energy_charge"] * row["sales_kwh"]
        if reactive := row.get("reactive"):
            collected = reactive["metered_kvarh"] * filing["allowed_collection_rate"]
            billed += reactive["charge"] * collected
    assert close(billed, filing["years"][3]["distribution"]["allowed_revenue"])


@seeds
def test_the_statements_balance(seed):
    for books in computed(seed)["financial"]["accounts"]:
        sheet = books["closing_balance_sheet"]
        assert close(sheet["total_assets"], sheet["total_liabilities_and_equity"])


def test_an_imposed_demand_factor_is_the_demand_charges_share():
    row = computed(2)["categories"][3]
    demand = row["demand"]["charge"] * row["demand"]["chargeable_kw"]
    assert close(demand / (demand + energy_revenue(row)), row["demand"]["retail_factor"])


def test_depreciation_is_the_average_base_over_its_life():
    for year in computed(0)["years"]:
        rab, life = year["mining"]["rab"], year["mining"]["asset_life"]
        assert close(rab["depreciation"], (rab["opening"] + rab["closing"]) / 2 / life)


@pytest.mark.parametrize("applicant", ["kostt", "kek"])
def test_an_applicant_alone_gets_the_same_tariffs(applicant):
    inputs = calculation.both_parts(Random(3))
    whole = tariffcheck.compute(inputs)
    part = tariffcheck.compute(calculation.part_of(inputs, applicant))
    key = "tuos" if applicant == "kostt" else "categories"
    assert part[key] == whole[key]
    report = check_one(part)
    assert (report.status, found(report)) == ("pass", [])
    taken = "xk.average-power-price" if applicant == "kostt" else "xk.from-kostt"
    assert taken in {item.rule for item in report.not_checked}


def test_a_wrong_mining_cost_is_one_finding_with_the_tariffs_as_consequences():
    report = check_one(FILINGS / "faulty" / "xk-rtm-2008-return-on-free-assets.json")
    (finding,) = report.findings
    assert finding.figure == "years[3].mining.allowed_return"
    assert "free assets included" in finding.hint
    assert {
        "allowed_revenue",
        "categories[0].demand.charge",
        "categories[4].summer_low.charge",
        "categories[5].standing.charge",
        "categories[5].blocks[2].winter_high",
    } <= set(finding.consequences)
    assert not [path for path in finding.consequences if path.startswith(("tuos", "duos"))]
    # Customers pay the excess, and supply's margin of 3% on it.
    assert abs(finding.impact - (finding.filed - finding.expected) * Decimal("1.03")) < 1


def test_social_case_subsidies_change_nothing():
    path = "years[3].supply.social_case_subsidies"
    assert check_one(edited(BOTH, {path: 3 * at(BOTH, path)})).findings == ()


def test_a_household_tariff_is_explained_step_by_step():
    def explained(depth):
        result = run("explain", BOTH_FILE, "categories[5].blocks[0].winter_high", "--depth", depth)
        assert result.returncode == 0, result.stderr
        return result.stdout

    shallow, deep = explained(2), explained(6)
    assert shallow.startswith("Block charge in winter high (Households two-rate, first)")
    assert len(shallow.splitlines()) < 20 and "Network cost" not in shallow
    steps = ("High-to-low ratio", "Average cost per kWh in winter", "Energy cost per kWh in winter")
    assert all(step in deep for step in (*steps, "Network cost per kWh", "Capacity cost per high"))
    assert len(deep.splitlines()) < 80 and ", else " not in deep
