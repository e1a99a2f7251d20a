"""Singular facilities and increases of capacity, which the regulator values (Art. 7.1)."""

from tariffcheck.sdk import MONEY, POSITIVE, YEARS
from tariffcheck_bundled.es.edition import methodology
from tariffcheck_bundled.es.facilities import Facilities, Totals


def declare_special_facilities() -> Totals:
    special = Facilities("special_facilities", "Singular facilities and increases of capacity")
    table = special.table
    investment = table.input(
        "investment", MONEY, "Specific valuation", symbol="VAI", clause="Art. 7.1", regulated=True
    )
    life = table.input(
        "life_years",
        YEARS,
        "Useful life",
        symbol="VU",
        clause="Annex III.2",
        domain=POSITIVE,
        regulated=True,
    )
    maintenance = table.input(
        "maintenance", MONEY, "Specific O&M", symbol="CLS, CPS", clause="Annex IV", regulated=True
    )
    methodology.review(
        "special-valuation",
        "Is the facility technically singular, or does the work raise an existing one's capacity?",
        clause="Art. 7.1",
        at=table,
    )
    return special.remunerate(investment, maintenance, life)
