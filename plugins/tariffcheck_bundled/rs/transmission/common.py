"""Common costs, assets and other revenues, and the keys that share them out (IV.1)."""

from tariffcheck.sdk import MONEY, RATE, TEXT, Expr, Figure, category
from tariffcheck_bundled.rs.transmission.edition import methodology

items = methodology.table(
    "common_items", "Common costs, assets and other revenues", clause="IV.1", required=False
)
items.input("name", TEXT, "Item")
kind = items.input(
    "kind", category("operating_costs", "depreciation", "assets", "other_revenues"), "Kind of item"
)
amount = items.input("amount", MONEY, "Common amount")

keys = items.table("keys", "Keys")
activity = keys.input(
    "activity",
    category("transmission", "system_operation", "other_energy", "non_energy"),
    "Activity",
)
share = keys.input("share", RATE, "Key")
allocated = keys.result(
    "allocated",
    MONEY,
    "Allocated amount",
    formula=amount * share,
    rule="common-allocation",
    message="An activity's part of a common item is the amount times its key.",
)

methodology.require(
    "common-keys",
    keys.sum(share).equals(1),
    "The keys of a common item sum to 100% over all activities, regulated or not.",
    clause="IV.1",
    at=items,
)
methodology.review(
    "common-key-basis",
    "Are the keys for common items, market operation among them, transparent and objective?",
    clause="IV.1",
)


def holds_common_part(total: Figure, of_kind: str, of_activity: str) -> None:
    """An activity's own total includes its part of the common items, so it cannot be less."""
    part: Expr = items.sum(
        keys.sum(allocated, where=activity.equals(of_activity)), where=kind.equals(of_kind)
    )
    methodology.require(
        "common-included",
        total >= part,
        "An activity's figures include its part of the common items.",
        clause="IV.1",
        at=total,
    )
