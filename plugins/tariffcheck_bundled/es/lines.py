"""Overhead and underground lines, at the unit values of Annexes II and IV."""

from tariffcheck.sdk import (
    COUNT,
    FACTOR,
    POSITIVE,
    Expr,
    Figure,
    category,
    choose,
    match,
    maximum,
    minimum,
    parameter,
    price,
    quantity,
    undefined,
)
from tariffcheck_bundled.es.edition import HIGH_CAPACITY_FACTOR, methodology
from tariffcheck_bundled.es.facilities import MILLION, Facilities, Totals

KM = quantity("km", step="0.01")
PER_KM = price("MPTA/km", step="0.01")
PER_CIRCUIT_KM = price("ESP/km", step=100)

OVERHEAD = {"400 kV": ("24.83", "39.81", "49.27"), "220 kV": ("14.71", "23.52", "29.03")}
"""Annex II: one circuit, two, and more than two."""
UNDERGROUND = ("390.22", "663.37")
"""Annex II, at 220 kV: one circuit, and two."""
MAINTENANCE = {
    voltage: parameter(
        f"O&M of a {voltage} circuit in 1998", cost, PER_CIRCUIT_KM, clause="Annex IV"
    )
    for voltage, cost in {"400 kV": 516_533, "220 kV": 298_264}.items()
}
SUPPORTS = {
    "first_of_two": parameter("Factor for supports built for two", "1.201", clause="Annex II.b"),
    "second_of_two": parameter("Factor for a second circuit", "0.525", clause="Annex II.c"),
}


class Lines(Facilities):
    def __init__(self, key: str, label: str) -> None:
        super().__init__(key, label)
        self.voltage = self.table.input("voltage", category(*MAINTENANCE), "Operating voltage")
        self.circuits = self.table.input("circuits", COUNT, "Circuits", domain=POSITIVE)
        self.length = self.table.input("length_km", KM, "Length", symbol="L", domain=POSITIVE)

    def by_circuits(self, one: Expr, two: Expr, more: Expr) -> Expr:
        return choose(self.circuits.equals(1), one, choose(self.circuits.equals(2), two, more))

    def circuit_maintenance(self) -> Figure:
        unit = self.unit_maintenance(PER_CIRCUIT_KM, "CL", match(self.voltage, MAINTENANCE))
        return self.maintenance(
            unit * self.length * self.circuits,
            {"O&M on the length of the route, not of its circuits": unit * self.length},
        )


def _unit_values(line: str, values: tuple[str, ...]) -> list[Expr]:
    sizes = ("one circuit", "two circuits", "more than two circuits")
    return [
        parameter(f"1998 value of a {line} of {size}", value, PER_KM, clause="Annex II")
        for size, value in zip(sizes, values, strict=False)
    ]


def declare_overhead_lines() -> Totals:
    lines = Lines("overhead_lines", "Overhead lines")
    table, length = lines.table, lines.length
    supports = table.input(
        "supports",
        category("standard", *SUPPORTS),
        "Place on the supports",
        clause="Annex II.b, II.c",
    )
    capacity_factor = table.input(
        "capacity_factor",
        FACTOR,
        "Capacity factor",
        clause="Annex II.a",
        domain=POSITIVE,
        measured=True,
    )
    length_factor = table.result(
        "length_factor",
        FACTOR,
        "Short-line factor",
        clause="Annex II.d",
        formula=1 + (15 - minimum(maximum(length, 1), 15)) / 28,
        message="The short-line factor is 1.5 up to 1 km, and falls evenly to 1 at 15 km.",
        slips={"the formula for 1 to 15 km, used outside that range": 1 + (15 - length) / 28},
    )
    in_1998 = {
        voltage: lines.by_circuits(*_unit_values(f"{voltage} overhead line", values))
        for voltage, values in OVERHEAD.items()
    }
    unit = lines.unit_investment(PER_KM, match(lines.voltage, in_1998))

    plain = unit * MILLION * length
    supports_factor = match(supports, SUPPORTS, otherwise=1)
    corrected = plain * capacity_factor * supports_factor * length_factor
    investment = lines.investment(
        corrected,
        {
            "the value without the capacity factor": plain * supports_factor * length_factor,
            "the value without the factor for supports": plain * capacity_factor * length_factor,
            "the value without the short-line factor": plain * capacity_factor * supports_factor,
            "the value with the factors added up, not multiplied": (
                plain * (capacity_factor + supports_factor + length_factor - 2)
            ),
            "the value of the whole line, once for each circuit": corrected * lines.circuits,
        },
    )

    methodology.limit(
        "single-circuit",
        lines.circuits,
        "The factors for supports built for two circuits apply to a single circuit.",
        clause="Annex II.b, II.c",
        equals=1,
        when=supports.is_in(*SUPPORTS),
    )
    methodology.require(
        "high-capacity-factor",
        capacity_factor <= HIGH_CAPACITY_FACTOR,
        "The factor adds much to the line's value, and the filing holds nothing to check it by.",
        clause="Annex II.a",
        at=capacity_factor,
        own=True,
        stake=capacity_factor - 1,
    )
    methodology.review(
        "capacity-factor",
        "Does each capacity factor follow from the annex's formula, for the circuit's "
        "theoretical capacity in MVA at 10 °C?",
        clause="Annex II.a",
        at=capacity_factor,
    )
    return lines.remunerate(investment, lines.circuit_maintenance())


def declare_underground_lines() -> Totals:
    lines = Lines("underground_lines", "Underground lines")
    unpriced = undefined(
        "Annex II prices underground lines of one or two circuits at 220 kV, so any other "
        "belongs under special_facilities"
    )
    one, two = _unit_values("220 kV underground line", UNDERGROUND)
    in_1998 = match(lines.voltage, {"220 kV": lines.by_circuits(one, two, unpriced)}, unpriced)
    investment = lines.investment(lines.unit_investment(PER_KM, in_1998) * MILLION * lines.length)
    return lines.remunerate(investment, lines.circuit_maintenance())
