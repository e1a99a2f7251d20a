"""Price sheets made as an operator makes them: from each level's cost and simultaneity function."""

from decimal import Decimal

from support import uniform

LEVELS = ["HöS", "HöS/HS", "HS", "HS/MS", "MS", "MS/NS", "NS"]
TRANSMISSION_STARTS = {"HöS": Decimal("0.1"), "HöS/HS": Decimal("0.15")}


def generate(random):
    """Unrounded prices for some of the levels, which the kit may round."""
    is_transmission = random.random() < 0.3
    year = random.randint(2025, 2028)
    days = 366 if year == 2028 else 365
    levels = []
    for name in [*random.sample(LEVELS[:-1], 2), "NS"]:
        cost, at_knee = uniform(random, 60, 450, 4), uniform(random, "0.45", "0.95", 4)
        start = random.choice([Decimal("0.2"), uniform(random, "0.03", "0.2", 4)])
        if is_transmission:
            start = TRANSMISSION_STARTS.get(name, start)
        slope = (1 - at_knee) / (8760 - 2500)
        capacity, energy = cost * (1 - 8760 * slope), 100 * cost * slope
        levels.append(
            {
                "level": name,
                "below_2500": {
                    "capacity_price": cost * start,
                    "energy_price": 100 * cost * (at_knee - start) / 2500,
                    "daily_capacity_price": cost * start / days,
                },
                "from_2500": {"capacity_price": capacity, "energy_price": energy},
                "monthly": {
                    "capacity_price": capacity / 6,
                    "energy_price": energy,
                    "daily_30": capacity / 180,
                },
                "reserve": {
                    "up_to_200": cost * 25 / 100,
                    "up_to_400": cost * 30 / 100,
                    "up_to_600": cost * 35 / 100,
                },
                "example_bills": [
                    {
                        "customer": "Industry",
                        "energy_kwh": uniform(random, 10**5, 10**6),
                        "hours": random.choice([1000, 2500, 6000]),
                    }
                ],
            }
        )
    energy = uniform(random, 4, 12, 4)
    levels[-1] |= {
        "no_load_metering": {"base_price": uniform(random, 0, 120, 2), "energy_price": energy},
        "module_1": {"reduction": 80 / Decimal("1.19") + energy * Decimal("7.5")},
        "module_2": {"energy_price": energy * 4 / 10},
        "module_3": {
            "standard": energy,
            "high": energy * random.choice([2, Decimal("1.3")]),
            "low": energy * random.choice([1, 2, 4]) / 10,
        },
    }
    levels[-1]["example_bills"].append({"customer": "Household", "energy_kwh": 3500, "metering": 9})
    return {
        "format_version": 1,
        "methodology": "de-price-sheet-2026",
        "licensee": "Example Netz",
        "year": year,
        "currency": "EUR",
        "transmission_operator": is_transmission,
        "levels": levels,
    }


def calculate(filing, put):
    for level in filing["levels"]:
        lp1, ap1 = (level["below_2500"][key] for key in ("capacity_price", "energy_price"))
        lp2, ap2 = (level["from_2500"][key] for key in ("capacity_price", "energy_price"))
        put(level, "specific_cost", lp2 + Decimal("87.6") * ap2)
        put(level, "step", lp1 - lp2 + 25 * (ap1 - ap2))
        if "module_1" in level:
            put(level["module_1"], "fixed_part", 80 / Decimal("1.19"))
        for bill in level["example_bills"]:
            energy = bill["energy_kwh"]
            if "hours" in bill:
                lp, ap = (lp1, ap1) if bill["hours"] < 2500 else (lp2, ap2)
                amount = lp * energy / bill["hours"] + ap * energy / 100
            else:
                prices = level["no_load_metering"]
                amount = prices["base_price"] + prices["energy_price"] * energy / 100
            put(bill, "amount", amount + bill.get("metering", 0))
