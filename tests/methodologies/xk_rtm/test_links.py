"""A filing beside last year's, and beside the other applicant's."""

import copy
from decimal import Decimal

import pytest

import tariffcheck
from methodologies.xk_rtm.filings import KEK, KOSTT
from support import at, edited, examples, found, recomputed


def errors(*filings):
    return [found(report) for report in tariffcheck.check(*filings).filings]


def next_review(earlier):
    """The same licensee a year on: T becomes T−1 allowed, and T−1 actual becomes T−2."""
    later = copy.deepcopy(earlier) | {"year": earlier["year"] + 1, "stage": "requested"}
    years = later["years"]
    years[0] = copy.deepcopy(years[2]) | {"column": "t_minus_2_actual"}
    years[1] = copy.deepcopy(years[3]) | {"column": "t_minus_1_allowed"}
    return tariffcheck.compute(later)


LATER = next_review(KOSTT)


def test_the_examples_raise_no_error_against_each_other():
    paths = [*examples("compliant", "xk"), *examples("faulty", "xk")]
    rules = {f.rule for report in tariffcheck.check(*paths).filings for f in report.findings}
    assert not rules & {"xk.allowed-last-year", "xk.assets-carried-over", "xk.other-applicant"}


@pytest.mark.parametrize("earlier", [KOSTT, KEK], ids=["KOSTT", "KEK"])
def test_a_faithful_next_review_passes_with_its_links_checked(earlier):
    reports = tariffcheck.check(earlier, next_review(earlier)).filings
    later = next(report for report in reports if report.year > earlier["year"])
    assert found(later) == []
    unchecked = [item for item in later.not_checked if "no earlier filing" in item.reason]
    own = "kostt" if earlier is KOSTT else "mining"
    assert not [item for item in unchecked if f".{own}." in item.figure]


@pytest.mark.parametrize(
    ("path", "rule"),
    [
        ("years[1].kostt.rabf.opening", "xk.allowed-last-year"),
        ("years[1].kostt.subsidies", "xk.allowed-last-year"),
        ("years[0].kostt.rab.opening", "xk.assets-carried-over"),
    ],
)
def test_a_restated_past_is_one_finding(path, rule):
    later = recomputed(LATER, {path: at(LATER, path) + 50_000})
    assert sorted(errors(KOSTT, later)) == [[], [(rule, path)]]
    assert errors(KOSTT | {"stage": "requested"}, later) == [[], []]


def test_a_restated_subsidy_is_priced_through_the_correction():
    path = "years[1].kostt.subsidies"
    report = tariffcheck.check(KOSTT, recomputed(LATER, {path: at(LATER, path) + 50_000}))
    (finding,) = (f for filing in report.filings for f in filing.findings if f.severity == "error")
    assert abs(finding.impact - 50_000 * (1 + LATER["corrections"]["lending_rate"])) < 1


def test_indexed_actuals_are_not_held_to_last_years_closing():
    path = "years[0].kostt.rab.opening"
    indexed = {path: at(LATER, path) * Decimal("1.02"), "years[0].asset_indexation": "2%"}
    assert errors(KOSTT, recomputed(LATER, indexed)) == [[], []]


def test_the_two_applicants_agree():
    for report in tariffcheck.check(KOSTT, KEK).filings:
        assert report.findings == ()
        assert not [item for item in report.not_checked if "licensee named" in item.reason]


@pytest.mark.parametrize(
    ("taker", "other", "path", "excess"),
    [
        (KEK, KOSTT, "years[3].supply.transmission_charges", 200_000),
        (KEK, KOSTT, "retail.transmission_network_costs", 200_000),
        (KOSTT, KEK, "years[3].average_power_price", Decimal("0.02")),
    ],
)
def test_a_figure_that_the_other_applicant_does_not_have(taker, other, path, excess):
    wrong = recomputed(taker, {path: at(taker, path) + excess})
    assert sorted(errors(wrong, other)) == [[], [("xk.other-applicant", path)]]


def test_the_two_applicants_agree_on_the_losses_that_kostt_pays_for():
    fewer = recomputed(KEK, {"years[3].energy_balance.transmission_loss_factor": Decimal("1.03")})
    assert ("xk.other-applicant", "years[3].supply.kostt_loss_costs") in max(errors(fewer, KOSTT))


def test_a_request_is_not_held_to_the_other_applicant():
    wrong = edited(KOSTT, {"years[3].average_power_price": 40})
    assert errors(wrong | {"stage": "requested"}, KEK) == [[], []]
    assert errors(wrong, KEK | {"stage": "requested"}) == [[], []]
