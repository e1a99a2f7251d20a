import json
import shutil
import tomllib
from decimal import Decimal

import pytest
from jsonschema import Draft202012Validator

import tariffcheck
from support import CASES, FILINGS, REMOVE, ROOT, case, check_one, edited, examples, save
from tariffcheck._run.registry import installed
from tariffcheck.sdk.testing import load

CLEAN, FEE = CASES / "rs-clean.json", CASES / "rs-fee-on-itself.json"
IDS = [methodology.id for methodology in installed().methodologies()]


def test_every_bundled_methodology_loads():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    assert (IDS, installed().failures) == (sorted(project["entry-points"]["tariffcheck"]), {})


def test_the_text_report(command):
    result = command("check", FEE)
    assert result.exit_code == 1
    for expected in (
        "filed 12,809,111,895 RSD, recomputed 12,808,409,420 RSD",
        ":56:23  error  rs.regulatory-fee  (AERS transmission methodology, IV.2.1)",
        "recomputed   69,544,988 RSD  = 1% × 6,954,498,757",
        "6 later figures follow from it",
        "Not checked (",
        "For review (",
    ):
        assert expected in result.stdout
    assert result.stdout.splitlines()[-1].startswith("FAIL  1 error in 1 filing; 63 checks run")
    assert "\x1b" not in result.stdout


def test_standard_input(command):
    result = command("check", "-", stdin=FEE.read_bytes())
    assert (result.exit_code, "<stdin>:56:23" in result.stdout) == (1, True)


def test_what_cannot_be_checked_is_status_two_and_the_rest_is_checked(command, tmp_path):
    (tmp_path / "empty").mkdir()
    (tmp_path / "broken.json").write_text("{")
    save(tmp_path / "unknown.json", case("rs-clean") | {"methodology": "rs-transmission-2007"})
    paths = ["empty", "broken.json", "unknown.json", "missing.json", FEE, CLEAN]
    result = command("check", *paths, "--format", "json")
    filings = {entry["path"]: entry for entry in json.loads(result.stdout)["filings"]}
    assert result.exit_code == 2
    assert [filings[str(path)]["status"] for path in paths] == ["unchecked"] * 4 + ["fail", "pass"]
    assert [len(filings[path]["findings"]) for path in paths[:4]] == [1] * 4
    assert (
        'Did you mean "rs-transmission-2006"?' in filings["unknown.json"]["findings"][0]["message"]
    )


def test_a_scan_passes_over_what_is_plainly_no_filing_and_says_so(command, tmp_path):
    shutil.copy(CLEAN, tmp_path / "filing.json")
    (tmp_path / "~$filing.xlsx").write_bytes(b"lock")
    save(tmp_path / ".hidden" / "other.json", case("rs-two-faults"))
    command("schema", "rs-transmission-2006", "-o", "schema.json")
    command("check", "filing.json", "-o", "report.json", "--report", "gitlab=quality.json")
    command("diff", "filing.json", "filing.json", "--format", "json", "-o", "diff.json")
    result = command("check", ".", "--format", "json")
    report = json.loads(result.stdout)
    assert (result.exit_code, [entry["path"] for entry in report["filings"]]) == (
        0,
        ["filing.json"],
    )
    assert [n["path"] for n in report["notices"]] == [
        "diff.json",
        "quality.json",
        "report.json",
        "schema.json",
    ]
    assert command("check", ".", "schema.json").exit_code == 2


@pytest.mark.parametrize(
    "content",
    ["{", "{}", '{"licensee": "X"}', '{"format_version": 1}', f"[{CLEAN.read_text()}]"],
    ids=lambda content: content[:20],
)
def test_a_scan_never_passes_over_a_broken_filing(command, tmp_path, content):
    shutil.copy(CLEAN, tmp_path / "filing.json")
    (tmp_path / "broken.json").write_text(content)
    assert command("check", ".").exit_code == 2


def test_the_examples_raise_nothing_against_each_other():
    together = tariffcheck.check(FILINGS).filings
    assert len(together) > 30
    for report in together:
        assert report.findings == check_one(report.path).findings, report.path


def test_the_json_report_meets_its_schema_and_repeats_to_the_byte(command, tmp_path):
    (tmp_path / "broken.json").write_text("{")
    schema = json.loads(command("schema", "report").stdout)
    Draft202012Validator.check_schema(schema)
    outputs = {command("check", FILINGS, ".", "--format", "json", "-j", j).stdout for j in (1, 2)}
    (output,) = outputs
    Draft202012Validator(schema).validate(json.loads(output))


@pytest.mark.parametrize(
    "arguments",
    [
        ("check", "filing.json", "-o", "filing.json"),
        ("check", ".", "-o", "filing.json"),
        ("check", "filing.json", "--report", "json=link.json"),
        ("compute", "filing.json", "-o", "./filing.json"),
        ("convert", "filing.json", "link.json", "--force"),
        ("diff", "filing.json", CLEAN, "-o", "filing.json"),
        ("init", "rs-transmission-2006", "-o", "filing.json"),
    ],
)
def test_no_output_is_written_over_an_input(command, tmp_path, arguments):
    shutil.copy(FEE, tmp_path / "filing.json")
    (tmp_path / "link.json").symlink_to("filing.json")
    assert command(*arguments).exit_code == 2
    assert (tmp_path / "filing.json").read_bytes() == FEE.read_bytes()


def test_an_output_is_written_whole_or_not_at_all(command, tmp_path, monkeypatch):
    def disk_full(descriptor):
        raise OSError(28, "No space left on device")

    (tmp_path / "report.txt").write_text("earlier")
    monkeypatch.setattr("os.fsync", disk_full)
    result = command("check", CLEAN, "-o", "report.txt")
    assert (result.exit_code, "report.txt: cannot write it" in result.stderr) == (2, True)
    assert {path.name: path.read_text() for path in tmp_path.iterdir()} == {"report.txt": "earlier"}


def test_compute_mends_results_and_leaves_inputs(command):
    computed = json.loads(command("compute", FEE).stdout, parse_float=Decimal)
    assert round(computed["allowed_revenue"]) == 12_808_409_420
    assert (
        computed["transmission"]["operating_costs"]
        == case("rs-clean")["transmission"]["operating_costs"]
    )
    assert check_one(computed).findings == ()


def test_compute_leaves_a_breached_cap_a_finding():
    computed = tariffcheck.compute(CASES / "al-working-capital-over-cap.json")
    assert round(computed["allowed_revenue"]) == 23_482_664_712
    (finding,) = check_one(computed, ignore="core.incomplete").findings
    assert finding.rule == "al.working-capital-cap"


def test_compute_keeps_the_scale():
    filing = tariffcheck.compute(edited(case("rs-clean"), {"amounts_in": "thousands"}))
    assert filing["system_operation"]["losses"]["cost"] == round(
        43_191_791 * Decimal("0.0304") * Decimal("2.532"), 5
    )
    assert check_one(filing).status == "pass"


def test_compute_names_the_input_that_it_lacks(command, tmp_path):
    changes = {"transmission.other_revenues": REMOVE, "allowed_revenue": REMOVE}
    save(tmp_path / "f.json", edited(case("rs-clean"), changes))
    result = command("compute", "f.json")
    assert (result.exit_code, result.stdout) == (2, "")
    assert result.stderr == (
        "tariffcheck: f.json:15:19: transmission.other_revenues is missing: other revenues.\n"
    )


@pytest.mark.parametrize("id", IDS)
def test_what_compute_writes_passes(id):
    for path in examples("compliant", id):
        computed = tariffcheck.compute(path)
        assert computed["metadata"] == load(path)["metadata"]
        assert check_one(computed).findings == ()


def test_explain(command):
    shallow = command("explain", FEE, "transmission.regulatory_fee", "--depth", 1).stdout
    assert shallow.startswith("Regulatory fee: 69,544,988 RSD  filed 70,247,462 RSD, a finding")
    assert "Rate of the regulatory fee: 1%  (parameter, IV.2.1)" in shallow
    assert "Materials" not in shallow
    assert "Materials: 381,660,000 RSD" in command("explain", FEE, "allowed_revenue").stdout
    named = command("explain", FEE, "transmission.depreciation.activated[lines].value")
    assert "1,200,959,000 RSD" in named.stdout


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("explain", FEE, "wacc"), 'Did you mean "cost_of_capital.wacc"?'),
        (("explain", FEE, "transmission.depreciation.activated[9].value"), "no such row"),
        (("explain", "missing.json", "wacc"), "missing.json: The file cannot be read"),
        (("init", "serbia"), "Installed: al-distribution-2008"),
        (("rules", "rs.wac"), 'Did you mean "rs.wacc"?'),
        (("check", FEE, "--format", "jsno"), 'Did you mean "json"?'),
        (("check", FEE, "--report", "json"), "FORMAT=FILE"),
        (("check", FEE, "-o", "no/such/folder.txt"), "cannot write it"),
        (("convert", FEE, "out.xls"), "must end in .xlsx or .json"),
        (("diff", FEE, CASES / "al-clean.json"), "no figures in common"),
    ],
)
def test_bad_usage_is_one_line_and_status_two(command, arguments, cause):
    result = command(*arguments)
    assert (result.exit_code, result.stdout, result.stderr.count("\n")) == (2, "", 1)
    assert cause in result.stderr


@pytest.mark.parametrize("id", IDS)
@pytest.mark.parametrize("name", ["new.json", "new.xlsx"])
def test_a_blank_template_lists_what_is_left_to_fill_in(command, tmp_path, id, name):
    assert command("init", id, "-o", name).exit_code == 0
    report = check_one(tmp_path / name)
    assert report.status == "fail"
    assert "licensee is left to fill in: name of the licensee." in [
        f.message for f in report.findings
    ]
    assert {finding.rule for finding in report.findings} <= {"core.schema", "core.incomplete"}


def test_a_template_refers_to_its_schema_and_works_half_filled(command, tmp_path):
    command("init", "rs-transmission-2006", "-o", "new.json")
    template = load(tmp_path / "new.json")
    assert load(tmp_path / template["$schema"])["title"].startswith("Serbia")
    filled = {key: case("rs-clean")[key] for key in ("licensee", "year", "cost_of_capital")}
    report = check_one(template | filled | {"allowed_revenue": 1}, ignore="core.incomplete")
    assert (report.status, report.findings) == ("pass", ())


def test_the_reference_commands(command):
    assert command("--version").stdout == f"tariffcheck {tariffcheck.__version__}\n"
    assert [m["id"] for m in json.loads(command("methodologies", "--format", "json").stdout)] == IDS
    assert "Gazette 68/06" in command("methodologies").stdout
    editions = json.loads(command("rules", "rs.regulatory-fee", "--format", "json").stdout)
    assert len(editions) == 2
    assert editions[0]["formulas"] == ["regulatory fee = 1% × revenue before the fee"]
    assert "1% of operating costs" in command("rules", "rs.regulatory-fee").stdout
    assert {"core.schema", "al.working-capital-cap"} <= set(command("rules").stdout.split())


def test_a_rule_is_listed_with_its_gravest_severity(command):
    (rule,) = json.loads(command("rules", "al.tax-rate", "--format=json").stdout)
    assert rule["severity"] == "error"  # Above the statute. Below it is a warning.


def test_a_join_is_put_in_words(command):
    (rule,) = json.loads(command("rules", "rs-supply.billed-revenue", "--format=json").stdout)
    assert "in the row of groups of tariff customers with the same group]" in rule["formulas"][0]


def test_a_unit_with_several_steps_is_listed_with_its_coarsest(command):
    listed = {m["id"]: m for m in json.loads(command("methodologies", "--format=json").stdout)}
    serbia = listed["rs-distribution-2012"]
    assert serbia["steps"]["RSD/kWh"] == "0.001"
    transmission = "revenue.operating_costs.transmission.tariffs.low_rate"
    assert serbia["finer_steps"][transmission] == "0.0001"
    assert "tariffs.medium_voltage.low_rate" not in serbia["finer_steps"]


@pytest.mark.parametrize(
    ("typed", "offered"),
    [("costs[Staff]", "costs[Staff].base_year"), ("WACC", '"cost_of_capital.wacc"')],
)
def test_a_near_miss_is_offered_the_figure(command, typed, offered):
    result = command("explain", FILINGS / "compliant" / "al-distribution-2008.json", typed)
    assert (result.exit_code, offered in result.stderr) == (2, True)


def test_every_rule_of_the_host_is_documented():
    page = (ROOT / "docs" / "checking.md").read_text("utf-8")
    core = [rule.id for rule in installed().rules() if rule.kind == "core"]
    assert [id for id in core if f"`{id}`" not in page] == []


def test_an_unforeseen_failure_is_status_two_and_no_traceback(command, monkeypatch):
    monkeypatch.setattr("tariffcheck._run.single.compare", lambda *sides: 1 / 0)
    result = command("diff", CLEAN, FEE)
    assert (result.exit_code, "ZeroDivisionError" in result.stderr) == (2, True)
