"""Spain: the remuneration of transmission under Royal Decree 2819/1998."""

from tariffcheck.sdk import Link, Methodology, hookimpl
from tariffcheck_bundled.es import (
    availability,
    base,
    control_centres,
    direct,
    indexation,
    outline,
    previous_year,
    rate_of_return,
    reporting,
    revenue,
    tendered,
)
from tariffcheck_bundled.es.edition import methodology as transmission
from tariffcheck_bundled.es.links import LINKS

transmission.consists_of(
    outline,
    reporting,
    indexation,
    base,
    rate_of_return,
    control_centres,
    previous_year,
    direct,
    tendered,
    availability,
    revenue,
)


@hookimpl
def tariffcheck_methodologies() -> list[Methodology]:
    return [transmission]


@hookimpl
def tariffcheck_links(methodology: Methodology) -> list[Link]:
    return LINKS if methodology is transmission else []
