"""Kosovo: the Energy Regulatory Office's Revenue and Tariffs Model, by its user guide of 2008.

The packages follow the model's modules: `inputs`, `revenues`, `tariffs`, `financial`, `outputs`.
"""

from tariffcheck.sdk import Link, Methodology, hookimpl
from tariffcheck_bundled.xk import columns, outputs, reasonableness
from tariffcheck_bundled.xk.edition import methodology as rtm
from tariffcheck_bundled.xk.financial import accounts, statements
from tariffcheck_bundled.xk.inputs import categories, energy_balance, power_prices
from tariffcheck_bundled.xk.links import LINKS
from tariffcheck_bundled.xk.revenues import (
    assets,
    business,
    corrections,
    from_kostt,
    kek,
    kostt,
    power_purchases,
    summary,
    supply,
)
from tariffcheck_bundled.xk.tariffs import (
    allocation,
    blocks,
    duos,
    energy_charges,
    fixed_charges,
    levels,
    recovery,
    tuos,
)

rtm.consists_of(
    columns,
    categories,
    energy_balance,
    power_prices,
    assets,
    business,
    kek,
    kostt,
    from_kostt,
    power_purchases,
    supply,
    corrections,
    summary,
    levels,
    duos,
    tuos,
    allocation,
    fixed_charges,
    energy_charges,
    blocks,
    recovery,
    outputs,
    reasonableness,
    accounts,
    statements,
)


@hookimpl
def tariffcheck_methodologies() -> list[Methodology]:
    return [rtm]


@hookimpl
def tariffcheck_links(methodology: Methodology) -> list[Link]:
    return LINKS if methodology is rtm else []
