"""What KEK takes from KOSTT: inputs in its own filing, and results in one with both parts."""

from tariffcheck.sdk import MONEY, Figure, Section
from tariffcheck_xk.clauses import PURCHASES
from tariffcheck_xk.revenues import kostt
from tariffcheck_xk.revenues.kek import supply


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
loss_costs = take(
    supply.section, "kostt_loss_costs", "KOSTT's payment for losses", kostt.loss_costs
)
charges = take(
    supply.section, "transmission_charges", "Transmission charges", kostt.kostt.allowed_revenue
)
