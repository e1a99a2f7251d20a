"""A later year's filing against the earlier ones of its regulatory period."""

from decimal import Decimal
from random import Random

import pytest

import tariffcheck
from methodologies.al_distribution import inputs
from methodologies.al_distribution.examples import BASE, SECOND_YEAR, only, rules
from support import REMOVE, at, edited, examples, found, recomputed

POINT = Decimal("0.01")
FIRST, SECOND = "price_cap.years[0]", "price_cap.years[1]"
THIRD_YEAR = {
    "year": 2014,
    "dates": {
        "submitted": "2013-06-20",
        "tariff_start": "2014-01-01",
        "reported_year": 2012,
        "reported": "2013-04-25",
    },
}


def last_of(*filings):
    return tariffcheck.check(*filings).filings[-1]


def moved(path, change, filing=SECOND_YEAR, **more):
    return recomputed(filing, {path: at(filing, path) + change} | more)


def link_skips(report):
    links = ("al.base-revenue", "al.base-tariff", "al.price-cap-path", "al.past-adjustment")
    return {item.rule for item in report.not_checked if item.rule in links}


def test_a_second_year_is_compared_only_when_the_first_is_there():
    together, alone = last_of(BASE, SECOND_YEAR), last_of(SECOND_YEAR)
    assert (rules(together), link_skips(together)) == ([], set())
    assert link_skips(alone) == {"al.base-revenue", "al.base-tariff", "al.price-cap-path"}
    assert link_skips(last_of(BASE)) == set()


def test_all_examples_together_have_only_their_own_errors():
    paths = [p for kind in ("compliant", "faulty") for p in examples(kind, "al-distribution-2008")]
    together = {report.path: found(report) for report in tariffcheck.check(paths).filings}
    assert together == {r.path: found(r) for p in paths for r in tariffcheck.check(p).filings}


def test_a_steeper_path_needs_a_forecast_or_decision():
    cited = last_of(BASE, SECOND_YEAR)
    assert "al.revised-factors" in [item.rule for item in cited.for_review]
    finding = only(last_of(BASE, recomputed(SECOND_YEAR, {f"{FIRST}.revised_by": REMOVE})))
    assert (finding.rule, finding.figure) == ("al.price-cap-path", f"{FIRST}.adjustment_factor")
    assert finding.expected == at(BASE, f"{FIRST}.adjustment_factor")
    assert "customer_groups[2].energy_charge.path[0].price" in finding.consequences


@pytest.mark.parametrize(("change", "steeper"), [(-POINT, True), (POINT, False)])
def test_the_path_is_a_ceiling(change, steeper):
    report = last_of(BASE, moved(f"{SECOND}.efficiency", change))
    assert rules(report) == ["al.price-cap-path"] * steeper


def test_a_restated_base_year_is_one_priced_finding():
    finding = only(last_of(BASE, moved("costs[1].test_year", 400_000_000)))
    assert (finding.rule, round(finding.impact)) == ("al.base-revenue", 400_000_000)
    assert rules(last_of(BASE, moved("costs[1].test_year", -400_000_000))) == []


def test_a_base_price_cannot_be_raised_by_a_lower_forecast():
    report = last_of(BASE, moved("customer_groups[0].capacity_kw", -10_000))
    assert found(report) == [("al.base-tariff", "customer_groups[0].capacity_charge.price")]


def test_a_renamed_group_does_not_go_unnoticed():
    renamed = moved("customer_groups[0].capacity_kw", -10_000, **{"customer_groups[0].name": "New"})
    assert "core.unmatched-row" in dict(found(last_of(BASE, renamed), "warning"))


def test_a_past_year_cannot_be_revised_again():
    third = recomputed(SECOND_YEAR, THIRD_YEAR)
    assert rules(last_of(BASE, SECOND_YEAR, third)) == []
    assert rules(last_of(BASE, third)) == []
    rewritten = moved(f"{FIRST}.inflation", POINT, third)
    assert rules(last_of(BASE, SECOND_YEAR, rewritten)) == ["al.past-adjustment"]


@pytest.mark.parametrize(("rate", "warns"), [("10%", False), ("15%", True)])
def test_a_later_year_keeps_the_tax_rate_of_its_base_year(rate, warns):
    report = last_of(recomputed(SECOND_YEAR, THIRD_YEAR | {"cost_of_capital.tax_rate": rate}))
    assert [finding.rule for finding in report.findings] == ["al.tax-rate"] * warns


def test_two_versions_of_one_application_are_not_compared():
    dearer = moved("costs[1].test_year", 400_000_000, moved(f"{FIRST}.inflation", POINT, BASE))
    assert [report.findings for report in tariffcheck.check(BASE, dearer).filings] == [(), ()]
    later = last_of(dearer, BASE, moved("costs[1].test_year", 400_000_000))
    assert rules(later) == [] and "al.base-revenue" in link_skips(later)


def new_period(base_year):
    fresh = inputs.generate(Random(1), number=5, base_year=base_year)
    dearer = {"licensee": BASE["licensee"], "costs[1].test_year": 5 * 10**9}
    dearer["cost_of_capital.tax_rate"] = "15%" if base_year >= 2014 else "10%"
    return recomputed(fresh, dearer | {f"{FIRST}.inflation": "9%"})


def test_a_new_base_year_starts_afresh_once_the_period_is_over():
    report = last_of(BASE, new_period(2015))
    assert (rules(report), link_skips(report)) == ([], set())


@pytest.mark.parametrize("base_year", [2013, 2014])
def test_a_new_base_year_inside_the_period_does_not_escape_the_cap(base_year):
    filing = new_period(base_year)
    findings = {f.figure: f for f in last_of(BASE, filing).findings}
    assert {f.rule for f in findings.values()} == {"al.running-period"}
    assert findings["regulatory_period.base_year"].expected == 2012
    ceiling = BASE["price_cap"]["years"][base_year - 2013]["average_tariff"]
    sold = sum(group["energy_kwh"] for group in filing["customer_groups"])
    excess = filing["allowed_revenue"] - ceiling * sold
    assert abs(findings["price_cap.average_tariff"].billed - excess) < 10**5


@pytest.mark.parametrize(("key", "value"), [("base_year", 2013), ("number", 5)])
def test_a_later_year_cannot_move_to_another_period(key, value):
    path = f"regulatory_period.{key}"
    third = edited(recomputed(SECOND_YEAR, THIRD_YEAR), {path: value})
    assert ("al.running-period", path) in found(last_of(BASE, third))


def test_another_licensee_is_not_held_to_the_path():
    other = moved("costs[1].test_year", 400_000_000, licensee="Example Other Distribution")
    assert rules(last_of(BASE, other)) == []
