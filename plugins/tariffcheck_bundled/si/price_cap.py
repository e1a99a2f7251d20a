"""The price list (slides 44, 46) and the cap on its rise (slides 26, 27)."""

from tariffcheck.sdk import (
    FACTOR,
    MONEY,
    TEXT,
    Expr,
    Figure,
    Table,
    Unit,
    can_deliver,
    category,
    here,
    number,
    parameter,
)
from tariffcheck_bundled.si.edition import methodology
from tariffcheck_bundled.si.period import (
    KW_MONTHS,
    KWH,
    PER_KW_MONTH,
    PER_KWH,
    first_year,
    forecast_energy,
    forecast_power,
    price_index,
    year,
    years,
)
from tariffcheck_bundled.si.smoothing import base_revenue, x

SEASON = category("high", "medium", "low", "all_year")
TIME_OF_DAY = category("peak", "high", "low", "single")
DRIFT = methodology.setting(
    "revenue_drift", "Share by which revenue at old prices may exceed the smoothed path", "3%"
)
FALL = methodology.setting(
    "quantity_fall", "Share by which a tariff's quantities may fall in a year", "5%"
)
LONGEST_MONTH = parameter("Hours in the longest month", 744, number("h", step=1), clause="slide 46")

tariffs = methodology.table("tariffs", "Tariff categories", clause="slides 27, 44")
tariff = tariffs.input("name", TEXT, "Tariff category", unique=True)
tariffs.input("voltage", category("high", "medium", "low"), "Voltage level")


class Components:
    """A tariff's prices for one thing, power or energy, told apart by `labels`."""

    def __init__(self, table: Table, labels: tuple[Figure, ...], price: Unit, unit: Unit) -> None:
        self.table, self.labels = table, labels
        self.previous = table.input(
            "previous_quantity", unit, "Previous year's quantity", symbol="qO"
        )
        self.coming = table.input("coming_quantity", unit, "Coming year's quantity", symbol="qN")
        self.old_price = table.input(
            "old_price", price, "Price now charged", symbol="p(t)", billed_on=self.previous
        )
        self.new_price = table.input(
            "new_price", price, "Price proposed", symbol="p(t+1)", billed_on=self.coming
        )

        alike = labels[0].equals(here(labels[0]))
        for label in labels[1:]:
            alike &= label.equals(here(label))
        methodology.require(
            "one-price-per-component",
            ~table.any(alike & (table.position < here(table.position))),
            "A tariff has one price for each component, and this row repeats an earlier one.",
            clause="slide 27",
            at=table,
        )


def _this_year(figure: Figure) -> Expr:
    return years.lookup(figure, where=year.equals(methodology.year))


power_rows = tariffs.table("power", "Prices of power", may_be_empty=True)
power = Components(
    power_rows, (power_rows.input("season", SEASON, "Season"),), PER_KW_MONTH, KW_MONTHS
)
energy_rows = tariffs.table("energy", "Prices of energy")
energy = Components(
    energy_rows,
    (
        energy_rows.input("season", SEASON, "Season"),
        energy_rows.input("time_of_day", TIME_OF_DAY, "Time of day"),
    ),
    PER_KWH,
    KWH,
)


def _raised(*, new_prices: bool, coming_year: bool) -> Expr:
    """What one tariff raises, at one list of prices on one year's quantities."""
    on_power, on_energy = (
        part.table.sum(
            (part.new_price if new_prices else part.old_price)
            * (part.coming if coming_year else part.previous)
        )
        for part in (power, energy)
    )
    return on_power + on_energy


tariff_old = tariffs.result(
    "old_revenue",
    MONEY,
    "The tariff's revenue at old prices",
    formula=_raised(new_prices=False, coming_year=False),
    rule="tariff-old-revenue",
    message="The prices now charged are weighted by the previous year's quantities.",
    slips={"computed on the coming year's quantities": _raised(new_prices=False, coming_year=True)},
)
tariff_new = tariffs.result(
    "new_revenue",
    MONEY,
    "The tariff's revenue at new prices",
    formula=_raised(new_prices=True, coming_year=True),
    rule="tariff-new-revenue",
    message="The proposed prices are weighted by the coming year's quantities.",
    slips={
        "computed on the previous year's quantities": _raised(new_prices=True, coming_year=False)
    },
)

# Quantities that are understated leave room under the cap for higher prices.
methodology.require(
    "falling-quantities",
    _raised(new_prices=True, coming_year=False)
    <= _raised(new_prices=True, coming_year=True) / (1 - FALL),
    "The tariff's quantities fall sharply, which makes room under the cap: on the previous "
    "year's, the new prices would raise much more.",
    clause="slides 27, 36",
    at=tariff_new,
    own=True,
    unit=MONEY,
    billed=True,
)
can_deliver(
    "power-delivers-energy",
    energy_rows.sum(energy.coming),
    power_rows.sum(power.coming),
    clause="slides 27, 44",
    at=tariff_new,
    hours=LONGEST_MONTH,
    when=power_rows.any(power.new_price > 0),
)

cap = methodology.section("price_cap", "Price cap", clause="slide 26")
old_revenue = cap.result(
    "old_revenue",
    MONEY,
    "Revenue at old prices",
    formula=tariffs.sum(tariff_old),
    rule="old-revenue",
    message="Revenue at old prices is the sum over all tariff categories.",
)
new_revenue = cap.result(
    "new_revenue",
    MONEY,
    "Revenue at new prices",
    formula=tariffs.sum(tariff_new),
    headline=True,
    rule="new-revenue",
    message="Revenue at new prices is the sum over all tariff categories.",
)
billed = tariffs.sum(_raised(new_prices=True, coming_year=True))
"""The same sum, straight from the prices and quantities."""
index = _this_year(price_index)
allowed_ratio = cap.result(
    "allowed_ratio",
    FACTOR,
    "Allowed ratio",
    formula=1 + index - x,
    billed_on=old_revenue,
    headline=True,
    message="The cap is 1 plus the change in the price index, less X.",
    slips={"compounded, as (1 + index) × (1 − X)": (1 + index) * (1 - x)},
)
cap.result(
    "ratio",
    FACTOR,
    "Ratio of new to old revenue",
    formula=new_revenue / old_revenue,
    rule="revenue-ratio",
    message="The ratio is revenue at new prices over revenue at old prices.",
)

methodology.set_billed(billed, clause="slide 26", at_most=None)
# In money, and straight from the prices, so that a misstated total cannot hide an overcharge.
methodology.require(
    "price-cap",
    billed <= allowed_ratio * tariffs.sum(_raised(new_prices=False, coming_year=False)),
    "New prices may raise at most 1 + index − X times what the old prices raised.",
    clause="slide 26",
    at=new_revenue,
    unit=MONEY,
    billed=True,
)

for part, forecast in ((power, forecast_power), (energy, forecast_energy)):
    methodology.require(
        "forecast-quantities",
        tariffs.sum(part.table.sum(part.coming)).equals(_this_year(forecast)),
        f"The tariffs' quantities for the coming year add up to its {forecast.label.lower()}.",
        clause="slides 27, 36",
        at=cap,
    )
methodology.require(
    "starting-revenue",
    base_revenue.equals(old_revenue),
    "X is solved from another starting revenue than the one to which the cap applies it.",
    clause="slides 26, 37",
    at=base_revenue,
    when=methodology.year.equals(first_year),
    own=True,
    billed_on=-allowed_ratio,
)
last_year_due = base_revenue * years.product(1 + price_index - x, where=year < methodology.year)
methodology.require(
    "revenue-drift",
    old_revenue <= (1 + DRIFT) * last_year_due,
    "The old prices and quantities raise more than last year's smoothed revenue at that year's "
    "prices, which lifts the cap.",
    clause="slides 27, 37",
    at=old_revenue,
    when=methodology.year > first_year,
    own=True,
    billed_on=allowed_ratio,
)

methodology.review(
    "charges-only",
    "Are the prices the transmission and distribution charges alone, without ancillary services, "
    "the Agency's levy and the supplements?",
    clause="slides 22, 23",
    at=cap,
)
methodology.review(
    "previous-quantities",
    "Are the previous year's quantities those billed, or the best forecast of them?",
    clause="slide 27",
    at=cap,
)
methodology.review(
    "tariff-structure",
    "Do the charges allocate costs by voltage level, and by customer group and its hours of use?",
    clause="slides 44, 45",
    at=tariffs,
)
