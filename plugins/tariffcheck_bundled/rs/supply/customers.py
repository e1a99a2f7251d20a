"""The groups of tariff customers, their regulated prices, and planned sales to them.

There is one price list, because tariffs are the same throughout Serbia (V.3).
"""

from typing import NamedTuple

from tariffcheck.sdk import (
    COUNT,
    MONEY,
    TEXT,
    Expr,
    Figure,
    Section,
    can_deliver,
    category,
    number,
    parameter,
    price,
)
from tariffcheck_bundled.rs.supply.edition import methodology
from tariffcheck_bundled.rs.units import KVARH, KW, KWH, PER_KVARH, PER_KW, PER_KWH

PER_POINT = price("RSD/metering point", step="0.01")
LONGEST_MONTH = parameter("Hours in the longest month", 744, number("h", step=1), clause="V.4")

OTHER_TARIFF_CUSTOMERS = ("railway_traction", "generation", "pumped_storage")
"""The kinds of customer that the wholesaler supplies itself (V.3)."""
RETAIL_CUSTOMERS = ("transmission_connected", "distribution_connected")
PAY_FOR_TRANSMISSION = ("railway_traction", "generation", "transmission_connected")


class Elements(NamedTuple):
    """One figure for each tariff element (V.4)."""

    power: Figure
    active_energy: Figure
    reactive_energy: Figure
    metering_points: Figure


def declare_prices(section: Section, *, network: bool) -> Elements:
    """A price for each element. A network need not charge for metering points."""
    return Elements(
        section.input("per_kw", PER_KW, "Price of power", regulated=True),
        section.input("per_kwh", PER_KWH, "Price of active energy", regulated=True),
        section.input("per_kvarh", PER_KVARH, "Price of reactive energy", regulated=True),
        section.input(
            "per_metering_point",
            PER_POINT,
            "Yearly price of a metering point",
            regulated=True,
            default=0 if network else None,
        ),
    )


groups = methodology.table("customer_groups", "Groups of tariff customers", clause="V.4")
group_name = groups.input("name", TEXT, "Group", unique=True)
group_kind = groups.input(
    "kind", category(*OTHER_TARIFF_CUSTOMERS, *RETAIL_CUSTOMERS), "Kind of customer"
)
selling_prices = declare_prices(
    groups.section("prices", "Regulated selling prices", clause="V.3"), network=False
)
transmission_prices = declare_prices(
    groups.section(
        "transmission_prices",
        "Regulated prices of transmission",
        clause="IV.4.3a, IV.5.3a",
        required=group_kind.is_in(*PAY_FOR_TRANSMISSION),
        may_be_absent=True,
    ),
    network=True,
)


class Sales:
    """A seller's planned sales, one row for each group that it supplies."""

    def __init__(self, seller: Section, label: str, kinds: tuple[str, ...]) -> None:
        self.table = table = seller.table("sales", label, clause="V.3")
        self.group = table.input("group", TEXT, "Group", unique=True)
        self.quantities = Elements(
            table.input("power_kw", KW, "Sum of the twelve monthly maxima"),
            table.input("active_energy_kwh", KWH, "Active energy"),
            table.input("reactive_energy_kvarh", KVARH, "Reactive energy"),
            table.input("metering_points", COUNT, "Metering points"),
        )
        self.kind = self._of_group(group_kind)
        self.revenue = table.result(
            "revenue",
            MONEY,
            "Revenue from the group",
            formula=self.at_group_prices(selling_prices),
            rule="sales-revenue",
            message="Revenue from a group is its planned quantities at its regulated prices.",
        )
        methodology.require(
            "seller",
            self.kind.is_in(*kinds),
            "The wholesaler supplies railway traction and generation, and retailers all the rest.",
            clause="V.3",
            at=self.group,
        )
        self._check_quantities()

    def _check_quantities(self) -> None:
        """A quantity that is understated leaves room for a higher price on it."""
        power, energy, _, points = self.quantities
        can_deliver(
            "power-delivers-energy",
            energy,
            power,
            clause="V.4",
            at=power,
            hours=LONGEST_MONTH,
            when=self._of_group(selling_prices.power) > 0,
        )
        methodology.require(
            "energy-without-meters",
            points > 0,
            "The group buys energy and has a price for metering points, but none is counted.",
            clause="V.4",
            at=points,
            when=(energy > 0) & (self._of_group(selling_prices.metering_points) > 0),
            own=True,
        )

    def at_prices(self, prices: tuple[Expr, ...]) -> Expr:
        """What the row's quantities come to at a price for each element."""
        first, *rest = (q * p for q, p in zip(self.quantities, prices, strict=True))
        return sum(rest, first)

    def at_group_prices(self, prices: Elements) -> Expr:
        """The same, at prices that stand in the row's group."""
        return self.at_prices(tuple(map(self._of_group, prices)))

    def _of_group(self, figure: Figure) -> Expr:
        return groups.lookup(figure, where=group_name.equals(self.group))
