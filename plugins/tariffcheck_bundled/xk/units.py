"""The model's units, each with the coarsest rounding that an honest filer would use."""

from tariffcheck.sdk import between, number, price, quantity

MWH = quantity("MWh", step=100)  # The energy balance is kept in GWh, to one decimal.
KWH = quantity("kWh", step=1000)
KVARH = quantity("kvarh", step=1000)
KW = quantity("kW", step=100)
HOURS = number("hours", step=1)
MONTHS = number("months", step=1)
KWH_A_MONTH = number("kWh/month", step=1)

PER_MWH = price("EUR/MWh", step="0.01")
PER_KWH = price("EUR/kWh", step="0.0001")
PER_KVARH = price("EUR/kvarh", step="0.0001")
PER_KW = price("EUR/kW", step="0.01")
PER_KW_YEAR = price("EUR/kW/year", step="0.01")
PER_CUSTOMER_YEAR = price("EUR/customer/year", step="0.01")
PER_MONTH = price("EUR/month", step="0.01")
# The market operator's charge is a few thousandths of a cent.
PER_KWH_TRANSMITTED = price("EUR/kWh transmitted", step="0.000001")

KWH_PER_MWH = 1000
MONTHS_A_YEAR = 12

CHANGE = between(-1, None)
"""The domain of a relative change, which may exceed 100%."""
