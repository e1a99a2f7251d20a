"""Each limit and requirement, at its edge and past it, and the hints for usual mistakes."""

import copy
from decimal import Decimal as D  # noqa: N817

import pytest

from methodologies.xk_rtm import calculation
from methodologies.xk_rtm.filings import BOTH, KEK, KOSTT
from methodologies.xk_rtm.inputs import PERIODS
from support import REMOVE, at, check_one, edited, found, recomputed

T, ALLOWED, ACTUAL = "years[3]", "years[1]", "years[2]"
ANNUAL = recomputed(
    KOSTT,
    {"review": "annual", "wacc_basis": "nominal", "years[5]": REMOVE}
    | {f"years[{row}].asset_indexation": REMOVE for row in (3, 4)},
)
BOOKS = "financial.accounts[0]"


def plus(filing, path, amount):
    return {path: at(filing, path) + amount}


def carried_on(filing, path, amount):
    """A filing with one result off by `amount`, and every later one worked out from it."""
    filing = copy.deepcopy(filing)
    part, _, name = path.rpartition(".")

    def put(holder, key, value):
        holder[key] = D(value) + (amount if key == name and holder is at(filing, part) else 0)
        return holder[key]

    calculation.calculate(filing, put)
    return filing


def edge(rule, filing, path, within, beyond, *, figure=None, severity="error"):
    expected = (f"xk.{rule}", figure or path, severity)
    return pytest.param(filing, path, within, beyond, expected, id=f"{rule} {path}")


def nudge(rule, filing, path, within, beyond, **options):
    now = at(filing, path)
    return edge(rule, filing, path, now + D(within), now + D(beyond), **options)


def ours(rule, filing, path, within, beyond, **options):
    return edge(rule, filing, path, within, beyond, severity="warning", **options)


_capex = at(KOSTT, "years[0].kostt.capex")
_balance = at(KOSTT, "years[0].energy_balance")
_rab = at(KOSTT, "years[0].kostt.rab.opening")
_underspend = at(KOSTT, "corrections.kostt.capex_underspend")
_wacc = at(KOSTT, f"{ALLOWED}.kostt.wacc")
_market = at(KOSTT, "tuos.market_operator_revenue") + at(KOSTT, "tuos.revenue_to_split")
_peak = at(KOSTT, "tuos.peak_demand_kw")
_sales = at(KEK, "years[0].energy_balance.distribution.sales_mwh")
_charges = at(KEK, f"{T}.supply.transmission_charges")

# Round amounts stand for half a step either side, so an edge lies a step or two past the bound.
EDGES = [
    edge("wacc-basis", KOSTT, "wacc_basis", "real", "nominal"),
    edge("wacc-basis", ANNUAL, "wacc_basis", "nominal", "real"),
    edge("asset-indexation", ANNUAL, f"{T}.asset_indexation", 0, D("0.001")),
    edge("asset-indexation", KOSTT, "years[5].asset_indexation", 0, REMOVE),
    edge(
        "loss-factor-ratio", KOSTT, "years[5].energy_balance.transmission_loss_factor", 1, D("0.04")
    ),
    edge(
        "negative-energy",
        KOSTT,
        "years[0].energy_balance.transit_imports_mwh",
        _balance["transit_losses_mwh"],
        _balance["transit_losses_mwh"] - 200,
        figure="years[0].energy_balance.transit_exports_mwh",
    ),
    edge(
        "eligible-sales",
        KEK,
        "years[0].energy_balance.distribution.eligible_sales_mwh",
        _sales,
        _sales + 200,
    ),
    edge(
        "capex-overfunded",
        KOSTT,
        "years[0].kostt.capex.loans",
        _capex["total"] - _capex["grants"],
        _capex["total"] - _capex["grants"] + 2000,
        figure="years[0].kostt.capex.total",
    ),
    edge("rabf-within-rab", KOSTT, "years[0].kostt.rabf.opening", _rab, _rab + 2000),
    edge("smoothing-once", KOSTT, "years[4].kostt.smoothing", 0, 1000),
    edge(
        "underspend-kept",
        KOSTT,
        "corrections.kostt.underspend_kept",
        _underspend,
        _underspend + 3000,
    ),
    edge("bad-debts", KEK, f"{T}.supply.bad_debts", 0, 1000),
    nudge("tuos-shares", KOSTT, "tuos.system_operator_share", 0, "0.0001"),
    edge("tuos-demand", KOSTT, "tuos.upper_level_demand_kw", _peak - 1000, _peak + 1000),
    edge(
        "transmission-network-costs",
        KEK,
        "retail.transmission_network_costs",
        _charges,
        _charges + 2000,
    ),
    nudge(
        "period-shares",
        KEK,
        "categories[0].summer_low.share_of_sales",
        "0.0001",
        "0.0003",
        figure="categories[0]",
    ),
    nudge(
        "block-shares",
        KEK,
        "categories[5].blocks[0].share_of_sales",
        "0.0001",
        "0.0003",
        figure="categories[5].household",
    ),
    nudge(
        "reactive-shares",
        KEK,
        "categories[2].reactive.share_of_level_10kv",
        "0.0001",
        "0.0003",
        figure="duos.level_10kv.reactive_costs",
    ),
    edge("demand-factor-scope", KEK, "categories[0].demand.retail_factor", D("1.01"), D("0.5")),
    edge("ratio-scope", KEK, "categories[6].high_to_low_ratio", 0, 2),
    edge(
        "one-rate",
        KEK,
        "categories[7].winter_high.adjustment_factor",
        1,
        D("1.01"),
        figure="categories[7].winter_low.adjustment_factor",
    ),
    nudge("investment-years", KEK, "duos.level_low.investments[3].year", 0, 1),
    nudge(
        "revenues-cross-check", KOSTT, f"{BOOKS}.other_revenues[0].amount", 1000, 5000, figure=BOOKS
    ),
    nudge(
        "costs-cross-check", KOSTT, f"{BOOKS}.operating_costs[0].amount", 400, 1100, figure=BOOKS
    ),
    nudge(
        "balance-sheet",
        KOSTT,
        f"{BOOKS}.opening_balance_sheet.cash",
        1000,
        5000,
        figure=f"{BOOKS}.opening_balance_sheet",
    ),
    ours("large-move", KOSTT, f"{T}.kostt.wacc", _wacc * D("1.2"), _wacc * D("1.201")),
    ours("large-move", KOSTT, f"{T}.kostt.wacc", _wacc * D("0.8"), _wacc * D("0.799")),
    ours("later-correction", KOSTT, "years[4].kostt.correction", 0, -1000),
    ours(
        "tuos-remainder",
        KOSTT,
        "tuos.market_operator_revenue",
        _market,
        _market + 2000,
        figure="tuos.revenue_to_split",
    ),
    nudge("loss-price", KEK, "years[0].loss_price", 0, "0.02", severity="warning"),
    nudge(
        "category-sales",
        KEK,
        "categories[5].sales_kwh",
        50_000,
        400_000,
        figure="retail.sales_kwh",
        severity="warning",
    ),
    nudge(
        "category-customers",
        KEK,
        "categories[5].customers",
        0,
        1,
        figure="retail.customers",
        severity="warning",
    ),
]


def findings(filing, **options):
    return [(f.rule, f.figure, f.severity) for f in check_one(filing, **options).findings]


@pytest.mark.parametrize(("filing", "path", "within", "beyond", "expected"), EDGES)
def test_a_rule_at_its_edge(filing, path, within, beyond, expected):
    def standing(value):
        """A far-fetched edge may draw warnings of its own, but never another error."""
        changed = filing if value == at_start else recomputed(filing, {path: value})
        return [f for f in findings(changed) if f[0] == expected[0] or f[2] == "error"]

    holder, _, key = path.rpartition(".")
    at_start = at(filing, holder).get(key)
    assert standing(within) == []
    assert expected in standing(beyond)


@pytest.mark.parametrize(
    ("filing", "changes", "expected"),
    [
        (KOSTT, {"years[5]": REMOVE}, ("xk.year-columns", "year")),
        (KOSTT, {"years[0]": REMOVE}, ("xk.year-columns", "year")),
        (KOSTT, {"years[2]": REMOVE}, ("xk.year-columns", "year")),
        (KOSTT, {"years[5].column": "t_plus_1_indicative"}, ("core.schema", "years[5].column")),
        (KOSTT, {"corrections": REMOVE}, ("core.incomplete", "corrections")),
        (KOSTT, {"tuos": REMOVE}, ("core.incomplete", "tuos")),
        (KOSTT, {"financial": REMOVE}, ("core.incomplete", "financial")),
        (KOSTT, {f"{T}.kostt.subsidies": REMOVE}, ("core.schema", f"{T}.kostt.subsidies")),
        (KOSTT, {"applicant": "both"}, ("core.incomplete", "categories")),
        (KEK, {"applicant": "both"}, ("xk.enterprise-accounts", "financial")),
        (
            KEK,
            {f"{T}.supply.transmission_charges": REMOVE},
            ("core.schema", f"{T}.supply.transmission_charges"),
        ),
        (KEK, {"categories[2].reactive": REMOVE}, ("core.incomplete", "categories[2].reactive")),
        (KEK, {"categories[5].blocks": REMOVE}, ("core.incomplete", "categories[5].blocks")),
        (
            KEK,
            {"categories[5].blocks[1].block": "social"},
            ("xk.household-blocks", "categories[5].household"),
        ),
        (KEK, {"categories[5].household": False}, ("xk.charge-scope", "categories[5].household")),
        (
            KEK,
            {"categories[4].bills": KEK["categories"][5]["bills"]},
            ("xk.charge-scope", "categories[4].bills[0]"),
        ),
        (
            KEK,
            {"categories[3].household": True},
            ("xk.household-demand-charge", "categories[3].metering"),
        ),
        (
            KEK,
            {"categories[4].demand": KEK["categories"][3]["demand"]},
            ("xk.charge-scope", "categories[4].demand"),
        ),
        (
            KEK,
            {"categories[0].reactive": KEK["categories"][1]["reactive"]},
            ("xk.charge-scope", "categories[0].reactive"),
        ),
    ],
)
def test_a_missing_or_misplaced_part_fails(filing, changes, expected):
    assert expected in found(check_one(edited(filing, changes)))


def test_leaving_out_a_correction_does_not_escape_it():
    lower = plus(KOSTT, f"{T}.kostt.allowed_revenue", -at(KOSTT, f"{T}.kostt.correction"))
    filing = edited(KOSTT, {"corrections.kostt": REMOVE, f"{T}.kostt.correction": REMOVE} | lower)
    assert found(check_one(filing)) == [("xk.business-revenue", f"{T}.kostt.allowed_revenue")]


def test_kek_alone_cannot_understate_what_kostt_pays_for_losses():
    path = f"{T}.supply.kostt_loss_costs"
    (finding,) = check_one(carried_on(KEK, path, -1_000_000)).findings
    assert (finding.rule, finding.figure) == ("xk.from-kostt", path)
    # Customers pay it with a margin of 3%, at a collection rate of 97%.
    assert abs(finding.impact - 1_000_000 * D("1.03") / D("0.97")) < 100


def test_unmarking_the_households_does_not_escape_their_blocks():
    def unmarked(*rows):
        keys = ("household", "blocks", "bills")
        return recomputed(KEK, {f"categories[{row}].{key}": REMOVE for row in rows for key in keys})

    assert findings(unmarked(6)) == []
    assert findings(unmarked(5, 6)) == [("xk.household-blocks", "retail", "error")]


def test_a_surplus_of_grants_may_take_rabf_below_zero():
    changes = {f"{ALLOWED}.kostt.rabf.opening": 0}
    for column, grants in ((ALLOWED, 12_000_000), (ACTUAL, 14_000_000)):
        changes[f"{column}.kostt.capex"] = {"total": 14_000_000, "grants": grants, "loans": 0}
    filing = recomputed(KOSTT, changes)
    assert at(filing, f"{T}.kostt.rabf.opening") < 0
    assert found(check_one(filing)) == []


def test_an_entered_reactive_charge_may_have_nothing_to_bill():
    assert findings(recomputed(BOTH, {"categories[1].reactive.metered_kvarh": 0})) == []


@pytest.mark.parametrize(("filing", "kept"), [(BOTH, 1), (KEK, D("0.94"))])
def test_a_level_may_have_no_category_connected(filing, kept):
    moved = recomputed(filing, {"categories[1].voltage": "10kv"})
    assert findings(moved) == []
    duos = moved["duos"]
    at_lrmc = duos["level_35kv"]["lrmc"] * duos["revenue_adjustment"]
    assert abs(duos["level_35kv"]["demand_charge"] - kept * at_lrmc) < D("0.001")


@pytest.mark.parametrize(
    ("path", "value"), [("duos.asset_life", 5), ("duos.level_low.reactive_share", D("0.5"))]
)
def test_a_default_of_duos_is_the_regulators_to_change(path, value):
    report = check_one(recomputed(KEK, {path: value}))
    assert ("core.approved-value", path) in {(i.rule, i.figure) for i in report.not_checked}


def billed_prices():
    """Each figure that sets a charge, and what one more unit of it bills."""
    _, _, medium, _, small, home, *_ = BOTH["categories"]
    yield "categories[4].standing.cost_reflective", 12 * small["customers"] * D("1.4")
    yield "categories[2].demand.cost_reflective", medium["demand"]["chargeable_kw"]
    yield "categories[2].reactive.cost_reflective", medium["reactive"]["metered_kvarh"]
    sold = medium["sales_kwh"] * medium["summer_low"]["share_of_sales"]
    yield "categories[2].summer_low.cost_reflective", sold
    average = sum(home[p]["share_of_sales"] * home[p]["charge"] for p in PERIODS)
    sold = home["sales_kwh"] * home["blocks"][2]["share_of_sales"]
    yield "categories[5].blocks[2].level", average * sold


@pytest.mark.parametrize(("path", "volume"), list(billed_prices()))
def test_a_wrong_step_towards_a_charge_says_what_it_bills(path, volume):
    report = check_one(carried_on(BOTH, path, D("0.1")))
    (finding,) = (f for f in report.findings if f.severity == "error")
    assert finding.figure == path and abs(finding.billed / (volume * D("0.1")) - 1) < D("0.01")


def test_an_overspend_is_not_corrected():
    spent = {f"{ACTUAL}.kostt.capex.total": at(KOSTT, f"{ALLOWED}.kostt.capex.total") + 10**6}
    assert at(recomputed(KOSTT, spent), "corrections.kostt.capex") == 0


def test_smoothing_is_added_back_once():
    claim = {f"{T}.kostt.smoothing": 300_000, f"{T}.kostt.smoothing_withheld": 270_000}
    once = recomputed(KOSTT, claim)
    report = check_one(once)
    assert report.findings == () and "xk.smoothing" in {item.rule for item in report.for_review}
    assert abs(once["allowed_revenue"] - KOSTT["allowed_revenue"] - 300_000) < 1
    (finding,) = check_one(recomputed(once, {f"{ALLOWED}.kostt.smoothing": 250_000})).findings
    assert (finding.rule, finding.impact) == ("xk.smoothing-once", 300_000)


def test_the_inactive_column_may_copy_the_one_before():
    filing = copy.deepcopy(ANNUAL)
    filing["years"].append(filing["years"][4] | {"column": "t_plus_2_indicative"})
    assert findings(filing) == []
    active = edited(KOSTT, {"years[5]": KOSTT["years"][4] | {"column": "t_plus_2_indicative"}})
    assert ("xk.opening-rab", "years[5].kostt.rab.opening") in found(check_one(active))


def test_the_columns_may_stand_in_any_order():
    assert findings(KOSTT | {"years": KOSTT["years"][::-1]}) == []


def test_the_regulator_may_change_what_is_a_large_move(tmp_path):
    config = tmp_path / "tariffcheck.toml"
    config.write_text('[settings."xk-rtm-2008"]\nlarge_move = "50%"\n')
    filing = recomputed(KOSTT, {f"{T}.kostt.wacc": _wacc * D("1.3")})
    assert findings(filing) == [("xk.large-move", f"{T}.kostt.wacc", "warning")]
    assert findings(filing, config=config) == []


@pytest.mark.parametrize(("sign", "severity"), [(1, "error"), (-1, "warning")])
def test_adjusted_tariffs_may_miss_revenue_by_half_a_percent(sign, severity):
    row = KEK["categories"][4]
    raised = row["sales_kwh"] * row["winter_high"]["share_of_sales"] * row["winter_high"]["charge"]
    for miss, expected in ((D("0.0049"), []), (D("0.0051"), [("xk.revenue-recovery", severity)])):
        factor = round(1 + sign * miss * KEK["allowed_revenue"] / raised, 4)
        filing = recomputed(KEK, {"categories[4].winter_high.adjustment_factor": factor})
        assert [(rule, level) for rule, _, level in findings(filing)] == expected


def test_negative_charges_draw_a_warning():
    changes = {"duos.entered_reactive_charge": D("0.05"), "retail.second_block_adjustment": 1}
    changes["retail.first_block_adjustment"] = 0
    warned = found(check_one(recomputed(BOTH, changes)), "warning")
    assert ("xk.negative-charge", "duos.level_35kv.demand_charge") in warned
    assert ("xk.negative-charge", "categories[5].blocks[2].level") in warned


def test_an_unbalanced_closing_sheet_names_the_wrong_line():
    sheet = f"{BOOKS}.closing_balance_sheet"
    changes = plus(KOSTT, f"{sheet}.cash", 90_000) | plus(KOSTT, f"{sheet}.total_assets", 90_000)
    (finding,) = check_one(edited(KOSTT, changes)).findings
    assert (finding.figure, finding.consequences) == (f"{sheet}.cash", (f"{sheet}.total_assets",))


def test_reviews_follow_the_filing():
    both, kek = ({item.rule for item in check_one(f).for_review} for f in (BOTH, KEK))
    assert {"xk.ancillary-services-twice", "xk.lending-rate"} <= both & kek
    assert both - kek == {
        "xk.adjustment-factors",
        "xk.deferred-capex",
        "xk.eligible-transmission-charges",
        "xk.tuos-data",
    }
    assert kek - both == {"xk.collection-rate", "xk.inflation"}


def slips():
    """Each mistake, worked out from the stated figures of an example."""
    year, tuos = KOSTT["years"][3], KOSTT["tuos"]
    kostt, energy = year["kostt"], year["energy_balance"]
    rab, rabf, life = kostt["rab"], kostt["rabf"], kostt["asset_life"]
    itc = at(KOSTT, f"{ALLOWED}.kostt.itc_revenue") - at(KOSTT, f"{ACTUAL}.kostt.itc_revenue")
    loan = at(KOSTT, f"{BOOKS}.loans[0]")
    for path, value, hint in (
        (f"{T}.kostt.rab.depreciation", rab["opening"] / life, "opening base alone"),
        (
            f"{T}.kostt.rab.depreciation",
            (rab["opening"] + kostt["capex"]["total"] / 2) / life,
            "ignores the year's own",
        ),
        (f"{T}.kostt.allowed_return", kostt["wacc"] * rabf["closing"], "closing RABf"),
        (
            f"{T}.kostt.allowed_costs",
            kostt["allowed_costs"] - rab["depreciation"] + rabf["depreciation"],
            "depreciation of RABf",
        ),
        (
            f"{T}.energy_balance.transmission_losses_mwh",
            energy["energy_out_mwh"] * (1 - 1 / energy["transmission_loss_factor"]),
            "not entering",
        ),
        ("corrections.kostt.itc", itc, "without interest"),
        (
            "tuos.lower_level_charge",
            tuos["network_revenue"] / tuos["peak_demand_kw"],
            "does not use",
        ),
        (
            "tuos.charged_energy_mwh",
            tuos["charged_energy_mwh"] + energy["transit_imports_mwh"],
            "transit on entry",
        ),
        (
            f"{BOOKS}.loans[0].interest",
            loan["interest_rate"] * loan["opening"],
            "opening balance alone",
        ),
    ):
        yield pytest.param(KOSTT, path, round(value, 2), hint, id=hint)

    year, duos, row = KEK["years"][3], KEK["duos"], KEK["categories"][5]
    network, power = year["energy_balance"]["distribution"], year["supply"]["power_purchases"]
    lost = network["technical_loss_rate"] + network["non_technical_loss_rate"]
    level, reaches = duos["level_10kv"], duos["transit_share_35kv"]
    for path, value, hint in (
        (
            f"{T}.energy_balance.distribution.losses_mwh",
            network["sales_mwh"] * lost,
            "applied to sales",
        ),
        (
            f"{T}.supply.margin",
            year["supply"]["margin_rate"] * power["wholesale_costs"],
            "all power bought",
        ),
        (
            f"{T}.mining.head_office_costs",
            year["head_office"]["allowed_revenue"] / 4,
            "an equal share",
        ),
        (
            "allowed_revenue",
            year["retail"]["allowed_revenue"],
            "not divided by the collection rate",
        ),
        (
            "duos.level_10kv.lrmc",
            level["lrmc"] + (1 - reaches) * duos["level_35kv"]["lrmc"],
            "all load came through",
        ),
        (
            "categories[5].winter_low.cost_reflective",
            row["winter_low"]["cost_per_kwh"],
            "whatever the meter",
        ),
        ("categories[5].blocks[0].summer_low", row["summer_low"]["charge"], "not the block's"),
    ):
        yield pytest.param(KEK, path, round(value, 2 if value > 1 else 4), hint, id=hint)


@pytest.mark.parametrize(("filing", "path", "value", "hint"), list(slips()))
def test_a_usual_mistake_gets_its_hint(filing, path, value, hint):
    (finding,) = check_one(edited(filing, {path: value})).findings
    assert finding.figure == path and hint in finding.hint
