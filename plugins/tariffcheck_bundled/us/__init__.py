"""American Electric Power's charge for reactive power, and its unbundled transmission rate."""

from tariffcheck.sdk import Methodology, hookimpl
from tariffcheck_bundled.us import investment, rate, unbundling
from tariffcheck_bundled.us.edition import methodology

methodology.consists_of(investment, rate, unbundling)


@hookimpl
def tariffcheck_methodologies() -> list[Methodology]:
    return [methodology]
