"""Albania: the tariff of the distribution system operator, under ERE's Decision 79 of 2008."""

# A filing's parts come in the order in which they are declared, so these follow the text.
# isort: off
from tariffcheck.sdk import Link, Methodology, hookimpl
from tariffcheck_bundled.al.edition import methodology as distribution
from tariffcheck_bundled.al import period, balances, capital, costs, losses, asset_base, revenue
from tariffcheck_bundled.al import services, allocation, price_cap, tariffs, reactive, connections
from tariffcheck_bundled.al import procedure
# isort: on

__all__ = [
    "allocation",
    "asset_base",
    "balances",
    "capital",
    "connections",
    "costs",
    "losses",
    "period",
    "price_cap",
    "procedure",
    "reactive",
    "revenue",
    "services",
    "tariffs",
]

distribution.set_materiality(
    100_000,
    clause="3.10",
    unless=(costs.disputed, tariffs.disputed, reactive.disputed, *connections.disputed),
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
