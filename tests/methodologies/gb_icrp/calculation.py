"""The slides' calculation without a solver: networks are built around a known optimum.

On a tree each circuit carries what lies beyond it, and marginal km follow the flows. A further
circuit that is longer than its ends' difference in marginal km carries nothing.
"""

from decimal import Decimal

from support import uniform


def generate(random):
    generation = [random.randint(20, 60) * 100 + 1, random.randint(5, 20) * 100 + 2, 0, 304, 0]
    # The odd last digits keep any branch from balancing by itself.
    demand = [0, random.randint(1, 4) * 100, 1010, 0, 0]
    demand[4] = sum(generation) - sum(demand)
    nodes = [
        {"name": name, "zone": zone, "generation_mw": g, "demand_mw": d}
        for name, zone, g, d in zip(
            ("Moor", "Dale", "Ford", "Cliff", "Port"),
            ("North", "North", "South", "South", "South"),
            generation,
            demand,
            strict=True,
        )
    ]
    circuits = [
        _circuit(nodes[random.randrange(index)], nodes[index], uniform(random, 40, 300, 1))
        for index in range(1, 5)
    ]
    km, _ = _on_the_tree(nodes, circuits)
    level = uniform(random, -50, 50, 1)
    for node in nodes:
        node["marginal_km"] = km[node["name"]] + level
    circuits.append(_circuit(nodes[4], nodes[0], abs(km["Port"]) + uniform(random, 5, 90, 1)))

    def zones(key):
        totals = {z: sum(n[key] for n in nodes if n["zone"] == z) for z in ("North", "South")}
        return {
            "zones": [
                {"name": zone, "charging_base_kw": mw * random.randint(950, 1100)}
                for zone, mw in totals.items()
            ]
        }

    return {
        "format_version": 1,
        "methodology": "gb-icrp-2003",
        "licensee": "Example Grid",
        "year": 2003,
        "currency": "GBP",
        "nodes": nodes,
        "circuits": circuits,
        "transport": {"reference_node": random.choice(nodes)["name"]},
        "allowed_revenue": uniform(random, 60_000_000, 90_000_000),
        "expansion": {
            "replacement_cost": uniform(random, 100, 200, 2),
            "annuity_factor": uniform(random, "0.06", "0.1", 4),
        },
        "method": {"weights": random.choice(["power", "equal"]), "residual": "uniform"},
        "generation": zones("generation_mw"),
        "demand": zones("demand_mw"),
    }


def _circuit(start, end, length):
    ends = {"from_node": start["name"], "to_node": end["name"]}
    return {"name": "-".join(ends.values()), **ends, "length_km": length}


def _on_the_tree(nodes, tree):
    """Marginal km against the first node, and the MW·km. Circuits lead away from that node."""
    beyond = {node["name"]: node["demand_mw"] - node["generation_mw"] for node in nodes}
    for circuit in reversed(tree):
        beyond[circuit["from_node"]] += beyond[circuit["to_node"]]
    km, mw_km = {nodes[0]["name"]: 0}, 0
    for circuit in tree:
        flow, length = beyond[circuit["to_node"]], circuit["length_km"]
        assert flow, "an idle branch would leave the marginal km open"
        km[circuit["to_node"]] = km[circuit["from_node"]] - (length if flow > 0 else -length)
        mw_km += abs(flow) * length
    return km, mw_km


def calculate(filing, put):
    nodes, transport = filing["nodes"], filing["transport"]
    km, mw_km = _on_the_tree(nodes, filing["circuits"][: len(nodes) - 1])
    put(transport, "mw_km", mw_km)
    for node in nodes:
        for key in ("lowest_km", "highest_km"):
            put(node, key, km[node["name"]] - km[transport["reference_node"]])
    tariffs(filing, put)


def tariffs(filing, put):
    expansion, equal = filing["expansion"], filing["method"]["weights"] == "equal"
    rate = put(expansion, "rate", expansion["replacement_cost"] * expansion["annuity_factor"])
    for key, share, sign in (("generation", "0.25", 1), ("demand", "0.75", -1)):
        side, prices = filing[key], []
        for zone in side["zones"]:
            inside = [n for n in filing["nodes"] if n["zone"] == zone["name"] and n[f"{key}_mw"]]
            weights = [Decimal(1 if equal else node[f"{key}_mw"]) for node in inside]
            km = sum(w * n["marginal_km"] for w, n in zip(weights, inside, strict=True))
            km = put(zone, "marginal_km", sign * km / sum(weights))
            prices.append((zone, put(zone, "locational", km * rate / 1000)))
        left = put(side, "revenue", Decimal(share) * filing["allowed_revenue"])
        left -= sum(price * zone["charging_base_kw"] for zone, price in prices)
        residual = put(side, "residual", left / sum(z["charging_base_kw"] for z in side["zones"]))
        for zone, price in prices:
            put(zone, "tariff", price + residual)
