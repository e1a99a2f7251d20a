"""The cost of losses (chapter 7; slides 13 and 14)."""

from tariffcheck.sdk import MONEY, POSITIVE, RATE, TEXT, YEAR, parameter
from tariffcheck_bundled.hr.demand import billed, domestic, unbilled
from tariffcheck_bundled.hr.edition import exchange_rate, methodology
from tariffcheck_bundled.hr.units import (
    EURO_PER_MWH,
    KUNA_PER_EURO,
    LIPA_PER_KWH,
    MWH,
    SHARE,
    lipa_per_kwh,
)

ACCEPTABLE_RATE = parameter("Acceptable loss rate", "4%", clause="slide 13")
EXAMPLE_PRICE = parameter("Price in the example of 7.2", 30, EURO_PER_MWH, clause="7.2")
DEMAND_FALL = methodology.setting(
    "demand_fall", "Share by which domestic energy may fall below a past year's", "10%"
)
COST_MESSAGE = "Losses cost their energy times the market price in euros times the exchange rate."
RATE_MESSAGE = "The loss rate is losses over the energy put into the network."

_section = methodology.section("losses", "Losses", clause="7.2")
_energy = _section.input("energy_mwh", MWH, "Energy lost")
_price = _section.input(
    "price_eur_per_mwh", EURO_PER_MWH, "Average market price", clause="1.2, 7.5", measured=True
)
loss_cost = _section.result(
    "cost",
    MONEY,
    "Cost of losses",
    formula=_energy * _price * exchange_rate,
    rule="loss-cost",
    message=COST_MESSAGE,
    slips={"in euros, not converted to kuna": _energy * _price},
)
_rate = _section.result(
    "rate",
    RATE,
    "Loss rate on network input",
    clause="7.1",
    formula=_energy / (billed + unbilled + _energy),
    rule="loss-rate",
    message=RATE_MESSAGE,
    slips={"losses over the network's output": _energy / (billed + unbilled)},
)
methodology.require(
    "acceptable-losses",
    _rate <= ACCEPTABLE_RATE,
    "Losses are above the 4% that the study accepts as reasonable.",
    clause="slide 13",
    at=_rate,
    severity="warning",
    billed_on=(billed + unbilled + _energy) * _price * exchange_rate / (1 - ACCEPTABLE_RATE),
)
methodology.review(
    "loss-price",
    "Is the price the European Energy Exchange's 200-day average, at a realistic exchange rate, "
    "and who bears its risk?",
    clause="1.2, 7.3, 7.5",
    at=_price,
)
methodology.review(
    "loss-outturn",
    "Did last year's fee collect more or less than losses cost, and should this one offset that?",
    clause="7.2",
    at=_section,
)


def _declare_past_year() -> None:
    """An actual year's energy balance, and the fee that its losses would have called for."""
    past = methodology.section(
        "past_losses", "Losses of a past year", clause="7.1", may_be_absent=True
    )
    past.input("year", YEAR, "Year")
    sources = past.table("sources", "Energy put into the network")
    sources.input("name", TEXT, "Source")
    network_input = past.result(
        "input_mwh",
        MWH,
        "Network input",
        formula=sources.sum(sources.input("energy_mwh", MWH, "Energy")),
        rule="network-input",
        message="Network input is the sum of its sources.",
    )
    lost = past.input("energy_mwh", MWH, "Energy lost")
    past.result(
        "rate",
        SHARE,
        "Loss rate on network input",
        formula=lost / network_input,
        rule="loss-rate",
        message=RATE_MESSAGE,
        slips={"losses over the network's output": lost / (network_input - lost)},
    )

    abroad = past.input("export_mwh", MWH, "Energy for export and transit customers")
    at_home = past.input("domestic_mwh", MWH, "Energy for domestic customers", domain=POSITIVE)
    passing = past.input("compensated_mwh", MWH, "Flows under inter-TSO compensation", default=0)
    delivered = past.result(
        "delivered_mwh",
        MWH,
        "Energy delivered to customers",
        formula=abroad + at_home,
        rule="delivered-energy",
        message="Deliveries are those to export and transit customers plus domestic ones.",
    )
    methodology.require(
        "energy-balance",
        delivered.equals(network_input - lost - passing),
        "Customers receive the network's input, less losses and flows that only pass through.",
        clause="7.1",
        at=delivered,
    )
    customers = past.section("domestic_energy", "Domestic energy by customer", required=False)
    distribution = customers.input("distribution_mwh", MWH, "Energy for distribution")
    direct = customers.input("direct_mwh", MWH, "Energy for direct customers")
    methodology.require(
        "past-deliveries",
        at_home.equals(distribution + direct),
        "The balance's domestic energy differs from what distribution and direct customers took.",
        clause="7.1, slide 33",
        at=at_home,
        own=True,
    )
    methodology.require(
        "falling-demand",
        domestic >= (1 - DEMAND_FALL) * at_home,
        "The fees are spread over far less energy than domestic customers took in a past year.",
        clause="7.1, slide 16",
        at=domestic,
        own=True,
        stake=domestic - at_home,
    )

    # These sums feed no revenue, and 7.1 gives them in millions to one decimal.
    rough_money = MONEY.with_step(100_000)
    price = past.input("price_eur_per_mwh", EURO_PER_MWH, "Average market price", measured=True)
    kuna_per_euro = past.input("exchange_rate", KUNA_PER_EURO, "Exchange rate", domain=POSITIVE)
    cost = past.result(
        "cost",
        rough_money,
        "Cost of losses",
        formula=lost * price * kuna_per_euro,
        rule="loss-cost",
        message=COST_MESSAGE,
    )
    recovered = past.result(
        "cost_to_recover",
        rough_money,
        "Cost to recover",
        formula=cost,
        rule="loss-recovery",
        message="The cost that the loss component recovers is the cost of the losses.",
        slips={
            "the losses valued at 30 EUR/MWh, the price in the example of 7.2": (
                lost * EXAMPLE_PRICE * kuna_per_euro
            )
        },
    )
    past.result(
        "fee_component",
        LIPA_PER_KWH,
        "Loss component",
        formula=lipa_per_kwh(recovered, delivered),
        rule="loss-component",
        message="The loss component is the cost to recover over the energy delivered.",
    )


_declare_past_year()
