"""Corrections for the year two before the tariff year (art. 78-88).

Each amount is forecast less outturn, with two years' interest. Where our copy of formula (12) has
lost the sign with which it enters the total, the filing may reverse our reading, and is warned.
"""

from tariffcheck.sdk import (
    FLAG,
    MONEY,
    RATE,
    SIGNED,
    Expr,
    Figure,
    Section,
    between,
    choose,
    given,
    maximum,
    minimum,
    needs_basis,
    parameter,
)
from tariffcheck_bundled.ro.capital import rate_of_return
from tariffcheck_bundled.ro.edition import MWH, PER_MWH, methodology
from tariffcheck_bundled.ro.period import period, tariff_t

OPERATORS_SHARE = 1 - parameter("Customers' share of a gain", "60%", clause="art. 81(5)")
GREATEST_GAIN = parameter("Greatest gain that is shared", "5%", clause="art. 81(5)")

corrections = methodology.section(
    "corrections", "Corrections for year t-2", clause="art. 78", required=given(period)
)
first_rate, second_rate = (
    corrections.input(
        f"bond_rate_t{back}",
        RATE,
        f"Real rate on state bonds in year t-{back}",
        symbol=f"RTSt-{back}",
        domain=SIGNED,
        measured=True,
        regulated=True,
    )
    for back in (2, 1)
)


def _amount(section: Section, difference: Expr, what: str) -> Figure:
    return section.result(
        "amount",
        MONEY,
        f"Correction for {section.label.lower()}",
        formula=difference * (1 + first_rate) * (1 + second_rate),
        rule=f"{section.key.replace('_', '-')}-correction",
        message=f"The correction is {what}, with two years' interest.",
        slips={
            "computed without interest": difference,
            "computed with one year's interest": difference * (1 + second_rate),
        },
    )


def _forecast_and_outturn(key: str, label: str, clause: str) -> tuple[Section, Figure, Figure]:
    section = corrections.section(key, label, clause=clause)
    forecast = section.input("forecast", MONEY, f"{label}, forecast", regulated=True)
    return section, forecast, section.input("actual", MONEY, f"{label}, outturn")


def _as_read(section: Section, amount: Figure, *, added: bool) -> Expr:
    """What an amount whose sign the copy has lost adds to revenue."""
    other_way = section.input("sign_reversed", FLAG, "Enters with the other sign", default=False)
    methodology.require(
        "correction-sign",
        ~other_way,
        f"This amount must be {'added' if added else 'deducted'} to undo the forecast's error. "
        "That is our reading: our copy of the formula has lost the sign.",
        clause="art. 78",
        at=amount,
        severity="warning",
        stake=2 * amount,
    )
    effect = amount if added else -amount
    return choose(other_way, -effect, effect)


def _passed_through(section: Section, forecast: Figure, actual: Figure, *, added: bool) -> Expr:
    amount = _amount(section, forecast - actual, "the forecast less the outturn")
    return _as_read(section, amount, added=added)


def _volume() -> tuple[Expr, Figure]:
    section = corrections.section("volume", "Volume", clause="art. 79")
    forecast = section.input("forecast_mwh", MWH, "Energy extracted, forecast", regulated=True)
    actual = section.input("actual_mwh", MWH, "Energy extracted, outturn")
    tariff = section.input("average_tariff", PER_MWH, "Average tariff realised", measured=True)
    what = "the energy forecast and not extracted, at that year's average tariff"
    amount = _amount(section, (forecast - actual) * tariff, what)
    return _as_read(section, amount, added=True), actual


def _losses() -> Expr:
    section, forecast, recognised = _forecast_and_outturn("losses", "Losses", "art. 80")
    outturn = section.section("outturn", "Outturn of losses", required=False)
    energy = outturn.input("energy_mwh", MWH, "Energy that entered the transmission grid")
    share = between(0, 1)
    target = outturn.input("target", RATE, "Loss target", domain=share, regulated=True)
    rate = outturn.input("rate", RATE, "Loss rate achieved", domain=share, measured=True)
    paid = outturn.input("price", PER_MWH, "Price paid", measured=True)
    reference = outturn.input("reference_price", PER_MWH, "Reference price", regulated=True)
    recognised.derive(
        energy * minimum(target, rate) * minimum(paid, reference),
        clause="art. 80(3)-(4)",
        rule="recognised-losses",
        message="Losses are recognised up to the target, and at no more than the reference price.",
        slips={
            "the cost of all losses at the price paid": energy * rate * paid,
            "computed at the target, though losses were lower": (
                energy * target * minimum(paid, reference)
            ),
        },
    )
    needs_basis("loss-basis", recognised, outturn, clause="art. 80", above=forecast)
    return _passed_through(section, forecast, recognised, added=False)


def _saving(key: str, label: str, clause: str) -> tuple[Section, Figure, Expr]:
    """A controllable cost: what was not spent goes back, and an overrun is the operator's."""
    section, forecast, actual = _forecast_and_outturn(key, label, clause)
    return section, forecast, maximum(forecast - actual, 0)


def _returned(key: str, label: str) -> Figure:
    section, _, saving = _saving(key, label, "art. 82")
    return _amount(section, saving, "what was forecast and not spent")


def _maintenance() -> Figure:
    section, _, saving = _saving("maintenance", "Maintenance", "art. 81")
    postponed = section.input(
        "postponed", MONEY, "Work postponed to year t-1", default=0, regulated=True
    )
    methodology.limit(
        "postponed-maintenance",
        postponed,
        "No more maintenance can be postponed than was left undone.",
        clause="art. 81(3)",
        at_most=saving,
    )
    return _amount(section, saving - postponed, "what was neither spent nor postponed")


def _other_controllable() -> Figure:
    section, forecast, saving = _saving("other_controllable", "Other controllable costs", "art. 83")
    kept = section.input("gain_kept", MONEY, "Efficiency gain kept", default=0, regulated=True)
    methodology.limit(
        "gain-kept",
        kept,
        "The operator keeps at most 40% of what it saved.",
        clause="art. 81(5)",
        at_most=OPERATORS_SHARE * saving,
    )
    most = OPERATORS_SHARE * GREATEST_GAIN * forecast
    methodology.require(
        "gain-shared",
        kept <= most,
        "A gain is shared only up to 5%, which we read as 5% of the forecast.",
        clause="art. 81(5)",
        at=kept,
        severity="warning",
    )
    return _amount(section, saving - kept, "what was not spent, less the gain that is kept")


def _investment() -> Expr:
    applies = tariff_t > 2
    section = corrections.section(
        "investment", "Investment", clause="art. 88", required=applies, may_be_absent=True
    )
    planned = section.input("forecast", MONEY, "Investment approved", regulated=True)
    made = section.input("actual", MONEY, "Investment made")
    planned_wear = section.input("forecast_depreciation", MONEY, "Its depreciation, forecast")
    wear = section.input("actual_depreciation", MONEY, "Its depreciation, outturn")
    unearned = rate_of_return * (planned - made) + planned_wear - wear
    amount = _amount(
        section,
        choose(applies & (made < planned), unearned, 0),
        "the return and depreciation on investment not made, from a period's third year on",
    )
    return choose(given(section), amount, 0)


volume_effect, extracted_then = _volume()
effects = [
    volume_effect,
    _losses(),
    -_maintenance(),
    -_returned("personnel", "Personnel"),
    -_returned("safety", "Safety at work"),
    -_other_controllable(),
    *(
        _passed_through(*_forecast_and_outturn(key, label, clause), added=added)
        for key, label, clause, added in (
            ("congestion", "Redispatch", "art. 84", False),
            ("uncontrollable", "Uncontrollable costs", "art. 85", False),
            ("inter_tso", "Inter-TSO payments", "art. 86", False),
            ("other_revenues", "Other activities' revenue", "art. 87", True),
        )
    ),
    -_investment(),
]
for_inflation = corrections.input(
    "inflation", MONEY, "Correction for inflation", symbol="ΔV(RI)", domain=SIGNED, regulated=True
)
total = corrections.result(
    "total",
    MONEY,
    "Corrections for forecasting errors",
    symbol="KVt,c",
    formula=sum(effects, for_inflation),
    rule="corrections",
    message=(
        "The total adds the corrections for volume, other revenue and inflation, and deducts "
        "those for costs and investment."
    ),
)

methodology.review(
    "outturn",
    "Do the outturns agree with the accounts, the forecasts with what was approved, and the "
    "correction for inflation with the actual index?",
    clause="art. 78-88",
    at=corrections,
)
