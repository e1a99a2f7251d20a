"""A filer who bends inputs and recomputes, and an honest one who files in another order."""

from decimal import Decimal

import pytest

from support import FILINGS, at, check_one, edited, found, recomputed
from tariffcheck.sdk.testing import load

EXAMPLE = load(FILINGS / "compliant" / "rs-supply-2007.json")
SALE = "retailers[0].sales[1]"
SALES = [row for seller in (EXAMPLE["wholesale"], *EXAMPLE["retailers"]) for row in seller["sales"]]
QUANTITIES = {
    "per_kw": "power_kw",
    "per_kwh": "active_energy_kwh",
    "per_kvarh": "reactive_energy_kvarh",
    "per_metering_point": "metering_points",
}


def bill(filing):
    prices = {group["name"]: group["prices"] for group in filing["customer_groups"]}
    return sum(row[q] * prices[row["group"]][p] for row in SALES for p, q in QUANTITIES.items())


def under(rule, changes):
    report = check_one(recomputed(EXAMPLE, changes))
    return [finding for finding in report.findings if finding.rule == f"rs-supply.{rule}"]


HALF_AGAIN = {
    f"customer_groups[{row}].prices.{key}": price * Decimal("1.5")
    for row, group in enumerate(EXAMPLE["customer_groups"])
    for key, price in group["prices"].items()
}


def test_the_report_says_what_the_prices_bill():
    assert abs(check_one(EXAMPLE).revenue.billed - bill(EXAMPLE)) < 1


def test_prices_that_bill_more_than_the_maximum_are_one_error():
    filing = recomputed(EXAMPLE, HALF_AGAIN)
    (finding,) = check_one(filing).findings
    assert (finding.rule, finding.severity) == ("rs-supply.billed-revenue", "error")
    assert abs(finding.billed - (bill(filing) - Decimal("1.001") * filing["allowed_revenue"])) < 1


def test_totals_left_as_they_were_do_not_hide_the_overcharge():
    report = check_one(edited(EXAMPLE, HALF_AGAIN))
    assert ("rs-supply.billed-revenue", "allowed_revenue") in found(report)
    assert abs(report.revenue.billed - Decimal("1.5") * bill(EXAMPLE)) < 1


@pytest.mark.parametrize(
    ("rule", "path", "within", "beyond"),
    [
        # 1,938,087,000 kWh in months of 744 hours need 2,604,956 kW.
        ("power-delivers-energy", f"{SALE}.power_kw", 2_604_957, 2_604_901),
        ("energy-without-meters", f"{SALE}.metering_points", 1, 0),
        # 2% of costs of 82,859.5 and 28,243.3 million.
        ("large-correction", "wholesale.correction", 1_657_000_000, 1_658_000_000),
        ("large-correction", "retailers[0].correction", 564_000_000, 566_000_000),
        ("large-depreciation", "wholesale.depreciation", 379_562_000, 379_564_000),
        ("large-depreciation", "retailers[0].depreciation", 722_751_000, 722_753_000),
    ],
)
def test_an_implausible_input_gets_a_warning(rule, path, within, beyond):
    assert under(rule, {path: within}) == []
    assert [(f.severity, f.figure) for f in under(rule, {path: beyond})] == [("warning", path)]


def test_a_large_correction_is_all_in_doubt():
    (finding,) = under("large-correction", {"retailers[0].correction": 5 * 10**9})
    assert finding.in_doubt and abs(finding.impact - 5 * 10**9) < 1


def test_a_correction_in_the_customers_favour_is_not_questioned():
    assert under("large-correction", {"wholesale.correction": -5 * 10**9}) == []


def test_a_purchase_should_bring_energy():
    purchase = "wholesale.purchases[2]"
    (finding,) = under("cost-without-energy", {f"{purchase}.energy_kwh": 0})
    assert finding.figure == f"{purchase}.cost" and finding.impact > 0
    assert not under("cost-without-energy", {f"{purchase}.energy_kwh": 0, f"{purchase}.cost": 0})


def test_one_group_should_not_pay_for_another():
    """Households pay 0.1 RSD more on 15.8 TWh, and medium voltage 0.229 less on 6.9."""
    prices = {4: Decimal("2.034"), 5: Decimal("3.975")}
    changes = {f"customer_groups[{row}].prices.per_kwh": price for row, price in prices.items()}
    (finding,) = check_one(recomputed(EXAMPLE, changes)).findings
    assert finding.rule == "rs-supply.group-recovery"
    assert finding.figure == "customer_groups[5].allocation"
    assert 1_500_000_000 < finding.billed < 1_583_475_000


def test_rows_may_stand_in_any_order():
    tables = ("retailers[0].sales", "wholesale.sales", "wholesale.purchases", "customer_groups")
    filing = edited(EXAMPLE, {table: at(EXAMPLE, table)[::-1] for table in tables})
    assert check_one(filing | {"retailers": filing["retailers"][::-1]}).findings == ()
