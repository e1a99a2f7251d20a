"""Random inputs of realistic size for an Albanian application that keeps every limit."""

from decimal import Decimal

from support import uniform
from support.capital import random_capital

MILLION = 10**6
LEVELS = ("high", "medium", "low")
# Name, voltage, kind of customers, GWh a month, share of technical and of non-technical losses.
GROUPS = (
    ("110 kV, non-tariff", "high", "non_tariff", 40, "0.02", "0"),
    ("Medium voltage, tariff", "medium", "tariff", 70, "0.13", "0.06"),
    ("Low voltage, tariff", "low", "tariff", 290, "0.85", "0.94"),
)
# Upper bound in kW, connections a year, thousand lek for each, lek a metre.
CONNECTIONS = (
    *((6, 21000, 19, 450), (15, 5200, 34, 700), (50, 1400, 88, 1300), (100, 310, 260, 2400)),
    *((200, 120, 540, 3600), (500, 45, 2300, 5200), (1000, 12, 4100, 6800)),
)


def generate(random, *, number=None, base_year=None, length=None):
    """An application with every optional part. In the second period, rates rise uniformly."""
    number = number or random.choice((2, 4))
    year = base_year or random.randint(2010, 2013)
    years = range(year, year + (length or 3))
    draw = _Draw(random)
    filing = {
        "format_version": 1,
        "methodology": "al-distribution-2008",
        "licensee": "Example Distribution",
        "year": year,
        "currency": "ALL",
        "regulatory_period": {
            "number": number,
            "base_year": year,
            "last_year": years[-1],
            "test_year_end": f"{year - 2}-12-31",
        },
        "cost_of_capital": random_capital(random),
        "allocation": {
            "reactive_power": draw.millions(60, 90),
            "other_variable_costs": draw.millions(150, 300),
        },
        "evidence": {
            "adjustments": "Annex 1",
            "investment": "Annex 2",
            "depreciation": "Annex 3",
            "working_capital": "Annex 4",
            "technical_losses": "Annex 5",
        },
        "dates": {
            "submitted": f"{year - 1}-06-15",
            "tariff_start": f"{year}-01-01",
            "reported_year": year - 2,
            "reported": f"{year - 1}-04-20",
        },
    }
    for part in (_network, _assets, _costs, _services, _price_cap, _reactive, _connections):
        filing |= part(draw, filing, years)
    if number <= 3:
        _add_previous_rates(draw, filing)
    return filing


class _Draw:
    def __init__(self, random):
        self.random = random

    def __call__(self, low, high, places=0):
        return uniform(self.random, low, high, places)

    def millions(self, low, high):
        return self(low * MILLION, high * MILLION)

    def near(self, value):
        return round(value * self("0.92", "1.08", 6), 0)


def _network(draw, filing, years):
    technical, non_technical = draw.millions(1000, 1100), draw.millions(950, 1100)
    first, second = draw("0.02", "0.03", 3), draw("0.11", "0.15", 3)
    groups = []
    for (name, voltage, kind, size, lost, stolen), share in zip(
        GROUPS, (first, second, 1 - first - second), strict=True
    ):
        months = [{"month": m, "energy_kwh": draw.near(size * MILLION)} for m in range(1, 13)]
        groups.append(
            {
                "name": name,
                "voltage": voltage,
                "customers": kind,
                "capacity_kw": draw.near(size * 2600),
                "months": months,
                "technical_losses_kwh": technical * Decimal(lost),
                "non_technical_losses_kwh": non_technical * Decimal(stolen),
                "fixed_cost_share": share,
                "energy_charge": _path(years),
            }
        )
    high, medium, low = (sum(month["energy_kwh"] for month in g["months"]) for g in groups)
    bill = {"customer": "Example Mill", "contracted_kw": 400, "peak_kw": draw(350, 480)}
    groups[0]["capacity_charge"] = _path(years)
    groups[1]["capacity_charge"] = _path(years) | {"bills": [bill]}
    peak = round(medium * draw("0.28", "0.32", 2), 0)
    groups[1]["time_of_day"] = {
        "costs_and_benefits": "Annex 6",
        "peak_cost_share": draw("0.4", "0.5", 2),
        "peak": {"energy_kwh": peak} | _path(years),
        "off_peak": {"energy_kwh": medium - peak} | _path(years),
    }
    energy = [kwh / MILLION for kwh in (medium + low, high, technical, non_technical)]
    power = [draw(840, 900, 1), draw(60, 75, 1), draw(220, 250, 1), draw(190, 220, 1)]
    customers = [
        {"name": name, "capacity_kva": kva, "peak_kw": draw.near(kva * Decimal("0.8"))}
        for name, kva in (("Example Cement", 45000), ("Example Steel", 70000))
    ]
    return {
        "customer_groups": groups,
        "energy_balance": _balance("gwh", draw(150, 300), energy),
        "power_balance": _balance("mw", draw(30, 60), power),
        "large_loads": [
            {"voltage": "high", "customers": customers},
            {"voltage": "medium", "load_kw": draw(150_000, 165_000)},
            {"voltage": "low", "load_kw": draw(60_000, 90_000)},
        ],
        "loss_history": [
            {"year": year, "received_gwh": draw(5400, 6400, 1), "losses_gwh": draw(1900, 2200, 1)}
            for year in range(years[0] - 11, years[0] - 1)
        ],
    }


def _path(years):
    return {"path": [{"year": year} for year in years[1:]]}


def _balance(unit, generators, uses):
    names = ("tariff_customers", "non_tariff_customers", "technical_losses", "non_technical_losses")
    flows = {"from_transmission": sum(uses) - generators, "from_generators": generators}
    flows |= dict(zip(names, uses, strict=True))
    return {"system": "distribution"} | {f"{key}_{unit}": value for key, value in flows.items()}


def _assets(draw, filing, years):
    assets = []
    for name, funding, size, life in (
        ("Lines and cables", "operator", 36000, 35),
        ("Substations", "operator", 24000, 25),
        ("Donated substations", "gift", 3000, 25),
        ("Service connections", "connection_charges", 4500, 30),
    ):
        value = draw.near(size * MILLION)
        assets.append(
            {
                "name": name,
                "use": "licensed",
                "funding": funding,
                "value": value,
                "accumulated_depreciation": round(value * draw("0.3", "0.4", 4), 0),
                "depreciation": round(value / life, 0),
                "life_years": life,
            }
        )
    free = sum(asset["value"] - asset["accumulated_depreciation"] for asset in assets[2:])
    revalued = assets[1]["value"]
    return {
        "assets": assets,
        "revaluations": [
            {
                "name": "Substations",
                "before": revalued - draw.millions(900, 2000),
                "after": revalued,
            }
        ],
        "investment_programme": [
            {
                "year": year,
                "items": [
                    {"name": "Reinforcement", "amount": draw.millions(1200, 2000)},
                    {"name": "Meters", "amount": draw.millions(400, 900)},
                ],
                "depreciation": draw.millions(35, 45) * (2 * index + 1),
            }
            for index, year in enumerate(years)
        ],
        "asset_base": {"contributed": free, "working_capital": draw.millions(600, 800)},
        "loans": [
            {
                "name": name,
                "purpose": purpose,
                "term_years": term,
                "amount": draw.millions(2000, 9000),
                "interest_rate": draw(low, low + 1, 2) / 100,
                "market_rate": Decimal("0.085"),
            }
            for name, purpose, term, low in (
                ("Development bank", "investment", 15, 5),
                ("Commercial bank", "renovation", 7, 9),
                ("Overdraft", "operating_costs", 1, 7),
            )
        ],
    }


def _costs(draw, filing, years):
    rates = (draw("0.01", "0.012", 3), draw("0.05", "0.055", 3), draw("0.075", "0.08", 3))
    target, price = draw("0.25", "0.27", 3), draw("4.5", "5.5", 2)
    balance = filing["energy_balance"]
    worth = (balance["from_transmission_gwh"] + balance["from_generators_gwh"]) * MILLION * price
    # A little under the limits, which a filer who rounds the energy received would put lower.
    worth *= Decimal("0.999")
    wear = sum(asset["depreciation"] for asset in filing["assets"][:3])
    wear += filing["investment_programme"][0]["depreciation"]

    def cost(name, category, base_year, *adjustment):
        row = {"name": name, "category": category, "test_year": round(base_year, 0)}
        if adjustment:
            ground, reason, share = adjustment
            amount = draw.near(base_year * share / 100)
            row["test_year"] -= amount
            row["adjustments"] = [{"amount": amount, "reason": reason, "ground": ground}]
        return row

    wages = ("contract_prices", "Signed wage agreement", 4)
    lower_target = ("efficiency", "Lower target for losses", -12)
    new_assets = ("depreciation", "Assets commissioned since the test year", 6)
    return {
        "losses": {
            "target_rate": target,
            "price_per_kwh": price,
            "technical": [{"voltage": v, "rate": r} for v, r in zip(LEVELS, rates, strict=True)],
        },
        "costs": [
            cost("Staff", "labour", draw.millions(3800, 4400), *wages),
            cost("Spare parts", "materials", draw.millions(900, 1200)),
            cost("Contractors", "services", draw.millions(1200, 1500)),
            cost("Vehicle leases", "leasing", draw.millions(80, 120)),
            cost("Fees paid to ERE", "regulatory_fees", draw.millions(30, 40)),
            cost("Technical losses", "technical_losses", worth * sum(rates)),
            cost(
                "Non-technical losses",
                "non_technical_losses",
                worth * (target - sum(rates)),
                *lower_target,
            ),
            cost("Depreciation", "depreciation", wear, *new_assets),
        ],
    }


def _services(draw, filing, years):
    sizes = zip(LEVELS, (4, 90, 900), (20, 6000, 1_100_000), strict=True)
    return {
        "metering": [
            {
                "voltage": voltage,
                "revenue_requirement": draw.near(cost * MILLION),
                "customers": draw.near(customers),
            }
            for voltage, cost, customers in sizes
        ],
        "reconnection": {
            "labour": draw.millions(50, 70),
            "labour_overhead": draw.millions(10, 15),
            "vehicles": draw.millions(15, 25),
            "other": draw.millions(3, 8),
            "reconnections": draw(70_000, 90_000),
        },
    }


def _price_cap(draw, filing, years):
    rows = [
        {
            "year": year,
            "average_assets": draw.millions(40000, 46000),
            "losses_gwh": draw(1600, 1900),
            "inflation": draw("0.025", "0.04", 4),
            "efficiency": draw("0.01", "0.02", 3),
            "performance": draw("-0.003", "0.003", 3),
        }
        for year in years[1:]
    ]
    expenses = ("labour", "labour_productivity", "procurement", "technology")
    study = {
        "operators": [{"name": f"Example Operator {letter}", "years": 3} for letter in "ABC"],
        "expenses": [{"category": category} for category in expenses],
    }
    return {"price_cap": {"years": rows, "benchmarking": study} if rows else {"years": []}}


def _reactive(draw, filing, years):
    def bill(customer, kva, lagging, **release):
        zones = {}
        for zone, hours in (("day", 180), ("peak", 70)):
            active = draw.near(kva * hours)
            zones[zone] = {
                "active_kwh": active,
                "reactive_kvarh": draw.near(active * lagging / 100),
            }
        return {"customer": customer, "voltage": "medium", "capacity_kva": kva} | zones | release

    release = {"released_kvarh": draw(3000, 5000), "cogenerated_kvarh": draw(500, 1500)}
    day = draw(8, 10, 1)
    return {
        "reactive_power": {
            "price_share": Decimal("0.15"),
            "supply_prices": [{"voltage": "medium", "day": day, "peak": day + draw(1, 2, 1)}],
            "bills": [bill("Example Mill", 630, 75, **release), bill("Example Dairy", 250, 30)],
        }
    }


def _connections(draw, filing, years):
    groups = []
    for bound, count, each, per_metre in CONNECTIONS:
        made = draw.near(count)
        groups.append(
            {
                "up_to_kw": bound,
                "expenses": draw.near(made * each * 1000),
                "connections": made,
                "price_per_metre": per_metre,
            }
        )
    quotes = [
        {"customer": name, "power_kw": kw, "distance_m": metres, "security_level": level}
        for name, kw, metres, level in (
            ("Example Bakery", draw(7, 15), draw(5, 25), "III"),
            ("Example Hotel", draw(101, 200), draw(90, 200), "II"),
            ("Example Hospital", draw(201, 500), draw(90, 200), "I"),
        )
    ]
    projects = [
        {
            "customer": name,
            "kind": kind,
            "power_kw": draw(1500, 4000),
            "metering": draw.millions(1, 2),
            "lines": draw.millions(8, 20),
            "other": draw.millions(5, 9) if kind == "consumer" else 0,
        }
        for name, kind in (("Example Quarry", "consumer"), ("Example Hydro", "generator"))
    ]
    return {"connections": {"groups": groups, "quotes": quotes, "projects": projects}}


def _add_previous_rates(draw, filing):
    filing["transition"] = {"previous_revenue": draw.millions(20000, 21000)}
    high, medium, low = filing["customer_groups"]
    whole = (
        *zip(filing["metering"], (180_000, 14_000, 750), strict=True),
        (filing["reconnection"], 1100),
        (high["capacity_charge"], 220),
        (medium["capacity_charge"], 650),
    )
    for charge, lek in whole:
        charge["transitional"] = {"previous_price": draw.near(lek)}
    for charge, hundredths in (
        (high["energy_charge"], 22),
        (medium["energy_charge"], 95),
        (medium["time_of_day"]["peak"], 140),
        (medium["time_of_day"]["off_peak"], 75),
        (low["energy_charge"], 480),
    ):
        charge["transitional"] = {"previous_price": draw.near(hundredths) / 100}
