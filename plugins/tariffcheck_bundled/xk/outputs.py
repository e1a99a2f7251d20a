"""The outputs module (2, 4): how revenue, average tariffs and household bills change."""

from tariffcheck.sdk import POSITIVE, RATE, TEXT, Expr, Figure, Section, Unit
from tariffcheck_bundled.xk.arithmetic import total
from tariffcheck_bundled.xk.columns import last_allowed, requested
from tariffcheck_bundled.xk.edition import methodology
from tariffcheck_bundled.xk.inputs import categories as sold
from tariffcheck_bundled.xk.revenues.kostt import kostt
from tariffcheck_bundled.xk.revenues.summary import of_applicant, retail_revenue
from tariffcheck_bundled.xk.tariffs import allocation, recovery
from tariffcheck_bundled.xk.tariffs import blocks as household
from tariffcheck_bundled.xk.tariffs.fixed_charges import standing_charge
from tariffcheck_bundled.xk.units import CHANGE, KWH_A_MONTH, PER_KWH, PER_MONTH


def _declare_change(section: Section, now: Figure, unit: Unit, rule: str) -> None:
    name = now.label.lower()
    before = section.input("previous", unit, f"Previous {name}", domain=POSITIVE, measured=True)
    section.result(
        "change",
        RATE,
        f"Change in the {name}",
        formula=now / before - 1,
        domain=CHANGE,
        rule=rule,
        message=f"The change is measured against the previous {name}.",
        slips={f"measured against the new {name}": 1 - before / now},
    )


def _declare_average_tariff(parent: Section, revenue: Expr, sales: Expr) -> None:
    section = parent.section("average_tariff", "Average tariff", clause="2, 4", may_be_absent=True)
    average = section.result(
        "calculated",
        PER_KWH,
        "Average tariff",
        formula=revenue / sales,
        rule="average-tariff",
        message="The average tariff is revenue at the published charges over sales.",
    )
    _declare_change(section, average, PER_KWH, "tariff-change")


_declare_average_tariff(sold.categories, recovery.revenue, sold.sales)
_declare_average_tariff(allocation.retail, recovery.tariff_revenue, allocation.all_sales)

bills = sold.categories.table("bills", "Household bills", clause="2, 4", may_be_empty=True)
bills.input("name", TEXT, "Household")
_energy_billed = total(
    bills.input(f"{band}_block_kwh", KWH_A_MONTH, f"Use in the {band} block", default=0)
    * household.blocks.lookup(household.average_charge, where=household.block.equals(band))
    for band in household.BANDS
)
bill = bills.result(
    "calculated",
    PER_MONTH,
    "Monthly bill",
    formula=standing_charge + _energy_billed,
    rule="household-bill",
    message="A bill is the standing charge, and the use in each block at its average charge.",
)
_declare_change(bills, bill, PER_MONTH, "bill-change")
methodology.require(
    "charge-scope",
    sold.is_household,
    "Only households have their bills analysed.",
    clause="2",
    at=bills,
)

_revenue = of_applicant(kostt.allowed_revenue, retail_revenue)
methodology.result(
    "revenue_change",
    RATE,
    "Change in allowed revenue",
    clause="2, 4",
    formula=requested(_revenue) / last_allowed(_revenue) - 1,
    domain=CHANGE,
    message="The change in revenue is measured against what was allowed for the year before.",
)
