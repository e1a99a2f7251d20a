"""Sections 5.3, 5.4 and 6, and Attachment 1."""

from decimal import Decimal

from methodologies.xk_rtm.inputs import COLUMNS, DEDUCTIONS

FOLLOWS = {
    "t_minus_1_actual": "t_minus_2_actual",
    "t_requested": "t_minus_1_allowed",
    "t_plus_1_indicative": "t_requested",
    "t_plus_2_indicative": "t_plus_1_indicative",
}
FROM_KOSTT = {
    "kostt_ancillary_services": "ancillary_services",
    "kostt_loss_costs": "loss_costs",
    "transmission_charges": "allowed_revenue",
}
STAFFED = ("mining", "generation", "distribution", "supply")


def calculate(filing):
    """Returns year T."""
    done = {}
    for year in filing.rows("years"):
        done[year["column"]] = year
        _balance(year.part("energy_balance"), is_past=COLUMNS[year["column"]] < 0)
        if "kostt" in year:
            _kostt(filing, done, year)
        if "supply" in year:
            _kek(filing, done, year)

    payer = "kostt" if filing["applicant"] == "kostt" else "retail"
    now, before = (done[c][payer]["allowed_revenue"] for c in ("t_requested", "t_minus_1_allowed"))
    filing.state("allowed_revenue", now / filing.get("allowed_collection_rate", 1))
    filing.state("revenue_change", (now - before) / before)
    return done["t_requested"]


def _balance(energy, is_past):
    energy.state(
        "transit_exports_mwh", energy["transit_imports_mwh"] - energy["transit_losses_mwh"]
    )
    at_home = energy["kek_generation_mwh"] + energy["ipp_generation_mwh"]
    without_imports = at_home - energy["exports_mwh"] + energy["transit_losses_mwh"]
    direct = energy["regulated_direct_sales_mwh"] + energy["eligible_direct_sales_mwh"]
    direct += energy["kek_own_use_mwh"]
    network = energy.part("distribution") if "distribution" in energy else None
    if is_past:
        entering = energy.state("energy_in_mwh", without_imports + energy["imports_mwh"])
        leaving = energy.state("energy_out_mwh", entering - energy["transmission_losses_mwh"])
        energy.state("transmission_loss_factor", entering / leaving)
        energy.state("into_distribution_mwh", leaving - direct)
    else:
        if network:
            energy.state("into_distribution_mwh", network["sales_mwh"] / (1 - _lost(network)))
        leaving = energy.state("energy_out_mwh", direct + energy["into_distribution_mwh"])
        lost = leaving * energy["transmission_loss_factor"] - leaving
        entering = leaving + energy.state("transmission_losses_mwh", lost)
        energy.state("imports_mwh", energy.state("energy_in_mwh", entering) - without_imports)
    if network:
        lost = network.state("losses_mwh", energy["into_distribution_mwh"] * _lost(network))
        if is_past:
            network.state("sales_mwh", energy["into_distribution_mwh"] - lost)


def _lost(network):
    return network["technical_loss_rate"] + network["non_technical_loss_rate"]


def _kostt(filing, done, year):
    kostt = year.part("kostt")
    lost = year["energy_balance"]["transmission_losses_mwh"]
    bought = kostt["ancillary_services"] + kostt.state("loss_costs", lost * year["loss_price"])
    _business(filing, done, year, "kostt", bought)


def _kek(filing, done, year):
    energy, prices, supply = year["energy_balance"], year["power_prices"], year.part("supply")
    if "kostt" in year:
        for key, source in FROM_KOSTT.items():
            supply.state(key, year["kostt"][source])
    else:
        supply.state("kostt_loss_costs", energy["transmission_losses_mwh"] * year["loss_price"])

    head_office = _business(filing, done, year, "head_office", 0)
    staff = sum(year[key]["employees"] for key in STAFFED)
    share = {
        key: year.part(key).state("head_office_costs", head_office * year[key]["employees"] / staff)
        for key in STAFFED
    }
    own = sum(_business(filing, done, year, key, share[key]) for key in ("mining", "generation"))
    lost = energy["distribution"]["losses_mwh"] * year["loss_price"]
    losses = year["distribution"].state("loss_costs", lost)
    distribution = _business(filing, done, year, "distribution", share["distribution"] + losses)

    power = supply.part("power_purchases")
    power.state("transfer_price", own / energy["kek_generation_mwh"])
    others = power.state("ipp", prices["ipp"] * energy["ipp_generation_mwh"])
    others += power.state("imports", prices["imports"] * energy["imports_mwh"])
    wholesale = power.state("wholesale_costs", own + others)
    volume = energy["kek_generation_mwh"] + energy["ipp_generation_mwh"] + energy["imports_mwh"]
    year.state("average_power_price", wholesale / volume)
    allowed = wholesale + supply["kostt_ancillary_services"] - supply["kostt_loss_costs"] - losses
    allowed = power.state("allowed_costs", allowed)
    eligible = energy["eligible_direct_sales_mwh"] + energy["distribution"]["eligible_sales_mwh"]
    sold = power.state("exports", prices["exports"] * energy["exports_mwh"])
    sold += power.state("eligible_sales", prices["eligible_customers"] * eligible)
    passed = power.state("passed_through", allowed - sold)

    costs = passed + share["supply"] + supply.state("margin", supply["margin_rate"] * passed)
    costs += supply.state("retail_costs", supply["cost_per_customer"] * supply["customers"])
    costs += supply.get("bad_debts", 0)
    _corrections(filing, done, year, "supply")
    total = _revenue(supply, "supply", costs) + distribution + supply["transmission_charges"]
    year.part("retail").state("allowed_revenue", total)


def _business(filing, done, year, key, other_costs):
    business = year.part(key)
    capex = business.part("capex")
    capex.state("other_sources", capex["total"] - capex["grants"] - capex["loans"])
    unfunded = _corrections(filing, done, year, key)

    before = done.get(FOLLOWS.get(year["column"]))
    if year["column"] == "t_plus_2_indicative" and filing["review"] == "annual":
        before = None
    for name, added, converted in (
        ("rab", capex["total"], 0),
        ("rabf", capex["total"] - capex["grants"], unfunded),
    ):
        base = business.part(name)
        if before:
            indexed = before[key][name]["closing"] * (1 + year.get("asset_indexation", 0))
            base.state("opening", indexed + converted)
        # D × life = (opening + closing) / 2 = opening + added / 2 − D / 2
        worn = (base["opening"] + added / 2) / (business["asset_life"] + Decimal("0.5"))
        base.state("closing", base["opening"] + added - base.state("depreciation", worn))

    financed = business["rabf"]
    average = financed.state("average", (financed["opening"] + financed["closing"]) / 2)
    costs = business["operating_costs"] + business["rab"]["depreciation"] + other_costs
    costs += business.state("allowed_return", business["wacc"] * average)
    return _revenue(business, key, costs)


def deductions(business, key):
    return sum(business[name] for name in (*DEDUCTIONS.get(key, ()), "other_revenues", "subsidies"))


def _revenue(business, key, costs):
    net = business.state("allowed_costs", costs) - deductions(business, key)
    adjustments = business.get("correction", 0) + business.get("smoothing", 0)
    return business.state("allowed_revenue", net + adjustments)


def _corrections(filing, done, year, key):
    """States year T's corrections to revenue, and returns the one to RABf."""
    if year["column"] != "t_requested":
        return 0
    sheet = filing.part("corrections").part(key)
    interest = 1 + filing["corrections"]["lending_rate"]
    plan, outturn = done["t_minus_1_allowed"], done["t_minus_1_actual"]
    allowed, actual = plan[key], outturn[key]

    owed, unfunded = {"subsidies": allowed["subsidies"] - actual["subsidies"]}, 0
    if key != "supply":
        unspent = max(allowed["capex"]["total"] - actual["capex"]["total"], 0)
        owed["capex"] = sheet.get("underspend_kept", 0) - sheet.state("capex_underspend", unspent)
        missing = allowed["capex"]["grants"] - actual["capex"]["grants"]
        unfunded = sheet.state("grants", missing * interest)
    planned, carried = plan["energy_balance"], outturn["energy_balance"]
    if key == "kostt":
        owed["itc"] = allowed["itc_revenue"] - actual["itc_revenue"]
        rate = planned["transmission_losses_mwh"] / planned["energy_in_mwh"]
        justified = outturn["loss_price"] * carried["energy_in_mwh"] * rate
        owed["losses"] = justified - allowed["loss_costs"]
    if key == "distribution":
        lost = carried["into_distribution_mwh"] * _lost(planned["distribution"])
        owed["losses"] = outturn["loss_price"] * lost - allowed["loss_costs"]
    items = [sheet.state(name, amount * interest) for name, amount in owed.items()]
    year[key].state("correction", sum(items))
    return unfunded
