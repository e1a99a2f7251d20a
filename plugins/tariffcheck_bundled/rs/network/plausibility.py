"""Our own warnings on a correction and on planned volumes."""

from tariffcheck.sdk import Expr, Figure, can_deliver, number, parameter, taken_as
from tariffcheck_bundled.rs.network.edition import Network
from tariffcheck_bundled.rs.units import KVARH

HOURS_IN_A_MONTH = parameter(
    "Hours in a twelfth of a leap year", 732, number("h", step=1), clause="the calendar"
)


def doubt_large_correction(network: Network, correction: Figure, revenue_without: Expr) -> None:
    network.require(
        "large-correction",
        correction <= network.usual_correction * abs(revenue_without),
        "The correction is unusually large beside the revenue that it corrects.",
        clause=correction.clause,
        at=correction,
        own=True,
    )


def doubt_low_power(monthly_sum: Expr, energy: Expr, *, at: Figure) -> None:
    can_deliver(
        "power-delivers", energy, monthly_sum, clause=at.clause, at=at, hours=HOURS_IN_A_MONTH
    )


def doubt_low_reactive(network: Network, reactive: Expr, energy: Expr, *, at: Figure) -> None:
    network.require(
        "reactive-volume",
        reactive >= network.least_reactive * taken_as(energy, KVARH),
        "There is unusually little reactive energy beside active energy, which lifts its price.",
        clause=at.clause,
        at=at,
        own=True,
    )


def doubt_large_transit(network: Network, transit: Figure, energy: Expr) -> None:
    usual = network.setting("usual_transit", "Most usual share of transit and exports", "30%")
    network.require(
        "large-transit",
        transit <= usual * energy,
        "An unusually large share of the energy bears losses and pays no tariff.",
        clause=transit.clause,
        at=transit,
        own=True,
    )
