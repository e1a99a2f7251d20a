"""The Slovenian price cap in plain arithmetic, written from the Agency's slides."""

import copy
from decimal import ROUND_DOWN, Decimal

from support import uniform

BUSINESSES = ("Example Transmission", "Example Distribution East", "Example Distribution West")
# Name, voltage, GWh for each business, SIT/kWh, SIT/kW/month, seasons, times of day.
TARIFFS = (
    ("High voltage", "high", 700, "0.65", 330, ("high", "low"), ("high", "low")),
    ("Medium voltage", "medium", 1200, "1.4", 420, ("all_year",), ("peak", "high", "low")),
    ("Households", "low", 1100, "5.6", 160, ("all_year",), ("high", "low")),
    ("Public lighting", "low", 40, "4.7", 0, ("all_year",), ("single",)),
)
PARTS = {"power": ("power_kw_months", "0.01"), "energy": ("energy_kwh", "0.001")}


def as_is(holder, key, value):
    return value


def generate(random):
    """Inputs of realistic size, for any year of the first period."""
    filing = first_filing(random, random.choice((2, 2, 3)))
    for _ in range(random.randrange(3)):
        filing = next_filing(filing, uniform(random, "0.02", "0.06", 3))
    return filing


def first_filing(random, count):
    def millions(low, high):
        return uniform(random, low * 1000, high * 1000) * 1000

    def business(name):
        return {
            "name": name,
            "assets": [
                {"name": asset, "kind": "fixed_assets", "net_value": millions(22000, 28000)}
                for asset in ("Lines and cables", "Substations")
            ],
            "base_controllable_costs": millions(6000, 7000),
            "productivity_improvement": uniform(random, "0.04", "0.09", 3),
            "years": [
                {
                    "year": year,
                    "assets": {
                        "investment": millions(3500, 5000),
                        "contributions": millions(200, 600),
                    },
                    "depreciation": {"existing_assets": millions(3400, 3800)},
                    "operating_costs": {"non_controllable": millions(900, 1200)},
                    "losses_kwh": millions(150, 190),
                    "other_revenue": millions(500, 800),
                }
                for year in (2003, 2004, 2005)
            ],
            "smoothing": {},
            "correction": {},
        }

    def component(price, quantity, places, **labels):
        previous = round(quantity * uniform(random, "0.95", "1.05", 4), -3)
        return labels | {
            "old_price": round(Decimal(price) * uniform(random, "0.95", "1.05", 3), places),
            "previous_quantity": previous,
            "coming_quantity": round(previous * uniform(random, "1.01", "1.03", 3), -3),
        }

    def tariff(name, voltage, gwh, per_kwh, per_kw, seasons, times):
        kwh = Decimal(count * gwh * 10**6) / len(seasons)
        off_peak = Decimal(per_kwh) * Decimal("0.8")
        return {
            "name": name,
            "voltage": voltage,
            "power": [component(per_kw, kwh / 400, 2, season=s) for s in seasons if per_kw],
            "energy": [
                component(
                    off_peak if t == "low" else per_kwh,
                    kwh / len(times),
                    3,
                    season=s,
                    time_of_day=t,
                )
                for s in seasons
                for t in times
            ],
        }

    filing = {
        "format_version": 1,
        "methodology": "si-network-2003",
        "licensee": "Example Networks",
        "year": 2003,
        "currency": "SIT",
        "period": {
            "first_year": 2003,
            "last_year": 2005,
            "wacc": Decimal("0.051"),
            "loss_price_per_kwh": Decimal(8),
            "depreciation_rate": Decimal("0.05"),
            "first_year_share": Decimal(random.choice(("0", "0.5", "0.5", "1"))),
        },
        "years": [{"year": year} for year in (2003, 2004, 2005)],
        "businesses": [business(name) for name in BUSINESSES[:count]],
        "smoothing": {},
        "tariffs": [tariff(*row) for row in TARIFFS],
        "price_cap": {},
    }
    start = _raised(filing["tariffs"], "old_price", "previous_quantity")
    for row, part in zip(
        filing["businesses"],
        _split(start, [uniform(random, 96, 104) for _ in range(count)]),
        strict=True,
    ):
        row["smoothing"]["base_revenue"] = part
    filing["years"][0]["price_index"] = uniform(random, "0.02", "0.06", 3)
    set_prices(filing)
    return filing


def next_filing(filing, index):
    """The same plan a year on, with last year's prices and quantities as the old ones."""
    filing = copy.deepcopy(filing)
    filing["year"] += 1
    _this_year(filing)["price_index"] = index
    for row in _components(filing["tariffs"]):
        row["old_price"], row["previous_quantity"] = row["new_price"], row["coming_quantity"]
        row["coming_quantity"] = _grown(row["coming_quantity"], 1)
    set_prices(filing)
    return filing


def set_prices(filing, put=as_is, weights="coming_quantity"):
    """Raise all prices alike, to just under the cap, and fill in what follows from them."""
    tariffs, businesses = filing["tariffs"], filing["businesses"]
    x = _smoothed_period(filing, put)[0]
    allowed = 1 + _this_year(filing)["price_index"] - x - Decimal("0.0002")
    old = _raised(tariffs, "old_price", "previous_quantity")
    rise = allowed * old / _raised(tariffs, "old_price", weights)
    for part, (forecast, step) in PARTS.items():
        rows = [row for tariff in tariffs for row in tariff.get(part, ())]
        for row in rows:
            row["new_price"] = (row["old_price"] * rise).quantize(Decimal(step), ROUND_DOWN)
        for year in filing["years"]:
            if (ahead := int(year["year"] - filing["year"])) >= 0:
                year[forecast] = sum(_grown(row["coming_quantity"], ahead) for row in rows)
    new = _raised(tariffs, "new_price", "coming_quantity")
    shares = [row["smoothing"]["base_revenue"] for row in businesses]
    for row, part in zip(businesses, _split(new, shares), strict=True):
        row["correction"]["collected_revenue"] = part


def _grown(quantity, years):
    for _ in range(years):
        quantity = round(quantity * Decimal("1.02"), -3)
    return quantity


def _split(amount, weights):
    parts = [round(amount * weight / sum(weights), 0) for weight in weights[1:]]
    return [amount - sum(parts), *parts]


def _components(tariffs):
    return [row for tariff in tariffs for part in PARTS for row in tariff.get(part, ())]


def _raised(tariffs, price, quantity):
    return sum(row[price] * row[quantity] for row in _components(tariffs))


def _this_year(filing):
    return next(row for row in filing["years"] if row["year"] == filing["year"])


def calculate(filing, put):
    x, own_xs = _smoothed_period(filing, put)

    old = new = 0
    for tariff in filing["tariffs"]:
        old += put(tariff, "old_revenue", _raised([tariff], "old_price", "previous_quantity"))
        new += put(tariff, "new_revenue", _raised([tariff], "new_price", "coming_quantity"))
    cap = filing["price_cap"]
    put(cap, "ratio", put(cap, "new_revenue", new) / put(cap, "old_revenue", old))
    put(cap, "allowed_ratio", 1 + _this_year(filing)["price_index"] - x)

    for business, own_x in zip(filing["businesses"], own_xs, strict=True):
        due, correction = business["smoothing"]["base_revenue"], business["correction"]
        for row in filing["years"]:
            if row["year"] <= filing["year"]:
                due *= 1 + row["price_index"] - own_x
        due = put(correction, "indexed_revenue", due)
        put(correction, "corrective_factor", due - correction["collected_revenue"])


def _smoothed_period(filing, put):
    """X for the network charges, and X for each business."""
    period, businesses = filing["period"], filing["businesses"]
    plans, own_xs = [], []
    for business in businesses:
        plans.append(_required_revenues(business, period, put))
        own = business["smoothing"]
        own_xs.append(
            _smooth(own, own["base_revenue"], business["years"], plans[-1], period, put)[0]
        )

    totals = [
        put(row, "required_revenue", sum(plan[n] for plan in plans))
        for n, row in enumerate(filing["years"])
    ]
    joint = filing["smoothing"]
    base = put(joint, "base_revenue", sum(row["smoothing"]["base_revenue"] for row in businesses))
    x, smoothed = _smooth(joint, base, filing["years"], totals, period, put)
    put(filing, "allowed_revenue", smoothed)
    return x, own_xs


def _required_revenues(business, period, put):
    controllable = business["base_controllable_costs"]
    balance = sum(asset["net_value"] for asset in business["assets"])
    invested, revenues = 0, []
    for row in business["years"]:
        costs, wear, assets = row["operating_costs"], row["depreciation"], row["assets"]
        saved = controllable * business["productivity_improvement"]
        controllable = put(costs, "controllable", controllable - saved)
        needed = put(costs, "total", controllable + costs["non_controllable"])

        in_service = invested + assets["investment"] * period["first_year_share"]
        invested += assets["investment"]
        new = put(wear, "new_assets", in_service * period["depreciation_rate"])
        depreciation = put(wear, "total", wear["existing_assets"] + new)

        opening = put(assets, "opening", balance)
        added = assets["investment"] - assets["contributions"]
        balance = put(assets, "closing", opening + added - depreciation)
        average = put(assets, "average", (opening + balance) / 2)

        needed += depreciation + put(row, "return_on_assets", average * period["wacc"])
        needed += put(row, "loss_cost", row["losses_kwh"] * period["loss_price_per_kwh"])
        revenues.append(put(row, "required_revenue", needed - row["other_revenue"]))
    return revenues


def _smooth(section, base, rows, required, period, put):
    """X, and the sum of the smoothed revenues."""
    interest = 1 + period["wacc"]
    target = sum(amount / interest**n for n, amount in enumerate(required, 1))
    target = put(section, "present_value", target)
    x = put(section, "x", 1 - interest * discounted_growth(target / base, len(rows)))
    total = 0
    for row in rows:
        base = put(row, "smoothed_revenue", base * (1 - x))
        total += base
    return x, total


def discounted_growth(multiple, years):
    """The g for which g + g² + ... + g^years is `multiple`, by Newton's method."""
    g, powers = Decimal(1), range(1, years + 1)
    for _ in range(12):
        g -= (sum(g**n for n in powers) - multiple) / sum(n * g ** (n - 1) for n in powers)
    return g
