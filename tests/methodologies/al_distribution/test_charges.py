"""What single customers pay: reactive energy (11) and connections (12)."""

from decimal import Decimal
from itertools import pairwise

import pytest

from methodologies.al_distribution.examples import BASE, only, rules, stating, verdicts
from support import REMOVE, check_one, edited, found, recomputed

REACTIVE = {"price_share": "15%", "supply_prices": [{"voltage": "low", "day": 10, "peak": 12}]}


def bill(kva=100, kvarh=6000, *, use, release=0, **more):
    """10,000 kWh by day and none at peak, so each kvarh beyond 1,000 may cost 1.5 lek."""
    row = {
        "customer": "Workshop",
        "voltage": "low",
        "capacity_kva": Decimal(kva),
        "day": {"active_kwh": 10_000, "reactive_kvarh": kvarh},
        "peak": {"active_kwh": 0, "reactive_kvarh": 0},
        "charge_for_use": use,
        "charge_for_release": release,
        "disputed_payment": True,
    }
    return stating({"reactive_power": REACTIVE | {"bills": [row | more]}})


@pytest.mark.parametrize(("kva", "pays"), [("49.9", False), ("50", True), ("50.1", True)])
def test_reactive_energy_is_paid_from_50_kva(kva, pays):
    charges = {True: {"use": 7500, "release": 2400}, False: {"use": 0, "release": 0}}
    assert rules(bill(kva, released_kvarh=200, **charges[pays])) == []
    wrong = bill(kva, released_kvarh=200, **charges[not pays])
    assert rules(wrong) == ["al.reactive-charge", "al.reactive-release"]


@pytest.mark.parametrize(
    ("kvarh", "right", "wrong"),
    [(4800, 0, 5700), (4843, 0, None), (4844, 5766, None), (5000, 6000, 0)],
)
def test_reactive_energy_is_paid_below_a_power_factor_of_nine_tenths(kvarh, right, wrong):
    """The factor is 0.9 at 4,843.2 kvarh. Where it rounds to 0.90, either charge can be right."""
    assert rules(bill(kvarh=kvarh, use=right)) == []
    if wrong is not None:
        assert rules(bill(kvarh=kvarh, use=wrong)) == ["al.reactive-charge"]


def test_each_zone_has_its_own_price_and_earns_no_credit():
    assert rules(bill(peak={"active_kwh": 2000, "reactive_kvarh": 1200}, use=7500 + 1800)) == []
    assert rules(bill(peak={"active_kwh": 1000, "reactive_kvarh": 20}, use=7500)) == []


def test_the_physical_allowance_is_named():
    day = {"active_kwh": 10_000, "reactive_kvarh": 6000, "charged_kvarh": 1157}
    finding = only(bill(day=day, use=1736))
    assert (finding.rule, finding.expected) == ("al.reactive-quantity", 5000)
    assert "0.484" in finding.hint


def test_cogeneration_is_exempt():
    release = {"use": 7500, "released_kvarh": 200}
    assert rules(bill(**release, cogenerated_kvarh=200)) == []
    assert rules(bill(**release, cogenerated_kvarh=202)) == ["al.cogenerated-release"]
    assert "cogeneration included" in only(bill(**release, cogenerated_kvarh=50, release=2400)).hint


def test_a_bill_at_a_voltage_without_a_supply_price_fails():
    assert set(rules(bill(use=1, voltage="high"))) == {"core.undefined"}


def test_one_bill_is_a_note_unless_disputed():
    assert only(bill(use=9000, disputed_payment=False)).severity == "note"


BOUNDS = (6, 15, 50, 100, 200, 500, 1000)
GROUPS = [
    {"up_to_kw": kw, "expenses": kw * 10**7, "connections": 1000, "price_per_metre": 2000}
    for kw in BOUNDS
]
"""The constant part is 10,000 lek for each kW of a group's upper bound."""


def connections(**parts):
    return stating({"connections": {"groups": GROUPS} | parts})


def quote(kw, price, metres=10, level="III", **more):
    row = {"customer": "House", "power_kw": Decimal(kw), "distance_m": Decimal(metres)}
    row |= {"security_level": level, "price": price, "disputed_payment": True}
    return connections(quotes=[row | more])


@pytest.mark.parametrize(("bound", "above"), list(pairwise(BOUNDS)))
def test_a_group_includes_its_upper_bound(bound, above):
    own, higher, little = bound * 10_000, above * 10_000, Decimal("0.1")
    assert rules(quote(bound - little, own)) == []
    assert rules(quote(bound, own)) == []
    assert rules(quote(bound + little, higher)) == []
    assert "the next group" in only(quote(bound, higher, constant_part=higher)).hint
    assert rules(quote(bound + little, own)) == ["al.connection-quote"]


@pytest.mark.parametrize(
    ("kw", "individual"), [("999.9", False), ("1000", False), ("1000.1", True)]
)
def test_projects_begin_above_the_largest_group(kw, individual):
    project = {"customer": "Works", "kind": "consumer", "power_kw": Decimal(kw)}
    project |= {"metering": 10**6, "lines": 10**7, "price": 11 * 10**6}
    assert rules(quote(kw, 10**7)) == ["al.individual-project"] * individual
    conflict = [("al.individual-project", "warning")] * (not individual)
    assert verdicts(connections(projects=[project])) == conflict


@pytest.mark.parametrize(("kw", "severity"), [("9", "error"), ("9.1", "warning")])
def test_no_clause_allows_a_project_up_to_10_kva(kw, severity):
    project = {"customer": "Works", "kind": "consumer", "power_kw": Decimal(kw)}
    project |= {"metering": 10**6, "lines": 10**7, "price": 11 * 10**6}
    assert verdicts(connections(projects=[project])) == [("al.individual-project", severity)]


@pytest.mark.parametrize(("metres", "due"), [(24, 0), (25, 0), (26, 2000), (125, 200_000)])
def test_the_first_25_metres_are_free(metres, due):
    assert rules(quote(5, 60_000 + due, metres, variable_part=due)) == []
    finding = only(quote(5, 60_000 + metres * 2000, metres, variable_part=metres * 2000))
    assert (finding.rule, finding.expected) == ("al.connection-distance", due)
    assert "the whole distance" in finding.hint


@pytest.mark.parametrize(("level", "constant"), [("III", 60_000), ("II", 108_000), ("I", 168_000)])
def test_security_multiplies_the_constant_part_alone(level, constant):
    assert rules(quote(5, constant + 10_000, 30, level)) == []


def test_a_generator_pays_for_meters_and_lines_alone():
    project = "connections.projects[1]"
    filing = recomputed(BASE, {f"{project}.other": 3_000_000, f"{project}.power_kw": 300})
    assert found(check_one(filing)) == [("al.generator-connection", f"{project}.other")]


@pytest.mark.parametrize(
    "groups",
    [GROUPS[1:], GROUPS[:-1], [*GROUPS, GROUPS[-1] | {"up_to_kw": 1001}]],
    ids=["the first missing", "the last missing", "one beyond"],
)
def test_other_groups_need_a_decision(groups):
    assert rules(connections(groups=groups)) == ["al.connection-groups"]
    approved = connections(groups=groups, groups_decision="Example decision")
    assert rules(approved) == []
    assert "al.other-groups" in [item.rule for item in approved.for_review]


@pytest.mark.parametrize(("kw", "expected"), [(3, []), (6, ["al.connection-group-order"])])
def test_a_group_may_be_split_but_not_repeated(kw, expected):
    assert rules(connections(groups=[GROUPS[0] | {"up_to_kw": kw}, *GROUPS])) == expected


def test_a_group_without_connections_states_its_price_for_review():
    unused = GROUPS[-1] | {"expenses": 0, "connections": 0, "price": 9_000_000}
    report = connections(groups=[*GROUPS[:-1], unused])
    assert rules(report) == []
    assert "al.unused-group" in [item.rule for item in report.for_review]
    assert rules(connections(groups=[*GROUPS[:-1], edited(unused, {"price": REMOVE})])) == [
        "core.schema"
    ]
