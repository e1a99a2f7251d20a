"""The revenue from all tariff customers, and its allocation to the four elements (V.4)."""

from tariffcheck.sdk import MONEY, Expr, Figure
from tariffcheck_bundled.rs.supply import retail, wholesale
from tariffcheck_bundled.rs.supply.customers import group_name, groups, selling_prices
from tariffcheck_bundled.rs.supply.edition import methodology
from tariffcheck_bundled.rs.supply.retail import retailers

retail_revenue = retailers.sum(retail.allowed_revenue)
allowed_revenue = methodology.result(
    "allowed_revenue",
    MONEY,
    "Allowed revenue from tariff customers",
    clause="V.4",
    formula=retail_revenue + wholesale.other_customer_revenue,
    headline=True,
    message="Tariff customers pay the retailers' revenues, and the wholesaler's direct sales.",
    slips={
        "the retailers' revenues alone": retail_revenue,
        "the retailers' revenues plus all of the wholesaler's, which counts energy twice": (
            retail_revenue + wholesale.allowed_revenue
        ),
    },
)


def _with_retailers(wholesalers: Figure, retailers_own: Figure) -> Expr:
    return wholesalers + retailers.sum(retailers_own)


methodology.set_revenue(
    allowed_revenue,
    build_up={
        "Procurement": wholesale.procurement_costs,
        "Sales for losses": -wholesale.loss_revenue,
        "Transmission": _with_retailers(wholesale.transmission_costs, retail.transmission_costs),
        "Distribution": retailers.sum(retail.distribution_costs),
        "Operating costs": _with_retailers(wholesale.operating_costs, retail.operating_costs),
        "Depreciation": _with_retailers(wholesale.depreciation, retail.depreciation),
        "Collection risk": retailers.sum(retail.collection_risk),
        "Correction": _with_retailers(wholesale.correction, retail.correction),
    },
)

allocation = groups.section("allocation", "Revenue allocated to the group")
elements = methodology.section("tariff_elements", "Tariff elements", clause="V.4")


def sold_to_group(direct: Figure, retailed: Figure) -> Expr:
    """What a group buys of an element, given its column in the two kinds of seller's sales."""
    return wholesale.sales.table.sum(
        direct, where=wholesale.sales.group.equals(group_name)
    ) + retailers.sum(retail.sales.table.sum(retailed, where=retail.sales.group.equals(group_name)))


allocated_to_group: list[Figure] = []


def _declare_element(key: str, direct: Figure, retailed: Figure, price: Figure) -> Figure:
    """An element, given its column in the wholesaler's sales and the retailers', and its price."""
    name = key.replace("_", " ")
    allocated = allocation.input(key, MONEY, f"Revenue allocated to {name}")
    allocated_to_group.append(allocated)
    element = elements.section(key, name.capitalize())
    by_retailers = retailers.sum(retail.sales.table.sum(retailed))
    element.result(
        "quantity",
        direct.unit,
        f"Quantity of {name}",
        formula=wholesale.sales.table.sum(direct) + by_retailers,
        headline=True,
        rule="element-quantity",
        message="An element's quantity is that of all tariff customers in Serbia.",
        slips={"that of the retailers' customers alone": by_retailers},
    )

    sold = sold_to_group(direct, retailed)
    price.bill_on(sold)
    methodology.require(
        "allocation-without-sales",
        allocated.equals(0) | (sold > 0),
        "Revenue is allocated to an element of which the group is planned to buy nothing.",
        clause="V.4",
        at=allocated,
        own=True,
    )
    return element.result(
        "revenue",
        MONEY,
        f"Revenue from {name}",
        formula=groups.sum(allocated),
        headline=True,
        rule="element-revenue",
        message="An element's revenue is the sum of what is allocated to it in each group.",
    )


power, active_energy, reactive_energy, metering_points = map(
    _declare_element,
    ("power", "active_energy", "reactive_energy", "metering_points"),
    wholesale.sales.quantities,
    retail.sales.quantities,
    selling_prices,
)
methodology.require(
    "full-allocation",
    (power + active_energy + reactive_energy + metering_points).equals(allowed_revenue),
    "The four tariff elements together bear the allowed revenue, no more and no less.",
    clause="V.4",
    at=elements,
)

methodology.review(
    "allocation-basis",
    "Does the allocation follow the Tariff System, the shares of fixed and variable costs, "
    "network costs, the Energy Balance and each group's pattern of consumption?",
    clause="V.4",
    at=elements,
)
methodology.review(
    "monthly-maxima",
    "Is each customer's monthly maximum power determined as the Tariff System requires?",
    clause="V.4",
)
