"""The three modules for controllable devices under § 14a EnWG (determination BK8-22/010-A)."""

from tariffcheck.sdk import (
    COUNT,
    POSITIVE,
    SIGNED,
    Expr,
    Figure,
    Methodology,
    Section,
    Table,
    between,
    choose,
    given,
    parameter,
)
from tariffcheck_bundled.de.prices.units import (
    DEVICE,
    DEVICE_ENERGY,
    HOURS,
    PER_CUSTOMER,
    PER_KWH,
)
from tariffcheck_bundled.de.prices.unmetered import Unmetered

MODULE_1, MODULE_2, MODULE_3 = (f"BK8-22/010-A, module {n}" for n in (1, 2, 3))
GROSS_FIXED_PART = parameter("Fixed part with VAT", 80, PER_CUSTOMER, clause=MODULE_1)
VAT = parameter("VAT", "19%", clause=MODULE_1)
STABILITY_FACTOR = parameter("Stability factor", "20%", clause=MODULE_1)
REDUCED_SHARE = parameter("Share of the energy price in module 2", "40%", clause=MODULE_2)
LOWEST_LOW = parameter("Lowest share of the low rate", "10%", clause=MODULE_3)
HIGHEST_LOW = parameter("Highest share of the low rate", "40%", clause=MODULE_3)
HIGHEST_HIGH = parameter("Highest multiple of the high rate", 2, clause=MODULE_3)
FEWEST_HOURS = parameter("Fewest hours a day at the high rate", 2, HOURS, clause=MODULE_3)
FEWEST_QUARTERS = parameter("Fewest quarters", 2, COUNT, clause=MODULE_3)


def declare_modules(
    methodology: Methodology, levels: Table, level: Figure, unmetered: Unmetered
) -> None:
    # A sheet may print a module on another level than the energy price that it rests on.
    has_price, price = given(unmetered.section), unmetered.energy
    anywhere = levels.first(price, where=has_price, default=price)
    low_voltage = levels.first(
        price, where=has_price & level.equals("NS"), default=choose(has_price, price, anywhere)
    )
    nearest = choose(has_price, price, low_voltage)

    reduction, fixed_part, first_applies = _module_1(methodology, levels, low_voltage)
    reduced, second_applies = _module_2(methodology, levels, nearest)
    _module_3(methodology, levels, nearest)
    methodology.require(
        "modules-agree",
        abs(reduction).equals(fixed_part + _stability_bonus(reduced / REDUCED_SHARE)),
        "Modules 1 and 2 must rest on the same energy price. Either may be the wrong one.",
        clause="BK8-22/010-A, modules 1 and 2",
        at=reduction,
        when=first_applies & second_applies & ~levels.any(has_price),
        unit=PER_CUSTOMER,
        billed_on=-1,
        payer=DEVICE,
    )


def _module(
    methodology: Methodology, levels: Table, number: int, clause: str, since: int
) -> tuple[Section, Expr]:
    """A module's section, and the condition that its rules apply."""
    section = levels.section(
        f"module_{number}", f"§ 14a module {number}", clause=clause, may_be_absent=True
    )
    methodology.require(
        "module-year",
        methodology.year >= since,
        "Modules 1 and 2 exist from 2024, and module 3 from April 2025. This one is not checked "
        "on an earlier sheet: is the year right?",
        clause="BK8-22/010-A",
        at=section,
        when=given(section) & (methodology.year < since),
        severity="warning",
    )
    return section, given(section) & (methodology.year >= since)


def _stability_bonus(energy_price: Expr) -> Expr:
    return STABILITY_FACTOR * DEVICE_ENERGY * energy_price / 100


def _module_1(
    methodology: Methodology, levels: Table, energy_price: Expr
) -> tuple[Figure, Expr, Expr]:
    section, applies = _module(methodology, levels, 1, MODULE_1, since=2024)
    # Sheets print the reduction with either sign.
    reduction = section.input(
        "reduction", PER_CUSTOMER, "Yearly reduction in module 1", domain=SIGNED, measured=True
    )
    # A result, since operators round it to 67.23 before they add the bonus.
    fixed_part = section.result(
        "fixed_part",
        PER_CUSTOMER,
        "Fixed part",
        formula=GROSS_FIXED_PART / (1 + VAT),
        rule="module-1-fixed-part",
        message="The fixed part of module 1 is 80 EUR net of VAT.",
    )
    net = fixed_part + _stability_bonus(energy_price)
    methodology.require(
        "module-1",
        abs(reduction).equals(net),
        "Module 1 takes off 80 EUR net of VAT, and 20% of what 3,750 kWh cost at the energy price "
        "without load metering.",
        clause=MODULE_1,
        at=reduction,
        when=applies,
        unit=PER_CUSTOMER,
        billed_on=-1,
        payer=DEVICE,
        slips={
            "the reduction with VAT": net * (1 + VAT),
            "computed with the 80 EUR including VAT": net - fixed_part + GROSS_FIXED_PART,
        },
    )
    return reduction, fixed_part, applies


def _module_2(methodology: Methodology, levels: Table, energy_price: Expr) -> tuple[Figure, Expr]:
    section, applies = _module(methodology, levels, 2, MODULE_2, since=2024)
    reduced = section.input("energy_price", PER_KWH, "Energy price in module 2", measured=True)
    methodology.require(
        "module-2",
        reduced.equals(REDUCED_SHARE * energy_price),
        "Module 2 charges 40% of the energy price without load metering.",
        clause=MODULE_2,
        at=reduced,
        when=applies,
        billed_on=DEVICE_ENERGY / 100,
        payer=DEVICE,
        slips={"reduced by 40%, not to 40%": (1 - REDUCED_SHARE) * energy_price},
    )
    return reduced, applies


def _module_3(methodology: Methodology, levels: Table, energy_price: Expr) -> None:
    section, applies = _module(methodology, levels, 3, MODULE_3, since=2025)
    standard = section.input(
        "standard", PER_KWH, "Standard rate", symbol="ST", domain=POSITIVE, measured=True
    )
    high = section.input("high", PER_KWH, "High rate", symbol="HT", measured=True)
    low = section.input("low", PER_KWH, "Low rate", symbol="NT", measured=True)
    hours = section.input(
        "high_hours", HOURS, "Hours a day at the high rate", domain=between(0, 24), optional=True
    )
    quarters = section.input(
        "quarters", COUNT, "Quarters with the three rates", domain=between(0, 4), optional=True
    )
    energy, payer = DEVICE_ENERGY / 100, f"{DEVICE}, all at this rate"
    for bound in (low >= LOWEST_LOW * standard, low <= HIGHEST_LOW * standard):
        methodology.require(
            "module-3-low-rate",
            bound,
            "Module 3's low rate must be between 10% and 40% of its standard rate.",
            clause=MODULE_3,
            at=low,
            when=applies,
            billed_on=energy,
            payer=payer,
        )
    methodology.require(
        "module-3-high-rate",
        high <= HIGHEST_HIGH * standard,
        "Module 3's high rate may be at most twice its standard rate.",
        clause=MODULE_3,
        at=high,
        when=applies,
        billed_on=energy,
        payer=payer,
    )
    methodology.require(
        "module-3-order",
        high >= standard,
        "Module 3's high rate is below its standard rate.",
        clause=MODULE_3,
        at=high,
        when=applies & (low < standard),
        own=True,
        billed_on=energy,
        payer=payer,
    )
    methodology.require(
        "module-3-standard-rate",
        standard.equals(energy_price),
        "Module 3's standard rate should be the energy price without load metering. "
        "This reading is not verified against the determination.",
        clause=MODULE_3,
        at=standard,
        when=applies,
        severity="warning",
        billed_on=energy,
        payer=payer,
    )
    for figure, fewest in ((hours, FEWEST_HOURS), (quarters, FEWEST_QUARTERS)):
        methodology.require(
            "module-3-times",
            figure >= fewest,
            "The high rate must apply for at least two hours a day, in at least two quarters.",
            clause=MODULE_3,
            at=figure,
            when=applies & given(figure),
        )
    methodology.review(
        "module-3-windows",
        "Does the high rate apply for two hours a day or more, in two quarters or more, with the "
        "same windows in each? Do the rates leave a standard household's bill unchanged?",
        clause=MODULE_3,
        at=section,
        when=applies,
    )
