"""A network that is solved on paper.

    Moor (+1000) --100-- Dale (-200) --150-- Port (-800) --50-- Cliff (0)
       `------------------300-----------------'

1,000 MW go 100 km and 800 MW go 150 km more, which is 220,000 MW·km. Against Port, Dale's marginal
km is 150 and Moor's 250. Nothing flows to or from Cliff, so anything from -50 to 50 is right.
"""

from decimal import Decimal
from itertools import product

import pytest

from support import FILINGS, REMOVE, at, check_one, edited, found, recomputed
from tariffcheck.sdk.testing import load

PAPER = load(FILINGS / "compliant" / "gb-icrp-2003.json")


def with_km(*km, filing=PAPER):
    return recomputed(filing, {f"nodes[{n}].marginal_km": value for n, value in enumerate(km)})


def circuit(start, end, length):
    return {"name": f"{start}-{end}", "from_node": start, "to_node": end, "length_km": length}


def test_the_solution_on_paper():
    filing = with_km(250, 150, 0, 20)
    assert filing["transport"]["mw_km"] == 220_000
    ranges = [(node["lowest_km"], node["highest_km"]) for node in filing["nodes"]]
    assert ranges == [(250, 250), (150, 150), (0, 0), (-50, 50)]
    # At 10 GBP/MW/km, the north's 233⅓ km and the south's 20 collect 2.8 + 0.06 million of 6.
    # Demand's -150 and -5 5/11 km give back 0.6 + 0.06 million, on top of its 18.
    expected = {
        "generation": [7 / 3 + 3.14 / 1.5, 0.2 + 3.14 / 1.5],
        "demand": [-1.5 + 18.66 / 1.5, -0.6 / 11 + 18.66 / 1.5],
    }
    for side, tariffs in expected.items():
        assert [float(zone["tariff"]) for zone in filing[side]["zones"]] == pytest.approx(tariffs)


@pytest.mark.parametrize(
    "km", [(250, 150, 0, -50), (250, 150, 0, 50), (0, -100, -250, -231), (1250, 1150, 1000, 1000)]
)
def test_any_valid_set_passes(km):
    assert check_one(with_km(*km)).findings == ()


@pytest.mark.parametrize(
    ("km", "node"),
    [
        ((250, 150, 0, 51), 3),
        ((250, 150, 0, -51), 3),
        ((300, 150, 0, 0), 0),
        ((250, 149, 0, 0), 1),
    ],
)
def test_a_value_outside_its_range_is_an_error_at_its_node(km, node):
    assert found(check_one(with_km(*km))) == [("gb-icrp.marginal-km", f"nodes[{node}].marginal_km")]


def test_values_in_range_pass_only_if_they_belong_together():
    """Isle hangs 10 km off Cliff, so it lies within 60 of Port, and within 10 of Cliff."""
    isle = {"name": "Isle", "zone": "South", "marginal_km": 0}
    nodes, circuits = [*PAPER["nodes"], isle], [*PAPER["circuits"], circuit("Isle", "Cliff", 10)]
    filing = edited(PAPER, {"nodes": nodes, "circuits": circuits})
    for cliff, isle_km in product((-50, 0, 50), (-60, -10, 11, 40)):
        errors = found(check_one(with_km(250, 150, 0, cliff, isle_km, filing=filing)))
        apart = abs(cliff - isle_km) > 10
        assert errors == [("gb-icrp.marginal-set", "circuits[4]")] * apart


def test_two_routes_of_one_length_give_one_answer():
    filing = recomputed(PAPER, {"circuits[2].length_km": 250})
    assert (filing["transport"]["mw_km"], check_one(filing).findings) == (220_000, ())


def test_a_shorter_circuit_takes_the_flow():
    """800 MW go 200 km straight to Port, and 200 MW go 100 km to Dale."""
    shorter = edited(PAPER, {"circuits[2].length_km": 200})
    filing = with_km(200, 100, 0, 0, filing=shorter)
    assert (filing["transport"]["mw_km"], check_one(filing).findings) == (180_000, ())
    assert check_one(with_km(250, 150, 0, 0, filing=shorter)).status == "fail"


def test_the_length_of_a_spanning_tree_is_not_the_answer():
    errors = found(check_one(edited(PAPER, {"transport.mw_km": 300})))
    assert errors == [("gb-icrp.least-mw-km", "transport.mw_km")]


def test_neither_order_nor_direction_matters():
    turned = [circuit(c["to_node"], c["from_node"], c["length_km"]) for c in PAPER["circuits"]]
    filing = edited(PAPER, {"nodes": PAPER["nodes"][::-1], "circuits": turned[::-1]})
    assert check_one(filing).findings == ()


def test_rounded_generation_pins_no_marginal_value():
    assert check_one(recomputed(PAPER, {"nodes[0].generation_mw": 1001})).findings == ()


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"nodes[0].generation_mw": 1100}, "1600 MW are generated and 1500 MW are taken"),
        ({"circuits[3]": REMOVE}, 'no circuits lead from "Cliff" to "Port"'),
        ({"circuits[0].to_node": "Vale"}, 'there is no node "Vale"'),
    ],
)
def test_a_problem_without_a_solution_fails(changes, cause):
    report = check_one(edited(PAPER, changes))
    assert report.status == "fail"
    assert any(f.rule == "core.undefined" and cause in f.message for f in report.findings)


def test_a_node_may_have_another_zone_for_generation():
    filing = recomputed(PAPER, {"nodes[1].generation_zone": "South"})
    assert [zone["marginal_km"] for zone in filing["generation"]["zones"]] == [250, 72]


def test_a_node_in_a_zone_without_a_tariff_is_an_error():
    errors = found(check_one(recomputed(PAPER, {"nodes[1].generation_zone": "West"})))
    assert errors == [("gb-icrp.node-zone", "nodes[1].generation_mw")]


@pytest.mark.parametrize(
    ("changes", "rule"),
    [
        ({"expansion.annuity_factor": Decimal("12.5")}, "annuity-factor"),
        ({"demand.zones[1].charging_base_kw": 550_000}, "charging-base"),
    ],
)
def test_implausible_inputs_are_warnings(changes, rule):
    report = check_one(recomputed(PAPER, changes))
    assert [(f.severity, f.rule) for f in report.findings] == [("warning", f"gb-icrp.{rule}")]


def test_another_residual_is_a_warning_while_the_split_holds():
    flat = {f"generation.zones[{n}].tariff": 4 for n in range(2)}
    other = edited(PAPER, {"method.residual": "other"})
    assert check_one(other).findings == ()
    report = check_one(edited(other, flat))
    assert {(f.severity, f.rule) for f in report.findings} == {
        ("warning", "gb-icrp.tariff-differences")
    }
    raised = at(other, "demand.zones[0].tariff") + 1
    report = check_one(edited(other, {"demand.zones[0].tariff": raised}))
    (error,) = (finding for finding in report.findings if finding.severity == "error")
    assert (error.rule, round(error.billed, -2)) == ("gb-icrp.share-collected", 400_000)
