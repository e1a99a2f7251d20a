"""Generators' wider tariffs by zone, and their local tariffs (Tables 2 to 7, Appendix A)."""

from tariffcheck.sdk import POSITIVE, RATE, SIGNED, TEXT
from tariffcheck_bundled.gb.tnuos.edition import methodology
from tariffcheck_bundled.gb.tnuos.forecasts import modelled_tariff
from tariffcheck_bundled.gb.tnuos.generation import adjustment_tariff, generation
from tariffcheck_bundled.gb.tnuos.units import PER_KW, ZONE

examples = methodology.section(
    "load_factors", "Annual load factors of the example generators", clause="Table 2"
)
carbon_factor = examples.input("carbon", RATE, "Conventional carbon", symbol="ALF")
low_carbon_factor = examples.input("low_carbon", RATE, "Conventional low carbon", symbol="ALF")
intermittent_factor = examples.input("intermittent", RATE, "Intermittent", symbol="ALF")

zones = methodology.table("generation_zones", "Generation zones", clause="Table 2")
zones.input("name", TEXT, "Zone name", unique=True)
zones.input("zone", ZONE, "Zone", domain=POSITIVE, unique=True)
peak, shared, not_shared = (
    zones.input(key, PER_KW, label, domain=SIGNED, measured=True)
    for key, label in (
        ("peak", "System peak tariff"),
        ("shared", "Shared year-round tariff"),
        ("not_shared", "Not shared year-round tariff"),
    )
)
adjustment = zones.result(
    "adjustment",
    PER_KW,
    "Adjustment tariff in the zone",
    clause="Appendix A",
    formula=adjustment_tariff,
    rule="zonal-adjustment",
    message="The adjustment tariff is the same in every zone.",
)
zones.result(
    "carbon",
    PER_KW,
    "Tariff of a conventional carbon generator",
    clause="Appendix A",
    formula=peak + carbon_factor * (shared + not_shared) + adjustment,
    headline=True,
    rule="carbon-tariff",
    message="A carbon generator pays all four tariffs, both year-round ones at its load factor.",
    slips={
        "with the not shared tariff in full": peak
        + carbon_factor * shared
        + not_shared
        + adjustment
    },
)
zones.result(
    "low_carbon",
    PER_KW,
    "Tariff of a conventional low carbon generator",
    clause="Appendix A",
    formula=peak + low_carbon_factor * shared + not_shared + adjustment,
    headline=True,
    rule="low-carbon-tariff",
    message="A low carbon generator pays all four tariffs, the shared one at its load factor.",
    slips={
        "with the load factor on the not shared tariff too": (
            peak + low_carbon_factor * (shared + not_shared) + adjustment
        )
    },
)
off_peak = intermittent_factor * shared + not_shared + adjustment
zones.result(
    "intermittent",
    PER_KW,
    "Tariff of an intermittent generator",
    clause="Appendix A",
    formula=off_peak,
    headline=True,
    rule="intermittent-tariff",
    message="An intermittent generator pays no peak tariff, and the shared one at its load factor.",
    slips={"with the peak tariff": peak + off_peak},
)
methodology.review(
    "transport-model",
    "The zones' locational tariffs, and the revenue from them, come from NESO's load-flow model.",
    clause="Appendix A",
    at=zones,
)

offshore = methodology.table(
    "offshore_tariffs", "Offshore local tariffs", clause="Table 7", required=False
)
offshore.input("name", TEXT, "Offshore generator", unique=True)
modelled_tariff(offshore, "substation", "Substation tariff")
modelled_tariff(offshore, "circuit", "Circuit tariff")
modelled_tariff(offshore, "embedded", "Embedded use of system tariff")
methodology.review(
    "local-tariffs",
    "Local tariffs follow the owners' asset costs and revenues, and are not recomputed.",
    clause="Tables 4-7, 20 and 21",
    at=generation,
)
