"""The yearly prices, which are a level's specific cost times its simultaneity function.

A capacity price is the cost times a line's starting value, and an energy price the cost times its
slope (§ 17(3) to (5)). So the conditions of Anlage 4 on the function bind the prices themselves.
"""

from dataclasses import dataclass

from tariffcheck.sdk import (
    FLAG,
    SIGNED,
    Expr,
    Figure,
    Methodology,
    Section,
    Table,
    choose,
    given,
    parameter,
)
from tariffcheck_bundled.de.prices.units import CUSTOMER, HOURS, OURS, PEAK, PER_KW, PER_KWH

RANGE = "StromNEV Anlage 4 no. 1"
SHAPE = "StromNEV Anlage 4 no. 4"
KNEE = parameter("Hours at which the lines meet", 2500, HOURS, clause=SHAPE)
FULL_YEAR = parameter("Hours of a full year", 8760, HOURS, clause=SHAPE)
HIGHEST_START = parameter("Highest degree at zero hours", "20%", clause=SHAPE)
TRANSMISSION_STARTS = {
    "HöS": parameter("Degree at zero hours in extra-high voltage", "10%", clause=SHAPE),
    "HöS/HS": parameter("Degree at zero hours in its transformation", "15%", clause=SHAPE),
}
UNIFORM_SINCE = 2023  # § 3(3)

# Rounding explains a step of 0.26 EUR/kW between the lines, and blurs it by as much again. This
# only decides whether a second rule stays quiet, never whether the lines meet.
CLEAR_STEP = parameter("Step beyond any rounding", "0.53", PER_KW, clause=OURS)


@dataclass(frozen=True)
class Line:
    """The two prices for one range of hours of use."""

    section: Section
    capacity: Figure
    energy: Figure

    def charge(self, hours: Expr) -> Expr:
        """What a kW of peak pays in a year, in EUR."""
        return self.capacity + hours * self.energy / 100


@dataclass(frozen=True)
class Yearly:
    below: Line
    above: Line
    specific_cost: Figure
    undisputed: Expr
    """Nothing casts doubt on the yearly prices, so that other prices can be held against them."""
    is_transmission: Figure


def declare_yearly(methodology: Methodology, levels: Table, level: Figure) -> Yearly:
    below = _line(levels, "below_2500", "below 2,500 h")
    above = _line(levels, "from_2500", "from 2,500 h")
    cost = levels.result(
        "specific_cost",
        PER_KW,
        "Specific yearly cost",
        formula=above.charge(FULL_YEAR),
        clause=SHAPE,
        message="The degree is 1 at 8,760 h, so a kW then pays the level's specific cost.",
    )
    step = levels.result(
        "step",
        PER_KW,
        "Step between the lines",
        formula=below.charge(KNEE) - above.charge(KNEE),
        clause=SHAPE,
        rule="step-between-lines",
        message="The step is what a kW pays at 2,500 h on the lower line, less on the upper.",
    )
    either = given(below.section) | given(above.section)
    both = given(below.section) & given(above.section)
    lines_agree = abs(step) <= CLEAR_STEP
    in_range = _signs(methodology, below, above, both)
    methodology.require(
        "lines-meet",
        below.charge(KNEE).equals(above.charge(KNEE)),
        "At 2,500 hours of use, a kW must pay the same at the prices below 2,500 h as at those "
        "from 2,500 h. Any of the four prices may be the wrong one.",
        clause=SHAPE,
        at=levels,
        when=either & (in_range | lines_agree),
        unit=PER_KW,
        billed_on=PEAK,
        payer=f"{CUSTOMER} just below 2,500 h",
    )

    # A wrong price opens a step and may move the start too. That is one mistake, so the start is
    # wrong only by more than a clear step could explain.
    highest_start = HIGHEST_START * cost
    methodology.require(
        "degree-at-zero",
        below.capacity <= highest_start + choose(step > CLEAR_STEP, step, 0),
        "The capacity price below 2,500 h may be at most 20% of what a kW pays at 8,760 h.",
        clause=SHAPE,
        at=below.capacity,
        when=either & (in_range | lines_agree),
        billed_on=PEAK,
        payer=f"{CUSTOMER} with next to no hours of use",
    )
    methodology.require(
        "no-cost",
        cost > 0,
        "The prices from 2,500 h charge nothing for a full year's use, so they cannot come from "
        "the level's costs. Leave out prices that are not offered.",
        clause="StromNEV § 17(3)",
        at=above.section,
        when=given(above.section) & (cost <= 0) & in_range & (~both | lines_agree),
    )
    may_start_right = lines_agree & in_range & (below.capacity <= highest_start + CLEAR_STEP)
    is_transmission = _transmission_starts(methodology, level, below, cost, may_start_right)
    methodology.require(
        "ranges-swapped",
        below.capacity <= above.capacity,
        "The capacity price is higher below 2,500 h than from 2,500 h: the ranges look swapped.",
        clause=RANGE,
        at=below.capacity,
        when=both & may_start_right,
        own=True,
        billed_on=PEAK,
        payer=f"{CUSTOMER} with next to no hours of use",
    )
    in_order = lines_agree & (below.capacity <= above.capacity)
    return Yearly(below, above, cost, in_range & (~both | in_order), is_transmission)


def _line(levels: Table, key: str, hours: str) -> Line:
    section = levels.section(
        key, f"Yearly prices {hours}", clause="StromNEV § 17(2)", required=False
    )
    capacity, energy = (
        section.input(key, unit, f"{label} {hours}", symbol=symbol, domain=SIGNED, measured=True)
        for key, unit, label, symbol in (
            ("capacity_price", PER_KW, "Capacity price", "LP"),
            ("energy_price", PER_KWH, "Energy price", "AP"),
        )
    )
    return Line(section, capacity, energy)


def _signs(methodology: Methodology, below: Line, above: Line, both: Expr) -> Expr:
    """Declare what a minus sign alone gives away, and return the condition that there is none.

    On a single line these rules run only where they fail, so that no sheet passes on them alone.
    """
    at_knee = PEAK * KNEE / 100
    in_range = []
    for line, figure, billed_on, reason in (
        (below, below.capacity, PEAK, "be below 0 at zero hours"),
        (below, below.energy, at_knee, "fall as the hours of use rise"),
        (above, above.energy, at_knee, "be above 1 at 2,500 h"),
    ):
        methodology.require(
            "degree-range",
            figure >= 0,
            f"This price cannot be negative: the degree of simultaneity would {reason}.",
            clause=RANGE,
            at=figure,
            when=given(line.section) & (both | (figure < 0)),
            billed_on=billed_on,
            payer=f"{CUSTOMER} at 2,500 h",
        )
        about_zero = parameter("Lowest price that rounds to 0", "-0.005", figure.unit, clause=OURS)
        in_range.append(~given(line.section) | (figure > about_zero))
    return in_range[0] & in_range[1] & in_range[2]


def _transmission_starts(
    methodology: Methodology, level: Figure, below: Line, cost: Figure, undisputed: Expr
) -> Figure:
    """Distributors have these levels too, so only the filing can say whom the rule binds."""
    is_transmission = methodology.input(
        "transmission_operator",
        FLAG,
        "Transmission operator responsible for a control area",
        clause=SHAPE,
        optional=True,
    )
    for name, start in TRANSMISSION_STARTS.items():
        methodology.require(
            "transmission-degree-at-zero",
            below.capacity.equals(start * cost),
            "A transmission operator's capacity price below 2,500 h is 10% of what a kW pays at "
            "8,760 h in extra-high voltage, and 15% in the transformation from it.",
            clause=SHAPE,
            at=below.capacity,
            when=(
                level.equals(name)
                & (methodology.year >= UNIFORM_SINCE)
                & is_transmission
                & undisputed
            ),
            billed_on=PEAK,
            payer=f"{CUSTOMER} with next to no hours of use",
        )
    return is_transmission
