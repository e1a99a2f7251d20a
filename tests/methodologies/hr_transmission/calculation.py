"""The Croatian fee study in plain arithmetic, written from its report and its slides."""

from decimal import Decimal

from support import uniform

TIERS = {
    "delivery_400_220kv": ("lines_400kv", "lines_220kv", "stations_400kv", "other"),
    "delivery_110kv": ("stations_220kv", "lines_110kv"),
    "delivery_medium_voltage": ("stations_110kv",),
}
ASSETS = {
    "lines_400kv": ("400 kV lines", 1100, (40, 35)),
    "lines_220kv": ("220 kV lines", 600, (40, 30)),
    "stations_400kv": ("400/x kV stations", 400, (30, 25)),
    "other": ("Buildings and equipment", 600, (30, 20)),
    "stations_220kv": ("220/x kV stations", 400, (30, 25)),
    "lines_110kv": ("110 kV lines", 2300, (35, 30)),
    "stations_110kv": ("110/x kV stations", 1600, (30, 25)),
    "land": ("Land", 160, (30, 30)),
}
COSTS = {
    "operation_and_maintenance": "Operation and maintenance",
    "salaries": "Salaries and related expenses",
    "vehicles_and_other": "Vehicles, guarding and telecommunications",
    "common_services": "Common services of the group",
}


def generate(random):
    """Inputs of realistic size, with every optional part."""

    def millions(low, high):
        return uniform(random, int(low * 10**6), int(high * 10**6))

    def loan_year(repaid, **drawing):
        rates = {"reference_rate": uniform(random, "0.02", "0.05", 4), "premium": Decimal("0.01")}
        return rates | drawing | {"repaid": repaid}

    def cash_year(drawn):
        return {
            "interest_rate": uniform(random, "0.03", "0.07", 3),
            "loan_investment": drawn,
            "planned_investment": millions(110, 140),
            "replacement": millions(70, 80),
            "other_debt_repaid": millions(70, 80),
            "transfers_to_group": millions(1, 5),
        }

    movements, register = [], []
    for kind, (name, size, lives) in ASSETS.items():
        for life, region in zip(lives, ("north", "south"), strict=True):
            opening = millions(size * 0.45, size * 0.55)
            row = {"category": kind, "opening_cost": opening, "accumulated_depreciation": 0}
            if kind != "land":
                row |= {
                    "accumulated_depreciation": round(opening * uniform(random, "0.4", "0.8", 3)),
                    "fully_depreciated": millions(1, 4),
                    "new_assets": millions(5, 20),
                    "replacement": millions(3, 9),
                    "life_years": life,
                }
            movements.append(row)
            asset = {"name": f"{name}, {region}", "category": kind, "initial_cost": _closing(row)}
            register.append(asset if kind == "land" else asset | {"life_years": life})

    year = random.randint(2004, 2006)
    euro, euro_before = uniform(random, "7.3", "7.6", 2), uniform(random, "7.3", "7.6", 2)
    drawn, drawn_before = millions(20, 60), millions(20, 60)
    loans = [
        {
            "name": "Development bank",
            **loan_year(0, drawn_eur=drawn),
            "previous_year": loan_year(0, drawn_eur=drawn_before)
            | {"exchange_rate": euro_before, "opening_balance": millions(100, 300)},
        },
        {
            "name": "Commercial bank",
            **loan_year(millions(20, 30), drawn=0),
            "previous_year": loan_year(millions(20, 30), drawn=0)
            | {"opening_balance": millions(200, 300)},
        },
    ]
    cash = cash_year(round(drawn * euro) + millions(1, 2))
    before = cash_year(round(drawn_before * euro_before) + millions(1, 2))
    before |= {"opening_cash": millions(5, 9), "investment_allowance": before["planned_investment"]}

    distribution, direct = millions(13.5, 14.5), millions(0.5, 0.6)
    load, at_110kv = uniform(random, 27000, 29000) * 100, uniform(random, "0.18", "0.22", 2)
    sources = {"Hydro": millions(6, 7), "Thermal": millions(4, 5), "Import": millions(3.5, 4)}
    lost, abroad, passing = millions(0.5, 0.6), millions(0.5, 0.7), millions(0.1, 0.2)
    at_home = sum(sources.values()) - lost - abroad - passing
    return {
        "format_version": 1,
        "methodology": "hr-transmission-2003",
        "licensee": "Example Transmission",
        "year": year,
        "currency": "HRK",
        "exchange_rate": euro,
        "assets": register,
        "asset_movements": {"categories": movements},
        "financing": {
            "loans": loans,
            "other_debt_interest": millions(40, 60),
            "short_term_interest": millions(10, 25),
            "investment_allowance": cash["planned_investment"] - millions(0, 5),
        },
        "cash_flow": cash | {"previous_year": before},
        "demand": {
            "domestic_mwh": distribution + direct,
            "export_mwh": millions(0.8, 1.2),
            "other_consumption_mwh": millions(0.09, 0.1),
            "domestic_energy": {"distribution_mwh": distribution, "direct_mwh": direct},
            "peak_load": {
                "export_kw": uniform(random, 80_000, 150_000),
                "direct_kw": uniform(random, 100_000, 130_000),
                "distribution_110kv_kw": load * at_110kv,
                "distribution_medium_voltage_kw": load * (1 - at_110kv),
                "distribution_split": {
                    "load_kw": load,
                    "share_at_110kv": at_110kv,
                    "distribution_mva": uniform(random, 1000, 1200, 1),
                    "transmission_mva": uniform(random, 4400, 4700, 1),
                },
            },
        },
        "operating_costs": {
            "items": [
                {"name": name, "kind": kind, "amount": millions(40, 110)}
                for kind, name in COSTS.items()
            ]
        },
        "reactive_energy": {
            "energy_mvarh": millions(0.9, 1.1),
            "price_lipa_per_kvarh": uniform(random, "1.1", "1.4", 2),
        },
        "losses": {
            "energy_mwh": millions(0.52, 0.6),
            "price_eur_per_mwh": uniform(random, 24, 28, 3),
        },
        "past_losses": {
            "year": year - 2,
            "sources": [{"name": name, "energy_mwh": mwh} for name, mwh in sources.items()],
            "energy_mwh": lost,
            "export_mwh": abroad,
            "domestic_mwh": at_home,
            "compensated_mwh": passing,
            "domestic_energy": {"distribution_mwh": at_home - direct, "direct_mwh": direct},
            "price_eur_per_mwh": uniform(random, 20, 26, 2),
            "exchange_rate": euro_before,
        },
        "incentive": {
            "quarters": [
                {"quarter": quarter, "salary_adjustment": uniform(random, "0.03", "0.1", 3)}
                for quarter in sorted(random.sample(range(1, 5), 2))
            ]
        },
        "previous_fees": {
            "inflation": uniform(random, "0.015", "0.035", 3),
            "one_part_fee": uniform(random, "5.8", "6.2", 2),
            "energy_fee": uniform(random, "0.73", "0.77", 2),
            "delivery_400_220kv": uniform(random, "7.6", "8", 2),
            "delivery_110kv": uniform(random, 15, 16, 2),
            "delivery_medium_voltage": uniform(random, 22, 23, 2),
        },
    }


def calculate(filing, put):
    euro = filing["exchange_rate"]
    by_category, depreciation = _register(filing, put)
    depreciation_before = _movements(filing["asset_movements"], put)

    financing = filing["financing"]
    loans = financing["loans"]
    before = [_loan(loan["previous_year"], None, None, put) for loan in loans]
    now = [
        _loan(loan, last["closing"], euro, put) for loan, last in zip(loans, before, strict=True)
    ]
    put(financing, "opening_balance", sum(loan["opening"] for loan in now))
    put(financing, "closing_balance", sum(loan["closing"] for loan in now))
    loan_interest = put(financing, "loan_interest", sum(loan["interest"] for loan in now))

    cash, last = filing["cash_flow"], filing["cash_flow"]["previous_year"]
    closed = _cash(
        last, last["opening_cash"], depreciation_before, last["investment_allowance"], before, put
    )
    allowance = put(cash, "investment_allowance", financing["investment_allowance"])
    _cash(cash, put(cash, "opening_cash", closed), depreciation, allowance, now, put)

    demand = filing["demand"]
    domestic_kwh = demand["domestic_mwh"] * 1000
    billed_kwh = put(demand, "billed_mwh", demand["domestic_mwh"] + demand["export_mwh"]) * 1000
    split = demand["peak_load"]["distribution_split"]
    transformers = split["distribution_mva"] + split["transmission_mva"]
    put(split, "transformer_share", split["distribution_mva"] / transformers)

    reactive, losses = filing["reactive_energy"], filing["losses"]
    kvarh = reactive["energy_mvarh"] * 1000
    reactive_cost = put(reactive, "cost", kvarh * reactive["price_lipa_per_kvarh"] / 100)
    loss_cost = put(losses, "cost", losses["energy_mwh"] * losses["price_eur_per_mwh"] * euro)
    output = billed_kwh / 1000 + demand["other_consumption_mwh"]
    put(losses, "rate", losses["energy_mwh"] / (output + losses["energy_mwh"]))
    _past_losses(filing["past_losses"], put)

    items = filing["operating_costs"]["items"]
    operating = put(filing["operating_costs"], "total", sum(item["amount"] for item in items))
    lines = {
        "depreciation": depreciation,
        "reactive_energy": reactive_cost,
        "losses": loss_cost,
        "other_debt_interest": financing["other_debt_interest"],
        "loan_interest": loan_interest,
        "short_term_interest": financing["short_term_interest"],
        "investment_allowance": financing["investment_allowance"],
    }
    requirement = put(filing, "revenue_requirement", operating + sum(lines.values()))
    columns = [(_part(filing, "costs_per_kwh", key), cost) for key, cost in lines.items()]
    for holder, cost in columns + [(_part(item, "per_kwh"), item["amount"]) for item in items]:
        put(holder, "euro_cents", put(holder, "lipa", cost * 100 / domestic_kwh) / euro)

    one_part = _part(filing, "one_part_fee")
    fee = put(one_part, "fee", requirement * 100 / domestic_kwh)
    put(one_part, "fee_euro_cents", fee / euro)
    put(one_part, "revenue", fee * domestic_kwh / 100)

    two_part = _part(filing, "two_part_fee")
    energy_cost = put(two_part, "energy_cost", loss_cost + reactive_cost)
    energy_fee = put(two_part, "energy_fee", energy_cost * 100 / billed_kwh)
    demand_cost = put(two_part, "demand_cost", requirement - energy_cost)
    monthly = put(two_part, "monthly_demand_cost", demand_cost / 12)
    collected = _cascade(two_part, demand["peak_load"], by_category, depreciation, monthly, put)
    proof = _part(two_part, "revenue")
    put(proof, "total", collected + put(proof, "energy", energy_fee * billed_kwh / 100))

    incentive, extra = filing["incentive"], 0
    base = put(incentive, "base_energy_fee", energy_fee)
    salaries = sum(item["amount"] for item in items if item["kind"] == "salaries")
    for quarter in incentive["quarters"]:
        amount = put(quarter, "amount", salaries / 4 * quarter["salary_adjustment"])
        put(quarter, "energy_fee", base + amount * 100 / (billed_kwh / 4))
        extra += amount
    put(filing, "allowed_revenue", requirement + put(incentive, "total", extra))


def _part(holder, *keys):
    for key in keys:
        holder = holder.setdefault(key, {})
    return holder


def _added(row):
    return row.get("new_assets", 0) + row.get("replacement", 0)


def _closing(row):
    return row["opening_cost"] + _added(row) - row.get("fully_depreciated", 0)


def _depreciate(row, cost, put):
    return put(row, "depreciation", 0 if row["category"] == "land" else cost / row["life_years"])


def _register(filing, put):
    put(filing, "initial_cost", sum(asset["initial_cost"] for asset in filing["assets"]))
    sums = dict.fromkeys(ASSETS, 0)
    for asset in filing["assets"]:
        sums[asset["category"]] += _depreciate(asset, asset["initial_cost"], put)
    section = _part(filing, "depreciation")
    by_category = {kind: put(section, kind, sums[kind]) for kind in ASSETS}
    return by_category, put(section, "total", sum(by_category.values()))


def _movements(movements, put):
    given = ("opening_cost", "accumulated_depreciation", "fully_depreciated")
    rows = []
    for row in movements["categories"]:
        cost, worn = row["opening_cost"], row["accumulated_depreciation"]
        put(row, "share_depreciated", worn / cost)
        net, charge = put(row, "opening_net_value", cost - worn), _depreciate(row, cost, put)
        rows.append(
            {key: row.get(key, 0) for key in (*given, "new_assets", "replacement")}
            | {
                "opening_net_value": net,
                "depreciation": charge,
                "closing_cost": put(row, "closing_cost", _closing(row)),
                "closing_net_value": put(row, "closing_net_value", net - charge + _added(row)),
            }
        )
    total = _part(movements, "total")
    sums = {key: put(total, key, sum(row[key] for row in rows)) for key in rows[0]}
    put(total, "share_depreciated", sums["accumulated_depreciation"] / sums["opening_cost"])
    return sums["depreciation"]


def _loan(year, brought_forward, euro, put):
    if brought_forward is None:
        opening, euro = year["opening_balance"], year.get("exchange_rate")
    else:
        opening = put(year, "opening_balance", brought_forward)
    drawn = put(year, "drawn", year["drawn_eur"] * euro) if "drawn_eur" in year else year["drawn"]
    closing = put(year, "closing_balance", opening + drawn - year["repaid"])
    rate = year["reference_rate"] + year["premium"]
    return {
        "opening": opening,
        "drawn": drawn,
        "repaid": year["repaid"],
        "closing": closing,
        "interest": put(year, "interest", (opening + closing) / 2 * rate),
    }


def _cash(year, opening, depreciation, allowance, loans, put):
    cash = opening + put(year, "interest", opening * year["interest_rate"]) + allowance
    cash += put(year, "depreciation", depreciation)
    cash += put(year, "loans_drawn", sum(loan["drawn"] for loan in loans))
    cash -= put(year, "loans_repaid", sum(loan["repaid"] for loan in loans))
    cash -= year["loan_investment"] + year["planned_investment"] + year["replacement"]
    return put(year, "closing_cash", cash - year["other_debt_repaid"] - year["transfers_to_group"])


def _past_losses(past, put):
    network_input = put(past, "input_mwh", sum(row["energy_mwh"] for row in past["sources"]))
    put(past, "rate", past["energy_mwh"] / network_input)
    delivered = put(past, "delivered_mwh", past["export_mwh"] + past["domestic_mwh"])
    cost = put(past, "cost", past["energy_mwh"] * past["price_eur_per_mwh"] * past["exchange_rate"])
    put(past, "fee_component", put(past, "cost_to_recover", cost) * 100 / (delivered * 1000))


def _cascade(two_part, peaks, by_category, depreciation, monthly, put):
    export, direct = peaks["export_kw"], peaks["direct_kw"]
    high, medium = peaks["distribution_110kv_kw"], peaks["distribution_medium_voltage_kw"]
    served = (export + direct + high + medium, direct + high + medium, medium)

    def allocate(holder, part):
        return put(holder, "monthly_cost", monthly * put(holder, "share", part / depreciation))

    fee = used = per_month = per_year = 0
    for (name, kinds), load in zip(TIERS.items(), served, strict=True):
        tier = _part(two_part, name)
        load = put(tier, "load_served_kw", load)
        for kind in kinds:
            cost = allocate(_part(tier, kind), by_category[kind])
            fee += put(tier[kind], "component", cost / load)
            used += by_category[kind]
        allocate(tier, put(tier, "depreciation", used))
        fee = put(tier, "demand_fee", fee)

        if name == "delivery_110kv":
            revenue = put(tier, "monthly_revenue_direct", fee * direct)
            revenue += put(tier, "monthly_revenue_distribution", fee * high)
        else:
            revenue = fee * (export if name == "delivery_400_220kv" else medium)
        revenue = put(tier, "monthly_revenue", revenue)
        per_month += revenue
        per_year += put(tier, "annual_revenue", revenue * 12)

    proof = _part(two_part, "revenue")
    put(proof, "monthly_demand", per_month)
    return put(proof, "demand", per_year)
