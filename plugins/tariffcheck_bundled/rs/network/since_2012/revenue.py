"""Allowed revenue (IV.2), in the steps between which an edition adds its own costs."""

from collections.abc import Mapping

from tariffcheck.sdk import MONEY, Expr, Figure, Link, given, minimum
from tariffcheck_bundled.rs.network.asset_base import (
    declare_assets,
    declare_depreciation,
    declare_return,
    previous_closing_link,
    review_assets,
)
from tariffcheck_bundled.rs.network.common import CommonItems
from tariffcheck_bundled.rs.network.since_2012.capital import declare_wacc
from tariffcheck_bundled.rs.network.since_2012.correction import Correction
from tariffcheck_bundled.rs.network.since_2012.edition import Network2012

KINDS_OF_COST = {
    "materials": "Materials",
    "personnel": "Personnel",
    "production_services": "Production services",
    "non_material": "Non-material costs",
    "provisions_paid": "Employee provisions paid in the year",
}


class Revenue:
    """Declares the blocks that both editions have. `add_up` closes the section."""

    def __init__(self, network: Network2012, activity: str) -> None:
        self._network, self._activity = network, activity
        wacc = declare_wacc(network)
        self._common = CommonItems(network, activity)
        self.section = section = network.section(
            "revenue", "Allowed revenue", clause="IV.2", required=network.is_application
        )

        self.costs = costs = section.section("operating_costs", "Operating costs", clause="IV.2.1")
        self.own_costs = costs.result(
            "own_costs",
            MONEY,
            "The operator's own costs",
            formula=sum(costs.input(key, MONEY, label) for key, label in KINDS_OF_COST.items()),
            rule="own-costs",
            message="The operator's own costs are the sum of their five kinds.",
        )

        depreciation = declare_depreciation(network, section)
        self.depreciation = depreciation.total
        on_free = depreciation.section.input(
            "contributed_assets", MONEY, "Part of it on assets acquired free"
        )
        written_off = depreciation.section.result(
            "regulated_assets",
            MONEY,
            "Depreciation of regulated assets",
            symbol="ARS",
            clause="IV.2.3",
            formula=depreciation.total - on_free,
            rule="regulated-depreciation",
            message="The depreciation of free assets is not taken off the regulated assets.",
        )
        self._assets = assets = declare_assets(network, section, depreciation, written_off)
        self.return_on_assets = declare_return(section, wacc, assets)
        network.limit(
            "depreciation-within-assets",
            on_free,
            "Free assets cannot depreciate by more than their value, or than all assets do.",
            clause="IV.2.3",
            at_most=minimum(assets.contributed, depreciation.total),
        )
        network.require(
            "opening-basis",
            given(assets.previous_closing),
            "Without previous_closing, opening assets cannot be held against last year's filing.",
            clause="IV.2.3",
            at=assets.opening,
            when=given(section) & (network.year > network.edition.first_year),
            severity="warning",
        )
        self._common.are_part_of(self.own_costs, "operating_costs", activity)
        self._common.are_part_of(self.depreciation, "depreciation", activity)
        self._common.are_part_of(assets.net_value, "assets", activity)

    def add_up(
        self,
        passed_on: Mapping[str, Figure],
        system_costs: Mapping[str, Figure],
        *,
        other_revenues_clause: str,
        correction_clause: str,
    ) -> Figure:
        """`passed_on` are the edition's further operating costs, by their labels in a chart."""
        network, section = self._network, self.section
        operating_costs = self.costs.result(
            "total",
            MONEY,
            "Operating costs",
            symbol="OT",
            formula=sum(passed_on.values(), self.own_costs),
            rule="operating-costs",
            message="Operating costs are the operator's own and those that it passes on.",
        )
        other = section.input(
            "other_revenues", MONEY, "Other revenues", symbol="OP", clause=other_revenues_clause
        )
        self._common.are_part_of(other, "other_revenues", self._activity)

        costs: Expr = operating_costs + self.depreciation + self.return_on_assets
        uncorrected = sum(system_costs.values(), costs) - other
        self._correction = correction = Correction(network, section, correction_clause, uncorrected)
        allowed = section.result(
            "allowed_revenue",
            MONEY,
            "Allowed revenue",
            symbol="MOP",
            formula=uncorrected + correction.element,
            headline=True,
            message="Revenue is costs and the return, less other revenues, plus the correction.",
        )
        network.set_revenue(
            allowed,
            build_up={
                "Own operating costs": self.own_costs,
                **passed_on,
                "Depreciation": self.depreciation,
                "Return on assets": self.return_on_assets,
                **system_costs,
                "Other revenues": -other,
                "Correction": correction.element,
            },
        )
        self._review(other)
        return allowed

    def _review(self, other_revenues: Figure) -> None:
        network, section = self._network, self.section
        review_assets(network, "the development plan", when=given(section))
        for rule, clause, question in (
            ("energy-balance", "IV.2", "Do costs and quantities rest on the Energy Balance?"),
            (
                "common-key-basis",
                "IV.1",
                "Are the keys for common items transparent and objective?",
            ),
            (
                "justified-costs",
                "IV, IV.2.1",
                "Is each cost counted once, and justified against past years and against peers?",
            ),
            (
                "other-revenues",
                other_revenues.clause,
                "Is all that the activity's resources earn beside its tariffs deducted?",
            ),
        ):
            network.review(rule, question, clause=clause, at=section)

    def links(self) -> list[Link]:
        return [previous_closing_link(self._assets), *self._correction.links()]
