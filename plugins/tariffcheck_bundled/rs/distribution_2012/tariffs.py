"""The tariffs of the four categories of user (V.1, VIII)."""

from tariffcheck.sdk import Expr, parameter
from tariffcheck_bundled.rs.distribution_2012 import closed_system, revenue
from tariffcheck_bundled.rs.distribution_2012.edition import methodology
from tariffcheck_bundled.rs.network.plausibility import doubt_low_power
from tariffcheck_bundled.rs.network.since_2012.procedure import declare_procedure
from tariffcheck_bundled.rs.network.since_2012.tariffs import (
    EXCESS_POWER,
    EXCESS_REACTIVE,
    Metered,
    Schedule,
    declare_volumes,
    doubt_low_rate,
    doubt_metered,
)
from tariffcheck_bundled.rs.units import KW, KWH

POWER_SHARE = parameter("Share of power", "32%", clause="VIII.1.1")
ENERGY_SHARE = parameter("Share of energy at medium and low voltage", "14%", clause="VIII.2.1")
MASS_SHARE = parameter("Share of energy in the mass market", "50%", clause="VIII.2.4")
LIGHTING_SHARE = parameter("Share of public lighting", "2%", clause="VIII.2.7")
REACTIVE_SHARE = parameter("Share of reactive energy", "2%", clause="VIII.3.1")

LV_POWER = parameter("Ratio of power at low voltage", "1.6", clause="VIII.1")
MASS_POWER = parameter("Ratio of power in the mass market", "0.5", clause="VIII.1")
MV_HIGH = parameter("Ratio of the high rate at medium voltage", 3, clause="VIII.2")
LV_LOW = parameter("Ratio of the low rate at low voltage", "2.3", clause="VIII.2")
LV_HIGH = parameter("Ratio of the high rate at low voltage", "6.9", clause="VIII.2")
MASS_HIGH = parameter("Ratio of the high rate in the mass market", 4, clause="VIII.2")
MASS_SINGLE = parameter("Ratio of the single rate", "3.5", clause="VIII.2")
MANAGED = parameter("Ratio of managed load", "0.85", clause="VIII.2.6")
LV_REACTIVE = parameter("Ratio of reactive energy at low voltage", "2.8", clause="VIII.3")

# The consolidated text asks for four decimals (VII), and price lists were published with three.
schedule = Schedule(
    methodology,
    revenue.blocks.section,
    revenue.allowed_revenue,
    step="0.001",
    means=closed_system.means,
)
volumes, tariffs, multiple = schedule.volumes, schedule.tariffs, schedule.multiple

mv = declare_volumes(volumes.section("medium_voltage", "Medium voltage"))
lv = declare_volumes(volumes.section("low_voltage", "Low voltage"))
mass = volumes.section("mass_market", "Mass market")
mass_kw = mass.input("approved_power_kw", KW, "Approved power, summed over the months")
low_kwh = mass.input("low_rate_kwh", KWH, "Energy at the low rate")
high_kwh = mass.input("high_rate_kwh", KWH, "Energy at the high rate")
single_kwh = mass.input("single_rate_kwh", KWH, "Energy at the single rate")
managed_low_kwh = mass.input("managed_low_rate_kwh", KWH, "Managed load at the low rate")
managed_high_kwh = mass.input("managed_high_rate_kwh", KWH, "Managed load at the high rate")
lighting_kwh = volumes.input("public_lighting_kwh", KWH, "Energy for public lighting")

medium = schedule.metered(
    tariffs.section("medium_voltage", "Medium voltage"), mv, high_rate=MV_HIGH
)

low = tariffs.section("low_voltage", "Low voltage")
lv_power = multiple(low, "approved_power", lv.approved_power, LV_POWER, medium.approved_power)
multiple(low, "excess_power", lv.excess_power, EXCESS_POWER, lv_power)
multiple(low, "low_rate", lv.low_rate, LV_LOW, medium.low_rate)
multiple(low, "high_rate", lv.high_rate, LV_HIGH, medium.low_rate)
lv_reactive = multiple(low, "reactive", lv.reactive, LV_REACTIVE, medium.reactive)
multiple(low, "excess_reactive", lv.excess_reactive, EXCESS_REACTIVE, lv_reactive)

small = tariffs.section("mass_market", "Mass market")
multiple(small, "approved_power", mass_kw, MASS_POWER, medium.approved_power)
mass_low = schedule.base(small, "low_rate", low_kwh)
mass_high = multiple(small, "high_rate", high_kwh, MASS_HIGH, mass_low)
multiple(small, "single_rate", single_kwh, MASS_SINGLE, mass_low)
multiple(small, "managed_low_rate", managed_low_kwh, MANAGED, mass_low)
multiple(small, "managed_high_rate", managed_high_kwh, MANAGED, mass_high)

lighting = schedule.base(tariffs, "public_lighting", lighting_kwh)


def _power(category: Metered) -> Expr:
    return category.approved_power + EXCESS_POWER * category.excess_power


schedule.recovers(
    medium.approved_power,
    POWER_SHARE,
    _power(mv) + LV_POWER * _power(lv) + MASS_POWER * mass_kw,
    rule="power-tariff",
    clause="VIII.1.1",
    wrong_volumes={
        "spread over approved power alone": (
            mv.approved_power + LV_POWER * lv.approved_power + MASS_POWER * mass_kw
        )
    },
)
schedule.recovers(
    medium.low_rate,
    ENERGY_SHARE,
    mv.low_rate + MV_HIGH * mv.high_rate + LV_LOW * lv.low_rate + LV_HIGH * lv.high_rate,
    rule="energy-tariff",
    clause="VIII.2.1",
)
unmanaged = low_kwh + MASS_HIGH * high_kwh + MASS_SINGLE * single_kwh
managed = managed_low_kwh + MASS_HIGH * managed_high_kwh
schedule.recovers(
    mass_low,
    MASS_SHARE,
    unmanaged + managed,
    rule="mass-market-tariff",
    clause="VIII.2.4",
    wrong_volumes={
        "spread with managed load weighted by 0.85": unmanaged + MANAGED * managed,
        "spread without managed load": unmanaged,
    },
)
schedule.recovers(lighting, LIGHTING_SHARE, lighting_kwh, rule="lighting-tariff", clause="VIII.2.7")
schedule.recovers_reactive(
    medium.reactive,
    REACTIVE_SHARE,
    mv.reactive + LV_REACTIVE * lv.reactive,
    mv.excess_reactive + LV_REACTIVE * lv.excess_reactive,
    clause="VIII.3.1",
)

doubt_metered(methodology, mv)
doubt_metered(methodology, lv)
mass_kwh = low_kwh + high_kwh + single_kwh + managed_low_kwh + managed_high_kwh
doubt_low_power(mass_kw, mass_kwh, at=mass_kw)
doubt_low_rate(methodology, low_kwh + managed_low_kwh, mass_kwh, at=low_kwh)

schedule.close(least=revenue.losses.delivered, most=revenue.losses.delivered)
declare_procedure(methodology, volumes, transition="XIII")
