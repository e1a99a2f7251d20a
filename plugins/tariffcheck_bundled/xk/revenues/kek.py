"""KEK's head office, and its mining, generation and distribution businesses."""

from tariffcheck.sdk import MONEY, Figure
from tariffcheck_bundled.xk.clauses import HEAD_OFFICE
from tariffcheck_bundled.xk.edition import for_kek
from tariffcheck_bundled.xk.inputs.energy_balance import distribution_losses
from tariffcheck_bundled.xk.revenues.business import AssetBusiness, Business
from tariffcheck_bundled.xk.revenues.losses import declare_loss_costs

head_office = AssetBusiness("head_office", "the head office", required=for_kek)
head_office.declare_blocks()
head_office.declare_block_costs()
head_office.declare_revenue(headline=False)

mining = AssetBusiness("mining", "mining", required=for_kek)
generation = AssetBusiness("generation", "generation", required=for_kek)
distribution = AssetBusiness("distribution", "distribution", required=for_kek)
supply = Business("supply", "supply", required=for_kek)
_staff = {
    division: division.declare_staff() for division in (mining, generation, distribution, supply)
}


def declare_head_office_share(division: Business) -> Figure:
    return division.section.result(
        "head_office_costs",
        MONEY,
        f"Head office costs of {division.name}",
        clause=HEAD_OFFICE,
        formula=head_office.allowed_revenue * _staff[division] / sum(_staff.values()),
        rule="head-office-share",
        message="The head office is shared among KEK's four businesses by their staff.",
        slips={"an equal share": head_office.allowed_revenue / len(_staff)},
    )


_WITH_SHARE = ", with a share of the head office"

mining.declare_blocks()
mining.declare_block_costs(declare_head_office_share(mining), adding=_WITH_SHARE)
mining.deduct("lignite_sales", "Lignite sold to others")
mining.declare_revenue()

generation.declare_blocks(" without KEK's lignite")
generation.declare_block_costs(declare_head_office_share(generation), adding=_WITH_SHARE)
generation.declare_revenue()

distribution.declare_blocks()
distribution_loss_costs = declare_loss_costs(distribution, distribution_losses)
distribution.declare_block_costs(
    distribution_loss_costs,
    declare_head_office_share(distribution),
    adding=f"{_WITH_SHARE} and losses",
)
distribution_eligible_charges = distribution.deduct(
    "eligible_charges", "Distribution charges of eligible customers"
)
distribution.deduct("connection_charges", "Connection charges of distribution")
distribution.declare_revenue()

DIVISIONS_WITH_ASSETS = (head_office, mining, generation, distribution)
