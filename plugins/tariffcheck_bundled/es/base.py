"""The cost recognised in 1998 for older facilities (Art. 5, Annex I), indexed (Art. 4.2)."""

from tariffcheck.sdk import FACTOR, FLAG, MONEY, RATE, SIGNED, category, match, parameter
from tariffcheck_bundled.es.edition import methodology
from tariffcheck_bundled.es.indexation import (
    efficiency_x,
    inflation,
    since_1998,
    to_last_year,
    years,
)
from tariffcheck_bundled.es.outline import base as section

ANNEX_I = {
    "Iberdrola": 13_197,
    "Unión Eléctrica Fenosa": 4_258,
    "Compañía Sevillana de Electricidad": 5_292,
    "Fuerzas Eléctricas de Cataluña": 3_250,
    "Empresa Hidroeléctrica del Ribagorzana": 4_075,
    "Hidroeléctrica del Cantábrico": 425,
    "Electra de Viesgo": 813,
    "Eléctricas Reunidas de Zaragoza": 1_063,
    "Endesa": 903,
    "Red Eléctrica de España": 51_121,
}
"""Millions of pesetas."""

companies = section.table("companies", "Companies whose facilities are held", may_be_empty=True)
company = companies.input("company", category(*ANNEX_I), "Company in Annex I", unique=True)
share = companies.input("share", RATE, "Share held", clause="Art. 9.1", default=1)
recognised = {
    name: parameter(f"Cost of {name} in 1998", millions * 10**6, MONEY, clause="Annex I")
    for name, millions in ANNEX_I.items()
}
transferred = section.input(
    "transferred", FLAG, "Holdings have changed since last year", clause="Art. 9.1"
)
acquired = section.input(
    "acquired",
    MONEY,
    "1998 cost acquired since last year, less that sold",
    clause="Art. 9.1",
    domain=SIGNED,
    optional=True,
    regulated=True,
)

cost = section.result(
    "cost",
    MONEY,
    "Cost recognised in 1998",
    symbol="TR1998i",
    formula=companies.sum(share * match(company, recognised)),
    regulated=True,
    rule="base-cost",
    message="The 1998 cost of a company or group is what Annex I gives for the facilities held.",
)
index = section.result(
    "index",
    FACTOR,
    "Index of the 1998 base",
    clause="Art. 4.2",
    formula=since_1998(1 + inflation - efficiency_x),
    rule="base-index",
    message="The 1998 base rises each year after 1998 by inflation less X.",
    slips={
        "indexed by inflation, without X": since_1998(1 + inflation),
        "indexed by inflation plus X": since_1998(1 + inflation + efficiency_x),
        "a year short": to_last_year(1 + inflation - efficiency_x),
        "the years' changes added up, not compounded": 1 + years.sum(inflation - efficiency_x),
    },
)
indexed = section.result(
    "indexed",
    MONEY,
    "Indexed 1998 base",
    symbol="TR1998in",
    clause="Art. 4.2",
    formula=cost * index,
    rule="indexed-base",
    message="The indexed base is the 1998 cost times its index.",
    slips={"the 1998 cost indexed by inflation, without X": cost * since_1998(1 + inflation)},
)

methodology.review(
    "base-holdings",
    "Does the company or group hold the Annex I facilities that it claims, in the shares stated?",
    clause="Art. 5, Art. 9.1",
    at=companies,
)
methodology.review(
    "transfers",
    "Does the other party to each transfer show the same amount, with the opposite sign?",
    clause="Art. 9.1",
    at=transferred,
    when=transferred,
)
