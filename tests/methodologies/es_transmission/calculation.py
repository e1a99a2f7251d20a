"""Royal Decree 2819/1998 in plain arithmetic, written from the legal text."""

from decimal import Decimal
from math import prod

from support import uniform

MILLION = 10**6


def _table(text):
    """Rows of `heading | heading | value`, with the value as the gazette prints it."""
    rows = [[cell.strip() for cell in line.split("|")] for line in text.strip().splitlines()]
    return {tuple(keys): Decimal(value.replace(".", "").replace(",", ".")) for *keys, value in rows}


ANNEX_I = _table("""
    Iberdrola                              | 13.197
    Unión Eléctrica Fenosa                 | 4.258
    Compañía Sevillana de Electricidad     | 5.292
    Fuerzas Eléctricas de Cataluña         | 3.250
    Empresa Hidroeléctrica del Ribagorzana | 4.075
    Hidroeléctrica del Cantábrico          | 425
    Electra de Viesgo                      | 813
    Eléctricas Reunidas de Zaragoza        | 1.063
    Endesa                                 | 903
    Red Eléctrica de España                | 51.121
""")
ANNEX_II = _table("""
    overhead_lines    | 400 kV | 1            | 24,83
    overhead_lines    | 220 kV | 1            | 14,71
    overhead_lines    | 400 kV | 2            | 39,81
    overhead_lines    | 220 kV | 2            | 23,52
    overhead_lines    | 400 kV | 3            | 49,27
    overhead_lines    | 220 kV | 3            | 29,03
    underground_lines | 220 kV | 1            | 390,22
    underground_lines | 220 kV | 2            | 663,37
    bays              | 400 kV | conventional | 270,66
    bays              | 220 kV | conventional | 132,70
    bays              | 400 kV | shielded     | 338,98
    bays              | 220 kV | shielded     | 229,92
    transformers      | 400 kV | 400 kV       | 1,24
    transformers      | 400 kV | 220 kV       | 1,24
    transformers      | 220 kV | 220 kV       | 1,24
    transformers      | 400 kV | 110-132 kV   | 1,42
    transformers      | 220 kV | 110-132 kV   | 1,98
    transformers      | 220 kV | 66 kV        | 2,82
    transformers      | 220 kV | 45-50 kV     | 3,30
    transformers      | 220 kV | under 36 kV  | 4,17
    reactors                                  | 1,24
""")
ANNEX_IV = _table("""
    lines | 220 kV | 298.264
    lines | 400 kV | 516.533
    bays  | 220 kV | 7.047.037
    bays  | 400 kV | 13.269.570
""")
SUPPORTS = {"standard": 1, "first_of_two": Decimal("1.201"), "second_of_two": Decimal("0.525")}


def generate(random):
    """Inputs of realistic size, with every kind of facility, and closures of both vintages."""
    year = random.choice((1999, 2000, 2001, random.randint(2002, 2008), random.randint(2002, 2008)))
    first = year == 1999

    def millions(low, high):
        return uniform(random, low * MILLION, high * MILLION)

    def percent(low, high, places=1):
        return uniform(random, low, high, places) / 100

    def priced(table):
        return random.choice([key[1:] for key in ANNEX_II if key[0] == table])

    def new(name, **figures):
        return {"name": name, "commissioned": year - 1} | figures

    def overhead(name, low, high):
        voltage, circuits = priced("overhead_lines")
        return new(
            name,
            voltage=voltage,
            circuits=random.randint(3, 4) if circuits == "3" else int(circuits),
            length_km=uniform(random, low, high, 3),
            supports=random.choice(list(SUPPORTS)) if circuits == "1" else "standard",
            capacity_factor=uniform(random, "0.9", "1.2", 5),
        )

    def bays(name, most):
        voltage, design = priced("bays")
        return new(name, voltage=voltage, design=design, count=random.randint(1, most))

    years = [
        {
            "year": past,
            "inflation": percent(1, 4, 3),
            "efficiency_x": percent("0.5", "1.5"),
            "efficiency_y": percent("0.5", "1.5"),
        }
        for past in range(1999, year + 1)
    ]
    voltage, circuits = priced("underground_lines")
    primary, secondary = priced("transformers")
    direct = {
        "overhead_lines": [
            overhead("Long line", 16, 150) | {"extraordinary_costs": millions(20, 200)},
            overhead("Short line", *random.choice((("0.2", 1), (1, 15)))),
        ],
        "underground_lines": [
            new(
                "Cable", voltage=voltage, circuits=int(circuits), length_km=uniform(random, 1, 6, 3)
            )
        ],
        "bays": [
            bays("New substation", 8),
            bays("Old substation", 2) | {"commissioned": 1971, "closed": year - 1},
        ],
        "transformers": [
            new("Bank", primary=primary, secondary=secondary, rating_mva=random.randint(100, 600))
        ],
        "reactors": [new("Reactor", rating_mvar=random.randint(50, 150))],
        "control_centres": [new("Control centre", actual_investment=millions(200, 900))],
        "previous_rates": {"rate_of_return": percent(4, 7, 2)},
        "special_facilities": [
            new(
                "Submarine cable",
                investment=millions(2000, 6000),
                life_years=random.choice((25, 30)),
                maintenance=millions(30, 90),
            )
        ],
        "other_costs": millions(5, 30),
    }
    if year <= 2001:
        direct["mibor"] = {"average": percent(3, 5, 3)}
    else:
        direct["rate_of_return"] = percent(5, 7, 2)
    carried = 0 if first else millions(1500, 2500) * (year - 1999)
    if first:
        direct["previous_rates"]["inflation"] = percent(1, 2)
    else:
        years[-2]["previous_estimate"] = years[-2]["inflation"] - Decimal("0.006")
        direct["inflation_restatement"] = round(carried * Decimal("0.005"))
        direct["bays"].append(bays("Dismantled", 2) | {"commissioned": 1998, "closed": year - 1})
        direct["transfers"] = millions(-100, 300)

    names = random.sample([name for (name,) in ANNEX_I], 2)
    share = percent(20, 90)
    last_index = prod(
        1 + row.get("previous_estimate", row["inflation"]) - row["efficiency_x"]
        for row in years[:-1]
    )
    last_base = (ANNEX_I[names[0],] + ANNEX_I[names[1],] * share) * MILLION * last_index
    filing = {
        "format_version": 1,
        "methodology": "es-transmission-1998",
        "licensee": "Example Transmission",
        "year": year,
        "currency": "ESP",
        "indexation": {"years": years},
        "base_1998": {
            "companies": [{"company": names[0]}, {"company": names[1], "share": share}],
            "transferred": False,
        },
        "previous_year": {
            "indexed_base": round(last_base),
            "tendered_assets": 0 if first else millions(100, 300),
            "direct_assets": carried,
        },
        "tendered_assets": {
            "awards": [
                {"name": name, "commissioned": random.randint(1998, year - 1), "cost": cost}
                for name, cost in (("North", millions(80, 200)), ("South", millions(80, 200)))
            ]
        },
        "direct_assets": direct,
        "availability": {
            "actual": percent(96, 99, 3),
            "target": percent(97, 98),
            "weight": random.choice((1, Decimal("0.5"))),
        },
        "remuneration": {},
    }
    return filing if first else filing | {"reporting": {"reported_on": f"{year - 1}-11-20"}}


def calculate(filing, put):
    """Works in pesetas."""
    years = filing["indexation"]["years"]
    investment_index = prod(1 + row["inflation"] * 3 / 4 for row in years)
    maintenance_index = prod(1 + row["inflation"] - row["efficiency_y"] for row in years)
    indices = (
        put(filing["indexation"], "investment_index", investment_index),
        put(filing["indexation"], "maintenance_index", maintenance_index),
    )

    base = filing["base_1998"]
    held = sum(ANNEX_I[row["company"],] * row.get("share", 1) for row in base["companies"])
    cost = put(base, "cost", held * MILLION)
    index = put(base, "index", prod(1 + row["inflation"] - row["efficiency_x"] for row in years))
    old_assets = put(base, "indexed", cost * index)

    tenders = filing["tendered_assets"]
    tendered = put(tenders, "total", sum(award["cost"] for award in tenders.get("awards", ())))
    direct = _direct_assets(filing, indices, put)

    availability = filing["availability"]
    gain = (availability["actual"] - availability["target"]) / availability["target"]
    index = put(availability, "index", availability["weight"] * gain)
    incentive = put(availability, "incentive", index * sum(filing["previous_year"].values()))

    new_assets = put(filing["remuneration"], "new_assets", tendered + direct)
    put(filing["remuneration"], "total", old_assets + new_assets + incentive)


def _direct_assets(filing, indices, put):
    direct, years = filing["direct_assets"], filing["indexation"]["years"]
    if filing["year"] <= 2001:
        rate = put(direct, "rate_of_return", direct["mibor"]["average"] + Decimal("0.01"))
    else:
        rate = direct["rate_of_return"]

    added, closed = direct.get("other_costs", 0), 0
    for row, value, life, maintenance in _facilities(direct, years, indices, put):
        annual = put(row, "depreciation", value / life)
        annual += put(row, "return_on_investment", value * rate)
        annual = put(row, "investment_cost", annual)
        if maintenance is not None:
            overheads = put(row, "overheads", maintenance * 7 / 100)
            annual += put(row, "operating_cost", maintenance + overheads)
        annual = put(row, "remuneration", annual)
        if "closed" not in row:
            added += annual
        elif row["commissioned"] > 1997:
            closed += annual

    earlier = filing["previous_year"]["direct_assets"] + direct.get("inflation_restatement", 0)
    earlier *= 1 + years[-1]["inflation"] - years[-1]["efficiency_y"]
    total = put(direct, "additions", added) + put(direct, "carried_forward", earlier)
    return put(
        direct, "total", total - put(direct, "closures", closed) + direct.get("transfers", 0)
    )


def _facilities(direct, years, indices, put):
    """Each facility's row, investment value, life and O&M."""
    investment_index, maintenance_index = indices

    def valued(row, units, *headings):
        unit = put(row, "unit_investment", ANNEX_II[headings] * investment_index)
        return put(row, "investment", unit * units * MILLION + row.get("extraordinary_costs", 0))

    for table in ("overhead_lines", "underground_lines"):
        for row in direct.get(table, ()):
            length = weighted = row["length_km"]
            if table == "overhead_lines":
                short = put(row, "length_factor", _short_line_factor(length))
                weighted = length * row["capacity_factor"] * SUPPORTS[row["supports"]] * short
            value = valued(row, weighted, table, row["voltage"], str(min(int(row["circuits"]), 3)))
            unit = put(
                row, "unit_maintenance", ANNEX_IV["lines", row["voltage"]] * maintenance_index
            )
            yield row, value, 40, put(row, "maintenance", unit * row["circuits"] * length)

    for row in direct.get("bays", ()):
        value = valued(row, row["count"], "bays", row["voltage"], row["design"])
        pesetas = ANNEX_IV["bays", row["voltage"]] * maintenance_index
        unit = put(row, "unit_maintenance", pesetas / MILLION)
        yield row, value, 40, put(row, "maintenance", unit * row["count"] * MILLION)

    for row in direct.get("transformers", ()):
        value = valued(row, row["rating_mva"], "transformers", row["primary"], row["secondary"])
        yield row, value, 40, None

    for row in direct.get("reactors", ()):
        yield row, valued(row, row["rating_mvar"], "reactors"), 40, None

    if rates := direct.get("previous_rates"):
        before = (
            put(rates, "inflation", years[-2]["inflation"]) if years[1:] else rates["inflation"]
        )
        prices = (1 + before * 3 / 4) * (1 + years[-1]["inflation"] * 3 / 4)
        for row in direct["control_centres"]:
            value = row["actual_investment"] * (1 + rates["rate_of_return"]) * prices
            yield row, put(row, "investment", value), 14, None

    for row in direct.get("special_facilities", ()):
        yield row, row["investment"], row["life_years"], row["maintenance"]


def _short_line_factor(length):
    if length < 1:
        return Decimal("1.5")
    return 1 + (15 - length) / 28 if length < 15 else 1
