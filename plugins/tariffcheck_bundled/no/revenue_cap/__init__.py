"""The revenue caps of all Norwegian network companies for one year, as RME computes them."""

from pathlib import Path

from tariffcheck.sdk import Map, Methodology, hookimpl
from tariffcheck_bundled.no.revenue_cap import (
    benchmark,
    caps,
    companies,
    costs,
    geography,
    jumps,
    models,
    norms,
    prices,
    settlement,
)
from tariffcheck_bundled.no.revenue_cap.edition import methodology as revenue_cap

revenue_cap.consists_of(
    prices, companies, models, costs, benchmark, geography, norms, caps, jumps, settlement
)


@hookimpl
def tariffcheck_methodologies() -> list[Methodology]:
    return [revenue_cap]


@hookimpl
def tariffcheck_maps() -> list[Map]:
    return [Map("no-rme", Path(__file__).with_name("no-rme.map.toml"))]
