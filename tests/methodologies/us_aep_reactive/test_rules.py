from decimal import Decimal

import pytest

from support import FILINGS, REMOVE, check_one, edited, found, recomputed
from tariffcheck.sdk.testing import load

CLEAN = load(FILINGS / "compliant" / "us-aep-reactive-2003.json")
ROUND = {
    "plant.turbogenerators": 10**9,
    "plant.accessory_equipment": 4 * 10**8,
    "plant.mvar": 15_000,
    "plant.mva": 25_000,
    "plant.reactive_share": "36%",
    "plant.other_for_reactive": 12 * 10**6,
    "charge.carrying_charge": "20%",
    "charge.peak_kw": 18 * 10**6,
    "charge.firm_contracts_kw": 2 * 10**6,
}


@pytest.mark.parametrize(("share", "fits"), [("36.8%", True), ("36.6%", False), ("36.9%", False)])
def test_the_printed_share(share, fits):
    report = check_one(edited(CLEAN, {"generator_study.set_share": share}))
    assert [f.rule for f in report.findings] == ([] if fits else ["us.set-share"])


def test_a_rate_worked_on_paper():
    """(240 + 60) × 0.36 + 12 is 120 million. A fifth of it, over 20 GW, is 1.20 a kW."""
    filing = recomputed(CLEAN, ROUND)
    assert filing["plant"]["reactive_investment"] == 120 * 10**6
    assert filing["charge"]["rate"] == Decimal("1.2")
    assert check_one(filing).findings == ()


def test_an_unsquared_ratio_is_a_warning_with_its_money():
    (finding,) = check_one(recomputed(CLEAN, ROUND | {"plant.reactive_share": "60%"})).findings
    assert (finding.rule, finding.severity) == ("us.reactive-share", "warning")
    assert finding.impact == 300 * 10**6 * Decimal("0.24") / 5
    assert "not squared" in finding.hint


@pytest.mark.parametrize(
    ("changes", "errors", "warnings"),
    [
        ({"generator_study": REMOVE, "unbundling": REMOVE}, "", ""),
        ({"plant.generator_share": "30%"}, "", "generator-share"),
        ({"plant.generator_share": "30%", "generator_study": REMOVE}, "", "generator-basis"),
        ({"plant.accessory_share": "20%"}, "", "accessory-basis"),
        ({"plant.accessory_share": "20%", "plant.accessory_study": "An example"}, "", ""),
        ({"plant.total": 10**9, "plant.other_for_reactive": 0}, "plant-accounts", ""),
        ({"plant.mvar": 40_000}, "ratings", "reactive-share"),
        ({"plant.other_for_reactive": 10**9}, "", "other-plant-share"),
        ({"plant.other_for_reactive": 10**10}, "other-plant", "other-plant-share"),
        ({"unbundling.transfers[0].rate": 25}, "transfers", ""),
    ],
)
def test_rules_on_inputs(changes, errors, warnings):
    report = check_one(recomputed(CLEAN, changes))
    for severity, expected in (("error", errors), ("warning", warnings)):
        assert sorted(rule[3:] for rule, _ in found(report, severity)) == expected.split()
