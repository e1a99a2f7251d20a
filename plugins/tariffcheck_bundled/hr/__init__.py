"""Croatia: the transmission fee that a study of 2003 proposed for HEP Transmission."""

from tariffcheck.sdk import Link, Methodology, hookimpl
from tariffcheck_bundled.hr import (
    assets,
    cash_flow,
    costs,
    demand,
    fees,
    financing,
    incentive,
    losses,
    revenue,
    stability,
)
from tariffcheck_bundled.hr.edition import methodology as transmission

transmission.consists_of(
    assets, financing, cash_flow, demand, costs, losses, revenue, fees, incentive, stability
)


@hookimpl
def tariffcheck_methodologies() -> list[Methodology]:
    return [transmission]


@hookimpl
def tariffcheck_links(methodology: Methodology) -> list[Link]:
    if methodology is not transmission:
        return []
    from tariffcheck_bundled.hr.links import LINKS

    return LINKS
