"""KEK Supply's power purchase costs (5.4, Attachment 1)."""

from tariffcheck.sdk import MONEY, Expr, Figure
from tariffcheck_bundled.xk.clauses import ANCILLARY, DEDUCTIONS, PURCHASES
from tariffcheck_bundled.xk.columns import is_requested
from tariffcheck_bundled.xk.edition import methodology
from tariffcheck_bundled.xk.inputs import energy_balance as energy
from tariffcheck_bundled.xk.inputs import power_prices as prices
from tariffcheck_bundled.xk.revenues import from_kostt
from tariffcheck_bundled.xk.revenues.kek import distribution_loss_costs, generation, mining, supply
from tariffcheck_bundled.xk.units import PER_MWH

section = supply.section.section("power_purchases", "Power purchases", clause=PURCHASES)


def _traded(key: str, label: str, price: Figure, volume: Expr) -> Figure:
    return section.result(
        key,
        MONEY,
        label,
        clause="5.4",
        formula=price * volume,
        rule="power-trades",
        message="Power is bought and sold at its average price times its volume in the balance.",
    )


own_power = mining.allowed_revenue + generation.allowed_revenue
section.result(
    "transfer_price",
    PER_MWH,
    "Transfer price of KEK's generation",
    clause="5.4",
    formula=own_power / energy.kek_generation,
    message="KEK's own power is priced at the revenue of mining and generation over its output.",
    slips={"without the cost of lignite": generation.allowed_revenue / energy.kek_generation},
)
ipp_costs = _traded(
    "ipp", "Cost of independent generation", prices.ipp_price, energy.ipp_generation
)
import_costs = _traded("imports", "Cost of imports", prices.import_price, energy.imports)
wholesale = section.result(
    "wholesale_costs",
    MONEY,
    "Cost of all power bought",
    formula=own_power + ipp_costs + import_costs,
    message="Power costs the revenue of mining and generation, independent generation and imports.",
    slips={
        "computed on the costs of mining, before its deductions and corrections": (
            mining.allowed_costs + generation.allowed_revenue + ipp_costs + import_costs
        )
    },
)
prices.average_price.derive(
    wholesale / (energy.generation + energy.imports),
    message="The average cost of power is the cost of all power bought over its volume.",
)
allowed = section.result(
    "allowed_costs",
    MONEY,
    "Allowed power purchase costs",
    formula=wholesale + from_kostt.ancillary - from_kostt.loss_costs - distribution_loss_costs,
    rule="power-purchase-costs",
    message="Power purchases include ancillary services, and exclude the losses that networks pay.",
)
export_revenue = _traded("exports", "Revenue from exports", prices.export_price, energy.exports)
eligible_revenue = _traded(
    "eligible_sales",
    "Revenue from eligible customers",
    prices.eligible_price,
    energy.eligible_direct + energy.eligible_distribution,
)
passed_through = section.result(
    "passed_through",
    MONEY,
    "Power costs of regulated customers",
    clause=DEDUCTIONS,
    formula=allowed - export_revenue - eligible_revenue,
    rule="power-passed-through",
    message="Exports and sales to eligible customers come off the power purchase costs.",
)

methodology.review(
    "ancillary-services-twice",
    "The guide counts ancillary services in power purchases and in KOSTT's costs, and so does "
    "this check. Is it intended that retail customers pay for them twice?",
    clause=ANCILLARY,
    at=from_kostt.ancillary,
    when=is_requested & (from_kostt.ancillary > 0),
)
methodology.review(
    "lignite-once",
    "Do the operating costs of generation leave out the lignite bought from KEK Mining?",
    clause=PURCHASES,
    at=generation.operating_costs,
    when=is_requested,
)
