"""What a filing for a later year must share with the earlier ones of its period (10).

Every key holds the base year, so a new period is never held to the path of an old one.
"""

from tariffcheck.sdk import Expr, Figure, Link, given
from tariffcheck_bundled.al import allocation, price_cap, tariffs
from tariffcheck_bundled.al.edition import methodology
from tariffcheck_bundled.al.period import base_year
from tariffcheck_bundled.al.revenue import allowed_revenue

filing_year = methodology.year
is_later = filing_year > base_year


def _from_base_year(rule: str, figure: Figure, what: str, *row: Expr, when: Expr) -> Link:
    return Link(
        rule,
        figure,
        f"Within a period, {what} cannot rise above that of the base year's filing.",
        clause="3.5, 10.1, 10.2",
        source=figure,
        relation="at most",
        key=(base_year, base_year, *row),
        source_key=(base_year, filing_year, *row),
        when=when,
    )


LINKS = [
    _from_base_year("base-revenue", allowed_revenue, "the revenue requirement", when=is_later),
    _from_base_year(
        "base-tariff", price_cap.average_tariff, "the base average tariff", when=is_later
    ),
    *(
        _from_base_year(
            "base-tariff", price, "a base price", allocation.name, when=is_later & given(price)
        )
        for price in tariffs.base_prices
    ),
    Link(
        "past-adjustment",
        price_cap.factor,
        "A past year's adjustment factor cannot rise above that of the filing for that year.",
        clause="10.6",
        source=price_cap.factor,
        relation="at most",
        key=(base_year, price_cap.year, price_cap.year),
        source_key=(base_year, filing_year, price_cap.year),
        when=price_cap.year < filing_year,
    ),
    Link(
        "price-cap-path",
        price_cap.factor,
        "Prices keep to the path filed earlier, unless a new forecast or decision is cited.",
        clause="3.5, 10.2, 10.6",
        source=price_cap.factor,
        relation="at most",
        key=(base_year, price_cap.year),
        source_key=(base_year, price_cap.year),
        when=is_later & ~given(price_cap.revision),
    ),
]
