"""The Romanian methodology in plain arithmetic, written from the legal text."""

from decimal import Decimal

from support import uniform

DEDUCTED = ("losses", "congestion", "uncontrollable", "inter_tso")
CAPPED = ("maintenance", "personnel", "safety", "other_controllable")


def generate(random, year=None):
    """Inputs of realistic size, with every optional working."""

    def millions(low, high):
        return uniform(random, low * 1000, high * 1000) * 1000

    def percent(low, high):
        return uniform(random, low, high, 2) / 100

    def outturn(size):
        return {"forecast": millions(size, size + 1), "actual": millions(size - 3, size + 2)}

    year = year or random.randint(2020, 2024)
    congestion, inter_tso, price = millions(8, 12), millions(20, 30), uniform(random, 240, 260, 2)
    years = [
        {
            "year": 2019 + t,
            "inflation": percent(2, 4),
            "assets": {
                "additions": millions(250, 400),
                "disposals": millions(2, 9),
                "depreciation": millions(230, 260),
            },
            "personnel": millions(220, 240),
            "safety": millions(4, 6),
            "uncontrollable_costs": millions(30, 40),
            "congestion": congestion,
            "inter_tso": inter_tso,
            "other_revenues": millions(30, 45),
            "losses": {
                "energy_mwh": millions(43, 45),
                "target": Decimal(240 - 2 * t) / 10000,
                "price": price,
            },
        }
        for t in range(1, 6)
    ]
    years[0]["assets"]["opening"] = millions(2900, 3100)
    corrections = {
        "bond_rate_t2": percent(-1, 2),
        "bond_rate_t1": percent(1, 2),
        "volume": {
            "forecast_mwh": millions(55, 57),
            "actual_mwh": millions(55, 57),
            "average_tariff": uniform(random, 19, 21, 2),
        },
        "losses": {
            "forecast": millions(240, 260),
            "outturn": {
                "energy_mwh": millions(43, 45),
                "target": percent("2.3", "2.4"),
                "rate": percent("2.2", "2.5"),
                "price": uniform(random, 240, 270, 2),
                "reference_price": uniform(random, 240, 270, 2),
            },
        },
        "maintenance": {
            "forecast": millions(95, 99),
            "actual": millions(85, 90),
            "postponed": millions(1, 4),
        },
        "personnel": outturn(220),
        "safety": outturn(6),
        "other_controllable": {
            "forecast": millions(104, 108),
            "actual": millions(95, 99),
            "gain_kept": millions(1, 2),
        },
        "congestion": outturn(10),
        "uncontrollable": outturn(35),
        "inter_tso": outturn(25),
        "other_revenues": outturn(40),
        "investment": {
            "forecast": millions(300, 320),
            "actual": millions(200, 280),
            "forecast_depreciation": millions(9, 11),
            "actual_depreciation": millions(6, 8),
        },
        "inflation": millions(-5, 9),
    }
    injection = uniform(random, "1.2", "1.5", 2)
    return {
        "format_version": 1,
        "methodology": "ro-transmission-2019",
        "licensee": "Example Grid",
        "year": year,
        "currency": "RON",
        "period": {
            "reference_year": 2019,
            "reference_revenue": millions(1100, 1150),
            "cost_of_capital": {
                "risk_free_rate": percent(2, 3),
                "market_return": percent(7, 8),
                "beta": uniform(random, "0.6", "0.9", 2),
                "equity_share": percent(55, 65),
                "cost_of_debt": percent(3, 5),
                "tax_rate": Decimal("0.16"),
            },
            "reference_controllable_costs": millions(190, 210),
            "reference_loss_cost": millions(240, 260),
            "efficiency": percent(1, 2),
            "previous_period_deduction": millions(40, 90),
            "years": years,
        },
        "corrections": corrections,
        "revenue": {
            "quality": millions(-9, 9),
            "penalties_and_rents": millions(1, 3),
            "other_corrections": millions(-4, 4),
            "recovered": millions(1, 5),
            "deferred": millions(1, 5),
        },
        "volumes": {"injected_mwh": millions(52, 54), "extracted_mwh": millions(55, 57)},
        "tariffs": {"injection": injection},
        "previous_tariffs": {
            "average": Decimal("26.42"),
            "injection": injection,
            "extraction": Decimal("25.17"),
        },
        "submitted_on": f"{year - 1}-06-28",
    }


def calculate(filing, put):
    period, year = filing["period"], int(filing["year"])
    rate = _rate_of_return(period, put)
    smoothed = _smoothed_revenue(period, rate, put)[year]
    for row in period["years"]:
        if row["year"] <= year:
            smoothed *= 1 + row["inflation"]
    revenue = filing["revenue"]
    amount = put(revenue, "indexed", smoothed)
    amount += _corrections(filing["corrections"], rate, year - period["reference_year"], put)
    amount += revenue["quality"] + revenue["other_corrections"] + revenue["recovered"]
    amount = put(revenue, "regulated", amount - revenue["penalties_and_rents"])

    amount -= revenue["deferred"]
    tariffs, volumes = filing["tariffs"], filing["volumes"]
    put(tariffs, "average", amount / volumes["extracted_mwh"])
    from_producers = tariffs["injection"] * volumes["injected_mwh"]
    put(tariffs, "extraction", (amount - from_producers) / volumes["extracted_mwh"])


def _rate_of_return(period, put):
    c = period["cost_of_capital"]
    premium = c["beta"] * (c["market_return"] - c["risk_free_rate"])
    equity = put(c, "cost_of_equity", c["risk_free_rate"] + premium) / (1 - c["tax_rate"])
    share = c["equity_share"]
    return put(period, "rate_of_return", share * equity + (1 - share) * c["cost_of_debt"])


def _smoothed_revenue(period, rate, put):
    rows = sorted(period["years"], key=lambda row: row["year"])
    value, closing = 0, None
    for t, row in enumerate(rows, 1):
        assets, losses = row["assets"], row["losses"]
        opening = assets["opening"] if t == 1 else put(assets, "opening", closing)
        change = assets["additions"] - assets["disposals"] - assets["depreciation"]
        closing = put(assets, "closing", opening + change)
        average = put(assets, "average", (opening + closing) / 2)
        target = put(row, "return_on_assets", rate * average) + assets["depreciation"]
        efficient = period["reference_controllable_costs"] * (1 - period["efficiency"]) ** t
        target += put(row, "controllable_costs", efficient)
        target += put(row, "loss_cost", losses["energy_mwh"] * losses["target"] * losses["price"])
        for key in ("personnel", "safety", "uncontrollable_costs", "congestion", "inter_tso"):
            target += row[key]
        target -= row["other_revenues"] + (period["previous_period_deduction"] if t == 1 else 0)
        value += put(row, "target_revenue", target) / (1 + rate) ** t
    value = put(period, "present_value", value)

    # Newton's method on q = (1 - X) / (1 + RRR), whose powers add up to value / base.
    base, q, powers = period["reference_revenue"], Decimal(1), range(1, len(rows) + 1)
    for _ in range(12):
        q -= (sum(q**t for t in powers) - value / base) / sum(t * q ** (t - 1) for t in powers)
    x = put(period, "smoothing_factor", 1 - q * (1 + rate))
    return {
        int(row["year"]): put(row, "smoothed_revenue", base * (1 - x) ** t)
        for t, row in enumerate(rows, 1)
    }


def _corrections(c, rate, t, put):
    def amount(key, difference):
        return put(c[key], "amount", difference * (1 + c["bond_rate_t2"]) * (1 + c["bond_rate_t1"]))

    volume, lost = c["volume"], c["losses"]["outturn"]
    unsold = volume["forecast_mwh"] - volume["actual_mwh"]
    total = c["inflation"] + amount("volume", unsold * volume["average_tariff"])
    energy = lost["energy_mwh"] * min(lost["target"], lost["rate"])
    losses = put(c["losses"], "actual", energy * min(lost["price"], lost["reference_price"]))
    for key in DEDUCTED:
        total -= amount(key, c[key]["forecast"] - (losses if key == "losses" else c[key]["actual"]))
    for key in CAPPED:
        recognised = min(c[key]["actual"], c[key]["forecast"])
        withheld = c[key].get("postponed", 0) + c[key].get("gain_kept", 0)
        total -= amount(key, c[key]["forecast"] - recognised - withheld)
    other, plan = c["other_revenues"], c["investment"]
    total += amount("other_revenues", other["forecast"] - other["actual"])
    unearned = rate * (plan["forecast"] - plan["actual"])
    unearned += plan["forecast_depreciation"] - plan["actual_depreciation"]
    total -= amount("investment", unearned if t > 2 and plan["actual"] < plan["forecast"] else 0)
    return put(c, "total", total)
