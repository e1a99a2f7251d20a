"""Point tariffs whose prices collect the allowed revenue, in plain arithmetic."""

from decimal import Decimal

from support import uniform


def _envelope(methodology, currency):
    return {
        "format_version": 1,
        "methodology": methodology,
        "licensee": "Example Grid",
        "year": 2003,
        "currency": currency,
    }


def _exactly(holder, key, value):
    return value


def generate_norway(random):
    rows = [
        {
            "zone": f"Zone {zone}",
            "period": period,
            "generation_factor": uniform(random, -1, 7) / 100,
            "load_factor": uniform(random, 0, 5) / 100,
            "energy_price": uniform(random, 150, 300, 2),
            "injected": uniform(random, 7 * 10**6, 8 * 10**6),
            "withdrawn": uniform(random, 7 * 10**6, 8 * 10**6),
        }
        for zone in "ABCDE"
        for period in ("peak day", "peak night", "off-peak")
    ]
    power = [
        {"payer": payer, "kw": uniform(random, 2 * 10**7, 25 * 10**6), "price": price}
        for payer, price in (
            ("generation", uniform(random, 20, 40, 2)),
            ("load", uniform(random, 50, 80, 2)),
        )
    ]
    filing = _envelope("no-point-tariff-2003", "NOK") | {
        "allowed_revenue": Decimal(0),
        "energy": rows,
        "congestion_revenue": uniform(random, 10**8, 2 * 10**8),
        "connection_revenue": uniform(random, 2 * 10**8, 4 * 10**8),
        "power_charges": power,
    }
    return filing | {"allowed_revenue": round(calculate_norway(filing, _exactly))}


def calculate_norway(filing, put):
    """Returns what the prices bill."""
    energy = 0
    for row in filing["energy"]:
        lost = row["generation_factor"] * row["injected"] + row["load_factor"] * row["withdrawn"]
        energy += put(row, "charge", lost * row["energy_price"])
    others = put(filing, "energy_revenue", energy)
    others += filing["congestion_revenue"] + filing["connection_revenue"]
    put(filing, "residual", filing["allowed_revenue"] - others)
    return others + sum(put(r, "revenue", r["price"] * r["kw"]) for r in filing["power_charges"])


def generate_sweden(random):
    """The north injects, and the south withdraws. Prices run from 2 to 38 SEK/kW."""
    points = []
    for name, latitude, percent, gwh in (
        ("South", 56, -5, (4, 22)),
        ("Middle", 60, 1, (10, 10)),
        ("North", 68, 7, (22, 4)),
    ):
        periods = [
            {
                "period": period,
                "loss_factor": Decimal(percent) / 100 * weight,
                "energy_price": uniform(random, 230, 260, 2),
                "injected": gwh[0] * uniform(random, 980_000, 1_020_000),
                "withdrawn": gwh[1] * uniform(random, 980_000, 1_020_000),
            }
            for period, weight in (("High load", 1), ("Low load", Decimal("0.8")))
        ]
        points.append(
            {
                "name": name,
                "latitude": latitude,
                "energy": periods,
                "injection_kw": gwh[0] * uniform(random, 450_000, 480_000),
                "injection_price": 2 + 3 * (latitude - 56),
                "withdrawal_kw": gwh[1] * uniform(random, 450_000, 480_000),
                "withdrawal_price": 38 - 3 * (latitude - 56),
            }
        )
    filing = _envelope("se-point-tariff-2003", "SEK") | {"points": points}
    return filing | {"allowed_revenue": round(calculate_sweden(filing, _exactly))}


def calculate_sweden(filing, put):
    """Returns what the prices bill."""
    energy = power = 0
    for point in filing["points"]:
        for row in point["energy"]:
            net = row["injected"] - row["withdrawn"]
            energy += put(row, "charge", row["loss_factor"] * net * row["energy_price"])
        ways = ("injection", "withdrawal")
        power += put(
            point, "power_charge", sum(point[f"{w}_kw"] * point[f"{w}_price"] for w in ways)
        )
    return put(filing, "energy_revenue", energy) + put(filing, "power_revenue", power)
