"""Common costs, assets and other revenues, and the keys that share them out (IV.1)."""

from tariffcheck_bundled.rs.network.common import CommonItems
from tariffcheck_bundled.rs.transmission.edition import methodology

common_items = CommonItems(methodology, "transmission", "system_operation")

methodology.review(
    "common-key-basis",
    "Are the keys for common items, market operation among them, transparent and objective?",
    clause="IV.1",
)
