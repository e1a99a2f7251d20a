"""Transmission Network Use of System (TNUoS) tariffs, as NESO's report for 2026/27 sets them."""

from pathlib import Path

from tariffcheck.sdk import Map, Methodology, hookimpl
from tariffcheck_bundled.gb.tnuos import (
    boundary_sites,
    demand,
    error_margin,
    generation,
    generator_tariffs,
    residual,
    revenue,
)
from tariffcheck_bundled.gb.tnuos.edition import methodology as tnuos

tnuos.consists_of(
    revenue, generation, error_margin, generator_tariffs, demand, boundary_sites, residual
)


@hookimpl
def tariffcheck_methodologies() -> list[Methodology]:
    return [tnuos]


@hookimpl
def tariffcheck_maps() -> list[Map]:
    return [Map("gb-neso", Path(__file__).with_name("gb-neso.map.toml"))]
