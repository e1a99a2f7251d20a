"""What the retail tariffs raise, beside the revenue that they are allowed to (2, 7.3)."""

from tariffcheck.sdk import MONEY, Expr, choose
from tariffcheck_bundled.xk.arithmetic import total
from tariffcheck_bundled.xk.edition import methodology
from tariffcheck_bundled.xk.inputs import categories as sold
from tariffcheck_bundled.xk.inputs.categories import PERIODS, categories
from tariffcheck_bundled.xk.revenues.summary import allowed_revenue
from tariffcheck_bundled.xk.tariffs import blocks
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
    formula=_billed(
        fixed.standing_charge,
        choose(
            sold.is_household,
            blocks.blocks.sum(blocks.share * blocks.average_charge),
            total(period.share * PUBLISHED[period] for period in PERIODS),
        ),
        fixed.demand_charge,
        fixed.reactive_charge,
    ),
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

# Cost-reflective tariffs recover allowed revenue by construction. Adjusted ones need not.
for holds, way in (
    (tariff_revenue <= allowed_revenue * (1 + MARGIN), "more"),
    (tariff_revenue >= allowed_revenue * (1 - MARGIN), "less"),
):
    methodology.require(
        "revenue-recovery",
        holds,
        f"The published tariffs raise {way} than allowed revenue.",
        clause="7.3",
        at=tariff_revenue,
        own=True,
    )
