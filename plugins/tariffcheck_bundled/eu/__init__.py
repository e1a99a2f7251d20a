"""Compensation between transmission operators, and charges on producers: Regulation 838/2010."""

from tariffcheck.sdk import Methodology, hookimpl
from tariffcheck_bundled.eu import flows, fund, producers, settlement
from tariffcheck_bundled.eu.edition import methodology

methodology.consists_of(flows, fund, settlement, producers)


@hookimpl
def tariffcheck_methodologies() -> list[Methodology]:
    return [methodology]
