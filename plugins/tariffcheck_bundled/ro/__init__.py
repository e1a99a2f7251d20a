"""Romania's transmission tariffs: the methodology of ANRE Order 171/2019."""

from tariffcheck.sdk import Link, Methodology, hookimpl
from tariffcheck_bundled.ro import (
    capital,
    corrections,
    period,
    procedure,
    revenue,
    target,
    tariffs,
)
from tariffcheck_bundled.ro.edition import methodology as transmission

transmission.consists_of(period, capital, target, corrections, revenue, tariffs, procedure)


@hookimpl
def tariffcheck_methodologies() -> list[Methodology]:
    return [transmission]


@hookimpl
def tariffcheck_links(methodology: Methodology) -> list[Link]:
    if methodology is not transmission:
        return []
    from tariffcheck_bundled.ro.links import LINKS

    return LINKS
