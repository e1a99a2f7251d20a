"""Sums of formulas."""

from collections.abc import Iterable

from tariffcheck.sdk import Expr


def total(terms: Iterable[Expr]) -> Expr:
    """The built-in `sum`, for at least one term, so that the result is always a formula."""
    first, *rest = terms
    return sum(rest, first)
