"""The cap on generators' charges, and the adjustment that keeps to it (Tables 18 and 23)."""

from tariffcheck.sdk import (
    MONEY,
    POSITIVE,
    RATE,
    SIGNED,
    between,
    can_deliver,
    given,
    minimum,
    number,
    parameter,
    price,
)
from tariffcheck_bundled.gb.tnuos.edition import methodology
from tariffcheck_bundled.gb.tnuos.revenue import total
from tariffcheck_bundled.gb.tnuos.units import KW, KWH, PER_KW

CAP = "CUSC 14.14.5"
EUR_PER_MWH = price("EUR/MWh", step="0.01")
UPPER_LIMIT = parameter("Upper limit of the Limiting Regulation", "2.50", EUR_PER_MWH, clause=CAP)
KWH_IN_MWH = parameter("kWh in a MWh", 1000, number("kWh/MWh", step=1), clause="the units")

generation = methodology.section("generation", "Revenue from generation", clause="Table 18")
limit = generation.input("limit", EUR_PER_MWH, "Limit on the average charge", symbol="CAPEC")
methodology.limit(
    "generation-limit",
    limit,
    "Generators' average charge may be no more than 2.50 EUR/MWh.",
    clause=CAP,
    at_most=UPPER_LIMIT,
)
margin = generation.input("error_margin", RATE, "Error margin", symbol="y", domain=between(0, 1))
exchange_rate = generation.input(
    "exchange_rate",
    number("EUR/GBP", step="0.000001"),
    "Exchange rate",
    symbol="ER",
    domain=POSITIVE,
    measured=True,
)
output = generation.input("output_kwh", KWH, "Forecast output", symbol="GO", domain=POSITIVE)
base = generation.input(
    "charging_base_kw",
    KW,
    "Generation charging base",
    symbol="BG",
    clause="Table 22",
    domain=POSITIVE,
)
contracted = generation.input(
    "contracted_kw", KW, "Contracted entry capacity", clause="Table 15", optional=True
)
in_euros = limit * output / KWH_IN_MWH
cap = generation.result(
    "cap",
    MONEY,
    "Cap on generation revenue",
    clause=CAP,
    formula=in_euros * (1 - margin) / exchange_rate,
    rule="generation-cap",
    message="The cap is the limit on forecast output, less the error margin, in pounds.",
    slips={
        "without the error margin": in_euros / exchange_rate,
        "multiplied by the exchange rate": in_euros * (1 - margin) * exchange_rate,
        "in euros": in_euros * (1 - margin),
    },
)

elements = [
    generation.input(key, MONEY, f"Revenue from the {name} element", domain=SIGNED)
    for key, name in (
        ("peak", "peak"),
        ("shared", "shared year-round"),
        ("not_shared", "not shared year-round"),
    )
]
wider = generation.result(
    "wider",
    MONEY,
    "Revenue from wider locational tariffs",
    symbol="ZG",
    clause="Table 23",
    formula=sum(elements),
    rule="wider-revenue",
    message="Wider revenue is that of the peak and the two year-round elements.",
)
circuits = generation.input(
    "local_circuits", MONEY, "Revenue from onshore local circuits", symbol="SG", domain=SIGNED
)
substations = generation.input(
    "local_substations", MONEY, "Revenue from onshore local substations", symbol="LG"
)
offshore = generation.input("local_offshore", MONEY, "Revenue from offshore tariffs", symbol="O")
pre_existing = generation.input(
    "pre_existing", MONEY, "Local charges for pre-existing assets", domain=SIGNED
)
local = circuits + substations + offshore

adjustment = generation.result(
    "adjustment",
    MONEY,
    "Adjustment revenue",
    clause="Table 23",
    formula=minimum(0, cap - wider - pre_existing),
    rule="adjustment-revenue",
    message=(
        "The adjustment gives back what wider charges and those for pre-existing assets "
        "collect above the cap. It is never positive."
    ),
    slips={
        "without the charges for pre-existing assets": minimum(0, cap - wider),
        "with all local charges under the cap": minimum(0, cap - wider - local),
        "not held at zero": cap - wider - pre_existing,
    },
)
adjustment_tariff = generation.result(
    "adjustment_tariff",
    PER_KW,
    "Adjustment tariff",
    symbol="AG",
    clause="Table 23",
    formula=adjustment / base,
    billed_on=base,
    headline=True,
    message="The adjustment tariff is the adjustment revenue over the charging base.",
)
from_generation = generation.result(
    "revenue",
    MONEY,
    "Revenue from generation",
    symbol="G.R",
    formula=wider + local + adjustment,
    headline=True,
    rule="generation-revenue",
    message="Generators pay the wider and local tariffs, and the adjustment.",
)
generation.result(
    "share",
    RATE,
    "Generation's share of revenue",
    symbol="G",
    formula=from_generation / total,
    rule="generation-share",
    message="Generation's share is its revenue over all revenue from tariffs.",
)
generation.result(
    "average_tariff",
    PER_KW,
    "Average generation tariff",
    clause="Table 1",
    formula=from_generation / base,
    rule="average-generation-tariff",
    message="The average tariff is all revenue from generation over the charging base.",
)

methodology.require(
    "generation-floor",
    wider + pre_existing >= 0,
    "Generators' average charge is below zero, and the report allows no positive adjustment.",
    clause=CAP,
    at=wider,
    severity="warning",
)
methodology.require(
    "pre-existing-charges",
    pre_existing <= circuits + substations,
    "Charges for pre-existing assets exceed the onshore local charges that they are part of.",
    clause="Table 18",
    at=pre_existing,
    own=True,
)
methodology.require(
    "chargeable-capacity",
    base <= contracted,
    "More capacity is charged than is contracted.",
    clause="Table 15",
    at=base,
    when=given(contracted),
    own=True,
)
can_deliver("generation-output", output, base, clause="Table 22", at=base)
methodology.review(
    "forecasts",
    "The exchange rate is the OBR's, output that of the Future Energy Scenarios, "
    "and the charging bases are NESO's best view.",
    clause="Tables 18 and 22",
    at=generation,
)
