"""Each rule that is no plain result, on both sides of its boundary. Money is in thousands."""

from decimal import Decimal as D  # noqa: N817

import pytest

import tariffcheck
from methodologies.no_revenue_cap.examples import industry, worked
from support import REMOVE, at, check_one, edited, found, recomputed

INPUTS = industry()
FILING = worked(industry())
SETTLEMENT = "companies[5].settlement"
ACCOUNT = f"{SETTLEMENT}.accounts[0]"
PLAIN = edited(INPUTS, {SETTLEMENT: REMOVE})


def rules(filing, severity="error"):
    return [rule for rule, _ in found(check_one(filing), severity)]


def caps(filing):
    return {company["name"]: company["cap"] for company in filing["companies"]}


@pytest.mark.parametrize(
    "changes",
    [
        {"companies[0].years[4].local.customers": D(43_000)},
        {"companies[0].local.outlier": True, "companies[6].years[4].local.operation": D(2000)},
        {"companies[2].regional.left_out": True, "companies[2].regional.peers": REMOVE},
    ],
)
def test_caps_follow_other_inputs(changes):
    expected = caps(worked(edited(PLAIN, changes)))
    assert expected != caps(FILING)
    assert caps(recomputed(PLAIN, changes)) == pytest.approx(expected, abs=D("0.001"))


def test_another_year_in_another_order():
    filing = worked(industry(2027))
    for company in filing["companies"]:
        company["years"].reverse()
    filing["companies"].reverse()
    report = check_one(filing)
    assert (report.status, report.findings) == ("pass", ())


def test_a_score_that_is_off_by_a_millionth_is_found_and_moves_money():
    filing = edited(PLAIN, {})
    worked(filing, {(id(filing["companies"][2]["local"]), "dea_score"): D("1e-6")})
    (finding,) = check_one(filing).findings
    assert (finding.figure, finding.impact) == ("companies[2].local.dea_score", 0)
    gain = (caps(filing)["Dal Nett"] - caps(FILING)["Dal Nett"]) * 1000
    assert (finding.moves[0].name, round(finding.moves[0].amount)) == ("Dal Nett", round(gain))


@pytest.mark.parametrize(("slip", "errors"), [(0, []), (1, ["no.revenue-cap"])])
def test_a_cap_is_held_to_a_thousand_kroner_with_no_other_result_stated(slip, errors):
    stated = {f"companies[{n}].cap": cap for n, cap in enumerate(caps(FILING).values())}
    stated["companies[0].cap"] += slip
    assert rules(edited(PLAIN, stated)) == errors


def test_a_company_learns_its_peers():
    dal = check_one(FILING, detail=True).parties[2]
    about = {label: value for label, value, _ in dal.about}
    assert about["Local model"] == "comparison (DEA)"
    for peer in FILING["companies"][2]["local"]["peers"]:
        listed = f"{peer['name']} ({peer['share']:.1%})" in about["Local peers"]
        assert listed == (peer["share"] > 0)


@pytest.mark.parametrize(("customers", "compared"), [(499, False), (500, True)])
def test_five_hundred_customers_bring_a_network_into_the_comparison(customers, compared):
    filing = edited(FILING, {"companies[6].years[4].local.customers": customers})
    assert ("no.model" in rules(filing)) == compared
    assert ("no.bootstrap-score" in rules(filing)) == compared


def test_a_regional_year_without_book_value_sets_the_norm_to_own_cost():
    changes = {"companies[2].years[0].regional.book_value": 0, "companies[2].regional": {}}
    regional = at(recomputed(PLAIN, changes), "companies[2].regional")
    assert regional["norm"] == regional["cost_base"]


def test_too_few_companies_for_the_regression_is_a_finding():
    changes = {f"companies[{n}].local.outlier": True for n in range(3)}
    report = check_one(edited(FILING, changes))
    assert report.status == "fail"
    assert "too few companies" in report.findings[0].message


@pytest.mark.parametrize(
    ("changes", "rule"),
    [
        ({"companies[6].local.dea_score": 1}, "no.other-model"),
        ({"companies[7].years[0]": REMOVE}, "no.five-years"),
        ({"companies[1].local.bootstrap_score": REMOVE}, "no.bootstrap-score"),
        ({"companies[2].local.peers": [{"name": "Fjord Nett"}]}, "no.peers-listed"),
        ({"indices[6].rate_parts.swap_rate": D("0.036")}, "no.reference-rate"),
        ({"indices[6].rate_parts.tax_rate": D("0.25")}, "no.tax-rate"),
        ({f"{SETTLEMENT}.research": 910}, "no.research"),  # 0.3% of 303,000 is 909.
        ({f"{SETTLEMENT}.other_additions": 2}, "no.allocation"),
    ],
)
def test_errors(changes, rule):
    assert rule in rules(edited(FILING, changes))


def test_research_may_reach_its_limit():
    changes = {f"{SETTLEMENT}.research": 909, f"{SETTLEMENT}.other_additions": -409}
    assert rules(edited(FILING, changes)) == []


@pytest.mark.parametrize(
    ("changes", "errors"),
    [({}, ["no.deficit-limit"]), ({"written_off": 60_000}, []), ({"exempt": True}, [])],
)
def test_a_large_deficit_is_written_off(changes, errors):
    changes = {f"{ACCOUNT}.{k}": v for k, v in (changes | {"opening_balance": -70_000}).items()}
    assert rules(recomputed(INPUTS, changes)) == errors


def test_a_deficit_from_a_merger_earns_the_reference_rate():
    before = {f"{ACCOUNT}.opening_balance": -20_000}
    plain, merged = (
        at(recomputed(INPUTS, before | {f"{ACCOUNT}.merger_deficit": amount}), ACCOUNT)["interest"]
        for amount in (0, 10_000)
    )
    assert merged - plain == pytest.approx(-10_000 * (D("0.0711") - D("0.045")), abs=D("0.002"))


@pytest.mark.parametrize(
    ("changes", "rule"),
    [
        ({"indices[6].rate_parts.inflation": D("-0.01")}, "no.negative-inflation"),
        ({f"{SETTLEMENT}.depreciation": 15_000}, "no.capital-cost-change"),
        ({f"{SETTLEMENT}.returns[0].net_result": -70_000}, "no.minimum-return"),
    ],
)
def test_warnings(changes, rule):
    assert rules(edited(FILING, changes), "warning") == [rule]


def test_a_jump_in_customers_is_worth_what_it_adds_to_the_cap():
    path = "companies[2].years[4].local.customers"
    jumped, steady = (
        worked(edited(PLAIN, {path: count}))
        for count in (D(30_000), at(PLAIN, "companies[2].years[3].local.customers"))
    )
    (finding,) = check_one(jumped).findings
    assert (finding.rule, finding.severity, finding.figure) == ("no.output-jump", "warning", path)
    worth = (caps(jumped)["Dal Nett"] - caps(steady)["Dal Nett"]) * 1000
    assert {m.name: m.amount for m in finding.moves}["Dal Nett"] == pytest.approx(worth, abs=1)


@pytest.mark.parametrize(
    ("changes", "warnings"),
    [
        ({"customers": 16_000}, []),
        ({"customers": 18_000, "lines": 1080}, []),
        ({"operation": 40_000}, []),
        ({"operation": 70_000}, ["no.cost-jump"]),
        ({"depreciation": 40_000}, ["no.cost-jump"]),
        ({"book_value": 700_000}, ["no.cost-jump"]),
        ({"book_value": 700_000, "depreciation": 40_000}, []),
    ],
)
def test_a_jump_warns_only_if_it_is_large_and_alone(changes, warnings):
    changes = {f"companies[2].years[4].local.{key}": value for key, value in changes.items()}
    assert rules(tariffcheck.compute(edited(PLAIN, changes)), "warning") == warnings
