"""Albania: the tariff of the distribution system operator, under ERE's Decision 79 of 2008."""

from tariffcheck.sdk import Link, Methodology, hookimpl
from tariffcheck_bundled.al import (
    allocation,
    asset_base,
    balances,
    billing,
    capital,
    connections,
    costs,
    losses,
    period,
    price_cap,
    procedure,
    reactive,
    revenue,
    services,
    tariffs,
    transition,
)
from tariffcheck_bundled.al.edition import methodology as distribution

distribution.set_materiality(
    100_000,
    clause="3.10",
    unless=(costs.disputed, tariffs.disputed, reactive.disputed, *connections.disputed),
)
distribution.consists_of(
    period,
    balances,
    capital,
    costs,
    losses,
    asset_base,
    revenue,
    transition,
    services,
    allocation,
    price_cap,
    tariffs,
    billing,
    reactive,
    connections,
    procedure,
)


@hookimpl
def tariffcheck_methodologies() -> list[Methodology]:
    return [distribution]


@hookimpl
def tariffcheck_links(methodology: Methodology) -> list[Link]:
    if methodology is not distribution:
        return []
    from tariffcheck_bundled.al.links import LINKS

    return LINKS
