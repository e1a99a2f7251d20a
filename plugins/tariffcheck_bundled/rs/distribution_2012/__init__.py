"""The price of access to a distribution system: Official Gazette 105/12."""

from tariffcheck.sdk import Link, Methodology, hookimpl
from tariffcheck_bundled.rs.distribution_2012 import closed_system, revenue, tariffs
from tariffcheck_bundled.rs.distribution_2012.edition import methodology as distribution

distribution.consists_of(revenue, tariffs, closed_system)


@hookimpl
def tariffcheck_methodologies() -> list[Methodology]:
    return [distribution]


@hookimpl
def tariffcheck_links(methodology: Methodology) -> list[Link]:
    if methodology is not distribution:
        return []
    from tariffcheck_bundled.rs.distribution_2012.links import LINKS

    return LINKS
