"""A filing against the same operator's earlier ones."""

from copy import deepcopy
from decimal import Decimal as D  # noqa: N817

import pytest

import tariffcheck
from methodologies.de_revenue_cap.filings import ACCOUNT, MARKUP, SMALL, compounded
from methodologies.de_revenue_cap.inputs import annuity, rows
from support import edited, found, recomputed

NEXT_CAP = {
    "year": 2027,
    "cap.price_index": D("121.9"),
    "cap.productivity_factor": compounded(2027),
    "cap.permanent_costs[0].cost_year": 2027,
    "cap.permanent_costs[1].cost_year": 2027,
    "cap.annuities": rows(
        "year amount", (2022, 22_000), (2023, 31_000), (2024, ACCOUNT["account"]["annuity"])
    ),
}
ITS_ACCOUNT = {
    "year": 2027,
    "licensee": SMALL["licensee"],
    "account.year": 2026,
    "account.allowed_revenue": SMALL["revenue"],
    "account.approved_markup": 410_000,
    "account.costs[0].planned": 1_750_000,
    "account.costs[1].planned": 210_000,
}
NEXT_MARKUP = {"year": 2027}
EARLIER = SMALL, edited(ACCOUNT, {"licensee": SMALL["licensee"]}), MARKUP


def after_the_others(base, changes):
    filing = recomputed(base, deepcopy(changes))
    if "account" in filing:
        filing["account"]["annuity"] = annuity(filing["account"])
    return tariffcheck.check(*EARLIER, filing).filings[-1]


@pytest.mark.parametrize(
    ("base", "changes"), [(SMALL, NEXT_CAP), (ACCOUNT, ITS_ACCOUNT), (MARKUP, NEXT_MARKUP)]
)
def test_a_filing_that_goes_on_from_the_earlier_ones_passes(base, changes):
    assert after_the_others(base, changes).findings == ()


@pytest.mark.parametrize(
    ("base", "changes", "figure", "value", "rule"),
    [
        (SMALL, NEXT_CAP, "cap.efficiency", "98%", "period-values"),
        (SMALL, NEXT_CAP, "cap.permanent_costs[0].base_year", 1_300_000, "period-values"),
        (SMALL, NEXT_CAP, "cap.volatile_costs[0].base_year", 100_000, "period-values"),
        (SMALL, NEXT_CAP, "cap.annuities[0].amount", 40_000, "annuity-unchanged"),
        (SMALL, NEXT_CAP, "cap.annuities[2].amount", 900_000, "annuity-carried-over"),
        (ACCOUNT, ITS_ACCOUNT, "account.allowed_revenue", 5_000_000, "account-against-cap"),
        (ACCOUNT, ITS_ACCOUNT, "account.approved_markup", 300_000, "account-against-cap"),
        (ACCOUNT, ITS_ACCOUNT, "account.costs[0].planned", 1_000_000, "account-against-cap"),
        (ACCOUNT, ITS_ACCOUNT, "account.costs[1].planned", 100_000, "account-against-cap"),
        (MARKUP, NEXT_MARKUP, "markup.assets[0].life_years", 45, "life-unchanged"),
        (MARKUP, NEXT_MARKUP, "markup.tax_multiplier", "480%", "markup-tax-rates"),
    ],
)
def test_a_figure_that_departs_is_an_error(base, changes, figure, value, rule):
    assert found(after_the_others(base, changes | {figure: value})) == [(f"de.{rule}", figure)]


def test_a_new_determination_lifts_the_links_and_says_so():
    changes = {"cap.volatile_costs[0].base_year": 100_000, "cap.redetermined": True}
    report = after_the_others(SMALL, NEXT_CAP | changes)
    assert [(f.severity, f.rule) for f in report.findings] == [("warning", "de.redetermined")]
