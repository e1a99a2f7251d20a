"""Red Eléctrica's worked example: the only Spanish figures here that someone else computed."""

from decimal import ROUND_HALF_UP, Decimal

import pytest

import tariffcheck
from support import FILINGS, REMOVE, at, check_one, edited, found, run
from tariffcheck.sdk.testing import load

PATH = FILINGS / "published" / "es-transmission-1998-substation.json"
SLIDE = load(PATH)
BAYS = "direct_assets.bays[0]"
INPUTS = ("name", "commissioned", "voltage", "design", "count")
DRAFT = {"ignore": ["core.incomplete"]}


@pytest.mark.parametrize(
    ("key", "printed"),
    [
        ("unit_investment", "278.84"),
        ("investment", "836.5"),
        ("depreciation", "20.9"),
        ("return_on_investment", "33.5"),
        ("investment_cost", "54.4"),
        ("overheads", "2.8"),
        pytest.param("maintenance", "40.6", id="the O&M that the slide should show"),
    ],
)
def test_inputs_alone_give_the_printed_figures(key, printed):
    bare = edited(SLIDE, {f"{BAYS}.{k}": REMOVE for k in at(SLIDE, BAYS) if k not in INPUTS})
    value = at(tariffcheck.compute(bare), f"{BAYS}.{key}")
    assert value.quantize(Decimal(printed), ROUND_HALF_UP) == Decimal(printed)


def test_the_slip_in_maintenance_is_the_only_finding():
    (finding,) = check_one(PATH, **DRAFT).findings
    assert (finding.rule, finding.figure) == ("es.maintenance", f"{BAYS}.maintenance")
    assert SLIDE["metadata"]["expected_errors"] == [
        {"rule": finding.rule, "figure": finding.figure}
    ]
    assert finding.filed == 40_500_000
    assert round(finding.expected, -5) == 40_600_000
    assert f"{BAYS}.operating_cost" in finding.consequences


def test_it_passes_once_mended():
    mended = {"maintenance": "40.6", "operating_cost": "43.4", "remuneration": "97.8"}
    filing = edited(SLIDE, {f"{BAYS}.{key}": Decimal(value) for key, value in mended.items()})
    report = check_one(filing, **DRAFT)
    assert (report.status, report.findings) == ("pass", ())


@pytest.mark.parametrize(
    ("key", "misprint"),
    [
        pytest.param("depreciation", "20.0", id="as the OCR has it"),
        ("depreciation", "20.8"),
        ("return_on_investment", "33.4"),
        ("investment", "836.3"),
        ("unit_investment", "278.88"),
        ("unit_maintenance", "13.52"),
    ],
)
def test_the_other_figures_are_really_checked(key, misprint):
    report = check_one(edited(SLIDE, {f"{BAYS}.{key}": Decimal(misprint)}), **DRAFT)
    assert f"{BAYS}.{key}" in [figure for _, figure in found(report)]


def test_it_is_a_draft():
    assert {rule for rule, _ in found(check_one(PATH))} == {"core.incomplete", "es.maintenance"}


def test_the_command_reports_it():
    result = run("check", "--ignore", "core.incomplete", PATH)
    assert result.returncode == 1
    assert result.stdout.count("  error  ") == 1
    assert "es.maintenance  (Royal Decree 2819/1998, Annex IV)" in result.stdout
