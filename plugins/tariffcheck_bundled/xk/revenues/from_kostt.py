"""What KEK takes from KOSTT: inputs in its own filing, and results in one with both parts."""

from tariffcheck.sdk import MONEY, Figure, Section, choose, given
from tariffcheck_bundled.xk.clauses import PURCHASES
from tariffcheck_bundled.xk.inputs.energy_balance import transmission_losses
from tariffcheck_bundled.xk.inputs.power_prices import loss_price
from tariffcheck_bundled.xk.revenues import kostt
from tariffcheck_bundled.xk.revenues.kek import supply


def take(section: Section, key: str, label: str, source: Figure, clause: str = PURCHASES) -> Figure:
    figure = section.input(key, MONEY, label, clause=clause)
    figure.derive(
        source,
        rule="from-kostt",
        message="A figure that KEK takes from KOSTT is the same in both parts.",
    )
    return figure


ancillary = take(
    supply.section, "kostt_ancillary_services", "KOSTT's ancillary services", kostt.ancillary
)
# KEK's own filing holds the price and the volume, so this one never rests on its word alone.
loss_costs = supply.section.result(
    "kostt_loss_costs",
    MONEY,
    "KOSTT's payment for losses",
    clause=PURCHASES,
    formula=choose(given(kostt.kostt.section), kostt.loss_costs, loss_price * transmission_losses),
    rule="from-kostt",
    message="KOSTT pays KEK for the transmission losses in the balance, at the price of losses.",
)
charges = take(
    supply.section, "transmission_charges", "Transmission charges", kostt.kostt.allowed_revenue
)
