"""The test class that a plugin's tests inherit."""

from __future__ import annotations

import os
from collections.abc import Sequence
from decimal import Decimal
from pathlib import Path
from random import Random
from typing import ClassVar

import pytest

from tariffcheck import FilingReport, check, compute
from tariffcheck._documents.json_reader import read_json
from tariffcheck._findings.catalogue import rules_of
from tariffcheck._model.methodology import Methodology
from tariffcheck._model.paths import path_text
from tariffcheck._model.units import Kind
from tariffcheck._run.registry import installed
from tariffcheck._testing.bending import gains
from tariffcheck._testing.filer import Filer, Json, Put, by_declarations, canonical, recomputed
from tariffcheck._testing.homogeneity import unit_mistakes

File = str | os.PathLike[str]
_HABITS = {"at the end": 0.0, "at each step": 1.0, "here and there": 0.5, "in the inputs": 0.0}
_OPTIONAL_RESULTS = {"all results": 0.0, "some results": 0.5, "headlines only": 1.0}


def load(path: File) -> Json:
    """A JSON filing, with every number a Decimal."""
    data: Json = read_json(Path(path).read_bytes()).data
    return data


class MethodologyChecks:
    """Subclass this as `Test...`, and name the methodology and its example filings.

    Override `calculate` with a plain calculation of your own, and `generate` to vary the inputs:
    then the formulas are tested too.
    """

    methodology: ClassVar[str]
    """The id of an installed methodology."""
    compliant: ClassVar[Sequence[File]]
    faulty: ClassVar[Sequence[File]] = ()
    """Each lists its errors in `metadata.expected_errors`, as `{"rule": ..., "figure": ...}`."""
    page: ClassVar[File | None] = None
    """A document that must name every rule."""
    seeds: ClassVar[int] = 8

    def generate(self, random: Random) -> Json:
        """The inputs of a correct filing. By default, one of the compliant examples."""
        return load(random.choice(list(self.compliant)))

    def calculate(self, filing: Json, put: Put) -> None:
        """State every result with `put(holder, key, value)`, and go on from what it returns."""
        by_declarations(self._declared, filing, put)

    def test_compliant_examples_pass(self) -> None:
        assert self.compliant, "name at least one compliant example"
        for path in self.compliant:
            (report,) = check(path, detail=True).filings
            assert report.methodology == self.methodology, _describe(report)
            assert "Other" not in dict(report.revenue.build_up), "the build-up does not add up"
            assert (report.status, report.findings) == ("pass", ()), _describe(report)

    def test_faulty_examples_give_their_errors(self) -> None:
        for path in self.faulty:
            (report,) = check(path).filings
            listed = load(path)["metadata"]["expected_errors"]
            found = [(f.rule, f.figure or "") for f in report.findings if f.severity == "error"]
            expected = [(error["rule"], error["figure"] or "") for error in listed]
            assert (report.status, sorted(found)) == ("fail", sorted(expected)), _describe(report)

    def test_results_match_the_calculation(self) -> None:
        for seed in range(self.seeds):
            filer = self._filer(Random(seed))
            arithmetic = recomputed(self._declared, filer.true)
            cells = filter(arithmetic.is_computed, arithmetic.graph.layout.cells)
            computed = {path_text(cell.path): arithmetic.values[cell] for cell in cells}
            assert computed.keys() == filer.results.keys(), computed.keys() ^ filer.results.keys()
            for path, value in filer.results.items():
                value *= filer.scale if filer.figure(path).unit.kind is Kind.MONEY else 1
                close = abs(computed[path] - value) <= (abs(value) + 1) * Decimal("1e-12")
                assert close, f"seed {seed}: {path} is {computed[path]}, and should be {value}"

    @pytest.mark.parametrize("results", _OPTIONAL_RESULTS)
    @pytest.mark.parametrize("habit", _HABITS)
    def test_rounding_raises_no_alarm(self, habit: str, results: str) -> None:
        for seed in range(self.seeds):
            random = Random(f"{seed} {habit} {results}")
            filer = self._filer(random)
            filing = filer.work(filer.rounding(random, _HABITS[habit], coarsest=seed % 2 == 0))
            if habit == "in the inputs":
                filer.round_inputs(filing)
            filer.drop_optional_results(filing, random, _OPTIONAL_RESULTS[results])
            (report,) = check(filing).filings
            alarms = [f for f in report.findings if f.severity != "warning"]
            assert (report.status, alarms) == ("pass", []), f"seed {seed}: {_describe(report)}"

    @pytest.mark.parametrize("carried", [True, False], ids=["carried on", "a misprint"])
    def test_a_planted_fault_is_one_finding(self, carried: bool) -> None:
        """In each declared result, in one of its rows, on as many filings as it takes."""
        tried = set()
        for seed in range(self.seeds):
            random = Random(f"{seed} {carried}")
            filer = self._filer(random)
            for path in random.sample(list(filer.results), len(filer.results)):
                if filer.figure(path) not in tried:
                    tried.add(filer.figure(path))
                    size = filer.slip_size(path, random)
                    self._plant(
                        filer, path, filer.work(filer.slipping(path, size, carried=carried))
                    )
        declared = {figure for figure in self._declared.figures() if figure.derivation}
        assert tried == declared, f"no generated filing holds {declared - tried}"

    def test_a_fault_among_rounded_and_omitted_results_is_one_finding(self) -> None:
        for seed in range(2 * self.seeds):
            random = Random(f"{seed} among")
            filer = self._filer(random)
            path = random.choice(list(filer.results))
            rounding = filer.rounding(random, 0.5, coarsest=seed % 4 < 2)
            size = filer.slip_size(path, random)
            filing = filer.work(
                filer.slipping(path, size, carried=seed % 2 == 0, rounding=rounding)
            )
            filer.drop_optional_results(filing, random, 0.5, keep=path)
            (report,) = check(filing).filings
            figures = [f.figure for f in report.findings if f.severity != "warning"]
            assert figures == [path], f"seed {seed}, a fault in {path}: {_describe(report)}"

    def _plant(self, filer: Filer, path: str, filing: Json) -> None:
        (report,) = check(filing).filings
        context = f"a fault in {path}: {_describe(report)}"
        found = [finding for finding in report.findings if finding.severity != "warning"]
        assert [finding.figure for finding in found] == [path], context
        assert found[0].severity == "error" or self._declared.materiality, context
        true, filed = filer.revenue(filer.true), filer.revenue(filing)
        if true is not None and filed is not None:
            impact = found[0].impact
            assert impact is not None, context
            assert abs(impact - (filed - true)) <= 1, f"{context}\nbut it moves {filed - true}"

    def test_a_bent_input_is_a_finding_or_is_taken_on_trust(self) -> None:
        """Each input is raised and lowered by half, in one row. What the filer gains must show."""
        for path in self.compliant[:1]:
            filing = canonical(self._declared, load(path))
            (report,) = check(filing, detail=True).filings
            trusted = {item.figure for item in report.rests_on or () if item.effect}
            for figure, factor, bent in gains(self._declared, filing):
                if figure not in trusted:
                    (after,) = check(compute(bent), detail=True).filings
                    listed = any(item.figure == figure for item in after.rests_on or ())
                    assert after.findings or listed, f"{figure} × {factor} gains unseen"

    def test_the_units_work_out(self) -> None:
        """No kWh is added to money, no cent taken for a euro, and no number for a condition."""
        mistakes = [
            f"{at}: {cause}"
            for at, cause in unit_mistakes(self._declared, installed().links(self._declared))
        ]
        assert not mistakes, "\n".join(mistakes)

    def test_python_decides_nothing_that_depends_on_a_filing(self) -> None:
        advice = "For its value in a filing, write choose(), match() or is_in()."
        doubts = [
            f"{at}: {cause}. {advice}"
            for at, cause in installed().frozen(self.methodology).doubts()
        ]
        assert not doubts, "\n".join(doubts)

    def test_every_rule_is_cited(self) -> None:
        rules = rules_of(self._declared, installed().links(self._declared))
        assert rules, "the methodology has no rules"
        assert not [id for id, rule in rules.items() if not rule.clause or not rule.message]
        if self.page is not None:
            text = Path(self.page).read_text("utf-8")
            assert not (missing := [id for id in rules if f"`{id}`" not in text]), missing

    @property
    def _declared(self) -> Methodology:
        return installed().methodology(self.methodology)

    def _filer(self, random: Random) -> Filer:
        return Filer(self._declared, self.calculate, self.generate(random))


def _describe(report: FilingReport) -> str:
    lines = [
        f"  {f.severity} {f.rule} at {f.figure}: {f.message} "
        f"(filed {f.filed}, expected {f.expected}, impact {f.impact})"
        for f in report.findings
    ]
    return "\n".join([f"{report.path} is {report.status}", *lines])
