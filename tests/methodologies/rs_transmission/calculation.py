"""The Serbian transmission methodology in plain arithmetic, written from the legal text."""

from decimal import Decimal

from support import uniform
from support.capital import pre_tax_wacc, random_capital


def generate(random):
    """Inputs of realistic size, with every optional part."""

    def millions(low, high):
        return uniform(random, low * 10**6, high * 10**6)

    def outturn(size):
        return {
            "justified_revenue": millions(5000, 5300) * size,
            "actual_revenue": millions(5000, 5300) * size,
        }

    def activity(size):
        costs = ("materials", "personnel", "production_services", "non_material")
        return {
            "operating_costs": {key: millions(80, 350) * size for key in costs},
            "depreciation": {
                "existing_assets": millions(300, 400) * size,
                "activated": [
                    {"name": name, "value": millions(50, 300) * size, "life_years": life}
                    for name, life in (("Lines", 40), ("Substations", 30), ("Control", 12))
                ][: random.randint(1, 3)],
            },
            "assets": {
                "net_value": millions(6000, 9000) * size,
                "contributed": millions(800, 1200) * size,
                "not_activated": millions(200, 400) * size,
                "investment_change": millions(400, 700) * size,
                "disposals": millions(10, 30) * size,
                "contributed_change": millions(-50, 100) * size,
                "not_activated_change": millions(-50, 100) * size,
            },
            "other_revenues": millions(100, 200) * size,
            "previous_year": outturn(1),
            "outturn": outturn(1),
        }

    year = random.randint(2008, 2012)
    loans = [
        {
            "name": name,
            "amount": millions(500, 9000),
            "interest_rate": uniform(random, 3, 9, 2) / 100,
        }
        for name in ("Development bank", "Commercial bank", "Supplier credit")
    ]
    first, second = uniform(random, "0.4", "0.6", 3), uniform(random, "0.2", "0.3", 3)
    keys = {"transmission": first, "system_operation": second, "non_energy": 1 - first - second}
    losses = {
        "energy_sources": {
            "domestic_kwh": millions(33000, 37000),
            "imports_kwh": millions(500, 2000),
            "transit_kwh": millions(4000, 8000),
        },
        "rate": uniform(random, "0.025", "0.031", 4),
        "price_per_kwh": uniform(random, 2, 4, 3),
        "history": [
            {"year": year - back, "rate": uniform(random, "0.031", "0.035", 4)}
            for back in (3, 2, 1)
        ],
    }
    return {
        "format_version": 1,
        "methodology": "rs-transmission-2006",
        "licensee": "Example Transmission",
        "year": year,
        "currency": "RSD",
        "cost_of_capital": random_capital(random) | {"loans": loans},
        "common_items": [
            {
                "name": name,
                "kind": kind,
                "amount": millions(40, 90),
                "keys": [{"activity": key, "share": share} for key, share in keys.items()],
            }
            for name, kind in (("Market operation", "operating_costs"), ("Head office", "assets"))
        ],
        "transmission": activity(4),
        "system_operation": activity(1)
        | {"system_services": millions(700, 1200), "losses": losses},
        "regulation_equipment": {
            "maintenance": millions(50, 90),
            "depreciation": millions(100, 160),
            "net_value": millions(1800, 2600),
        },
        "tariff_elements": {},
        "unit_prices": {
            "power_kw": millions(60, 75),
            "active_energy_kwh": millions(31000, 35000),
            "reactive_energy_kvarh": millions(8000, 11000),
        },
    }


def calculate(filing, put):
    capital = filing["cost_of_capital"]
    borrowed = sum(loan["amount"] for loan in capital["loans"])
    interest = sum(loan["amount"] * loan["interest_rate"] for loan in capital["loans"])
    cost_of_debt = put(capital, "cost_of_debt", interest / borrowed)
    wacc = put(capital, "wacc", pre_tax_wacc(capital, cost_of_debt))

    for item in filing["common_items"]:
        for key in item["keys"]:
            put(key, "allocated", item["amount"] * key["share"])

    operation = filing["system_operation"]
    losses = operation["losses"]
    energy = put(losses, "energy_kwh", sum(losses["energy_sources"].values()))
    loss_cost = put(losses, "cost", energy * losses["rate"] * losses["price_per_kwh"])
    transmission = _activity(filing["transmission"], wacc, 0, put)
    system = _activity(operation, wacc, operation["system_services"] + loss_cost, put)
    revenue = put(filing, "allowed_revenue", transmission + system)

    tools = filing["regulation_equipment"]
    share = put(tools, "share", tools["net_value"] / filing["transmission"]["assets"]["net_value"])
    full_cost = tools["maintenance"] + tools["depreciation"] + wacc * tools["net_value"]
    tools_cost = put(tools, "cost", full_cost * share)

    elements = filing["tariff_elements"]
    voltage = put(elements, "voltage_support", operation["system_services"] * Decimal("0.16"))
    capacity = (transmission - tools_cost) * Decimal("0.08")
    reactive = voltage + loss_cost * Decimal("0.17") + tools_cost + capacity
    reactive = put(elements, "reactive_energy", reactive)
    rest = put(elements, "power_and_active_energy", revenue - reactive)
    power = put(elements, "power", rest * Decimal("0.35"))
    active = put(elements, "active_energy", rest * Decimal("0.65"))

    prices = filing["unit_prices"]
    put(prices, "power_price", power / prices["power_kw"])
    put(prices, "active_energy_price", active / prices["active_energy_kwh"])
    put(prices, "reactive_energy_price", reactive / prices["reactive_energy_kvarh"])


def _activity(activity, wacc, own_costs, put):
    costs = activity["operating_costs"]
    kinds = ("materials", "personnel", "production_services", "non_material")
    operating = put(costs, "before_fee", sum(costs[kind] for kind in kinds))

    wear = activity["depreciation"]
    new = sum(asset["value"] / 2 / asset["life_years"] for asset in wear["activated"])
    depreciation = put(wear, "total", wear["existing_assets"] + put(wear, "activated_assets", new))

    assets = activity["assets"]
    opening = assets["net_value"] - assets["contributed"] - assets["not_activated"]
    opening = put(assets, "opening", opening)
    deducted = assets["disposals"] + assets["contributed_change"] + assets["not_activated_change"]
    closing = put(
        assets, "closing", opening - depreciation + assets["investment_change"] - deducted
    )
    average = put(assets, "average", (opening + closing) / 2)
    earned = put(activity, "return_on_assets", wacc * average)

    last, this = activity["previous_year"], activity["outturn"]
    correction = put(activity, "correction", last["justified_revenue"] - last["actual_revenue"])
    put(this, "shortfall", this["justified_revenue"] - this["actual_revenue"])

    before = operating + depreciation + earned + own_costs - activity["other_revenues"] + correction
    before = put(activity, "revenue_before_fee", before)
    return put(activity, "allowed_revenue", before + put(activity, "regulatory_fee", before / 100))
