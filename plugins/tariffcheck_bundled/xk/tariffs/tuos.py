"""Transmission use-of-system charges (7.4, Attachment 2)."""

from tariffcheck.sdk import MONEY, POSITIVE, RATE, Figure, can_deliver
from tariffcheck_bundled.xk.clauses import TUOS
from tariffcheck_bundled.xk.columns import requested
from tariffcheck_bundled.xk.edition import for_kostt, methodology
from tariffcheck_bundled.xk.inputs import energy_balance as energy
from tariffcheck_bundled.xk.revenues.kostt import ancillary, eligible_charges, kostt, loss_costs
from tariffcheck_bundled.xk.units import KW, KWH_PER_MWH, MWH, PER_KW_YEAR, PER_KWH_TRANSMITTED

tuos = methodology.section("tuos", "TUOS charges", clause=TUOS, required=for_kostt)

market_revenue = tuos.input(
    "market_operator_revenue", MONEY, "Revenue of the market operator", clause="7.4"
)
purchases = requested(ancillary) + requested(loss_costs)
to_split = tuos.result(
    "revenue_to_split",
    MONEY,
    "Revenue to split",
    clause="7.4",
    formula=requested(kostt.allowed_revenue) - market_revenue - purchases,
    rule="tuos-split",
    message="KOSTT's revenue is split without market operation, ancillary services and losses.",
)
upper_share = tuos.input("upper_level_share", RATE, "Share of the upper level", clause="7.4")
lower_share = tuos.input("lower_level_share", RATE, "Share of the 110 kV level", clause="7.4")
system_share = tuos.input("system_operator_share", RATE, "Share of system operation", clause="7.4")
methodology.require(
    "tuos-shares",
    (upper_share + lower_share + system_share).equals(1),
    "The shares of the two voltage levels and the system operator sum to 100%.",
    clause="7.4",
    at=system_share,
    billed_on=to_split,
)


def _level_revenue(key: str, label: str, share: Figure) -> Figure:
    return tuos.result(
        key,
        MONEY,
        label,
        clause="7.4",
        formula=share * to_split,
        rule="tuos-split",
        message="Each voltage level bears its share of the revenue to split.",
    )


upper_revenue = _level_revenue("upper_level_revenue", "Revenue of the upper level", upper_share)
lower_revenue = _level_revenue("lower_level_revenue", "Revenue of the 110 kV level", lower_share)
network_revenue = tuos.result(
    "network_revenue",
    MONEY,
    "Revenue of the transmission network",
    clause="7.4",
    formula=upper_revenue + lower_revenue,
    rule="tuos-split",
    message="The network's revenue is that of its two voltage levels.",
)
system_revenue = tuos.result(
    "system_operator_revenue",
    MONEY,
    "Revenue of the system operator",
    formula=system_share * to_split + purchases,
    message="The system operator bears its share, ancillary services and losses.",
)

peak = tuos.input("peak_demand_kw", KW, "Coincident peak demand", domain=POSITIVE)
upper_demand = tuos.input("upper_level_demand_kw", KW, "Demand connected above 110 kV")
methodology.require(
    "tuos-demand",
    upper_demand < peak,
    "Demand connected above 110 kV is only a part of the peak demand.",
    clause=TUOS,
    at=upper_demand,
)
can_deliver("peak-demand", KWH_PER_MWH * requested(energy.energy_out), peak, clause=TUOS, at=peak)
can_deliver(
    "peak-demand",
    KWH_PER_MWH * requested(energy.into_distribution),
    peak - upper_demand,
    clause=TUOS,
    at=upper_demand,
)
upper_charge = tuos.result(
    "upper_level_charge",
    PER_KW_YEAR,
    "Capacity charge above 110 kV",
    formula=upper_revenue / peak,
    billed_on=peak,
    headline=True,
    rule="tuos-capacity-charge",
    message="The upper level's charge is its revenue over the whole coincident peak demand.",
)
_own_charge = lower_revenue / (peak - upper_demand)
lower_charge = tuos.result(
    "lower_level_charge",
    PER_KW_YEAR,
    "Capacity charge at 110 kV",
    formula=upper_charge + _own_charge,
    billed_on=peak - upper_demand,
    headline=True,
    rule="tuos-capacity-charge",
    message="Demand at 110 kV pays the upper level's charge, and for its own level.",
    slips={
        "the 110 kV level's own charge alone": _own_charge,
        "spread over demand that does not use the 110 kV level": network_revenue / peak,
    },
)

_leaving = energy.energy_out + energy.exports + energy.transit_out
charged_energy = tuos.result(
    "charged_energy_mwh",
    MWH,
    "Energy that pays the operators",
    formula=requested(energy.generation + _leaving),
    rule="tuos-energy",
    message="The operators charge Kosovo's generation on entry, and all energy on exit.",
    slips={
        "computed with transit on entry too": (
            requested(energy.generation + _leaving + energy.transit_in)
        ),
        "computed with imports on entry too": requested(
            energy.generation + _leaving + energy.imports
        ),
    },
)
_operator_charges = [
    tuos.result(
        f"{operator}_operator_charge",
        PER_KWH_TRANSMITTED,
        f"{operator.capitalize()} operator charge",
        formula=revenue / (KWH_PER_MWH * charged_energy),
        billed_on=KWH_PER_MWH * charged_energy,
        headline=True,
        message=f"The {operator} operator's revenue is spread over generators and suppliers alike.",
        slips={"spread over suppliers alone": revenue / (KWH_PER_MWH * requested(_leaving))},
    )
    for operator, revenue in (("system", system_revenue), ("market", market_revenue))
]
billed = (
    upper_charge * upper_demand
    + lower_charge * (peak - upper_demand)
    + sum(_operator_charges) * KWH_PER_MWH * charged_energy
)

methodology.require(
    "tuos-remainder",
    to_split >= 0,
    "Market operation, ancillary services and losses take more than all of KOSTT's revenue.",
    clause="7.4",
    at=to_split,
    own=True,
)
methodology.review(
    "tuos-data",
    "Are the peak demand, the market operator's revenue and the split of the rest sound?",
    clause="7.4",
    at=tuos,
)
methodology.review(
    "eligible-transmission-charges",
    "Eligible customers' charges come off KOSTT's revenue, and their demand still divides it. "
    "Will the TUOS charges recover KOSTT's costs?",
    clause=TUOS,
    at=tuos,
    when=requested(eligible_charges) > 0,
)
