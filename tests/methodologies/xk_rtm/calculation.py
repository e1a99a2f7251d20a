"""The Revenue and Tariffs Model in plain arithmetic, written from the user guide."""

import copy
from decimal import Decimal

from methodologies.xk_rtm import accounts, revenues, tariffs
from methodologies.xk_rtm.inputs import DIVISIONS, PERIODS, application
from support import uniform


class Stated(dict):
    """The values that the filer goes on with, which need not be those written in the filing."""

    def __init__(self, holder, put):
        super().__init__(holder)
        self.holder, self.put = holder, put

    def state(self, key, value):
        self[key] = self.put(self.holder, key, value)
        return self[key]

    def part(self, key):
        if not isinstance(self.get(key), Stated):
            self[key] = Stated(self.holder.setdefault(key, {}), self.put)
        return self[key]

    def rows(self, key):
        return [Stated(row, self.put) for row in self.get(key, ())]


def calculate(filing, put):
    filing = Stated(filing, put)
    requested = revenues.calculate(filing)
    if "tuos" in filing:
        tariffs.tuos(filing.part("tuos"), requested)
    if "retail" in filing:
        tariffs.duos(filing, requested)
        tariffs.retail(filing, requested)
    for books in filing.part("financial").rows("accounts"):
        accounts.calculate(books, filing, requested)


def worked_out(inputs):
    """A copy with every result stated in full."""

    def put(holder, key, value):
        holder[key] = Decimal(value)
        return holder[key]

    filing = copy.deepcopy(inputs)
    calculate(filing, put)
    return filing


def generate(random, applicant, review):
    """An application with the tariff controls set in various ways."""
    inputs = both_parts(random, review, entered_reactive=random.random() < 0.5)
    vary_controls(inputs, random)
    vary_adjustment_factors(inputs, random)
    return inputs if applicant == "both" else part_of(inputs, applicant)


def both_parts(random, review="annual", *, entered_reactive=True):
    return with_pasted_figures(application(random, review, entered_reactive))


def with_pasted_figures(inputs):
    """Like the spreadsheet's user, paste the price of losses and allocate the accounts."""
    for year in inputs["years"]:
        year["loss_price"] = Decimal(30)
    for books in inputs["financial"]["accounts"]:
        books |= {"other_revenues": [], "operating_costs": []}
    first_pass = worked_out(inputs)
    for year, worked in zip(inputs["years"], first_pass["years"], strict=True):
        year["loss_price"] = round(worked["average_power_price"], 2)
    for books in inputs["financial"]["accounts"]:
        accounts.allocate(books, first_pass["years"][3])
    return inputs


def vary_controls(inputs, random):
    _, industry, medium, commercial, small, households, *_ = inputs["categories"]
    industry["demand"]["retail_factor"] = Decimal("1.5")
    medium["demand"]["duos_factor"] = uniform(random, 0, 1, 2)
    commercial["demand"]["retail_factor"] = uniform(random, "0.1", "0.5", 2)
    small["high_to_low_ratio"] = Decimal(0)
    households["high_to_low_ratio"] = uniform(random, "1.5", "2.5", 1)
    households["blocks"][0]["share_of_sales"] -= Decimal("0.05")
    households["blocks"].insert(0, {"block": "social", "share_of_sales": Decimal("0.05")})
    inputs["retail"] |= {
        "capacity_share": uniform(random, "0.2", "0.4", 2),
        "social_block_adjustment": Decimal("-0.5"),
        "first_block_adjustment": -uniform(random, "0.1", "0.4", 2),
        "second_block_adjustment": uniform(random, "-0.1", "0.1", 2),
    }
    inputs["duos"]["asset_life"] = Decimal(random.randint(15, 30))
    inputs["duos"]["level_10kv"]["reactive_share"] = uniform(random, "0.1", "0.3", 2)
    inputs["years"][3]["distribution"]["smoothing"] = uniform(random, 100_000, 900_000)


def vary_adjustment_factors(inputs, random):
    _, _, medium, _, _, households, *_ = inputs["categories"]
    charges = [medium[key] for key in ("standing", "demand", "reactive", *PERIODS)]
    for tariff in charges:
        tariff["adjustment_factor"] = uniform(random, "0.9", "1.1", 2)
    # Households pay less, so that the tariffs together keep within allowed revenue.
    for tariff in (households["winter_high"], households["blocks"][-1]):
        tariff["adjustment_factor"] = uniform(random, "0.9", "0.98", 2)


def part_of(inputs, applicant):
    """One applicant's own filing, with what it takes from the other as inputs."""
    worked, part = worked_out(inputs), copy.deepcopy(inputs)
    part["applicant"] = applicant
    books = part["financial"]["accounts"]
    books[:] = [row for row in books if row["enterprise"] == applicant]
    for year, results in zip(part["years"], worked["years"], strict=True):
        if applicant == "kek":
            del year["kostt"]
            taken = ("kostt_ancillary_services", "transmission_charges")
            year["supply"] |= {key: results["supply"][key] for key in taken}
            continue
        for key in (*DIVISIONS, "supply", "power_prices"):
            del year[key]
        del year["energy_balance"]["distribution"]
        year["average_power_price"] = year["loss_price"]
        if "imports_mwh" not in year["energy_balance"]:
            load = results["energy_balance"]["into_distribution_mwh"]
            year["energy_balance"]["into_distribution_mwh"] = load
    if applicant == "kek":
        part["retail"]["transmission_network_costs"] = worked["tuos"]["network_revenue"]
        del part["tuos"]
    else:
        for key in ("allowed_collection_rate", "categories", "duos", "retail"):
            del part[key]
        part["corrections"] = {"lending_rate": part["corrections"]["lending_rate"]}
    return part
