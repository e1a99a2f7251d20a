"""The yearly cost of reactive power, and its rate (steps 5 and 6)."""

from tariffcheck.sdk import MONEY, POSITIVE, RATE, quantity
from tariffcheck_bundled.us.edition import PER_KW_YEAR, methodology
from tariffcheck_bundled.us.investment import CHART, reactive_investment

KW = quantity("kW", step=1000)

charge = methodology.section("charge", "The charge for reactive power", clause=CHART)
carrying_charge = charge.input("carrying_charge", RATE, "Carrying charge", regulated=True)
cost = charge.result(
    "yearly_cost",
    MONEY,
    "Yearly cost of reactive power",
    formula=reactive_investment * carrying_charge,
    headline=True,
    message="The yearly cost is the investment times the carrying charge for production.",
)
peak = charge.input("peak_kw", KW, "Internal peak, without firm contracts", domain=POSITIVE)
demand = peak + charge.input("firm_contracts_kw", KW, "Firm contracts")
reactive_rate = charge.result(
    "rate",
    PER_KW_YEAR,
    "Rate for reactive power",
    formula=cost / demand,
    billed_on=demand,
    headline=True,
    rule="reactive-rate",
    message="The rate is the yearly cost over peak demand, firm contracts included.",
    slips={"divided by a peak that leaves out firm contracts": cost / peak},
)
methodology.set_revenue(cost)
methodology.set_billed(reactive_rate * demand, clause=CHART, at_most=None)

methodology.review(
    "reactive-need",
    "Does the charge match the reactive power that each MW carried calls for?",
    clause="steps 5 and 6",
    at=charge,
)
