"""The year columns, from T−2 to T+2 (2). Each is a row of the filing's `years`."""

from tariffcheck.sdk import Expr, Term, category, match
from tariffcheck_bundled.xk.edition import is_three_year, methodology

OLDEST = "t_minus_2_actual"
LAST_ALLOWED = "t_minus_1_allowed"
LAST_ACTUAL = "t_minus_1_actual"
REQUESTED = "t_requested"
SECOND = "t_plus_1_indicative"
THIRD = "t_plus_2_indicative"
COLUMNS = (OLDEST, LAST_ALLOWED, LAST_ACTUAL, REQUESTED, SECOND, THIRD)

years = methodology.table("years", "Years", clause="2")
column = years.input("column", category(*COLUMNS), "Column", unique=True)

is_past = column.is_in(OLDEST, LAST_ALLOWED, LAST_ACTUAL)
is_requested = column.equals(REQUESTED)
# In an annual review T+2 is inactive: it may be left out, or hold a copy of T+1.
is_later = column.equals(SECOND) | (column.equals(THIRD) & is_three_year)
is_under_review = is_requested | is_later
follows_a_column = column.equals(LAST_ACTUAL) | is_under_review


def in_column(name: str, term: Term) -> Expr:
    return years.lookup(term, where=column.equals(name))


def requested(term: Term) -> Expr:
    """`term` in the tariff year."""
    return in_column(REQUESTED, term)


def last_allowed(term: Term) -> Expr:
    """`term` as ERO allowed it for the year before."""
    return in_column(LAST_ALLOWED, term)


def last_actual(term: Term) -> Expr:
    """`term` as it turned out in the year before."""
    return in_column(LAST_ACTUAL, term)


def year_before(term: Term) -> Expr:
    """`term` in the column that this one follows. Actuals follow actuals; T follows the allowed."""
    before = {LAST_ACTUAL: OLDEST, REQUESTED: LAST_ALLOWED, SECOND: REQUESTED, THIRD: SECOND}
    return match(column, {name: in_column(earlier, term) for name, earlier in before.items()})


for name in COLUMNS:
    methodology.require(
        "year-columns",
        years.any(column.equals(name)),
        f'The years must include the column "{name}".',
        clause="2",
        at=methodology.year,
        when=is_three_year if name == THIRD else None,
    )
methodology.review(
    "reasonable-costs",
    "Are the requested costs and sales reasonable beside the actuals of T−2 and T−1?",
    clause="2",
)
