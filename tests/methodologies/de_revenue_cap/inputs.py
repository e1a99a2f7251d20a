"""The inputs of a correct filing with every stage, whose prices collect its cap."""

from decimal import Decimal as D  # noqa: N817

from methodologies.de_revenue_cap.calculation import SERIES, calculate
from support import uniform

INDEX = {2024: "110.2", 2025: "116.7", 2026: "119.3", 2027: "121.9"}
TAX = {"tax_base_rate": D("0.035"), "tax_multiplier": D("4.1")}
KINDS = "below_2500", "from_2500"


def rows(keys, *values):
    return [
        {k: D(v) if type(v) is int else v for k, v in zip(keys.split(), row, strict=False)}
        for row in values
    ]


def state(holder, key, value):
    holder[key] = D(value)
    return holder[key]


def generate(random, year=None):
    year = year or random.choice(list(INDEX))

    def about(thousands):
        return uniform(random, 900 * thousands, 1100 * thousands)

    filing = {
        "format_version": 1,
        "methodology": "de-revenue-cap-2024",
        "licensee": "Example Netz",
        "year": D(year),
        "currency": "EUR",
        "assets_open_at_zero": random.random() < 0.3,
        "contributions_open_at_zero": random.random() < 0.3,
        "costs": costs(about, random.choice([6000, 16000])),
        "markup": markup(about, year),
        "account": account(about, year),
    }
    filing["cap"] = cap(about, year, filing["costs"])
    calculate(filing, state)
    filing["account"]["annuity"] = annuity(filing["account"])
    filing["pricing"] = {"street_lighting": D(90_000)}
    filing["levels"] = levels(filing["cap"]["total"] - 90_000)
    return filing


def costs(about, debt):
    assets = rows(
        "name group year cost life_years",
        ("Substation site", "land", 1978, about(200), 0),
        ("Depot", "operating-buildings", 1985, about(1500), 50),
        ("Cables, town centre", "mv-cables", 1992, about(14000), 40),
        ("Cables, estates", "lv-cables", 2001, about(16000), 45),
        ("Rural line", "mv-overhead-lines", 1994, about(2500), 30),
        ("Old stations", "local-stations", 1980, about(2000), 30),
        ("Cables, north", "lv-cables", 2006, about(9000), 40),
        ("New stations", "local-stations", 2014, about(7000), 35),
        ("Transformers", "local-transformers", 2021, about(1800), 30),
        ("Billing system", "software", 2019, about(600), 5),
        ("Switching station", "under-construction", 2021, about(400), 0),
    )
    return {
        "assets": assets,
        "contributions": rows(
            "year kind amount",
            (2004, "construction", about(1200)),
            (2015, "construction", about(1500)),
            (2021, "connection", about(300)),
        ),
        "life_changes": rows("name year earlier_life_years", ("Cables, town centre", 2004, 35)),
        "index_factors": [
            {"series": SERIES[a["group"]], "year": a["year"], "index": index, "base_index": D(128)}
            for a, index in zip(assets[1:5], map(D, ("61.3", "88.4", "86.9", "84.2")), strict=True)
        ],
        "balance_sheet": rows(
            "name kind opening closing",
            ("Receivables", "current-assets", about(1500), about(1500)),
            ("Special reserves", "special-reserves-tax", about(40), about(40)),
            ("Pensions", "provisions", about(2000), about(2000)),
            ("Suppliers", "trade-payables", about(700), about(700)),
            ("Bank loans", "debt", about(debt), about(debt)),
        ),
        "rates": {
            "new_assets": D("0.0507"),
            "old_assets": D("0.0351"),
            "public_yield": D("0.0063"),
            "corporate_yield": D("0.0225"),
            **TAX,
            "trade_tax": D("0.1435"),
        },
        "capital": {"debt_interest": about(debt // 50)},
        "expenses": rows(
            "name kind amount",
            ("Maintenance", "materials", about(2200)),
            ("Staff", "personnel", about(3600)),
            ("Energy for losses", "losses", about(700)),
            ("Upstream network", "upstream", about(5000)),
            ("Decentralised feed-in", "avoided-charges", about(400)),
        ),
        "income": rows("name amount", ("Own work capitalised", about(500))),
    }


def markup(about, year):
    years = range(2022, year + 1)
    return {
        "applied_on": f"{year - 1}-06-27",
        **TAX,
        "assets": rows(
            "name group year cost life_years",
            *((f"Cables of {y}", "lv-cables", y, about(2000), 40) for y in years),
            ("Planning software", "software", 2022, about(150), 3),
            ("Station site", "land", 2023, about(80), 0),
            ("Feeder", "under-construction", year, about(500), 0),
        ),
        "contributions": rows(
            "year kind amount", *((y, "construction", about(200)) for y in (2022, year))
        ),
        "years": rows(
            "year equity_rate debt_rate",
            *((y, D("0.0507"), D("0.0171")) for y in years if y < 2024),
            *((y, D("0.0695"), D("0.039")) for y in years if y >= 2024),
        ),
    }


def cap(about, year, costs):
    spent = {row["kind"]: row["amount"] for row in costs["expenses"]}
    released = sum(row["amount"] for row in costs["contributions"]) / 20
    return {
        "simplified": False,
        "permanent_costs": rows(
            "item base_year amount cost_year",
            ("upstream", spent["upstream"], about(6500), year),
            ("avoided-charges", spent["avoided-charges"], about(300), year),
            ("staff-benefits", about(450), about(500), year - 2),
            ("released-contributions", -released, -about(140), year),
        ),
        "benchmarks": rows("method value", ("DEA", D("0.8712")), ("SFA", D("0.9034"))),
        "base_price_index": D("103.1"),
        "price_index": D(INDEX[year]),
        "productivity_rate": D("0.0086"),
        "productivity_factor": round(D("1.0086") ** (year - 2023) - 1, 9),
        "quality": -about(30),
        "volatile_costs": rows("item base_year amount", ("losses", spent["losses"], about(1300))),
        "annuities": rows(
            "year amount", *((y, about(60)) for y in range(max(2021, year - 5), year - 2))
        ),
        "transition_difference": about(50),
        "adjustments": rows(
            "name amount decision", ("Network taken over", about(120), "Example Decision 7/2023")
        ),
    }


def account(about, year):
    allowed = about(15000)
    attainable = allowed - about(900)
    return {
        "year": D(year - 2),
        "applied_on": f"{year - 1}-12-15",
        "allowed_revenue": allowed,
        "attainable_revenue": attainable,
        "achieved_revenue": attainable - about(10),
        "costs": rows(
            "item planned actual",
            ("upstream", D(6_000_000), 6_000_000 - about(250)),
            ("losses", about(1000), about(1000)),
        ),
        "metering": -about(8),
        "approved_markup": about(300),
        "actual_markup": about(280),
        "interest_rate": D("0.0092"),
    }


def annuity(account):
    """The sum that, paid at the middle of three years, leaves nothing: found by trying two."""
    rate = account["interest_rate"]

    def left(paid):
        balance = account["balance"] * (1 + rate) * (1 + rate)
        for _ in range(3):
            balance += rate * (balance + balance - paid) / 2 - paid
        return balance

    return round(left(0) / (left(0) - left(1)), 2)


def levels(revenue):
    """Three levels on one simultaneity function, which is 0.15, 0.687 and 1 at its corners."""
    lines = (D("0.15"), D("0.0002148")), (D("0.562"), D("0.00005"))
    sold = {
        "MS": [("below_2500", 9_000, 13_000_000), ("from_2500", 16_000, 72_000_000)],
        "MS/NS": [("below_2500", 2_000, 3_000_000), ("from_2500", 2_500, 10_000_000)],
        "NS": [("from_2500", 4_000, 14_000_000), ("no_load_metering", 60_000, 105_000_000, 34_000)],
    }
    draws = {
        "MS": (58_000, 228_000_000),
        "MS/NS": (37_000, 138_000_000),
        "NS": (34_000, 123_000_000),
    }

    def degree(kw, kwh):
        start, slope = lines[kwh >= 2500 * kw]
        return start + slope * kwh / kw

    found, above, cent = [], 0, D("0.01")
    for level, below, share in (("MS", "MS/NS", 55), ("MS/NS", "NS", 12), ("NS", None, 33)):
        drawn = [row[1:3] for row in sold[level]] + ([draws[below]] if below else [])
        peak = round(sum(kw * degree(kw, kwh) for kw, kwh in drawn), 3)
        own = round((revenue - 3 * 150_000) * share / 100, 2)
        (draw,) = rows("peak_kw energy_kwh", draws[level])
        if above:
            draw["degree"] = round(degree(*draws[level]), 8)
        above = (own + above * draw.get("degree", 0) * draw["peak_kw"]) / peak
        row = {"level": level}
        for key, (start, slope) in zip(KINDS, lines, strict=True):
            row[key] = {
                "capacity_price": (above * start).quantize(cent),
                "energy_price": (100 * above * slope).quantize(cent),
            }
        row["cascade"] = {
            "own_costs": own,
            "peak_kw": peak,
            "draw": draw,
            "sales": rows("system peak_kw energy_kwh connections", *sold[level]),
            "metering_costs": D(150_000),
            "meters": rows("name charge count", ("Meter", *((5, 30_000), (500, 300))[bool(below)])),
        }
        found.append(row)
    _, kw, kwh, connections = sold["NS"][1]
    price = (100 * (above * kw * degree(kw, kwh) - 72 * connections) / kwh).quantize(cent)
    row["no_load_metering"] = {"base_price": D(72), "energy_price": price}
    row["module_1"] = {"reduction": (D("67.23") + D("7.5") * price).quantize(cent)}
    return found
