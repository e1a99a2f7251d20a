"""Each limit and requirement at its edge, and each slip with its hint."""

from decimal import Decimal

import pytest

from support import FILINGS, REMOVE, at, check_one, edited, found, recomputed
from tariffcheck.sdk.testing import load

D = Decimal
COMPLETE = load(FILINGS / "compliant" / "hr-transmission-2003.json")
# The study's spreadsheet, with losses brought under 4% so that it has no findings.
STUDY = recomputed(
    load(FILINGS / "published" / "hr-transmission-2003.json"), {"losses.energy_mwh": 600_000}
)
LOAN = "financing.loans[0]"
MOVEMENT = "asset_movements.categories[0]"
SPLIT = "demand.peak_load.distribution_split"
PAST = {
    "year": 2001,
    "sources": [{"name": "Stations", "energy_mwh": 10_000_001}],
    "energy_mwh": 400_001,
    "export_mwh": 500_001,
    "domestic_mwh": 9_000_001,
    "compensated_mwh": 99_998,
    "price_eur_per_mwh": 22,
    "exchange_rate": D("7.4"),
}


def check_with(changes, base=STUDY):
    return check_one(recomputed(base, changes))


def all_found(report):
    return [(f.severity, f.rule, f.figure) for f in report.findings]


def with_cost(kind, amount=10**7):
    item = {"name": "Another cost", "kind": kind, "amount": amount}
    return {"operating_costs.items": [*STUDY["operating_costs"]["items"], item]}


def past_year(**changes):
    return {"past_losses": PAST | changes}


def past_customers(direct):
    return past_year(domestic_energy={"distribution_mwh": 8_500_000, "direct_mwh": direct})


def repaying(amount):
    """With cash enough to do so."""
    return {f"{LOAN}.repaid": amount, "cash_flow.previous_year.opening_cash": 10**9}


def test_the_study_with_lower_losses_has_no_findings():
    assert check_one(STUDY).findings == ()


# Each is a severity, a rule and its figure, then changes that just pass and that just fail.
# Round sums stand for ±500 kuna, and round energies and loads for ±50.
EDGES = [
    (
        ("error", "hr.asset-register", "asset_movements"),
        {"assets[0].initial_cost": 358_899_953},
        {"assets[0].initial_cost": 358_901_001},
    ),
    (
        # The year before adds 18,713,360 and writes off 11,339,553. This one writes off 11,963,332.
        ("error", "hr.depreciation-beyond-assets", "depreciation.stations_400kv"),
        {f"{MOVEMENT}.accumulated_depreciation": 340_186_592 + 7_373_807 - 11_963_333},
        {f"{MOVEMENT}.accumulated_depreciation": 340_186_592 + 7_373_807 - 11_959_333},
    ),
    (
        ("error", "hr.investment-allowance", "financing.investment_allowance"),
        {"financing.investment_allowance": 133_193_499},
        {"financing.investment_allowance": 133_193_501},
    ),
    (
        ("error", "hr.cash-shortfall", "cash_flow.closing_cash"),
        {"cash_flow.transfers_to_group": 5_724_500},
        {"cash_flow.transfers_to_group": 5_734_500},
    ),
    (
        ("warning", "hr.depreciation-cover", "cash_flow.replacement"),
        {"cash_flow.replacement": 117_442_668},
        {"cash_flow.replacement": 117_444_668},
    ),
    (
        ("warning", "hr.idle-borrowing", "cash_flow.loans_drawn"),
        {"cash_flow.loan_investment": 466_199_999},
        {"cash_flow.loan_investment": 466_194_999},
    ),
    (
        ("error", "hr.domestic-energy", "demand.domestic_mwh"),
        {"demand.domestic_mwh": 14_533_199},
        {"demand.domestic_mwh": 14_533_201},
    ),
    (
        ("error", "hr.distribution-load", "demand.peak_load.distribution_110kv_kw"),
        {"demand.peak_load.distribution_110kv_kw": 563_229},
        {"demand.peak_load.distribution_110kv_kw": 563_231},
    ),
    (
        ("error", "hr.distribution-load", "demand.peak_load.distribution_medium_voltage_kw"),
        {"demand.peak_load.distribution_medium_voltage_kw": 2_252_841},
        {"demand.peak_load.distribution_medium_voltage_kw": 2_252_839},
    ),
    (
        # Losses of 4% of input are a 24th of the output of 15,631,413 MWh.
        ("warning", "hr.acceptable-losses", "losses.rate"),
        {"losses.energy_mwh": 651_308},
        {"losses.energy_mwh": 651_321},
    ),
    (
        ("error", "hr.energy-balance", "past_losses.delivered_mwh"),
        past_year(),
        past_year(compensated_mwh=100_201),
    ),
    (
        ("warning", "hr.past-deliveries", "past_losses.domestic_mwh"),
        past_customers(500_051),
        past_customers(500_053),
    ),
    (
        ("warning", "hr.import-fee", "two_part_fee.import_fee"),
        {"two_part_fee.import_fee": 0},
        {"two_part_fee.import_fee": D("0.01")},
    ),
    (
        ("warning", "hr.transit-fee", "two_part_fee.transit_fee"),
        {"two_part_fee.transit_fee": 0},
        {"two_part_fee.transit_fee": D("0.01")},
    ),
]


@pytest.mark.parametrize(("finding", "within", "beyond"), EDGES, ids=[e[0][1] for e in EDGES])
def test_a_rule_fires_just_past_its_edge(finding, within, beyond):
    assert all_found(check_with(within)) == []
    assert all_found(check_with(beyond)) == [finding]


def test_a_loan_can_be_repaid_in_full_and_no_further():
    assert found(check_with(repaying(910_200_000))) == []
    assert found(check_with(repaying(910_220_000))) == [("hr.loan-repayment", f"{LOAN}.repaid")]


@pytest.mark.parametrize(
    ("key", "figure"),
    [
        ("one_part_fee", "one_part_fee.fee"),
        ("energy_fee", "two_part_fee.energy_fee"),
        ("delivery_400_220kv", "two_part_fee.delivery_400_220kv.demand_fee"),
        ("delivery_110kv", "two_part_fee.delivery_110kv.demand_fee"),
        ("delivery_medium_voltage", "two_part_fee.delivery_medium_voltage.demand_fee"),
    ],
)
def test_a_fee_should_move_by_less_than_a_fifth_after_inflation(key, figure):
    filing = recomputed(COMPLETE, {"previous_fees.inflation": D("0.1")})
    # Lower the other fees of last year, so that this much inflation leaves them in range.
    filing["previous_fees"] |= {
        name: round(fee * D("0.95"), 2)
        for name, fee in COMPLETE["previous_fees"].items()
        if name != "inflation"
    }

    def moved(real_change):
        previous = round(at(filing, figure) / D("1.1") / (1 + D(real_change)), 6)
        return all_found(check_one(edited(filing, {f"previous_fees.{key}": previous})))

    assert moved("0.199") == moved("-0.199") == []
    assert moved("0.201") == moved("-0.201") == [("warning", "hr.fee-stability", figure)]


@pytest.mark.parametrize(
    ("kind", "rule"),
    [
        ("return_on_equity", "hr.return-on-equity"),
        ("income_tax", "hr.income-tax"),
        ("connections", "hr.excluded-cost"),
        ("balancing_power", "hr.excluded-cost"),
        ("ancillary_services", "hr.excluded-cost"),
        ("system_and_market_operation", "hr.excluded-cost"),
        ("generation", "hr.excluded-cost"),
        ("sales_and_marketing", "hr.excluded-cost"),
        ("subsidies", "hr.excluded-cost"),
    ],
)
def test_a_cost_outside_the_fee_is_struck_out_and_priced(kind, rule):
    (finding,) = check_with(with_cost(kind)).findings
    assert (finding.rule, finding.figure) == (rule, "operating_costs.items[4]")
    assert finding.impact == 10**7
    assert check_with(with_cost(kind, 0)).findings == ()


def test_a_cost_may_have_several_items_of_a_kind():
    assert check_with(with_cost("salaries")).findings == ()


@pytest.mark.parametrize("table", ["assets", "operating_costs.items", "financing.loans"])
def test_a_row_cannot_be_claimed_twice(table):
    rows = at(STUDY, table)
    report = check_one(edited(STUDY, {table: [*rows, rows[0]]}))
    assert ("core.schema", f"{table}[{len(rows)}].name") in found(report)


def test_a_shortened_life_is_left_for_the_regulator_to_approve():
    unchecked = check_with({"assets[0].life_years": 3}).not_checked
    assert ("core.approved-value", "assets[*].life_years") in {
        (e.rule, e.figure) for e in unchecked
    }


def test_inputs_that_no_rule_bounds_are_put_up_for_review():
    assert {"hr.loan-terms", "hr.reactive-forecast"} <= {
        e.rule for e in check_one(STUDY).for_review
    }


def test_parts_that_do_not_apply_are_not_listed_as_unchecked():
    figures = [entry.figure for entry in check_one(STUDY).not_checked]
    assert figures
    assert [figure for figure in figures if figure.startswith(("past_losses", "incentive"))] == []


def test_last_year_may_have_had_only_the_one_part_fee():
    def after(fee):
        return check_with({"previous_fees": {"inflation": D("0.02"), "one_part_fee": fee}})

    assert all_found(after(D("5.5"))) == []
    assert all_found(after(D("4.5"))) == [("warning", "hr.fee-stability", "one_part_fee.fee")]


def test_the_allowance_may_fall_short_of_the_plan_while_cash_lasts():
    assert check_with({"financing.investment_allowance": 130_000_000}).findings == ()
    assert found(check_with({"financing.investment_allowance": 120_000_000})) == [
        ("hr.cash-shortfall", "cash_flow.closing_cash")
    ]


@pytest.mark.parametrize(
    ("claimed", "hint"),
    [(133_193_000 + 117_442_667, "plus replacement"), (133_193_000 + 466_200_000, "loans finance")],
)
def test_an_allowance_for_what_is_already_paid_for_is_priced(claimed, hint):
    (finding,) = check_with({"financing.investment_allowance": claimed}).findings
    assert (finding.rule, finding.impact) == ("hr.investment-allowance", claimed - 133_193_000)
    assert hint in finding.hint


def test_billing_other_consumption_gets_its_hint():
    (finding,) = check_with({"demand.domestic_mwh": 13_967_300 + 565_800 + 98_300}).findings
    assert finding.rule == "hr.domestic-energy"
    assert "plus other consumption" in finding.hint


def test_moving_an_asset_to_another_category_breaks_both():
    report = check_with({"assets[0].category": "stations_110kv"})
    assert found(report) == [("hr.asset-register", "asset_movements")] * 2


def test_a_category_left_out_of_the_movements_is_not_excused():
    rows = STUDY["asset_movements"]["categories"]
    report = check_with({"asset_movements.categories": rows[:-1]})
    assert found(report) == [("hr.asset-register", "asset_movements")]


def test_an_asset_without_a_life_is_held_to_thirty_years():
    assert check_one(edited(STUDY, {"assets[0].life_years": REMOVE})).findings == ()
    faster = recomputed(STUDY, {"assets[0].life_years": 20})
    assert found(check_one(edited(faster, {"assets[0].life_years": REMOVE}))) == [
        ("hr.asset-depreciation", "assets[0].depreciation")
    ]


@pytest.mark.parametrize(
    "part",
    [
        "assets",
        "financing",
        "cash_flow",
        "demand",
        "demand.peak_load",
        "operating_costs",
        "operating_costs.items",
        "reactive_energy",
        "losses",
        "one_part_fee",
        "two_part_fee",
        "two_part_fee.delivery_110kv",
    ],
)
def test_a_missing_part_is_an_error(part):
    assert found(check_one(edited(STUDY, {part: REMOVE}))) == [("core.incomplete", part)]


def test_dropping_the_loans_does_not_excuse_their_interest():
    report = check_one(edited(STUDY, {"financing.loans": REMOVE}))
    assert ("hr.loan-totals", "financing.loan_interest") in found(report)


def test_the_incentive_raises_the_energy_fee_and_no_other():
    rewarded = recomputed(
        STUDY, {"incentive": {"quarters": [{"quarter": 2, "salary_adjustment": "10%"}]}}
    )
    assert check_one(rewarded).findings == ()
    assert rewarded["allowed_revenue"] - STUDY["allowed_revenue"] == 1_500_000
    assert rewarded["two_part_fee"] == STUDY["two_part_fee"]
    surcharge = at(rewarded, "incentive.quarters[0].energy_fee") - at(
        STUDY, "two_part_fee.energy_fee"
    )
    assert round(surcharge, 4) == round(D(6_000_000) * 100 / 15_533_113_000, 4)


def test_allowed_revenue_is_checked_without_an_incentive():
    (finding,) = check_one(edited(STUDY, {"allowed_revenue": 900_000_000})).findings
    assert finding.rule == "hr.allowed-revenue"


def test_poor_performance_may_lower_revenue():
    cut = recomputed(
        STUDY, {"incentive": {"quarters": [{"quarter": 4, "salary_adjustment": "-2%"}]}}
    )
    assert check_one(cut).findings == ()
    assert cut["allowed_revenue"] - STUDY["allowed_revenue"] == -300_000


@pytest.mark.parametrize("quarters", [(0,), (5,), (2, 2)])
def test_a_year_has_each_of_four_quarters_once(quarters):
    row = COMPLETE["incentive"]["quarters"][0]
    rows = [row | {"quarter": quarter} for quarter in quarters]
    report = check_one(edited(COMPLETE, {"incentive.quarters": rows}))
    assert ("core.schema", f"incentive.quarters[{len(rows) - 1}].quarter") in found(report)


REWARDED = recomputed(
    STUDY, {"incentive": {"quarters": [{"quarter": 1, "salary_adjustment": "20%"}]}} | past_year()
)
REQUIREMENT = REWARDED["revenue_requirement"]
LOSS_COST = D(600_000) * 22 * D("7.4")
ENERGY_COST = LOSS_COST + 12_500_000
ENERGY_FEE = ENERGY_COST / 155_331_130
SLIPS = [
    ("assets[7].depreciation", 5_397_056, "depreciation of land"),
    ("depreciation.total", 242_839_722, "land depreciated over 30 years"),
    (f"{LOAN}.interest", 45_510_000, "on the closing balance"),
    (f"{LOAN}.interest", 22_200_000, "on the opening balance"),
    (f"{LOAN}.interest", 27_084_000, "without the premium"),
    (f"{SPLIT}.transformer_share", D("0.802"), "transmission's share"),
    ("losses.cost", 13_200_000, "in euros"),
    ("losses.rate", D("0.0384"), "over the network's output"),
    ("past_losses.rate", D("0.042"), "over the network's output"),
    ("past_losses.cost_to_recover", 88_800_000, "30 EUR/MWh"),
    ("one_part_fee.fee", round(REQUIREMENT / 155_331_130, 2), "over exports too"),
    ("two_part_fee.energy_fee", round(ENERGY_COST / 145_331_130, 2), "domestic energy alone"),
    ("two_part_fee.demand_cost", round(REQUIREMENT - LOSS_COST), "less losses alone"),
    ("two_part_fee.monthly_demand_cost", round(REQUIREMENT / 12), "the whole requirement"),
    ("two_part_fee.delivery_110kv.lines_110kv.component", D("29.65"), "own load alone"),
    ("two_part_fee.delivery_110kv.demand_fee", D("8.00"), "not cascaded"),
    ("incentive.quarters[0].amount", 12_000_000, "the whole year's salaries"),
    (
        "incentive.quarters[0].energy_fee",
        round(ENERGY_FEE + D("0.4635"), 2),
        "all salaries on energy",
    ),
    (
        "incentive.quarters[0].energy_fee",
        round(ENERGY_FEE + D("0.0193"), 2),
        "the whole year's energy",
    ),
]


@pytest.mark.parametrize(("figure", "filed", "hint"), SLIPS, ids=[slip[2] for slip in SLIPS])
def test_a_usual_slip_gets_its_hint(figure, filed, hint):
    (finding,) = check_one(edited(REWARDED, {figure: filed})).findings
    assert finding.figure == figure
    assert hint in finding.hint


@pytest.mark.parametrize(
    ("fee", "kuna"),
    [
        ("one_part_fee.fee", 14_533_113_000 / D(100)),
        ("two_part_fee.energy_fee", 15_533_113_000 / D(100)),
        ("incentive.quarters[0].energy_fee", 15_533_113_000 / D(100) / 4),
        ("two_part_fee.delivery_400_220kv.demand_fee", 100_000 * 12),
        ("two_part_fee.delivery_110kv.demand_fee", (114_081 + 563_220) * 12),
        ("two_part_fee.delivery_medium_voltage.demand_fee", 2_252_879 * 12),
    ],
)
def test_a_fee_one_unit_too_high_says_what_it_bills(fee, kuna):
    (finding,) = check_one(edited(REWARDED, {fee: at(REWARDED, fee) + 1})).findings
    assert finding.figure == fee
    # The fee was computed to six decimals, so it is too high by one unit ± half a millionth.
    assert abs(finding.billed / kuna - 1) <= D("0.0000005")


def test_a_component_bills_only_if_the_fees_follow_it():
    component = "two_part_fee.delivery_110kv.lines_110kv.component"
    fees = [f"two_part_fee.delivery_{tier}.demand_fee" for tier in ("110kv", "medium_voltage")]
    misprinted, carried = (
        check_one(edited(REWARDED, {path: at(REWARDED, path) + 1 for path in paths})).findings
        for paths in ([component], [component, *fees])
    )
    assert [(finding.figure, finding.billed) for finding in misprinted] == [(component, None)]
    assert [finding.figure for finding in carried] == [component]
    kuna = (114_081 + 563_220 + 2_252_879) * 12
    assert abs(carried[0].billed / kuna - 1) <= D("0.0000005")
