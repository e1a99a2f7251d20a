"""Bays, transformers and reactors, at the unit values of Annexes II and IV."""

from collections.abc import Mapping

from tariffcheck.sdk import (
    COUNT,
    POSITIVE,
    Expr,
    Unit,
    category,
    match,
    number,
    parameter,
    price,
    undefined,
)
from tariffcheck_bundled.es.edition import methodology
from tariffcheck_bundled.es.facilities import MILLION, Facilities, Totals

PER_BAY = price("MPTA/bay", step="0.01")
PER_MVA = price("MPTA/MVA", step="0.01")
PER_MVAR = price("MPTA/Mvar", step="0.01")

BAYS = {
    "conventional": {"400 kV": "270.66", "220 kV": "132.70"},
    "shielded": {"400 kV": "338.98", "220 kV": "229.92"},
}
BAY_MAINTENANCE = {"400 kV": "13.269570", "220 kV": "7.047037"}
TRANSFORMERS = {
    "400 kV": {"400 kV": "1.24", "220 kV": "1.24", "110-132 kV": "1.42"},
    "220 kV": {
        "220 kV": "1.24",
        "110-132 kV": "1.98",
        "66 kV": "2.82",
        "45-50 kV": "3.30",
        "under 36 kV": "4.17",
    },
}
"""By primary voltage, then secondary. The annex's first column covers 380 to 400 kV."""
REACTORS = parameter("1998 value of a reactor", "1.24", PER_MVAR, clause="Annex II")


def _cases(label: str, values: Mapping[str, str], unit: Unit, clause: str) -> dict[str, Expr]:
    """A row of an annex's table. Each heading goes into the `{}` of `label`."""
    return {
        heading: parameter(label.format(heading), value, unit, clause=clause)
        for heading, value in values.items()
    }


def declare_bays() -> Totals:
    bays = Facilities("bays", "Substation bays")
    voltage = bays.table.input("voltage", category(*BAY_MAINTENANCE), "Operating voltage")
    design = bays.table.input("design", category(*BAYS), "Design")
    count = bays.table.input("count", COUNT, "Bays", symbol="NP", domain=POSITIVE)

    in_1998 = {
        kind: match(voltage, _cases(f"1998 value of a {kind} {{}} bay", row, PER_BAY, "Annex II"))
        for kind, row in BAYS.items()
    }
    unit_investment = bays.unit_investment(PER_BAY, match(design, in_1998))
    investment = bays.investment(unit_investment * MILLION * count)

    upkeep = _cases("O&M of a {} bay in 1998", BAY_MAINTENANCE, PER_BAY, "Annex IV")
    unit_maintenance = bays.unit_maintenance(PER_BAY, "CP", match(voltage, upkeep))
    return bays.remunerate(investment, bays.maintenance(unit_maintenance * MILLION * count))


def declare_transformers() -> Totals:
    transformers = Facilities("transformers", "Transformers")
    table = transformers.table
    secondaries = dict.fromkeys(voltage for row in TRANSFORMERS.values() for voltage in row)
    primary = table.input("primary", category(*TRANSFORMERS), "Primary voltage")
    secondary = table.input("secondary", category(*secondaries), "Secondary voltage")
    rating = table.input("rating_mva", number("MVA", step=1), "Rating", domain=POSITIVE)

    unpriced = undefined("Annex II has no value for a transformer between these voltages")
    in_1998 = {
        high: match(
            secondary,
            _cases(f"1998 value of a {high} to {{}} transformer", row, PER_MVA, "Annex II"),
            unpriced,
        )
        for high, row in TRANSFORMERS.items()
    }
    unit = transformers.unit_investment(PER_MVA, match(primary, in_1998))

    methodology.review(
        "transformer-scope",
        "Only 400/220 kV transformers are transmission by their voltages. Is this one Red "
        "Eléctrica's, or has the Ministry included it in the network?",
        clause="Art. 3.1.d, f, h",
        at=table,
        when=~(primary.equals("400 kV") & secondary.equals("220 kV")),
    )
    return transformers.remunerate(transformers.investment(unit * MILLION * rating))


def declare_reactors() -> Totals:
    reactors = Facilities("reactors", "Reactors")
    rating = reactors.table.input("rating_mvar", number("Mvar", step=1), "Rating", domain=POSITIVE)
    unit = reactors.unit_investment(PER_MVAR, REACTORS)
    return reactors.remunerate(reactors.investment(unit * MILLION * rating))
