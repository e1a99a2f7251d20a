"""Units. NESO publishes tariffs to six places."""

from tariffcheck.sdk import number, parameter, price, quantity

ZONE = number("number", step=1)
KW = quantity("kW", step=1000)
KWH = quantity("kWh", step=1_000_000)
PER_KW = price("GBP/kW", step="0.000001")
PENCE_PER_KWH = price("p/kWh", step="0.000001")

PENCE = parameter("Pence in a pound", 100, price("p/GBP", step=1), clause="the currency")
