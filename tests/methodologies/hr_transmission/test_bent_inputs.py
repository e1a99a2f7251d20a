"""A filer who bends inputs and recomputes, and an honest one who files in another order."""

from decimal import Decimal

import pytest

from methodologies.hr_transmission.test_rules import COMPLETE, LOAN, MOVEMENT, SPLIT, STUDY
from support import REMOVE, at, check_one, edited, found, recomputed

LIFE, STATIONS = "assets[0].life_years", "depreciation.stations_400kv"
PEAK = "demand.peak_load"
UNSPLIT = edited(STUDY, {SPLIT: REMOVE})


def under(rule, changes, filing=UNSPLIT):
    report = check_one(recomputed(filing, changes))
    return [finding for finding in report.findings if finding.rule == f"hr.{rule}"]


def test_the_report_says_what_the_two_part_fee_bills():
    monthly = Decimal("7.93") * 147_200 + Decimal("16.23") * 722_500 + Decimal("23.39") * 2_166_100
    mean_fee = (2 * Decimal("0.85") + Decimal("0.91") + Decimal("0.9")) / 4
    assert check_one(COMPLETE).revenue.billed == 12 * monthly + mean_fee * 155_295_000


def test_a_life_of_days_is_an_error_even_without_the_movements():
    changes = {LIFE: Decimal("0.01"), "asset_movements": REMOVE}
    (finding,) = under("depreciation-beyond-assets", changes)
    assert (finding.severity, finding.figure) == ("error", LIFE)
    assert abs(finding.impact - 99 * 358_899_952) < 1
    assert under("depreciation-beyond-assets", changes | {LIFE: 1}) == []


def test_depreciation_beyond_the_net_value_is_priced():
    (finding,) = under("depreciation-beyond-assets", {LIFE: 4})
    assert (finding.severity, finding.figure) == ("error", STATIONS)
    assert abs(finding.impact - (358_899_952 // 4 - 68_309_903)) < 1


def test_no_more_can_have_been_written_off_than_the_assets_cost():
    path = f"{MOVEMENT}.accumulated_depreciation"
    assert under("negative-net-value", {path: 340_186_592}) == []
    assert [f.severity for f in under("negative-net-value", {path: 340_190_592})] == ["error"]


@pytest.mark.parametrize(
    ("rule", "path", "within", "beyond", "figure"),
    [
        ("short-life", LIFE, 15, Decimal("14.9"), STATIONS),
        ("shortened-life", LIFE, Decimal("27.3"), Decimal("27.2"), STATIONS),
        ("high-interest", f"{LOAN}.reference_rate", "14%", "14.1%", None),
        ("large-reactive-energy", "reactive_energy.energy_mvarh", 15_533_000, 15_534_000, None),
        # Without these two lines, the requirement is 754.7 million: 15% allows 133.2 for both.
        (
            "interest-without-loans",
            "financing.other_debt_interest",
            111 * 10**6,
            112 * 10**6,
            "revenue_requirement",
        ),
        # Investment of 598.9 and loans of 444 million, less 154.9 million of other additions.
        (
            "assets-without-investment",
            f"{MOVEMENT}.new_assets",
            887 * 10**6,
            889 * 10**6,
            "depreciation.total",
        ),
        # In 8,784 hours: 1,000 GWh less the margin, 565.8 GWh, and 14,533 GWh less the others'.
        ("load-delivers-energy", f"{PEAK}.export_kw", 91_101, 91_001, None),
        ("load-delivers-energy", f"{PEAK}.direct_kw", 64_451, 64_351, None),
        ("load-delivers-energy", f"{PEAK}.distribution_medium_voltage_kw", 977_301, 977_101, None),
    ],
)
def test_an_implausible_input_gets_a_warning_with_its_money(rule, path, within, beyond, figure):
    assert under(rule, {path: within}) == []
    (finding,) = under(rule, {path: beyond})
    assert (finding.severity, finding.figure) == ("warning", figure or path)
    assert (finding.impact or finding.billed) > 0


@pytest.mark.parametrize(("mwh", "warns"), [(11_983_000, False), (11_982_000, True)])
def test_demand_should_not_fall_far_below_a_past_year(mwh, warns):
    """Domestic customers took 13,313,700 MWh."""
    changes = {"demand.domestic_mwh": mwh, "demand.domestic_energy": REMOVE}
    findings = under("falling-demand", changes, COMPLETE)
    assert [(f.figure, f.billed > 0) for f in findings] == [("demand.domestic_mwh", True)] * warns


def test_losses_above_the_mark_say_what_they_cost():
    """Losses of 4% of input are a 24th of the output of 15,631,413 MWh."""
    (finding,) = under("acceptable-losses", {"losses.energy_mwh": 1_000_001})
    excess = (1_000_001 - Decimal(15_631_413) / 24) * 22 * Decimal("7.4")
    assert abs(finding.billed / excess - 1) < Decimal("0.0001")


def test_leaving_out_the_movements_names_the_checks_that_are_lost():
    report = check_one(recomputed(STUDY, {"asset_movements": REMOVE}))
    lost = {"hr.depreciation-beyond-assets", "hr.shortened-life", "hr.assets-without-investment"}
    assert found(report) == [] and lost <= {entry.rule for entry in report.not_checked}


def test_rows_may_stand_in_any_order():
    tables = ("assets", "asset_movements.categories", "financing.loans", "incentive.quarters")
    filing = edited(COMPLETE, {table: at(COMPLETE, table)[::-1] for table in tables})
    assert check_one(filing).findings == ()


def test_last_years_drawings_should_have_financed_investment_too():
    (finding,) = under("idle-borrowing", {f"{LOAN}.previous_year.drawn_eur": 600_000_000})
    assert finding.figure == "cash_flow.previous_year.loans_drawn"
