"""The expansion rate, the zones' prices, and the split of 25 to 75 (slides 32 and 33)."""

from tariffcheck.sdk import (
    FACTOR,
    MONEY,
    POSITIVE,
    SIGNED,
    TEXT,
    Expr,
    Figure,
    category,
    choose,
    given,
    number,
    parameter,
    price,
    quantity,
    volumes_agree,
)
from tariffcheck_bundled.gb.icrp import network
from tariffcheck_bundled.gb.icrp.edition import methodology
from tariffcheck_bundled.gb.icrp.network import KM, nodes

RATE, ZONES, SPLIT = "Slide 33, step 1", "Slide 33, step 4", "Slide 32"
PER_MW_KM = price("GBP/MW/km", step="0.01")
PER_KW = price("GBP/kW", step="0.0001")
KW = quantity("kW", step=1000)
KW_IN_MW = parameter("kW in a MW", 1000, number("kW/MW", step=1), clause="the units")
GENERATORS = parameter("Generators' share", "25%", clause=SPLIT)
SUPPLIERS = parameter("Suppliers' share", "75%", clause=SPLIT)

revenue = methodology.input(
    "allowed_revenue", MONEY, "Revenue from use of system charges", clause=SPLIT, regulated=True
)
methodology.set_revenue(revenue)
base_gap = methodology.setting(
    "charging_base_gap", "How far a zone's charging base may lie from its nodes' power", "25%"
)

expansion = methodology.section("expansion", "Expansion rate", clause=RATE)
cost = expansion.input("replacement_cost", PER_MW_KM, "Replacement cost", measured=True)
annuity = expansion.input(
    "annuity_factor", FACTOR, "Annuity factor, per year", domain=POSITIVE, measured=True
)
rate = expansion.result(
    "rate",
    PER_MW_KM,
    "Expansion rate",
    formula=cost * annuity,
    headline=True,
    rule="expansion-rate",
    message="The expansion rate is the replacement cost of a MW·km times the annuity factor.",
    slips={"divided by the annuity factor": cost / annuity},
)
methodology.require(
    "annuity-factor",
    annuity <= 1,
    "An annuity factor above 1 recovers more than the whole investment each year.",
    clause=RATE,
    at=annuity,
    own=True,
)
methodology.review(
    "replacement-cost",
    "Investments are valued at replacement cost, and the annuity factor suits their life.",
    clause=RATE,
    at=expansion,
)

method = methodology.section("method", "What the slides leave open", clause=ZONES)
weights = method.input("weights", category("power", "equal"), "Weights of a zone's nodes")
spread = method.input("residual", category("uniform", "other"), "How the residual is spread")


def declare_side(key: str, power: Figure, zone: Expr, share: Expr, sign: int) -> Expr:
    """Declare the zones and tariffs of generation or of demand. Gives what they bill."""
    side = methodology.section(key, f"Charges on {key}", clause=SPLIT)
    zones = side.table("zones", f"Zones of {key}", clause=ZONES)
    name = zones.input("name", TEXT, "Zone", unique=True)
    base = zones.input("charging_base_kw", KW, "Charging base", domain=POSITIVE)
    members = (zone == name) & (power > 0)
    weight = choose(weights == "power", power / nodes.sum(power), 1)
    km = zones.result(
        "marginal_km",
        KM,
        "Marginal km of the zone",
        formula=sign
        * nodes.sum(weight * network.marginal, where=members)
        / nodes.sum(weight, where=members),
        rule="zonal-km",
        message="A zone has the average of its nodes' marginal km, turned in sign for demand.",
    )
    locational = zones.result(
        "locational",
        PER_KW,
        "Locational price",
        formula=km * rate / KW_IN_MW,
        rule="locational-price",
        message="A zone's locational price is its marginal km at the expansion rate.",
    )
    owed = side.result(
        "revenue",
        MONEY,
        f"Revenue from {key}",
        formula=share * revenue,
        rule="split",
        message="Generators bear 25% of the revenue, and suppliers 75%.",
        slips={"the other side's share": (1 - share) * revenue},
    )
    residual = side.result(
        "residual",
        PER_KW,
        "Residual price",
        formula=(owed - zones.sum(locational * base)) / zones.sum(base),
        rule="residual-price",
        message="The residual is what locational prices leave of the share, over the whole base.",
    )
    tariff = zones.input("tariff", PER_KW, "Tariff", domain=SIGNED, measured=True, billed_on=base)
    tariff.derive(
        locational + residual,
        when=spread == "uniform",
        rule="tariff",
        message="With a uniform residual, a tariff is the locational price plus the residual.",
        slips={"the locational price alone": locational},
    )
    billed = zones.sum(tariff * base)
    methodology.require(
        "share-collected",
        billed == share * revenue,
        "The tariffs collect 25% of the revenue from generators, and 75% from suppliers.",
        clause=SPLIT,
        at=side,
        when=spread == "other",
        billed=True,
    )
    methodology.require(
        "tariff-differences",
        tariff == locational + residual,
        "The zones' tariffs differ by other amounts than their locational prices.",
        clause=ZONES,
        at=tariff,
        when=spread == "other",
        own=True,
    )
    methodology.require(
        "node-zone",
        zones.any(name == zone),
        "A node with generation or demand lies in a zone that has a tariff for it.",
        clause=ZONES,
        at=power,
        when=power > 0,
    )
    volumes_agree(
        "charging-base",
        base,
        KW_IN_MW * nodes.sum(power, where=members),
        "The zone's charging base is far from the power at its nodes.",
        clause=ZONES,
        within=base_gap,
    )
    return billed


generation_zone = choose(given(network.generation_zone), network.generation_zone, network.zone)
methodology.set_billed(
    declare_side("generation", network.generation, generation_zone, GENERATORS, 1)
    + declare_side("demand", network.demand, network.zone, SUPPLIERS, -1),
    clause=SPLIT,
    at_most=None,
)
