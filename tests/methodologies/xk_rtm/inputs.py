"""Random inputs on the scale of Kosovo's power system around 2009."""

from decimal import Decimal

from support import uniform

COLUMNS = {
    "t_minus_2_actual": -2,
    "t_minus_1_allowed": -1,
    "t_minus_1_actual": -1,
    "t_requested": 0,
    "t_plus_1_indicative": 1,
    "t_plus_2_indicative": 2,
}
PERIODS = ("winter_high", "winter_low", "summer_high", "summer_low")
DIVISIONS = ("head_office", "mining", "generation", "distribution")

# Thousands of euros: operating costs, capex, RAB, RABf. Then the remaining life, and staff.
BUSINESSES = {
    "kostt": (5200, 14000, 62000, 16000, 22, None),
    "head_office": (6500, 900, 5000, 1500, 8, None),
    "mining": (31000, 36000, 105000, 42000, 14, 3300),
    "generation": (33000, 24000, 190000, 38000, 16, 1600),
    "distribution": (15500, 12000, 88000, 21000, 19, 1500),
}
DEDUCTIONS = {
    "kostt": {"itc_revenue": 900, "eligible_charges": 1100, "connection_charges": 60},
    "mining": {"lignite_sales": 700},
    "distribution": {"eligible_charges": 250, "connection_charges": 800},
}
# Voltage, metering, customers, their weighting, GWh, load duration, and use in high periods.
CATEGORIES = {
    "Industry 110 kV": ("110kv", "demand", 3, 40, 85, 6500, "0.58"),
    "Industry 35 kV": ("35kv", "demand", 16, 10, 42, 5200, "0.64"),
    "Industry 10 kV": ("10kv", "demand", 240, 6, 170, 5000, "0.66"),
    "Large commercial": ("0.4kv", "demand", 1300, 3, 185, 4600, "0.69"),
    "Small commercial": ("0.4kv", "two_rate", 54000, "1.4", 390, 4400, "0.68"),
    "Households two-rate": ("0.4kv", "two_rate", 268000, 1, 1440, 4100, "0.61"),
    "Households one-rate": ("0.4kv", "one_rate", 66000, "0.8", 290, 4000, "0.62"),
    "Public lighting": ("0.4kv", "one_rate", 650, 1, 11, 4000, "0.3"),
}


def near(random, size, places=0, spread="0.04"):
    size, spread = Decimal(size), Decimal(spread)
    return uniform(random, size * (1 - spread), size * (1 + spread), places)


def application(random, review, entered_reactive):
    """Both applicants' inputs, apart from those that are copied from results."""
    three_year = review == "three_year"
    columns = list(COLUMNS)[: 6 if three_year else 5]
    years = [_year(random, column, three_year) for column in columns]
    year = random.randint(2009, 2010)
    categories = [_category(random, name, entered_reactive) for name in CATEGORIES]
    _match_totals(years[3], categories)
    return {
        "format_version": 1,
        "methodology": "xk-rtm-2008",
        "licensee": "Example Power",
        "year": year,
        "currency": "EUR",
        "applicant": "both",
        "stage": "requested",
        "review": review,
        "wacc_basis": "real" if three_year else "nominal",
        "years": years,
        "corrections": {"lending_rate": near(random, "0.138", 4)},
        "allowed_collection_rate": random.choice([Decimal(1), Decimal("0.97")]),
        "tuos": {
            "market_operator_revenue": near(random, 380_000),
            "upper_level_share": Decimal("0.34"),
            "lower_level_share": Decimal("0.47"),
            "system_operator_share": Decimal("0.19"),
            "peak_demand_kw": near(random, 1_020_000),
            "upper_level_demand_kw": near(random, 72_000),
        },
        "categories": categories,
        "duos": _duos(random, year, entered_reactive),
        "retail": _retail(random),
        "financial": {
            "vat_rate": Decimal("0.16"),
            "default_vat_share": Decimal("0.6"),
            "vat_period_months": 1,
            "accounts": [_accounts(random, "kostt", 1), _accounts(random, "kek", 7)],
        },
    }


def _year(random, column, three_year):
    growth = Decimal("1.03") ** COLUMNS[column]

    def thousands(size, spread="0.04"):
        return near(random, size * 1000 * growth, spread=spread)

    year = {"column": column, "energy_balance": _balance(random, column, thousands)}
    if three_year and COLUMNS[column] >= 0:
        year["asset_indexation"] = near(random, "0.03", 3, "0.3")
    prices = {"ipp": 36, "imports": 78, "exports": 31, "eligible_customers": 38}
    year["power_prices"] = {key: near(random, price, 2) for key, price in prices.items()}
    for key, (costs, capex, rab, rabf, life, staff) in BUSINESSES.items():
        spent = thousands(capex * (Decimal("0.92") if column == "t_minus_1_actual" else 1))
        business = year[key] = {
            "operating_costs": thousands(costs),
            "capex": {
                "total": spent,
                "grants": near(random, spent * Decimal("0.35"), spread="0.2"),
                "loans": near(random, spent * Decimal("0.4")),
            },
            "asset_life": near(random, life, 1),
            "wacc": near(random, "0.085" if three_year and COLUMNS[column] >= 0 else "0.095", 3),
            "rab": {},
            "rabf": {},
            "other_revenues": thousands(Decimal(costs) / 50),
            "subsidies": thousands(500, "0.3") if key in ("kostt", "mining") else Decimal(0),
        }
        business |= {name: thousands(size, "0.2") for name, size in DEDUCTIONS.get(key, {}).items()}
        if staff:
            business["employees"] = near(random, staff)
        if column in ("t_minus_2_actual", "t_minus_1_allowed"):
            invested = Decimal(capex if column == "t_minus_1_allowed" else 0)
            business["rab"]["opening"] = thousands(rab + invested / 2)
            business["rabf"]["opening"] = thousands(rabf + invested / 2)
    year["kostt"]["ancillary_services"] = thousands(1400)
    year["supply"] = {
        "employees": near(random, 1100),
        "customers": thousands(390),
        "cost_per_customer": near(random, 17, 2),
        "margin_rate": Decimal("0.03"),
        "other_revenues": thousands(400),
        "subsidies": thousands(30000, "0.05"),
        "social_case_subsidies": thousands(4500),
    }
    return year


def _balance(random, column, gwh):
    balance = {
        "kek_generation_mwh": gwh(4650, "0.01"),
        "ipp_generation_mwh": gwh(85),
        "exports_mwh": gwh(190),
        "transit_imports_mwh": gwh(2400),
        "transit_losses_mwh": gwh(32),
        "regulated_direct_sales_mwh": gwh(85),
        "eligible_direct_sales_mwh": gwh(510),
        "kek_own_use_mwh": gwh(115),
        "distribution": {
            "technical_loss_rate": near(random, "0.17", 3, "0.02"),
            "non_technical_loss_rate": near(random, "0.24", 3, "0.02"),
            "eligible_sales_mwh": gwh(20),
        },
    }
    if COLUMNS[column] < 0:
        return balance | {"imports_mwh": gwh(640), "transmission_losses_mwh": gwh(205)}
    balance["distribution"]["sales_mwh"] = gwh(2548, "0.01")
    return balance | {"transmission_loss_factor": uniform(random, "1.038", "1.042", 4)}


def _category(random, name, entered_reactive):
    voltage, metering, customers, weighting, gwh, hours, high = CATEGORIES[name]
    sales = near(random, gwh * 1000, spread="0.01") * 1000
    row = {
        "name": name,
        "voltage": voltage,
        "metering": metering,
        "customers": near(random, customers, spread="0.01") + 1,
        "customer_weighting": Decimal(weighting),
        "sales_kwh": sales,
        "coincident_demand_kw": near(random, sales / hours),
        "standing": {},
        "average_tariff": {"previous": near(random, "0.058", 4, "0.1")},
    }
    winter, high = Decimal("0.57"), Decimal(high)
    shares = [near(random, s, 4) for s in (winter * high, winter * (1 - high), (1 - winter) * high)]
    for period, share in zip(PERIODS, [*shares, 1 - sum(shares)], strict=True):
        row[period] = {"share_of_sales": share}
    if metering == "demand":
        row["demand"] = {"chargeable_kw": near(random, row["coincident_demand_kw"] * 14)}
    if metering == "demand" and voltage != "110kv":
        row["reactive"] = {"metered_kvarh": near(random, sales * Decimal("0.12"))}
        if not entered_reactive:
            row["reactive"] |= {
                "35kv": {"share_of_level_35kv": Decimal(1)},
                "10kv": {"share_of_level_10kv": Decimal("0.6")},
                "0.4kv": {"share_of_level_10kv": Decimal("0.4"), "share_of_level_low": Decimal(1)},
            }[voltage]
    if name.startswith("Households"):
        first, second = near(random, "0.42", 3), near(random, "0.35", 3)
        shares = {"first": first, "second": second, "third": 1 - first - second}
        row["household"] = True
        row["blocks"] = [{"block": key, "share_of_sales": share} for key, share in shares.items()]
        row["bills"] = [
            {"name": "150 kWh a month", "first_block_kwh": 150, "previous": near(random, 8, 2)},
            {
                "name": "800 kWh a month",
                "first_block_kwh": 200,
                "second_block_kwh": 400,
                "third_block_kwh": 200,
                "previous": near(random, 50, 2),
            },
        ]
    return row


def _match_totals(requested, categories):
    balance = requested["energy_balance"]
    direct, *others = (row["sales_kwh"] / 1000 for row in categories)
    balance["regulated_direct_sales_mwh"] = direct
    network = balance["distribution"]
    network["sales_mwh"] = sum(others) + network["eligible_sales_mwh"]
    requested["supply"]["customers"] = sum(row["customers"] for row in categories)


def _duos(random, year, entered_reactive):
    def level(sales, technical, commercial, invested, upkeep, coincidence):
        return {
            "sample_year": [
                {
                    "name": name,
                    "sales_mwh": near(random, sales * 1000 * sold),
                    "technical_losses_mwh": near(random, technical * 1000 * Decimal(lost)),
                    "commercial_losses_mwh": near(random, commercial * 1000 * sold),
                }
                for name, sold, lost in (("Substations", 0, "0.2"), ("Network", 1, "0.8"))
            ],
            "investments": [
                {
                    "year": year + ahead,
                    "amount": near(random, invested * 1000, spread="0.3"),
                    "incremental_load_kw": near(random, 24000, spread="0.2"),
                }
                for ahead in range(4)
            ],
            "operation_and_maintenance": near(random, upkeep, 2),
            "coincidence_factor": Decimal(coincidence),
        }

    duos = {
        "transit_share_35kv": near(random, "0.55", 2),
        "level_35kv": level(40, 70, 2, 2700, 3, "0.97"),
        "level_10kv": level(160, 290, 25, 3900, 4, "0.95"),
        "level_low": level(2150, 360, 980, 4700, 6, "0.9"),
    }
    return duos | ({"entered_reactive_charge": Decimal("0.0066")} if entered_reactive else {})


def _retail(random):
    srmc = dict(zip(PERIODS, (62, 31, 44, 22), strict=True))
    retail = {period: {"srmc": near(random, price, 2)} for period, price in srmc.items()}
    return retail | {"average_tariff": {"previous": near(random, "0.058", 4)}}


def _accounts(random, enterprise, size):
    def thousands(amount):
        return near(random, amount * 1000 * size)

    def loan(name, schedule, years):
        return {
            "name": name,
            "opening": thousands(5000),
            "interest_rate": near(random, "0.06", 4, "0.3"),
            "years_left": years,
            "schedule": schedule,
        }

    loans = [loan("Budget loan", "equal_principal", 12), loan("Bank loan", "annuity", 8)]
    loans[0]["drawn"] = thousands(5500)
    sheet = {"fixed_assets": thousands(70000), "working_capital": thousands(2500)}
    sheet["cash"] = thousands(3000)
    assets, vat = sum(sheet.values()), thousands(150)
    sheet |= {"vat_owed": vat, "equity": assets - vat - sum(loan["opening"] for loan in loans)}
    return {
        "enterprise": enterprise,
        "purchases_vat_share": Decimal("0.9"),
        "loans": loans,
        "opening_balance_sheet": sheet,
        "income_statement": {
            "actual_collection_rate": Decimal(1 if enterprise == "kostt" else "0.86"),
            "depreciation": thousands(3800),
            "profit_tax": thousands(120) if enterprise == "kostt" else Decimal(0),
        },
        "cash_flow": {"working_capital_increase": thousands(200)},
    }
