"""Allowed revenue, for transmission (IV.2) and for system operation (IV.3)."""

from tariffcheck.sdk import MONEY, Expr, Figure, Section, parameter
from tariffcheck_bundled.rs.network.asset_base import (
    declare_assets,
    declare_depreciation,
    declare_return,
    review_assets,
)
from tariffcheck_bundled.rs.transmission.capital import wacc
from tariffcheck_bundled.rs.transmission.common import common_items
from tariffcheck_bundled.rs.transmission.correction import declare_correction
from tariffcheck_bundled.rs.transmission.edition import methodology
from tariffcheck_bundled.rs.transmission.losses import declare_system_costs

FEE_RATE = parameter("Rate of the regulatory fee", "1%", clause="IV.2.1")

unproven_correction = methodology.setting(
    "unproven_correction", "Correction that needs no basis, of revenue without it", "3%"
)
review_assets(methodology, "the five-year plan")


class Activity:
    """The building blocks that both activities have (IV.3.3)."""

    def __init__(self, key: str, label: str, clause: str) -> None:
        self.section = section = methodology.section(key, label, clause=clause)
        self.operating_costs = _declare_operating_costs(section)
        depreciation = declare_depreciation(methodology, section)
        self.depreciation = depreciation.total
        self.assets = declare_assets(methodology, section, depreciation, depreciation.total)
        self.return_on_assets = declare_return(section, wacc, self.assets)
        common_items.are_part_of(self.operating_costs, "operating_costs", key)
        common_items.are_part_of(self.depreciation, "depreciation", key)
        common_items.are_part_of(self.assets.net_value, "assets", key)

    def declare_revenue(self, symbol: str, *own_costs: Figure) -> Figure:
        section = self.section
        self.other_revenues = section.input(
            "other_revenues", MONEY, "Other revenues", symbol="OP", clause="IV.2.5"
        )
        common_items.are_part_of(self.other_revenues, "other_revenues", section.key)
        costs: Expr = self.operating_costs + self.depreciation + self.return_on_assets
        uncorrected = sum(own_costs, costs) - self.other_revenues
        self.correction = declare_correction(section, uncorrected, unproven_correction)

        before_fee = section.result(
            "revenue_before_fee",
            MONEY,
            "Revenue before the fee",
            formula=uncorrected + self.correction.element,
            message="Revenue is costs and the return, less other revenues, plus the correction.",
        )
        self.fee = section.result(
            "regulatory_fee",
            MONEY,
            "Regulatory fee",
            clause="IV.2.1",
            formula=FEE_RATE * before_fee,
            message="The regulatory fee is 1% of allowed revenue before the fee.",
            slips={
                "1% of revenue including the fee": FEE_RATE * before_fee / (1 - FEE_RATE),
                "1% of operating costs": FEE_RATE * self.operating_costs,
            },
        )
        return section.result(
            "allowed_revenue",
            MONEY,
            f"Allowed revenue of {section.label.lower()}",
            symbol=symbol,
            formula=before_fee + self.fee,
            headline=True,
            rule="activity-revenue",
            message="An activity's allowed revenue is its revenue before the fee, plus the fee.",
        )


def _declare_operating_costs(activity: Section) -> Figure:
    section = activity.section("operating_costs", "Operating costs", clause="IV.2.1")
    materials = section.input("materials", MONEY, "Materials")
    personnel = section.input("personnel", MONEY, "Personnel")
    services = section.input("production_services", MONEY, "Production services")
    non_material = section.input("non_material", MONEY, "Non-material costs")
    return section.result(
        "before_fee",
        MONEY,
        "Operating costs",
        symbol="OT",
        formula=materials + personnel + services + non_material,
        rule="operating-costs",
        message="Operating costs before the fee are the sum of their four kinds.",
    )


transmission = Activity("transmission", "Transmission", "IV.2")
transmission_revenue = transmission.declare_revenue("MOPpre")

operation = Activity("system_operation", "System operation", "IV.3")
system = declare_system_costs(operation.section)
operation_revenue = operation.declare_revenue("MOPups", system.services, system.losses)

allowed_revenue = methodology.result(
    "allowed_revenue",
    MONEY,
    "Allowed revenue",
    symbol="MOP",
    clause="V",
    formula=transmission_revenue + operation_revenue,
    headline=True,
    message="Allowed revenue is that of transmission plus that of system operation.",
)
methodology.set_revenue(
    allowed_revenue,
    build_up={
        "Operating costs": transmission.operating_costs + operation.operating_costs,
        "Depreciation": transmission.depreciation + operation.depreciation,
        "Return on assets": transmission.return_on_assets + operation.return_on_assets,
        "System services": system.services,
        "Losses": system.losses,
        "Other revenues": -(transmission.other_revenues + operation.other_revenues),
        "Correction": transmission.correction.element + operation.correction.element,
        "Regulatory fee": transmission.fee + operation.fee,
    },
)

methodology.review(
    "energy-balance",
    "Do costs and quantities rest on the national Energy Balance, and has it changed since?",
    clause="IV, IV.2",
)
methodology.review(
    "justified-costs",
    "Are operating costs justified in quantity and price, against last year and against peers?",
    clause="IV.2.1",
)
methodology.review(
    "other-revenues",
    "Are all other revenues deducted: transit, interconnectors, own work, asset sales, grants?",
    clause="IV.2.5",
)
