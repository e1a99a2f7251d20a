"""The losses that customers pay for: only those within ERE's target (2.6, 5.8, 14.6)."""

from tariffcheck.sdk import MONEY, RATE, maximum
from tariffcheck_bundled.al import costs
from tariffcheck_bundled.al.balances import energy
from tariffcheck_bundled.al.edition import methodology
from tariffcheck_bundled.al.units import KWH_PER_GWH, PER_KWH, VOLTAGE

losses = methodology.section("losses", "Target losses", clause="2.6")
target = losses.input("target_rate", RATE, "Target for all losses", clause="14.6", regulated=True)
price = losses.input("price_per_kwh", PER_KWH, "Price of energy for losses", clause="5.8")

levels = losses.table("technical", "Technical losses by voltage level", clause="5.8")
voltage = levels.input("voltage", VOLTAGE, "Voltage level", unique=True)
level_rate = levels.input("rate", RATE, "Approved technical losses", regulated=True)

received = energy.received * KWH_PER_GWH
delivered = (energy.tariff + energy.non_tariff) * KWH_PER_GWH
forecast_technical = energy.technical * KWH_PER_GWH * price
forecast_non_technical = energy.non_technical * KWH_PER_GWH * price

technical_cost = losses.result(
    "technical_cost",
    MONEY,
    "Cost of approved technical losses",
    clause="5.8",
    formula=received * levels.sum(level_rate) * price,
    rule="technical-loss-cost",
    message="Technical losses cost the energy received, times the approved rates, times the price.",
    slips={"the cost of the technical losses in the balance": forecast_technical},
)
target_cost = losses.result(
    "target_cost",
    MONEY,
    "Cost of target losses",
    formula=received * target * price,
    rule="target-loss-cost",
    message="Target losses cost the energy received, times the target, times the price.",
    slips={
        "the cost of all the losses in the balance": forecast_technical + forecast_non_technical,
        "computed on the energy delivered": delivered * target * price,
    },
)

methodology.limit(
    "technical-losses-cap",
    costs.technical_losses,
    "Technical losses are recoverable up to the levels that ERE approved.",
    clause="5.8",
    at_most=technical_cost,
    slips={"the cost of the technical losses in the balance": forecast_technical},
)
methodology.limit(
    "losses-above-target",
    costs.non_technical_losses,
    "Non-technical losses are recoverable only as far as all losses keep within the target.",
    clause="2.6, 14.6",
    at_most=maximum(target_cost - costs.technical_losses, 0),
    slips={
        "the cost of the non-technical losses in the balance": forecast_non_technical,
        "the cost of the whole target, technical losses included": target_cost,
    },
)
for cost in (costs.technical_losses, costs.non_technical_losses):
    methodology.require(
        "negative-loss-cost",
        cost >= 0,
        "Losses cost what is paid for energy, so adjustments cannot take that below zero.",
        clause="5.8",
        at=cost,
    )
methodology.require(
    "technical-within-target",
    levels.sum(level_rate) <= target,
    "Technical losses are part of the target for all losses, so they cannot exceed it.",
    clause="2.6, 5.8",
    at=target,
)
methodology.review(
    "loss-price",
    "Is this the price at which the operator buys energy and capacity for its losses?",
    clause="5.8",
    at=price,
)
methodology.review(
    "loss-programme",
    "Does the study support each level's technical losses, and is there a programme to cut losses?",
    clause="5.8, 14.6",
)
