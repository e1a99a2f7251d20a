"""Facilities awarded by tender (Art. 6, Art. 8.2)."""

from functools import reduce
from operator import add

from tariffcheck.sdk import MONEY, TEXT, YEAR, given
from tariffcheck_bundled.es import direct, previous_year
from tariffcheck_bundled.es.edition import BASE_YEAR, methodology, year
from tariffcheck_bundled.es.facilities import exclude_from_2008
from tariffcheck_bundled.es.outline import tendered as section

awards = section.table("awards", "Tendered facilities", may_be_empty=True)
name = awards.input("name", TEXT, "Facility", unique=True)
commissioned = awards.input("commissioned", YEAR, "Year of commissioning")
closed = awards.input("closed", YEAR, "Year of closure", clause="Art. 8.2", optional=True)
cost = awards.input(
    "cost", MONEY, "Cost for the year under the award", clause="Art. 6.1", regulated=True
)
total = section.result(
    "total",
    MONEY,
    "Cost of tendered facilities",
    symbol="IINCin",
    clause="Art. 6.2",
    formula=awards.sum(cost),
    rule="tendered-assets",
    message="The cost of tendered facilities is the sum of their costs under their awards.",
)

exclude_from_2008(cost, commissioned)
methodology.disallow(
    "tendered-year",
    cost,
    "A tendered facility counts if it was commissioned from 1998 to the end of the year before.",
    clause="Art. 4.2",
    when=(commissioned < BASE_YEAR) | (commissioned >= year),
)
also_direct = reduce(add, (kind.named(name) for kind in direct.kinds))
methodology.require(
    "paid-twice",
    also_direct <= 0,
    "A facility of this name is also remunerated as directly authorised.",
    clause="Art. 4.2, Art. 6, Art. 7",
    at=cost,
    when=cost > 0,
    own=True,
    stake=cost,
)
methodology.require(
    "previous-tendered",
    previous_year.tendered <= 2 * total,
    "Last year's tendered cost, on which the incentive is paid, is over twice this year's.",
    clause="Art. 6, Annex V",
    at=previous_year.tendered,
    own=True,
    stake=previous_year.tendered - total,
)
methodology.review(
    "award-terms",
    "Is each tendered facility's cost set, and brought up to date, as its award provides?",
    clause="Art. 6",
    at=cost,
)
methodology.review(
    "tendered-closure",
    "Is the cost of a closed tendered facility what the terms of its tender still allow?",
    clause="Art. 8.2",
    at=cost,
    when=given(closed),
)
