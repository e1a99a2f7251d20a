"""A filer who bends inputs and recomputes, and an honest one who files in another order."""

from decimal import Decimal

import pytest

from methodologies.es_transmission.test_rules import (
    AWARD,
    CLEAN,
    LAST_BASE,
    LINE,
    RESTATEMENT,
    SPECIAL,
)
from support import at, check_one, edited, recomputed

LIFE = f"{SPECIAL}.life_years"
ENLARGED = {
    "base_1998.transferred": True,
    "base_1998.companies": [*CLEAN["base_1998"]["companies"], {"company": "Endesa"}],
}


def under(rule, changes):
    report = check_one(recomputed(CLEAN, changes))
    return [finding for finding in report.findings if finding.rule == f"es.{rule}"]


@pytest.mark.parametrize(
    ("rule", "path", "within", "beyond"),
    [
        ("short-life", LIFE, 14, Decimal("13.9")),
        ("high-capacity-factor", f"{LINE}.capacity_factor", Decimal("1.3"), Decimal("1.31")),
        ("high-rate", "indexation.years[2].inflation", "12%", "12.1%"),
        ("high-rate", "direct_assets.previous_rates.rate_of_return", "12%", "12.1%"),
        ("negative-efficiency", "indexation.years[0].efficiency_x", 0, "-0.1%"),
        ("negative-efficiency", "indexation.years[2].efficiency_y", 0, "-0.1%"),
        ("incentive-weight", "availability.weight", 1, Decimal("1.1")),
        ("low-target", "availability.target", "95%", "94.9%"),  # 97.85% / 1.03
        ("large-claim", f"{LINE}.extraordinary_costs", 3860, 3863),
        ("large-claim", "direct_assets.other_costs", 66, 67),  # 5% of 1,323.4
        ("large-claim", "direct_assets.transfers", 791, 793),  # 5% of 15,839.3
        ("previous-tendered", "previous_year.tendered_assets", 711, 712),
    ],
)
def test_an_implausible_input_gets_a_warning_with_its_money(rule, path, within, beyond):
    assert under(rule, {path: within}) == []
    (finding,) = under(rule, {path: beyond})
    assert (finding.severity, finding.figure) == ("warning", path)
    assert finding.in_doubt and finding.impact > 0


def test_a_high_mibor_shows_in_the_rate_of_return():
    (finding,) = under("high-rate", {"direct_assets.mibor.average": "20%"})
    assert finding.figure == "direct_assets.rate_of_return"


def test_a_life_of_days_is_an_error():
    (finding,) = under("depreciation-beyond-assets", {LIFE: Decimal("0.01")})
    assert (finding.severity, finding.figure) == ("error", LIFE)
    assert abs(finding.impact - 99 * 2850 * 10**6) < 1
    assert under("depreciation-beyond-assets", {LIFE: 1}) == []


def test_a_facility_is_not_both_tendered_and_directly_authorised():
    (finding,) = check_one(edited(CLEAN, {f"{AWARD}.name": at(CLEAN, f"{LINE}.name")})).findings
    assert (finding.rule, finding.figure) == ("es.paid-twice", f"{AWARD}.cost")
    assert abs(finding.impact - 216_600_000) < 1


def test_a_large_transfer_needs_its_amount():
    """Endesa's 903 million add 6.4% to the base."""
    (finding,) = check_one(recomputed(CLEAN, ENLARGED)).findings
    assert (finding.rule, finding.severity) == ("es.transfer-without-amount", "warning")
    assert abs(finding.impact / 10**6 - 903 * at(CLEAN, "base_1998.index")) < 1
    assert check_one(recomputed(CLEAN, ENLARGED | {"base_1998.acquired": 903})).findings == ()
    assert under("previous-base", ENLARGED | {"base_1998.acquired": 100})


@pytest.mark.parametrize(("amount", "fails"), [(86_430, False), (86_450, True)])
def test_last_years_base_is_at_most_that_of_all_companies(amount, fails):
    """84,397 × 1.014 × 1.01 is 86,434."""
    findings = under("base-beyond-annex", {"base_1998.transferred": True, LAST_BASE: amount})
    assert [(f.severity, f.figure) for f in findings] == [("error", LAST_BASE)] * fails


def test_inflation_revised_downwards_earns_no_restatement():
    lower = {f"indexation.years[{row}].previous_estimate": "5%" for row in range(2)}
    assert [finding.figure for finding in under("restatement-size", lower)] == [RESTATEMENT]
    assert under("restatement-size", lower | {RESTATEMENT: -50}) == []


def test_rows_may_stand_in_any_order():
    tables = (
        "indexation.years",
        "base_1998.companies",
        "tendered_assets.awards",
        "direct_assets.bays",
    )
    filing = edited(CLEAN, {table: at(CLEAN, table)[::-1] for table in tables})
    assert check_one(filing).findings == ()
