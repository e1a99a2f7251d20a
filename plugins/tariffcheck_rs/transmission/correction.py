"""The correction element (IV.2.6)."""

from typing import NamedTuple

from tariffcheck.sdk import MONEY, SIGNED, Figure, Section
from tariffcheck_rs.transmission.edition import FIRST_YEAR, methodology

CLAUSE = "IV.2.6"
MESSAGE = (
    "The correction is last year's justified revenue, on actual figures, less its actual revenue."
)


class Correction(NamedTuple):
    element: Figure
    shortfall: Figure
    """What this year leaves for the next one to correct."""


def declare_correction(activity: Section) -> Correction:
    justified, actual = _outturn(activity, "previous_year", "Outturn of the year before")[1:]
    element = activity.input(
        "correction", MONEY, "Correction element", symbol="KE", clause=CLAUSE, domain=SIGNED
    )
    element.derive(justified - actual, when=methodology.year > FIRST_YEAR, message=MESSAGE)
    methodology.limit(
        "first-year-correction",
        element,
        "The correction element is zero in the first regulatory period, 2007.",
        clause=CLAUSE,
        equals=0,
        when=methodology.year.equals(FIRST_YEAR),
    )

    outturn, justified, actual = _outturn(activity, "outturn", "Outturn of this year, once known")
    shortfall = outturn.result(
        "shortfall",
        MONEY,
        "Shortfall to correct next year",
        formula=justified - actual,
        rule="outturn",
        message="The shortfall is the year's justified revenue less its actual revenue.",
    )
    return Correction(element, shortfall)


def _outturn(activity: Section, key: str, label: str) -> tuple[Section, Figure, Figure]:
    section = activity.section(key, label, clause=CLAUSE, required=False)
    justified = section.input("justified_revenue", MONEY, "Revenue justified on actual figures")
    return section, justified, section.input("actual_revenue", MONEY, "Actual revenue")
