"""Allocation to the three tariff elements, and their unit prices (V)."""

from tariffcheck.sdk import MONEY, POSITIVE, RATE, parameter, volumes_agree
from tariffcheck_bundled.rs.network.plausibility import doubt_low_power, doubt_low_reactive
from tariffcheck_bundled.rs.transmission.capital import wacc
from tariffcheck_bundled.rs.transmission.edition import methodology
from tariffcheck_bundled.rs.transmission.revenue import (
    allowed_revenue,
    operation,
    system,
    transmission,
    transmission_revenue,
)
from tariffcheck_bundled.rs.units import KVARH, KW, KWH, PER_KVARH, PER_KW, PER_KWH

VOLTAGE_SHARE = parameter("Share of system services for voltage support", "16%", clause="V")
REACTIVE_LOSS_SHARE = parameter("Share of losses due to reactive flows", "17%", clause="V")
REACTIVE_CAPACITY_SHARE = parameter("Share of capacity due to reactive flows", "8%", clause="V")
POWER_SHARE = parameter("Share of power", "35%", clause="V")

equipment = methodology.section("regulation_equipment", "Voltage regulation equipment", clause="V")
maintenance = equipment.input("maintenance", MONEY, "Maintenance of the equipment", symbol="ODro")
depreciation = equipment.input("depreciation", MONEY, "Depreciation of the equipment", symbol="Aro")
net_value = equipment.input("net_value", MONEY, "Net value of the equipment", symbol="NVro")
share = equipment.result(
    "share",
    RATE,
    "Share of the equipment",
    symbol="uonp",
    formula=net_value / transmission.assets.net_value,
    rule="equipment-share",
    message="The equipment's share is its net value over that of transmission's fixed assets.",
    slips={"its share of opening regulated assets": net_value / transmission.assets.opening},
)
full_cost = maintenance + depreciation + wacc * net_value
equipment_cost = equipment.result(
    "cost",
    MONEY,
    "Cost of the equipment",
    symbol="TRO",
    formula=full_cost * share,
    rule="equipment-cost",
    message="The equipment costs its maintenance, depreciation and return, times its share.",
    slips={"the full cost, not multiplied by the share": full_cost},
)
for part, whole in (
    (maintenance, transmission.operating_costs + operation.operating_costs),
    (depreciation, transmission.depreciation + operation.depreciation),
    (net_value, transmission.assets.net_value),
):
    methodology.require(
        "equipment-included",
        part <= whole,
        "The equipment's costs and value are part of the entity's, so they cannot be more.",
        clause="V",
        at=part,
    )

elements = methodology.section("tariff_elements", "Tariff elements", clause="V")
voltage_support = elements.result(
    "voltage_support",
    MONEY,
    "Voltage support",
    symbol="TRN",
    formula=VOLTAGE_SHARE * system.services,
    message="Voltage support is 16% of the cost of system services.",
    slips={"17% of system services, the share for losses": REACTIVE_LOSS_SHARE * system.services},
)
direct = voltage_support + REACTIVE_LOSS_SHARE * system.losses + equipment_cost
reactive = elements.result(
    "reactive_energy",
    MONEY,
    "Revenue from reactive energy",
    symbol="RE",
    formula=direct + REACTIVE_CAPACITY_SHARE * (transmission_revenue - equipment_cost),
    headline=True,
    message=(
        "Reactive energy bears voltage support, 17% of losses, the equipment, "
        "and 8% of the rest of transmission's revenue."
    ),
    slips={
        "computed with 8% of both activities' revenue": (
            direct + REACTIVE_CAPACITY_SHARE * (allowed_revenue - equipment_cost)
        )
    },
)
rest = elements.result(
    "power_and_active_energy",
    MONEY,
    "Revenue from power and active energy",
    symbol="MOPse",
    formula=allowed_revenue - reactive,
    message="Power and active energy bear the revenue that reactive energy does not.",
)
power = elements.result(
    "power",
    MONEY,
    "Revenue from power",
    symbol="S",
    formula=POWER_SHARE * rest,
    headline=True,
    message="Power bears 35% of the revenue left after reactive energy.",
    slips={
        "65%, the share of active energy": (1 - POWER_SHARE) * rest,
        "35% of all allowed revenue": POWER_SHARE * allowed_revenue,
    },
)
active = elements.result(
    "active_energy",
    MONEY,
    "Revenue from active energy",
    symbol="AE",
    formula=(1 - POWER_SHARE) * rest,
    headline=True,
    message="Active energy bears 65% of the revenue left after reactive energy.",
    slips={
        "35%, the share of power": POWER_SHARE * rest,
        "65% of all allowed revenue": (1 - POWER_SHARE) * allowed_revenue,
    },
)

prices = methodology.section(
    "unit_prices", "Planned quantities and unit prices", clause="V", required=False
)
power_kw = prices.input("power_kw", KW, "Sum of the twelve monthly maxima", domain=POSITIVE)
active_kwh = prices.input("active_energy_kwh", KWH, "Active energy delivered", domain=POSITIVE)
reactive_kvarh = prices.input(
    "reactive_energy_kvarh", KVARH, "Reactive energy delivered", domain=POSITIVE
)
power_price = prices.result(
    "power_price",
    PER_KW,
    "Price of power",
    formula=power / power_kw,
    billed_on=power_kw,
    headline=True,
    message="The price of power is its revenue over the sum of the twelve monthly maxima.",
    slips={"divided by twelve, though the quantity already sums the months": power / power_kw / 12},
)
active_price = prices.result(
    "active_energy_price",
    PER_KWH,
    "Price of active energy",
    formula=active / active_kwh,
    billed_on=active_kwh,
    headline=True,
    message="The price of active energy is its revenue over the energy delivered.",
)
reactive_price = prices.result(
    "reactive_energy_price",
    PER_KVARH,
    "Price of reactive energy",
    formula=reactive / reactive_kvarh,
    billed_on=reactive_kvarh,
    headline=True,
    message="The price of reactive energy is its revenue over the reactive energy delivered.",
)
methodology.set_billed(
    power_price * power_kw + active_price * active_kwh + reactive_price * reactive_kvarh,
    clause="V",
    at_most=None,  # Each price is held to its part of allowed revenue.
)

# Losses, pumping and exports are transmitted, and are not delivered to consumers.
volumes_agree(
    "energy-volume",
    active_kwh,
    system.energy_at_home,
    "The energy that prices are spread over is far from that transmitted for domestic buyers.",
    clause="V",
    within=methodology.setting("volume_gap", "Usual gap to the energy without transit", "15%"),
    when=system.has_sources,
)
volumes_agree(
    "energy-volume",
    active_kwh,
    system.energy,
    "The energy that prices are spread over is far from the energy that bears losses.",
    clause="V",
    within=methodology.setting("gross_volume_gap", "Usual gap to the energy with transit", "30%"),
    when=~system.has_sources,
)
doubt_low_power(power_kw, active_kwh, at=power_kw)
doubt_low_reactive(methodology, reactive_kvarh, active_kwh, at=reactive_kvarh)
