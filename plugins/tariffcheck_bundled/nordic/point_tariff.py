"""What the two point tariffs share: a charge for marginal losses, and prices held to revenue."""

from dataclasses import dataclass

from tariffcheck.sdk import (
    MONEY,
    RATE,
    SIGNED,
    Edition,
    Expr,
    Figure,
    Methodology,
    Table,
    price,
    quantity,
)

MWH, KW = quantity("MWh", step=1000), quantity("kW", step=1000)
KWH_IN_MWH = 1000


def point_tariff(id: str, title: str, currency: str, clause: str) -> tuple[Methodology, Figure]:
    """A methodology, and the revenue that its prices are to collect."""
    methodology = Methodology(
        id,
        title=title,
        citation="KEMA survey of transmission pricing, 2003",
        currency=currency,
        edition=Edition(
            text="Slides of a workshop in Zagreb, May 2003",
            first_year=2003,
            last_year=2003,
            later_changes="The slides show one year's practice, and no legal text is implemented.",
        ),
    )
    revenue = methodology.input(
        "allowed_revenue", MONEY, "Allowed revenue", clause=clause, regulated=True
    )
    methodology.set_revenue(revenue)
    return methodology, revenue


@dataclass(frozen=True)
class EnergyCharge:
    """In each row of a table of periods: the energy, its price, and what its losses cost."""

    injected: Figure
    withdrawn: Figure
    charge: Figure


def loss_factor(
    methodology: Methodology, periods: Table, key: str, label: str, usual: Expr
) -> Figure:
    factor = periods.input(key, RATE, label, domain=SIGNED)
    for condition in (factor <= usual, factor >= -usual):
        methodology.require(
            "loss-factor",
            condition,
            "This marginal loss factor is larger than a transmission grid usually has.",
            clause=periods.clause,
            at=factor,
            own=True,
        )
    return factor


def usual_factor(methodology: Methodology) -> Expr:
    return methodology.setting("loss_factor", "Largest usual loss factor", "10%", RATE)


def energy_charge(
    methodology: Methodology, periods: Table, on_injection: Expr, on_withdrawal: Expr, message: str
) -> EnergyCharge:
    per_mwh = price(f"{methodology.currency}/MWh", step="0.01")
    value = periods.input("energy_price", per_mwh, "Price of energy", measured=True, domain=SIGNED)
    injected = periods.input("injected", MWH, "Energy injected")
    withdrawn = periods.input("withdrawn", MWH, "Energy withdrawn")
    charge = periods.result(
        "charge",
        MONEY,
        "Energy charge",
        formula=(on_injection * injected + on_withdrawal * withdrawn) * value,
        rule="energy-charge",
        message=message,
        slips={
            "computed with the wrong sign for withdrawal": (
                (on_injection * injected - on_withdrawal * withdrawn) * value
            )
        },
    )
    return EnergyCharge(injected, withdrawn, charge)


def energy_revenue(methodology: Methodology, periods: Table, energy: EnergyCharge) -> Figure:
    """What the energy charges collect, on volumes that must balance."""
    clause = periods.clause
    total = methodology.result(
        "energy_revenue",
        MONEY,
        "Revenue from energy charges",
        formula=periods.sum(energy.charge),
        clause=clause,
        headline=True,
        message="The revenue from energy charges is their sum.",
    )
    injected, withdrawn = periods.sum(energy.injected), periods.sum(energy.withdrawn)
    gap = methodology.setting("energy_gap", "Gap between injection and withdrawal", "10%", RATE)
    for condition in (withdrawn >= injected * (1 - gap), withdrawn <= injected * (1 + gap)):
        methodology.require(
            "energy-balance",
            condition,
            "The energy withdrawn is far from the energy injected, so volumes seem to be missing.",
            clause=clause,
            at=total,
            own=True,
            unit=MWH,
        )
    return total


def hold_to_revenue(methodology: Methodology, billed: Expr, revenue: Figure, clause: str) -> None:
    """Billing more is an error. Billing clearly less suggests that volumes are understated."""
    methodology.set_billed(billed, clause=clause, at_most=revenue)
    shortfall = methodology.setting("shortfall", "Revenue that may go unbilled", "1%", RATE)
    methodology.require(
        "revenue-recovered",
        billed >= revenue * (1 - shortfall),
        "On the filed volumes, the prices fall short of the allowed revenue.",
        clause=clause,
        at=revenue,
        own=True,
        stake=revenue - billed,
    )
