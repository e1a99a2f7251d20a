"""What a filing must share with last year's, and with the wholesaler's."""

from tariffcheck.sdk import Link, given
from tariffcheck_bundled.rs.network.asset_base import previous_closing_link
from tariffcheck_bundled.rs.supply.edition import methodology as supply
from tariffcheck_bundled.rs.supply.wholesale import average_selling_price
from tariffcheck_bundled.rs.transmission import correction
from tariffcheck_bundled.rs.transmission.edition import FIRST_YEAR, methodology
from tariffcheck_bundled.rs.transmission.revenue import operation, system, transmission

has_predecessor = methodology.year > FIRST_YEAR

LINKS = [
    Link(
        "loss-price",
        system.loss_price,
        "Losses are bought at the wholesaler's average selling price.",
        clause="IV.3.2",
        source=average_selling_price,
        source_key=(supply.year,),
        licensee=system.supplier,
    )
]
for activity in (transmission, operation):
    LINKS += [
        Link(
            "assets-carried-over",
            activity.assets.opening,
            "A year opens with more than the last one closed with, and does not disclose it. "
            "If the books are above that forecast, state the forecast as previous_closing.",
            clause="IV.2.3",
            source=activity.assets.closing,
            relation="at most",
            when=has_predecessor & ~given(activity.assets.previous_closing),
            exact=True,
        ),
        previous_closing_link(activity.assets),
        Link(
            "correction-carried-over",
            activity.correction.element,
            correction.MESSAGE,
            clause=correction.CLAUSE,
            source=activity.correction.shortfall,
            when=has_predecessor,
        ),
    ]
