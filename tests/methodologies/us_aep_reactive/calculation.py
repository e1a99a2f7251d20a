"""The slides' ratios on made-up accounts, in plain arithmetic."""

from decimal import Decimal

from support import uniform


def generate(random):
    mva = uniform(random, 24_000, 28_000)
    mvar = uniform(random, 11_000, 13_000)
    return {
        "format_version": 1,
        "methodology": "us-aep-reactive-2003",
        "licensee": "Example Power",
        "year": 2003,
        "currency": "USD",
        "generator_study": {
            "material_share": Decimal("0.3905"),
            "labour_ratio": Decimal("0.1793"),
            "labour_share": Decimal("0.24"),
            "newer_capacity": uniform(random, "0.7", "0.75", 2),
            "set_in_newer": Decimal("0.6"),
            "set_in_older": Decimal("0.8"),
        },
        "plant": {
            "total": uniform(random, 9 * 10**9, 10**10),
            "turbogenerators": uniform(random, 10**9, 2 * 10**9),
            "accessory_equipment": uniform(random, 4 * 10**8, 6 * 10**8),
            "generator_share": Decimal("0.24"),
            "accessory_share": Decimal("0.15"),
            "mvar": mvar,
            "mva": mva,
            "reactive_share": round((mvar / mva) ** 2, 4),
            "other_for_reactive": uniform(random, 10**7, 2 * 10**7),
        },
        "charge": {
            "carrying_charge": uniform(random, "0.15", "0.25", 4),
            "peak_kw": uniform(random, 17 * 10**6, 20 * 10**6),
            "firm_contracts_kw": uniform(random, 10**6, 3 * 10**6),
        },
        "unbundling": {
            "booked_rate": uniform(random, 15, 20, 3),
            "transfers": [
                {"name": name, "move": move, "rate": uniform(random, "0.2", "1.5", 3)}
                for name, move in (
                    ("Step-up transformers", "to generation"),
                    ("Radial lines", "to distribution"),
                    ("Looped substations", "from distribution"),
                )
            ],
        },
    }


def calculate(filing, put):
    study, plant, charge = filing["generator_study"], filing["plant"], filing["charge"]
    material, labour = 100, 100 * study["labour_ratio"]
    theirs = material * study["material_share"] + labour * study["labour_share"]
    put(study, "set_share", theirs / (material + labour))
    equipment = plant["turbogenerators"] * plant["generator_share"]
    equipment += plant["accessory_equipment"] * plant["accessory_share"]
    equipment = put(plant, "generator_equipment", equipment)
    investment = equipment * plant["reactive_share"] + plant["other_for_reactive"]
    investment = put(plant, "reactive_investment", investment)
    cost = put(charge, "yearly_cost", investment * charge["carrying_charge"])
    rate = put(charge, "rate", cost / (charge["peak_kw"] + charge["firm_contracts_kw"]))
    unbundling = filing["unbundling"]
    for transfer in unbundling["transfers"]:
        rate += transfer["rate"] if transfer["move"].startswith("from") else -transfer["rate"]
    put(unbundling, "rate", unbundling["booked_rate"] + rate)
