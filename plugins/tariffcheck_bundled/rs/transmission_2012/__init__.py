"""The price of access to the transmission system: Official Gazette 93/12."""

from tariffcheck.sdk import Link, Methodology, hookimpl
from tariffcheck_bundled.rs.transmission_2012 import revenue, tariffs
from tariffcheck_bundled.rs.transmission_2012.edition import methodology as transmission

transmission.consists_of(revenue, tariffs)


@hookimpl
def tariffcheck_methodologies() -> list[Methodology]:
    return [transmission]


@hookimpl
def tariffcheck_links(methodology: Methodology) -> list[Link]:
    return revenue.blocks.links() if methodology is transmission else []
