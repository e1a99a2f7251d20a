"""A network operator's price sheet, held to the rules that it must obey on its own."""

from tariffcheck.sdk import Methodology, hookimpl
from tariffcheck_bundled.de.price_sheet.sheet import declare_sheet

price_sheet = declare_sheet()


@hookimpl
def tariffcheck_methodologies() -> list[Methodology]:
    return [price_sheet]
