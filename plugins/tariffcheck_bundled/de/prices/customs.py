"""Prices that operators derive from the yearly ones by custom. A departure is only a note."""

from tariffcheck.sdk import COUNT, Methodology, Table, choose, given, parameter
from tariffcheck_bundled.de.prices.units import (
    CUSTOMER,
    HOURS,
    OURS,
    PEAK,
    PER_CUSTOMER,
    PER_KW,
    PER_KWH,
)
from tariffcheck_bundled.de.prices.unmetered import Unmetered
from tariffcheck_bundled.de.prices.yearly import Yearly

CUSTOM = "custom"
MONTHLY = "custom, beside StromNEV § 19(1)"
DAILY = "custom, after BK6-20-160"
NOT_LAW = "The ordinance does not demand it."
MONTHS_TO_A_YEAR = parameter("Months that cost as much as a year", 6, COUNT, clause=MONTHLY)
SEASON_MONTHS = parameter("Months of the customer's season", 3, COUNT, clause=OURS)
SEASON_HOURS = parameter("Hours of use in the customer's season", 1000, HOURS, clause=OURS)
RESERVE_SHARES = {200: "25%", 400: "30%", 600: "35%"}
LEAP_YEARS = range(2008, 2033, 4)


def declare_customs(
    methodology: Methodology, levels: Table, yearly: Yearly, unmetered: Unmetered
) -> None:
    _monthly(methodology, levels, yearly)
    _reserve(methodology, levels, yearly)
    _daily(methodology, yearly, unmetered)


def _monthly(methodology: Methodology, levels: Table, yearly: Yearly) -> None:
    monthly = levels.section(
        "monthly", "Monthly prices", clause="StromNEV § 19(1)", may_be_absent=True
    )
    capacity = monthly.input("capacity_price", PER_KW, "Monthly capacity price", measured=True)
    energy = monthly.input("energy_price", PER_KWH, "Monthly system's energy price", measured=True)
    methodology.require(
        "monthly-capacity-price",
        capacity.equals(yearly.above.capacity / MONTHS_TO_A_YEAR),
        f"The monthly capacity price is usually a sixth of the yearly one from 2,500 h. {NOT_LAW}",
        clause=MONTHLY,
        at=capacity,
        when=given(monthly) & yearly.undisputed,
        severity="note",
        billed_on=PEAK * SEASON_MONTHS,
        payer=f"{CUSTOMER} for three months",
    )
    methodology.require(
        "monthly-energy-price",
        energy.equals(yearly.above.energy),
        f"The monthly system usually has the energy price from 2,500 h. {NOT_LAW}",
        clause=MONTHLY,
        at=energy,
        when=given(monthly) & yearly.undisputed,
        severity="note",
        billed_on=PEAK * SEASON_HOURS / 100,
        payer=f"{CUSTOMER} and 100,000 kWh",
    )
    for days in (28, 29, 30, 31):
        label = f"Daily capacity price in a month of {days} days"
        daily = monthly.input(f"daily_{days}", PER_KW, label, optional=True, measured=True)
        methodology.require(
            "daily-price",
            daily.equals(capacity / days),
            f"A daily price is usually the monthly one over the days of the month. {NOT_LAW}",
            clause=DAILY,
            at=daily,
            when=given(daily),
            severity="note",
            billed_on=PEAK * days,
            payer=f"{CUSTOMER} for one month",
        )


def _reserve(methodology: Methodology, levels: Table, yearly: Yearly) -> None:
    reserve = levels.section("reserve", "Reserve capacity", clause=CUSTOM, may_be_absent=True)
    for hours, percent in RESERVE_SHARES.items():
        label = f"Price of reserve capacity up to {hours} h"
        figure = reserve.input(f"up_to_{hours}", PER_KW, label, optional=True, measured=True)
        share = parameter(f"Share for reserve up to {hours} h", percent, clause=CUSTOM)
        methodology.require(
            "reserve-price",
            figure.equals(share * yearly.specific_cost),
            "Reserve capacity for up to 200, 400 and 600 h usually costs 25, 30 and 35% of what "
            f"a kW pays at 8,760 h. {NOT_LAW}",
            clause=CUSTOM,
            at=figure,
            when=given(figure) & yearly.undisputed,
            severity="note",
            billed_on=PEAK,
            payer="a customer who reserves 100 kW",
        )


def _daily(methodology: Methodology, yearly: Yearly, unmetered: Unmetered) -> None:
    days = choose(methodology.year.is_in(*LEAP_YEARS), 366, 365)
    below, above = yearly.below, yearly.above
    for section, figure, unit, billed_on, payer in (
        (below.section, below.capacity, PER_KW, PEAK * days, CUSTOMER),
        (above.section, above.capacity, PER_KW, PEAK * days, CUSTOMER),
        (unmetered.section, unmetered.base, PER_CUSTOMER, days, "a household"),
    ):
        label = f"{figure.label}, per day"
        daily = section.input(f"daily_{figure.key}", unit, label, optional=True, measured=True)
        applies = given(daily) if section is unmetered.section else given(daily) & yearly.undisputed
        methodology.require(
            "daily-price",
            daily.equals(figure / days),
            f"A daily price is usually the yearly one over the days of the year. {NOT_LAW}",
            clause=DAILY,
            at=daily,
            when=applies,
            severity="note",
            billed_on=billed_on,
            payer=payer,
        )
