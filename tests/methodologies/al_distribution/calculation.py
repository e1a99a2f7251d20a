"""The Albanian distribution methodology in plain arithmetic, written from the legal text."""

from decimal import Decimal

from support.capital import pre_tax_wacc


def calculate(filing, put):
    _balances(filing, put)
    losses, allowed_costs = _costs(filing, put)
    earned = put(filing, "return_on_assets", _asset_base(filing, put) * _wacc(filing, put))
    revenue = put(filing, "allowed_revenue", allowed_costs + earned)

    increase = None
    if transition := filing.get("transition"):
        increase = put(transition, "factor", revenue / transition["previous_revenue"])

    def charged(charge, price):
        """14.5: in the initial periods the old rate goes on, raised with the revenue."""
        price = put(charge, "price", price)
        if increase is None:
            return price
        old = charge["transitional"]
        return put(old, "price", old["previous_price"] * increase)

    groups = filing["customer_groups"]
    billed = [put(g, "energy_kwh", sum(m["energy_kwh"] for m in g["months"])) for g in groups]
    factors = _price_cap(filing.setdefault("price_cap", {}), revenue / sum(billed), put)

    def capped(charge, price):
        later = base = charged(charge, price)
        for row in charge.get("path", ()):
            later = put(row, "price", later * factors[row["year"]])
        return base

    network = revenue - _services(filing, charged, put)
    _tariffs(filing, network, losses, billed, capped, put)
    _reactive(filing["reactive_power"], put)
    _connections(filing["connections"], put)


def _balances(filing, put):
    """Section 4, and the cost of the losses that 2.6 and 5.8 allow."""
    energy, power = filing["energy_balance"], filing["power_balance"]
    put(power, "received_mw", power["from_transmission_mw"] + power["from_generators_mw"])
    received = energy["from_transmission_gwh"] + energy["from_generators_gwh"]
    received = put(energy, "received_gwh", received)
    for level in filing["large_loads"]:
        if "customers" in level:
            large = [one["peak_kw"] for one in level["customers"] if one["capacity_kva"] > 50]
            put(level, "load_kw", sum(large))
    for year in filing["loss_history"]:
        put(year, "rate", year["losses_gwh"] / year["received_gwh"])

    losses = filing["losses"]
    worth = received * 10**6 * losses["price_per_kwh"]
    put(losses, "technical_cost", worth * sum(level["rate"] for level in losses["technical"]))
    put(losses, "target_cost", worth * losses["target_rate"])


def _costs(filing, put):
    """Section 5."""
    kinds = {"technical_losses": 0, "non_technical_losses": 0, "depreciation": 0}
    running = 0
    for cost in filing["costs"]:
        changes = sum(adjustment["amount"] for adjustment in cost.get("adjustments", ()))
        amount = put(cost, "base_year", cost["test_year"] + changes)
        kind = "depreciation" if cost["category"] == "amortisation" else cost["category"]
        if kind in kinds:
            kinds[kind] += amount
        else:
            running += amount
    totals = filing.setdefault("cost_totals", {})
    technical, non_technical, wear = (put(totals, *item) for item in kinds.items())
    opex = put(filing, "opex", running + technical + non_technical)
    return (technical, non_technical), put(filing, "allowed_costs", opex + wear)


def _wacc(filing, put):
    """5.5 and 6.12."""
    capital, loans = filing["cost_of_capital"], filing["loans"]
    interest = sum(
        loan["amount"] * put(loan, "allowed_rate", min(loan["interest_rate"], loan["market_rate"]))
        for loan in loans
    )
    cost_of_debt = put(capital, "cost_of_debt", interest / sum(loan["amount"] for loan in loans))
    return put(capital, "wacc", pre_tax_wacc(capital, cost_of_debt))


def _asset_base(filing, put):
    """Section 6."""
    for row in filing["revaluations"]:
        put(row, "change", row["after"] - row["before"])

    programme = filing["investment_programme"]
    spent = worn = mid_spent = mid_worn = 0
    for year in programme:
        amount = put(year, "amount", sum(item["amount"] for item in year["items"]))
        mid_spent += put(year, "mid_year_investment", spent + amount / 2)
        mid_worn += put(year, "mid_year_depreciation", worn + year["depreciation"] / 2)
        spent, worn = spent + amount, worn + year["depreciation"]

    base, assets = filing["asset_base"], filing["assets"]
    gross = put(base, "fixed_assets", sum(asset["value"] for asset in assets))
    past = sum(asset["accumulated_depreciation"] for asset in assets)
    depreciation = put(base, "accumulated_depreciation", past + mid_worn / len(programme))
    new = put(base, "investments", mid_spent / len(programme))
    total = gross - base["contributed"] - depreciation + base["working_capital"] + new
    return put(base, "total", total)


def _services(filing, charged, put):
    """Section 9. Returns what the services other than the network recover."""
    for level in filing["metering"]:
        charged(level, level["revenue_requirement"] / level["customers"])
    visits = filing["reconnection"]
    cost = sum(visits[key] for key in ("labour", "labour_overhead", "vehicles", "other"))
    cost = put(visits, "revenue_requirement", cost)
    charged(visits, cost / visits["reconnections"])
    metering = sum(level["revenue_requirement"] for level in filing["metering"])
    return metering + cost + filing["allocation"]["reactive_power"]


def _price_cap(cap, average, put):
    """Section 10. Returns each year's adjustment factor."""
    ceiling, factors = put(cap, "average_tariff", average), {}
    for row in cap.get("years", ()):
        factor = 1 + row["inflation"] - row["efficiency"] + row["performance"]
        factors[row["year"]] = factor = put(row, "adjustment_factor", factor)
        ceiling = put(row, "average_tariff", ceiling * factor)
    return factors


def _tariffs(filing, network, losses, billed, capped, put):
    """Section 8."""
    allocation, groups = filing["allocation"], filing["customer_groups"]
    other = allocation["other_variable_costs"]
    network = put(allocation, "use_of_network", network)
    all_fixed = put(allocation, "fixed_costs", network - sum(losses) - other)
    for group, energy in zip(groups, billed, strict=True):
        fixed = put(group, "fixed_costs", all_fixed * group["fixed_cost_share"])
        variable = other * energy / sum(billed)
        for kind, cost in zip(("technical", "non_technical"), losses, strict=True):
            lost = f"{kind}_losses_kwh"
            part = cost * group[lost] / sum(each[lost] for each in groups)
            variable += put(group, f"{kind}_loss_cost", part)
        variable = put(group, "variable_costs", variable)

        fixed_per_kwh = fixed / energy
        if capacity := group.get("capacity_charge"):
            fixed_per_kwh = 0
            price = capped(capacity, fixed / group["capacity_kw"] / 12)
            for bill in capacity.get("bills", ()):
                kw = put(bill, "billed_kw", max(bill["contracted_kw"], bill["peak_kw"]))
                put(bill, "charge", kw * price)
        capped(group["energy_charge"], variable / energy + fixed_per_kwh)
        if zones := group.get("time_of_day"):
            at_peak = variable * zones["peak_cost_share"]
            for zone, cost in ((zones["peak"], at_peak), (zones["off_peak"], variable - at_peak)):
                capped(zone, cost / zone["energy_kwh"] + fixed_per_kwh)


def _reactive(reactive, put):
    """Section 11."""
    for bill in reactive["bills"]:
        (prices,) = (p for p in reactive["supply_prices"] if p["voltage"] == bill["voltage"])
        active = bill["day"]["active_kwh"] + bill["peak"]["active_kwh"]
        lagging = bill["day"]["reactive_kvarh"] + bill["peak"]["reactive_kvarh"]
        factor = put(bill, "power_factor", active / (active * active + lagging * lagging).sqrt())
        large, charge = bill["capacity_kva"] >= 50, 0
        for name in ("day", "peak"):
            zone = bill[name]
            excess = zone["reactive_kvarh"] - zone["active_kwh"] / 10
            due = large and factor < Decimal("0.9") and excess > 0
            charge += put(zone, "charged_kvarh", excess if due else 0) * prices[name]
        put(bill, "charge_for_use", charge * reactive["price_share"])
        released = bill.get("released_kvarh", 0) - bill.get("cogenerated_kvarh", 0)
        put(bill, "charge_for_release", released * prices["peak"] if large else 0)


def _connections(connections, put):
    """Section 12."""
    offers = []
    for group in connections["groups"]:
        price = put(group, "price", group["expenses"] / group["connections"])
        levels = {
            "III": price,
            "II": put(group, "price_level_2", price * Decimal("1.8")),
            "I": put(group, "price_level_1", price * Decimal("2.8")),
        }
        offers.append((group, levels))
    for quote in connections["quotes"]:
        group, levels = next(o for o in offers if quote["power_kw"] <= o[0]["up_to_kw"])
        constant = put(quote, "constant_part", levels[quote["security_level"]])
        metres = quote["distance_m"] - 25 if quote["distance_m"] > 25 else 0
        variable = put(quote, "variable_part", metres * group["price_per_metre"])
        put(quote, "price", constant + variable)
    for project in connections["projects"]:
        put(project, "price", project["metering"] + project["lines"] + project["other"])
