"""The prices of wholesale power (5.4). `revenues.power_purchases` works out what it costs."""

from tariffcheck.sdk import Figure
from tariffcheck_bundled.xk.columns import years
from tariffcheck_bundled.xk.edition import for_kek, methodology
from tariffcheck_bundled.xk.units import PER_MWH

average_price = years.input(
    "average_power_price",
    PER_MWH,
    "Average cost of power",
    symbol="WAPPC",
    clause="5.4",
    measured=True,
)
loss_price = years.input("loss_price", PER_MWH, "Price of losses", clause="5.4", measured=True)
methodology.require(
    "loss-price",
    loss_price.equals(average_price),
    "Losses should be priced at the system's average cost of power. "
    "The model has this value pasted in, so it may be stale.",
    clause="5.4",
    at=loss_price,
    severity="warning",
)

_prices = years.section("power_prices", "Power prices", clause="5.4", required=for_kek)


def _average(key: str, label: str) -> Figure:
    return _prices.input(key, PER_MWH, label, measured=True)


ipp_price = _average("ipp", "Price of independent generation")
import_price = _average("imports", "Price of imports")
export_price = _average("exports", "Price of exports")
eligible_price = _average("eligible_customers", "Price to eligible customers")
