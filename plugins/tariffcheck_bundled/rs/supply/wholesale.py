"""The wholesaler's allowed revenue (IV.4), and who pays which part of it (V.3)."""

from tariffcheck.sdk import MONEY, POSITIVE, SIGNED, TEXT, category, choose
from tariffcheck_bundled.rs.supply.customers import (
    OTHER_TARIFF_CUSTOMERS,
    PAY_FOR_TRANSMISSION,
    Sales,
    transmission_prices,
)
from tariffcheck_bundled.rs.supply.edition import methodology
from tariffcheck_bundled.rs.supply.own_costs import check_own_costs
from tariffcheck_bundled.rs.units import KWH, PER_KWH

wholesale = methodology.section("wholesale", "Wholesale", clause="IV.4")
operating_costs = wholesale.input("operating_costs", MONEY, "Operating costs", symbol="OT")
depreciation = wholesale.input("depreciation", MONEY, "Depreciation", symbol="A")

# IV.4.3: procurement.

purchases = wholesale.table("purchases", "Purchases of electricity", clause="IV.4.3")
purchases.input("name", TEXT, "Seller or agreement", unique=True)
source = purchases.input(
    "source", category("obligated_generator", "special_agreement", "other"), "Source"
)
energy_bought = purchases.input("energy_kwh", KWH, "Energy bought")
cost = purchases.input("cost", MONEY, "Cost of the purchase")
generator_costs = wholesale.result(
    "generator_costs",
    MONEY,
    "Procurement from obligated generators",
    clause="IV.4.3",
    formula=purchases.sum(cost, where=~source.equals("other")),
    message="Procurement from obligated generators includes that under special agreements.",
    slips={
        "computed without the special agreements": (
            purchases.sum(cost, where=source.equals("obligated_generator"))
        )
    },
)
procurement_costs = wholesale.result(
    "procurement_costs",
    MONEY,
    "Procurement of electricity",
    symbol="NEE",
    clause="IV.4.3",
    formula=generator_costs + purchases.sum(cost, where=source.equals("other")),
    message="Procurement is that from obligated generators, plus all other purchases.",
)

# IV.4.3a: transmission for the other tariff customers.

sales = Sales(wholesale, "Planned sales to other tariff customers", OTHER_TARIFF_CUSTOMERS)
at_transmission_prices = sales.at_group_prices(transmission_prices)
group_transmission = sales.table.result(
    "transmission_cost",
    MONEY,
    "Transmission for the group",
    clause="IV.4.3a",
    formula=choose(sales.kind.is_in(*PAY_FOR_TRANSMISSION), at_transmission_prices, 0),
    rule="wholesale-transmission-charge",
    message=(
        "Sales for railway traction and generation bear the regulated prices of transmission, "
        "except those to pumped-storage plants."
    ),
    slips={"a charge for transmission to a pumped-storage plant": at_transmission_prices},
)
transmission_costs = wholesale.result(
    "transmission_costs",
    MONEY,
    "Use of the transmission system",
    symbol="TP",
    clause="IV.4.3a",
    formula=sales.table.sum(group_transmission),
    rule="wholesale-transmission-costs",
    message="The wholesaler's transmission costs are those of its other tariff customers.",
)

# IV.4: allowed revenue.

correction = wholesale.input(
    "correction", MONEY, "Correction element", symbol="KE", domain=SIGNED, regulated=True
)
costs = operating_costs + depreciation + procurement_costs + transmission_costs
allowed_revenue = wholesale.result(
    "allowed_revenue",
    MONEY,
    "Allowed revenue of wholesale",
    symbol="MOP",
    formula=costs + correction,
    headline=True,
    rule="wholesale-revenue",
    message=(
        "Wholesale revenue is operating costs, depreciation, procurement, transmission "
        "and the correction. It holds no return."
    ),
)

# V.3: the parts that losses, other tariff customers and retailers pay.

energy = wholesale.section("energy", "Active energy planned for sale", clause="V.3")
transmission_losses = energy.input("transmission_losses_kwh", KWH, "Losses in transmission")
distribution_losses = energy.input("distribution_losses_kwh", KWH, "Losses in distribution")
energy_for_losses = transmission_losses + distribution_losses
energy_to_retailers = energy.input("retailers_kwh", KWH, "Energy to retailers", domain=POSITIVE)
"""The retail chapter derives it from the retailers' rows."""
energy_to_others = energy.result(
    "other_customers_kwh",
    KWH,
    "Energy to other tariff customers",
    formula=sales.table.sum(sales.quantities.active_energy),
    rule="other-customers-energy",
    message="The energy to other tariff customers is the sum of the planned sales to them.",
)
energy_sold = energy.result(
    "total_kwh",
    KWH,
    "Energy sold",
    formula=energy_for_losses + energy_to_retailers + energy_to_others,
    rule="energy-sold",
    message="The wholesaler sells energy for losses, to retailers and to other tariff customers.",
)

average_selling_price = wholesale.result(
    "average_selling_price",
    PER_KWH,
    "Average selling price",
    clause="V.3",
    formula=(allowed_revenue - transmission_costs) / energy_sold,
    billed_on=energy_for_losses,
    headline=True,
    message="The average selling price is revenue less transmission, over all the energy sold.",
    slips={
        "computed without taking out the transmission costs": allowed_revenue / energy_sold,
        "computed without the energy for losses": (
            (allowed_revenue - transmission_costs) / (energy_to_retailers + energy_to_others)
        ),
        "computed without the energy to other tariff customers": (
            (allowed_revenue - transmission_costs) / (energy_for_losses + energy_to_retailers)
        ),
    },
)
loss_revenue = wholesale.result(
    "loss_revenue",
    MONEY,
    "Revenue from energy for losses",
    symbol="PG",
    clause="V.3",
    formula=average_selling_price * energy_for_losses,
    message="Energy for transmission and distribution losses is sold at the average price.",
    slips={
        "for transmission losses alone": average_selling_price * transmission_losses,
        "for distribution losses alone": average_selling_price * distribution_losses,
    },
)
tariff_customer_revenue = wholesale.result(
    "tariff_customer_revenue",
    MONEY,
    "Revenue from tariff customers",
    symbol="MOPtk",
    clause="V.3",
    formula=allowed_revenue - loss_revenue,
    message="Tariff customers pay the wholesale revenue that sales for losses do not.",
)
other_customer_revenue = wholesale.result(
    "other_customer_revenue",
    MONEY,
    "Revenue from other tariff customers",
    symbol="MOPtvm",
    clause="V.3",
    formula=sales.table.sum(sales.revenue),
    message="Other tariff customers pay their regulated prices on the planned sales.",
    slips={"their energy at the average selling price": average_selling_price * energy_to_others},
)
retailer_revenue = wholesale.result(
    "retailer_revenue",
    MONEY,
    "Revenue from retailers",
    symbol="MOPtm",
    clause="V.3",
    formula=tariff_customer_revenue - other_customer_revenue,
    message="Retailers pay the tariff customers' part, less what other tariff customers pay.",
)
average_retailer_price = wholesale.result(
    "average_retailer_price",
    PER_KWH,
    "Average price to retailers",
    clause="V.3",
    formula=retailer_revenue / energy_to_retailers,
    billed_on=energy_to_retailers,
    headline=True,
    message="The average price to retailers is the revenue from them over the energy sold to them.",
    slips={
        "the average selling price": average_selling_price,
        "computed before taking out the other tariff customers' revenue": (
            tariff_customer_revenue / energy_to_retailers
        ),
    },
)

methodology.require(
    "wholesale-energy-balance",
    energy_sold.equals(purchases.sum(energy_bought)),
    "The energy that the wholesaler sells differs from the energy that it buys.",
    clause="IV.4",
    at=energy_sold,
    own=True,
)
methodology.require(
    "cost-without-energy",
    energy_bought > 0,
    "This purchase has a cost, and brings no energy.",
    clause="IV.4.3",
    at=cost,
    when=cost > 0,
    own=True,
    stake=cost,
)
check_own_costs(operating_costs, depreciation, correction, all_costs=costs)
methodology.review(
    "generation-revenue",
    "Is the cost of generation its allowed revenue, with variable costs set on technical "
    "standards and market prices, and with no deduction for sales of heat and steam?",
    clause="IV.2.1, IV.2.6",
    at=generator_costs,
)
methodology.review(
    "special-agreements",
    "Does each special agreement give the use of capacity for tariff customers, and is it "
    "settled from the quantities of their annual balance?",
    clause="IV.4.3",
    at=purchases,
    when=source.equals("special_agreement"),
)
