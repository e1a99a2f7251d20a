"""Common costs, assets and other revenues, and the keys that share them out (IV.1)."""

from tariffcheck.sdk import MONEY, RATE, TEXT, Figure, category
from tariffcheck_bundled.rs.network.edition import Network

KINDS = category("operating_costs", "depreciation", "assets", "other_revenues")


class CommonItems:
    def __init__(self, network: Network, *activities: str) -> None:
        self._network = network
        self._items = items = network.table(
            "common_items",
            "Common costs, assets and other revenues",
            clause="IV.1",
            required=False,
        )
        items.input("name", TEXT, "Item")
        self._kind = items.input("kind", KINDS, "Kind of item")
        amount = items.input("amount", MONEY, "Common amount")

        self._keys = keys = items.table("keys", "Keys")
        self._activity = keys.input(
            "activity", category(*activities, "other_energy", "non_energy"), "Activity"
        )
        share = keys.input("share", RATE, "Key")
        self._allocated = keys.result(
            "allocated",
            MONEY,
            "Allocated amount",
            formula=amount * share,
            rule="common-allocation",
            message="An activity's part of a common item is the amount times its key.",
        )
        network.require(
            "common-keys",
            keys.sum(share).equals(1),
            "The keys of a common item sum to 100% over all activities, regulated or not.",
            clause="IV.1",
            at=items,
        )

    def are_part_of(self, total: Figure, kind: str, activity: str) -> None:
        """An activity's own total includes its part of the common items, so it cannot be less."""
        own = self._keys.sum(self._allocated, where=self._activity.equals(activity))
        self._network.require(
            "common-included",
            total >= self._items.sum(own, where=self._kind.equals(kind)),
            "An activity's figures include its part of the common items.",
            clause="IV.1",
            at=total,
        )
