"""The asset groups of StromNEV Anlage 1, with their lives and their index series (§ 6a(1))."""

from typing import NamedTuple

LAND, UNDER_CONSTRUCTION = "land", "under-construction"
SERIES = BUILDINGS, CABLES, LINES, STATIONS, OTHER = (
    "buildings",
    "cables",
    "overhead-lines",
    "stations",
    "other",
)


class Group(NamedTuple):
    shortest: int
    longest: int
    series: str = OTHER


GROUPS = {
    UNDER_CONSTRUCTION: Group(0, 0),
    # I
    LAND: Group(0, 0),
    "site-works": Group(25, 35, BUILDINGS),
    "operating-buildings": Group(50, 60, BUILDINGS),
    "office-buildings": Group(60, 70, BUILDINGS),
    "railways": Group(23, 27),
    "office-equipment": Group(8, 10),
    "tools": Group(14, 18),
    "storage-equipment": Group(14, 25),
    "hardware": Group(4, 8),
    "software": Group(3, 5),
    "light-vehicles": Group(5, 5),
    "heavy-vehicles": Group(8, 8),
    # II
    "steam-plants": Group(20, 25),
    "nuclear-plants": Group(20, 25),
    "hydro-reservoirs": Group(50, 70),
    "hydro-weirs": Group(40, 50),
    "hydro-transport-works": Group(30, 35),
    "hydro-machines": Group(20, 25),
    "hydro-grid-equipment": Group(20, 25),
    "hydro-other": Group(25, 30),
    "emergency-generators": Group(13, 17),
    "other-plants": Group(20, 25),
    "environmental-retrofits": Group(10, 15),
    # III.1
    "hv-overhead-lines": Group(40, 50, LINES),
    "220kv-cables": Group(40, 50, CABLES),
    "110kv-cables": Group(40, 50, CABLES),
    "hv-station-equipment": Group(35, 45),
    "hv-protection-and-control": Group(25, 30),
    "offshore-connections": Group(20, 20),
    "hv-other": Group(20, 30),
    # III.2
    "mv-cables": Group(40, 45, CABLES),
    "mv-overhead-lines": Group(30, 40, LINES),
    "lv-cables": Group(40, 45, CABLES),
    "lv-overhead-lines": Group(30, 40, LINES),
    "substations": Group(25, 35, STATIONS),
    "main-distribution-stations": Group(25, 35, STATIONS),
    "local-stations": Group(30, 40, STATIONS),
    "customer-stations": Group(30, 40, STATIONS),
    "station-buildings": Group(30, 50, BUILDINGS),
    "station-equipment": Group(25, 30),
    "hoists-and-lighting": Group(25, 30),
    "switchgear": Group(30, 35),
    "protection-and-control": Group(25, 30),
    "service-cables": Group(35, 45, CABLES),
    "service-overhead-lines": Group(30, 35, LINES),
    "local-transformers": Group(30, 35),
    "meters": Group(20, 25),
    "telephone-lines": Group(30, 40),
    "mobile-generators": Group(15, 25),
    "modern-meters": Group(13, 18),
    "smart-meter-gateways": Group(8, 13),
}


def life_ranges(groups: list[str]) -> dict[str, list[int]]:
    return {
        "shortest": [GROUPS[group].shortest for group in groups],
        "longest": [GROUPS[group].longest for group in groups],
    }


def longest_lives(names: list[str], groups: list[str], wanted: list[str]) -> dict[str, list[int]]:
    """For each wanted name, the longest life that Anlage 1 gives an asset of that name."""
    longest = dict.fromkeys(wanted, 0)
    for name, group in zip(names, groups, strict=True):
        if name in longest:
            longest[name] = max(longest[name], GROUPS[group].longest)
    return {"longest": [longest[name] for name in wanted]}


def lives_outside(groups: list[str], lives: list[float]) -> dict[str, object]:
    outside = [
        not GROUPS[group].shortest <= life <= GROUPS[group].longest
        for group, life in zip(groups, lives, strict=True)
    ]
    return {"any": any(outside), "outside": outside}
