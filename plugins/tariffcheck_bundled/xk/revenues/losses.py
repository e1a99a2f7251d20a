"""What a network pays for its losses (Attachment 1)."""

from tariffcheck.sdk import MONEY, Figure
from tariffcheck_bundled.xk.clauses import LOSSES
from tariffcheck_bundled.xk.inputs.power_prices import average_price, loss_price
from tariffcheck_bundled.xk.revenues.business import Business


def declare_loss_costs(network: Business, losses: Figure) -> Figure:
    """The balance has already applied the loss rate to the energy entering the network."""
    return network.section.result(
        "loss_costs",
        MONEY,
        f"Cost of {losses.label.lower()}",
        clause=LOSSES,
        formula=loss_price * losses,
        rule="loss-costs",
        message="Losses cost their price times the energy entering times the loss rate.",
        slips={
            "priced at the average cost of power, not at the stated price of losses": average_price
            * losses
        },
    )
