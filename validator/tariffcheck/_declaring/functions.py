"""The functions that formulas may call, beside Python's own operators."""

from __future__ import annotations

from collections.abc import Callable, Mapping

from tariffcheck._declaring.expressions import Expr, Fixed, Formula, Term, apply, as_expr
from tariffcheck._declaring.figures import Figure, Section
from tariffcheck._model.expressions import Const, Dated, Here, Solve, TakenAs, Undefined, Unknown
from tariffcheck._model.figures import Given
from tariffcheck._model.units import RATE, Number, Unit, coarsest_step, exact


def parameter(label: str, value: Number, unit: Unit | None = None, *, clause: str) -> Expr:
    """A value that the legal text fixes. `"35%"` is a rate."""
    return Fixed(constant(label, value, unit, clause))


def constant(label: str, value: Number, unit: Unit | None, clause: str) -> Const:
    if unit is None and isinstance(value, str) and value.endswith("%"):
        unit = RATE
    return Const(exact(value), unit, label, clause)


def dated(
    label: str,
    values: Mapping[int, Number],
    unit: Unit | None = None,
    *,
    clause: str,
    last_year: int | None = None,
) -> Expr:
    """A parameter that changed over time: each value holds from its year on.

    Before the first year and after `last_year`, what depends on it is not checked.
    """
    constants = {year: constant(label, value, unit, clause) for year, value in values.items()}
    return Fixed(Dated(constants, last_year))


def minimum(*terms: Term) -> Expr:
    """The least of `terms`."""
    return apply("min", *terms)


def maximum(*terms: Term) -> Expr:
    """The greatest of `terms`."""
    return apply("max", *terms)


def rounded(term: Term, step: Number = 1) -> Expr:
    """`term` at the nearest multiple of `step`, where the text itself rounds. A half goes up."""
    return apply("round", term, coarsest_step(step))


def choose(condition: Expr, then: Term, otherwise: Term) -> Expr:
    """`then` where `condition` holds, else `otherwise`. The other branch is never needed."""
    return apply("choose", condition, then, otherwise)


def match(subject: Expr, cases: Mapping[str, Term], otherwise: Term | None = None) -> Expr:
    """The case that a category selects. Without `otherwise`, a case left out is a finding."""
    label = getattr(subject, "label", "category").lower()
    missing = undefined(f"the methodology gives no value for this {label}")
    result = missing if otherwise is None else as_expr(otherwise)
    for choice, value in reversed(list(cases.items())):
        result = choose(subject.equals(choice), value, result)
    return result


def undefined(reason: str) -> Expr:
    """A branch for which the methodology has no value. Reaching it is a finding."""
    return Formula(lambda _: Undefined(reason))


def given(target: Figure | Section) -> Expr:
    """The condition that the filing holds a figure, a section or any row of a table."""
    return Formula(lambda frozen: Given(frozen.place(target)))


def here(term: Expr) -> Expr:
    """`term` in the formula's own row, for use inside a sum or lookup over the same table."""
    body = as_expr(term)
    return Formula(lambda frozen: Here(frozen.node(body)))


def taken_as(term: Term, unit: Unit) -> Expr:
    """`term`, counted as being in `unit`: for a legal formula whose units do not work out."""
    body = as_expr(term)
    return Formula(lambda frozen: TakenAs(frozen.node(body), unit))


def solve(residual: Callable[[Expr], Expr], *, low: Number, high: Number) -> Expr:
    """The value between `low` and `high` that makes `residual` zero. It must be monotonic there."""
    unknown, ends = Unknown(), (exact(low), exact(high))
    body = residual(Formula(lambda _: unknown))
    return Formula(lambda frozen: Solve(unknown, frozen.node(body), *ends))


def add_months(day: Term, months: Term) -> Expr:
    """The same day of the month, `months` later or earlier, or that month's last day."""
    return apply("add_months", day, months)


def make_date(year: Term, month: Term, day: Term) -> Expr:
    """A date from its parts."""
    return apply("date", year, month, day)


def year_of(day: Term) -> Expr:
    """The calendar year of a date."""
    return apply("year_of", day)


def days_between(start: Term, end: Term) -> Expr:
    """The number of days from `start` to `end`."""
    return apply("days_between", start, end)
