"""The yearly deadlines of ARegV § 4(4)."""

from datetime import date, timedelta

from tariffcheck.sdk import Expr, Figure, choose, make_date
from tariffcheck_bundled.de.revenue_cap.edition import LAST_YEAR, methodology

FIRST_APPLICATION = 2017  # § 34(4)


def _first_working_day(day: date) -> date:
    """New Year's Day is the only holiday near either deadline."""
    while day.weekday() >= 5 or (day.month, day.day) == (1, 1):
        day += timedelta(days=1)
    return day


def declare_deadline(
    rule: str, applied_on: Figure, year: Expr, month: int, day: int, message: str, clause: str
) -> None:
    due = latest = make_date(year, month, day)
    for each in range(FIRST_APPLICATION, LAST_YEAR + 2):
        moved = _first_working_day(date(each, month, day))
        if moved != date(each, month, day):
            is_then = year.equals(each)
            latest = choose(is_then, make_date(moved.year, moved.month, moved.day), latest)
    methodology.require(rule, applied_on <= latest, message, clause=clause, at=applied_on)
    methodology.require(
        "weekend-deadline",
        (applied_on <= due) | (applied_on > latest),
        "The deadline fell on a weekend, and this is dated after it, by the next working day. "
        "The ordinance does not say whether that is in time.",
        clause=clause,
        at=applied_on,
        severity="warning",
    )
