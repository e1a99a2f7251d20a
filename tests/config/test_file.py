"""Severities, steps, waivers and selection, and mistakes in the file itself."""

import re

import pytest

import tariffcheck
from support import CASES, FILINGS, ROOT, case, edited, found

FEE = CASES / "rs-fee-on-itself.json"
WAIVER = """[[waivers]]
rule = "rs.regulatory-fee"
filing = "cases/rs-fee-on-itself.json"
figure = "transmission.regulatory_fee"
filed = 70_247_462
reason = "To be corrected next year"
"""
APPROVED = """[[approved]]
methodology = "rs-transmission-2006"
decision = "Decision 1"
figure = "cost_of_capital.return_on_equity"
equals = 0.1382
"""


@pytest.fixture
def check(tmp_path):
    def check(text, filing=FEE, **options):
        (tmp_path / "c.toml").write_text(text)
        return tariffcheck.check(filing, config=tmp_path / "c.toml", **options)

    return check


@pytest.mark.parametrize("key", ['"rs.regulatory-fee"', "rs.regulatory-fee"])
@pytest.mark.parametrize(
    ("fail_on", "status"), [("error", "pass"), ("warning", "fail"), ("note", "fail")]
)
def test_severities_and_fail_on(check, key, fail_on, status):
    assert check(f'[severities]\n{key} = "warning"', fail_on=fail_on).status == status


def test_a_finer_step_refuses_coarser_rounding(check):
    rounded = CASES / "rs-rounded-each-step.json"
    assert check("", rounded).status == "pass"
    assert check("[steps.rs-transmission-2006]\nmoney = 1", rounded).status == "fail"


def test_a_coarser_step_allows_it(check):
    filing = edited(case("rs-clean"), {"allowed_revenue": 12_808_000_000})
    assert found(check("", filing).filings[0], "warning") == [("core.precision", "allowed_revenue")]
    assert (
        check("[steps.rs-transmission-2006]\nmoney = 1_000_000", filing).filings[0].findings == ()
    )


def test_the_unexplained_gap_is_configurable(check):
    report = check('unexplained_gap = "0.003%"', CASES / "rs-rounded-each-step.json")
    assert found(report.filings[0]) == [("core.unexplained-gap", "allowed_revenue")]


def test_a_waived_finding_stays_visible(check):
    report = check(WAIVER + "expires = 2999-01-01")
    (finding,) = report.filings[0].findings
    assert (report.status, finding.waived, finding.waiver) == (
        "pass",
        True,
        "To be corrected next year",
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (WAIVER + "expires = 2001-01-01", "expired on 2001-01-01"),
        (WAIVER.replace("462", "000"), "covers 70,247,000, and the filed value is 70,247,462"),
        (WAIVER.replace('"transmission', '"system_operation'), "no such finding"),
    ],
)
def test_a_waiver_that_does_not_fit_waives_nothing_and_warns(check, text, cause):
    error, warning = check(text).filings[0].findings
    assert (error.waived, warning.rule, warning.severity) == (False, "core.waiver", "warning")
    assert cause in warning.message


def test_a_waiver_for_a_filing_outside_the_run_is_a_warning(check):
    report = check(WAIVER, CASES / "rs-clean.json", fail_on="warning")
    assert [(notice.rule, notice.line) for notice in report.notices] == [("core.waiver", 1)]
    assert report.status == "fail"


@pytest.mark.parametrize(
    ("options", "rules"),
    [
        ({"select": ["rs.voltage-support"]}, ["rs.voltage-support"]),
        ({"select": ["rs"], "ignore": ["rs.v*"]}, ["rs.activated-depreciation"]),
        ({"ignore": ["rs.activated-depreciation", "rs.voltage-support"]}, []),
    ],
)
def test_select_and_ignore(options, rules):
    report = tariffcheck.check(CASES / "rs-two-faults.json", **options)
    assert [finding.rule for finding in report.filings[0].findings] == rules
    assert report.config.ignore == tuple(options.get("ignore", ()))


def test_selecting_only_another_methodologys_rules_is_no_pass():
    assert tariffcheck.check(FEE, select=["al"]).status == "unchecked"


@pytest.mark.parametrize("option", ["select", "ignore"])
def test_an_unknown_rule_is_refused(option):
    with pytest.raises(tariffcheck.TariffcheckError, match=r'Did you mean "rs\.regulatory-fee"'):
        tariffcheck.check(FEE, **{option: ["rs.regulatory-fees"]})


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("\n[severity]", 2, 'Did you mean "severities"'),
        ('[severities]\n\n"rs.wac" = "note"', 3, 'Did you mean "rs.wacc"'),
        ('[severities]\n"rs.wacc" = "off"', 2, "one of error, warning, note"),
        ('[severities]\n"core.unreadable" = "note"', 2, "cannot be changed"),
        ("[steps.rs-transmision-2006]\nmoney = 1", 1, 'Did you mean "rs-transmission-2006"'),
        ("[steps.rs-transmission-2006]\nmonee = 1", 2, 'Did you mean "money"'),
        ("[steps.rs-transmission-2006]\nmoney = 500", 2, "power of ten"),
        ("[settings.rs-transmission-2006]\nx = 1", 2, "not a known setting"),
        ("unexplained_gap = 5", 1, "is a rate"),
        ("unexplained_gap = nan", 1, "must be a number"),
        ("format_version = 2", 1, "reads format_version 1"),
        ("\n[approved]\nfigure = 1", 2, "double brackets"),
        (
            APPROVED + APPROVED.replace("equity", "equty"),
            9,
            'mean "cost_of_capital.return_on_equity"',
        ),
        (APPROVED.replace("equals", "equal"), 5, 'Did you mean "equals"'),
        (APPROVED.replace("0.1382", "13.82"), 5, "A rate is a fraction"),
        (APPROVED.replace("equals = 0.1382", ""), 1, "Give either equals"),
        (APPROVED.replace('decision = "Decision 1"', ""), 1, "needs a decision"),
        (APPROVED + 'year = "2008"', 6, "without quotation marks"),
        (APPROVED + APPROVED.replace("0.1382", "0.12"), 6, "and the one on line 1"),
        (WAIVER.replace("reason", "# reason"), 1, "needs a reason"),
        (WAIVER.replace("filed =", "# filed ="), 1, "needs filed"),
        (WAIVER.replace("ory_fee", "ory_fees"), 4, 'Did you mean "transmission.regulatory_fee"'),
        (WAIVER + 'expires = "03/04/2030"', 7, "ambiguous"),
        ("\n\nthis is no TOML", 3, "not valid TOML"),
        ("\nunexplained_gap = 0.5%\n", 2, 'need quotation marks: "0.5%"'),
        ("unexplained_gap = 0,005\n", 1, "has a decimal point"),
        ('figure = "years["2004"].cap"\n', 1, """around it: 'years["2004"].cap'"""),
    ],
    ids=lambda value: str(value)[-24:],
)
def test_a_mistake_is_refused_with_its_place(check, text, line, cause):
    with pytest.raises(tariffcheck.TariffcheckError) as refusal:
        check(text)
    assert re.search(rf"c\.toml:{line}:", str(refusal.value)), refusal.value
    assert cause in str(refusal.value)


def test_a_missing_file_is_refused(command):
    result = command("check", FEE, "--config", "nowhere.toml")
    assert (result.exit_code, result.stdout) == (2, "")
    assert "nowhere.toml" in result.stderr


def test_the_shipped_example_works():
    example = ROOT / "examples" / "tariffcheck.toml"
    compliant = FILINGS / "compliant" / "al-distribution-2008.json"
    report = tariffcheck.check(
        compliant, FILINGS / "faulty" / "rs-transmission-2006-fee-on-itself.json", config=example
    )
    assert (report.status, report.notices) == ("pass", ())
    assert [finding.waived for finding in report.filings[1].findings] == [True]
