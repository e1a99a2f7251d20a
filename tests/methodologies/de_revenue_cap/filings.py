"""The examples, and their stages taken alone."""

from decimal import Decimal as D  # noqa: N817

import tariffcheck
from support import FILINGS, REMOVE, edited
from tariffcheck.sdk.testing import load

STAGES = "costs", "markup", "cap", "account", "pricing", "levels"
FULL = load(FILINGS / "compliant" / "de-revenue-cap-2024.json")
SMALL = load(FILINGS / "compliant" / "de-revenue-cap-2024-simplified.json")


def alone(*stages):
    return tariffcheck.compute(edited(FULL, {s: REMOVE for s in STAGES if s not in stages}))


def compounded(year, rate="0.0086"):
    return round((1 + D(rate)) ** (year - 2023) - 1, 9)


COSTS, MARKUP, CAP, ACCOUNT = (alone(stage) for stage in STAGES[:4])
PRICES = alone("pricing", "levels")
