"""The report's calculation in plain arithmetic, and synthetic inputs for it."""

from calendar import isleap
from decimal import Decimal

from support import uniform

MILLION = 10**6


def generate(random):
    def money(low, high):
        return uniform(random, low * MILLION, high * MILLION)

    def tariff(low, high):
        return uniform(random, low, high, 6)

    def modelled(key, low, high):
        now, change = tariff(low, high), tariff("-0.5", "0.5")
        return {key: now, f"{key}_before": now - change, f"{key}_change": change}

    def demand_zone(number, name, low, high):
        return {
            "name": name,
            "zone": number,
            **modelled("peak", -1, 2),
            **modelled("year_round", low, high),
            "gross_kw": uniform(random, 14 * MILLION, 16 * MILLION),
            "hh_kw": uniform(random, 4 * MILLION, 6 * MILLION),
            "nhh_kwh": uniform(random, 6 * 10**9, 7 * 10**9),
            "export_kw": uniform(random, MILLION, 3 * MILLION),
        }

    def band(name, twh, sites):
        return {
            "name": name,
            "consumption_kwh": uniform(random, twh * 10**9, (twh + 9) * 10**9),
            "sites": uniform(random, sites, 2 * sites, 2),
        }

    years = [
        {
            "year": year,
            "revenue_variance": uniform(random, "-0.12", "0.12", 6),
            "output_variance": uniform(random, "-0.12", "0.12", 6),
        }
        for year in range(2020, 2025)
    ]
    mean = sum(year["revenue_variance"] for year in years) / 5
    margin = (1 + max(abs(year["revenue_variance"] - mean) for year in years)) / (
        1 - max(abs(year["output_variance"]) for year in years)
    ) - 1
    licence = {
        "base_revenue": money(1200, 1600),
        "base_index": uniform(random, 280, 290, 4),
        "index": uniform(random, 370, 390, 4),
        "iteration": money(-20, 20),
        "sonia": uniform(random, "0.03", "0.05", 6),
        "previous_allowed": money(1100, 1200),
        "previous_recovered": money(1100, 1200),
        "legacy_mod": money(5, 30),
        "legacy_correction": money(-4, 4),
    }
    return {
        "format_version": 1,
        "methodology": "gb-tnuos-2026",
        "licensee": "Example System Operator",
        "year": 2026,
        "currency": "GBP",
        "onshore_owners": [
            {"name": "Southern Grid", "allowed_revenue": money(3000, 4000)},
            {"name": "Northern Grid", "licence": licence},
        ],
        "offshore_owners": [
            {"name": "East Bank", "revenue": money(500, 550)},
            {"name": "West Bank", "revenue": money(560, 600)},
        ],
        "pass_through": {
            "embedded_offshore": money(1, 2),
            "innovation_fund": money(40, 60),
            "adjustment": money(-10, 20),
            "interconnectors": money(-80, -60),
            "other": money(40, 60),
        },
        "revenue": {"offshore": money(1050, 1150)},
        "generation": {
            "limit": Decimal("2.5"),
            "error_margin": round(margin, 3),
            "exchange_rate": uniform(random, "1.1", "1.25", 6),
            "output_kwh": uniform(random, 190 * 10**9, 230 * 10**9),
            "charging_base_kw": uniform(random, 90 * MILLION, 110 * MILLION),
            "contracted_kw": uniform(random, 115 * MILLION, 130 * MILLION),
            "peak": money(100, 180),
            "shared": money(100, 240),
            "not_shared": money(100, 200),
            "local_circuits": money(40, 60),
            "local_substations": money(20, 30),
            "local_offshore": money(800, 900),
            "pre_existing": money(5, 9),
        },
        "forecast_errors": {"years": years},
        "load_factors": {
            "carbon": Decimal("0.4"),
            "low_carbon": Decimal("0.75"),
            "intermittent": Decimal("0.45"),
        },
        "generation_zones": [
            {
                "name": name,
                "zone": number,
                "peak": tariff(-4, 6),
                "shared": tariff(-10, 25),
                "not_shared": tariff(-5, 20),
            }
            for number, name in enumerate(("Highlands", "Coast"), 1)
        ],
        "offshore_tariffs": [
            {
                "name": "East Bank",
                **modelled("substation", 10, 30),
                **modelled("circuit", 20, 60),
                **modelled("embedded", 1, 4),
            }
        ],
        "demand_zones": [
            demand_zone(1, "North", -30, -10),
            demand_zone(2, "Middle", -3, 3),
            demand_zone(3, "South", 5, 12),
        ],
        "demand": {"agic": tariff(2, 4)},
        "boundary_sites": [
            {"name": "Ford", "zone_1": 2, "zone_2": 3},
            {"name": "Crossroads", "zone_1": 3, "zone_2": 1, "zone_3": 2},
        ],
        "residual": {
            "bands": [
                band("Domestic", 90, 20 * MILLION),
                band("Low voltage", 60, MILLION),
                band("High voltage", 70, 20_000),
            ],
            "unmetered": {"consumption_kwh": uniform(random, 2 * 10**9, 3 * 10**9)},
        },
    }


def calculate(filing, put):
    total = _revenue(filing, put)
    _errors(filing["forecast_errors"], put)
    from_generation = _generation(filing, total, put)
    locational, exports = _demand(filing, put)
    _sites(filing, put)
    residual = filing["residual"]
    from_demand = put(residual, "demand_revenue", total - from_generation)
    put(residual, "demand_share", from_demand / total)
    amount = put(residual, "revenue", from_demand - locational + exports)
    unmetered = residual["unmetered"]
    kwh = sum(part["consumption_kwh"] for part in (*residual["bands"], unmetered))
    days = 366 if isleap(int(filing["year"]) + 1) else 365
    for band in residual["bands"]:
        share = put(band, "share", band["consumption_kwh"] / kwh)
        put(band, "tariff", amount * share / (band["sites"] * days))
    put(unmetered, "share", unmetered["consumption_kwh"] / kwh)
    put(unmetered, "tariff", amount / kwh * 100)


def _owner(owner, put):
    if "licence" not in owner:
        return owner["allowed_revenue"]
    terms = owner["licence"]
    indexed = terms["base_revenue"] * terms["index"] / terms["base_index"]
    adjusted = put(terms, "adjusted_revenue", indexed + terms["iteration"])
    owed = terms["previous_allowed"] - terms["previous_recovered"]
    correction = put(terms, "correction", owed * (Decimal("1.0115") + terms["sonia"]))
    legacy = put(terms, "legacy", sum(v for k, v in terms.items() if k.startswith("legacy_")))
    return put(owner, "allowed_revenue", adjusted + correction + legacy)


def _revenue(filing, put):
    revenue, items = filing["revenue"], filing["pass_through"]
    onshore = put(revenue, "onshore", sum(_owner(o, put) for o in filing["onshore_owners"]))
    put(revenue, "offshore_owners", sum(owner["revenue"] for owner in filing["offshore_owners"]))
    passed = put(revenue, "pass_through", sum(items.values()))
    other = put(revenue, "other_income", passed + revenue["offshore"])
    collected = put(revenue, "to_collect", onshore + other)
    return put(revenue, "total", collected - items["embedded_offshore"])


def _errors(errors, put):
    years = errors["years"]
    systemic = put(errors, "systemic", sum(y["revenue_variance"] for y in years) / len(years))
    adjusted = [put(y, "adjusted_variance", y["revenue_variance"] - systemic) for y in years]
    put(errors, "revenue_error", max(map(abs, adjusted)))
    put(errors, "output_error", max(abs(y["output_variance"]) for y in years))


def _generation(filing, total, put):
    g, factors = filing["generation"], filing["load_factors"]
    euros = g["output_kwh"] / 1000 * g["limit"] * (1 - g["error_margin"])
    cap = put(g, "cap", euros / g["exchange_rate"])
    wider = put(g, "wider", g["peak"] + g["shared"] + g["not_shared"])
    adjustment = put(g, "adjustment", -max(0, wider + g["pre_existing"] - cap))
    per_kw = put(g, "adjustment_tariff", adjustment / g["charging_base_kw"])
    local = g["local_circuits"] + g["local_substations"] + g["local_offshore"]
    revenue = put(g, "revenue", wider + local + adjustment)
    put(g, "share", revenue / total)
    put(g, "average_tariff", revenue / g["charging_base_kw"])
    for zone in filing["generation_zones"]:
        flat = put(zone, "adjustment", per_kw)
        peak, shared, own = zone["peak"], zone["shared"], zone["not_shared"]
        put(zone, "carbon", peak + shared * factors["carbon"] + own * factors["carbon"] + flat)
        put(zone, "low_carbon", peak + shared * factors["low_carbon"] + own + flat)
        put(zone, "intermittent", shared * factors["intermittent"] + own + flat)
    return revenue


def _demand(filing, put):
    demand, zones = filing["demand"], filing["demand_zones"]
    from_hh = from_nhh = to_export = 0
    for zone in zones:
        locational = put(zone, "locational", zone["peak"] + zone["year_round"])
        hh = put(zone, "hh_tariff", max(locational, 0))
        rest = hh * (zone["gross_kw"] - zone["hh_kw"])
        put(zone, "nhh_tariff", rest / zone["nhh_kwh"] * 100)
        export = put(zone, "export_tariff", max(locational + demand["agic"], 0))
        from_hh += hh * zone["hh_kw"]
        from_nhh += rest
        to_export += export * zone["export_kw"]
    keys = "gross_kw", "hh_kw", "nhh_kwh", "export_kw"
    bases = {key: put(demand, key, sum(zone[key] for zone in zones)) for key in keys}
    paid = put(demand, "export_payments", to_export)
    put(demand, "average_hh_tariff", from_hh / bases["hh_kw"])
    put(demand, "average_nhh_tariff", from_nhh / bases["nhh_kwh"] * 100)
    put(demand, "average_export_tariff", paid / bases["export_kw"])
    return put(demand, "locational_revenue", from_hh + from_nhh), paid


def _sites(filing, put):
    zones = {zone["zone"]: zone for zone in filing["demand_zones"]}
    for site in filing["boundary_sites"]:
        fed = [zones.get(site.get(f"zone_{place}")) for place in (1, 2, 3)]
        locational = 0
        for key in ("peak", "year_round"):
            each = [put(site, f"{key}_{n}", z[key] if z else 0) for n, z in enumerate(fed, 1)]
            locational += put(site, key, sum(each) / (3 - fed.count(None)))
        put(site, "hh_tariff", max(locational, 0))
        put(site, "export_tariff", max(locational + filing["demand"]["agic"], 0))
