"""Croatia: the transmission fee that a study of 2003 proposed for HEP Transmission."""

from tariffcheck.sdk import Link, Methodology, hookimpl
from tariffcheck_bundled.hr import cash_flow, incentive, stability
from tariffcheck_bundled.hr.edition import methodology as transmission

__all__ = ["cash_flow", "incentive", "stability"]


@hookimpl
def tariffcheck_methodologies() -> list[Methodology]:
    return [transmission]


@hookimpl
def tariffcheck_links(methodology: Methodology) -> list[Link]:
    if methodology is not transmission:
        return []
    from tariffcheck_bundled.hr.links import LINKS

    return LINKS
