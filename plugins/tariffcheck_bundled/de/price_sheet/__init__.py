"""A network operator's price sheet, held to the rules that it must obey on its own."""

from pathlib import Path

from tariffcheck.sdk import Map, Methodology, hookimpl
from tariffcheck_bundled.de.price_sheet.sheet import declare_sheet

price_sheet = declare_sheet()


@hookimpl
def tariffcheck_methodologies() -> list[Methodology]:
    return [price_sheet]


@hookimpl
def tariffcheck_maps() -> list[Map]:
    return [Map("de-price-table", Path(__file__).with_name("de-price-table.map.toml"))]
