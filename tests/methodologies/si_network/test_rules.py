"""Each limit and requirement at its edge, each slip's hint, and a case to do on paper."""

from decimal import Decimal

import pytest

import tariffcheck
from methodologies.si_network.calculation import discounted_growth
from support import FILINGS, REMOVE, at, check_one, edited, found, recomputed
from tariffcheck.sdk.testing import load

EXAMPLE = load(FILINGS / "compliant" / "si-network-2003.json")
BUSINESS = "businesses[0]"
SECOND = f"{BUSINESS}.years[1]"
MILLION = 10**6


def value(path):
    return at(EXAMPLE, path)


def rules(filing, severity="error"):
    return [(rule.partition(".")[2], figure) for rule, figure in found(check_one(filing), severity)]


def paper_case():
    """One business whose required revenue is 1,100, 1,210 and 1,331 million, so X is −10%.

    Its assets stay at 1,000 million: investment, less contributions, replaces depreciation.
    """
    plan = [
        {
            "year": year,
            "assets": {"investment": 200 * MILLION, "contributions": 100 * MILLION},
            "depreciation": {"existing_assets": existing * MILLION},
            "operating_costs": {"non_controllable": fixed * MILLION},
            "losses_kwh": 10 * MILLION,
            "other_revenue": 31 * MILLION,
        }
        # 100 of depreciation + 80 of losses + 51 of return − 31 = 200, and O&M is the rest.
        for year, existing, fixed in (
            (2003, 95, 140),
            (2004, 85, 288),
            (2005, 75, Decimal("445.1")),
        )
    ]
    component = {
        "season": "all_year",
        "time_of_day": "single",
        "old_price": 1,
        "new_price": Decimal("1.12"),
        "previous_quantity": 1000 * MILLION,
        "coming_quantity": 1000 * MILLION,
    }
    forecast = {"power_kw_months": 0, "energy_kwh": 1000 * MILLION}
    return {
        **{key: EXAMPLE[key] for key in ("format_version", "methodology", "licensee", "period")},
        "year": 2003,
        "currency": "SIT",
        "years": [
            {"year": 2003, "price_index": "2%"} | forecast,
            {"year": 2004} | forecast,
            {"year": 2005} | forecast,
        ],
        "businesses": [
            {
                "name": "Lines",
                "assets": [{"name": "All", "kind": "fixed_assets", "net_value": 1000 * MILLION}],
                "base_controllable_costs": 800 * MILLION,
                "productivity_improvement": "5%",
                "years": plan,
                "smoothing": {"base_revenue": 1000 * MILLION},
            }
        ],
        "tariffs": [{"name": "All", "voltage": "low", "energy": [component]}],
    }


def test_a_case_worked_on_paper():
    filing = tariffcheck.compute(paper_case())
    expected = {
        f"{SECOND}.operating_costs.controllable": 722 * MILLION,  # 800 × 0.95²
        f"{SECOND}.depreciation.new_assets": 15 * MILLION,  # 5% × (200 + 100)
        f"{SECOND}.return_on_assets": 51 * MILLION,
        f"{SECOND}.required_revenue": 1210 * MILLION,
        "smoothing.x": Decimal("-0.1"),
        "years[2].smoothed_revenue": 1331 * MILLION,
        "allowed_revenue": 3641 * MILLION,
        "price_cap.allowed_ratio": Decimal("1.12"),
    }
    assert {path: at(filing, path) for path in expected} == expected
    assert check_one(filing).findings == ()


@pytest.mark.parametrize(
    ("price", "fails"), [("1", False), ("1.12", False), ("1.1201", True), ("1.121", True)]
)
def test_prices_keep_to_the_cap(price, fails):
    filing = recomputed(paper_case(), {"tariffs[0].energy[0].new_price": Decimal(price)})
    assert rules(filing) == [("price-cap", "price_cap.new_revenue")] * fails


def test_growth_in_quantities_counts_against_the_cap():
    paths = ("tariffs[0].energy[0].coming_quantity", "years[0].energy_kwh")
    filing = recomputed(paper_case(), dict.fromkeys(paths, 1010 * MILLION))
    (finding,) = check_one(filing).findings
    assert finding.rule == "si.price-cap"
    assert (finding.filed, finding.expected) == (1_131_200_000, 1_120_000_000)


def overcharging():
    """The paper case at 1.15 SIT, not 1.12: 30 million too much on 1,000 GWh."""
    return recomputed(paper_case(), {"tariffs[0].energy[0].new_price": Decimal("1.15")})


@pytest.mark.parametrize(
    ("total", "millions"), [("price_cap.new_revenue", 1120), ("price_cap.old_revenue", 1030)]
)
def test_a_misstated_total_does_not_hide_a_breach(total, millions):
    filing = edited(overcharging(), {total: millions * MILLION, "price_cap.ratio": REMOVE})
    findings = {finding.rule: finding for finding in check_one(filing).findings}
    breach = findings.pop("si.price-cap")
    assert (breach.filed, breach.expected, breach.unit) == (1150 * MILLION, 1120 * MILLION, "SIT")
    assert [(finding.figure, finding.billed) for finding in findings.values()] == [(total, None)]


def test_a_cap_stated_too_high_says_what_it_lets_through():
    filing = edited(overcharging(), {"price_cap.allowed_ratio": Decimal("1.15")})
    (finding,) = check_one(filing).findings
    assert (finding.rule, finding.billed) == ("si.allowed-ratio", 30 * MILLION)


@pytest.mark.parametrize(
    ("price", "gwh", "warns"),
    [("1.12", 1000, False), ("1.12", 1030, False), ("1.12", 1031, True), ("1.155", 1000, True)],
)
def test_a_later_cap_should_start_from_last_years_smoothed_revenue(price, gwh, warns):
    """2003 was due 1,120 million, and the margin is 3%."""
    row = "tariffs[0].energy[0]"
    changes = {
        "year": 2004,
        "years[1].price_index": "5%",
        f"{row}.old_price": Decimal(price),
        f"{row}.previous_quantity": gwh * MILLION,
    }
    filing = recomputed(paper_case(), changes)
    assert rules(filing, "warning") == [("revenue-drift", "price_cap.old_revenue")] * warns
    assert rules(filing) == []


def test_an_asset_cannot_be_listed_twice():
    filing = edited(EXAMPLE, {f"{BUSINESS}.assets[1].name": value(f"{BUSINESS}.assets[0].name")})
    assert found(check_one(filing)) == [("core.schema", f"{BUSINESS}.assets[1].name")]


def test_a_revenue_that_no_x_can_reach_fails():
    filing = edited(EXAMPLE, {f"{BUSINESS}.smoothing.base_revenue": 100 * MILLION})
    report = check_one(filing, ignore=["core.suspect-input"])
    assert ("core.undefined", f"{BUSINESS}.smoothing.x") in found(report)


def in_a_later_period(filing):
    rows = ("years", f"{BUSINESS}.years")
    years = {f"{table}[{n}].year": 2006 + n for table in rows for n in range(3)}
    period = {"year": 2006, "period.first_year": 2006, "period.last_year": 2008}
    return edited(filing, years | period)


@pytest.mark.parametrize(
    ("rule", "path", "filed", "fails"),
    [
        ("wacc", "period.wacc", "5.1%", False),
        ("wacc", "period.wacc", "5.11%", True),
        ("wacc", "period.wacc", "5.09%", True),
        ("loss-price", "period.loss_price_per_kwh", Decimal("8.001"), True),
        ("depreciation-rate", "period.depreciation_rate", "5.01%", True),
        ("productivity-improvement", f"{BUSINESS}.productivity_improvement", "3.99%", True),
        ("productivity-improvement", f"{BUSINESS}.productivity_improvement", "4%", False),
        ("productivity-improvement", f"{BUSINESS}.productivity_improvement", "9%", False),
        ("productivity-improvement", f"{BUSINESS}.productivity_improvement", "9.01%", True),
    ],
)
def test_the_parameters_bind_the_first_period_only(rule, path, filed, fails):
    changes = {path: filed, "tariffs[0].energy[0].new_price": 1}
    assert rules(recomputed(paper_case(), changes)) == [(rule, path)] * fails
    later = recomputed(in_a_later_period(paper_case()), changes)
    assert (rules(later), rules(later, "warning")) == ([], [("edition", "year")])


def test_working_capital_is_struck_out_and_priced():
    stocks = {"name": "Stocks", "kind": "working_capital", "net_value": 100 * MILLION}
    filing = paper_case()
    filing["businesses"][0]["assets"].append(stocks)
    (finding,) = check_one(tariffcheck.compute(filing)).findings
    assert (finding.rule, finding.figure) == ("si.working-capital", f"{BUSINESS}.assets[1]")
    # Three years' return is 15.3 million. Smoothing collects it later, with interest.
    assert Decimal("15.3") < finding.impact / MILLION < Decimal("15.7")


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"period.first_year": 2002}, ("period", "period")),
        ({"period.last_year": 2004}, ("period", "period")),
        ({"year": 2006}, ("period", "period")),
        ({"years[2]": REMOVE}, ("period-years", "period")),
        ({"years[2].year": 2006}, ("period-years", "period")),
        ({f"{BUSINESS}.years[2]": REMOVE}, ("plan-years", BUSINESS)),
        ({f"{BUSINESS}.years[2].year": 2006}, ("plan-years", BUSINESS)),
        ({"years[0].price_index": REMOVE}, ("price-index", "years[0]")),
        ({"year": 2004}, ("price-index", "years[1]")),
        (
            {"tariffs[0].power[1].season": "high"},
            ("one-price-per-component", "tariffs[0].power[1]"),
        ),
        (
            {"tariffs[0].energy[3].time_of_day": "high"},
            ("one-price-per-component", "tariffs[0].energy[3]"),
        ),
    ],
)
def test_the_tables_cover_the_period_once(changes, expected):
    assert expected in rules(edited(EXAMPLE, changes))


@pytest.mark.parametrize(
    "part",
    [
        "period",
        "years",
        "businesses",
        f"{BUSINESS}.assets",
        f"{BUSINESS}.years",
        f"{BUSINESS}.smoothing",
        f"{BUSINESS}.correction",
        f"{SECOND}.assets",
        "smoothing",
        "tariffs",
        "tariffs[0].energy",
        "price_cap",
    ],
)
def test_no_part_may_be_left_out(part):
    assert ("core.incomplete", part) in found(check_one(edited(EXAMPLE, {part: REMOVE})))


@pytest.mark.parametrize("part", ["tariffs[3]", "tariffs[0].power"])
def test_no_price_may_be_kept_out_of_the_cap(part):
    assert ("forecast-quantities", "price_cap") in rules(recomputed(EXAMPLE, {part: REMOVE}))


@pytest.mark.parametrize(("extra", "fails"), [(1000, False), (2000, True)])
def test_the_coming_quantities_are_the_forecast(extra, fails):
    filing = recomputed(paper_case(), {"years[0].energy_kwh": 1000 * MILLION + extra})
    assert rules(filing) == [("forecast-quantities", "price_cap")] * fails


@pytest.mark.parametrize(("less", "warns"), [(1000, False), (3000, True)])
def test_x_should_start_from_what_the_old_prices_raise(less, warns):
    filing = recomputed(paper_case(), {f"{BUSINESS}.smoothing.base_revenue": 1000 * MILLION - less})
    assert rules(filing, "warning") == [("starting-revenue", "smoothing.base_revenue")] * warns


@pytest.mark.parametrize(("millions", "warns"), [(200, False), (201, True)])
def test_contributions_should_not_exceed_investment(millions, warns):
    path = f"{SECOND}.assets.contributions"
    filing = recomputed(paper_case(), {path: millions * MILLION})
    assert rules(filing, "warning") == [("contributions", path)] * warns


@pytest.mark.parametrize(("millions", "warns"), [(1100, False), (1101, True)])
def test_assets_should_not_turn_negative(millions, warns):
    last = f"{BUSINESS}.years[2]"
    filing = recomputed(paper_case(), {f"{last}.assets.contributions": millions * MILLION})
    assert (("negative-assets", f"{last}.assets.closing") in rules(filing, "warning")) is warns


def two_businesses(price, collected):
    """The paper case twice over: each business is due 1,120 million."""
    filing = paper_case()
    (lines,) = filing["businesses"]
    filing["businesses"] = [
        lines | {"name": name, "correction": {"collected_revenue": Decimal(millions) * MILLION}}
        for name, millions in zip(("East", "West"), collected, strict=True)
    ]
    row = "tariffs[0].energy[0]"
    doubled = (f"{row}.previous_quantity", f"{row}.coming_quantity", "years[0].energy_kwh")
    changes = dict.fromkeys(doubled, 2000 * MILLION) | {f"{row}.new_price": Decimal(price)}
    return recomputed(filing, changes)


def test_corrective_factors_move_what_one_collects_too_much_to_the_other():
    filing = two_businesses("1.12", (1000, 1240))
    factors = [row["correction"]["corrective_factor"] for row in filing["businesses"]]
    assert factors == [120 * MILLION, -120 * MILLION]
    assert check_one(filing).findings == ()


@pytest.mark.parametrize(("west", "fails"), [("1239.999", False), ("1239.99", True)])
def test_the_businesses_collect_what_the_prices_raise(west, fails):
    filing = two_businesses("1.12", (1000, west))
    assert rules(filing) == [("collected-revenue", "price_cap.new_revenue")] * fails


@pytest.mark.parametrize(
    ("price", "west", "warns"), [("1.115", 1230, False), ("1.114", 1228, True)]
)
def test_corrective_factors_should_net_to_zero(price, west, warns):
    filing = two_businesses(price, (1000, west))
    assert rules(filing, "warning") == [("corrective-balance", "price_cap")] * warns
    assert rules(filing) == []


def _slips():
    business = value(BUSINESS)
    first, second, _ = (row["assets"] for row in business["years"])
    required = [row["required_revenue"] for row in EXAMPLE["years"]]
    base, x, index = (
        value("smoothing.base_revenue"),
        value("smoothing.x"),
        value("years[0].price_index"),
    )
    net = [assets["investment"] - assets["contributions"] for assets in (first, second)]
    lighting, wacc = value("tariffs[3].energy[0]"), Decimal("0.051")
    own = business["smoothing"]
    new, controllable = f"{SECOND}.depreciation.new_assets", "operating_costs.controllable"
    return [
        (new, (first["investment"] + second["investment"]) / 20, "a full year"),
        (new, first["investment"] / 20, "earlier years' investment alone"),
        (new, second["investment"] / 40, "this year's investment alone"),
        (new, net[0] / 20 + net[1] / 40, "net of contributions"),
        (f"{SECOND}.assets.average", second["opening"], "opening value alone"),
        (f"{SECOND}.assets.average", second["closing"], "closing value alone"),
        (f"{SECOND}.return_on_assets", wacc * second["opening"], "on opening assets"),
        (f"{SECOND}.return_on_assets", wacc * second["closing"], "on closing assets"),
        (
            f"{SECOND}.{controllable}",
            value(f"{BUSINESS}.years[0].{controllable}"),
            "no improvement",
        ),
        (
            f"{SECOND}.{controllable}",
            business["base_controllable_costs"] * (1 - 2 * business["productivity_improvement"]),
            "simple, not compound",
        ),
        ("smoothing.present_value", sum(required), "not discounted"),
        (
            "smoothing.present_value",
            sum(amount / (1 + wacc) ** n for n, amount in enumerate(required)),
            "from the start",
        ),
        ("smoothing.x", 1 - discounted_growth(sum(required) / base, 3), "without discounting"),
        ("smoothing.x", 1 - required[0] / base, "the whole rise"),
        ("years[0].smoothed_revenue", required[0], "not smoothed"),
        ("years[0].smoothed_revenue", base * (1 + x), "1 + X"),
        ("allowed_revenue", sum(required), "required, not smoothed"),
        ("tariffs[3].old_revenue", lighting["old_price"] * lighting["coming_quantity"], "coming"),
        (
            "tariffs[3].new_revenue",
            lighting["new_price"] * lighting["previous_quantity"],
            "previous",
        ),
        ("price_cap.allowed_ratio", (1 + index) * (1 - x), "compounded"),
        (
            f"{BUSINESS}.correction.indexed_revenue",
            own["base_revenue"] * (1 - own["x"]),
            "without the price index",
        ),
    ]


@pytest.mark.parametrize(("path", "filed", "hint"), _slips())
def test_a_slip_gives_its_hint(path, filed, hint):
    filed = round(filed, 4 if abs(filed) < 10 else 0)
    (finding,) = check_one(edited(EXAMPLE, {path: filed})).findings
    assert finding.figure == path and hint in finding.hint


def test_a_breach_of_the_cap_says_what_customers_are_overcharged():
    report = check_one(FILINGS / "faulty" / "si-network-2003-growth-ignored.json")
    (finding,) = (finding for finding in report.findings if finding.rule == "si.price-cap")
    assert finding.billed > 0
    assert abs(finding.billed - (finding.filed - finding.expected)) <= Decimal("0.01")
