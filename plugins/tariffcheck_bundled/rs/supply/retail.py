"""Each retailer's allowed revenue (IV.5), and the price at which it buys (V.3)."""

from tariffcheck.sdk import MONEY, POSITIVE, SIGNED, TEXT, choose
from tariffcheck_bundled.rs.supply import wholesale
from tariffcheck_bundled.rs.supply.customers import (
    RETAIL_CUSTOMERS,
    Sales,
    declare_prices,
    transmission_prices,
)
from tariffcheck_bundled.rs.supply.edition import methodology
from tariffcheck_bundled.rs.supply.own_costs import check_own_costs
from tariffcheck_bundled.rs.units import KWH, PER_KWH

retailers = methodology.table("retailers", "Retailers", clause="IV.5")
retailers.input("name", TEXT, "Retailer", unique=True)
operating_costs = retailers.input("operating_costs", MONEY, "Operating costs", symbol="OT")
depreciation = retailers.input("depreciation", MONEY, "Depreciation", symbol="A")

energy = retailers.input(
    "energy_kwh", KWH, "Energy bought from the wholesaler", clause="V.3", domain=POSITIVE
)
wholesale.energy_to_retailers.derive(
    retailers.sum(energy),
    rule="retailers-energy",
    message="The energy to retailers is the sum of what each of them buys.",
)
purchase_costs = retailers.result(
    "purchase_costs",
    MONEY,
    "Purchases at the average price",
    symbol="NEEtv",
    clause="V.3",
    formula=wholesale.average_retailer_price * energy,
    message="A retailer's allowed revenue holds its energy at the average price to retailers.",
    slips={"its energy at the average selling price": wholesale.average_selling_price * energy},
)

# IV.5.3a and IV.5.4: each customer bears the prices of the one system it is connected to.

sales = Sales(retailers, "Planned sales to tariff customers", RETAIL_CUSTOMERS)
on_transmission = sales.kind.equals("transmission_connected")
on_distribution = sales.kind.equals("distribution_connected")
distribution_prices = declare_prices(
    sales.table.section(
        "distribution_prices",
        "Regulated prices of distribution",
        clause="IV.5.4",
        required=on_distribution,
        may_be_absent=True,
    ),
    network=True,
)
network_cost = sales.table.result(
    "network_cost",
    MONEY,
    "Use of the network by the group",
    clause="IV.5.3a, IV.5.4",
    formula=choose(
        on_distribution,
        sales.at_prices(distribution_prices),
        choose(on_transmission, sales.at_group_prices(transmission_prices), 0),
    ),
    rule="network-charge",
    message="A group's sales bear the regulated prices of the system that it is connected to.",
    slips={
        "a charge for both transmission and distribution": (
            sales.at_prices(distribution_prices) + sales.at_group_prices(transmission_prices)
        )
    },
)
transmission_costs = retailers.result(
    "transmission_costs",
    MONEY,
    "Use of the transmission system",
    symbol="TP",
    clause="IV.5.3a",
    formula=sales.table.sum(network_cost, where=on_transmission),
    rule="retail-transmission-costs",
    message="A retailer's transmission costs are for customers connected to that system alone.",
)
distribution_costs = retailers.result(
    "distribution_costs",
    MONEY,
    "Use of the distribution system",
    symbol="TD",
    clause="IV.5.4",
    formula=sales.table.sum(network_cost, where=on_distribution),
    message="A retailer's distribution costs are for customers connected to that system alone.",
    slips={"the network costs of all its customers": sales.table.sum(network_cost)},
)

# IV.5: allowed revenue.

collection_risk = retailers.input(
    "collection_risk", MONEY, "Charge for collection risk", symbol="NRP", regulated=True
)
correction = retailers.input(
    "correction", MONEY, "Correction element", symbol="KE", domain=SIGNED, regulated=True
)
costs = operating_costs + depreciation + purchase_costs + transmission_costs + distribution_costs
allowed_revenue = retailers.result(
    "allowed_revenue",
    MONEY,
    "Allowed revenue of the retailer",
    symbol="MOP",
    formula=costs + collection_risk + correction,
    headline=True,
    rule="retail-revenue",
    message=(
        "Retail revenue is operating costs, depreciation, purchases at the average price, use of "
        "the networks, the charge for collection risk and the correction. It holds no return."
    ),
)

# V.3: the purchase price that leaves each retailer its allowed revenue under uniform tariffs.

planned_revenue = retailers.result(
    "planned_revenue",
    MONEY,
    "Planned revenue at regulated prices",
    symbol="PPtm",
    clause="V.3",
    formula=sales.table.sum(sales.revenue),
    message="A retailer's planned revenue is the sum of its sales at regulated prices.",
)
adjusted_purchase_costs = retailers.result(
    "adjusted_purchase_costs",
    MONEY,
    "Adjusted purchase costs",
    symbol="KNEEtv",
    clause="V.3",
    formula=purchase_costs + planned_revenue - allowed_revenue,
    message="A retailer's purchase costs are adjusted by its planned less its allowed revenue.",
    slips={
        "adjusted the wrong way, by allowed less planned revenue": (
            purchase_costs + allowed_revenue - planned_revenue
        ),
        "the cost at the average price, not adjusted": purchase_costs,
    },
)
purchase_price = retailers.result(
    "purchase_price",
    PER_KWH,
    "Equalised purchase price",
    clause="V.3",
    formula=adjusted_purchase_costs / energy,
    billed_on=energy,
    headline=True,
    message="A retailer buys at its adjusted purchase costs over the energy that it buys.",
    slips={"the average price to retailers, not equalised": wholesale.average_retailer_price},
)

methodology.require(
    "retail-energy-balance",
    energy.equals(sales.table.sum(sales.quantities.active_energy)),
    "The energy that a retailer buys differs from the energy that it sells.",
    clause="IV.5",
    at=energy,
    own=True,
)
methodology.require(
    "negative-purchase-price",
    purchase_price >= 0,
    "The retailer's sales do not cover even its costs other than energy.",
    clause="V.3",
    at=purchase_price,
    own=True,
)
check_own_costs(operating_costs, depreciation, correction, all_costs=costs)
methodology.review(
    "planned-sales",
    "Do sales and losses follow the annual balance for tariff customers and the Energy Balance, "
    "for every retailer, and are further details estimated on objective grounds?",
    clause="IV.4, IV.5",
)
methodology.review(
    "costs-as-given",
    "Do operating costs, depreciation, collection risk and the corrections follow the clauses of "
    "Gazette 68/06 that the amendment leaves as they were?",
    clause="IV.4, IV.5",
)
