"""What a filing must share with the earlier filings of its licensee."""

from tariffcheck.sdk import Link, minimum
from tariffcheck_bundled.si.asset_base import closing, opening
from tariffcheck_bundled.si.businesses import business, plan_year
from tariffcheck_bundled.si.edition import FIRST_YEAR, methodology
from tariffcheck_bundled.si.period import first_year, in_first_period, last_year, price_index, year
from tariffcheck_bundled.si.price_cap import energy, power, tariff
from tariffcheck_bundled.si.smoothing import own_x, x

filed_for = methodology.year

# Every filing holds the whole period, but speaks only for its own year: hence `filed_for` in the
# keys of the assets and the index.
LINKS = [
    *(
        Link(
            "period-carried-over",
            bound,
            "A regulatory period runs to its end: no new one starts within it.",
            clause="slide 25",
            source=bound,
            key=(filed_for,),
            source_key=(minimum(filed_for + 1, last_year),),
            when=~in_first_period,
        )
        for bound in (first_year, last_year)
    ),
    *(
        Link(
            "prices-carried-over",
            part.old_price,
            "The prices now charged are the new prices of last year's filing.",
            clause="slide 27",
            source=part.new_price,
            key=(filed_for, tariff, *part.labels),
            source_key=(filed_for + 1, tariff, *part.labels),
        )
        for part in (power, energy)
    ),
    Link(
        "assets-carried-over",
        opening,
        "A year or period opens with the assets that the last one closed with.",
        clause="slide 33",
        source=closing,
        key=(plan_year, plan_year, business),
        source_key=(filed_for + 1, plan_year + 1, business),
        when=(plan_year.equals(filed_for) | plan_year.equals(first_year))
        & (plan_year > FIRST_YEAR),
        exact=True,
    ),
    Link(
        "index-carried-over",
        price_index,
        "A past year keeps the price index with which it was filed.",
        clause="slide 27",
        source=price_index,
        key=(year, year),
        source_key=(filed_for, year),
        when=year < filed_for,
    ),
    *(
        Link(
            "x-carried-over",
            figure,
            "X is set once, for the whole regulatory period.",
            clause="slides 26, 37",
            source=figure,
            key=key,
            source_key=key,
            when=filed_for > first_year,
        )
        for figure, key in ((x, (first_year,)), (own_x, (first_year, business)))
    ),
]
