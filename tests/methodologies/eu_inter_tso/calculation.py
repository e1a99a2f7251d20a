"""Settlements among three countries, and the annex in plain arithmetic."""

from decimal import Decimal

from support import uniform

KEYS = ("imports", "exports", "third_imports", "third_exports")
EXCLUDED = ("excluded_imports", "excluded_exports")


def generate(random):
    """A few long periods stand for the hours."""
    countries = []
    for name in ("Northland", "Midland", "Southland"):
        hours = [
            {"hour": f"Period {n}", "load": uniform(random, 10**7, 10**8)}
            | {key: uniform(random, 2 * 10**6, 9 * 10**6) for key in KEYS[:2]}
            | {key: uniform(random, 0, 2 * 10**6) for key in KEYS[2:]}
            | {key: uniform(random, 0, 10**6) for key in EXCLUDED}
            for n in range(3)
        ]
        own = uniform(random, 10**6, 2 * 10**6)
        losses = {
            "actual": own + uniform(random, -(10**5), 4 * 10**5),
            "without_transit": own,
            "price": uniform(random, 40, 90, 2),
        }
        scheduled = uniform(random, 10**6, 5 * 10**6)
        countries.append(
            {"name": name, "hours": hours, "losses": losses, "third_scheduled": scheduled}
        )
    fund = {
        "transit_basis": random.choice(["hourly", "hourly", "yearly"]),
        "net_flow_basis": random.choice(["hourly", "yearly"]),
        "third_country_fee": uniform(random, "0.5", "1.5", 1),
        "countries": countries,
    }
    if random.random() < 0.3:
        fund |= {"determined_sum": 120_000_000, "decision": "An example"}
    return {
        "format_version": 1,
        "methodology": "eu-inter-tso-2010",
        "licensee": "Example Fund",
        "year": 2025,
        "currency": "EUR",
        "fund": fund,
        "producer_charges": [
            {
                "state": random.choice(["Sweden", "Romania", "Ireland"]),
                "paid": uniform(random, 7 * 10**7, 11 * 10**7),
                "connection": uniform(random, 0, 10**7),
                "ancillary_services": uniform(random, 0, 10**7),
                "losses": uniform(random, 0, 10**7),
                "injected": uniform(random, 10**8, 2 * 10**8),
            }
        ],
    }


def transit_of(flows):
    inward = flows["imports"] - flows.get("excluded_imports", 0) + flows.get("third_imports", 0)
    outward = flows["exports"] - flows.get("excluded_exports", 0) + flows.get("third_exports", 0)
    return min(inward, outward)


def net_flow_of(flows):
    imports, exports, third_in, third_out = (flows.get(key, 0) for key in KEYS)
    if exports > imports:
        return exports - imports - min(max(third_in - third_out, 0), exports - imports)
    return imports - exports - min(max(third_out - third_in, 0), imports - exports)


def _flows(fund, country, put):
    """The year's flows, as the filer goes on with them."""
    year, hours = dict(country), country.get("hours")
    for key in (*KEYS, *EXCLUDED, "load") if hours else ():
        year[key] = put(country, key, sum(hour.get(key, 0) for hour in hours))
    for key, of in (("transit", transit_of), ("net_flow", net_flow_of)):
        if fund[f"{key}_basis"] == "yearly":
            year[key] = put(country, key, of(year))
        elif hours:
            year[key] = put(country, key, sum(map(of, hours)))
    return year


def _settle(fund, put):
    countries = fund["countries"]
    years = [_flows(fund, country, put) for country in countries]
    for key in ("imports", "exports"):
        put(fund, key, sum(year[key] for year in years))
    pot = put(fund, "infrastructure_sum", fund.get("determined_sum", 100_000_000))
    weights = [Decimal(y["transit"]) ** 2 / (y["load"] + y["transit"]) for y in years]
    for country, year, weight in zip(countries, years, weights, strict=True):
        losses = country["losses"]
        energy = put(losses, "from_transit", losses["actual"] - losses["without_transit"])
        year["losses"] = put(losses, "compensation", energy * losses["price"])
        share = Decimal(year["transit"]) / sum(y["transit"] for y in years)
        by_transit = put(country, "transit_factor", share)
        by_load = put(country, "load_factor", weight / sum(weights))
        year["grid"] = put(
            country, "infrastructure_compensation", pot * (3 * by_transit + by_load) / 4
        )
        levied = fund.get("third_country_fee", 0) * country.get("third_scheduled", 0)
        year["fees"] = put(country, "fees", levied)
    losses = put(fund, "loss_compensation", sum(year["losses"] for year in years))
    total = put(fund, "total", pot + losses)
    paid = fees = put(fund, "fees", sum(year["fees"] for year in years))
    for country, year in zip(countries, years, strict=True):
        due = (total - fees) * year["net_flow"] / sum(y["net_flow"] for y in years)
        due = put(country, "contribution", due)
        put(country, "net_position", year["losses"] + year["grid"] - due - year["fees"])
        paid += due
    put(fund, "payments_in", paid)


def calculate(filing, put):
    if "fund" in filing:
        _settle(filing["fund"], put)
    for row in filing.get("producer_charges", ()):
        left_out = sum(row.get(key, 0) for key in ("connection", "ancillary_services", "losses"))
        put(row, "average", Decimal(row["paid"] - left_out) / row["injected"])
