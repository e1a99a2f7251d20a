"""The correction element (IV.2.6)."""

from typing import NamedTuple

from tariffcheck.sdk import MONEY, SIGNED, Expr, Figure, Section, needs_basis
from tariffcheck_bundled.rs.network.plausibility import doubt_large_correction
from tariffcheck_bundled.rs.transmission.edition import FIRST_YEAR, methodology

CLAUSE = "IV.2.6"
MESSAGE = (
    "The correction is last year's justified revenue, on actual figures, less its actual revenue."
)


class Correction(NamedTuple):
    element: Figure
    shortfall: Figure
    """What this year leaves for the next one to correct."""


def declare_correction(activity: Section, revenue_without: Expr, unproven: Expr) -> Correction:
    """A correction above the share `unproven` of the revenue without it needs its basis."""
    previous_year = activity.section(
        "previous_year", "Outturn of the year before", clause=CLAUSE, required=False
    )
    justified, actual = _revenues(previous_year)
    element = activity.input(
        "correction", MONEY, "Correction element", symbol="KE", clause=CLAUSE, domain=SIGNED
    )
    element.derive(justified - actual, when=methodology.year != FIRST_YEAR, message=MESSAGE)
    needs_basis(
        "correction-basis",
        element,
        previous_year,
        clause=CLAUSE,
        above=unproven * abs(revenue_without),
    )
    doubt_large_correction(methodology, element, revenue_without)
    methodology.limit(
        "first-year-correction",
        element,
        "The correction element is zero in the first regulatory period, 2007.",
        clause=CLAUSE,
        equals=0,
        when=methodology.year.equals(FIRST_YEAR),
    )

    outturn = activity.section(
        "outturn",
        "Outturn of this year, once known",
        clause=CLAUSE,
        required=False,
        may_be_absent=True,
    )
    justified, actual = _revenues(outturn)
    shortfall = outturn.result(
        "shortfall",
        MONEY,
        "Shortfall to correct next year",
        formula=justified - actual,
        rule="outturn",
        message="The shortfall is the year's justified revenue less its actual revenue.",
    )
    return Correction(element, shortfall)


def _revenues(section: Section) -> tuple[Figure, Figure]:
    justified = section.input("justified_revenue", MONEY, "Revenue justified on actual figures")
    return justified, section.input("actual_revenue", MONEY, "Actual revenue")
