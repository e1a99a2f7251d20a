"""Kosovo: the Energy Regulatory Office's Revenue and Tariffs Model, by its user guide of 2008.

The packages follow the model's modules: `inputs`, `revenues`, `tariffs`, `financial`, `outputs`.
"""

from tariffcheck.sdk import Link, Methodology, hookimpl
from tariffcheck_bundled.xk import outputs
from tariffcheck_bundled.xk.edition import methodology as rtm
from tariffcheck_bundled.xk.financial import statements
from tariffcheck_bundled.xk.links import LINKS

__all__ = ["outputs", "statements"]


@hookimpl
def tariffcheck_methodologies() -> list[Methodology]:
    return [rtm]


@hookimpl
def tariffcheck_links(methodology: Methodology) -> list[Link]:
    return LINKS if methodology is rtm else []
