"""The block tariffs of households (5.2, Attachment 2)."""

from tariffcheck.sdk import FACTOR, RATE, SIGNED, category, given, match
from tariffcheck_bundled.xk.arithmetic import total
from tariffcheck_bundled.xk.clauses import ENERGY
from tariffcheck_bundled.xk.edition import for_kek, methodology
from tariffcheck_bundled.xk.inputs.categories import PERIODS, categories, is_household, sales
from tariffcheck_bundled.xk.tariffs.adjustment import declare_factor
from tariffcheck_bundled.xk.tariffs.allocation import retail
from tariffcheck_bundled.xk.tariffs.energy_charges import PUBLISHED
from tariffcheck_bundled.xk.units import PER_KWH

BANDS = ("first", "second", "third")
TOP = BANDS[-1]
CURRENT_ADJUSTMENTS = {"first": "-30%", "second": "0%", "social": "0%"}
"""Defaults, not limits. Social cases need a block only if the budget does not pay their bills."""

_adjustments = {
    name: retail.input(
        f"{name}_block_adjustment",
        RATE,
        f"Adjustment of the {name} block",
        clause="5.2",
        domain=SIGNED,
        default=current,
        regulated=True,
    )
    for name, current in CURRENT_ADJUSTMENTS.items()
}

blocks = categories.table(
    "blocks", "Blocks", clause=ENERGY, required=is_household, may_be_absent=True
)
block = blocks.input("block", category("social", *BANDS), "Block", unique=True)
share = blocks.input("share_of_sales", RATE, "Block's share", clause="5.1", measured=True)
factor = declare_factor(blocks)
_at_average = total(period.share * PUBLISHED[period] for period in PERIODS) * share * sales
level = blocks.input(
    "level", FACTOR, "Block's level", domain=SIGNED, optional=True, billed_on=_at_average * factor
)
level.derive(
    match(
        block,
        {name: 1 + adjustment for name, adjustment in _adjustments.items()},
        otherwise=(1 - blocks.sum(share * level, where=~block.equals(TOP))) / share,
    ),
    rule="block-level",
    message="The lower blocks are set against the average; the third makes up the shortfall.",
)

CHARGES = {
    period: blocks.result(
        period.section.key,
        PER_KWH,
        f"Block charge in {period.name}",
        formula=PUBLISHED[period] * level * factor,
        headline=True,
        billed_on=share * period.share * sales,
        rule="block-charge",
        message="A block's charge is the category's, times its level and adjustment factor.",
        slips={"the category's average charge, not the block's": PUBLISHED[period]},
    )
    for period in PERIODS
}
average_charge = blocks.result(
    "average_charge",
    PER_KWH,
    "Block's average charge",
    formula=total(period.share * CHARGES[period] for period in PERIODS),
    rule="block-average",
    message="A block's average charge weights the four periods by the category's sales.",
)

methodology.require(
    "household-blocks",
    categories.any(is_household),
    "The categories include households, whose tariffs have blocks.",
    clause=ENERGY,
    at=retail,
    when=for_kek,
)
methodology.require(
    "household-blocks",
    blocks.count(where=block.is_in(*BANDS)).equals(len(BANDS)),
    "A household tariff has a first, a second and a third block.",
    clause=ENERGY,
    at=is_household,
    when=is_household,
)
methodology.require(
    "block-shares",
    blocks.sum(share).equals(1),
    "The blocks' shares of a category's sales sum to 100%.",
    clause="5.1",
    at=is_household,
    when=is_household,
)
methodology.require(
    "charge-scope",
    ~given(blocks),
    "Only households have blocks.",
    clause=ENERGY,
    at=is_household,
    when=~is_household,
)
methodology.require(
    "negative-charge", level >= 0, "The charge is negative.", clause=ENERGY, at=level, own=True
)
