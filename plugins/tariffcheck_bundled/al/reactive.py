"""Charges for reactive energy (11)."""

from decimal import Decimal
from typing import NamedTuple

from tariffcheck.sdk import (
    FACTOR,
    RATE,
    TEXT,
    Expr,
    Figure,
    Section,
    choose,
    maximum,
    parameter,
    taken_as,
)
from tariffcheck_bundled.al.edition import declare_dispute, methodology
from tariffcheck_bundled.al.units import (
    KVA,
    KVARH,
    METERED_KWH,
    ONE_BILL,
    PER_BILL,
    PER_KWH,
    VOLTAGE,
)

SMALLEST_CUSTOMER = parameter("Capacity from which reactive energy is paid", 50, KVA, clause="11.3")
FREE_FACTOR = parameter("Lowest power factor that is free", "0.9", FACTOR, clause="11.4")

reactive = methodology.section("reactive_power", "Reactive power charges", clause="11.5")
price_share = reactive.input("price_share", RATE, "Share of the supply price", regulated=True)

prices = reactive.table("supply_prices", "Regulated public supply prices")
price_voltage = prices.input("voltage", VOLTAGE, "Voltage level", unique=True)
day_price = prices.input("day", PER_KWH, "Supply price by day", regulated=True)
peak_price = prices.input("peak", PER_KWH, "Supply price at peak", regulated=True)

bills = reactive.table("bills", "Monthly reactive bills", clause="11.3", may_be_empty=True)
bills.input("customer", TEXT, "Customer")
voltage = bills.input("voltage", VOLTAGE, "Voltage level")
capacity = bills.input("capacity_kva", KVA, "Capacity provided")
liable = capacity >= SMALLEST_CUSTOMER


class Zone(NamedTuple):
    """A daytime zone of one bill. Energy used at night is not charged, and not filed."""

    section: Section
    active: Figure
    used: Figure
    supply_price: Expr


def _declare_zone(key: str, label: str, price: Figure) -> Zone:
    section = bills.section(key, label, clause="11.4")
    return Zone(
        section,
        section.input("active_kwh", METERED_KWH, f"Active energy ({key})", symbol="Ea used"),
        section.input("reactive_kvarh", KVARH, f"Reactive energy ({key})", symbol="Er used"),
        prices.lookup(price, where=price_voltage.equals(voltage)),
    )


day = _declare_zone("day", "Day zone", day_price)
peak = _declare_zone("peak", "Peak zone", peak_price)
active, used = day.active + peak.active, day.used + peak.used
power_factor = bills.result(
    "power_factor",
    FACTOR.with_step("0.01"),
    "Average power factor",
    formula=choose(used > 0, active / (active**2 + used**2) ** Decimal("0.5"), 1),
    message="The month's power factor is active over apparent energy, in the daytime zones.",
)


def _declare_charge(zone: Zone) -> Expr:
    excess = maximum(zone.used - zone.active * (1 - FREE_FACTOR), 0)
    physical_allowance = (1 - FREE_FACTOR**2) ** Decimal("0.5") / FREE_FACTOR
    price = price_share * zone.supply_price
    charged = zone.section.result(
        "charged_kvarh",
        KVARH,
        f"Reactive energy charged ({zone.section.key})",
        symbol="Er alwn",
        clause="11.3, 11.4",
        formula=choose(liable & (power_factor < FREE_FACTOR), excess, 0),
        billed_on=price,
        rule="reactive-quantity",
        message=(
            "From 50 kVA, and below a power factor of 0.9, "
            "reactive energy beyond a tenth of active energy is charged."
        ),
        slips={
            "the excess, though this customer is too small or its power factor too good": excess,
            "the excess over 0.484 of active energy, as physics has it but the text does not": (
                zone.used - zone.active * physical_allowance
            ),
            "all the reactive energy used": zone.used,
        },
    )
    return charged * price


bills.result(
    "charge_for_use",
    PER_BILL,
    "Charge for reactive energy used",
    clause="11.5",
    formula=_declare_charge(day) + _declare_charge(peak),
    headline=True,
    billed_on=ONE_BILL,
    rule="reactive-charge",
    message="A charged kvarh costs ERE's share of the supply price for its zone and voltage level.",
)

released = bills.input(
    "released_kvarh", KVARH, "Reactive energy released at peak", clause="11.6", default=0
)
cogenerated = bills.input(
    "cogenerated_kvarh", KVARH, "Part of it from cogeneration", clause="11.7", default=0
)
chargeable = maximum(released - cogenerated, 0)
bills.result(
    "charge_for_release",
    PER_BILL,
    "Charge for reactive energy released",
    clause="11.6, 11.7",
    formula=choose(liable, taken_as(chargeable, METERED_KWH) * peak.supply_price, 0),
    headline=True,
    billed_on=ONE_BILL,
    rule="reactive-release",
    message="From 50 kVA, a kvarh released at peak costs the peak price, unless it is cogenerated.",
    slips={
        "the charge with cogeneration included": released * peak.supply_price,
        "the charge at the reduced price for energy used": (
            chargeable * price_share * peak.supply_price
        ),
    },
)
disputed = declare_dispute(bills)

methodology.require(
    "cogenerated-release",
    cogenerated <= released,
    "The exempt reactive energy is part of what was released, so it cannot be more.",
    clause="11.7",
    at=cogenerated,
)
methodology.review(
    "reactive-formula",
    "Clause 11.4 frees 0.1 kvarh a kWh, where a power factor of 0.9 means 0.484. Is that intended?",
    clause="11.4",
    at=reactive,
)
methodology.review(
    "reactive-penalties",
    "Are any reactive penalties paid to the transmission operator cheaper than compensation?",
    clause="11.1",
)
