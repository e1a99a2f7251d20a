"""The bills that a sheet prints for typical customers, which its own prices must give."""

from tariffcheck.sdk import COUNT, MONEY, TEXT, between, choose, given, parameter
from tariffcheck_bundled.de.prices import Prices
from tariffcheck_bundled.de.prices.units import HOURS, KWH, OURS, PER_CUSTOMER
from tariffcheck_bundled.de.prices.yearly import KNEE

ONE_BILL = parameter("Bills a year", 1, COUNT, clause=OURS)


def declare_example_bills(prices: Prices) -> None:
    bills = prices.levels.table(
        "example_bills", "Example bill", clause="StromNEV § 17(2), (6)", may_be_absent=True
    )
    bills.input("customer", TEXT, "Customer")
    energy = bills.input("energy_kwh", KWH, "Yearly energy")
    hours = bills.input(
        "hours",
        HOURS,
        "Hours of use, with load metering",
        domain=between(0, 8784, low_open=True),
        optional=True,
    )
    metering = bills.input(
        "metering", PER_CUSTOMER, "Metering charge that the bill includes", default=0, measured=True
    )
    below, above, unmetered = prices.yearly.below, prices.yearly.above, prices.unmetered
    with_load_metering = (
        energy / hours * choose(hours < KNEE, below.charge(hours), above.charge(hours))
    )
    without = unmetered.base + energy * unmetered.energy / 100
    bill = bills.result(
        "amount",
        MONEY,
        "Example bill",
        formula=choose(given(hours), with_load_metering, without) + metering,
        rule="example-bill",
        message="An example bill must be what the sheet's own prices charge that customer.",
    )
    bill.bill_on(ONE_BILL, payer="the customer of the example")
