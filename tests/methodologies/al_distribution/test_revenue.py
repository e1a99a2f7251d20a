"""The drafts in tests/cases, and the limits on the revenue requirement (3.10, 5, 6)."""

from decimal import Decimal

import pytest

from methodologies.al_distribution.examples import BASE, only, reworked, rules, stating, verdicts
from support import CASES, REMOVE, at, case, check_one, edited, found, recomputed
from support.capital import pre_tax_wacc
from tariffcheck.sdk.testing import load

EXPECTED = {k: v for k, v in load(CASES / "expected.json").items() if k.startswith("al-")}
CLEAN = case("al-clean")
WACC = pre_tax_wacc(CLEAN["cost_of_capital"], CLEAN["cost_of_capital"]["cost_of_debt"])
CAP = 16_384_800_000 // 12


def draft(filing):
    return check_one(filing, ignore=["core.incomplete"])


@pytest.mark.parametrize("name", EXPECTED)
def test_a_case_gives_its_errors_and_revenues(name):
    report, expected = draft(CASES / name), EXPECTED[name]
    assert [figure for _, figure in found(report)] == expected["errors_at"]
    assert report.status == ("fail" if expected["errors_at"] else "pass")
    assert report.revenue.filed == expected["revenue_filed"]
    assert round(report.revenue.recomputed) == expected["revenue_recomputed"]


def test_a_draft_is_incomplete():
    assert set(rules(check_one(CLEAN))) == {"core.incomplete"}


def test_the_working_capital_case_names_its_slip():
    finding = only(draft(case("al-working-capital-over-cap")))
    assert (finding.rule, finding.expected) == ("al.working-capital-cap", CAP)
    assert finding.hint == "the filed figure is total costs divided by 12, not OPEX"
    assert round(finding.impact) == 23_482_664_712 - 23_458_920_766


@pytest.mark.parametrize(
    ("excess", "severity"),
    [(-1, None), (0, None), (99_999, "note"), (100_000, "error"), (100_001, "error")],
)
def test_working_capital_at_its_cap(excess, severity):
    report = draft(recomputed(CLEAN, {"asset_base.working_capital": CAP + excess}))
    assert verdicts(report) == ([("al.working-capital-cap", severity)] if severity else [])
    assert all(abs(finding.impact - excess * WACC) < 1 for finding in report.findings)


def overstated(rows, size, **more):
    """The clean draft with some base-year costs too high, and the totals following them."""
    paths = [f"costs[{row}].base_year" for row in rows]
    changes = {path: at(CLEAN, path) + size for path in paths}
    for total in ("opex", "allowed_costs", "allowed_revenue"):
        changes[total] = CLEAN[total] + size * len(rows)
    return edited(CLEAN, changes | {f"costs[{rows[0]}].{key}": more[key] for key in more})


@pytest.mark.parametrize(
    ("size", "severity"),
    [(99_999, "note"), (100_001, "error"), (-99_999, "note"), (-100_001, "error")],
)
def test_a_difference_either_side_of_the_threshold(size, severity):
    assert verdicts(draft(overstated([1], size))) == [("al.base-year-cost", severity)]


@pytest.mark.parametrize(
    ("fine", "disputed", "severity"),
    [
        (99_999, False, "note"),
        (100_000, False, "error"),
        (100_001, False, "error"),
        (500, True, "error"),
    ],
)
def test_a_fine_at_the_threshold(fine, disputed, severity):
    row = {"name": "Fine", "category": "fines", "test_year": fine, "disputed_payment": disputed}
    finding = only(draft(recomputed(CLEAN, {"costs": [*CLEAN["costs"], row]})))
    assert (finding.rule, finding.severity, finding.impact) == ("al.fines", severity, fine)


def test_a_disputed_payment_has_no_threshold():
    report = draft(overstated([1], 90_000, disputed_payment=True))
    assert verdicts(report) == [("al.base-year-cost", "error")]


def test_five_small_slips_make_one_error():
    report = draft(overstated([1, 2, 3, 4, 5], 90_000))
    assert verdicts(report) == [("core.materiality", "error"), *[("al.base-year-cost", "note")] * 5]
    assert (report.status, report.findings[0].filed) == ("fail", 450_000)


def test_fewer_digits_buy_no_tolerance():
    finding = only(draft(edited(CLEAN, {"allowed_revenue": 23_400_000_000})))
    assert (finding.rule, finding.severity) == ("core.precision", "warning")
    finding = only(draft(edited(CLEAN, {"allowed_revenue": 23_000_000_000})))
    assert (finding.rule, finding.severity) == ("core.precision", "error")


@pytest.mark.parametrize(
    ("category", "rule"),
    [
        ("fines", "al.fines"),
        ("contingency", "al.contingency"),
        ("unlicensed", "al.unlicensed-cost"),
        ("connection_depreciation", "al.connection-depreciation"),
    ],
)
def test_an_excluded_cost_is_priced(category, rule):
    row = {"name": "Extra", "category": category, "test_year": 7_000_000}
    finding = only(reworked({"costs": [*BASE["costs"], row]}))
    assert (finding.rule, finding.figure, finding.impact) == (rule, "costs[8]", 7_000_000)


@pytest.mark.parametrize(
    ("key", "value", "rule"),
    [("reason", REMOVE, "al.adjustment-reason"), ("ground", "contingency", "al.contingency")],
)
def test_an_adjustment_must_be_known(key, value, rule):
    finding = only(draft(edited(CLEAN, {f"costs[0].adjustments[0].{key}": value})))
    assert (finding.rule, finding.impact) == (rule, 148_200_000)


def test_a_blank_reason_is_no_reason():
    assert draft(edited(CLEAN, {"costs[0].adjustments[0].reason": " "})).status == "fail"


def test_amortisation_is_not_opex():
    assert rules(draft(edited(CLEAN, {"costs[6].category": "amortisation"}))) == []


def claiming(technical, non_technical):
    """6,000 GWh at 5 lek: 15% of technical losses are 4,500 million, and 25% are 7,500."""
    flows = {"from_transmission": 5900, "from_generators": 100, "tariff_customers": 3500}
    flows |= {"non_tariff_customers": 500, "technical_losses": 1000, "non_technical_losses": 1000}
    changes = {
        "energy_balance": {"system": "distribution"} | {f"{k}_gwh": v for k, v in flows.items()},
        "losses": {
            "target_rate": "25%",
            "price_per_kwh": 5,
            "technical": [{"voltage": "medium", "rate": "6%"}, {"voltage": "low", "rate": "9%"}],
        },
        "costs[3].test_year": technical * 10**6,
        "costs[4].test_year": non_technical * 10**6,
    }
    return draft(recomputed(CLEAN, changes))


@pytest.mark.parametrize(
    ("technical", "non_technical", "excess"),
    [
        (4499, 2999, {}),
        (4500, 3000, {}),
        (4000, 3500, {}),
        (4500, 3001, {"al.losses-above-target": 1}),
        (4501, 2000, {"al.technical-losses-cap": 1}),
        (5000, 5000, {"al.technical-losses-cap": 500, "al.losses-above-target": 2000}),
    ],
)
def test_only_target_losses_are_recoverable(technical, non_technical, excess):
    report = claiming(technical, non_technical)
    assert rules(report) == sorted(excess)
    assert sum(finding.impact for finding in report.findings) == sum(excess.values()) * 10**6


def test_losses_as_forecast_are_named():
    assert "non-technical losses in the balance" in only(claiming(4500, 5000)).hint


def test_technical_losses_lie_within_the_target():
    technical = sum(level["rate"] for level in BASE["losses"]["technical"])
    for target, breached in ((technical, False), (technical - Decimal("0.001"), True)):
        report = reworked({"losses.target_rate": target})
        assert ("al.technical-within-target" in rules(report)) is breached


@pytest.mark.parametrize("row", [5, 6])
@pytest.mark.parametrize(("left", "expected"), [(0, []), (-(10**6), ["al.negative-loss-cost"])])
def test_losses_cannot_cost_less_than_nothing(row, left, expected):
    """Fixed costs are what losses leave, so a negative cost would be charged on top of revenue."""
    cut = {"amount": left - BASE["costs"][row]["test_year"], "reason": "Fewer losses"}
    assert rules(reworked({f"costs[{row}].adjustments": [cut]})) == expected


def with_asset(**more):
    asset = {"name": "Extra", "use": "licensed", "funding": "operator", "value": 900_000_000}
    asset |= {"accumulated_depreciation": 300_000_000, "depreciation": 30_000_000}
    asset |= {"life_years": 30} | more
    cost = {"name": "Its depreciation", "category": "depreciation", "test_year": 30_000_000}
    return reworked({"assets": [*BASE["assets"], asset], "costs": [*BASE["costs"], cost]})


@pytest.mark.parametrize(
    ("more", "severities"),
    [
        ({"life_years": 30}, []),
        ({"life_years": 31}, ["warning"]),
        ({"accumulated_depreciation": 870_000_000}, []),
        ({"accumulated_depreciation": 871_000_000}, ["error"]),
        ({"accumulated_depreciation": 901_000_000}, ["error", "error"]),
    ],
)
def test_depreciation_beyond_an_assets_life_or_value(more, severities):
    assert verdicts(with_asset(**more)) == [("al.asset-depreciation", s) for s in severities]


def earns(amount):
    capital, loans = BASE["cost_of_capital"], BASE["loans"]
    interest = sum(x["amount"] * min(x["interest_rate"], x["market_rate"]) for x in loans)
    return amount * pre_tax_wacc(capital, interest / sum(loan["amount"] for loan in loans))


@pytest.mark.parametrize(
    ("more", "rule"),
    [
        ({"use": "unlicensed"}, "al.unlicensed-asset"),
        ({"use": "recreational"}, "al.unlicensed-asset"),
        (
            {"purchase": {"price": 900_000_000, "market_value": 899_000_000}},
            "al.above-market-value",
        ),
    ],
)
def test_an_excluded_asset_takes_its_return_and_depreciation_with_it(more, rule):
    finding = only(with_asset(**more))
    assert (finding.rule, finding.figure) == (rule, "assets[4]")
    assert abs(finding.impact - (earns(600_000_000) + 30_000_000)) < 1


@pytest.mark.parametrize("market_value", [900_000_000, 901_000_000])
def test_an_asset_bought_at_no_more_than_its_worth_stays(market_value):
    assert rules(with_asset(purchase={"price": 900_000_000, "market_value": market_value})) == []


@pytest.mark.parametrize("funding", ["gift", "consumers"])
def test_a_contributed_asset_earns_nothing(funding):
    finding = only(with_asset(funding=funding))
    assert finding.rule == "al.contributed-assets"
    assert abs(finding.impact - earns(600_000_000)) < 1


def test_an_asset_from_connection_charges_is_not_depreciated_either():
    impacts = {f.rule: round(f.impact) for f in with_asset(funding="connection_charges").findings}
    assert impacts == {
        "al.contributed-assets": round(earns(600_000_000)),
        "al.depreciation-cap": 30_000_000,
    }


def test_contributed_assets_may_be_deducted_before_depreciation():
    gross = sum(asset["value"] for asset in BASE["assets"] if asset["funding"] != "operator")
    assert rules(reworked({"asset_base.contributed": gross})) == []


def test_new_investment_counts_at_mid_year():
    """300, 600 and 900 million stand at 150, 600 and 1,350 in mid-year: 700 on average."""
    changes = {
        f"investment_programme[{year}].items": [{"name": "Lines", "amount": amount * 10**6}]
        for year, amount in enumerate((300, 600, 900))
    }
    changes |= {f"investment_programme[{year}].depreciation": 40 * 10**6 for year in (1, 2)}
    changes |= {"investment_programme[0].depreciation": 0, "costs[7].test_year": 10**9}
    finding = only(stating({"asset_base.investments": 1800 * 10**6}, recomputed(BASE, changes)))
    assert (finding.rule, finding.expected) == ("al.average-investment", 700 * 10**6)
    assert finding.hint == "the filed figure is the whole programme"


@pytest.mark.parametrize(("own", "allowed"), [("8.49%", "8.49%"), ("8.5%",) * 2, ("8.51%", "8.5%")])
def test_debt_counts_at_no_more_than_the_market_rate(own, allowed):
    filing = recomputed(BASE, {"loans[1].interest_rate": own, "loans[1].market_rate": "8.5%"})
    assert rules(stating({"loans[1].allowed_rate": allowed}, filing)) == []
    misstated = stating({"loans[1].allowed_rate": "8.51%"}, filing)
    assert rules(misstated) == ["al.market-interest"]


@pytest.mark.parametrize(("years", "expected"), [(1, []), (Decimal("1.1"), ["al.long-term-debt"])])
def test_long_term_debt_does_not_fund_operating_costs(years, expected):
    assert rules(stating({"loans[2].term_years": years})) == expected


@pytest.mark.parametrize(("year", "warns"), [(2008, False), (2013, False), (2014, True)])
def test_ten_percent_tax_is_standard_until_2013(year, warns):
    assert verdicts(draft(edited(CLEAN, {"year": year}))) == [("al.tax-rate", "warning")] * warns
