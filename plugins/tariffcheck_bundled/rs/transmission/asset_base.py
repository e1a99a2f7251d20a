"""An activity's depreciation (IV.2.2) and regulated assets (IV.2.3)."""

from typing import NamedTuple

from tariffcheck.sdk import (
    MONEY,
    POSITIVE,
    SIGNED,
    TEXT,
    YEARS,
    Figure,
    Section,
    average_assets,
    parameter,
)
from tariffcheck_bundled.rs.transmission.edition import methodology

FIRST_YEAR_SHARE = parameter("Share of new assets that depreciates", "50%", clause="IV.2.2")


class Assets(NamedTuple):
    net_value: Figure
    opening: Figure
    closing: Figure
    average: Figure


def declare_depreciation(activity: Section) -> Figure:
    section = activity.section("depreciation", "Depreciation", clause="IV.2.2")
    existing = section.input(
        "existing_assets", MONEY, "Depreciation of existing assets", symbol="APS"
    )

    activated = section.table("activated", "Assets activated in the year", may_be_empty=True)
    activated.input("name", TEXT, "Asset")
    value = activated.input("value", MONEY, "Value")
    life = activated.input("life_years", YEARS, "Useful life", domain=POSITIVE)

    full_year = activated.sum(value / life)
    new = section.result(
        "activated_assets",
        MONEY,
        "Depreciation of activated assets",
        symbol="AAS",
        formula=FIRST_YEAR_SHARE * full_year,
        rule="activated-depreciation",
        message="Assets activated in the year depreciate on half their value, over their life.",
        slips={
            "a full year's depreciation, without the 50%": full_year,
            "half the assets' value, not divided by their life": (
                FIRST_YEAR_SHARE * activated.sum(value)
            ),
        },
    )
    return section.result(
        "total",
        MONEY,
        "Depreciation",
        symbol="A",
        formula=existing + new,
        rule="depreciation",
        message="Depreciation is that of existing assets plus that of newly activated ones.",
    )


def declare_assets(activity: Section, depreciation: Figure) -> Assets:
    section = activity.section("assets", "Regulated assets", clause="IV.2.3")
    net_value = section.input("net_value", MONEY, "Net value of fixed assets", symbol="pNVS")
    contributed = section.input("contributed", MONEY, "Assets acquired free", symbol="pSBN")
    idle = section.input("not_activated", MONEY, "Work not activated or justified", symbol="pNSUP")
    opening = section.result(
        "opening",
        MONEY,
        "Opening assets",
        symbol="pRS",
        formula=net_value - contributed - idle,
        rule="opening-assets",
        message="Opening assets leave out free assets, and work not activated or justified.",
    )

    def change(key: str, label: str, symbol: str) -> Figure:
        return section.input(key, MONEY, label, symbol=symbol, domain=SIGNED)

    invested = change("investment_change", "Change in investment", "ΔSUP")
    disposals = section.input("disposals", MONEY, "Net value of disposals", symbol="NOPS")
    newly_contributed = change("contributed_change", "Change in assets acquired free", "ΔSBN")
    newly_idle = change("not_activated_change", "Change in work not activated", "ΔNSUP")
    closing = section.result(
        "closing",
        MONEY,
        "Closing assets",
        symbol="kRS",
        formula=opening - depreciation + invested - disposals - newly_contributed - newly_idle,
        rule="closing-assets",
        message="Closing assets roll forward from opening assets by the year's movements.",
    )
    average = average_assets(
        section, opening, closing, label="Average regulated assets", symbol="RS"
    )

    for deduction, movement in ((contributed, newly_contributed), (idle, newly_idle)):
        methodology.require(
            "asset-deduction-balance",
            movement >= -deduction,
            "A deduction from the assets cannot fall by more than it opened with.",
            clause="IV.2.3",
            at=movement,
        )
    for balance in (opening, closing):
        methodology.require(
            "negative-assets",
            balance >= 0,
            "The deductions exceed the assets that they are part of.",
            clause="IV.2.3",
            at=balance,
            own=True,
        )
    return Assets(net_value, opening, closing, average)


methodology.review(
    "asset-lives",
    "Is depreciation straight-line over realistic lives, on assets that serve the activity?",
    clause="IV.2.2",
)
methodology.review(
    "justified-investment",
    "Is goodwill left out, and is each investment needed, efficient and in the five-year plan?",
    clause="IV.2.3",
)
