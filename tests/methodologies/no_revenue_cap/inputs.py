"""A synthetic industry of eight companies, among which every model occurs."""

from decimal import Decimal as D  # noqa: N817

from support import uniform

GEOGRAPHY = {
    "slope": ["incline", "production", "snow_on_trees", "broadleaf_forest"],
    "coast": ["salt", "coastal_wind", "water"],
    "frost": ["snowdrift", "deep_snow", "strong_wind", "frost_hours"],
}
OUTPUTS = {
    "local": ["customers", "lines", "substations"],
    "regional": ["overhead_lines", "ground_cables", "sea_cables", "stations"],
}
COMPANIES = [
    # Name, local outputs, local cost in thousand NOK, regional outputs, regional cost.
    ("Aust", (40_000, 1500, 1800), 170_000, (60_000, 9000, 2000, 70_000), 62_000),
    ("Berg", (9000, 1100, 900), 72_000, (90_000, 5000, 500, 60_000), 75_000),
    ("Dal", (15_000, 900, 1000), 115_000, (9000, 400, 100, 8000), 12_000),
    ("Elv", (22_000, 1300, 1250), 150_000, (0, 0, 0, 2500), 2000),
    ("Fjord", (6000, 600, 520), 64_000, (500, 0, 0, 900), 1500),
    ("Holm", (12_000, 600, 640), 88_000, None, 0),
    ("Industri", (80, 40, 60), 9000, None, 0),
    ("Kraft", (20, 10, 12), 2500, None, 0),
]


def _level(random, key, outputs, cost, age):
    def part(share):
        return round(cost * D(share) * uniform(random, "0.95", "1.05", 3) * (1 - D(age) / 50))

    level = {
        "operation": part("0.25"),
        "wages": part("0.2"),
        "capitalised_wages": part("0.05"),
        "other_income": part("0.01"),
        "pension": part("0.02"),
        "interruptions": part("0.03"),
        "depreciation": part("0.17"),
        "book_value": part("3.2"),
    }
    if key == "transmission":
        return level
    level |= {
        "pension_to_equity": part("0.004") * random.choice([-1, 1]),
        "pension_transition": part("0.001"),
        "contributed_depreciation": part("0.02"),
        "contributed_value": part("0.5"),
        "losses": part("0.15"),
    }
    for name, size in zip(OUTPUTS[key], outputs, strict=True):
        level[name] = round(size * (1 - age * uniform(random, "0.008", "0.012", 4)))
    if key == "regional":
        level |= {"studies": part("0.01"), "coordination": part("0.002")}
        level["stations"] += D("0.5")
    return level


def _company(random, year, number, name, local, local_cost, regional, regional_cost):
    years = []
    for age in range(4, -1, -1):
        row = {"year": year - 2 - age, "local": _level(random, "local", local, local_cost, age)}
        if regional:
            row["regional"] = _level(random, "regional", regional, regional_cost, age)
        if name == "Aust":
            row["transmission"] = _level(random, "transmission", (), 5000, age)
        years.append(row)
    company = {
        "name": f"{name} Nett",
        "number": 900_000_001 + number,
        "power_price": uniform(random, 250, 650, 2),
        "past_power_price": uniform(random, 250, 650, 2),
        "years": years,
        "local": {},
        "regional": {},
    }
    if local[0] >= 500:
        company["geography"] = {"conifer_forest": uniform(random, 0, "0.4", 3)}
        for variables in GEOGRAPHY.values():
            harshness = uniform(random, 1, 5, 2)
            company["geography"] |= {v: harshness + uniform(random, 0, 1, 2) for v in variables}
        company["local"]["bootstrap_score"] = uniform(random, "0.80", "0.84", 4)
    return company


def generate(random, year=2026):
    """In thousand NOK. Holm's settlement lacks the two inputs that follow from its cap."""
    companies = [_company(random, year, n, *company) for n, company in enumerate(COMPANIES)]
    companies[4]["regional"]["set_to_average"] = companies[7]["local"]["set_to_average"] = True
    companies[2]["local"]["peers"] = [{"name": c["name"]} for c in companies[:6]]
    companies[2]["regional"]["peers"] = [{"name": c["name"]} for c in companies[:3]]
    indices = [
        {"year": year - 6 + n, "consumer_prices": 110 + 4 * n, "wages": D("112.5") + 5 * n}
        for n in range(7)
    ]
    for row, rate in zip(indices[4:], ["0.0750", "0.0730", "0.0711"], strict=True):
        row["reference_rate"] = D(rate)
    # 0.4 x (1.5% + 2.5% + 4.375%) / 0.78 + 0.6 x 4.7% = 7.115%
    indices[6]["rate_parts"] = {
        "inflation": D("0.025"),
        "swap_rate": D("0.039"),
        "credit_premium": D("0.008"),
        "tax_rate": D("0.22"),
    }
    companies[5]["settlement"] = {
        "book_value": 300_000,
        "depreciation": 16_000,
        "nibor": D("0.042"),
        "research": 500,
        "accounts": [
            {
                "level": "local",
                "other_networks": 21_000,
                "property_tax": 1800,
                "elhub": 700,
                "interruptions": 2900,
                "paid_to_customers": 150,
                "actual_revenue": 108_000,
                "opening_balance": random.choice([-6000, 40_000]),
            }
        ],
        "returns": [
            {"year": year - age, "net_result": 18_000 - 900 * age, "basis": 290_000}
            for age in range(5)
        ],
    }
    return {
        "format_version": 1,
        "methodology": "no-revenue-cap-2025",
        "licensee": "Example industry",
        "year": year,
        "currency": "NOK",
        "amounts_in": "thousands",
        "indices": indices,
        "system_price": D("450.25"),
        "predicted_cost": 420_000,
        "companies": companies,
    }
