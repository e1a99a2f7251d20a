"""Tariffs that are taken on trust, and that a table also shows against the last forecast."""

from tariffcheck.sdk import SIGNED, Figure, Section, given
from tariffcheck_bundled.gb.tnuos.edition import methodology
from tariffcheck_bundled.gb.tnuos.units import PER_KW


def modelled_tariff(parent: Section, key: str, label: str) -> Figure:
    """Declare a tariff, with `<key>_before` and `<key>_change`, which must add up to it."""
    tariff = parent.input(key, PER_KW, label, domain=SIGNED, measured=True)
    before, change = (
        parent.input(name, PER_KW, text, domain=SIGNED, measured=True, optional=True)
        for name, text in (
            (f"{key}_before", f"{label} in the last forecast"),
            (f"{key}_change", f"{label}: change since the last forecast"),
        )
    )
    methodology.limit(
        "tariff-change",
        tariff,
        "A tariff is that of the last forecast plus the change shown beside it.",
        clause=parent.clause,
        equals=before + change,
        when=given(before) & given(change),
    )
    return tariff
