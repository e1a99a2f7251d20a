"""The units that Serbia's methodologies share."""

from tariffcheck.sdk import price, quantity

KWH = quantity("kWh", step=1000)
KVARH = quantity("kvarh", step=1000)
KW = quantity("kW", step=1000)
PER_KWH = price("RSD/kWh", step="0.001")
PER_KVARH = price("RSD/kvarh", step="0.001")
PER_KW = price("RSD/kW", step="0.01")
