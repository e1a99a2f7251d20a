"""Completeness, balances, allocation, the price cap, deadlines and the initial periods."""

from decimal import Decimal

import pytest

from methodologies.al_distribution.examples import (
    BASE,
    TRANSITIONAL,
    only,
    reworked,
    rules,
    stating,
)
from support import REMOVE, at, check_one, found, recomputed

DEMANDED = (
    *("regulatory_period", "energy_balance", "power_balance", "large_loads", "loss_history"),
    *("cost_of_capital", "loans", "costs", "losses", "losses.technical", "assets"),
    *("investment_programme", "asset_base", "metering", "reconnection", "allocation"),
    *("customer_groups", "customer_groups[0].months", "customer_groups[0].energy_charge"),
    *("customer_groups[1].time_of_day.peak", "price_cap", "price_cap.benchmarking"),
    *("price_cap.benchmarking.operators", "price_cap.benchmarking.expenses", "reactive_power"),
    *("reactive_power.supply_prices", "connections", "connections.groups", "evidence", "dates"),
)
IN_TRANSITION = (
    *("transition", "metering[0].transitional", "reconnection.transitional"),
    "customer_groups[0].capacity_charge.transitional",
)


@pytest.mark.parametrize("path", DEMANDED + IN_TRANSITION)
def test_a_demanded_part_cannot_be_left_out(path):
    report = stating({path: REMOVE}, TRANSITIONAL if path in IN_TRANSITION else BASE)
    assert report.status == "fail" and ("core.incomplete", path) in found(report)


@pytest.mark.parametrize(
    ("path", "rule"),
    [
        ("allowed_revenue", "core.schema"),
        ("evidence.working_capital", "core.schema"),
        ("allocation.reactive_power", "core.schema"),
        ("price_cap.years", "al.period-years"),
        ("price_cap.years[1]", "al.period-years"),
        ("investment_programme[0]", "al.period-years"),
        ("customer_groups[2].energy_charge.path", "al.period-years"),
        ("customer_groups[2].energy_charge.path[0]", "al.period-years"),
        ("customer_groups[0].capacity_charge", "al.energy-price"),
        ("customer_groups[0].months[11]", "al.twelve-months"),
        ("customer_groups[0]", "al.allocation-total"),
        ("large_loads[1]", "al.voltage-levels"),
        ("losses.technical[0]", "al.voltage-levels"),
        ("metering[0]", "al.voltage-levels"),
        ("loss_history[0]", "al.loss-history"),
        ("loss_history[4]", "al.loss-history"),
        ("price_cap.benchmarking.operators[0]", "al.benchmarking"),
        *((f"price_cap.benchmarking.expenses[{n}]", "al.efficiency-categories") for n in range(4)),
    ],
)
def test_nor_can_a_row_or_a_figure(path, rule):
    assert rule in dict(found(stating({path: REMOVE})))


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"energy_balance.system": "transmission_and_distribution"}, "al.distribution-balance"),
        ({"power_balance.system": "transmission_and_distribution"}, "al.distribution-balance"),
        ({"price_cap.benchmarking.operators[2].years": Decimal("2.9")}, "al.benchmarking"),
        ({"customer_groups[0].months[1].month": 13}, "core.schema"),
        ({"investment_programme[2].year": 2015}, "al.period-years"),
        ({"dates.tariff_start": "2013-01-01"}, "al.tariff-start"),
        ({"dates.reported": "2011-04-29"}, None),
        ({"dates.reported": "2011-04-30"}, None),
        ({"dates.reported": "2011-05-01"}, "al.report-deadline"),
        ({"dates.reported": "2010-12-31"}, "al.reported-year"),
        ({"regulatory_period.test_year_end": "2011-06-14"}, None),
        ({"regulatory_period.test_year_end": "2011-06-15"}, "al.test-year"),
    ],
)
def test_a_requirement_on_inputs(changes, expected):
    assert rules(stating(changes)) == ([expected] if expected else [])


@pytest.mark.parametrize("table", ["costs", "assets", "loans", "investment_programme[0].items"])
def test_a_row_cannot_be_entered_twice(table):
    rows = at(BASE, table)
    assert ("core.schema", f"{table}[{len(rows)}].name") in found(
        stating({table: [*rows, rows[0]]})
    )


def test_reactive_power_may_cost_nothing():
    assert rules(reworked({"allocation.reactive_power": 0})) == []


def test_forecasts_are_listed_for_review():
    assert "al.forecasts" in [item.rule for item in check_one(BASE).for_review]


@pytest.mark.parametrize("key", ["base_year", "last_year"])
def test_the_regulator_sets_the_years_of_the_period(key):
    assert f"regulatory_period.{key}" in [item.figure for item in check_one(BASE).not_checked]


@pytest.mark.parametrize(("year", "inside"), [(2011, False), (2014, True), (2015, False)])
def test_the_year_lies_in_its_period(year, inside):
    assert ("al.year-in-period" not in dict(found(stating({"year": year})))) is inside


@pytest.mark.parametrize(
    ("start", "submitted", "late"),
    [
        ("2012-01-01", "2011-06-30", False),
        ("2012-01-01", "2011-07-01", False),
        ("2012-01-01", "2011-07-02", True),
        ("2012-08-31", "2012-02-28", False),
        ("2012-08-31", "2012-02-29", False),
        ("2012-08-31", "2012-03-01", True),
        ("2012-03-31", "2011-09-30", False),
        ("2012-03-31", "2011-10-01", True),
        ("2012-02-29", "2011-08-29", False),
        ("2012-02-29", "2011-08-30", True),
    ],
)
def test_six_calendar_months(start, submitted, late):
    report = stating({"dates.tariff_start": start, "dates.submitted": submitted})
    assert rules(report) == ["al.filing-deadline"] * late


@pytest.mark.parametrize(("submitted", "overdue"), [("2011-04-30", False), ("2011-05-01", True)])
def test_an_old_report_serves_until_the_next_is_due(submitted, overdue):
    old = {"dates.reported_year": 2009, "dates.reported": "2010-04-01"}
    assert rules(stating(old | {"dates.submitted": submitted})) == ["al.reported-year"] * overdue


@pytest.mark.parametrize(("shift", "complete"), [(-1, False), (1, True), (2, False)])
def test_the_ten_years_end_one_or_two_years_back(shift, complete):
    history = [row | {"year": row["year"] + shift} for row in BASE["loss_history"]]
    assert rules(stating({"loss_history": history})) == ["al.loss-history"] * (not complete)


@pytest.mark.parametrize(
    ("path", "change", "expected"),
    [
        ("power_balance.technical_losses_mw", 1, []),
        ("power_balance.technical_losses_mw", 4, ["al.power-balance"]),
        ("power_balance.from_generators_mw", 4, ["al.power-balance"]),
        ("energy_balance.from_generators_gwh", 4, ["al.energy-balance"]),
        ("customer_groups[0].months[0].energy_kwh", 2_000_000, ["al.groups-match-balance"]),
        ("customer_groups[2].months[0].energy_kwh", 2_000_000, ["al.groups-match-balance"]),
        ("customer_groups[2].technical_losses_kwh", 2_000_000, ["al.groups-match-balance"]),
        ("customer_groups[2].non_technical_losses_kwh", 2_000_000, ["al.groups-match-balance"]),
        ("customer_groups[1].time_of_day.peak.energy_kwh", 50_000, ["al.time-of-day-energy"]),
        ("customer_groups[2].fixed_cost_share", Decimal("0.0001"), ["al.allocation-total"]),
        ("customer_groups[2].fixed_cost_share", Decimal("-0.0001"), ["al.allocation-total"]),
    ],
)
def test_parts_add_up_to_their_whole(path, change, expected):
    assert rules(reworked({path: at(BASE, path) + change})) == expected


@pytest.mark.parametrize(("left", "breached"), [(10**7, False), (-(10**7), True)])
def test_variable_costs_cannot_take_more_than_there_is(left, breached):
    allocation = BASE["allocation"]
    variable = allocation["other_variable_costs"] + allocation["fixed_costs"] - left
    report = reworked({"allocation.other_variable_costs": variable})
    assert ("al.over-allocation" in rules(report)) is breached


@pytest.mark.parametrize(("kva", "load"), [("49.9", 5000), ("50", 5000), ("50.1", 5400)])
def test_loads_count_above_50_kva(kva, load):
    customers = [{"name": "Works", "capacity_kva": 6300, "peak_kw": 5000}]
    customers += [
        {"name": f"Shop {n}", "capacity_kva": Decimal(kva), "peak_kw": 40} for n in range(10)
    ]
    level = {"voltage": "high", "customers": customers}
    assert rules(stating({"large_loads[0]": level | {"load_kw": load}})) == []
    wrong = stating({"large_loads[0]": level | {"load_kw": 5000 + 5400 - load}})
    assert rules(wrong) == ["al.large-loads"]


def test_only_tariff_customers_bear_non_technical_losses():
    source = "customer_groups[2].non_technical_losses_kwh"
    target = "customer_groups[0].non_technical_losses_kwh"
    finding = only(reworked({target: 30_000_000, source: at(BASE, source) - 30_000_000}))
    assert (finding.rule, finding.figure) == ("al.non-technical-losses", target)
    assert "customer_groups[0].energy_charge.price" in finding.consequences


def test_a_peak_price_below_the_off_peak_one_is_our_warning():
    finding = only(reworked({"customer_groups[1].time_of_day.peak_cost_share": "20%"}))
    assert (finding.rule, finding.severity) == ("al.peak-price-order", "warning")


@pytest.mark.parametrize(("peak", "billed"), [(390, 400), (400, 400), (410, 410)])
def test_billing_capacity_is_the_higher_of_peak_and_contract(peak, billed):
    path = "customer_groups[1].capacity_charge"
    bill = {"customer": "Mill", "contracted_kw": 400, "peak_kw": peak, "disputed_payment": True}
    for kw, expected in ((billed, []), (billed + 5, ["al.billing-capacity"])):
        stated = {"billed_kw": kw, "charge": kw * at(BASE, f"{path}.price")}
        assert rules(stating({f"{path}.bills[0]": bill | stated})) == expected


@pytest.mark.parametrize(("level", "severity"), [(0, "note"), (2, "error")])
def test_a_price_is_judged_by_what_it_collects(level, severity):
    """5,000 lek too much is little from a dozen customers, and a lot from a million."""
    filing = recomputed(BASE, {"metering[0].customers": 12})
    path = f"metering[{level}].price"
    finding = only(stating({path: at(filing, path) + 5000}, filing))
    assert (finding.rule, finding.severity) == ("al.metering-price", severity)


LOW, YEARS = BASE["customer_groups"][2], BASE["price_cap"]["years"]


@pytest.mark.parametrize(
    ("path", "value", "hint"),
    [
        ("opex", BASE["allowed_costs"], "depreciation included"),
        ("allocation.use_of_network", BASE["allowed_revenue"], "paid for twice"),
        ("metering[2].price", round(BASE["metering"][2]["price"] / 12), "for a month"),
        (
            "customer_groups[2].energy_charge.price",
            round(LOW["variable_costs"] / LOW["energy_kwh"], 2),
            "without fixed costs",
        ),
        (
            "customer_groups[2].energy_charge.path[1].price",
            round(LOW["energy_charge"]["price"] * YEARS[1]["adjustment_factor"], 2),
            "this year's factor alone",
        ),
        (
            "price_cap.years[0].adjustment_factor",
            YEARS[0]["adjustment_factor"] - 1,
            "without the 1",
        ),
    ],
)
def test_a_slip_is_named(path, value, hint):
    finding = only(stating({path: value}))
    assert finding.figure == path and hint in finding.hint


def test_the_path_compounds():
    """Inflation of 5% and then 3%, X of 2% and a bonus of 1% give 1.04, and then 1.02."""
    changes = {}
    for row, inflation in enumerate(("5%", "3%")):
        factors = {"inflation": inflation, "efficiency": "2%", "performance": "1%"}
        changes[f"price_cap.years[{row}]"] = YEARS[row] | factors
    charge = recomputed(BASE, changes)["customer_groups"][2]["energy_charge"]
    ratios = [round(row["price"] / charge["price"], 5) for row in charge["path"]]
    assert ratios == [Decimal("1.04"), Decimal("1.0608")]


@pytest.mark.parametrize(
    ("number", "study", "uniform"),
    [(1, None, True), (2, None, True), (3, None, True), (4, None, False)]
    + [(number, "Annex 9", number == 1) for number in (1, 2, 3)],
)
def test_rates_rise_uniformly_until_a_study_or_the_fourth_period(number, study, uniform):
    period = {"regulatory_period.number": number, "regulatory_period.rate_design_study": study}
    errors = found(stating(period))
    assert (("core.incomplete", "transition") in errors) is uniform
    assert ("al.first-period-structure" in dict(errors)) is bool(study and number == 1)


def test_no_transitional_rate_rises_faster_than_revenue():
    path = "customer_groups[2].energy_charge.transitional"
    old = at(TRANSITIONAL, f"{path}.previous_price")
    growth = TRANSITIONAL["allowed_revenue"] / TRANSITIONAL["transition"]["previous_revenue"]
    finding = only(
        stating({f"{path}.price": round(old * growth, 2) + Decimal("0.02")}, TRANSITIONAL)
    )
    assert finding.rule == "al.uniform-increase"
    assert abs(finding.expected - old * growth) < Decimal("0.001")
