"""Spain: the remuneration of transmission under Royal Decree 2819/1998."""

from tariffcheck.sdk import Link, Methodology, hookimpl
from tariffcheck_bundled.es import reporting, revenue
from tariffcheck_bundled.es.edition import methodology as transmission
from tariffcheck_bundled.es.links import LINKS

__all__ = ["reporting", "revenue"]


@hookimpl
def tariffcheck_methodologies() -> list[Methodology]:
    return [transmission]


@hookimpl
def tariffcheck_links(methodology: Methodology) -> list[Link]:
    return LINKS if methodology is transmission else []
