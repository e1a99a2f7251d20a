"""Investment cost related pricing (ICRP) in England and Wales, as a survey of 2003 sketches it."""

from tariffcheck.sdk import Methodology, hookimpl
from tariffcheck_bundled.gb.icrp import network, tariffs
from tariffcheck_bundled.gb.icrp.edition import methodology as icrp

icrp.consists_of(network, tariffs)


@hookimpl
def tariffcheck_methodologies() -> list[Methodology]:
    return [icrp]
