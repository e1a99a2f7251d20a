"""Slovenia: the Energy Agency's price cap on network charges, 2003-2005."""

from tariffcheck.sdk import Link, Methodology, hookimpl
from tariffcheck_bundled.si import (
    asset_base,
    businesses,
    corrective_factors,
    period,
    price_cap,
    revenue,
    smoothing,
)
from tariffcheck_bundled.si.edition import methodology as network
from tariffcheck_bundled.si.links import LINKS

network.consists_of(
    period, businesses, asset_base, revenue, smoothing, price_cap, corrective_factors
)


@hookimpl
def tariffcheck_methodologies() -> list[Methodology]:
    return [network]


@hookimpl
def tariffcheck_links(methodology: Methodology) -> list[Link]:
    return LINKS if methodology is network else []
