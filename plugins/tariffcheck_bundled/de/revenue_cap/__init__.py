"""A distributor's revenue cap in the fourth period, from its costs to its prices."""

from tariffcheck.sdk import Link, Methodology, hookimpl
from tariffcheck_bundled.de.revenue_cap import (
    account,
    cap,
    capital,
    cascade,
    cost_shares,
    costs,
    markup,
    register,
    revenue,
)
from tariffcheck_bundled.de.revenue_cap.edition import methodology as revenue_cap

revenue_cap.consists_of(
    register, capital, costs, markup, cost_shares, cap, account, cascade, revenue
)


@hookimpl
def tariffcheck_methodologies() -> list[Methodology]:
    return [revenue_cap]


@hookimpl
def tariffcheck_links(methodology: Methodology) -> list[Link]:
    if methodology is not revenue_cap:
        return []
    from tariffcheck_bundled.de.revenue_cap.links import LINKS

    return LINKS
