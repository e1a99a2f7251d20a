"""The locational tariffs of demand and of embedded export (Tables 8, 9, 25, 26 and AA)."""

from tariffcheck.sdk import (
    MONEY,
    POSITIVE,
    TEXT,
    can_deliver,
    choose,
    maximum,
    number,
    parameter,
)
from tariffcheck_bundled.gb.tnuos.edition import methodology
from tariffcheck_bundled.gb.tnuos.forecasts import modelled_tariff
from tariffcheck_bundled.gb.tnuos.units import KW, KWH, PENCE, PENCE_PER_KWH, PER_KW, ZONE

EVENING_HOURS = parameter(
    "Hours from 4 to 7 pm in a leap year", 1098, number("h", step=1), clause="Appendix A"
)

zones = methodology.table("demand_zones", "Demand zones", clause="Table 25")
demand = methodology.section("demand", "Locational revenue from demand", clause="Table 8")
agic = demand.input(
    "agic", PER_KW, "Avoided GSP infrastructure credit", symbol="AGIC", measured=True
)

zones.input("name", TEXT, "Zone name", unique=True)
zone = zones.input("zone", ZONE, "Zone", domain=POSITIVE, unique=True)
peak = modelled_tariff(zones, "peak", "Peak tariff")
year_round = modelled_tariff(zones, "year_round", "Year-round tariff")
gross_kw = zones.input("gross_kw", KW, "Gross peak demand", clause="Table AA")
hh_kw = zones.input("hh_kw", KW, "Half-hourly demand", clause="Table AA")
nhh_kwh = zones.input(
    "nhh_kwh", KWH, "Non-half-hourly energy, 4 to 7 pm", clause="Table AA", domain=POSITIVE
)
export_kw = zones.input("export_kw", KW, "Embedded export", clause="Table AA")
nhh_kw = gross_kw - hh_kw
methodology.require(
    "half-hourly-demand",
    hh_kw <= gross_kw,
    "Half-hourly demand is part of gross demand, and cannot exceed it.",
    clause="Table AA",
    at=hh_kw,
)
can_deliver("evening-energy", nhh_kwh, nhh_kw, clause="Table AA", at=nhh_kwh, hours=EVENING_HOURS)

locational = zones.result(
    "locational",
    PER_KW,
    "Locational tariff",
    clause="Appendix C",
    formula=peak + year_round,
    rule="locational-tariff",
    message="The locational tariff is the peak and year-round tariffs together.",
)
hh_tariff = zones.result(
    "hh_tariff",
    PER_KW,
    "Half-hourly tariff",
    clause="Table 9",
    formula=maximum(0, locational),
    billed_on=hh_kw,
    headline=True,
    message="The half-hourly tariff is the locational tariff, and never below zero.",
    slips={"not floored at zero": locational},
)
nhh_tariff = zones.result(
    "nhh_tariff",
    PENCE_PER_KWH,
    "Non-half-hourly tariff",
    clause="Table 9",
    formula=PENCE * hh_tariff * nhh_kw / nhh_kwh,
    billed_on=nhh_kwh / PENCE,
    headline=True,
    message="The rest of gross demand pays the half-hourly tariff, spread over its evening energy.",
    slips={"worked out on all gross demand": PENCE * hh_tariff * gross_kw / nhh_kwh},
)
export_tariff = zones.result(
    "export_tariff",
    PER_KW,
    "Embedded export tariff",
    clause="Appendix C",
    formula=maximum(0, locational + agic),
    billed_on=-export_kw,
    headline=True,
    message="Embedded export is paid the locational tariff plus the AGIC, and never below zero.",
    slips={
        "the AGIC added after the floor": maximum(0, locational) + agic,
        "not floored at zero": locational + agic,
    },
)

all_gross_kw, all_hh_kw, all_nhh_kwh, all_export_kw = (
    demand.result(
        volume.key,
        volume.unit,
        f"{volume.label}, in all",
        clause="Table 22",
        formula=zones.sum(volume),
        rule="charging-base",
        message="A charging base is the sum over the zones.",
    )
    for volume in (gross_kw, hh_kw, nhh_kwh, export_kw)
)
from_hh = zones.sum(hh_tariff * hh_kw)
from_nhh = zones.sum(hh_tariff * nhh_kw)
to_export = zones.sum(export_tariff * export_kw)
billed = from_hh + zones.sum(nhh_tariff * nhh_kwh) / PENCE - to_export

locational_revenue = demand.result(
    "locational_revenue",
    MONEY,
    "Locational revenue from demand",
    symbol="ZD",
    clause="Table 23",
    formula=zones.sum(hh_tariff * gross_kw),
    message="Locational revenue is each zone's half-hourly tariff on its gross demand.",
    slips={"that of half-hourly demand alone": from_hh},
)
export_payments = demand.result(
    "export_payments",
    MONEY,
    "Payments for embedded export",
    symbol="EE",
    clause="Table 23",
    formula=to_export,
    message="The payments are each zone's export tariff on its embedded export.",
)
for key, unit, label, money, volume in (
    ("average_hh_tariff", PER_KW, "Average half-hourly tariff", from_hh, all_hh_kw),
    (
        "average_nhh_tariff",
        PENCE_PER_KWH,
        "Average non-half-hourly tariff",
        PENCE * from_nhh,
        all_nhh_kwh,
    ),
    ("average_export_tariff", PER_KW, "Average export tariff", export_payments, all_export_kw),
):
    demand.result(
        key,
        unit,
        label,
        formula=choose(volume == 0, 0, money / volume),
        rule="average-demand-tariff",
        message="An average tariff is the zones' tariffs, weighted by their volumes.",
    )
