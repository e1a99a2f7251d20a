from datetime import date
from decimal import Decimal

import pytest

import tariffcheck
from support import FILINGS, REMOVE, check_one, edited, found, recomputed
from tariffcheck.sdk.testing import load

CLEAN = load(FILINGS / "compliant" / "eu-inter-tso-2010.json")
NORTH, MID, SOUTH = (f"fund.countries[{n}]" for n in range(3))


def country(name, load, lost, *hours):
    keys = ("imports", "exports", "third_imports", "third_exports", "excluded_imports")
    rows = [{"hour": n} | dict(zip(keys, h, strict=False)) for n, h in enumerate(hours)]
    losses = {"actual": 10**6 + lost, "without_transit": 10**6, "price": 50}
    return {"name": name, "load": load, "losses": losses, "hours": rows}


def settled(*countries, **fund):
    bases = {"transit_basis": "hourly", "net_flow_basis": "hourly"}
    filing = edited(CLEAN, {"fund": bases | fund | {"countries": list(countries)}})
    return tariffcheck.compute(filing)["fund"]


def test_a_settlement_worked_on_paper():
    """Transit is 1 and 3 TWh, so T²/(L + T) is 0.25 and 1. Net flows are 6 and 2 TWh."""
    m = 10**6
    fund = settled(
        country("A", 3 * m, 20_000, (m, 4 * m), (3 * m, 0)),
        country("B", 6 * m, 60_000, (2 * m, m), (2 * m, 3 * m)) | {"third_scheduled": 2 * m},
        third_country_fee=2,
    )
    a, b = fund["countries"]
    assert (a["infrastructure_compensation"], b["infrastructure_compensation"]) == (
        75 * m / 4 + 25 * m / 5,
        75 * m * 3 / 4 + 25 * m * 4 / 5,
    )
    assert fund["total"] == fund["payments_in"] == 104 * m
    assert (a["contribution"], b["contribution"], b["fees"]) == (75 * m, 25 * m, 4 * m)
    assert (a["net_position"], b["net_position"]) == (-50_250_000, 50_250_000)


@pytest.mark.parametrize(
    ("hour", "transit", "net_flow"),
    [
        ((10, 50, 30, 0), 40, 10),  # 30 of the net export came from a third country.
        ((10, 50, 70, 0), 50, 0),
        ((10, 50, 0, 30), 10, 40),
        ((50, 10, 5, 30), 40, 15),
        ((50, 10, 30, 0), 10, 40),
        ((20, 50, 0, 0, 15), 5, 30),  # Excluded capacity lowers transit only.
    ],
)
def test_third_countries_and_excluded_capacity(hour, transit, net_flow):
    first, _ = settled(country("A", 1, 0, hour), country("B", 1, 0, (1, 2)))["countries"]
    assert (first["transit"], first["net_flow"]) == (transit, net_flow)


def test_a_mistake_in_the_shares_moves_money_between_countries():
    right = CLEAN["fund"]["countries"][0]
    more = {
        f"{NORTH}.{key}": right[key] + 2 * 10**6
        for key in ("infrastructure_compensation", "net_position")
    }
    (finding,) = check_one(edited(CLEAN, more)).findings
    assert (finding.rule, finding.impact) == ("eu.infrastructure-compensation", 0)
    assert [(move.name, round(move.amount, -1)) for move in finding.moves] == [
        ("Northland", 2 * 10**6)
    ]


@pytest.mark.parametrize(
    ("changes", "errors", "warnings"),
    [
        ({f"{NORTH}.transit": 7_000_000}, ["transit-bound"], []),
        ({f"{NORTH}.transit": 6_000_000}, ["flow-balance"], []),
        ({f"{NORTH}.net_flow": 20_000_000}, ["flow-balance"], []),
        (
            {"fund.transit_basis": "yearly", f"{NORTH}.net_flow": 10**7},
            ["net-flow-bound"],
            ["transit-basis"],
        ),
        (
            {"fund.transit_basis": "yearly", f"{NORTH}.net_flow": 10**8},
            ["net-flow-bound"],
            ["transit-basis"],
        ),
        ({"fund.net_flow_basis": "yearly"}, [], []),
        ({f"{MID}.excluded_imports": 10**6}, [], []),
        (
            {"fund.transit_basis": "yearly", f"{SOUTH}.excluded_exports": 5_600_000},
            ["excluded-flows"],
            ["loss-rate", "transit-basis"],
        ),
        ({NORTH: REMOVE}, [], ["flows-agree"]),
        ({f"{NORTH}.losses.without_transit": 10**6}, [], ["loss-rate"]),
        ({"fund.determined_sum": 2 * 10**8}, [], ["sum-decision"]),
        ({"fund.determined_sum": 2 * 10**8, "fund.decision": "An example"}, [], []),
        ({"fund.third_country_fee": REMOVE, "fund.forecast": REMOVE}, ["fee-due"], []),
        ({"fund.third_country_fee": Decimal("1.6")}, [], ["fee-estimate"]),
        ({"fund.third_country_fee": Decimal("1.4")}, [], ["fee-estimate"]),
        ({"fund.forecast": REMOVE}, [], ["fee-basis"]),
        ({f"{SOUTH}.third_scheduled": REMOVE}, [], ["third-schedules"]),
        ({"fund.settled_on": str(date(2026, 6, 30))}, [], []),
        ({"fund.settled_on": str(date(2026, 7, 1))}, ["deadline"], []),
        ({"producer_charges[1].losses": 2 * 10**8}, ["charge-range"], []),
    ],
)
def test_rules_on_inputs(changes, errors, warnings):
    report = check_one(recomputed(CLEAN, changes))
    for severity, expected in (("error", errors), ("warning", warnings)):
        assert sorted(rule for rule, _ in found(report, severity)) == [f"eu.{r}" for r in expected]


@pytest.mark.parametrize(
    ("state", "ceiling"),
    [("Austria", "0.5"), ("Finland", "1.2"), ("Romania", "2"), ("Northern Ireland", "2.5")],
)
def test_part_b_alone(state, ceiling):
    def report(average):
        row = {"state": state, "paid": average * 10**8, "injected": 10**8, "average": average}
        return check_one(edited(CLEAN, {"fund": REMOVE, "producer_charges": [row]}))

    at_ceiling = report(Decimal(ceiling))
    assert (at_ceiling.status, at_ceiling.findings) == ("pass", ())
    (finding,) = report(Decimal(ceiling) + Decimal("0.02")).findings
    assert (finding.rule, finding.at_stake) == ("eu.charge-range", 2 * 10**6)


def test_a_filing_holds_one_part_at_least():
    report = check_one(edited(CLEAN, {"fund": REMOVE, "producer_charges": REMOVE}))
    assert found(report) == [("core.incomplete", "fund")]


def test_an_hourly_basis_needs_the_hours_or_their_result():
    assert check_one(edited(CLEAN, {f"{NORTH}.transit": REMOVE})).status == "fail"
    assert "eu.transit" in {item.rule for item in check_one(CLEAN).not_checked}


@pytest.mark.parametrize(
    ("year", "rows", "warns"), [(2025, 8760, False), (2024, 8760, True), (2024, 8784, False)]
)
def test_the_hours_cover_the_year(year, rows, warns):
    hours = [{"hour": f"h{n}", "imports": 700, "exports": 2800} for n in range(rows)]
    report = check_one(edited(CLEAN, {"year": year, f"{NORTH}.hours": hours}))
    assert (("eu.whole-year", NORTH) in found(report, "warning")) == warns
