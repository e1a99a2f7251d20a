"""Filings that the plain calculation has worked out."""

import json
from decimal import Decimal
from random import Random

from methodologies.no_revenue_cap import calculation, inputs


def in_decimals(filing):
    return json.loads(json.dumps(filing, default=float), parse_float=Decimal, parse_int=Decimal)


def worked(filing, slips=None):
    """`slips` changes a result by its key and the id of its object, and is carried on."""

    def put(holder, key, value):
        value = Decimal(value) + (slips or {}).get((id(holder), key), 0)
        holder[key] = round(value, 10)
        return value

    calculation.calculate(filing, put)
    return filing


def generate(random, year=2026):
    """Inputs only, with the settlement's inputs made to agree with the cap."""
    filing = in_decimals(inputs.generate(random, year))
    settled = worked(in_decimals(filing))["companies"][5]["settlement"]
    own = filing["companies"][5]["settlement"]
    own["capital_cost_change"] = settled["capital_cost_change"]
    own["accounts"][0]["own_network"] = settled["accounts"][0]["own_network"]
    return filing


def industry(year=2026):
    return generate(Random(0), year)
