"""A filer who bends inputs and recomputes, and an honest one who files in another order."""

from decimal import Decimal

import pytest

import tariffcheck
from methodologies.si_network.test_links import FIRST, SECOND, last_of
from methodologies.si_network.test_rules import BUSINESS, MILLION, in_a_later_period, paper_case
from support import at, check_one, edited, found, recomputed

LAST = f"{BUSINESS}.years[2]"
ROW = "tariffs[0].energy[0]"


def under(rule, changes, filing=None):
    report = check_one(recomputed(filing or paper_case(), changes))
    return [finding for finding in report.findings if finding.rule == f"si.{rule}"]


def reordered(filing):
    plans = (f"businesses[{n}].years" for n in range(len(filing["businesses"])))
    changes = {plan: at(filing, plan)[1:] + at(filing, plan)[:1] for plan in plans}
    return edited(filing, changes | {"years": filing["years"][::-1]})


def test_the_report_says_what_the_new_prices_bill():
    assert check_one(tariffcheck.compute(paper_case())).revenue.billed == 1120 * MILLION


def test_years_may_stand_in_any_order():
    report = last_of(reordered(FIRST), reordered(SECOND))
    assert report.findings == ()
    assert abs(report.revenue.recomputed - check_one(SECOND).revenue.recomputed) < 1


@pytest.mark.parametrize("year", [1, 2050, 9999])
def test_a_year_far_outside_the_period_is_an_error(year):
    report = check_one(edited(FIRST, {f"{LAST}.year": year}))
    assert report.status == "fail"
    assert {figure for _, figure in found(report)} & {BUSINESS, f"{LAST}.year"}


@pytest.mark.parametrize(
    ("rule", "severity", "path", "within", "beyond"),
    [
        # Of 1,000 million, the first two years write off 95 and 85.
        ("depreciation-beyond-assets", "error", f"{LAST}.depreciation.existing_assets", 820, 821),
        ("fast-depreciation", "warning", f"{LAST}.depreciation.existing_assets", 200, 201),
        ("large-investment", "warning", f"{LAST}.assets.investment", 500, 501),
    ],
)
def test_an_amount_is_held_to_the_assets(rule, severity, path, within, beyond):
    assert under(rule, {path: within * MILLION}) == []
    (finding,) = under(rule, {path: beyond * MILLION})
    assert (finding.severity, finding.figure) == (severity, path)
    assert 0 < finding.impact < 2 * MILLION


@pytest.mark.parametrize(("rate", "fails"), [("40%", False), ("41%", True)])
def test_no_later_rate_writes_off_more_than_was_invested(rate, fails):
    """The first year's investment bears two and a half years."""
    later = in_a_later_period(paper_case())
    findings = under("depreciation-beyond-assets", {"period.depreciation_rate": rate}, later)
    assert [finding.figure for finding in findings] == ["period.depreciation_rate"] * fails


def test_losses_should_be_in_proportion_to_the_energy():
    assert under("high-losses", {f"{LAST}.losses_kwh": 100 * MILLION}) == []
    (finding,) = under("high-losses", {f"{LAST}.losses_kwh": 110 * MILLION})
    assert finding.figure == "years[2].required_revenue"
    assert 70 * MILLION < finding.impact < 90 * MILLION  # 10 GWh at 8 SIT, smoothed


def with_energy(gwh):
    return dict.fromkeys((f"{ROW}.coming_quantity", "years[0].energy_kwh"), gwh * MILLION)


def test_half_the_quantities_at_twice_the_price_do_not_pass_in_silence():
    changes = with_energy(500) | {f"{ROW}.new_price": Decimal("2.24")}
    (finding,) = check_one(recomputed(paper_case(), changes)).findings
    assert (finding.rule, finding.severity) == ("si.falling-quantities", "warning")
    assert abs(finding.billed - (2240 - 1120 / Decimal("0.95")) * MILLION) < 1
    assert under("falling-quantities", with_energy(950)) == []


@pytest.mark.parametrize(("kw", "warns"), [(4_523_000, False), (4_522_000, True)])
def test_the_billed_power_should_deliver_the_energy(kw, warns):
    """The households' 3,364,864,000 kWh need 4,522,667 kW-months."""
    findings = under("power-delivers-energy", {"tariffs[2].power[0].coming_quantity": kw}, FIRST)
    assert [finding.figure for finding in findings] == ["tariffs[2].new_revenue"] * warns


def test_overstated_old_quantities_say_what_they_let_through():
    (finding,) = under("starting-revenue", {f"{ROW}.previous_quantity": 1040 * MILLION})
    assert abs(finding.billed - 40 * MILLION * Decimal("1.12")) < 1


def period(first, year):
    tables = ("years", f"{BUSINESS}.years")
    changes = {f"{table}[{n}].year": first + n for table in tables for n in range(3)}
    changes |= {f"years[{n}].price_index": "2%" for n in range(3)}
    changes |= {"year": year, "period.first_year": first, "period.last_year": first + 2}
    return recomputed(paper_case(), changes | {"period.wacc": "9%", f"{ROW}.new_price": 1})


@pytest.mark.parametrize(("first", "year"), [(2004, 2006), (2002, 2002)])
def test_a_period_drawn_across_the_first_does_not_escape_its_parameters(first, year):
    errors = found(check_one(period(first, year)))
    assert {("si.period", "period"), ("si.wacc", "period.wacc")} <= set(errors)


@pytest.mark.parametrize(
    ("before", "now", "fails"),
    [
        ((2006, 2006), (2006, 2007), False),
        ((2006, 2006), (2007, 2007), True),
        ((2006, 2008), (2009, 2009), False),
    ],
)
def test_no_period_starts_inside_a_running_one(before, now, fails):
    report = last_of(period(*before), period(*now))
    assert (("si.period-carried-over", "period.first_year") in found(report)) is fails
