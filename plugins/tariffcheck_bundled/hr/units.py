"""The study's units, each at the coarsest step to which it prints them."""

from tariffcheck.sdk import RATE, Expr, between, parameter, price, quantity

MWH = quantity("MWh", step=100)
MVARH = quantity("Mvarh", step=100)
KW = quantity("kW", step=100)
MVA = quantity("MVA", step="0.1")
EURO = quantity("EUR", step=1000)
SHARE = RATE.with_step("0.001")
MAY_PASS_WHOLE = between(0, None)
"""The domain of a share near 100%, which rounding or an earlier mistake can carry above it."""

KUNA_PER_EURO = price("HRK/EUR", step="0.01")
EURO_PER_MWH = price("EUR/MWh", step="0.01")
LIPA_PER_KWH = price("lp/kWh", step="0.01")
LIPA_PER_KVARH = price("lp/kvarh", step="0.01")
CENTS_PER_KWH = price("euro cents/kWh", step="0.01")
PER_KW_MONTH = price("HRK/kW/month", step="0.01")

# A kuna has 100 lipa and a MWh 1,000 kWh, so a lipa per kWh is 10 kuna per MWh.
_KUNA_PER_MWH = parameter("Kuna per MWh at one lipa per kWh", 10, clause="slide 30")


def kuna_per_lipa(mwh: Expr) -> Expr:
    """What each lipa per kWh of a fee collects from a quantity of energy."""
    return mwh * _KUNA_PER_MWH


def lipa_per_kwh(kuna: Expr, mwh: Expr) -> Expr:
    """The price that collects a sum from a quantity of energy."""
    return kuna / kuna_per_lipa(mwh)


def kuna_from(lipa: Expr, mwh: Expr) -> Expr:
    """What a price in lipa per kWh or kvarh collects from so many MWh or Mvarh."""
    return lipa * mwh * _KUNA_PER_MWH
