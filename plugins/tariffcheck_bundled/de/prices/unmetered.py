"""The prices without load metering (§ 17(6))."""

from dataclasses import dataclass

from tariffcheck.sdk import POSITIVE, Figure, Methodology, Section, Table
from tariffcheck_bundled.de.prices.units import PER_CUSTOMER, PER_KWH

CLAUSE = "StromNEV § 17(6)"


@dataclass(frozen=True)
class Unmetered:
    section: Section
    base: Figure
    energy: Figure


def declare_unmetered(methodology: Methodology, levels: Table) -> Unmetered:
    section = levels.section(
        "no_load_metering", "Prices without load metering", clause=CLAUSE, required=False
    )
    base = section.input(
        "base_price", PER_CUSTOMER, "Yearly base price", symbol="GP", optional=True, measured=True
    )
    energy = section.input(
        "energy_price",
        PER_KWH,
        "Energy price without load metering",
        symbol="AP",
        domain=POSITIVE,
        measured=True,
    )
    methodology.review(
        "reasonable-proportion",
        "Is the base price in reasonable proportion to the energy price, and are both to what "
        "the same load profile would pay with load metering?",
        clause=CLAUSE,
        at=section,
    )
    return Unmetered(section, base, energy)
