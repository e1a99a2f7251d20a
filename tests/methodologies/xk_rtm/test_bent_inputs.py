"""A filer who bends an input and recomputes, and an honest one who lays a filing out otherwise."""

from decimal import Decimal as D  # noqa: N817

import pytest

from methodologies.xk_rtm.filings import BOTH, KEK, KOSTT
from methodologies.xk_rtm.inputs import PERIODS
from support import at, check_one, edited, recomputed

T, ALLOWED, ACTUAL = "years[3]", "years[1]", "years[2]"
BOOKS = "financial.accounts[0]"


def under(rule, filing, changes):
    findings = check_one(recomputed(filing, changes)).findings
    return [finding for finding in findings if finding.rule == f"xk.{rule}"]


def edge(rule, filing, path, within, beyond, severity="warning"):
    return pytest.param(rule, filing, path, D(within), D(beyond), severity, id=f"{rule} {path}")


@pytest.mark.parametrize(
    ("rule", "filing", "path", "within", "beyond", "severity"),
    [
        edge("depreciation-within-rab", KOSTT, f"{T}.kostt.asset_life", "0.5", "0.4", "error"),
        edge(
            "accounts-depreciation",
            KOSTT,
            f"{BOOKS}.income_statement.depreciation",
            82_797_000,
            82_800_000,
            "error",
        ),
        edge("short-life", KOSTT, f"{T}.kostt.asset_life", "4.2", "4"),
        edge("capex-scale", KOSTT, f"{T}.kostt.capex.total", 77_800_000, 77_900_000),
        edge("allowed-against-actual", KOSTT, f"{ALLOWED}.kostt.rab.opening", 85.2e6, 85.3e6),
        edge("allowed-against-actual", KOSTT, f"{ALLOWED}.kostt.rabf.opening", 27.5e6, 27.6e6),
        edge("allowed-against-actual", KOSTT, f"{ALLOWED}.kostt.operating_costs", 5.9e6, 6e6),
        edge("large-move", KOSTT, f"{T}.kostt.asset_life", "18", "17.9"),
        edge("large-move", KOSTT, f"{T}.average_power_price", "33.5", "33.7"),
        edge("large-move", KOSTT, f"{T}.energy_balance.transmission_loss_factor", "1.046", "1.047"),
        edge("large-correction", KOSTT, f"{ALLOWED}.kostt.subsidies", 3.2e6, 3.3e6),
        edge("high-indexation", KOSTT, f"{T}.asset_indexation", "0.14", "0.142"),
        edge("eligible-charges", KOSTT, f"{T}.kostt.eligible_charges", 1000, 0),
        edge("collection-below-actual", KEK, "allowed_collection_rate", "0.86", "0.859"),
        # 5,017,739 MWh in 8,784 hours take 571,236 kW, and distribution's 4,307,239 take 490,351.
        edge("peak-demand", KOSTT, "tuos.peak_demand_kw", 571_300, 571_100),
        edge("peak-demand", KOSTT, "tuos.upper_level_demand_kw", 508_000, 508_400),
        edge("peak-demand", BOTH, "tuos.peak_demand_kw", 619_400, 618_000),
        # 84,700,000 kWh in months of 744 hours take 113,844 kW.
        edge("chargeable-demand", BOTH, "categories[0].demand.chargeable_kw", 113_900, 113_700),
    ],
)
def test_a_rule_at_its_edge(rule, filing, path, within, beyond, severity):
    assert under(rule, filing, {path: within}) == []
    assert [finding.severity for finding in under(rule, filing, {path: beyond})] == [severity]


def test_an_inflated_allowed_rab_says_what_is_in_doubt():
    changes = {f"{ALLOWED}.kostt.rab.opening": 300_000_000}
    (finding,) = under("allowed-against-actual", KOSTT, changes)
    # The excess loses a year's depreciation, is indexed, and is depreciated again in year T.
    excess = 300_000_000 - at(KOSTT, f"{ACTUAL}.kostt.rab.opening")
    worth = excess * (1 - 2 / D("45.8")) * D("1.033") * 2 / D("45.4")
    assert finding.in_doubt and abs(finding.impact - worth) < 10


def scaled(key, factor):
    return {f"categories[{n}].{key}": row[key] * factor for n, row in enumerate(KEK["categories"])}


def test_halved_sales_say_what_the_prices_would_bill_on_the_balance():
    (finding,) = under("category-sales", KEK, scaled("sales_kwh", D("0.5")))
    assert (
        abs(finding.billed / (KEK["allowed_revenue"] - KEK["retail"]["customer_costs"]) - 1) < 0.01
    )


def test_the_categories_demand_must_deliver_their_sales():
    (finding,) = under("peak-demand", KEK, scaled("coincident_demand_kw", D("0.1")))
    assert finding.figure == "retail.coincident_demand_kw"


@pytest.mark.parametrize(("withheld", "doubt"), [(None, 1_200_000), (500_000, 600_000)])
def test_smoothing_needs_the_amount_that_was_withheld(withheld, doubt):
    claim = {f"{T}.kostt.smoothing": 1_200_000}
    claim |= {f"{T}.kostt.smoothing_withheld": withheld} if withheld else {}
    (finding,) = under("smoothing-basis", KOSTT, claim)
    assert (finding.severity, finding.impact) == ("warning", doubt)


def test_indexed_actuals_are_listed_for_review():
    for index, listed in ((0, False), ("0.01%", True)):
        report = check_one(edited(KOSTT, {"years[0].asset_indexation": index}))
        assert ("xk.indexed-actuals" in {item.rule for item in report.for_review}) is listed


def test_adjustment_factors_cannot_raise_more_than_allowed_revenue():
    row = KEK["categories"][4]
    changes = {f"categories[4].{period}.adjustment_factor": D("1.5") for period in PERIODS}
    (finding,) = under("revenue-recovery", KEK, changes)
    raised = sum(row[p]["charge"] * row[p]["share_of_sales"] for p in PERIODS) * row["sales_kwh"]
    assert finding.severity == "error" and abs(finding.billed / (raised / 2) - 1) < 0.01


def test_what_kostt_bills_is_its_charges_on_its_volumes():
    expected = D("2.63") * 74_300 + D("6.55") * 924_200 + D("0.000737") * 12_275_839_000
    assert abs(check_one(KOSTT).revenue.billed - expected) < 1


def test_what_kek_bills_follows_its_charges_and_not_its_stated_revenue():
    row, path = KEK["categories"][5], "categories[5].blocks[0].winter_high"
    sold = row["sales_kwh"] * row["winter_high"]["share_of_sales"]
    sold *= row["blocks"][0]["share_of_sales"]
    honest, dearer = (
        check_one(filing).revenue.billed
        for filing in (KEK, edited(KEK, {path: at(KEK, path) + D("0.01")}))
    )
    assert abs(honest / KEK["allowed_revenue"] - 1) < 0.001
    assert abs(dearer - honest - sold / 100) < 1


def test_investments_may_be_in_any_order_but_not_twice():
    path = "duos.level_low.investments"
    rows = at(KEK, path)
    assert check_one(edited(KEK, {path: rows[::-1]})).findings == ()
    assert under("investment-years", KEK, {path: [*rows, rows[1]]})


def test_the_lraic_may_follow_attachment_2():
    filing = recomputed(KEK, {"duos.undiscounted_load": True})
    level, rate = filing["duos"]["level_low"], filing["duos"]["discount_rate"]
    plan = level["investments"]
    invested = sum(row["amount"] / (1 + rate) ** n for n, row in enumerate(plan, 1))
    assert abs(level["lraic"] - invested / sum(r["incremental_load_kw"] for r in plan)) < 0.001
    report = check_one(filing)
    assert report.findings == ()
    assert "xk.undiscounted-load" in {item.rule for item in report.for_review}
