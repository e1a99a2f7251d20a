"""The average, injection and extraction tariffs (art. 96-99), and their rises (art. 114)."""

from tariffcheck.sdk import (
    POSITIVE,
    RATE,
    TEXT,
    Expr,
    Figure,
    given,
    needs_basis,
    parameter,
    volumes_agree,
)
from tariffcheck_bundled.ro.corrections import extracted_then
from tariffcheck_bundled.ro.edition import MWH, PER_MWH, in_fourth_period, methodology
from tariffcheck_bundled.ro.period import in_tariff_year, inflation, period, price_level, tariff_t
from tariffcheck_bundled.ro.revenue import revenue, to_collect
from tariffcheck_bundled.ro.target import congestion, reference_losses

LOSS_SHARE = parameter("Share of losses that producers may bear", "85%", clause="art. 98(2)")
AVERAGE_RISE = parameter("Greatest real rise of the average tariff", "7%", clause="art. 114(1)")
COMPONENT_RISE = parameter("Greatest real rise of TG or TL", "10%", clause="art. 114(1)")
DRIFT = methodology.setting("volume_drift", "Change in extraction over two years", "10%", RATE)
IMBALANCE = methodology.setting("volume_gap", "Gap between injection and extraction", "30%", RATE)

volumes = methodology.section(
    "volumes", "Forecast volumes", clause="art. 99", required=given(period) | given(revenue)
)
injected = volumes.input(
    "injected_mwh", MWH, "Energy injected by plants over 5 MW", symbol="Qi", regulated=True
)
extracted = volumes.input(
    "extracted_mwh", MWH, "Energy extracted", symbol="QE", domain=POSITIVE, regulated=True
)
volumes_agree(
    "volume-forecast",
    extracted,
    extracted_then,
    "The forecast of energy extracted is far from the outturn of two years before.",
    clause="art. 79(5)",
    within=DRIFT,
)
volumes_agree(
    "volume-balance",
    injected,
    extracted,
    "The energy injected is far from the energy extracted.",
    clause="art. 99",
    within=IMBALANCE,
)

tariffs = methodology.section("tariffs", "Tariffs", clause="art. 97")
injection = tariffs.input(
    "injection", PER_MWH, "Injection tariff", symbol="TG", regulated=True, billed_on=injected
)
extraction = tariffs.input(
    "extraction", PER_MWH, "Extraction tariff", symbol="TL", measured=True, billed_on=extracted
)
extraction.derive(
    (to_collect - injection * injected) / extracted,
    clause="art. 99",
    rule="extraction-tariff",
    message="Extraction bears the revenue that the injection tariff does not collect.",
    slips={
        "the average tariff, with nothing taken off for injection": to_collect / extracted,
        "the average tariff less TG, as if the volumes were equal": (
            to_collect / extracted - injection
        ),
    },
)
average = tariffs.result(
    "average",
    PER_MWH,
    "Average tariff",
    symbol="TT",
    clause="art. 96",
    formula=to_collect / extracted,
    rule="average-tariff",
    message="The average tariff is revenue over the energy extracted.",
    slips={"revenue over the energy injected": to_collect / injected},
)
methodology.set_billed(
    injection * injected + extraction * extracted, clause="art. 99", at_most=None
)


def _declare_components(tariff: Figure) -> Expr:
    """The parts that ANRE's tariff orders print under a tariff. Gives whether any are listed."""
    parts = tariffs.table(
        f"{tariff.key}_components", f"Components of the {tariff.key} tariff", may_be_absent=True
    )
    parts.input("name", TEXT, "Component", unique=True)
    part = parts.input("price", PER_MWH, "Price of the component", measured=True)
    methodology.require(
        "tariff-components",
        tariff.equals(parts.sum(part)),
        "A tariff is the sum of the components that are listed for it.",
        clause="art. 97",
        at=tariff,
        when=given(parts),
    )
    return given(parts)


has_components = _declare_components(injection) | _declare_components(extraction)
methodology.require(
    "tariff-basis",
    has_components,
    "The tariffs cannot be checked: the filing has neither the period nor their components.",
    clause="art. 99",
    at=tariffs,
    when=~given(period),
)
needs_basis("tariff-basis", extraction, period, clause="art. 99", when=in_fourth_period)

# TG is set once, on the first forecasts. A later forecast may lift it over the bound unchanged.
producers_costs = (LOSS_SHARE * reference_losses + in_tariff_year(congestion)) * price_level
for first_year in (True, False):
    methodology.require(
        "injection-tariff",
        injection * injected <= producers_costs,
        "The injection tariff collects at most 85% of the reference year's losses, and redispatch.",
        clause="art. 98(2)",
        at=injection,
        when=tariff_t.equals(1) if first_year else tariff_t > 1,
        severity="error" if first_year else "warning",
        billed=True,
    )

previous = methodology.section(
    "previous_tariffs", "Tariffs of the year before", clause="art. 114", required=given(period)
)


def _limit_rise(tariff: Figure, rise: Expr, volume: Figure) -> Figure:
    """Declare last year's value of a tariff, and hold this year's to it."""
    before = previous.input(
        tariff.key, PER_MWH, f"{tariff.label} of the year before", measured=True, regulated=True
    )
    methodology.require(
        "tariff-rise",
        tariff <= before * (1 + in_tariff_year(inflation)) * (1 + rise),
        "In real terms the average tariff rises by at most 7% a year, and TG or TL by 10%.",
        clause="art. 114(1)",
        at=tariff,
        billed_on=volume,
    )
    return before


previous_average = _limit_rise(average, AVERAGE_RISE, extracted)
previous_injection = _limit_rise(injection, COMPONENT_RISE, injected)
previous_extraction = _limit_rise(extraction, COMPONENT_RISE, extracted)

methodology.require(
    "injection-constant",
    injection.equals(previous_injection),
    "The injection tariff has one value for the whole period, though art. 114 lets it rise.",
    clause="art. 98(1)",
    at=injection,
    when=tariff_t > 1,
    severity="warning",
)
