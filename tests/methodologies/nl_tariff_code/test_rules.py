from decimal import Decimal
from random import Random

import pytest

import tariffcheck
from methodologies.nl_tariff_code import calculation
from support import FILINGS, REMOVE, at, check_one, edited, found, recomputed
from tariffcheck.sdk.testing import load

FULL = load(FILINGS / "compliant" / "nl-tariff-code-2026.json")
REGIONAL = load(FILINGS / "compliant" / "nl-tariff-code-2026-regional.json")
MILLION = 10**6

# On paper: EHS keeps a fifth of its 50 million, and HS bears the other 40 with its own 60.
TRANSMISSION = {
    **{key: FULL[key] for key in ("format_version", "methodology", "licensee", "year", "currency")},
    "ehs": {
        "own_costs": 30 * MILLION,
        "system_tasks": 20 * MILLION,
        "offtake_kw": 200_000,
        "tariff": {
            "contracted_kw": 250_000,
            "monthly_max_kw": 2 * MILLION,
            "contracted_price": 20,
            "monthly_price": Decimal("2.5"),
        },
    },
    "hs": {
        "own_costs": 60 * MILLION,
        "offtake_kw": 900_000,
        "from_ehs": {"offtake_kw": 800_000, "key": "80%", "costs": 40 * MILLION},
        "tariff": {
            "contracted_kw": MILLION,
            "monthly_max_kw": 10 * MILLION,
            "contracted_price": 50,
            "monthly_price": 5,
        },
    },
    "transport_costs": 110 * MILLION,
    "allocation": [
        {"level": "EHS", "costs": 10 * MILLION},
        {"level": "HS", "costs": 100 * MILLION},
    ],
}


def rules(report, severity="error"):
    return sorted({rule for rule, _ in found(report, severity)})


def test_a_case_worked_on_paper():
    report = check_one(TRANSMISSION)
    assert (report.status, report.findings) == ("pass", ())
    assert report.revenue.billed == 110 * MILLION
    assert "nl.fixed-costs" in {item.rule for item in report.for_review}


def test_the_bills_follow_a_wrong_weekly_price():
    path = "hs.tariff.short_use.weekly_price"
    report = check_one(edited(FULL, {path: at(FULL, path) + 1}))
    assert found(report) == [("nl.weekly-price", path)]
    more = report.revenue.billed - check_one(FULL).revenue.billed
    assert abs(more - at(FULL, "hs.tariff.short_use.weekly_max_kw")) <= 1


def test_a_wrong_key_moves_money_between_the_levels():
    changes = {
        "hs.from_ehs.key": "90%",
        "hs.from_ehs.costs": 45 * MILLION,
        "allocation[0].costs": 5 * MILLION,
        "allocation[1].costs": 105 * MILLION,
        "ehs.tariff.contracted_price": 10,
        "ehs.tariff.monthly_price": Decimal("1.25"),
        "hs.tariff.contracted_price": Decimal("52.5"),
        "hs.tariff.monthly_price": Decimal("5.25"),
    }
    (finding,) = check_one(edited(TRANSMISSION, changes)).findings
    assert (finding.rule, finding.clause) == ("nl.cascade-key", "3.7(2)a")
    assert {m.name: m.amount for m in finding.moves} == {"EHS": -5 * MILLION, "HS": 5 * MILLION}


def test_a_price_above_its_share_says_what_it_bills():
    report = check_one(edited(TRANSMISSION, {"hs.tariff.contracted_price": 55}))
    assert found(report) == [("nl.contracted-price", "hs.tariff.contracted_price")]
    assert report.findings[0].at_stake == 5 * MILLION
    assert report.revenue.billed == 115 * MILLION


@pytest.mark.parametrize("levels", [tuple(calculation.NAMES), ("ehs", "hs"), ("ms", "ms_ls", "ls")])
def test_unrounded_prices_bill_exactly_the_costs(levels):
    filing = calculation.generate(Random(5), levels)

    def put(holder, key, value):
        holder[key] = round(Decimal(value), 12)
        return value

    calculation.calculate(filing, put)
    report = check_one(filing)
    assert report.findings == ()
    assert abs(report.revenue.billed - filing["transport_costs"]) < 1


@pytest.mark.parametrize(
    ("covered", "errors", "warnings"),
    [(20 * MILLION, [], []), (0, ["nl.billed-revenue"], ["nl.further-volumes"])],
)
def test_short_use_may_be_deducted_first(covered, errors, warnings):
    # At 40 and 4 EUR, half of 400,000 kW bills 8 million and 18/52 of the weeks 12 million.
    short = {"contracted_kw": 400_000, "weekly_max_kw": 8_666_667}
    changes = {"hs.tariff.short_use": short, "hs.tariff.covered_by_further_volumes": covered}
    filing = recomputed(TRANSMISSION, changes)
    assert at(filing, "hs.tariff.contracted_price") == (40 if covered else 50)
    report = check_one(filing)
    assert (rules(report), rules(report, "warning")) == (errors, warnings)


def test_further_volumes_cannot_cover_more_than_the_costs():
    filing = recomputed(TRANSMISSION, {"hs.tariff.covered_by_further_volumes": 101 * MILLION})
    assert rules(check_one(filing)) == ["nl.covered-costs"]


def test_a_level_without_consumers_needs_no_tariff():
    filing = recomputed(TRANSMISSION, {"ehs.offtake_kw": 0, "ehs.tariff": REMOVE})
    assert check_one(filing).findings == ()
    assert at(filing, "hs.tariff.contracted_price") == 55


def test_small_connections_bear_all_of_ls_where_there_are_no_large_ones():
    report = check_one(recomputed(REGIONAL, {"ls.large": REMOVE}))
    assert report.findings == ()
    assert abs(report.revenue.billed / report.revenue.filed - 1) < Decimal("0.001")


@pytest.mark.parametrize(
    ("changes", "rule"),
    [
        ({"hs.from_ehs": REMOVE}, "core.incomplete"),
        ({"ls.from_ms_ls": REMOVE}, "core.incomplete"),
        ({"ts.tariff": REMOVE}, "core.incomplete"),
        ({"ls.small": REMOVE}, "core.incomplete"),
        ({"allocation[3]": REMOVE}, "nl.levels"),
        ({"ehs": REMOVE}, "nl.levels"),
        ({"ms": REMOVE, "allocation[4]": REMOVE}, "nl.levels"),
        ({"ms.own_costs": -1}, "core.schema"),
        ({"ms.tariff.time_blocks[0].hours": 25}, "core.schema"),
        ({"ls.small.sizes[1].size": "1x6A"}, "core.schema"),
    ],
)
def test_a_missing_part_or_an_impossible_input_fails(changes, rule):
    assert rule in rules(check_one(edited(FULL, changes)))


def test_the_low_rate_cannot_take_more_than_the_share_of_energy():
    assert rules(check_one(recomputed(FULL, {"ls.large.low_price": 1}))) == ["nl.energy-share"]


@pytest.mark.parametrize(
    ("changes", "rule"),
    [
        ({"ms.tariff.energy_kwh": 3000 * MILLION}, "nl.volumes"),
        ({"hs.offtake_kw": 300_000}, "nl.volumes"),
        ({"ls.large.normal_kwh": 7000 * MILLION, "ls.large.contracted_kw": MILLION}, "nl.volumes"),
        ({"ms_ls.tariff.monthly_max_kw": 600_000}, "nl.peak"),
        ({"ls.large.contracted_kw": 20_000}, "nl.peak"),
        ({"year": 2025}, "core.edition"),
    ],
)
def test_warnings(changes, rule):
    report = check_one(recomputed(FULL, changes))
    assert (report.status, rules(report, "warning")) == ("pass", [rule])


def test_the_order_of_rows_does_not_matter():
    tables = ("allocation", "ls.small.sizes")
    assert check_one(edited(FULL, {path: at(FULL, path)[::-1] for path in tables})).findings == ()


@pytest.mark.parametrize(("charge", "errors"), [(450, []), (460, ["nl.fixed-charge"])])
def test_operators_have_the_same_fixed_charges(charge, errors):
    fixed = {"same_as": FULL["licensee"], "charges": [{"category": "MS", "charge": charge}]}
    report = tariffcheck.check(FULL, edited(REGIONAL, {"fixed": fixed})).filings[1]
    assert rules(report) == errors
    assert "nl.fixed-charge" not in {item.rule for item in report.not_checked}
