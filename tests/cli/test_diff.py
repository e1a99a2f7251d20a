import json
from decimal import Decimal
from itertools import permutations

import pytest

from support import CASES, case, edited, examples, recomputed, save
from tariffcheck._run.registry import installed

CLEAN = case("rs-clean")
ACTIVATED = "transmission.depreciation.activated"


@pytest.fixture
def diff(command, tmp_path):
    def diff(old, new):
        paths = [
            save(tmp_path / name, side) if isinstance(side, dict) else side
            for name, side in (("old.json", old), ("new.json", new))
        ]
        result = command("diff", *paths, "--format", "json")
        assert result.exit_code == 0, result.stderr
        report = json.loads(result.stdout)
        effects = [Decimal(cause["effect"]) for cause in report["revenue"]["causes"]]
        filed = [Decimal(report[side]["revenue"]["filed"]) for side in ("old", "new")]
        assert sum(effects) == Decimal(report["revenue"]["change"]) == filed[1] - filed[0]
        return report

    return diff


def causes(report):
    named = (cause for cause in report["revenue"]["causes"] if cause["kind"] != "rounding")
    return {(cause["kind"], cause["figure"]): round(Decimal(cause["effect"])) for cause in named}


def test_findings_fixed_remaining_and_new(diff):
    resubmitted = edited(case("rs-fee-on-itself"), {"tariff_elements.voltage_support": 159_065_600})
    report = diff(CASES / "rs-two-faults.json", resubmitted)
    assert {state: [f["rule"] for f in found] for state, found in report["findings"].items()} == {
        "fixed": ["rs.activated-depreciation"],
        "remaining": ["rs.voltage-support"],
        "new": ["rs.regulatory-fee"],
    }
    assert causes(report) == {
        ("finding", f"{ACTIVATED}_assets"): -44_671_972,
        ("finding", "transmission.regulatory_fee"): 702_474,
    }


def test_two_inputs_that_multiply_share_their_joint_effect(diff):
    losses = "system_operation.losses"
    changes = {f"{losses}.rate": "4.04%", f"{losses}.price_per_kwh": Decimal("3.532")}
    report = diff(CLEAN, recomputed(CLEAN, changes))
    with_fee = 43_191_791_000 * Decimal("1.01")
    assert causes(report) == {
        ("input", f"{losses}.rate"): round(with_fee * Decimal("0.01") * Decimal("3.032")),
        ("input", f"{losses}.price_per_kwh"): round(with_fee * Decimal("0.0354")),
    }
    moved = {figure["figure"]: (figure["old"], figure["new"]) for figure in report["figures"]}
    assert moved[f"{losses}.rate"] == ("0.0304", "0.0404")


def test_changes_that_offset_each_other_are_both_shown(diff):
    costs = "transmission.operating_costs"
    changes = {f"{costs}.materials": 481_660_000, f"{costs}.personnel": 1_405_712_000}
    assert causes(diff(CLEAN, recomputed(CLEAN, changes))) == {
        ("input", f"{costs}.materials"): 101_000_000,
        ("input", f"{costs}.personnel"): -101_000_000,
    }


def test_rows_are_matched_by_name_not_by_place(diff):
    rows = CLEAN["transmission"]["depreciation"]["activated"]
    added = {"name": "Cables", "value": 400_000_000, "life_years": 20}
    report = diff(CLEAN, recomputed(CLEAN, {ACTIVATED: [added, *reversed(rows)]}))
    # 10 million of depreciation, less the return on the half of it that leaves average assets.
    wacc = Decimal("0.34") * Decimal("0.1382") / Decimal("0.9") + Decimal("0.052206")
    effect = round(10_000_000 * (1 - wacc / 2) * Decimal("1.01"))
    assert causes(report) == {("row added", f"{ACTIVATED}[0]"): effect}
    inputs = {figure["figure"] for figure in report["figures"] if figure["role"] == "input"}
    assert inputs == {f"{ACTIVATED}[0].{key}" for key in added}


@pytest.mark.parametrize(
    "id",
    [
        methodology.id
        for methodology in installed().methodologies()
        if methodology.revenue is not None
    ],
)
def test_the_causes_leave_only_rounding_between_any_examples(diff, id):
    for old, new in permutations([*examples("compliant", id), examples("faulty", id)[0]], 2):
        report = diff(old, new)
        rest = [c["effect"] for c in report["revenue"]["causes"] if c["kind"] == "rounding"]
        allowed = Decimal("0.001") * Decimal(report["new"]["revenue"]["filed"])  # 0.05% each
        assert abs(sum(map(Decimal, rest))) <= allowed, (old, new)


def test_as_text(command):
    text = command("diff", CASES / "rs-fee-on-itself.json", CASES / "rs-clean.json").stdout
    assert "-702,474 RSD  Regulatory fee: mistake fixed" in text
    assert "Findings: 1 fixed, 0 remaining, 0 new" in text
