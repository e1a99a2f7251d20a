"""What a filing must share with last year's."""

from tariffcheck.sdk import Link
from tariffcheck_rs.transmission import correction
from tariffcheck_rs.transmission.revenue import operation, transmission

LINKS = []
for activity in (transmission, operation):
    LINKS += [
        Link(
            "assets-carried-over",
            activity.assets.opening,
            "A year opens with the regulated assets that the last one closed with.",
            clause="IV.2.3",
            source=activity.assets.closing,
            exact=True,
        ),
        Link(
            "correction-carried-over",
            activity.correction.element,
            correction.MESSAGE,
            clause=correction.CLAUSE,
            source=activity.correction.shortfall,
        ),
    ]
