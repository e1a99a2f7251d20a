from decimal import Decimal

import pytest

from support import FILINGS, REMOVE, at, check_one, found, recomputed
from tariffcheck.sdk.testing import load

NORWAY, SWEDEN = (
    load(FILINGS / "compliant" / f"{country}-point-tariff-2003.json") for country in ("no", "se")
)
HOUR = {"energy_price": 200, "injected": 3000, "withdrawn": 1000}


def test_norway_charges_both_sides():
    factors = {"generation_factor": "1%", "load_factor": "5%"}
    filing = recomputed(NORWAY, {f"energy[0].{k}": v for k, v in (HOUR | factors).items()})
    assert filing["energy"][0]["charge"] == (30 + 50) * 200


def test_sweden_credits_withdrawal():
    row = HOUR | {"loss_factor": "4%"}
    filing = recomputed(SWEDEN, {f"points[0].energy[0].{k}": v for k, v in row.items()})
    assert filing["points"][0]["energy"][0]["charge"] == (120 - 40) * 200


def times(filing, path, factor):
    return {path: at(filing, path) * Decimal(factor)}


@pytest.mark.parametrize(
    ("filing", "changes", "errors", "warnings"),
    [
        (NORWAY, {"energy": NORWAY["energy"][::-1]}, "", ""),
        (NORWAY, times(NORWAY, "power_charges[1].price", "1.01"), "billed-revenue", ""),
        (NORWAY, times(NORWAY, "power_charges[1].kw", "0.9"), "", "revenue-recovered"),
        (NORWAY, times(NORWAY, "power_charges[1].kw", "0.5"), "", "power-volume revenue-recovered"),
        (NORWAY, {"power_charges[0]": REMOVE}, "", "both-pay revenue-recovered"),
        (NORWAY, {"energy[0].period": "off-peak"}, "one-factor", ""),
        (NORWAY, {"energy[0].zone": "Zone F"}, "", "periods"),
        (NORWAY, {"energy": NORWAY["energy"][3:]}, "", "revenue-recovered zones"),
        (NORWAY, {"energy[0].load_factor": "-11%"}, "", "loss-factor revenue-recovered"),
        (NORWAY, {"energy[0].load_factor": "11%"}, "billed-revenue", "loss-factor"),
        (
            NORWAY,
            {f"energy[{n}].injected": 0 for n in range(3)},
            "",
            "energy-balance revenue-recovered",
        ),
        (SWEDEN, {"points": SWEDEN["points"][::-1]}, "", ""),
        (SWEDEN, {"points[1].injection_price": 15}, "billed-revenue", "latitude"),
        (SWEDEN, {"points[1].withdrawal_price": 25}, "", "latitude"),
        (SWEDEN, {"points[0].injection_kw": 500_000}, "", "power-volume"),
        (SWEDEN, {"points[2].energy[0].loss_factor": 0}, "", "revenue-recovered revenue-split"),
        (
            SWEDEN,
            {"points[2].energy[0].loss_factor": "15%"},
            "billed-revenue",
            "loss-factor revenue-split",
        ),
        (SWEDEN, {"points[1].energy[0].injected": 0}, "", "energy-balance revenue-recovered"),
    ],
)
def test_rules_on_inputs(filing, changes, errors, warnings):
    report = check_one(recomputed(filing, changes))
    for severity, expected in (("error", errors), ("warning", warnings)):
        assert sorted({rule[3:] for rule, _ in found(report, severity)}) == expected.split()


def test_an_excess_is_what_the_price_bills():
    load = NORWAY["power_charges"][1]
    (finding,) = check_one(
        recomputed(NORWAY, {"power_charges[1].price": load["price"] + 2})
    ).findings
    assert abs(finding.at_stake - 2 * load["kw"]) < 10


def test_a_single_point_has_no_line_to_keep_to():
    report = check_one(recomputed(SWEDEN, {"points": SWEDEN["points"][1:2]}))
    assert report.status == "pass"
    assert "se.latitude" not in {finding.rule for finding in report.findings}
