"""Fees should be stable from year to year (4.4)."""

from tariffcheck.sdk import POSITIVE, RATE, Figure, between, parameter
from tariffcheck_bundled.hr.edition import methodology
from tariffcheck_bundled.hr.fees import demand_fees, energy_fee, one_part_fee

LARGE_MOVE = parameter("Real change that a fee should not reach", "20%", clause="4.4")

_section = methodology.section("previous_fees", "Last year's fees", clause="4.4", required=False)
_inflation = _section.input(
    "inflation", RATE, "Inflation", domain=between(-1, 1, low_open=True), measured=True
)


def _declare_previous(key: str, fee: Figure) -> Figure:
    label = f"{fee.label} last year"
    # A year that opened with the one-part fee alone (1.5, 10.4) had none of the others.
    previous = _section.input(key, fee.unit, label, domain=POSITIVE, optional=True)
    methodology.require(
        "fee-stability",
        abs(fee / (previous * (1 + _inflation)) - 1) < LARGE_MOVE,
        "A fee should not rise or fall by 20% in a year, after inflation.",
        clause="4.4",
        at=fee,
        severity="warning",
        unit=RATE,
    )
    return previous


_FEES = {"one_part_fee": one_part_fee, "energy_fee": energy_fee} | demand_fees
PREVIOUS_FEES = [(_declare_previous(key, fee), fee) for key, fee in _FEES.items()]
"""Each of last year's fees, with this year's."""
