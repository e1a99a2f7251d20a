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
        pytest.param("maintenance", "40.6", id="the O&M, rounded"),
    ],
)
def test_inputs_alone_give_the_printed_figures(key, printed):
    bare = edited(SLIDE, {f"{BAYS}.{k}": REMOVE for k in at(SLIDE, BAYS) if k not in INPUTS})
    value = at(tariffcheck.compute(bare), f"{BAYS}.{key}")
    assert value.quantize(Decimal(printed), ROUND_HALF_UP) == Decimal(printed)


def test_the_slide_cuts_its_figures_off_which_is_only_a_note():
    """It shows 13.53 × 3 = 40.59 as 40.5, and goes on from that."""
    report = check_one(PATH, **DRAFT)
    (finding,) = report.findings
    assert (finding.rule, finding.figure) == ("core.precision", f"{BAYS}.maintenance")
    assert (finding.severity, report.status) == ("note", "pass")


def test_it_has_no_note_once_rounded():
    mended = {"maintenance": "40.6", "operating_cost": "43.4", "remuneration": "97.8"}
    filing = edited(SLIDE, {f"{BAYS}.{key}": Decimal(value) for key, value in mended.items()})
    report = check_one(filing, **DRAFT)
    assert (report.status, report.findings) == ("pass", ())


@pytest.mark.parametrize(
    ("key", "misprint"),
    [
        pytest.param("depreciation", "20.0", id="as the OCR has it"),
        ("depreciation", "20.8"),
        ("return_on_investment", "33.3"),
        ("investment", "836.3"),
        ("unit_investment", "278.88"),
        ("unit_maintenance", "13.52"),
    ],
)
def test_the_other_figures_are_really_checked(key, misprint):
    report = check_one(edited(SLIDE, {f"{BAYS}.{key}": Decimal(misprint)}), **DRAFT)
    assert f"{BAYS}.{key}" in [figure for _, figure in found(report)]


def test_it_is_a_draft():
    assert {rule for rule, _ in found(check_one(PATH))} == {"core.incomplete"}


def test_the_command_reports_it():
    result = run("check", "--ignore", "core.incomplete", PATH)
    assert result.returncode == 0
    assert "note  core.precision" in result.stdout
