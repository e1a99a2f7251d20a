"""A methodology's threshold: a difference too small to question is only a note."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from decimal import Decimal

from tariffcheck._engine.causes import Fault
from tariffcheck._engine.cells import Row
from tariffcheck._engine.deviations import Deviation
from tariffcheck._findings.evaluation import Evaluation
from tariffcheck._model.notation import readable
from tariffcheck._model.units import Kind
from tariffcheck._records import replace
from tariffcheck._report import Finding


class Threshold:
    def __init__(self, evaluation: Evaluation) -> None:
        self._evaluation = evaluation
        self._breaches = Counter(fault.rule for fault in evaluation.tracks.faults)
        self._materiality = evaluation.methodology.materiality
        self._effects: list[Decimal] = []
        """What each note does to the revenue that customers pay."""

    def weigh_fault(self, finding: Finding, fault: Fault, deviation: Deviation) -> Finding:
        """Money is judged by its size; a rate, price or quantity by its effect on revenue."""
        if self._materiality is None:
            return finding
        figure, row = fault.rule.figure, fault.cell.row
        size: Decimal | None = deviation.size
        if figure.billed_on is not None:
            size = finding.billed
        elif figure.unit.kind is not Kind.MONEY:
            among = self._breaches[fault.rule]
            effect = self._evaluation.pricing.if_carried(fault.cell, deviation.size, among=among)
            size = None if effect is None else effect.revenue
        return finding if size is None else self.weigh(finding, row, size)

    def weigh(self, finding: Finding, row: Row, size: Decimal) -> Finding:
        materiality, size = self._materiality, self._evaluation.money(size)
        if materiality is None or finding.severity != "error" or abs(size) >= materiality.amount:
            return finding
        for flag in materiality.unless:
            holder = row.context.get(flag.table)
            if holder and self._evaluation.arithmetic.values.get(holder.cells[flag]):
                return finding
        if effect := finding.impact or finding.billed:
            self._effects.append(effect)
        remark = f"The difference is under the threshold of {self._amount} ({materiality.clause})."
        return replace(finding, severity="note", message=f"{finding.message} {remark}")

    def together(self) -> Iterator[Finding]:
        """One error if the notes add up. Their effects stay on the notes, to be counted once."""
        evaluation, materiality = self._evaluation, self._materiality
        total = sum(self._effects, Decimal(0))
        if materiality is None or abs(total) < materiality.amount:
            return
        currency, revenue = evaluation.methodology.currency, evaluation.layout.revenue
        finding = Finding(
            rule="core.materiality",
            severity="error",
            clause=materiality.clause,
            message=(
                f"{len(self._effects)} differences, each under the threshold of {self._amount}, "
                f"together move revenue by {readable(total, currency)}. They are listed as notes."
            ),
            filed=total,
            expected=materiality.amount.copy_sign(total),
            relation="below" if total > 0 else "above",
            unit=currency,
        )
        yield evaluation.finding(finding, () if revenue is None else revenue.path)

    @property
    def _amount(self) -> str:
        assert self._materiality is not None
        return readable(self._materiality.amount, self._evaluation.methodology.currency)
