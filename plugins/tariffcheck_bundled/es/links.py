"""What a filing must share with the same licensee's filing for the year before."""

from tariffcheck.sdk import Expr, Figure, Link, given
from tariffcheck_bundled.es import base, direct, previous_year, tendered
from tariffcheck_bundled.es.control_centres import previous_rate, rates
from tariffcheck_bundled.es.edition import FIRST_YEAR, year
from tariffcheck_bundled.es.indexation import (
    efficiency_x,
    efficiency_y,
    inflation,
    is_past,
    previous_estimate,
    row_year,
)
from tariffcheck_bundled.es.rate_of_return import rate_of_return

has_predecessor = year > FIRST_YEAR


def _carried(
    rule: str, figure: Figure, source: Figure, clause: str, when: Expr = has_predecessor
) -> Link:
    message = f"{figure.label} is the figure in last year's filing."
    return Link(rule, figure, message, clause=clause, source=source, when=when)


def _history(
    rule: str, figure: Figure, source: Figure, message: str, clause: str, when: Expr
) -> Link:
    """Holds each past year's row of the indexation to that year's row in last year's filing."""
    return Link(
        rule,
        figure,
        message,
        clause=clause,
        source=source,
        key=(year, row_year),
        source_key=(year + 1, row_year),
        when=is_past & when,
    )


INFLATION = (
    "A past year's inflation is as in last year's filing. If it has been revised, that filing's "
    "figure goes under previous_estimate."
)
EFFICIENCY = "The efficiency index of a past year is as in last year's filing."

LINKS = [
    _carried("base-carried-over", previous_year.indexed_base, base.indexed, "Art. 4.2"),
    _carried("direct-carried-over", previous_year.direct, direct.total, "Art. 4.2"),
    _carried("tendered-carried-over", previous_year.tendered, tendered.total, "Annex V"),
    _carried(
        "rate-carried-over",
        previous_rate,
        rate_of_return,
        "Annex III.1",
        when=has_predecessor & given(rates),
    ),
    Link(
        "base-unchanged",
        base.cost,
        "The 1998 cost stays the same from year to year, unless facilities are transferred.",
        clause="Art. 5",
        source=base.cost,
        when=has_predecessor & ~base.transferred,
    ),
    *(
        _history("inflation-history", figure, inflation, INFLATION, "Art. 4.4", when)
        for figure, when in (
            (inflation, ~given(previous_estimate)),
            (previous_estimate, given(previous_estimate)),
        )
    ),
    *(
        _history("efficiency-history", index, index, EFFICIENCY, "Art. 4.3", given(index))
        for index in (efficiency_x, efficiency_y)
    ),
]
