"""A synthetic Serbian application, laid out as a person would: titles, merged headings, thousands.

To write the example again: PYTHONPATH=tests python -m maps.serbian_form
"""

import openpyxl
from openpyxl.styles import Alignment, Font

from support import ROOT, at, case

FOLDER = ROOT / "examples" / "serbian-form"
ACTIVITIES = {"transmission": "Transmission", "system_operation": "System operation"}
REVENUE = [
    ("1", "OPERATING COSTS", "operating_costs.before_fee"),
    ("1.1", "Materials", "operating_costs.materials"),
    ("1.2", "Wages and\nsalaries", "operating_costs.personnel"),
    ("1.3", "Production services", "operating_costs.production_services"),
    ("1.4", "Non-material costs", "operating_costs.non_material"),
    ("2", "DEPRECIATION", "depreciation.total"),
    ("2.1", "Existing assets", "depreciation.existing_assets"),
    ("3", "RETURN ON ASSETS", "return_on_assets"),
    ("3.1", "Net fixed assets", "assets.net_value"),
    ("3.2", "Acquired free", "assets.contributed"),
    ("3.3", "Work in progress", "assets.not_activated"),
    ("3.4", "Change in investment", "assets.investment_change"),
    ("3.5", "Disposals", "assets.disposals"),
    ("3.6", "Acquired free", "assets.contributed_change"),
    ("3.7", "Work in progress", "assets.not_activated_change"),
    ("4", "SYSTEM SERVICES", "system_services"),
    ("5", "LOSSES", "losses.cost"),
    ("6", "OTHER REVENUES", "other_revenues"),
    ("7", "CORRECTION", "correction"),
    ("8", "REGULATORY FEE", "regulatory_fee"),
    ("9", "ALLOWED REVENUE", "allowed_revenue"),
]


def thousands(filing, path):
    try:
        return round(at(filing, path) / 1000)
    except KeyError:
        return "–"


def sheet_with_title(book, name, title, widths):
    sheet = book.create_sheet(name)
    sheet["A1"], sheet["A2"] = title, "in thousand RSD, unless stated otherwise"
    sheet["A1"].font = Font(bold=True, size=13)
    sheet.merge_cells("A1:D1")
    sheet.append([None])
    for letter, width in zip("ABCDEF", widths, strict=False):
        sheet.column_dimensions[letter].width = width
    return sheet


def application(filing):
    book = openpyxl.Workbook()
    book.remove(book.active)
    year = int(filing["year"])

    cover = sheet_with_title(book, "Summary", f"Application for {year}", [44, 16])
    cover["A3"] = f"Applicant: {filing['licensee']} (synthetic)"
    for label, path in (
        ("Equity", "equity_share"),
        ("Debt", "debt_share"),
        ("Return on equity", "return_on_equity"),
        ("Profit tax", "tax_rate"),
        ("Cost of debt", "cost_of_debt"),
    ):
        cover.append([label, filing["cost_of_capital"][path]])
        cover.cell(cover.max_row, 2).number_format = "0.00%"
    losses = filing["system_operation"]["losses"]
    cover.append(["Energy transmitted (MWh)", losses["energy_kwh"] / 1000])
    cover.append(["Losses (%)", losses["rate"] * 100])
    cover.append(["Price of losses (RSD/kWh)", losses["price_per_kwh"]])
    for label, path in (
        ("Voltage regulation: maintenance", "regulation_equipment.maintenance"),
        ("Voltage regulation: depreciation", "regulation_equipment.depreciation"),
        ("Voltage regulation: net value", "regulation_equipment.net_value"),
        ("Revenue of transmission", "transmission.allowed_revenue"),
        ("Total revenue", "allowed_revenue"),
        ("  from reactive energy", "tariff_elements.reactive_energy"),
        ("  from power", "tariff_elements.power"),
        ("  from active energy", "tariff_elements.active_energy"),
    ):
        cover.append([label, thousands(filing, path)])

    sheet = sheet_with_title(book, "Table 1", "Table 1: Allowed revenue", [6, 26, 14, 14, 14, 14])
    sheet.append(["No.", "Item", "Transmission", None, "System operation"])
    sheet.append([None, None, *[f"Estimate {year - 1}", f"Plan {year}"] * 2])
    for area in ("A4:A5", "B4:B5", "C4:D4", "E4:F4"):
        sheet.merge_cells(area)
    for cell in (*sheet[4], *sheet[5]):
        cell.font, cell.alignment = Font(bold=True), Alignment(horizontal="center")
    for code, label, path in REVENUE:
        line = [code, label]
        for activity in ACTIVITIES:
            plan = thousands(filing, f"{activity}.{path}")
            plan = -plan if path == "other_revenues" else plan
            line += [plan if plan == "–" else round(plan * 0.93), plan]
        sheet.append(line)
        for cell in sheet[sheet.max_row][2:]:
            cell.number_format = "#,##0"

    sheet = sheet_with_title(book, "Table 2", "Table 2: New assets", [18, 22, 14, 14])
    sheet.append(["Activity", "Asset", "Value", "Life (years)"])
    total = 0
    for activity, name in ACTIVITIES.items():
        first = sheet.max_row + 1
        for index, asset in enumerate(filing[activity]["depreciation"]["activated"]):
            value = thousands(asset, "value")
            sheet.append([None if index else name, asset["name"], value, asset["life_years"]])
            total += value
        sheet.merge_cells(f"A{first}:A{sheet.max_row}")
    sheet.append(["Total", None, total])
    return book


if __name__ == "__main__":
    application(case("rs-fee-on-itself")).save(FOLDER / "application.xlsx")
