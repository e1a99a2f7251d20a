"""Access to and use of the transmission system: Official Gazette 68/06."""

from tariffcheck.sdk import Link, Methodology, hookimpl
from tariffcheck_bundled.rs.transmission import capital, common, revenue, tariffs
from tariffcheck_bundled.rs.transmission.edition import methodology as transmission

transmission.consists_of(capital, common, revenue, tariffs)


@hookimpl
def tariffcheck_methodologies() -> list[Methodology]:
    return [transmission]


@hookimpl
def tariffcheck_links(methodology: Methodology) -> list[Link]:
    if methodology is not transmission:
        return []
    from tariffcheck_bundled.rs.transmission.links import LINKS

    return LINKS
