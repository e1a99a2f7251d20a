"""What was recognised for year n−1: this year's costs and incentive start from it (Art. 4.2)."""

from tariffcheck.sdk import MONEY
from tariffcheck_bundled.es import base
from tariffcheck_bundled.es.edition import FIRST_YEAR, methodology, year
from tariffcheck_bundled.es.indexation import efficiency_x, inflation_as_last_filed, to_last_year
from tariffcheck_bundled.es.outline import previous_year as section

indexed_base = section.input("indexed_base", MONEY, "Last year's indexed base", symbol="TR1998in−1")
tendered = section.input("tendered_assets", MONEY, "Last year's tendered cost", symbol="IINCin−1")
direct = section.input(
    "direct_assets", MONEY, "Last year's directly authorised cost", symbol="IINDin−1"
)

methodology.require(
    "previous-base",
    indexed_base.equals(base.cost * to_last_year(1 + inflation_as_last_filed - efficiency_x)),
    "Holdings are unchanged, so last year's base should be the 1998 cost, indexed as it was then.",
    clause="Art. 4.2",
    at=indexed_base,
    when=~base.transferred,
    own=True,
    slips={"this year's indexed base": base.indexed},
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
