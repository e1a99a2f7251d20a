"""What was recognised for year n−1: this year's costs and incentive start from it (Art. 4.2)."""

from tariffcheck.sdk import MONEY, given
from tariffcheck_bundled.es import base
from tariffcheck_bundled.es.edition import FIRST_YEAR, LARGE_CLAIM, methodology, year
from tariffcheck_bundled.es.indexation import efficiency_x, inflation_as_last_filed, to_last_year
from tariffcheck_bundled.es.outline import previous_year as section

indexed_base = section.input("indexed_base", MONEY, "Last year's indexed base", symbol="TR1998in−1")
tendered = section.input("tendered_assets", MONEY, "Last year's tendered cost", symbol="IINCin−1")
direct = section.input(
    "direct_assets", MONEY, "Last year's directly authorised cost", symbol="IINDin−1"
)

last_index = to_last_year(1 + inflation_as_last_filed - efficiency_x)
methodology.require(
    "previous-base",
    indexed_base.equals(base.cost * last_index),
    "Holdings are unchanged, so last year's base should be the 1998 cost, indexed as it was then.",
    clause="Art. 4.2",
    at=indexed_base,
    when=~base.transferred,
    own=True,
    slips={"this year's indexed base": base.indexed},
)
methodology.require(
    "previous-base",
    indexed_base.equals((base.cost - base.acquired) * last_index),
    "Last year's base should be the 1998 cost before the transfers, indexed as it was then.",
    clause="Art. 4.2, Art. 9.1",
    at=indexed_base,
    when=base.transferred & given(base.acquired),
    own=True,
)
held_before = indexed_base / last_index
methodology.require(
    "transfer-without-amount",
    abs(base.cost - held_before) <= LARGE_CLAIM * held_before,
    "Holdings differ much from last year's, and the filing leaves out what was transferred "
    "(base_1998.acquired).",
    clause="Art. 5, Art. 9.1",
    at=base.cost,
    when=base.transferred & ~given(base.acquired),
    own=True,
    stake=base.cost - held_before,
)
methodology.limit(
    "base-beyond-annex",
    indexed_base,
    "No company can have held more than the 1998 cost of all of them, indexed.",
    clause="Art. 5, Annex I",
    at_most=sum(base.recognised.values()) * last_index,
)
for cost in (tendered, direct):
    methodology.limit(
        "first-year",
        cost,
        "New facilities are first remunerated in 1999, so 1998 has no cost for them.",
        clause="Art. 4.2",
        equals=0,
        when=year.equals(FIRST_YEAR),
    )
