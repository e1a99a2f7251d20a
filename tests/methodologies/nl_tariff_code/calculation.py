"""The Dutch transport tariffs in plain arithmetic, written from the legal text."""

from decimal import Decimal

from support import uniform

NAMES = {
    "ehs": "EHS",
    "hs": "HS",
    "ts": "TS",
    "hs_ms": "HS+TS/MS",
    "ms": "MS",
    "ms_ls": "MS/LS",
    "ls": "LS",
}
KW_OF = {"1x6A": "0.05", "1x10A": "0.5", "3x25A": 4, "3x35A": 20, "3x50A": 30, "3x63A": 40}
KW_OF["3x80A"] = 50
HALF, QUARTER, WEEK = Decimal("0.5"), Decimal("0.25"), Decimal(18) / 52


def generate(random, levels=tuple(NAMES)):
    """Inputs of realistic size for an operator of some adjacent levels."""

    def about(size, step=1):
        return uniform(random, size * 97 // 100 // step, size * 103 // 100 // step) * step

    def millions(size):
        return about(size * 10**6, 1000)

    def power(kw):
        return {"contracted_kw": about(kw * 12 // 10), "monthly_max_kw": about(kw * 10)}

    def blocks(kw, **more):
        hours = uniform(random, 6, 16)
        return [{"name": "Night charging", "contracted_kw": about(kw), "hours": hours, **more}]

    def above_ms(costs, kw, **more):
        short = {"contracted_kw": about(kw // 10), "weekly_max_kw": about(kw)}
        tariff = power(kw) | {"short_use": short} | more
        return {"own_costs": millions(costs), "offtake_kw": about(kw), "tariff": tariff}

    def medium(costs, kw, **more):
        energy = {"energy_kwh": about(kw * 3500, 1000), "time_blocks": blocks(kw // 30)}
        offtake = about(kw * 3500, 1000)
        tariff = power(kw) | energy | more
        return {"own_costs": millions(costs), "offtake_kwh": offtake, "tariff": tariff}

    counts = (90_000, 9_000, 1_500_000, 40_000, 15_000, 9_000, 8_000)
    parts = {
        "ehs": above_ms(90, 400_000) | {"system_tasks": millions(40)},
        "hs": above_ms(120, 700_000),
        "ts": above_ms(40, 200_000, time_blocks=blocks(9000, short_use=True)),
        "hs_ms": above_ms(70, 500_000, time_blocks=blocks(20_000)),
        "ms": medium(160, 1_200_000),
        "ms_ls": medium(60, 600_000, group_max_kw=about(50_000)),
        "ls": {
            "own_costs": millions(210),
            "large": {
                "share": uniform(random, "0.04", "0.045", 4),
                "contracted_kw": about(200_000),
                "normal_kwh": millions(240),
                "low_kwh": millions(150),
                "single_kwh": millions(20),
                "low_price": uniform(random, "0.025", "0.03", 4),
                "single_price": uniform(random, "0.04", "0.045", 4),
                "time_blocks": blocks(4000),
            },
            "small": {
                "sizes": [
                    {"size": size, "connections": about(count)}
                    for size, count in zip(KW_OF, counts, strict=True)
                ]
            },
        },
    }
    for upper, lower, key, offtake in (
        ("ehs", "hs", "offtake_kw", about(3_500_000)),
        ("hs", "ts", "offtake_kw", about(1_200_000)),
        ("hs", "hs_ms", "offtake_kw", about(2_300_000)),
        ("ts", "hs_ms", "offtake_kw", about(1_000_000)),
        ("hs_ms", "ms", "offtake_kw", about(2_900_000)),
        ("ms_ls", "ls", "offtake_kwh", millions(6000)),
    ):
        if upper in levels:
            parts[lower][f"from_{upper}"] = {key: offtake}
        else:
            parts[lower]["purchases"] = millions(110)
    return {
        "format_version": 1,
        "methodology": "nl-tariff-code-2026",
        "licensee": "Example Net",
        "year": 2026,
        "currency": "EUR",
        **{key: parts[key] for key in levels},
        "allocation": [{"level": NAMES[key]} for key in levels],
    }


def calculate(filing, put):
    levels = {key: filing[key] for key in NAMES if key in filing}
    kinds = ("own_costs", "purchases", "system_tasks")
    costs = {key: sum(level.get(kind, 0) for kind in kinds) for key, level in levels.items()}
    put(filing, "transport_costs", sum(costs.values()))

    for key, level in levels.items():
        costs[key] = total = put(level, "total_costs", costs[key])
        source, prefix = ("ms_ls", f"{key}_") if key in ("ms", "ms_ls") else (key, "")
        feeds = {k: v[f"from_{source}"] for k, v in levels.items() if f"from_{source}" in v}
        unit = "offtake_kwh" if prefix else "offtake_kw"
        users = [level, *feeds.values(), *([levels["ms_ls"]] if key == "ms" and feeds else [])]
        for lower, feed in feeds.items():
            share = put(feed, f"{prefix}key", feed[unit] / sum(user[unit] for user in users))
            passed = put(feed, f"{prefix}costs", share * total)
            costs[key] -= passed
            costs[lower] += passed
    rows = {row["level"]: row for row in filing["allocation"]}
    costs = {key: put(rows[NAMES[key]], "costs", left) for key, left in costs.items()}

    for key in ("ehs", "hs", "ts", "hs_ms"):
        if key in levels:
            _above_ms(levels[key]["tariff"], costs[key], put)
    if "ms" in levels:
        _medium(levels["ms"]["tariff"], levels["ms_ls"]["tariff"], costs, put)
        _low(levels["ls"], costs["ls"], put)


def _contracted(tariff):
    total = tariff["contracted_kw"]
    for block in tariff.get("time_blocks", ()):
        total += block["contracted_kw"] * block["hours"] / (48 if block.get("short_use") else 24)
    return total


def _above_ms(tariff, costs, put):
    short = tariff["short_use"]
    kw = _contracted(tariff) + short["contracted_kw"] / 2
    put(short, "contracted_price", put(tariff, "contracted_price", costs / 2 / kw) / 2)
    months = tariff["monthly_max_kw"] + short["weekly_max_kw"] * WEEK
    put(short, "weekly_price", put(tariff, "monthly_price", costs / 2 / months) * WEEK)


def _medium(ms, below, costs, put):
    surcharge = costs["ms_ls"] / (_contracted(below) + below["group_max_kw"] / 12)
    surcharge = put(below, "surcharge", surcharge)
    for key, share, volume, more in (
        ("contracted_price", QUARTER, _contracted(ms) + _contracted(below), surcharge),
        ("monthly_price", QUARTER, ms["monthly_max_kw"] + below["monthly_max_kw"], 0),
        ("energy_price", HALF, ms["energy_kwh"] + below["energy_kwh"], 0),
    ):
        put(below, key, put(ms, key, share * costs["ms"] / volume) + more)


def _low(level, costs, put):
    large, sizes = level["large"], level["small"]["sizes"]
    part = put(large, "costs", large["share"] * costs)
    put(large, "contracted_price", part * 16 / 100 / _contracted(large))
    others = large["low_kwh"] * large["low_price"] + large["single_kwh"] * large["single_price"]
    put(large, "normal_price", (part * 84 / 100 - others) / large["normal_kwh"])
    capacity = sum(row["connections"] * Decimal(KW_OF[row["size"]]) for row in sizes)
    price = put(level["small"], "capacity_price", (costs - part) / capacity)
    for row in sizes:
        put(row, "charge", price * Decimal(KW_OF[row["size"]]))
