"""What a filing must share with earlier ones, with transmission's, and with other operators'."""

from tariffcheck.sdk import Link
from tariffcheck_bundled.rs.distribution_2012 import closed_system, revenue
from tariffcheck_bundled.rs.distribution_2012.edition import methodology
from tariffcheck_bundled.rs.distribution_2012.tariffs import schedule
from tariffcheck_bundled.rs.transmission_2012 import tariffs as upstream
from tariffcheck_bundled.rs.transmission_2012.edition import methodology as transmission

LINKS = revenue.blocks.links()

# Tariffs may change within a year (IX), so the average that is paid may be under the filed one.
LINKS += [
    Link(
        "transmission-tariff",
        paid,
        "Transmission is paid at no more than the transmission operator's tariffs for the year.",
        clause="IV.2.1",
        source=tariff,
        relation="at most",
        source_key=(transmission.year,),
        licensee=revenue.operator,
        when=~revenue.tariffs_fell,
    )
    for paid, tariff in zip(revenue.paid, upstream.tariffs, strict=True)
]
LINKS += [
    Link(
        "transmission-share",
        taken,
        "One user takes no more than the transmission operator plans for all users.",
        clause="IV.2, IV.2.1",
        source=planned,
        relation="at most",
        source_key=(transmission.year,),
        licensee=revenue.operator,
    )
    for taken, planned in (
        (revenue.taken.approved_power, upstream.volumes.approved_power),
        (revenue.taken.low_rate, upstream.volumes.low_rate),
        (revenue.taken.high_rate, upstream.volumes.high_rate),
        (revenue.taken.reactive, upstream.volumes.reactive),
    )
]
LINKS += [
    Link(
        "closed-system-tariff",
        closed_system.quoted[place],
        "An operator's tariff is quoted as its own filing for the year has it.",
        clause="XII",
        source=tariff,
        source_key=(methodology.year,),
        licensee=closed_system.operator,
    )
    for place, tariff in schedule.by_place.items()
]
