"""The transfers that give each business its own revenue under uniform charges (slide 39)."""

from tariffcheck.sdk import MONEY
from tariffcheck_bundled.si.businesses import businesses
from tariffcheck_bundled.si.edition import methodology
from tariffcheck_bundled.si.period import price_index, year, years
from tariffcheck_bundled.si.price_cap import billed, cap, new_revenue
from tariffcheck_bundled.si.smoothing import own_base, own_x

IMBALANCE = methodology.setting(
    "corrective_imbalance", "Share of revenue by which corrective factors may fail to net", "0.5%"
)

several = businesses.count() > 1
section = businesses.section(
    "correction",
    "Corrective factor of the filing's year",
    clause="slide 39",
    required=several,
    may_be_absent=True,
)
collected = section.input("collected_revenue", MONEY, "Revenue from the uniform charges")
so_far = year <= methodology.year
indexed = section.result(
    "indexed_revenue",
    MONEY,
    "Smoothed revenue at the year's prices",
    formula=own_base * years.product(1 + price_index - own_x, where=so_far),
    message="A business's smoothed revenue rises each year by the price index, less its own X.",
    slips={
        "smoothed revenue without the price index": own_base
        * years.product(1 - own_x, where=so_far)
    },
)
factor = section.result(
    "corrective_factor",
    MONEY,
    "Corrective factor",
    formula=indexed - collected,
    headline=True,
    message="A business receives its smoothed revenue less what the uniform charges bring it.",
)

methodology.require(
    "collected-revenue",
    businesses.sum(collected).equals(new_revenue),
    "Between them, the businesses collect what the new prices raise.",
    clause="slide 39",
    at=new_revenue,
    # The filer may have shared out the stated total, or billed each business's own quantities.
    when=several & ~businesses.sum(collected).equals(billed),
)
methodology.require(
    "corrective-balance",
    abs(businesses.sum(factor)) <= IMBALANCE * new_revenue,
    "The corrective factors do not net to zero, so the transfers would not fund each other.",
    clause="slide 39",
    at=cap,
    when=several,
    own=True,
)
methodology.review(
    "access-contracts",
    "Are the corrective factors applied to the transmission charge, in the contracts on access?",
    clause="slide 39",
    at=factor,
)
methodology.review(
    "all-businesses",
    "Does the filing hold every business that shares these charges?",
    clause="slide 39",
)
