"""A filer who bends an input and recomputes, and an honest one who lays a filing out otherwise."""

from decimal import Decimal

import pytest

from methodologies.al_distribution.examples import BASE, TRANSITIONAL, only, reworked, verdicts
from support import REMOVE, at, check_one

M = 10**6
HIGH = "customer_groups[0]"
FIRST_YEAR, LAST_YEAR = "investment_programme[0]", "investment_programme[2]"


def reversed_rows(part):
    if isinstance(part, dict):
        return {key: reversed_rows(value) for key, value in part.items()}
    return [reversed_rows(row) for row in part[::-1]] if isinstance(part, list) else part


@pytest.mark.parametrize("filing", [BASE, TRANSITIONAL])
def test_every_table_may_be_in_any_order(filing):
    report = check_one(reversed_rows(filing))
    assert (report.findings, report.revenue) == ((), check_one(filing).revenue)


@pytest.mark.parametrize(
    ("rule", "severity", "path", "within", "beyond"),
    [
        ("past-losses", "error", "loss_history[0].losses_gwh", 5954, 5956),
        ("investment-depreciation", "error", f"{FIRST_YEAR}.depreciation", 2133 * M, 2134 * M),
        # 6,875 million are invested in all, and 169.9 written off in the first two years.
        ("investment-depreciation", "error", f"{LAST_YEAR}.depreciation", 6705 * M, 6706 * M),
        ("depreciation-rate", "warning", f"{FIRST_YEAR}.depreciation", 213 * M, 214 * M),
        ("investment-scale", "warning", f"{LAST_YEAR}.items[0].amount", 65_000 * M, 65_100 * M),
        ("assets-against-estimates", "warning", "assets[0].value", 50_000 * M, 51_000 * M),
        ("group-capacity", "warning", f"{HIGH}.capacity_kw", 89_100, 88_900),
        ("group-capacity", "warning", "power_balance.non_tariff_customers_mw", 118, 120),
        ("peak-power", "warning", "power_balance.from_transmission_mw", 725, 722),
        ("energy-trend", "warning", "loss_history[9].received_gwh", 5230, 5220),
        ("energy-trend", "warning", "loss_history[9].received_gwh", 8780, 8800),
        ("negative-efficiency", "warning", "price_cap.years[0].efficiency", 0, "-0.1%"),
        ("connection-count", "warning", "connections.groups[0].connections", 1, 0),
    ],
)
def test_a_rule_at_its_edge(rule, severity, path, within, beyond):
    assert f"al.{rule}" not in dict(verdicts(reworked({path: within})))
    assert (f"al.{rule}", severity) in verdicts(reworked({path: beyond}))


def test_a_capacity_must_deliver_its_energy():
    """3,426,647,000 kWh in 8,784 hours take 390,101 kW."""
    path = "customer_groups[2].capacity_kw"
    for kw, warns in ((390_200, False), (390_000, True)):
        assert (path in [f.figure for f in reworked({path: kw}).findings]) is warns


def depreciating(amount, **more):
    """The first asset's depreciation is `amount`, and the costs claim it."""
    extra = amount - at(BASE, "assets[0].depreciation")
    changes = {"assets[0].depreciation": amount}
    changes["costs[7].test_year"] = at(BASE, "costs[7].test_year") + extra
    return reworked(changes | {f"assets[0].{key}": value for key, value in more.items()})


def test_depreciation_beyond_the_asset_is_a_priced_error():
    left = 36_671_800_000 - 13_172_500_000
    report = depreciating(50_000 * M, life_years=Decimal("0.01"))
    (error,) = (f for f in report.findings if f.severity == "error")
    assert (error.rule, error.impact) == ("al.asset-depreciation", 50_000 * M - left)


def test_a_short_life_does_not_excuse_any_depreciation():
    finding = only(depreciating(18_000 * M, life_years=2))
    assert (finding.rule, finding.severity) == ("al.depreciation-rate", "warning")


def test_a_life_left_out_puts_the_depreciation_in_doubt():
    finding = only(depreciating(3000 * M, life_years=REMOVE))
    assert (finding.rule, finding.severity) == ("al.depreciation-basis", "warning")
    assert finding.impact == 3000 * M
    assert reworked({"assets[3].life_years": REMOVE}).findings == ()


def offsetting(category, amount):
    cut = [{"amount": -amount, "reason": "Reclassified"}]
    rows = [
        {"name": "Up", "category": "other", "test_year": amount},
        {"name": "Down", "category": category, "test_year": 0, "adjustments": cut},
    ]
    return {"costs": [*BASE["costs"], *rows]}


@pytest.mark.parametrize("category", ["labour", "amortisation", "technical_losses"])
def test_no_cost_is_negative(category):
    finding = only(reworked(offsetting(category, 100 * M)))
    assert (finding.rule, finding.figure) == ("al.negative-cost", "costs[9].base_year")


def test_negative_depreciation_does_not_lift_the_cap_on_working_capital():
    changes = offsetting("amortisation", 120_000 * M) | {"asset_base.working_capital": 11_000 * M}
    (cap,) = (f for f in reworked(changes).findings if f.rule == "al.working-capital-cap")
    assert cap.expected == BASE["allowed_costs"] // 12 and cap.impact > 1000 * M


def bill(filing):
    def rate(charge):
        return charge.get("transitional", charge)["price"]

    total = filing["allocation"]["reactive_power"]
    total += rate(filing["reconnection"]) * filing["reconnection"]["reconnections"]
    total += sum(rate(level) * level["customers"] for level in filing["metering"])
    for group in filing["customer_groups"]:
        if zones := group.get("time_of_day"):
            total += sum(rate(zones[z]) * zones[z]["energy_kwh"] for z in ("peak", "off_peak"))
        else:
            total += rate(group["energy_charge"]) * group["energy_kwh"]
        if charge := group.get("capacity_charge"):
            total += rate(charge) * 12 * group["capacity_kw"]
    return total


@pytest.mark.parametrize("filing", [BASE, TRANSITIONAL])
def test_a_report_shows_what_the_prices_bill(filing):
    assert abs(check_one(filing).revenue.billed - bill(filing)) < 1


@pytest.mark.parametrize(("share", "severity"), [("0.9", "warning"), ("0.5", "error")])
def test_raised_rates_are_held_to_the_revenue_requirement(share, severity):
    path = "transition.previous_revenue"
    report = reworked({path: at(TRANSITIONAL, path) * Decimal(share)}, TRANSITIONAL)
    assert verdicts(report) == [("al.billed-revenue", severity)]
    excess = bill(TRANSITIONAL) / Decimal(share) - TRANSITIONAL["allowed_revenue"]
    assert abs(only(report).billed / excess - 1) < Decimal("0.02")


def test_shares_over_the_whole_say_what_they_bill():
    finding = only(reworked({f"{HIGH}.fixed_cost_share": "12.3%"}))
    assert abs(finding.billed - Decimal("0.1") * BASE["allocation"]["fixed_costs"]) < 1
