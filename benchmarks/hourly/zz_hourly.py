"""A made-up methodology that joins a year of hourly flows to a year of hourly prices."""

from tariffcheck import sdk
from tariffcheck.sdk import COUNT, MONEY, here

MWH = sdk.quantity("MWh", step=1)
hourly = sdk.Methodology(
    "zz-hourly-2026",
    title="Hourly costs",
    citation="Benchmark",
    currency="EUR",
    edition=sdk.Edition(text="A benchmark", first_year=2026, later_changes="None."),
    money_step=1,
)
prices, flows = (hourly.table(key, key.title(), clause="1") for key in ("prices", "flows"))
priced_hour, hour = (table.input("hour", COUNT, "Hour", unique=True) for table in (prices, flows))
price = prices.input("price", sdk.price("EUR/MWh", step="0.01"), "Price")
energy = flows.input("mwh", MWH, "Energy")
cost = flows.result(
    "cost", MONEY, "Cost", formula=energy * prices.lookup(price, where=priced_hour == hour)
)
flows.result("so_far", MONEY, "Cost so far", formula=flows.sum(cost, where=hour <= here(hour)))
prices.result("sold", MWH, "Energy sold", formula=flows.sum(energy, where=hour == priced_hour))
hourly.set_revenue(hourly.result("total", MONEY, "Total cost", formula=flows.sum(cost), clause="1"))


@sdk.hookimpl
def tariffcheck_methodologies() -> list[sdk.Methodology]:
    return [hourly]
