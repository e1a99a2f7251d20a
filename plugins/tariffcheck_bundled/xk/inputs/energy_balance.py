"""The energy balance (5.3): top-down for past years, bottom-up for forecasts."""

from tariffcheck.sdk import FACTOR, POSITIVE, RATE, choose
from tariffcheck_bundled.xk.columns import is_past, years
from tariffcheck_bundled.xk.edition import for_kek, methodology
from tariffcheck_bundled.xk.units import MWH

balance = years.section("energy_balance", "Energy balance", clause="5.3")
kek_generation = balance.input("kek_generation_mwh", MWH, "KEK's generation")
ipp_generation = balance.input("ipp_generation_mwh", MWH, "Independent generation")
imports = balance.input("imports_mwh", MWH, "Imports")
exports = balance.input("exports_mwh", MWH, "Exports")
generation = kek_generation + ipp_generation

transit_in = balance.input("transit_imports_mwh", MWH, "Transit entering Kosovo")
transit_losses = balance.input("transit_losses_mwh", MWH, "Transit losses")
transit_out = balance.result(
    "transit_exports_mwh",
    MWH,
    "Transit leaving Kosovo",
    formula=transit_in - transit_losses,
    rule="transit-exports",
    message="Transit leaves Kosovo less its losses.",
)

regulated_direct = balance.input(
    "regulated_direct_sales_mwh", MWH, "Sales to regulated customers on the transmission network"
)
eligible_direct = balance.input(
    "eligible_direct_sales_mwh", MWH, "Sales to eligible customers on the transmission network"
)
own_use = balance.input("kek_own_use_mwh", MWH, "KEK's own use")
into_distribution = balance.input("into_distribution_mwh", MWH, "Energy entering distribution")

tlf = balance.input(
    "transmission_loss_factor",
    FACTOR,
    "Transmission loss factor",
    symbol="TLF",
    domain=POSITIVE,
    regulated=True,
)
transmission_losses = balance.input("transmission_losses_mwh", MWH, "Transmission losses")
energy_in = balance.input("energy_in_mwh", MWH, "Energy entering transmission")

# Net imports include what transit loses on its way, so the TLF covers those losses (footnote 12).
supplied = generation + imports - exports + transit_losses
taken = regulated_direct + eligible_direct + own_use + into_distribution
energy_out = balance.result(
    "energy_out_mwh",
    MWH,
    "Energy leaving transmission",
    formula=choose(is_past, energy_in - transmission_losses, taken),
    rule="energy-out",
    message="What leaves transmission is direct sales, KEK's own use and energy for distribution.",
)
energy_in.derive(
    choose(is_past, supplied, energy_out + transmission_losses),
    rule="energy-in",
    message="What enters transmission is generation and net imports, and covers load and losses.",
)
tlf.derive(
    energy_in / energy_out,
    when=is_past,
    rule="transmission-loss-factor",
    message="A past year's TLF is the energy entering transmission over the energy leaving it.",
    slips={"one plus the losses as a share of energy in": 1 + transmission_losses / energy_in},
)
transmission_losses.derive(
    energy_out * (tlf - 1),
    when=~is_past,
    rule="transmission-losses",
    message="Forecast transmission losses follow from the allowed TLF.",
    slips={"1 − 1/TLF of the energy leaving, not entering": energy_out * (1 - 1 / tlf)},
)
imports.derive(
    energy_in - generation + exports - transit_losses,
    when=~is_past,
    rule="imports",
    message="Forecast imports are the residual that balances supply and demand.",
)

network = balance.section("distribution", "Distribution load", required=for_kek)
technical_rate = network.input(
    "technical_loss_rate", RATE, "Technical loss rate", measured=True, regulated=True
)
non_technical_rate = network.input(
    "non_technical_loss_rate", RATE, "Non-technical loss rate", measured=True, regulated=True
)
loss_rate = technical_rate + non_technical_rate
distribution_sales = network.input("sales_mwh", MWH, "Sales on the distribution network")
eligible_distribution = network.input(
    "eligible_sales_mwh", MWH, "Sales to eligible customers on the distribution network", default=0
)
distribution_losses = network.result(
    "losses_mwh",
    MWH,
    "Distribution losses",
    formula=into_distribution * loss_rate,
    rule="distribution-losses",
    message="The distribution loss rates apply to the energy entering the network.",
    slips={"the loss rates applied to sales": distribution_sales * loss_rate},
)
distribution_sales.derive(
    into_distribution - distribution_losses,
    when=is_past,
    rule="distribution-sales",
    message="A past year's distribution sales are what enters the network, less its losses.",
)
into_distribution.derive(
    choose(
        is_past,
        energy_out - regulated_direct - eligible_direct - own_use,
        distribution_sales / (1 - loss_rate),
    ),
    rule="distribution-energy",
    message="Distribution takes what transmission has left, which must cover its sales and losses.",
    slips={"sales times one plus the loss rates": distribution_sales * (1 + loss_rate)},
)

regulated_sales = regulated_direct + distribution_sales - eligible_distribution

for flow in (imports, transit_out, into_distribution):
    methodology.require(
        "negative-energy",
        flow >= 0,
        "The energy balance leaves a negative flow, so it does not close.",
        clause="5.3",
        at=flow,
    )
methodology.require(
    "eligible-sales",
    eligible_distribution <= distribution_sales,
    "Sales to eligible customers are part of the sales on the distribution network.",
    clause="5.3",
    at=eligible_distribution,
)
methodology.require(
    "loss-factor-ratio",
    tlf >= 1,
    "The TLF is energy in over energy out, such as 1.04. It is not a loss rate.",
    clause="5.3",
    at=tlf,
)
