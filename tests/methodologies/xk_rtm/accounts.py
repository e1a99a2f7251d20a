"""Section 8: VAT, loans and the three statements, in ordinary double entry."""

from decimal import Decimal

from methodologies.xk_rtm.inputs import DIVISIONS
from methodologies.xk_rtm.revenues import deductions


def _businesses(books):
    return ("kostt",) if books["enterprise"] == "kostt" else DIVISIONS


def allocate(books, year):
    """Spread year T's allowed costs and deducted revenues over the lines of the accounts."""
    keys = _businesses(books)
    costs = sum(year[key]["operating_costs"] for key in keys)
    if books["enterprise"] == "kek":
        keys += ("supply",)
        costs += year["supply"]["retail_costs"]
    subsidies = sum(year[key]["subsidies"] for key in keys)
    sales = sum(deductions(year[key], key) for key in keys) - subsidies
    if books["enterprise"] == "kek":
        sales += sum(year["supply"]["power_purchases"][k] for k in ("exports", "eligible_sales"))
    books["other_revenues"] = [
        {"name": "Non-regulated sales", "amount": sales, "bears_vat": True},
        {"name": "Operating subsidies", "amount": subsidies, "bears_vat": False},
    ]
    staff, upkeep = (round(costs * Decimal(share), 0) for share in ("0.47", "0.31"))
    books["operating_costs"] = [
        {"name": "Staff", "amount": staff, "vat_share": Decimal(0)},
        {"name": "Maintenance", "amount": upkeep, "vat_share": Decimal(1)},
        {"name": "Other", "amount": costs - staff - upkeep},
    ]


def calculate(books, filing, year):
    if books["enterprise"] == "kostt":
        sales = year["kostt"]["allowed_revenue"]
        bought = year["kostt"]["ancillary_services"] + year["kostt"]["loss_costs"]
    else:
        sales, power = filing["retail"]["tariff_revenue"], year["supply"]["power_purchases"]
        to_kostt = year["supply"]["transmission_charges"] - year["supply"]["kostt_loss_costs"]
        bought = power["imports"] + power["ipp"] + to_kostt
    sales, bought = books.state("tariff_revenue", sales), books.state("purchases", bought)
    vat_owed = _vat(books, filing["financial"])
    loans = [_serviced(loan) for loan in books.rows("loans")]

    income = books.part("income_statement")
    earned = sales + sum(line["amount"] for line in books["other_revenues"])
    spent = bought + sum(line["amount"] for line in books["operating_costs"])
    spent += income.state("uncollected", sales - sales * income["actual_collection_rate"])
    spent += income["depreciation"] + income["profit_tax"] + sum(loan["interest"] for loan in loans)
    profit = income.state("profit", earned - spent)

    capex, grants = (
        sum(year[key]["capex"][line] for key in _businesses(books)) for line in ("total", "grants")
    )
    opening, flow = books["opening_balance_sheet"], books.part("cash_flow")
    tied_up = flow["working_capital_increase"] - (vat_owed - opening["vat_owed"])
    borrowed = sum(loan.get("drawn", 0) - loan["repaid"] for loan in loans)
    moved = flow.state("operating", profit + income["depreciation"] - tied_up)
    moved += flow.state("investing", -capex) + flow.state("financing", grants + borrowed)

    sheet = books.part("closing_balance_sheet")
    assets = {
        "fixed_assets": -flow["investing"] - income["depreciation"],
        "working_capital": flow["working_capital_increase"],
        "cash": moved,
    }
    closing = [sheet.state(key, opening[key] + change) for key, change in assets.items()]
    sheet.state("total_assets", sum(closing))
    debt = sheet.state("loans", sum(loan["opening"] for loan in loans) + borrowed)
    equity = sheet.state("equity", opening["equity"] + profit + grants)
    sheet.state("total_liabilities_and_equity", debt + vat_owed + equity)


def _vat(books, terms):
    vat, default = books.part("vat"), terms["default_vat_share"]
    sold = books["tariff_revenue"] if books.get("tariffs_bear_vat", True) else 0
    sold += sum(line["amount"] for line in books["other_revenues"] if line["bears_vat"])
    bought = books["purchases"] * books["purchases_vat_share"]
    bought += sum(
        line["amount"] * line.get("vat_share", default) for line in books["operating_costs"]
    )
    net = vat.state("charged", sold * terms["vat_rate"]) - vat.state(
        "paid", bought * terms["vat_rate"]
    )
    return vat.state("owed_at_year_end", net / 12 * terms["vat_period_months"])


def _serviced(loan):
    rate, years = loan["interest_rate"], int(loan["years_left"])
    loan.state("interest", rate * loan["opening"] + rate / 2 * loan.get("drawn", 0))
    # Under an annuity each repayment is the one before, plus the interest that it saved.
    growth = 1 + rate if loan["schedule"] == "annuity" else 1
    loan.state("repaid", loan["opening"] / sum(growth**n for n in range(years)))
    return loan
