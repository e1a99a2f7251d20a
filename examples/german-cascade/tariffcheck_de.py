"""Germany's cost cascade: each voltage level passes its costs down to the next."""

from tariffcheck import sdk
from tariffcheck.sdk import MONEY, POSITIVE, RATE, TEXT

KW = sdk.quantity("kW", step=1000)
PER_KW = sdk.price("DEM/kW/year", step=1)
SLIDE = "slide 41"

cascade = sdk.Methodology(
    "de-cascade-2003",
    title="Germany: cascading of network costs",
    citation="KEMA Consulting, Transmission Pricing",
    currency="DEM",
    edition=sdk.Edition(
        text="The Association Agreement's model, as presented in May 2003",
        first_year=2003,
        later_changes="Later rules are not implemented.",
    ),
)

top_charge = cascade.input("top_charge", PER_KW, "Charge at 380 kV", clause=SLIDE, regulated=True)

levels = cascade.table("levels", "Lower voltage levels, from the top down", clause=SLIDE)
levels.input("name", TEXT, "Level", unique=True)
load = levels.input("load_kw", KW, "Peak load", domain=POSITIVE)
coincidence = levels.input("coincidence", RATE, "Coincidence factor", symbol="g")
transformers = levels.input("transformer_cost", MONEY, "Yearly cost of the transformers above")
their_load = levels.input("transformer_load_kw", KW, "Load on the transformers", domain=POSITIVE)
network = levels.input("network_cost", MONEY, "Yearly cost of the network")

# The charge looks back at the charge in the row above, so it is declared before its formula.
charge = levels.input("charge", PER_KW, "Network charge", billed_on=load)
above = levels.previous(charge, default=top_charge)
own_cost = transformers / their_load * load + network
charge.derive(
    (above * coincidence * load + own_cost) / load,
    message="A level pays its own costs, and the charge above on its coincident load.",
    slips={"computed without the coincidence factor": above + own_cost / load},
)

revenue = cascade.result(
    "allowed_revenue",
    MONEY,
    "Costs of the lower levels",
    clause=SLIDE,
    formula=levels.sum(own_cost),
    headline=True,
)
cascade.set_revenue(revenue)
cascade.review("efficient-costs", "Are the costs those of an efficient network?", clause=SLIDE)


@sdk.hookimpl
def tariffcheck_methodologies() -> list[sdk.Methodology]:
    return [cascade]
