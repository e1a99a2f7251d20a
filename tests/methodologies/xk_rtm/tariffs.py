"""Section 7 and Attachment 2, and the analysis of tariffs and bills."""

from decimal import Decimal

from methodologies.xk_rtm.inputs import PERIODS

LEVELS = {"35kv": "level_35kv", "10kv": "level_10kv", "0.4kv": "level_low"}
REACTIVE_SHARES = {"35kv": Decimal("0.06"), "10kv": Decimal("0.3"), "0.4kv": Decimal("0.02")}
BLOCK_ADJUSTMENTS = {"social": 0, "first": Decimal("-0.3"), "second": 0}


def tuos(sheet, year):
    kostt, energy = year["kostt"], year["energy_balance"]
    bought = kostt["ancillary_services"] + kostt["loss_costs"]
    rest = kostt["allowed_revenue"] - sheet["market_operator_revenue"] - bought
    rest = sheet.state("revenue_to_split", rest)
    upper = sheet.state("upper_level_revenue", rest * sheet["upper_level_share"])
    lower = sheet.state("lower_level_revenue", rest * sheet["lower_level_share"])
    sheet.state("network_revenue", upper + lower)
    sheet.state("system_operator_revenue", rest * sheet["system_operator_share"] + bought)

    charge = sheet.state("upper_level_charge", upper / sheet["peak_demand_kw"])
    served = sheet["peak_demand_kw"] - sheet["upper_level_demand_kw"]
    sheet.state("lower_level_charge", charge + lower / served)

    entering = energy["kek_generation_mwh"] + energy["ipp_generation_mwh"]
    leaving = energy["energy_out_mwh"] + energy["exports_mwh"] + energy["transit_exports_mwh"]
    kwh = 1000 * sheet.state("charged_energy_mwh", entering + leaving)
    sheet.state("system_operator_charge", sheet["system_operator_revenue"] / kwh)
    sheet.state("market_operator_charge", sheet["market_operator_revenue"] / kwh)


def duos(filing, year):
    sheet = filing.part("duos")
    levels = {voltage: sheet.part(key) for voltage, key in LEVELS.items()}
    upper, middle, low = levels.values()
    transit = sheet["transit_share_35kv"]
    wacc = sheet.state("discount_rate", year["distribution"]["wacc"])

    _level_losses(low, 0)
    _level_losses(middle, low["energy_in_mwh"])
    _level_losses(upper, transit * middle["energy_in_mwh"])
    upper.state("laf", upper["loss_factor"])
    middle.state("laf", middle["loss_factor"] * (1 + transit * (upper["laf"] - 1)))
    low.state("laf", low["loss_factor"] * middle["laf"])

    life = int(sheet.get("asset_life", 20))
    upper.state("lrmc", _own_lrmc(upper, wacc, life))
    middle.state("lrmc", _own_lrmc(middle, wacc, life) + transit * upper["lrmc"])
    low.state("lrmc", _own_lrmc(low, wacc, life) + middle["lrmc"])

    connected = {v: [row for row in filing["categories"] if row["voltage"] == v] for v in LEVELS}
    at_lrmc = grossed_up = 0
    for voltage, level in levels.items():
        demand = sum(row["coincident_demand_kw"] for row in connected[voltage])
        at_lrmc += level["lrmc"] * level.state("demand_kw", demand)
        grossed_up += sum(row["sales_kwh"] * level["laf"] for row in connected[voltage])
    grossed_up = sheet.state("grossed_up_sales_kwh", grossed_up)
    losses = year["distribution"]["loss_costs"]
    network = sheet.state("network_revenue", year["distribution"]["allowed_revenue"] - losses)
    coefficient = sheet.state("revenue_adjustment", network / at_lrmc)

    for voltage, level in levels.items():
        revenue = level.state("revenue", coefficient * level["lrmc"] * level["demand_kw"])
        reactive = revenue * level.get("reactive_share", REACTIVE_SHARES[voltage])
        if "entered_reactive_charge" in sheet:
            kvarh = sum(
                r["reactive"]["metered_kvarh"] for r in connected[voltage] if "reactive" in r
            )
            reactive = sheet["entered_reactive_charge"] * kvarh * filing["allowed_collection_rate"]
        left = revenue - level.state("reactive_costs", reactive)
        level.state("demand_charge", left / level["demand_kw"])
        level.state("energy_charge", losses * level["laf"] / grossed_up)


def _level_losses(level, passed_down):
    parts = level["sample_year"]
    leaving = passed_down + sum(part["sales_mwh"] for part in parts)
    lost = sum(part["technical_losses_mwh"] + part["commercial_losses_mwh"] for part in parts)
    level.state("loss_factor", level.state("energy_in_mwh", leaving + lost) / leaving)


def _own_lrmc(level, wacc, life):
    invested = load = 0
    for year in reversed(level["investments"]):
        invested = (invested + year["amount"]) / (1 + wacc)
        load = (load + year["incremental_load_kw"]) / (1 + wacc)
    annuity = level.state("lraic", invested / load) / sum(
        (1 + wacc) ** -n for n in range(1, life + 1)
    )
    coefficient = level.state("lrmc_coefficient", annuity + level["operation_and_maintenance"])
    return coefficient * level["loss_factor"] / level["coincidence_factor"]


def retail(filing, year):
    sheet, supply, rows = filing.part("retail"), year["supply"], filing.rows("categories")
    for key in ("customers", "sales_kwh", "coincident_demand_kw"):
        sheet.state(key, sum(row[key] for row in rows))
    sheet.state("weighted_customers", sum(r["customers"] * r["customer_weighting"] for r in rows))

    customer = supply["retail_costs"] + supply["margin"] + supply["head_office_costs"]
    power = supply["allowed_revenue"] - sheet.state("customer_costs", customer)
    power = sheet.state("power_costs", power)
    capacity = sheet.state("capacity_costs", power * sheet.get("capacity_share", Decimal("0.3")))
    if "tuos" in filing:
        sheet.state("transmission_network_costs", filing["tuos"]["network_revenue"])
    operators = supply["transmission_charges"] - sheet["transmission_network_costs"]
    energy = sheet.state(
        "energy_costs", power - capacity + sheet.state("operator_costs", operators)
    )

    at_srmc = 0
    for period in PERIODS:
        kwh = sum(row["sales_kwh"] * row[period]["share_of_sales"] for row in rows)
        at_srmc += sheet[period]["srmc"] / 1000 * sheet.part(period).state("sales_kwh", kwh)
    at_srmc = sheet.state("srmc_revenue", at_srmc)
    for period in PERIODS:
        allocation_factor_of_a_kwh = sheet[period]["srmc"] / 1000 / at_srmc
        sheet[period].state("energy_cost", energy * allocation_factor_of_a_kwh)

    for row in rows:
        _category(filing, row)
    sheet.state("cost_reflective_revenue", sum(row["cost_reflective_revenue"] for row in rows))
    _average(sheet, sheet.state("tariff_revenue", sum(row["revenue"] for row in rows)))


def _category(filing, row):
    sheet, collected = filing["retail"], filing["allowed_collection_rate"]
    sales, peak = row["sales_kwh"], row["coincident_demand_kw"]
    row.state("load_duration_hours", sales / peak)
    shares = {period: row.part(period)["share_of_sales"] for period in PERIODS}

    costs, of_peak = row.part("costs"), peak / sheet["coincident_demand_kw"]
    level = filing["duos"].get(LEVELS.get(row["voltage"]), {"demand_charge": 0, "energy_charge": 0})
    costs.state("capacity", sheet["capacity_costs"] * of_peak)
    costs.state("transmission", sheet["transmission_network_costs"] * of_peak)
    costs.state("distribution", level["demand_charge"] * peak)
    costs.state("losses", level["energy_charge"] * sales)
    costs.state("energy", sum(sheet[p]["energy_cost"] * shares[p] * sales for p in PERIODS))

    weighted = row["customers"] * row["customer_weighting"] / sheet["weighted_customers"]
    months = 12 * row["customers"]
    _publish(row.part("standing"), sheet["customer_costs"] * weighted / months / collected)
    billed = {"standing": months}

    if row["metering"] == "demand":
        network, capacity, scale = _demand(row, costs, collected), 0, row["demand"]["energy_scale"]
        billed["demand"] = row["demand"]["chargeable_kw"]
    else:
        network, scale = costs["transmission"] + costs["distribution"], None
        capacity = costs["capacity"] / (sales * (shares["winter_high"] + shares["summer_high"]))
    if "reactive" in row:
        _reactive(row.part("reactive"), filing["duos"], collected)
        billed["reactive"] = row["reactive"]["metered_kvarh"]

    network = costs.state("network_per_kwh", (network + costs["losses"]) / sales)
    capacity = costs.state("capacity_per_high_kwh", capacity)
    for period in PERIODS:
        cost = sheet[period]["energy_cost"] + network + (capacity if "high" in period else 0)
        row[period].state("cost_per_kwh", cost / collected)
    for season in ("winter", "summer"):
        _season(row, season, scale)

    energy = {period: shares[period] * sales for period in PERIODS}
    reflective = sum(row[key]["cost_reflective"] * n for key, n in (billed | energy).items())
    row.state("cost_reflective_revenue", reflective)
    revenue = sum(row[key]["charge"] * quantity for key, quantity in billed.items())
    if row.get("household"):
        revenue += sales * _blocks(row, sheet, shares)
    else:
        revenue += sum(row[period]["charge"] * kwh for period, kwh in energy.items())
    _average(row, row.state("revenue", revenue))


def _publish(tariff, cost_reflective):
    cost_reflective = tariff.state("cost_reflective", cost_reflective)
    tariff.state("charge", cost_reflective * tariff.get("adjustment_factor", 1))


def _demand(row, costs, collected):
    """Returns the network costs that are left to the energy charges."""
    demand = row.part("demand")
    factor = demand.get("duos_factor", 0 if row["voltage"] == "0.4kv" else 1)
    calculated = costs["capacity"] + costs["transmission"] + factor * costs["distribution"]
    kinds = ("capacity", "transmission", "distribution", "losses", "energy")
    whole = demand.state("demand_and_energy_costs", sum(costs[kind] for kind in kinds))
    if demand.get("retail_factor", 2) > 1:
        demand.state("costs", calculated)
        demand.state("energy_scale", 1)
    else:
        imposed = demand.state("costs", demand["retail_factor"] * whole)
        demand.state("energy_scale", (whole - imposed) / (whole - calculated))
    _publish(demand, demand["costs"] / demand["chargeable_kw"] / collected)
    return (1 - factor) * costs["distribution"]


def _reactive(reactive, duos, collected):
    costs = sum(
        reactive.get(f"share_of_{k}", 0) * duos[k]["reactive_costs"] for k in LEVELS.values()
    )
    calculated = costs / reactive["metered_kvarh"] / collected
    _publish(reactive, duos.get("entered_reactive_charge", calculated))


def _season(row, season, scale):
    high, low = row[f"{season}_high"], row[f"{season}_low"]
    sold = high["share_of_sales"] + low["share_of_sales"]
    raised = sum(period["cost_per_kwh"] * period["share_of_sales"] for period in (high, low))
    average = row["costs"].state(f"{season}_average_per_kwh", raised / sold)
    ratio = row.get("high_to_low_ratio", 2)
    if row["metering"] == "two_rate" and ratio:
        _publish(low, average * sold / (ratio * high["share_of_sales"] + low["share_of_sales"]))
        _publish(high, ratio * low["cost_reflective"])
        return
    for period in (high, low):
        if row["metering"] == "one_rate":
            _publish(period, average)
        else:
            _publish(period, period["cost_per_kwh"] * (1 if scale is None else scale))


def _blocks(row, sheet, shares):
    """Returns the average charge over all blocks."""
    blocks = {block["block"]: block for block in row.rows("blocks")}
    unrecovered = 1
    for name, block in blocks.items():
        if name != "third":
            adjustment = sheet.get(f"{name}_block_adjustment", BLOCK_ADJUSTMENTS[name])
            unrecovered -= block["share_of_sales"] * block.state("level", 1 + adjustment)
    blocks["third"].state("level", unrecovered / blocks["third"]["share_of_sales"])
    for block in blocks.values():
        times = block["level"] * block.get("adjustment_factor", 1)
        charges = {period: block.state(period, row[period]["charge"] * times) for period in PERIODS}
        block.state("average_charge", sum(charges[period] * shares[period] for period in PERIODS))

    for bill in row.rows("bills"):
        energy = sum(bill.get(f"{k}_block_kwh", 0) * b["average_charge"] for k, b in blocks.items())
        _change(bill, row["standing"]["charge"] + energy)
    return sum(block["share_of_sales"] * block["average_charge"] for block in blocks.values())


def _average(holder, revenue):
    _change(holder.part("average_tariff"), revenue / holder["sales_kwh"])


def _change(analysis, value):
    rise = analysis.state("calculated", value) - analysis["previous"]
    analysis.state("change", rise / analysis["previous"])
