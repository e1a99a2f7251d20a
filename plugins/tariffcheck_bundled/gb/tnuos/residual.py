"""The demand residual, and its charges by band (Tables 10, 23 and B)."""

from tariffcheck.sdk import (
    MONEY,
    POSITIVE,
    RATE,
    TEXT,
    can_deliver,
    days_between,
    make_date,
    number,
    price,
)
from tariffcheck_bundled.gb.tnuos import demand, generation
from tariffcheck_bundled.gb.tnuos.edition import methodology
from tariffcheck_bundled.gb.tnuos.revenue import total
from tariffcheck_bundled.gb.tnuos.units import KWH, PENCE, PENCE_PER_KWH

SHARE = RATE.with_step("0.000001")
days = days_between(make_date(methodology.year, 4, 1), make_date(methodology.year + 1, 4, 1))

residual = methodology.section("residual", "Demand residual", clause="Table 23")
from_demand = residual.result(
    "demand_revenue",
    MONEY,
    "Revenue from demand",
    symbol="D.R",
    clause="Table 18",
    formula=total - generation.from_generation,
    message="Demand pays the revenue that generation does not.",
)
residual.result(
    "demand_share",
    RATE,
    "Demand's share of revenue",
    symbol="D",
    clause="Table 18",
    formula=from_demand / total,
    message="Demand's share is its revenue over all revenue from tariffs.",
)
after_locational = from_demand - demand.locational_revenue
amount = residual.result(
    "revenue",
    MONEY,
    "Demand residual",
    symbol="RD",
    formula=after_locational + demand.export_payments,
    headline=True,
    rule="demand-residual",
    message="The residual is demand's revenue, less its locational part, plus export payments.",
    slips={"without the payments for embedded export": after_locational},
)

bands = residual.table("bands", "Charging bands", clause="Table B")
bands.input("name", TEXT, "Band", unique=True)
band_kwh = bands.input("consumption_kwh", KWH, "Consumption of the band")
sites = bands.input("sites", number("sites", step="0.01"), "Forecast sites", domain=POSITIVE)
unmetered = residual.section("unmetered", "Unmetered demand", clause="Table B")
unmetered_kwh = unmetered.input("consumption_kwh", KWH, "Unmetered consumption")
metered_kwh = bands.sum(band_kwh)
all_kwh = metered_kwh + unmetered_kwh

share, _ = (
    part.result(
        "share",
        SHARE,
        "Share of consumption",
        formula=kwh / all_kwh,
        rule="consumption-share",
        message="A share is taken of all consumption, with unmetered demand.",
        slips={"a share of metered consumption alone": kwh / metered_kwh},
    )
    for part, kwh in ((bands, band_kwh), (unmetered, unmetered_kwh))
)
band_tariff = bands.result(
    "tariff",
    price("GBP/site/day", step="0.000001"),
    "Residual charge of the band",
    clause="Table 10",
    formula=amount * share / sites / days,
    billed_on=sites * days,
    headline=True,
    rule="band-tariff",
    message="A band bears its share of the residual, spread over its sites and the year's days.",
    slips={"the charge for a year": amount * share / sites},
)
unmetered_tariff = unmetered.result(
    "tariff",
    PENCE_PER_KWH,
    "Residual charge of unmetered demand",
    clause="Table 10",
    formula=PENCE * amount / all_kwh,
    billed_on=unmetered_kwh / PENCE,
    headline=True,
    rule="unmetered-tariff",
    message="Unmetered demand pays the residual over all consumption.",
)

can_deliver(
    "demand-consumption", all_kwh, demand.all_gross_kw, clause="Table B", at=demand.all_gross_kw
)
methodology.require(
    "evening-consumption",
    demand.all_nhh_kwh <= all_kwh,
    "More energy is taken from 4 to 7 pm than all the bands consume.",
    clause="Table B",
    at=demand.all_nhh_kwh,
    own=True,
)
methodology.review(
    "banding",
    "Sites are banded by the price control's thresholds, and consumption is the networks' data.",
    clause="Table B",
    at=bands,
)

# Each tariff is held to its own part of the revenue, so the sum needs no rule of its own.
methodology.set_billed(
    generation.wider
    + generation.local
    + generation.adjustment_tariff * generation.base
    + demand.billed
    + bands.sum(band_tariff * sites) * days
    + unmetered_tariff * unmetered_kwh / PENCE,
    clause="Table 23",
    at_most=None,
)
