"""Wrong results, breached limits and failed requirements, as findings with their price."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from decimal import Decimal
from functools import cached_property

from tariffcheck._engine.causes import Fault
from tariffcheck._engine.cells import Cell, Leaf, Quoted, Row
from tariffcheck._engine.deviations import Deviation
from tariffcheck._engine.hints import hint_for, known_slip
from tariffcheck._engine.intervals import try_span
from tariffcheck._engine.points import point_or
from tariffcheck._engine.tracks import Breach
from tariffcheck._findings.evaluation import Evaluation, bound_unit
from tariffcheck._findings.explanation import Explainer
from tariffcheck._findings.materiality import Threshold
from tariffcheck._findings.precision import imprecision
from tariffcheck._model.expressions import Const, Node, Op, Value
from tariffcheck._model.figures import Derivation, Figure
from tariffcheck._model.notation import readable
from tariffcheck._model.paths import path_text
from tariffcheck._model.rules import Limit
from tariffcheck._model.units import Kind
from tariffcheck._records import replace
from tariffcheck._report import Finding

_RELATIONS = {"=": "equals", "<=": "at most", ">=": "at least", "<": "below", ">": "above"}
_EXPLAINED_DEPTH = 2
_MOST_EXPLAINED = 200


class Mistakes:
    def __init__(
        self,
        evaluation: Evaluation,
        explainer: Explainer | None,
        may_merge: Callable[[Finding], bool] = bool,
    ) -> None:
        """`may_merge` says whether a finding that stands for several others would count."""
        self._may_merge = may_merge
        self._money_over: dict[Breach, Decimal] = {}
        self._evaluation = evaluation
        self._explainer = explainer
        self._to_explain = _MOST_EXPLAINED if explainer else 0
        faults = evaluation.tracks.faults
        self._deviations = {fault: evaluation.filed.deviation(fault) for fault in faults}
        sizes = {fault: deviation.size for fault, deviation in self._deviations.items()}
        self._effects = evaluation.pricing.effects(sizes) if faults else {}
        self._threshold = Threshold(evaluation)

    def findings(self) -> Iterator[Finding]:
        found: dict[Fault | Breach, Finding] = {}
        for fault, deviation in self._deviations.items():
            found[fault] = self._fault(fault, deviation)
        breaches = self._evaluation.tracks.breaches
        found |= {breach: self._at_stake(self._breach(breach), breach) for breach in breaches}
        precision, merged = imprecision(self._evaluation, found)
        if precision is not None and self._may_merge(precision):
            yield precision
            found = {key: finding for key, finding in found.items() if key not in merged}
        for key, finding in found.items():
            yield self._weighed(key, finding)
        yield from self._threshold.together()
        yield from self._unexplained_gap()

    def _weighed(self, mistake: Fault | Breach, finding: Finding) -> Finding:
        if isinstance(mistake, Fault):
            finding = self._threshold.weigh_fault(finding, mistake, self._deviations[mistake])
            is_misprint = finding.billed is not None and self._is_unused_working(mistake)
            return replace(finding, billed=None) if is_misprint else finding
        excess = self._money_over.get(mistake)
        return finding if excess is None else self._threshold.weigh(finding, mistake.row, excess)

    def _at_stake(self, finding: Finding, breach: Breach) -> Finding:
        """What the part of a figure that is in doubt is worth, on revenue or else on bills."""
        evaluation, (rule, row, condition) = self._evaluation, breach
        if not isinstance(rule.at, Figure):
            return finding
        cell, doubt = row.cells[rule.at], None
        if rule.stake is not None:
            doubt = evaluation.tracks.bind(rule.stake, row)
        elif (
            rule.severity == "warning"
            and rule.billed_on is None
            and condition.children[:1] == (cell,)
        ):
            doubt = (
                Op("-", condition.children)
                if _are_numbers(finding.filed, finding.expected)
                else None
            )
        size = None if doubt is None else point_or(doubt, evaluation.filed.stated)
        if not size or type(evaluation.tracks.right.get(cell)) is not Decimal:
            return finding
        effect = evaluation.pricing.if_carried(cell, -size, among=len(evaluation.tracks.breaches))
        if effect is not None and (effect.revenue or effect.parties):
            moves = evaluation.moves({party: -change for party, change in effect.parties.items()})
            impact = None if effect.revenue is None else evaluation.money(-effect.revenue)
            return replace(finding, impact=impact, moves=moves, in_doubt=True)
        billed = size * evaluation.bill_slopes.get(cell, 0)
        if billed and cell.figure is not None and cell.figure.unit.kind is Kind.QUANTITY:
            # Prices go inversely with their volume, so the slope where it is overstates the change.
            value = evaluation.tracks.right[cell]
            billed *= value / (value - size) if value > size else 1
        return (
            replace(finding, billed=evaluation.money(billed), in_doubt=True) if billed else finding
        )

    def _fault(self, fault: Fault, deviation: Deviation) -> Finding:
        evaluation, cell, rule = self._evaluation, fault.cell, fault.rule
        unit, impact = rule.figure.unit, self._effects[fault].revenue
        declared = rule.formula if isinstance(rule, Derivation) else rule.bound
        words, end = evaluation.words(declared, cell.row), deviation.size > 0
        tolerance = abs(fault.target_span[end] - deviation.expected)
        tolerance += abs(fault.own_span[not end] - deviation.filed)
        finding = Finding(
            rule=rule.id,
            severity=rule.severity,
            clause=rule.clause,
            message=rule.message + evaluation.out_of_view(fault.target, cell),
            filed=evaluation.shown(deviation.filed, unit, stated=cell in evaluation.stated),
            expected=evaluation.shown(deviation.expected, unit, stated=type(declared) is Const),
            tolerance=evaluation.steps.shown(tolerance, unit),
            impact=None if impact is None else evaluation.money(impact),
            billed=bills(
                evaluation, deviation.size, rule.figure.billed_on, cell.row, deviation.operands
            ),
            payer=rule.figure.payer or None,
            moves=evaluation.moves(self._effects[fault].parties),
            hint=hint_for(fault, evaluation.tracks, evaluation.filed),
            consequences=tuple(map(path_text, evaluation.tracks.consequences[fault])),
            label=evaluation.label(rule.figure, cell.row),
            unit=evaluation.symbol(unit),
            relation=rule.relation if isinstance(rule, Limit) else None,
            formula=None if isinstance(declared, Const) or type(fault.target) is Quoted else words,
            working=evaluation.working(fault.target, deviation.operands),
        )
        return evaluation.finding(self._explained(finding, cell), cell.row.path_to(rule.at))

    def _is_unused_working(self, fault: Fault) -> bool:
        """A step towards a tariff bills nothing if the figures after it do not follow it."""
        figure = fault.rule.figure
        is_step = figure.is_result and not figure.required and fault.cell in self._operands
        return is_step and not self._evaluation.tracks.consequences[fault]

    @cached_property
    def _operands(self) -> set[Cell]:
        arithmetic = self._evaluation.arithmetic
        return {operand for cell in arithmetic.graph.order for operand in arithmetic.operands(cell)}

    def _breach(self, breach: Breach) -> Finding:
        evaluation, (rule, row, condition) = self._evaluation, breach
        assert rule.at is not None
        finding = Finding(
            rule=rule.id,
            severity=rule.severity,
            clause=rule.clause,
            message=rule.message,
            label=evaluation.label(rule.at, row),
        )
        if isinstance(condition, Op) and condition.name in _RELATIONS:
            finding = self._compared(finding, breach, condition.name, *condition.args)
        elif isinstance(rule.at, Figure):
            filed = evaluation.shown(
                evaluation.stated.get(row.cells[rule.at]), rule.at.unit, stated=True
            )
            finding = replace(finding, filed=filed, unit=evaluation.symbol(rule.at.unit))
        if isinstance(rule.at, Figure):
            finding = self._explained(finding, row.cells[rule.at])
        return evaluation.finding(finding, row.path_to(rule.at))

    def _compared(
        self, finding: Finding, breach: Breach, sign: str, left: Node, right: Node
    ) -> Finding:
        evaluation, (rule, row, _) = self._evaluation, breach
        unit = rule.unit or bound_unit(left) or bound_unit(right)
        filed, expected = (point_or(side, evaluation.filed.stated) for side in (left, right))
        own, bound = (try_span(side, evaluation.tracks.as_filed) for side in (left, right))
        finding = replace(
            finding,
            filed=evaluation.shown(filed, unit, stated=evaluation.is_stated(left, filed)),
            expected=evaluation.shown(expected, unit),
            unit=evaluation.symbol(unit),
            relation=_RELATIONS[sign],
            formula=evaluation.words(rule.condition, row),
            working=evaluation.working(right, evaluation.filed.stated),
            hint=own and known_slip(rule, row, own, evaluation.tracks, evaluation.filed),
        )
        if not (own and bound and _are_numbers(filed, expected)):
            return finding
        end = filed > expected
        tolerance = abs(bound[end] - expected) + abs(own[not end] - filed)
        finding = replace(finding, tolerance=evaluation.steps.shown(tolerance, unit))
        billed = bills(evaluation, filed - expected, rule.billed_on, row, evaluation.filed.stated)
        finding = replace(finding, billed=billed, payer=rule.payer or None)
        if unit is not None and unit.kind is Kind.MONEY:
            self._money_over[breach] = filed - expected
        return finding

    def _explained(self, finding: Finding, cell: Cell) -> Finding:
        if self._explainer is None or self._to_explain <= 0:
            return finding
        self._to_explain -= 1
        return replace(finding, explanation=self._explainer.explain(cell, _EXPLAINED_DEPTH))

    def _unexplained_gap(self) -> Iterator[Finding]:
        """Many figures, each within its rounding, must not hide real money."""
        evaluation, cell = self._evaluation, self._evaluation.layout.revenue
        filed, recomputed = evaluation.revenue
        if cell is None or cell.figure is None or filed is None or recomputed is None:
            return
        explained = recomputed + sum(effect.revenue or 0 for effect in self._effects.values())
        share, currency = evaluation.config.gap_share, evaluation.methodology.currency
        allowed = share * abs(recomputed)
        if abs(filed - explained) <= allowed:
            return
        message = (
            f"No finding explains {readable(evaluation.money(abs(filed - explained)), currency)} "
            "of the gap between revenue as filed and as recomputed. Each figure is within its "
            f"rounding, but together they may move revenue by {readable(share, '%')} at most."
        )
        finding = Finding(
            rule="core.unexplained-gap",
            severity="error",
            message=message,
            filed=evaluation.shown(filed, cell.figure.unit, stated=True),
            expected=evaluation.money(explained),
            tolerance=evaluation.money(allowed),
            impact=evaluation.money(filed - explained),
            label=cell.figure.label,
            unit=currency,
        )
        yield evaluation.finding(finding, cell.path)


def bills(
    evaluation: Evaluation, excess: Decimal, billed_on: Node | None, row: Row, leaf: Leaf
) -> Decimal | None:
    """A wrong price leaves allowed revenue alone, and still changes what customers pay."""
    if billed_on is None:
        return None
    bound = evaluation.tracks.bind(billed_on, row)
    quantity = point_or(bound, leaf)
    return None if quantity is None else evaluation.money(excess * quantity)


def _are_numbers(*values: Value) -> bool:
    return all(isinstance(value, Decimal) for value in values)
