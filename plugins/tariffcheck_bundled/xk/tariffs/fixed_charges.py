"""A category's standing, demand and reactive charges (5.2, Attachment 2)."""

from tariffcheck.sdk import FACTOR, MONEY, RATE, Expr, Term, between, choose, given
from tariffcheck_bundled.xk.arithmetic import total
from tariffcheck_bundled.xk.clauses import REACTIVE
from tariffcheck_bundled.xk.edition import methodology
from tariffcheck_bundled.xk.inputs import categories as sold
from tariffcheck_bundled.xk.inputs.categories import categories, demand, reactive, standing
from tariffcheck_bundled.xk.revenues.summary import collection_rate
from tariffcheck_bundled.xk.tariffs import allocation as allocated
from tariffcheck_bundled.xk.tariffs import duos
from tariffcheck_bundled.xk.tariffs.adjustment import declare_factor, publish
from tariffcheck_bundled.xk.tariffs.levels import LEVELS, low
from tariffcheck_bundled.xk.units import MONTHS_A_YEAR, PER_KVARH, PER_KW, PER_MONTH

_yearly = allocated.customer_costs * sold.weighting / allocated.weighted_customers
_months = MONTHS_A_YEAR * sold.customers
_standing_factor = declare_factor(standing)
reflective_standing = standing.result(
    "cost_reflective",
    PER_MONTH,
    "Cost-reflective standing charge",
    formula=_yearly / MONTHS_A_YEAR / collection_rate,
    billed_on=_months * _standing_factor,
    rule="standing-charge",
    message="The standing charge is a weighted customer's part of customer-related costs, a month.",
    slips={
        "the charge for a year": _yearly / collection_rate,
        "computed without the customer weightings": (
            allocated.customer_costs / allocated.all_customers / MONTHS_A_YEAR / collection_rate
        ),
    },
)
standing_charge = publish(
    standing, reflective_standing, "Standing charge", _months, _standing_factor
)

_stated_factor = demand.input(
    "duos_factor", RATE, "DUOS demand factor", clause="5.2", optional=True, regulated=True
)
# Footnote 18: currently 100% at medium voltage and nothing at low voltage.
duos_factor = choose(given(_stated_factor), _stated_factor, choose(low.serves, 0, 1))
retail_factor = demand.input(
    "retail_factor",
    RATE,
    "Retail demand factor",
    clause="5.2",
    domain=between(0, 10),
    optional=True,
    regulated=True,
)
methodology.require(
    "demand-factor-scope",
    retail_factor > 1,
    "A split between demand and energy can be imposed only on distribution-connected customers.",
    clause="5.2",
    at=retail_factor,
    when=~sold.on_distribution & given(retail_factor),
)


def _if_imposed(imposed: Term, calculated: Term) -> Expr:
    """A retail factor above 100%, or none, leaves the split to the model."""
    return choose(given(retail_factor), choose(retail_factor > 1, calculated, imposed), calculated)


_calculated = allocated.capacity + allocated.transmission + duos_factor * allocated.distribution
_both = demand.result(
    "demand_and_energy_costs",
    MONEY,
    "Costs of demand and energy",
    clause="5.2",
    formula=(
        allocated.capacity
        + allocated.transmission
        + allocated.distribution
        + allocated.losses
        + allocated.energy
    ),
    message="Demand and energy charges together bear all of a category's power and network costs.",
)
demand_costs = demand.result(
    "costs",
    MONEY,
    "Costs in the demand charge",
    formula=_if_imposed(retail_factor * _both, _calculated),
    rule="demand-costs",
    message=(
        "The demand charge bears capacity, transmission and a part of distribution, "
        "or else the imposed share of all power and network costs."
    ),
)
energy_scale = demand.result(
    "energy_scale",
    FACTOR,
    "Scale for an imposed demand factor",
    clause="5.2",
    formula=_if_imposed((_both - demand_costs) / (_both - _calculated), 1),
    message="Energy charges are scaled to recover what an imposed demand factor leaves to them.",
)
_demand_factor = declare_factor(demand)
reflective_demand = demand.result(
    "cost_reflective",
    PER_KW,
    "Cost-reflective demand charge",
    formula=demand_costs / sold.chargeable_demand / collection_rate,
    billed_on=sold.chargeable_demand * _demand_factor,
    rule="demand-charge",
    message="The demand charge is its costs over the sum of the monthly peak demands.",
    slips={
        "spread over twelve times the coincident demand": (
            demand_costs / (MONTHS_A_YEAR * sold.coincident_demand) / collection_rate
        )
    },
)
demand_charge = publish(
    demand, reflective_demand, "Demand charge", sold.chargeable_demand, _demand_factor
)

_shares = {
    level: reactive.input(
        f"share_of_{level.section.key}",
        RATE,
        f"Share of the reactive costs at {level.name}",
        clause="5.1",
        default=0,
        measured=True,
    )
    for level in LEVELS
}
for level, share in _shares.items():
    costs = duos.CHARGES[level].reactive_costs
    methodology.require(
        "reactive-shares",
        categories.sum(share, where=sold.pays_reactive).equals(1),
        "A level's reactive costs are shared in full among the categories that pay for them.",
        clause=REACTIVE,
        at=costs,
        when=~duos.reactive_is_entered & (costs > 0),
    )
_reactive_costs = total(_shares[level] * duos.CHARGES[level].reactive_costs for level in LEVELS)
_reactive_factor = declare_factor(reactive)
reflective_reactive = reactive.result(
    "cost_reflective",
    PER_KVARH,
    "Cost-reflective reactive charge",
    formula=choose(
        duos.reactive_is_entered,
        duos.entered_reactive_charge,
        _reactive_costs / sold.reactive_energy / collection_rate,
    ),
    billed_on=sold.reactive_energy * _reactive_factor,
    rule="reactive-charge",
    message="The reactive charge is the entered one, or allocated costs over metered energy.",
)
reactive_charge = publish(
    reactive, reflective_reactive, "Reactive charge", sold.reactive_energy, _reactive_factor
)
