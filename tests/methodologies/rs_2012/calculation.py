"""Serbia's two methodologies of 2012 in plain arithmetic, written from the legal texts."""

from decimal import Decimal

from support import uniform

COSTS = ("materials", "personnel", "production_services", "non_material", "provisions_paid")
VOLUME_OF = {
    "approved_power": "approved_power_kw",
    "excess_power": "excess_power_kw",
    "low_rate": "low_rate_kwh",
    "high_rate": "high_rate_kwh",
    "reactive": "reactive_kvarh",
    "excess_reactive": "excess_reactive_kvarh",
}


def _about(random, millions):
    return uniform(random, millions * 990, millions * 1010) * 1000


def _metered(random, *millions):
    return {k: _about(random, m) for k, m in zip(VOLUME_OF.values(), millions, strict=True)}


def _application(random, activity, size, deliveries, loss_rate):
    def money(millions):
        return _about(random, millions * size)

    year = 2024
    rate = Decimal(loss_rate) + uniform(random, 0, "0.001", 4)
    lost = int(sum(deliveries.values()) * rate / (1 - rate) / 10**6)
    share = uniform(random, "0.8", "0.9", 3)
    return {
        "format_version": 1,
        "methodology": f"rs-{activity}-2012",
        "licensee": f"Example {activity.title()}",
        "year": year,
        "currency": "RSD",
        "cost_of_capital": {
            "return_on_equity": uniform(random, "0.08", "0.11", 4),
            "tax_rate": Decimal("0.15"),
            "loans": [
                {
                    "name": name,
                    "amount": money(amount),
                    "interest_rate": uniform(random, "0.02", "0.06", 4),
                }
                for name, amount in (("Development bank", 9000), ("Commercial bank", 4000))
            ],
        },
        "common_items": [
            {
                "name": "Head office",
                "kind": "operating_costs",
                "amount": money(300),
                "keys": [
                    {"activity": activity, "share": share},
                    {"activity": "non_energy", "share": 1 - share},
                ],
            }
        ],
        "revenue": {
            "operating_costs": dict(
                zip(COSTS, map(money, (400, 3900, 1100, 1300, 90)), strict=True)
            ),
            "depreciation": {
                "existing_assets": money(3300),
                "activated": [
                    {"name": "Lines", "value": money(2600), "life_years": 40},
                    {"name": "Control equipment", "value": money(700), "life_years": 12},
                ],
                "contributed_assets": money(310),
            },
            "assets": {
                "net_value": money(82000),
                "contributed": money(7500),
                "not_activated": money(4200),
                "investment_change": money(5100),
                "disposals": money(120),
                "contributed_change": money(450),
                "not_activated_change": money(900),
                "previous_closing": money(72500),
            },
            "losses": {
                "deliveries": deliveries,
                "rate": rate,
                "history": [
                    {"year": year - 1 - back, "rate": rate + Decimal("0.0006") * back}
                    for back in (3, 2, 1)
                ],
                "purchases": [
                    {
                        "name": name,
                        "energy_kwh": _about(random, energy),
                        "cost": _about(random, energy * price),
                    }
                    for name, energy, price in (
                        ("Yearly contract", lost * 4 // 5, 8),
                        ("Day-ahead market", lost // 5, 11),
                    )
                ],
            },
            "other_revenues": money(1900),
            "corrected": {
                "years": [
                    {
                        "year": year - back,
                        "justified_revenue": money(21000),
                        "actual_revenue": money(actual),
                        "inflation": uniform(random, "0.03", "0.12", 3),
                    }
                    for back, actual in ((3, 21500), (2, 20000))
                ]
            },
        },
    }


def transmission_inputs(random):
    deliveries = {
        "distribution_kwh": _about(random, 30000),
        "customers_kwh": _about(random, 3400),
        "pumping_kwh": _about(random, 1000),
        "neighbours_kwh": _about(random, 6500),
    }
    filing = _application(random, "transmission", 1, deliveries, "0.02")
    filing["revenue"]["operating_costs"]["balancing_energy"] = _about(random, 1400)
    filing["revenue"]["system_services"] = _about(random, 4300)
    return filing | {"volumes": _metered(random, 88, 1, 10200, 23500, 7600, 900)}


def distribution_inputs(random):
    deliveries = {"customers_kwh": _about(random, 26900), "neighbours_kwh": _about(random, 100)}
    filing = _application(random, "distribution", 4, deliveries, "0.11")
    prices = ("68.5", "274", "0.2741", "0.5482", "0.2563", "0.5126")
    filing["revenue"]["operating_costs"]["transmission"] = {
        "operator": "Example Transmission",
        "volumes": _metered(random, 78, 1, 9100, 20700, 6500, 700),
        "tariffs": dict(zip(VOLUME_OF, map(Decimal, prices), strict=True)),
    }
    mass = {
        "approved_power_kw": 420,
        "low_rate_kwh": 4100,
        "high_rate_kwh": 9300,
        "single_rate_kwh": 2000,
        "managed_low_rate_kwh": 170,
        "managed_high_rate_kwh": 130,
    }
    return filing | {
        "volumes": {
            "medium_voltage": _metered(random, 27, 1, 2200, 5400, 2000, 400),
            "low_voltage": _metered(random, 18, 1, 800, 2400, 800, 300),
            "mass_market": {key: _about(random, millions) for key, millions in mass.items()},
            "public_lighting_kwh": _about(random, 500),
        },
    }


def transmission(filing, put):
    revenue = filing["revenue"]
    costs = revenue["operating_costs"]
    own, capital_costs = _blocks(filing, put)
    fee = put(costs, "regulatory_fee", (own + capital_costs) * Decimal("0.0125"))
    operating = put(costs, "total", own + costs["balancing_energy"] + fee)
    allowed = _allowed(filing, operating + capital_costs + revenue["system_services"], put)

    v, t = filing["volumes"], filing.setdefault("tariffs", {})
    for base, other, share, ratio in (
        ("approved_power", "excess_power", "0.25", 4),
        ("low_rate", "high_rate", "0.65", 2),
        ("reactive", "excess_reactive", "0.10", 2),
    ):
        spread = v[VOLUME_OF[base]] + ratio * v[VOLUME_OF[other]]
        put(t, other, ratio * put(t, base, Decimal(share) * allowed / spread))


def distribution(filing, put):
    revenue = filing["revenue"]
    costs = revenue["operating_costs"]
    own, capital_costs = _blocks(filing, put)
    use = costs["transmission"]
    charges = sum(use["tariffs"][key] * use["volumes"][unit] for key, unit in VOLUME_OF.items())
    operating = put(costs, "total", own + put(costs, "transmission_charges", charges))
    allowed = _allowed(filing, operating + capital_costs, put)

    categories = ("medium_voltage", "low_voltage", "mass_market")
    mv, lv, mass = (filing["volumes"][key] for key in categories)
    t_mv, t_lv, t_mass = (filing.setdefault("tariffs", {}).setdefault(k, {}) for k in categories)

    spread = mv["approved_power_kw"] + 4 * mv["excess_power_kw"] + mass["approved_power_kw"] / 2
    spread += Decimal("1.6") * lv["approved_power_kw"] + Decimal("6.4") * lv["excess_power_kw"]
    power = put(t_mv, "approved_power", Decimal("0.32") * allowed / spread)
    put(t_mv, "excess_power", 4 * power)
    put(t_lv, "excess_power", 4 * put(t_lv, "approved_power", Decimal("1.6") * power))
    put(t_mass, "approved_power", power / 2)

    spread = mv["low_rate_kwh"] + 3 * mv["high_rate_kwh"]
    spread += Decimal("2.3") * lv["low_rate_kwh"] + Decimal("6.9") * lv["high_rate_kwh"]
    low = put(t_mv, "low_rate", Decimal("0.14") * allowed / spread)
    put(t_mv, "high_rate", 3 * low)
    put(t_lv, "low_rate", Decimal("2.3") * low)
    put(t_lv, "high_rate", Decimal("6.9") * low)

    spread = mass["low_rate_kwh"] + mass["managed_low_rate_kwh"]
    spread += 4 * (mass["high_rate_kwh"] + mass["managed_high_rate_kwh"])
    spread += Decimal("3.5") * mass["single_rate_kwh"]
    low = put(t_mass, "low_rate", allowed / 2 / spread)
    put(t_mass, "managed_high_rate", Decimal("0.85") * put(t_mass, "high_rate", 4 * low))
    put(t_mass, "managed_low_rate", Decimal("0.85") * low)
    put(t_mass, "single_rate", Decimal("3.5") * low)

    lit = filing["volumes"]["public_lighting_kwh"]
    put(filing["tariffs"], "public_lighting", allowed / 50 / lit)

    spread = mv["reactive_kvarh"] + 2 * mv["excess_reactive_kvarh"]
    spread += Decimal("2.8") * lv["reactive_kvarh"] + Decimal("5.6") * lv["excess_reactive_kvarh"]
    reactive = put(t_mv, "reactive", allowed / 50 / spread)
    put(t_mv, "excess_reactive", 2 * reactive)
    put(t_lv, "excess_reactive", 2 * put(t_lv, "reactive", Decimal("2.8") * reactive))


def _blocks(filing, put):
    """The operator's own operating costs, and its depreciation plus return."""
    capital, revenue = filing["cost_of_capital"], filing["revenue"]
    interest = sum(loan["amount"] * loan["interest_rate"] for loan in capital["loans"])
    debt = put(capital, "cost_of_debt", interest / sum(x["amount"] for x in capital["loans"]))
    equity = capital["return_on_equity"] / (1 - capital["tax_rate"])
    wacc = put(capital, "wacc", (2 * equity + 3 * debt) / 5)

    for item in filing["common_items"]:
        for key in item["keys"]:
            put(key, "allocated", item["amount"] * key["share"])
    costs = revenue["operating_costs"]
    own = put(costs, "own_costs", sum(costs[kind] for kind in COSTS))

    wear = revenue["depreciation"]
    new = sum(asset["value"] / 2 / asset["life_years"] for asset in wear["activated"])
    depreciation = put(wear, "total", wear["existing_assets"] + put(wear, "activated_assets", new))
    written_off = put(wear, "regulated_assets", depreciation - wear["contributed_assets"])

    assets = revenue["assets"]
    opening = assets["net_value"] - assets["contributed"] - assets["not_activated"]
    opening = put(assets, "opening", opening)
    out = assets["disposals"] + assets["contributed_change"] + assets["not_activated_change"]
    closing = put(assets, "closing", opening - written_off + assets["investment_change"] - out)
    average = put(assets, "average", (opening + closing) / 2)
    return own, depreciation + put(revenue, "return_on_assets", wacc * average)


def _allowed(filing, costs, put):
    revenue, year = filing["revenue"], filing["year"]
    losses = revenue["losses"]
    delivered = put(losses, "delivered_kwh", sum(losses["deliveries"].values()))
    lost = put(losses, "energy_kwh", delivered / (1 - losses["rate"]) - delivered)
    paid, bought = (sum(row[k] for row in losses["purchases"]) for k in ("cost", "energy_kwh"))
    loss_cost = put(losses, "cost", lost * put(losses, "price_per_kwh", paid / bought))

    corrected = revenue["corrected"]
    back = [year - row["year"] for row in corrected["years"]]
    put(corrected, "starts_years_back", max(back))
    put(corrected, "ends_years_back", min(back))
    correction = 0
    for row in corrected["years"]:
        shortfall = row["justified_revenue"] - row["actual_revenue"]
        correction += put(row, "amount", shortfall + shortfall * row["inflation"])
    correction = put(revenue, "correction", correction)
    allowed = costs + loss_cost - revenue["other_revenues"] + correction
    return put(revenue, "allowed_revenue", allowed)
