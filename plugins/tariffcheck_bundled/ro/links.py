"""What a filing must share with last year's."""

from tariffcheck.sdk import Link
from tariffcheck_bundled.ro import tariffs

LINKS = [
    Link(
        "previous-tariffs",
        before,
        "A rise is measured from the tariff that was filed for the year before.",
        clause="art. 114(1)",
        source=tariff,
    )
    for before, tariff in (
        (tariffs.previous_average, tariffs.average),
        (tariffs.previous_injection, tariffs.injection),
        (tariffs.previous_extraction, tariffs.extraction),
    )
]
