"""Each rule firing and not firing, on filings whose arithmetic is perfect."""

import json
import runpy
from decimal import Decimal as D  # noqa: N817

import pytest

import tariffcheck
from methodologies.de_revenue_cap.filings import (
    ACCOUNT,
    CAP,
    COSTS,
    FULL,
    MARKUP,
    PRICES,
    SMALL,
    compounded,
)
from methodologies.de_revenue_cap.inputs import INDEX, rows
from support import REMOVE, ROOT, at, check_one, edited, found, recomputed

BASES = {
    "costs": COSTS,
    "markup": MARKUP,
    "cap": CAP,
    "small": SMALL,
    "account": ACCOUNT,
    "prices": PRICES,
    "full": FULL,
}
EXPENSE, ITEM, NS = "costs.expenses[0].", "cap.permanent_costs[0].", "levels[2].cascade."
EFFICIENT = {"cap.benchmarks[0].value": 1}
SUPER = {"cap.super_efficiency": {"standardised": "8%", "actual": "1%"}}
CONTROLLED = CAP["cap"]["base_costs"] - CAP["cap"]["permanent_base"]
SECOND, RELEASES = "cap.permanent_costs[1].", "cap.permanent_costs[3]."
FROZEN = {SECOND + "item": "interconnectors"}
BASES["unpriced"] = edited(FULL, {"pricing": REMOVE, "levels": REMOVE})
NO_METERS = {f"levels[{row}].cascade.meters": [] for row in range(3)}


def markup_of_2025(applied_on):
    """30 June 2024 was a Sunday."""
    section = MARKUP["markup"]
    return {
        "year": 2025,
        "markup.applied_on": applied_on,
        **{
            f"markup.{key}": [row for row in section[key] if row["year"] <= 2025]
            for key in ("assets", "contributions", "years")
        },
    }


def severities(report):
    return {(f.severity, f.rule.removeprefix("de.")) for f in report.findings}


def near(value, expected, within="0.01"):
    return abs(value - D(expected)) <= D(within)


@pytest.mark.parametrize("stage", BASES)
def test_each_stage_passes_alone(stage):
    report = check_one(BASES[stage])
    assert (report.status, report.findings) == ("pass", ())
    assert not [item for item in report.not_checked if "the filing has no" in item.reason]


def test_a_filing_without_any_stage_does_not_pass():
    assert check_one(edited(SMALL, {"cap": REMOVE})).status != "pass"


@pytest.mark.parametrize("year", [2023, 2029])
def test_a_cap_of_another_period_is_not_passed_or_accused(year):
    changes = {f"cap.permanent_costs[{row}].cost_year": year for row in range(2)}
    changes |= {f"cap.annuities[{row}].year": year - 5 + row for row in range(3)}
    report = check_one(edited(SMALL, changes | {"year": year}))
    assert report.status == "unchecked"
    assert ("warning", "core.edition") in severities(report)


@pytest.mark.parametrize(
    ("year", "ratio", "productivity", "factor", "removed"),
    [
        (2024, "1.068865", "0.008600", "1.060265", "0.2"),
        (2025, "1.131911", "0.017274", "1.114637", "0.4"),
        (2026, "1.157129", "0.026023", "1.131106", "0.6"),
        (2027, "1.182347", "0.034846", "1.147501", "0.8"),
    ],
)
def test_the_factors_of_the_period(year, ratio, productivity, factor, removed):
    changes = {"year": year, "cap.price_index": D(INDEX[year]), "cap.productivity_factor": D("0.5")}
    (doubt,) = [
        f for f in check_one(recomputed(SMALL, changes)).findings if "compounding" in f.rule
    ]
    assert round(doubt.expected, 6) == D(productivity)
    cap = recomputed(SMALL, changes | {"cap.productivity_factor": compounded(year)})["cap"]
    assert round(cap["indexation"], 6) == D(factor)
    assert round(cap["indexation"] + cap["productivity_factor"], 6) == D(ratio)
    assert cap["distribution_factor"] == D(removed)


def test_a_simplified_cap_worked_by_hand():
    """4.0 m less 1.7 m and 0.3 m leaves 2 m, of which 97.01% and 0.4 of the rest are indexed."""
    indexed = (1_940_200 + D("0.4") * 59_800) * D("1.131106")
    expected = 2_010_000 + indexed + 410_000 + 90_000 + 38_000
    assert near(check_one(SMALL).revenue.recomputed, expected, 1)


def one_asset(group, year, life, **more):
    return {
        "costs.assets": rows(
            "name group year cost life_years", ("A", group, year, 1_200_000, life)
        ),
        "costs.life_changes": [],
        "costs.index_factors": rows("series year factor", ("cables", year, D("1.5"))),
    } | more


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        (one_asset("lv-cables", 2006, 40), {"depreciation_new": 30_000, "residual_new": 735_000}),
        (one_asset("lv-cables", 2021, 40), {"depreciation_new": 30_000, "residual_new": 1_185_000}),
        (one_asset("lv-cables", 2021, 40, assets_open_at_zero=True), {"residual_new": 585_000}),
        (
            one_asset("lv-cables", 2005, 40),
            {"depreciation_old_at_replacement": 45_000, "residual_old_at_cost": 705_000},
        ),
        (one_asset("lv-cables", 1982, 40), {"residual_old_at_cost": 15_000}),
        (one_asset("lv-cables", 1981, 40), {"depreciation": 0, "fixed_assets": 0}),
        (one_asset("land", 1981, 0), {"depreciation": 0, "residual_old_at_replacement": 1_200_000}),
        # Half is left after 10 of 20 years, and is spread over the 30 that remain of 40.
        (
            one_asset("lv-cables", 1994, 40)
            | {"costs.life_changes": rows("name year earlier_life_years", ("A", 2004, 20))},
            {"depreciation_old_at_cost": 20_000, "residual_old_at_cost": 250_000},
        ),
        (
            one_asset("lv-cables", 1984, 45)
            | {"costs.life_changes": rows("name year earlier_life_years", ("A", 2004, 20))},
            {"depreciation": 0, "fixed_assets": 0},
        ),
        (
            one_asset("switchgear", 2005, 30)
            | {"costs.index_series": rows("group series", ("switchgear", "cables"))},
            {"depreciation_old_at_replacement": 60_000},
        ),
    ],
)
def test_one_asset_worked_by_hand(changes, expected):
    capital = recomputed(COSTS, changes)["costs"]["capital"]
    assert {key: round(capital[key]) for key in expected} == expected


def test_negative_equity_takes_the_rate_that_the_filing_states():
    changes = {"costs.balance_sheet[4].closing": 200_000_000, "costs.rates.negative_equity": "5%"}
    filing = recomputed(COSTS, changes)
    capital = filing["costs"]["capital"]
    assert capital["equity"] < 0 == capital["equity_ratio"]
    assert near(capital["equity_return"], capital["equity"] * D("0.05"))
    assert "de.negative-equity" in {item.rule for item in check_one(filing).for_review}


def test_the_equity_ratio_goes_below_zero_only_if_the_filing_says_so():
    changes = {"costs.balance_sheet[4].closing": 60_000_000, "costs.rates.ratio_below_zero": True}
    filing = recomputed(COSTS, changes)
    capital = filing["costs"]["capital"]
    assets = capital["residual_old_at_cost"] + capital["residual_new"] + capital["other_assets"]
    owed = capital["contributions"] + capital["interest_free"] + capital["debt"]
    assert owed > assets
    assert near(capital["equity_ratio"], (assets - owed) / assets, "0.000001")
    assert check_one(filing).findings == ()
    unsaid = edited(filing, {"costs.rates.ratio_below_zero": REMOVE})
    assert ("error", "equity-ratio") in severities(check_one(unsaid))


ERRORS = [
    ("markup", "markup-deadline", markup_of_2025("2024-07-02")),
    ("account", "account-deadline", {"account.year": 2022, "account.applied_on": "2024-01-03"}),
    ("unpriced", "markup-tax-rates", {"markup.tax_multiplier": "650%"}),
    ("cap", "efficiency-bonus", SUPER | {"cap.structural_add_on": "10%", "cap.bonus": 1000}),
    ("costs", "useful-life", {"costs.assets[6].life_years": 39}),
    ("costs", "useful-life", {"costs.assets[6].life_years": 46}),
    ("costs", "useful-life", {"costs.assets[0].life_years": 50}),
    ("costs", "after-base-year", {"costs.assets[6].year": 2022}),
    ("costs", "after-base-year", {"costs.contributions[0].year": 2022}),
    ("costs", "contribution-release", {"costs.contributions[0].release_years": 40}),
    ("costs", "book-depreciation", {EXPENSE + "kind": "book-depreciation"}),
    ("costs", "one-off-cost", {EXPENSE + "one_off": True}),
    ("costs", "bought-in-cost", {EXPENSE + "kind": "leases", EXPENSE + "comparable_cost": 1000}),
    (
        "costs",
        "municipal-payments",
        {EXPENSE + "kind": "municipal-payments", EXPENSE + "line_km": 9},
    ),
    ("markup", "markup-deadline", {"markup.applied_on": "2025-07-01"}),
    ("markup", "markup-period", {"markup.assets[0].year": 2021}),
    ("markup", "markup-period", {"markup.assets[0].year": 2027}),
    ("markup", "markup-period", {"markup.contributions[0].year": 2021}),
    ("markup", "markup-year-missing", {"markup.years[2]": REMOVE}),
    ("small", "simplified-customers", {"cap.customers": 30_000}),
    ("small", "simplified-items", {SECOND + "item": "training", SECOND + "base_year": 0}),
    ("small", "simplified-adjustment", FROZEN),
    ("small", "simplified-exclusions", {"cap.structural_add_on": "2%"}),
    ("small", "flat-share", {"cap.flat_costs": 200_100}),
    ("small", "flat-share", {"cap.flat_costs": REMOVE}),
    ("small", "efficiency-bonus", {"cap.bonus": 1000}),
    ("small", "shares-exceed-costs", {"cap.deduction": 2_400_000}),
    ("cap", "flat-share-unavailable", {"cap.flat_costs": 1000}),
    ("cap", "cost-year", {ITEM + "cost_year": 2024}),
    ("cap", "cost-year", {"cap.permanent_costs[2].cost_year": 2026}),
    ("cap", "revenue-item", {"cap.permanent_costs[3].amount": 140_000}),
    ("cap", "lowest-efficiency", {"cap.benchmarks": [], "cap.efficiency": "55%"}),
    ("cap", "efficiency-bonus", {"cap.bonus": 1000}),
    ("cap", "efficiency-bonus", EFFICIENT | SUPER | {"cap.bonus": CONTROLLED * D("0.031")}),
    ("cap", "productivity-factor", {"cap.productivity_factor": D("0.0172")}),
    ("cap", "transition-difference", {"cap.transition_difference": 5_000_000}),
    ("account", "account-year", {"account.year": 2027}),
    ("account", "account-deadline", {"account.applied_on": "2026-01-01"}),
    ("full", "account-against-cap", {"account.year": 2026}),
    ("prices", "draw-incomplete", {NS + "draw.degree": REMOVE}),
    ("prices", "draw-from-upstream", {"levels[0].cascade.draw.costs": 1000}),
    ("prices", "sales-incomplete", {NS + "sales[1].connections": REMOVE}),
    ("prices", "sales-incomplete", {NS + "sales[0].system": "other"}),
    ("prices", "metering-revenue", {NS + "meters[0].charge": 6}),
    ("prices", "billed-revenue", {"levels[2].no_load_metering.base_price": 80}),
    ("prices", "cost-centres", {NS + "own_costs": at(PRICES, NS + "own_costs") + 5000}),
    ("prices", "prices-from-costs", {NS + "peak_kw": 40_000}),
    ("prices", "draw-degree", {NS + "draw.degree": D("0.76")}),
]
WARNINGS = [
    ("costs", "reported-rate", {"costs.rates.new_assets": "6.91%"}),
    ("costs", "reported-rate", {"costs.rates.old_assets": "5.12%"}),
    ("costs", "reported-rate", {"costs.rates.corporate_yield": "3%"}),
    ("costs", "reported-rate", {"costs.rates.tax_base_rate": "5%"}),
    ("costs", "trade-tax-share", {"costs.rates.trade_tax": "16.75%"}),
    ("costs", "tax-multiplier", {"costs.rates.tax_multiplier": "820%"}),
    ("costs", "debt-interest", {"costs.balance_sheet[4]": REMOVE}),
    ("costs", "life-changed", {"costs.life_changes[0].year": 2015}),
    ("costs", "connection-release", {"costs.contributions[2].release_years": 40}),
    ("costs", "expense-basis", {EXPENSE + "kind": "services"}),
    ("costs", "expense-basis", {EXPENSE + "kind": "municipal-payments"}),
    ("markup", "reported-rate", {"markup.years[0].equity_rate": "6.95%"}),
    ("markup", "reported-rate", {"markup.years[0].debt_rate": "3.9%"}),
    ("markup", "markup-rate", {"markup.years[3].equity_rate": "9%"}),
    ("small", "simplified-efficiency", {"cap.efficiency": "99%"}),
    ("small", "flat-share-base", {"cap.flat_costs": 125_000}),
    ("small", "no-deduction", {"cap.deduction": 0}),
    ("small", "price-index", {"cap.price_index": D("121.9")}),
    ("small", "price-index", {"cap.base_price_index": 100}),
    ("small", "productivity-rate", {"cap.productivity_rate": 0, "cap.productivity_factor": 0}),
    ("small", "productivity-compounding", {"cap.productivity_factor": 1 - D("0.9914") ** 3}),
    ("small", "annuity-missing", {"cap.annuities[0]": REMOVE}),
    ("small", "losses-in-base-year", {"cap.volatile_costs[0].base_year": 0}),
    ("small", "redetermined", {"cap.redetermined": True}),
    ("cap", "negative-item", {SECOND + "base_year": -1000}),
    ("cap", "negative-item", {"cap.permanent_costs[2].base_year": -1000}),
    ("cap", "upstream-in-base-year", {ITEM + "base_year": 0}),
    ("cap", "upstream-in-base-year", {"cap.permanent_costs[0]": REMOVE}),
    ("unpriced", "item-missing", {"cap.permanent_costs[1]": REMOVE}),
    ("unpriced", "item-missing", {"cap.permanent_costs[3]": REMOVE}),
    ("unpriced", "item-against-expenses", {RELEASES + "base_year": -900_000}),
    ("unpriced", "release-too-low", {RELEASES + "amount": -10_000}),
    ("unpriced", "losses-against-expenses", {"cap.volatile_costs[0].base_year": 1000}),
    ("costs", "earlier-life", {"costs.life_changes[0].earlier_life_years": 46}),
    ("markup", "weekend-deadline", markup_of_2025("2024-07-01")),
    ("account", "weekend-deadline", {"account.year": 2022, "account.applied_on": "2024-01-02"}),
    ("prices", "upstream-draw-missing", {"levels[0].cascade.draw": REMOVE}),
    ("prices", "reduction-basis", {NS + "reductions": 100}),
    ("cap", "investment-measures", {SECOND + "item": "investment-measures"}),
    ("cap", "individual-target", {"cap.individual_factor": D("0.3")}),
    ("cap", "bonus-basis", EFFICIENT | {"cap.bonus": 1000}),
    ("cap", "adjustment-basis", {"cap.adjustments[0].decision": REMOVE}),
    ("account", "attainable-revenue", {"account.achieved_revenue": 20_000_000}),
    ("account", "annuity", {"account.annuity": ACCOUNT["account"]["balance"]}),
    ("prices", "transmission-operator", {"transmission_operator": True}),
    ("prices", "sales-too-low", {"levels[0].cascade.draw.energy_kwh": 300_000_000}),
    ("prices", "peak-too-low", {"levels[0].cascade.draw.peak_kw": 20_000}),
    ("prices", "group-calculation", {NS + "sales[1].peak_kw": 80_000}),
]
FINE = [
    ("costs", {"costs.life_changes[0].earlier_life_years": 45}),
    ("markup", markup_of_2025("2024-06-30")),
    ("prices", {NS + "reductions": 100, NS + "reductions_basis": "Module 1, one device"}),
    ("costs", {"costs.assets[6].life_years": 45}),
    ("costs", {EXPENSE + "kind": "leases", EXPENSE + "comparable_cost": 3_000_000}),
    ("costs", {EXPENSE + "kind": "municipal-payments", EXPENSE + "line_km": 70}),
    ("markup", {"markup.applied_on": "2025-06-30"}),
    ("small", {"cap.customers": 29_999}),
    ("small", FROZEN | {SECOND + "amount": 100_000}),
    ("small", {"cap.base_price_index": 100, "cap.price_index": D("115.7")}),
    (
        "small",
        {"cap.productivity_rate": "0.9%", "cap.productivity_factor": compounded(2026, "0.009")},
    ),
    ("cap", EFFICIENT | SUPER | {"cap.bonus": CONTROLLED * D("0.03")}),
    ("account", {"account.applied_on": "2025-12-31"}),
    ("prices", {"levels[0].level": "HS"}),
    ("prices", {"levels": PRICES["levels"][::-1]}),
]


@pytest.mark.parametrize(("base", "rule", "changes"), ERRORS)
def test_errors(base, rule, changes):
    assert {r for r, _ in found(check_one(recomputed(BASES[base], changes)))} == {f"de.{rule}"}


@pytest.mark.parametrize(("base", "rule", "changes"), WARNINGS)
def test_warnings(base, rule, changes):
    assert severities(check_one(recomputed(BASES[base], changes))) == {("warning", rule)}


@pytest.mark.parametrize(("base", "changes"), FINE)
def test_what_is_allowed(base, changes):
    assert check_one(recomputed(BASES[base], changes)).findings == ()


@pytest.mark.parametrize(
    ("base", "changes", "expected"),
    [
        ("account", {"account.costs[1].item": "training"}, ("error", "account-items")),
        ("account", {"account.costs[0]": REMOVE}, ("warning", "account-without-upstream")),
        ("account", {"account.interest_rate": "5%"}, ("warning", "account-rate")),
        ("full", {ITEM + "base_year": 4_000_000}, ("warning", "item-against-expenses")),
        ("full", {"pricing": REMOVE}, ("warning", "prices-without-cap")),
        ("prices", NO_METERS, ("warning", "metering-missing")),
        ("prices", {"pricing.revenue_cap": 20_000_000}, ("note", "under-recovery")),
        ("prices", {NS + "sales[0].peak_kw": 5_700}, ("error", "sales-range")),
        ("prices", {NS + "peak_kw": 30_000}, ("note", "prices-below-costs")),
        ("prices", {"levels[0].below_2500.energy_price": 9}, ("error", "lines-meet")),
    ],
)
def test_findings_that_bring_others(base, changes, expected):
    assert expected in severities(check_one(recomputed(BASES[base], changes)))


@pytest.mark.parametrize(
    ("base", "changes", "rule"),
    [
        ("costs", {"costs.index_factors[1]": REMOVE}, "core.undefined"),
        ("costs", {"costs.life_changes[0].name": "Other cables"}, "core.undefined"),
        ("costs", {"costs.assets[1].cost": -5}, "core.schema"),
        ("small", {"cap.deduction": REMOVE}, "core.schema"),
        ("prices", {"levels": REMOVE}, "core.incomplete"),
        ("prices", {"levels[1].cascade": REMOVE}, "core.incomplete"),
        ("prices", {NS + "draw": REMOVE}, "core.incomplete"),
    ],
)
def test_what_is_missing_or_impossible_fails(base, changes, rule):
    assert {r for r, _ in found(check_one(edited(BASES[base], changes)))} == {rule}


def test_prices_that_bill_too_much_say_how_much():
    (finding,) = check_one(edited(PRICES, {"levels[2].no_load_metering.base_price": 82})).findings
    assert near(finding.billed, 10 * 34_000, 12_000)  # Prices are rounded to 0.01 ct on 217 GWh.


def test_a_warning_on_a_second_hand_value_says_what_is_in_doubt():
    (finding,) = check_one(recomputed(SMALL, {"cap.efficiency": "99%"})).findings
    assert near(finding.impact, D("0.0199") * 2_000_000 * D("0.6") * D("1.131106"), 1)


def test_configuration_pins_a_second_hand_value(tmp_path):
    config = tmp_path / "tariffcheck.toml"
    config.write_text(
        '[[approved]]\nmethodology = "de-revenue-cap-2024"\ndecision = "Example Decision"\n'
        'figure = "cap.efficiency"\nequals = "97.01%"\n'
    )
    report = check_one(recomputed(SMALL, {"cap.efficiency": "99%"}), config=config)
    assert found(report) == [("core.approved-value", "cap.efficiency")]


def test_a_long_register_passes_and_a_tiny_row_hides_nothing(tmp_path):
    write = runpy.run_path(str(ROOT / "benchmarks" / "german_register.py"))["german_register"]
    (path,) = write(tmp_path / "register.json", 1500)
    assert tariffcheck.check(path).filings[0].findings == ()
    filing = json.loads(path.read_text(), parse_float=D)
    filing["costs"]["assets"][0]["cost"] = 1
    filing = tariffcheck.compute(filing)
    more = round(filing["revenue"] / 1000)
    for figure in ("capital.depreciation_new", "capital.depreciation", "capital.total", "total"):
        filing = edited(filing, {f"costs.{figure}": at(filing, f"costs.{figure}") + more})
    filing = edited(filing, {"revenue": filing["revenue"] + more, "costs.carried_forward": REMOVE})
    assert check_one(filing).status == "fail"
