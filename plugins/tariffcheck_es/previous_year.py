"""What was recognised for year n−1: this year's costs and incentive start from it (Art. 4.2)."""

from tariffcheck.sdk import FACTOR, MONEY
from tariffcheck_es import base
from tariffcheck_es.edition import FIRST_YEAR, methodology, year
from tariffcheck_es.indexation import efficiency_x, inflation_as_last_filed, to_last_year
from tariffcheck_es.outline import previous_year as section

base_index = section.result(
    "base_index",
    FACTOR,
    "Last year's index of the 1998 base",
    formula=to_last_year(1 + inflation_as_last_filed - efficiency_x),
    rule="previous-base-index",
    message="Last year's index compounds inflation, as it was then known, less X.",
)
indexed_base = section.input("indexed_base", MONEY, "Last year's indexed base", symbol="TR1998in−1")
indexed_base.derive(
    base.cost * base_index,
    when=~base.transferred,
    rule="previous-base",
    message="Unless holdings have changed, last year's base is the 1998 cost times its index.",
    slips={"this year's indexed base": base.indexed},
)
tendered = section.input("tendered_assets", MONEY, "Last year's tendered cost", symbol="IINCin−1")
direct = section.input(
    "direct_assets", MONEY, "Last year's directly authorised cost", symbol="IINDin−1"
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
