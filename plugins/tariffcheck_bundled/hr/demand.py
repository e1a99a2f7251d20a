"""The forecast of energy and peak load, by customer (chapter 5; slides 15, 16 and 33)."""

from tariffcheck.sdk import POSITIVE, RATE, can_deliver, number, parameter
from tariffcheck_bundled.hr.edition import methodology
from tariffcheck_bundled.hr.units import KW, MVA, MWH, SHARE

HOURS = parameter("Hours in a leap year", 8784, number("h", step=1), clause="the calendar")
# The study's own illustrative exports need 14% more than the load that it gives them.
EXPORT_MARGIN = methodology.setting(
    "export_margin", "Share by which exports may exceed what their load can deliver", "25%"
)

demand = methodology.section("demand", "Demand", clause="slide 16")

domestic = demand.input("domestic_mwh", MWH, "Energy for domestic customers", domain=POSITIVE)
exported = demand.input("export_mwh", MWH, "Energy for export", clause="10.3")
unbilled = demand.input("other_consumption_mwh", MWH, "Other consumption, unbilled", default=0)
billed = demand.result(
    "billed_mwh",
    MWH,
    "Energy for domestic and export customers",
    clause="10.3, slide 30",
    formula=domestic + exported,
    rule="billed-energy",
    message="The energy fee is charged on domestic energy and on exports.",
)

_customers = demand.section("domestic_energy", "Domestic energy by customer", required=False)
_to_distribution = _customers.input("distribution_mwh", MWH, "Energy for distribution")
_to_direct = _customers.input("direct_mwh", MWH, "Energy for direct customers")
methodology.limit(
    "domestic-energy",
    domestic,
    "Domestic energy is what distribution and direct customers take.",
    clause="slides 16, 30",
    equals=_to_distribution + _to_direct,
    slips={"their energy plus other consumption": _to_distribution + _to_direct + unbilled},
)

_peaks = demand.section("peak_load", "Annual peak load", clause="5.1, slide 33")
export_load = _peaks.input("export_kw", KW, "Load of export customers")
direct_load = _peaks.input("direct_kw", KW, "Load of direct customers")
distribution_110kv_load = _peaks.input(
    "distribution_110kv_kw", KW, "Load of distribution at 110 kV"
)
medium_voltage_load = _peaks.input(
    "distribution_medium_voltage_kw", KW, "Load of distribution at medium voltage", domain=POSITIVE
)

_split = _peaks.section(
    "distribution_split", "Distribution's load, by who owns the transformer", required=False
)
_whole = _split.input("load_kw", KW, "Load of distribution")
_share = _split.input("share_at_110kv", RATE, "Share taken at 110 kV")
_own = _split.input("distribution_mva", MVA, "110/x kV transformers of distribution")
_transmission = _split.input(
    "transmission_mva", MVA, "110/x kV transformers of transmission", domain=POSITIVE
)
_split.result(
    "transformer_share",
    SHARE,
    "Distribution's share of the transformers",
    formula=_own / (_own + _transmission),
    message="Distribution's share of the transformers is its capacity over that of both owners.",
    slips={"transmission's share": _transmission / (_own + _transmission)},
)
for _load, _part in ((distribution_110kv_load, _share), (medium_voltage_load, 1 - _share)):
    methodology.limit(
        "distribution-load",
        _load,
        "Distribution's load is split between 110 kV and medium voltage by the estimated share.",
        clause="slide 33",
        equals=_whole * _part,
    )

# A load that is understated raises the demand fees. Medium voltage takes what the others cannot.
for _kwh, _load in (
    (1000 * exported / (1 + EXPORT_MARGIN), export_load),
    (1000 * _to_direct, direct_load),
    (1000 * domestic - HOURS * (direct_load + distribution_110kv_load), medium_voltage_load),
):
    can_deliver("load-delivers-energy", _kwh, _load, clause="slides 32, 33", at=_load)

methodology.review(
    "demand-forecast",
    "Is demand the grid's metered output, without losses, pumping or loop flows, at annual peaks?",
    clause="10.3, slides 15, 32",
    at=demand,
)
methodology.review(
    "customer-classes",
    "Is load classed by its delivery voltage, and distribution's by who owns the transformers?",
    clause="5.1, slide 33",
    at=_peaks,
)
