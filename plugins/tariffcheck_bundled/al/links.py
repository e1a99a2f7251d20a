"""What a filing for a later year must share with the earlier ones of its period (10).

A period that starts after the last one has ended is never held to that one's path.
"""

from tariffcheck.sdk import Expr, Figure, Link, given
from tariffcheck_bundled.al import allocation, price_cap, tariffs
from tariffcheck_bundled.al.edition import methodology
from tariffcheck_bundled.al.period import base_year, number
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


def _in_running_period(figure: Figure, message: str) -> Link:
    return Link(
        "running-period",
        figure,
        message,
        clause="1.3, 3.1, 10.2",
        source=figure,
        key=(filing_year,),
        source_key=(price_cap.year,),
    )


LINKS = [
    _in_running_period(base_year, "A year inside a running period keeps that period's base year."),
    _in_running_period(number, "A year inside a running period keeps that period's number."),
    Link(
        "running-period",
        price_cap.average_tariff,
        "A new base year does not lift the ceiling that a running period sets for this year.",
        clause="3.5, 10.2",
        source=price_cap.ceiling,
        relation="at most",
        key=(filing_year,),
        source_key=(price_cap.year,),
        when=~is_later,
    ),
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
