"""The regulator's numbers, and the ways in which a filer might try to get round them."""

from decimal import Decimal

import pytest

from support import FILINGS, REMOVE, at, case, check_one, edited, found, recomputed, save
from tariffcheck.sdk.testing import load

DRAFT = case("al-clean")
FULL = load(FILINGS / "compliant" / "al-distribution-2008.json")
EQUITY = "cost_of_capital.return_on_equity"
RAB = 40_984_300_000


def entry(figure=EQUITY, bound='equals = "13.82%"', scope='licensee = "Example Distribution"'):
    return f"""
[[approved]]
methodology = "al-distribution-2008"
{scope}
decision = "Decision 1"
{f'figure = "{figure}"' if figure else ""}
{bound}
"""


@pytest.fixture
def check(tmp_path):
    def check(filing, text, ignore=("core.incomplete",)):
        (tmp_path / "config.toml").write_text(text)
        return check_one(filing, config=tmp_path / "config.toml", ignore=ignore)

    return check


def unpinned(report):
    return {item.figure for item in report.not_checked if item.rule == "core.approved-value"}


def test_a_regulated_figure_is_not_checked_until_it_is_approved(check):
    assert EQUITY in unpinned(check(DRAFT, ""))
    report = check(DRAFT, entry())
    assert (report.findings, EQUITY in unpinned(report)) == ((), False)


def test_a_point_more_of_return_on_equity_is_priced(check):
    report = check(recomputed(DRAFT, {EQUITY: "14.82%"}), entry())
    (finding,) = report.findings
    assert (finding.rule, finding.figure, finding.clause) == (
        "core.approved-value",
        EQUITY,
        "Decision 1",
    )
    assert abs(finding.impact - Decimal("0.34") * Decimal("0.01") / Decimal("0.9") * RAB) < 1
    assert round(report.revenue.recomputed) == 23_392_471_131
    assert "allowed_revenue" in finding.consequences


@pytest.mark.parametrize(
    "pinned", [["equity_share"], ["debt_share"], ["equity_share", "debt_share"]]
)
def test_either_share_pins_the_gearing(check, pinned):
    approved = {"equity_share": "0.34", "debt_share": "0.66"}
    text = "".join(entry(f"cost_of_capital.{key}", f"equals = {approved[key]}") for key in pinned)
    shares = {"cost_of_capital.equity_share": "44%", "cost_of_capital.debt_share": "56%"}
    (finding,) = check(recomputed(DRAFT, shares), text).findings
    spread = Decimal("0.1382") / Decimal("0.9") - Decimal("0.0791")
    assert finding.figure == f"cost_of_capital.{pinned[0]}"
    assert abs(finding.impact - spread / 10 * RAB) < 1


@pytest.mark.parametrize(
    ("bound", "errors"),
    [
        ("max = 0.1382", 0),
        ("max = 0.1381", 1),
        ("min = 0.1382", 0),
        ('min = "13.83%"\nmax = "15%"', 1),
    ],
)
def test_bounds_at_their_edges(check, bound, errors):
    assert len(found(check(DRAFT, entry(bound=bound)))) == errors


@pytest.mark.parametrize("rows", ["0", "Staff", "*"])
def test_a_row_is_named_by_index_or_name_or_all_are(check, rows):
    report = check(DRAFT, entry(f"costs[{rows}].base_year", "max = 4_000_000_000"))
    figures = {finding.figure: finding.impact for finding in report.findings}
    assert figures.pop("costs[0].base_year") == 198_100_000
    assert figures == ({"costs[3].base_year": 1_941_200_000} if rows == "*" else {})


def test_renaming_a_row_unpins_nothing(check):
    renamed = edited(DRAFT, {"costs[0].name": "Personnel"})
    report = check(renamed, entry("costs[Staff].base_year", "max = 4_000_000_000"))
    assert found(report) == [("core.approved-scope", None)]


@pytest.mark.parametrize("others", ["", entry("cost_of_capital.tax_rate", "equals = 0.1", "")])
def test_respelling_its_name_gains_no_pass(check, others):
    filing = recomputed(DRAFT, {EQUITY: "20%", "licensee": "Example Distributions"})
    (finding,) = check(filing, entry() + others).findings
    assert (finding.rule, finding.figure) == ("core.approved-scope", "licensee")
    assert 'Did you mean "Example Distribution"?' in finding.message


def test_case_and_spacing_of_a_name_do_not_matter(check):
    filing = recomputed(DRAFT, {EQUITY: "20%", "licensee": " EXAMPLE  distribution"})
    assert found(check(filing, entry())) == [("core.approved-value", EQUITY)]


def test_an_entry_without_a_figure_makes_a_licensee_known(check):
    text = entry() + entry(None, "", 'licensee = "Other"')
    assert check(edited(DRAFT, {"licensee": "Other"}), text).status == "pass"


def test_another_year_gains_no_pass(check):
    assert found(check(DRAFT, entry(scope="year = 2009"))) == [("core.approved-scope", "year")]


def test_values_for_another_methodology_are_no_concern(check):
    assert check(case("rs-clean"), entry()).status == "pass"


@pytest.mark.parametrize("section", ["cost_of_capital", "costs", "asset_base", "customer_groups"])
@pytest.mark.parametrize("how", [REMOVE, None, {}, []], ids=["removed", "null", "{}", "[]"])
def test_leaving_out_a_section_gains_no_pass(section, how):
    assert check_one(edited(FULL, {section: how})).status == "fail"


def test_writing_fewer_digits_gains_no_pass(check):
    assert at(DRAFT, "allowed_revenue") == 23_392_471_131
    report = check(edited(DRAFT, {"allowed_revenue": 24_000_000_000}), "")
    assert found(report) == [("al.allowed-revenue", "allowed_revenue")]
    assert found(check(recomputed(DRAFT, {EQUITY: "14%"}), entry())) == [
        ("core.approved-value", EQUITY)
    ]


def test_submitting_its_own_configuration_gains_no_pass(command, tmp_path):
    save(tmp_path / "filing.json", case("rs-fee-on-itself"))
    (tmp_path / "tariffcheck.toml").write_text('[severities]\n"rs.regulatory-fee" = "note"\n')
    result = command("check", ".")
    assert result.exit_code == 1
    assert "tariffcheck.toml in this folder is not used" in result.stderr
    assert "Configuration: none" in result.stdout
    for trusted in (
        command("check", ".", "--config", "tariffcheck.toml"),
        command("check", ".", env={"TARIFFCHECK_CONFIG": "tariffcheck.toml"}),
    ):
        assert (trusted.exit_code, trusted.stderr) == (0, "")
        assert "Configuration: tariffcheck.toml" in trusted.stdout
