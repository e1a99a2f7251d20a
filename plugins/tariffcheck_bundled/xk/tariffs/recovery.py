"""What the retail tariffs raise, beside the revenue that they are allowed to (2, 7.3)."""

from tariffcheck.sdk import MONEY, Expr, choose
from tariffcheck_bundled.xk.arithmetic import total
from tariffcheck_bundled.xk.edition import methodology
from tariffcheck_bundled.xk.inputs import categories as sold
from tariffcheck_bundled.xk.inputs.categories import PERIODS, categories
from tariffcheck_bundled.xk.revenues.summary import allowed_revenue, of_applicant
from tariffcheck_bundled.xk.tariffs import blocks, tuos
from tariffcheck_bundled.xk.tariffs import fixed_charges as fixed
from tariffcheck_bundled.xk.tariffs.allocation import retail
from tariffcheck_bundled.xk.tariffs.energy_charges import PUBLISHED, REFLECTIVE
from tariffcheck_bundled.xk.units import MONTHS_A_YEAR

MARGIN = methodology.setting(
    "recovery_margin", "Share by which tariffs may miss allowed revenue", "0.5%"
)


def _billed(standing: Expr, energy: Expr, demand: Expr, reactive: Expr) -> Expr:
    return (
        MONTHS_A_YEAR * standing * sold.customers
        + energy * sold.sales
        + choose(sold.pays_demand, demand * sold.chargeable_demand, 0)
        + choose(sold.pays_reactive, reactive * sold.reactive_energy, 0)
    )


def _published(block_charge: Expr) -> Expr:
    return _billed(
        fixed.standing_charge,
        choose(
            sold.is_household,
            blocks.blocks.sum(blocks.share * block_charge),
            total(period.share * PUBLISHED[period] for period in PERIODS),
        ),
        fixed.demand_charge,
        fixed.reactive_charge,
    )


_reflective = categories.result(
    "cost_reflective_revenue",
    MONEY,
    "Revenue at cost-reflective charges",
    clause="2",
    formula=_billed(
        fixed.reflective_standing,
        total(period.share * REFLECTIVE[period] for period in PERIODS),
        fixed.reflective_demand,
        fixed.reflective_reactive,
    ),
    rule="category-revenue",
    message="A category's revenue is each of its charges times the quantity billed.",
)
revenue = categories.result(
    "revenue",
    MONEY,
    "Revenue at published charges",
    clause="2",
    formula=_published(blocks.average_charge),
    rule="category-revenue",
    message="A category's revenue is each of its charges times the quantity billed.",
)

retail.result(
    "cost_reflective_revenue",
    MONEY,
    "Revenue from cost-reflective tariffs",
    clause="2",
    formula=categories.sum(_reflective),
    rule="tariff-revenue",
    message="The tariffs raise the sum of the categories' revenues.",
)
tariff_revenue = retail.result(
    "tariff_revenue",
    MONEY,
    "Revenue from published tariffs",
    clause="2",
    formula=categories.sum(revenue),
    headline=True,
    rule="tariff-revenue",
    message="The tariffs raise the sum of the categories' revenues.",
)

# From the charges themselves, whatever revenue the filing says that they raise.
_in_block = total(period.share * blocks.CHARGES[period] for period in PERIODS)
methodology.set_billed(
    of_applicant(tuos.billed, categories.sum(_published(_in_block))), clause="7.3", at_most=None
)

# Cost-reflective tariffs recover allowed revenue by construction. Adjusted ones need not.
methodology.require(
    "revenue-recovery",
    tariff_revenue <= allowed_revenue,
    "The published tariffs raise more than allowed revenue.",
    clause="7.3",
    at=tariff_revenue,
    when=tariff_revenue > allowed_revenue * (1 + MARGIN),
    billed=True,
)
methodology.require(
    "revenue-recovery",
    tariff_revenue >= allowed_revenue * (1 - MARGIN),
    "The published tariffs raise less than allowed revenue.",
    clause="7.3",
    at=tariff_revenue,
    own=True,
)
