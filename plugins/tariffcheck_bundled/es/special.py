"""Singular facilities and increases of capacity, which the regulator values (Art. 7.1)."""

from tariffcheck.sdk import MONEY, POSITIVE, YEARS
from tariffcheck_bundled.es.control_centres import LIFE as SHORTEST_LIFE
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
    methodology.limit(
        "depreciation-beyond-assets",
        life,
        "A life of under a year writes off more than the facility is worth.",
        clause="Annex III.1, III.2",
        at_least=1,
    )
    methodology.require(
        "short-life",
        life >= SHORTEST_LIFE,
        "The life is shorter than any that the decree gives, even to control centres.",
        clause="Annex III.1, III.2",
        at=life,
        own=True,
    )
    methodology.review(
        "special-valuation",
        "Is the facility technically singular, or does the work raise an existing one's capacity?",
        clause="Art. 7.1",
        at=table,
    )
    return special.remunerate(investment, maintenance, life)
