"""The units of a filing, each with the coarsest rounding that it allows."""

from tariffcheck.sdk import COUNT, category, number, parameter, price, quantity

VOLTAGE = category("high", "medium", "low")
"""The levels of 8.3. Customers at the 110/x kV transformers are on the high one."""

GWH = quantity("GWh", step=1)
MW = quantity("MW", step=1)
KWH = quantity("kWh", step=1000)
KW = quantity("kW", step=100)

# One customer's meter readings, ratings and distances.
METERED_KWH = quantity("metered kWh", step=1)
METERED_KW = quantity("metered kW", step=1)
KVARH = quantity("kvarh", step=1)
RATED_KW = number("rated kW", step=1)
KVA = number("kVA", step=1)
METRES = number("m", step=1)

PER_KWH = price("ALL/kWh", step="0.01")
PER_KW_MONTH = price("ALL/kW/month", step=1)
PER_CUSTOMER_YEAR = price("ALL/customer/year", step=1)
PER_CONNECTION = price("ALL/connection", step=100)
PER_RECONNECTION = price("ALL/reconnection", step=1)
PER_METRE = price("ALL/m", step=1)
PER_BILL = price("ALL/bill", step=1)

KWH_PER_GWH = parameter("kWh in a GWh", 1_000_000, clause="4.1")
ONE_BILL = parameter("Bills", 1, COUNT, clause="3.10")
"""What a single customer's charge is billed on, so that the threshold judges it by its size."""
