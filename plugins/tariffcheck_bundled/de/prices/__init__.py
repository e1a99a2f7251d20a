"""The rules that German network prices obey among themselves, for any methodology to declare."""

from dataclasses import dataclass

from tariffcheck.sdk import Expr, Figure, Methodology, Table, category
from tariffcheck_bundled.de.prices.customs import declare_customs
from tariffcheck_bundled.de.prices.modules import declare_modules
from tariffcheck_bundled.de.prices.unmetered import Unmetered, declare_unmetered
from tariffcheck_bundled.de.prices.yearly import Yearly, declare_yearly

LEVEL = category("HöS", "HöS/HS", "HS", "HS/MS", "MS", "MS/NS", "NS")


@dataclass(frozen=True)
class Prices:
    """What a methodology needs to add figures and rules of its own to each level."""

    levels: Table
    level: Figure
    yearly: Yearly
    unmetered: Unmetered


def declare_prices(methodology: Methodology, *, only_if: Expr | None = None) -> Prices:
    """Declare the table `levels`, with every price system and its rules.

    With `only_if`, a filing needs the table only where that condition holds.
    """
    levels = methodology.table(
        "levels",
        "Network level",
        clause="StromNEV § 17(1)",
        required=True if only_if is None else only_if,
        may_be_absent=only_if is not None,
    )
    level = levels.input("level", LEVEL, "Level", unique=True)
    yearly = declare_yearly(methodology, levels, level)
    unmetered = declare_unmetered(methodology, levels)
    declare_customs(methodology, levels, yearly, unmetered)
    declare_modules(methodology, levels, level, unmetered)
    return Prices(levels, level, yearly, unmetered)
