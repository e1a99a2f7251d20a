"""KOSTT's allowed revenue."""

from tariffcheck.sdk import MONEY, SIGNED
from tariffcheck_bundled.xk.clauses import ANCILLARY
from tariffcheck_bundled.xk.edition import for_kostt
from tariffcheck_bundled.xk.inputs.energy_balance import transmission_losses
from tariffcheck_bundled.xk.revenues.business import AssetBusiness
from tariffcheck_bundled.xk.revenues.losses import declare_loss_costs

kostt = AssetBusiness("kostt", "KOSTT", required=for_kostt)
kostt.declare_blocks()
ancillary = kostt.section.input("ancillary_services", MONEY, "Ancillary services", clause=ANCILLARY)
loss_costs = declare_loss_costs(kostt, transmission_losses)
kostt.declare_block_costs(ancillary, loss_costs, adding=", with ancillary services and losses")
itc = kostt.deduct("itc_revenue", "Net revenue from inter-TSO compensation", SIGNED)
eligible_charges = kostt.deduct("eligible_charges", "Transmission charges of eligible customers")
kostt.deduct("connection_charges", "Connection charges of KOSTT")
kostt.declare_revenue()
