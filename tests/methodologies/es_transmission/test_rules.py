"""Each value of the annexes, each limit and requirement at its edge, and the hints."""

from decimal import Decimal
from random import Random

import pytest

import tariffcheck
from methodologies.es_transmission.calculation import ANNEX_I, ANNEX_II, ANNEX_IV, generate
from support import FILINGS, REMOVE, at, check_one, edited, found, recomputed
from tariffcheck.sdk.testing import load

CLEAN = load(FILINGS / "compliant" / "es-transmission-1998.json")
EXACT = tariffcheck.compute(CLEAN)
LINE, SECOND_CIRCUIT, SPUR = (f"direct_assets.overhead_lines[{row}]" for row in range(3))
BAYS, _, NEW_CLOSURE, OLD_CLOSURE = (f"direct_assets.bays[{row}]" for row in range(4))
CABLE = "direct_assets.underground_lines[0]"
TRANSFORMER = "direct_assets.transformers[0]"
REACTOR = "direct_assets.reactors[0]"
CENTRE = "direct_assets.control_centres[0]"
SPECIAL = "direct_assets.special_facilities[0]"
AWARD = "tendered_assets.awards[0]"
RESTATEMENT = "direct_assets.inflation_restatement"
LAST_BASE = "previous_year.indexed_base"
UNREVISED = {f"indexation.years[{row}].previous_estimate": REMOVE for row in range(2)} | {
    LAST_BASE: 14_010 * Decimal("1.019") * Decimal("1.024")
}


def findings(changes, filing=CLEAN):
    """What is found in a filing with other inputs and perfect arithmetic."""
    return [(f.rule, f.figure) for f in check_one(recomputed(filing, changes)).findings]


def for_review(changes):
    return [(item.rule, item.figure) for item in check_one(recomputed(CLEAN, changes)).for_review]


def filing_for(year):
    return next(filing for seed in range(500) if (filing := generate(Random(seed)))["year"] == year)


def in_1998_prices(changes):
    flat = {
        f"indexation.years[{row}].{key}": 0
        for row in range(3)
        for key in ("inflation", "efficiency_y")
    }
    return recomputed(CLEAN, flat | changes)


class TestAnnexes:
    def test_the_companies_add_up_to_the_printed_total(self):
        everyone = [{"company": name} for (name,) in ANNEX_I]
        assert at(recomputed(CLEAN, {"base_1998.companies": everyone}), "base_1998.cost") == 84_397

    @pytest.mark.parametrize(("name", "cost"), [(name, cost) for (name,), cost in ANNEX_I.items()])
    def test_company(self, name, cost):
        filing = recomputed(CLEAN, {"base_1998.companies": [{"company": name}]})
        assert at(filing, "base_1998.cost") == cost

    @pytest.mark.parametrize("cell", ANNEX_II, ids=" ".join)
    def test_unit_investment(self, cell):
        table, *headings = cell
        keys = {
            "bays": ("voltage", "design"),
            "transformers": ("primary", "secondary"),
            "reactors": (),
        }.get(table, ("voltage", "circuits"))
        row = f"direct_assets.{table}[0]"
        changes = {
            f"{row}.{key}": int(heading) if key == "circuits" else heading
            for key, heading in zip(keys, headings, strict=True)
        }
        assert at(in_1998_prices(changes), f"{row}.unit_investment") == ANNEX_II[cell]

    @pytest.mark.parametrize(("kind", "voltage"), ANNEX_IV)
    def test_unit_maintenance(self, kind, voltage):
        row, scale = {"lines": (LINE, 1), "bays": (BAYS, 10**6)}[kind]
        filing = in_1998_prices({f"{row}.voltage": voltage})
        assert at(filing, f"{row}.unit_maintenance") * scale == ANNEX_IV[kind, voltage]

    @pytest.mark.parametrize(
        ("length", "factor"),
        [("0.3", "1.5"), ("1", "1.5"), ("8", "1.25"), ("14.72", "1.01"), ("15", "1"), ("40", "1")],
    )
    def test_short_line_factor(self, length, factor):
        filing = recomputed(CLEAN, {f"{SPUR}.length_km": Decimal(length)})
        assert at(filing, f"{SPUR}.length_factor") == Decimal(factor)

    @pytest.mark.parametrize(
        ("supports", "factor"),
        [("standard", "1"), ("first_of_two", "1.201"), ("second_of_two", "0.525")],
    )
    def test_factors_multiply(self, supports, factor):
        line = {"supports": supports, "length_km": 8, "capacity_factor": Decimal("1.1")}
        filing = in_1998_prices({f"{SPUR}.{key}": value for key, value in line.items()})
        expected = Decimal("14.71") * 8 * Decimal("1.25") * Decimal("1.1") * Decimal(factor)
        assert at(filing, f"{SPUR}.investment") == expected

    @pytest.mark.parametrize(
        ("row", "changes"),
        [
            (CABLE, {"voltage": "400 kV"}),
            (CABLE, {"circuits": 3}),
            (TRANSFORMER, {"secondary": "66 kV"}),
            (TRANSFORMER, {"primary": "220 kV", "secondary": "400 kV"}),
        ],
    )
    def test_what_the_annex_does_not_price_is_an_error(self, row, changes):
        filing = edited(CLEAN, {f"{row}.{key}": value for key, value in changes.items()})
        (finding,) = (f for f in check_one(filing).findings if f.figure == f"{row}.unit_investment")
        assert finding.severity == "error"
        assert "cannot be computed: Annex II" in finding.message


class TestYears:
    @pytest.mark.parametrize("row", [LINE, CABLE, BAYS, TRANSFORMER, REACTOR, CENTRE, SPECIAL])
    @pytest.mark.parametrize("year", [1999, 2001])
    def test_a_facility_of_another_year_is_struck_out(self, row, year):
        (finding,) = check_one(recomputed(CLEAN, {f"{row}.commissioned": year})).findings
        assert (finding.rule, finding.figure) == ("es.commissioning-year", row)
        assert abs(finding.impact - at(EXACT, f"{row}.remuneration") * 10**6) < 1

    def test_leaving_its_results_out_does_not_save_it(self):
        bare = {"name": "Reactor", "commissioned": 1999, "rating_mvar": 150}
        assert found(check_one(edited(CLEAN, {REACTOR: bare}))) == [
            ("es.commissioning-year", REACTOR)
        ]

    @pytest.mark.parametrize(
        ("year", "allowed"), [(1997, False), (1998, True), (2000, True), (2001, False)]
    )
    def test_tendered_year(self, year, allowed):
        expected = [] if allowed else [("es.tendered-year", AWARD)]
        assert findings({f"{AWARD}.commissioned": year}) == expected

    def test_facilities_from_2008_belong_to_the_later_decree(self):
        last = filing_for(2008)
        assert findings({}, last) == []
        reactor = at(last, REACTOR) | {"commissioned": 2008}
        years = last["indexation"]["years"]
        changes = {
            "year": 2009,
            "base_1998.transferred": True,
            "indexation.years": [*years, years[-1] | {"year": 2009}],
            "direct_assets": {"rate_of_return": "6%", "reactors": [reactor]},
            RESTATEMENT: 0,
            f"{AWARD}.commissioned": 2008,
        }
        assert sorted(findings(changes, last)) == [
            ("core.edition", "year"),
            ("es.later-regime", REACTOR),
            ("es.later-regime", AWARD),
        ]

    @pytest.mark.parametrize("key", ["tendered_assets", "direct_assets"])
    def test_nothing_is_carried_into_1999(self, key):
        first, path = filing_for(1999), f"previous_year.{key}"
        assert findings({}, first) == []
        assert findings({path: 200_000}, first) == [("es.first-year", path)]

    @pytest.mark.parametrize(("day", "late"), [("2000-11-30", False), ("2000-12-01", True)])
    def test_reporting_deadline(self, day, late):
        expected = [("es.reporting-deadline", "reporting.reported_on")] if late else []
        assert findings({"reporting.reported_on": day}) == expected

    def test_mibor_binds_until_2001(self):
        path, mibor = "direct_assets.rate_of_return", {"average": "2%"}
        filing = edited(CLEAN, {"direct_assets.mibor": mibor})
        assert found(check_one(filing)) == [("es.rate-of-return", path)]
        later = recomputed(filing_for(2002), {"direct_assets.mibor": mibor, path: "6%"})
        assert (at(later, path), check_one(later).findings) == (Decimal("0.06"), ())


class TestIndexation:
    def test_a_year_cannot_be_skipped(self):
        changes = {"indexation.years[0]": REMOVE, RESTATEMENT: 20, LAST_BASE: Decimal("14150.1")}
        assert findings(changes) == [("es.index-years", "indexation")]

    @pytest.mark.parametrize("year", [1998, 2002])
    def test_a_further_year_is_refused_and_not_counted(self, year):
        years = CLEAN["indexation"]["years"]
        filing = edited(CLEAN, {"indexation.years": [*years, years[-1] | {"year": year}]})
        assert found(check_one(filing)) == [("es.index-year-range", "indexation.years[3].year")]

    def test_x_cannot_be_left_out(self):
        filing = edited(CLEAN, {"indexation.years[1].efficiency_x": REMOVE})
        assert found(check_one(filing)) == [("es.efficiency-x", "indexation.years[1]")]

    @pytest.mark.parametrize(("amount", "warned"), [(14_349, False), (14_350, True)])
    def test_last_years_base_rests_on_last_years_inflation(self, amount, warned):
        """14,010 × 1.014 × 1.01 is 14,348.2, and the rounding of inflation allows 1.4 more."""
        assert findings({LAST_BASE: amount}) == [("es.previous-base", LAST_BASE)] * warned
        assert findings({LAST_BASE: amount, "base_1998.transferred": True}) == []

    def test_this_years_base_in_last_years_place(self):
        filing = recomputed(CLEAN, {LAST_BASE: at(CLEAN, "base_1998.indexed")})
        (finding,) = check_one(filing).findings
        assert (finding.rule, finding.severity) == ("es.previous-base", "warning")
        assert "this year's indexed base" in finding.hint

    def test_a_restatement_needs_a_revision(self):
        assert findings(UNREVISED | {RESTATEMENT: REMOVE}) == []
        assert findings(UNREVISED | {RESTATEMENT: 0}) == []
        assert findings(UNREVISED) == [("es.restatement-basis", RESTATEMENT)]

    def test_a_revision_needs_a_restatement(self):
        assert findings({RESTATEMENT: REMOVE}) == [("es.restatement-stated", "direct_assets")]
        assert findings({RESTATEMENT: REMOVE, "previous_year.direct_assets": 0}) == []

    @pytest.mark.parametrize(("amount", "warned"), [(28, False), (29, True), (-29, True)])
    def test_restatement_size(self, amount, warned):
        """Revisions of 0.5 and 1.4 points explain up to 1.907% of 1,491.1, which is 28.4."""
        report = check_one(recomputed(CLEAN, {RESTATEMENT: amount}))
        assert found(report) == []
        assert found(report, "warning") == [("es.restatement-size", RESTATEMENT)] * warned


class TestFacilities:
    @pytest.mark.parametrize("supports", ["first_of_two", "second_of_two"])
    def test_factors_for_supports_need_a_single_circuit(self, supports):
        changes = {f"{SPUR}.supports": supports}
        assert findings(changes) == []
        assert findings(changes | {f"{SPUR}.circuits": 2}) == [
            ("es.single-circuit", f"{SPUR}.circuits")
        ]

    def test_a_closure_since_1998_is_deducted(self):
        without = recomputed(CLEAN, {NEW_CLOSURE: REMOVE})
        drop = at(without, "remuneration.total") - at(EXACT, "remuneration.total")
        assert drop == pytest.approx(at(EXACT, f"{NEW_CLOSURE}.remuneration"))

    def test_an_older_closure_is_only_listed_for_review(self):
        changes = {f"{OLD_CLOSURE}.commissioned": 1997}
        assert (
            recomputed(CLEAN, changes)["remuneration"]
            == (recomputed(CLEAN, {OLD_CLOSURE: REMOVE})["remuneration"])
        )
        assert ("es.old-closure", f"{OLD_CLOSURE}.remuneration") in for_review(changes)
        assert "es.old-closure" not in dict(for_review({f"{OLD_CLOSURE}.commissioned": 1998}))

    @pytest.mark.parametrize(
        ("commissioned", "closed", "valid"),
        [(1999, 2000, True), (2000, 2000, False), (1998, 1999, False), (1998, 2001, False)],
    )
    def test_closure_year(self, commissioned, closed, valid):
        path = f"{NEW_CLOSURE}.closed"
        changes = {f"{NEW_CLOSURE}.commissioned": commissioned, path: closed}
        assert findings(changes) == ([] if valid else [("es.closure-year", path)])

    @pytest.mark.parametrize(("left", "warned"), [(0, False), (-1, True)])
    def test_more_is_taken_out_than_there_was(self, left, warned):
        sold = left - at(EXACT, "direct_assets.total")
        report = check_one(recomputed(CLEAN, {"direct_assets.transfers": sold}))
        assert found(report, "warning") == [("es.negative-cost", "direct_assets.total")] * warned

    def test_other_transformers_are_listed_for_review(self):
        assert "es.transformer-scope" not in dict(for_review({}))
        changes = {f"{TRANSFORMER}.secondary": "110-132 kV"}
        assert ("es.transformer-scope", TRANSFORMER) in for_review(changes)

    def test_a_closed_tendered_facility_is_listed_for_review(self):
        assert "es.tendered-closure" not in dict(for_review({}))
        assert ("es.tendered-closure", f"{AWARD}.cost") in for_review({f"{AWARD}.closed": 2000})

    def test_missing_the_target_is_a_penalty(self):
        changes = {"availability.actual": "96.03%", "availability.target": "97%"}
        assert at(recomputed(CLEAN, changes), "availability.index") == Decimal("-0.01")

    def test_without_control_centres_last_years_rates_do_not_apply(self):
        changes = {"direct_assets.control_centres": REMOVE, "direct_assets.previous_rates": REMOVE}
        report = check_one(recomputed(CLEAN, changes))
        assert report.findings == ()
        assert "es.previous-inflation" not in {item.rule for item in report.not_checked}

    def test_the_inflation_of_1998_is_not_the_filers_to_choose(self):
        path = "direct_assets.previous_rates.inflation"
        report = check_one(recomputed(filing_for(1999), {path: "90%"}))
        assert ("core.approved-value", path) in {(i.rule, i.figure) for i in report.not_checked}

    def test_a_newcomer_has_no_base(self):
        filing = recomputed(CLEAN, {"base_1998.companies": [], LAST_BASE: 0})
        assert (at(filing, "base_1998.indexed"), check_one(filing).findings) == (0, ())


class TestOmissions:
    @pytest.mark.parametrize(
        "part",
        [
            *("indexation", "base_1998", "previous_year", "direct_assets", "availability"),
            *("remuneration", "reporting", "direct_assets.mibor", "direct_assets.previous_rates"),
        ],
    )
    def test_a_missing_part_is_incomplete(self, part):
        rules = [rule for rule, _ in found(check_one(edited(CLEAN, {part: REMOVE})))]
        assert "core.incomplete" in rules

    @pytest.mark.parametrize(
        "changes",
        [
            {f"{LINE}.capacity_factor": REMOVE},
            {f"{SECOND_CIRCUIT}.supports": REMOVE},
            {"tendered_assets.awards": REMOVE},
            {"direct_assets.bays": REMOVE},
            {"base_1998.companies": REMOVE},
            {"base_1998.companies[1].company": "Iberdrola"},
            {"base_1998.companies[1].company": "Viesgo"},
            {"indexation.years[0].year": 2000},
            {f"{SPUR}.name": "Northern line"},
            {f"{TRANSFORMER}.maintenance": 5},
        ],
        ids=str,
    )
    def test_no_pass_by_omitting_repeating_or_misnaming(self, changes):
        assert check_one(edited(CLEAN, changes)).status == "fail"


def exact(path):
    return at(EXACT, path)


PRICES = Decimal("1.029") * Decimal("1.034") * Decimal("1.02")
"""The example's inflation, compounded."""


@pytest.mark.parametrize(
    ("path", "value", "hint"),
    [
        ("indexation.investment_index", PRICES, "the whole of inflation"),
        ("indexation.investment_index", Decimal("1.02175") * Decimal("1.0255"), "commissioning"),
        ("indexation.maintenance_index", PRICES, "without Y"),
        ("base_1998.index", PRICES, "without X"),
        ("base_1998.index", Decimal("1.053"), "not compounded"),
        ("base_1998.index", Decimal("1.019") * Decimal("1.024"), "a year short"),
        ("base_1998.indexed", 14_010 * PRICES, "without X"),
        (f"{BAYS}.unit_investment", Decimal("270.66"), "not indexed"),
        (f"{BAYS}.unit_maintenance", Decimal("13.27"), "not indexed"),
        (f"{BAYS}.overheads", exact(f"{BAYS}.maintenance") * 7 / 93, "including itself"),
        (
            f"{BAYS}.return_on_investment",
            exact(f"{BAYS}.return_on_investment") * 39 / 40,
            "net of depreciation",
        ),
        (f"{LINE}.length_factor", 1 + (15 - Decimal("84.35")) / 28, "outside that range"),
        (f"{LINE}.maintenance", exact(f"{LINE}.maintenance") / 2, "length of the route"),
        (f"{LINE}.investment", exact(f"{LINE}.investment") * 2 - 95, "once for each circuit"),
        (f"{SPUR}.investment", exact(f"{SPUR}.investment") / Decimal("0.974"), "capacity factor"),
        (
            f"{SECOND_CIRCUIT}.investment",
            exact(f"{SECOND_CIRCUIT}.investment") / Decimal("0.525"),
            "factor for supports",
        ),
        (f"{CENTRE}.investment", 640 * Decimal("1.0255") * Decimal("1.015"), "a year's return"),
        (f"{CENTRE}.depreciation", exact(f"{CENTRE}.investment") / 40, "40 years"),
        ("direct_assets.carried_forward", Decimal("1518.7") * Decimal("1.02"), "without Y"),
        ("availability.index", Decimal("0.0085"), "difference in points"),
        (
            "availability.incentive",
            at(CLEAN, "availability.index") * at(CLEAN, "previous_year.indexed_base"),
            "1998 base alone",
        ),
    ],
)
def test_a_usual_slip_gets_its_hint(path, value, hint):
    (finding,) = check_one(edited(CLEAN, {path: round(value, 4)})).findings
    assert finding.figure == path
    assert hint in finding.hint
