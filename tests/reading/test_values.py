"""What the schema refuses, in which words, and what that stops."""

import copy
from decimal import Decimal
from random import Random

import pytest
from jsonschema import Draft202012Validator

from support import REMOVE, case, check_one, edited, examples, found, recomputed
from support.mutations import mutated
from tariffcheck._documents.json_reader import read_json
from tariffcheck._documents.json_writer import write_json
from tariffcheck._filing.judging import validator_for
from tariffcheck._filing.schema import schema_of
from tariffcheck._filing.tidying import Tidier
from tariffcheck._run.registry import installed
from tariffcheck.sdk.testing import load

CLEAN = case("rs-clean")
MATERIALS = "transmission.operating_costs.materials"
EQUITY = "cost_of_capital.return_on_equity"


@pytest.mark.parametrize(
    ("figure", "value", "cause"),
    [
        (EQUITY, Decimal("8.5"), 'for 8.5% write 0.085 or "8.5%"'),
        ("cost_of_capital.wacc", Decimal("10.44"), 'write 0.1044 or "10.44%"'),
        ("cost_of_capital.tax_rate", 1, "must be below 1"),
        ("transmission.assets.contributed", -5, "cannot be below 0"),
        ("transmission.depreciation.activated[0].life_years", 0, "must be above 0"),
        (MATERIALS, True, "must be a number, not true"),
        (MATERIALS, [1], "must be a number, not a list"),
        (MATERIALS, "lots", '"lots" is not one'),
        (MATERIALS, "1.234", "could be 1234 or 1.234"),
        (MATERIALS, "5%", "is not a rate"),
        (MATERIALS, "1,23,456", "separators"),
        (MATERIALS, Decimal("1e999999999"), "beyond the size"),
        (MATERIALS, Decimal("1." + "1" * 60), "more than 40 digits"),
        (MATERIALS, None, "is left to fill in"),
        (MATERIALS, REMOVE, "is missing"),
        ("allowed_revenue", REMOVE, "is missing"),
        ("year", Decimal("2008.5"), "a whole number"),
        ("currency", "EUR", 'must be "RSD"'),
        ("amounts_in", "thousand", 'Did you mean "thousands"?'),
        ("transmission.assets", 5, "must be an object"),
        ("transmission.depreciation.activated", {"a": 1}, "must be a list of rows"),
        ("transmission.depreciation.activated[1]", "row", "must be an object"),
    ],
)
def test_a_bad_value_is_one_located_error(figure, value, cause):
    report = check_one(edited(CLEAN, {figure: value}))
    assert found(report) == [("core.schema", figure)]
    assert cause in report.findings[0].message
    assert report.findings[0].line


def test_a_misspelt_key_is_one_error_with_a_suggestion():
    changes = {MATERIALS: REMOVE, "transmission.operating_costs.materails": 381_660_000}
    (finding,) = check_one(edited(CLEAN, changes)).findings
    assert 'Did you mean "materials"?' in finding.message


def test_a_misspelt_optional_table_does_not_make_its_sum_wrong():
    rows = CLEAN["transmission"]["depreciation"]["activated"]
    changes = {
        "transmission.depreciation.activated": REMOVE,
        "transmission.depreciation.activted": rows,
    }
    assert [rule for rule, _ in found(check_one(edited(CLEAN, changes)))] == ["core.schema"]


def test_a_schema_error_stops_only_the_rules_that_need_the_figure():
    report = check_one(edited(case("rs-fee-on-itself"), {MATERIALS: "n/a"}))
    assert {rule for rule, _ in found(report)} == {"core.schema", "rs.regulatory-fee"}
    assert [item.rule for item in report.not_checked if MATERIALS in item.reason] == [
        "rs.operating-costs"
    ]
    assert report.revenue.recomputed is None


@pytest.mark.parametrize("figure", [MATERIALS, "allowed_revenue", "cost_of_capital.wacc"])
@pytest.mark.parametrize("options", [{"ignore": ["core.schema"]}, {"select": ["rs.power"]}])
def test_a_stopped_rule_never_passes(figure, options):
    assert check_one(edited(CLEAN, {figure: "n/a"}), **options).status == "unchecked"


@pytest.mark.parametrize(
    "section", ["regulation_equipment", "tariff_elements", "transmission.assets"]
)
def test_a_missing_section_is_incomplete_and_a_draft_lists_what_it_could_not_check(section):
    filing = edited(CLEAN, {section: REMOVE})
    assert found(check_one(filing)) == [("core.incomplete", section)]
    draft = check_one(filing, ignore=["core.incomplete"])
    assert draft.status == "pass"
    assert any(item.reason == f"the filing has no {section}" for item in draft.not_checked)


def test_a_filing_on_which_no_rule_ran_does_not_pass():
    envelope = {key: value for key, value in CLEAN.items() if not isinstance(value, dict)}
    assert check_one(envelope, ignore=["core.incomplete"]).status == "unchecked"


def test_a_newer_format_is_refused():
    report = check_one(CLEAN | {"format_version": 2})
    assert report.status == "unchecked"
    assert "newer" in report.findings[0].message


@pytest.mark.parametrize("methodology", installed().methodologies(), ids=lambda m: m.id)
def test_the_schema_is_valid_and_self_contained(methodology):
    schema = schema_of(methodology)
    Draft202012Validator.check_schema(schema)
    assert not any(word in write_json(schema) for word in ('"$ref"', '"oneOf"', '"anyOf"'))
    for path in examples("compliant", methodology.id):
        validator_for(methodology).validate(load(path))


@pytest.mark.parametrize("methodology", installed().methodologies(), ids=lambda m: m.id)
def test_the_fast_accept_agrees_with_jsonschema(methodology):
    random, verdicts = Random(methodology.id), set()
    original = load(examples("compliant", methodology.id)[-1])
    for _ in range(40):
        raw = read_json(write_json(mutated(copy.deepcopy(original), random)).encode()).data
        tidier = Tidier()
        data = tidier.filing(methodology, raw)
        if tidier.problems:
            continue
        errors = [
            error
            for error in validator_for(methodology).iter_errors(data)
            if error.validator != "required" or _lacks_a_figure(error)
        ]
        assert tidier.in_doubt == bool(errors), errors
        verdicts.add(tidier.in_doubt)
    assert verdicts == {True, False}


def _lacks_a_figure(error):
    """A missing section is the engine's to report, as core.incomplete."""
    missing = (
        error.schema["properties"][k] for k in error.validator_value if k not in error.instance
    )
    return any(schema.get("type") not in ("object", "array") for schema in missing)


def test_omitting_an_impossible_result_gains_no_pass():
    filing = recomputed(CLEAN, {"regulation_equipment.net_value": 40 * 10**9})
    for version in (filing, edited(filing, {"regulation_equipment.share": REMOVE})):
        assert sorted(found(check_one(version))) == [
            ("core.schema", "regulation_equipment.share"),
            ("rs.equipment-included", "regulation_equipment.net_value"),
        ]
