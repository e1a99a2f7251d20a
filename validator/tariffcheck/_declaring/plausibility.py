"""Our own checks on figures that may be true, and would be surprising. Each gives a warning."""

from __future__ import annotations

from tariffcheck._declaring.expressions import Expr, Term, as_expr
from tariffcheck._declaring.figures import Figure, Section
from tariffcheck._declaring.functions import given, parameter
from tariffcheck._declaring.methodology import methodology_of
from tariffcheck._model.units import number

_HOURS = parameter("Hours in a leap year", 8784, number("h", step=1), clause="the calendar")


def needs_basis(
    rule: str,
    claim: Figure,
    basis: Figure | Section,
    *,
    clause: str,
    above: Term = 0,
    when: Expr | None = None,
) -> None:
    """Warn where `claim` is more than `above`, and the filing leaves out what it is checked by."""
    lacks = ~given(basis) & (claim > above)
    methodology_of(claim).require(
        rule,
        given(basis),
        f"This figure cannot be checked, as the filing leaves out its basis ({basis.key}).",
        clause=clause,
        at=claim,
        when=lacks if when is None else when & lacks,
        severity="warning",
        stake=claim,
    )


def can_deliver(
    rule: str,
    energy: Expr,
    peak: Expr,
    *,
    clause: str,
    at: Figure,
    hours: Term = _HOURS,
    when: Expr | None = None,
) -> None:
    """Warn where a peak, held for all `hours`, gives less than the energy. Both in one scale."""
    methodology_of(at).require(
        rule,
        peak >= energy / as_expr(hours),
        "This power could not deliver the energy, even if it were drawn without a break.",
        clause=clause,
        at=at,
        when=when,
        own=True,
    )


def volumes_agree(
    rule: str,
    volume: Figure,
    other: Expr,
    message: str,
    *,
    clause: str,
    within: Term,
    when: Expr | None = None,
) -> None:
    """Warn where a volume is further than the share `within` from what another section gives."""
    for condition in (
        volume >= other * (1 - as_expr(within)),
        volume <= other * (1 + as_expr(within)),
    ):
        methodology_of(volume).require(
            rule,
            condition,
            message,
            clause=clause,
            at=volume,
            when=when,
            own=True,
            stake=volume - other,
        )
