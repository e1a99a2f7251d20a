"""The Dutch transport tariffs: chapter 3 of the Tarievencode elektriciteit 2026."""

from tariffcheck.sdk import Link, Methodology, hookimpl
from tariffcheck_bundled.nl import cascade, levels, other_charges, tariffs
from tariffcheck_bundled.nl.edition import methodology as tariff_code

tariff_code.consists_of(levels, cascade, tariffs, other_charges)


@hookimpl
def tariffcheck_methodologies() -> list[Methodology]:
    return [tariff_code]


@hookimpl
def tariffcheck_links(methodology: Methodology) -> list[Link]:
    return [other_charges.same_fixed_charges()] if methodology is tariff_code else []
