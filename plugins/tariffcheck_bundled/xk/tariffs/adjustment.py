"""From a cost-reflective charge to the one that is published (7.3)."""

from tariffcheck.sdk import FACTOR, Expr, Figure, Section
from tariffcheck_bundled.xk.edition import methodology


def declare_factor(section: Section) -> Figure:
    factor = section.input(
        "adjustment_factor", FACTOR, "Adjustment factor", clause="7.3", default=1, regulated=True
    )
    methodology.review(
        "adjustment-factors",
        "Is the departure from the cost-reflective charge justified, say by affordability?",
        clause="7.3",
        at=factor,
        when=~factor.equals(1),
    )
    return factor


def publish(
    section: Section, cost_reflective: Figure, label: str, billed_on: Expr, factor: Figure
) -> Figure:
    return section.result(
        "charge",
        cost_reflective.unit,
        label,
        clause="7.3",
        formula=cost_reflective * factor,
        headline=True,
        billed_on=billed_on,
        rule="published-charge",
        message="A published charge is the cost-reflective one times its adjustment factor.",
        slips={"the cost-reflective charge, not adjusted": cost_reflective},
    )
