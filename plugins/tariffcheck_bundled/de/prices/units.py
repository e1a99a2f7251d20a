"""The units of a price sheet, and the customers on whose yearly bills mistakes are shown."""

from tariffcheck.sdk import number, parameter, price, quantity

PER_KW = price("EUR/kW", step="0.01")
PER_KWH = price("ct/kWh", step="0.01")
PER_CUSTOMER = price("EUR", step="0.01")
KW = quantity("kW", step=1)
KWH = quantity("kWh", step=1)
HOURS = number("h", step=1)

OURS = "tariffcheck's own"
PEAK = parameter("Peak of the customer", 100, KW, clause=OURS)
CUSTOMER = "a customer of 100 kW"
DEVICE_ENERGY = parameter("Yearly energy of a device", 3750, KWH, clause="BK8-22/010-A")
DEVICE = "a controllable device of 3,750 kWh"
