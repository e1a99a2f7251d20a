"""Metering, and disconnection and reconnection (9)."""

from tariffcheck.sdk import COUNT, MONEY, POSITIVE
from tariffcheck_bundled.al.edition import methodology
from tariffcheck_bundled.al.transition import declare_transitional
from tariffcheck_bundled.al.units import PER_CUSTOMER_YEAR, PER_RECONNECTION, VOLTAGE

metering = methodology.table("metering", "Metering and meter reading", clause="9.2")
metering_voltage = metering.input("voltage", VOLTAGE, "Voltage level", unique=True)
metering_cost = metering.input("revenue_requirement", MONEY, "Revenue requirement of metering")
customers = metering.input("customers", COUNT, "Customers connected", domain=POSITIVE)
metering_price = metering.result(
    "price",
    PER_CUSTOMER_YEAR,
    "Metering price",
    formula=metering_cost / customers,
    headline=True,
    billed_on=customers,
    rule="metering-price",
    message="The metering price is a voltage level's revenue requirement over its customers.",
    slips={
        "the price for a month, not a year": metering_cost / customers / 12,
        "the average over all voltage levels": (
            metering.sum(metering_cost) / metering.sum(customers)
        ),
    },
)
metering_transitional = declare_transitional(metering, metering_price, customers)

reconnection = methodology.section("reconnection", "Disconnection and reconnection", clause="9.3")
labour = reconnection.input("labour", MONEY, "Labour")
overhead = reconnection.input("labour_overhead", MONEY, "Labour overhead")
vehicles = reconnection.input("vehicles", MONEY, "Vehicles")
other = reconnection.input("other", MONEY, "Other allocated expenses")
reconnection_cost = reconnection.result(
    "revenue_requirement",
    MONEY,
    "Revenue requirement of reconnection",
    formula=labour + overhead + vehicles + other,
    rule="reconnection-cost",
    message="Disconnection and reconnection cost their labour, overhead, vehicles and the rest.",
)
reconnections = reconnection.input("reconnections", COUNT, "Reconnections a year", domain=POSITIVE)
reconnection_price = reconnection.result(
    "price",
    PER_RECONNECTION,
    "Reconnection price",
    formula=reconnection_cost / reconnections,
    headline=True,
    billed_on=reconnections,
    rule="reconnection-price",
    message="One price, paid on reconnection, covers the average cost of both visits.",
)
reconnection_transitional = declare_transitional(reconnection, reconnection_price, reconnections)

methodology.review(
    "service-costs",
    "Do metering, reconnection and reactive power each bear all their own costs, and no others?",
    clause="7.1.2 to 7.1.4, 9.1 to 9.3",
)
