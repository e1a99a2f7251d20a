"""Tariffs at supply points that feed the networks of two or three demand zones (Table 12)."""

from tariffcheck.sdk import POSITIVE, TEXT, Expr, Figure, choose, maximum
from tariffcheck_bundled.gb.tnuos import demand
from tariffcheck_bundled.gb.tnuos.edition import methodology
from tariffcheck_bundled.gb.tnuos.units import PER_KW, ZONE

sites = methodology.table(
    "boundary_sites", "Sites that feed several zones", clause="Table 12", required=False
)
sites.input("name", TEXT, "Site", unique=True)
numbers = (
    sites.input("zone_1", ZONE, "First zone", domain=POSITIVE),
    sites.input("zone_2", ZONE, "Second zone", domain=POSITIVE),
    sites.input("zone_3", ZONE, "Third zone, or 0 for none", default=0),
)


def average(tariff: Figure) -> Figure:
    """Declare a zonal tariff in each of the site's zones, and its average."""

    def in_zone(number: Figure) -> Expr:
        return choose(number == 0, 0, demand.zones.lookup(tariff, where=demand.zone == number))

    each = [
        sites.result(
            f"{tariff.key}_{place}",
            PER_KW,
            f"{tariff.label} of zone {place} of the site",
            formula=in_zone(number),
            rule="site-zone-tariff",
            message="Each of a site's zones has the tariff that the table of zones gives it.",
        )
        for place, number in enumerate(numbers, 1)
    ]
    return sites.result(
        tariff.key,
        PER_KW,
        f"{tariff.label} of the site",
        formula=sum(each) / choose(numbers[-1] == 0, 2, 3),
        rule="site-average",
        message="A site's tariff is the plain average over its zones.",
    )


locational = average(demand.peak) + average(demand.year_round)
sites.result(
    "hh_tariff",
    PER_KW,
    "Half-hourly tariff of the site",
    formula=maximum(0, locational),
    headline=True,
    rule="site-hh-tariff",
    message="A site's half-hourly tariff is its two averages together, and never below zero.",
)
sites.result(
    "export_tariff",
    PER_KW,
    "Export tariff of the site",
    formula=maximum(0, locational + demand.agic),
    headline=True,
    rule="site-export-tariff",
    message="A site's export tariff is its two averages plus the AGIC, and never below zero.",
)
