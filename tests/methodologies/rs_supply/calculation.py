"""The Serbian supply methodology in plain arithmetic, written from the legal text."""

from decimal import Decimal

from support import uniform

ELEMENTS = {
    "power": ("power_kw", "per_kw"),
    "active_energy": ("active_energy_kwh", "per_kwh"),
    "reactive_energy": ("reactive_energy_kvarh", "per_kvarh"),
    "metering_points": ("metering_points", "per_metering_point"),
}
# Name, kind, GWh that one seller sells, metering points, and whether power is metered.
GROUPS = (
    ("Railway traction", "railway_traction", 180, 25, True),
    ("Power plants", "generation", 320, 20, True),
    ("Pumped storage", "pumped_storage", 850, 1, False),
    ("High voltage", "transmission_connected", 800, 12, True),
    ("Medium voltage", "distribution_connected", 2200, 1400, True),
    ("Households", "distribution_connected", 5600, 1_000_000, False),
)
RETAILERS = ("Example Retail North", "Example Retail Capital", "Example Retail South")


def generate(random, retailers=None):
    """Inputs of realistic size, with tariffs and an allocation that recover the revenue."""

    def millions(low, high):
        return uniform(random, low * 10**6, high * 10**6)

    def prices(per_kwh, per_kw, metered):
        return {
            "per_kw": uniform(random, per_kw, 2 * per_kw, 2) * metered,
            "per_kwh": uniform(random, per_kwh, Decimal(per_kwh) * Decimal("1.3"), 3),
            "per_kvarh": uniform(random, "0.05", "0.15", 3) * metered,
        }

    def sale(name, kind, gwh, points, metered):
        energy = millions(gwh * 8 // 10, gwh * 12 // 10)
        row = {
            "group": name,
            "power_kw": energy // random.randint(380, 520) * metered,
            "active_energy_kwh": energy,
            "reactive_energy_kvarh": energy * random.randint(25, 45) // 100 * metered,
            "metering_points": uniform(random, points, points * 12 // 10),
        }
        if kind == "distribution_connected":
            row["distribution_prices"] = prices("0.35" if metered else "0.9", 70, metered)
        return row

    def retailer(name):
        sales = [sale(*group) for group in GROUPS[3:]]
        return {
            "name": name,
            "operating_costs": millions(500, 900),
            "depreciation": millions(30, 80),
            "energy_kwh": sum(row["active_energy_kwh"] for row in sales),
            "sales": sales,
            "collection_risk": millions(400, 700),
            "correction": millions(-150, 150),
        }

    groups = []
    for name, kind, _, _, metered in GROUPS:
        per_kwh = {"Households": "3.5", "Pumped storage": "1.2"}.get(name, "2.1")
        selling = prices(per_kwh, 220, metered) | {"per_metering_point": uniform(random, 600, 900)}
        groups.append({"name": name, "kind": kind, "prices": selling})
        if kind not in ("pumped_storage", "distribution_connected"):
            groups[-1]["transmission_prices"] = prices("0.12", 25, metered)

    rows = [retailer(name) for name in RETAILERS[: retailers or random.randint(1, 3)]]
    direct = [sale(*group) for group in GROUPS[:3]]
    retailed = sum(row["energy_kwh"] for row in rows)
    losses = {
        "transmission_losses_kwh": retailed * random.randint(40, 50) // 1000,
        "distribution_losses_kwh": retailed * random.randint(140, 170) // 1000,
    }
    needed = retailed + sum(losses.values()) + sum(row["active_energy_kwh"] for row in direct)
    agreed, imported = needed * 3 // 100, needed * 2 // 100
    purchases = [
        {"name": name, "source": source, "energy_kwh": kwh, "cost": round(kwh * Decimal(price), 0)}
        for name, source, kwh, price in (
            ("Example Generation", "obligated_generator", needed - agreed - imported, "2.35"),
            ("Leased hydro capacity", "special_agreement", agreed, "1.9"),
            ("Winter imports", "other", imported, "4.6"),
        )
    ]
    filing = {
        "format_version": 1,
        "methodology": "rs-supply-2007",
        "licensee": "Example Wholesale",
        "year": random.randint(2008, 2010),
        "currency": "RSD",
        "customer_groups": groups,
        "wholesale": {
            "operating_costs": millions(300, 600),
            "depreciation": millions(20, 60),
            "purchases": purchases,
            "sales": direct,
            "correction": millions(-400, 400),
            "energy": losses,
        },
        "retailers": rows,
    }
    set_tariffs(filing)
    return filing


def set_tariffs(filing, put=lambda holder, key, value: value):
    """Allocate what each price raises, and price households' energy to raise the rest."""
    for group in filing["customer_groups"]:
        sales = [row for row in _all_sales(filing) if row["group"] == group["name"]]
        group["allocation"] = {
            element: round(sum(row[quantity] for row in sales) * group["prices"][price], 0)
            for element, (quantity, price) in ELEMENTS.items()
        }
    _allocate_the_rest(filing, _allowed_revenue(filing, put))
    energy = sum(row["active_energy_kwh"] for row in sales)
    group["prices"]["per_kwh"] = round(group["allocation"]["active_energy"] / energy, 3)


def _allocate_the_rest(filing, revenue):
    """A filer allocates the revenue that they arrived at, however they rounded on the way."""
    allocations = [group["allocation"] for group in filing["customer_groups"]]
    rest = revenue - sum(sum(allocation.values()) for allocation in allocations)
    allocations[-1]["active_energy"] += rest


def calculate(filing, put):
    _allocate_the_rest(filing, _allowed_revenue(filing, put))
    for element, (quantity, _) in ELEMENTS.items():
        stated = filing.setdefault("tariff_elements", {}).setdefault(element, {})
        put(stated, "quantity", sum(row[quantity] for row in _all_sales(filing)))
        put(stated, "revenue", sum(g["allocation"][element] for g in filing["customer_groups"]))


def _all_sales(filing):
    return [
        row for seller in (filing["wholesale"], *filing["retailers"]) for row in seller["sales"]
    ]


def _bill(sale, prices):
    return sum(sale[quantity] * prices.get(price, 0) for quantity, price in ELEMENTS.values())


def _allowed_revenue(filing, put):
    groups = {group["name"]: group for group in filing["customer_groups"]}
    price, mop_tvm = _wholesale(filing["wholesale"], filing["retailers"], groups, put)
    retail = sum(_retail(retailer, price, groups, put) for retailer in filing["retailers"])
    return put(filing, "allowed_revenue", retail + mop_tvm)


def _wholesale(trader, retailers, groups, put):
    cost = {"obligated_generator": 0, "special_agreement": 0, "other": 0}
    for purchase in trader["purchases"]:
        cost[purchase["source"]] += purchase["cost"]
    obligated = cost["obligated_generator"] + cost["special_agreement"]
    nee = put(
        trader, "procurement_costs", put(trader, "generator_costs", obligated) + cost["other"]
    )

    tp = billed = direct = 0
    for sale in trader["sales"]:
        group = groups[sale["group"]]
        exempt = group["kind"] == "pumped_storage"
        tp += put(
            sale, "transmission_cost", 0 if exempt else _bill(sale, group["transmission_prices"])
        )
        billed += put(sale, "revenue", _bill(sale, group["prices"]))
        direct += sale["active_energy_kwh"]
    tp = put(trader, "transmission_costs", tp)
    own = trader["operating_costs"] + trader["depreciation"] + trader["correction"]
    mop = put(trader, "allowed_revenue", own + nee + tp)

    energy = trader["energy"]
    losses = energy["transmission_losses_kwh"] + energy["distribution_losses_kwh"]
    retailed = put(energy, "retailers_kwh", sum(row["energy_kwh"] for row in retailers))
    sold = put(energy, "total_kwh", losses + retailed + put(energy, "other_customers_kwh", direct))
    pg = put(
        trader, "loss_revenue", losses * put(trader, "average_selling_price", (mop - tp) / sold)
    )
    mop_tk = put(trader, "tariff_customer_revenue", mop - pg)
    mop_tvm = put(trader, "other_customer_revenue", billed)
    mop_tm = put(trader, "retailer_revenue", mop_tk - mop_tvm)
    return put(trader, "average_retailer_price", mop_tm / retailed), mop_tvm


def _retail(retailer, price, groups, put):
    tp = td = pp = 0
    for sale in retailer["sales"]:
        group = groups[sale["group"]]
        pp += put(sale, "revenue", _bill(sale, group["prices"]))
        if group["kind"] == "transmission_connected":
            tp += put(sale, "network_cost", _bill(sale, group["transmission_prices"]))
        else:
            td += put(sale, "network_cost", _bill(sale, sale["distribution_prices"]))
    nee = put(retailer, "purchase_costs", price * retailer["energy_kwh"])
    networks = put(retailer, "transmission_costs", tp) + put(retailer, "distribution_costs", td)
    own = ("operating_costs", "depreciation", "collection_risk", "correction")
    mop = put(retailer, "allowed_revenue", nee + networks + sum(retailer[key] for key in own))
    knee = nee + put(retailer, "planned_revenue", pp) - mop
    knee = put(retailer, "adjusted_purchase_costs", knee)
    put(retailer, "purchase_price", knee / retailer["energy_kwh"])
    return mop
