"""Depreciation (IV.2.2) and regulated assets (IV.2.3)."""

from typing import NamedTuple

from tariffcheck.sdk import (
    MONEY,
    POSITIVE,
    SIGNED,
    TEXT,
    YEARS,
    Expr,
    Figure,
    Link,
    Section,
    average_assets,
    given,
    maximum,
    parameter,
)
from tariffcheck_bundled.rs.network.edition import Network

FIRST_YEAR_SHARE = parameter("Share of new assets that depreciates", "50%", clause="IV.2.2")
ONE_YEAR = parameter("The regulatory period", 1, YEARS, clause="IV.2.2")


class Depreciation(NamedTuple):
    section: Section
    existing: Figure
    activated_value: Expr
    new: Figure
    total: Figure


class Assets(NamedTuple):
    net_value: Figure
    contributed: Expr
    """The free assets that there are in the year."""
    opening: Figure
    closing: Figure
    average: Figure
    previous_closing: Figure


def declare_depreciation(network: Network, activity: Section) -> Depreciation:
    section = activity.section("depreciation", "Depreciation", clause="IV.2.2")
    existing = section.input(
        "existing_assets", MONEY, "Depreciation of existing assets", symbol="APS"
    )

    activated = section.table("activated", "Assets activated in the year", may_be_empty=True)
    activated.input("name", TEXT, "Asset")
    value = activated.input("value", MONEY, "Value")
    life = activated.input("life_years", YEARS, "Useful life", domain=POSITIVE)
    network.limit(
        "useful-life",
        life,
        "A life of under a year writes off more than the value on which the asset depreciates.",
        clause="IV.2.2",
        at_least=ONE_YEAR,
    )

    full_year, all_new = activated.sum(value / life), activated.sum(value)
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
            "half the assets' value, not divided by their life": FIRST_YEAR_SHARE * all_new,
        },
    )
    network.require(
        "short-lives",
        new <= FIRST_YEAR_SHARE * all_new / network.shortest_life,
        "The activated assets are written off unusually fast.",
        clause="IV.2.2",
        at=new,
        when=activated.all(life >= ONE_YEAR),
        own=True,
    )
    total = section.result(
        "total",
        MONEY,
        "Depreciation",
        symbol="A",
        formula=existing + new,
        rule="depreciation",
        message="Depreciation is that of existing assets plus that of newly activated ones.",
    )
    return Depreciation(section, existing, all_new, new, total)


def declare_assets(
    network: Network, activity: Section, depreciation: Depreciation, written_off: Figure
) -> Assets:
    """`written_off` is the depreciation that the edition takes off the regulated assets."""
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
        formula=opening - written_off + invested - disposals - newly_contributed - newly_idle,
        rule="closing-assets",
        message="Closing assets roll forward from opening assets by the year's movements.",
    )
    average = average_assets(
        section, opening, closing, label="Average regulated assets", symbol="RS"
    )
    previous_closing = section.input(
        "previous_closing", MONEY, "Closing assets in last year's filing", optional=True
    )
    network.require(
        "assets-above-forecast",
        opening <= previous_closing,
        "The year opens with more regulated assets than last year's filing closed with.",
        clause="IV.2.3",
        at=opening,
        when=given(previous_closing),
        own=True,
    )

    for deduction, movement in ((contributed, newly_contributed), (idle, newly_idle)):
        network.require(
            "asset-deduction-balance",
            movement >= -deduction,
            "A deduction from the assets cannot fall by more than it opened with.",
            clause="IV.2.3",
            at=movement,
        )
    for balance in (opening, closing):
        network.require(
            "negative-assets",
            balance >= 0,
            "The deductions exceed the assets that they are part of.",
            clause="IV.2.3",
            at=balance,
            own=True,
        )
    _hold_to_the_books(network, depreciation, net_value, invested)
    free = contributed + maximum(newly_contributed, 0)
    return Assets(net_value, free, opening, closing, average, previous_closing)


def _hold_to_the_books(
    network: Network, depreciation: Depreciation, net_value: Figure, invested: Figure
) -> None:
    _, existing, activated, new, _ = depreciation
    network.limit(
        "depreciation-within-assets",
        existing,
        "Existing assets cannot depreciate by more than their net value.",
        clause="IV.2.2",
        at_most=net_value,
    )
    network.require(
        "short-lives",
        existing <= net_value / network.shortest_life,
        "The existing assets are written off unusually fast.",
        clause="IV.2.2",
        at=existing,
        own=True,
    )
    network.require(
        "large-investment",
        invested <= network.usual_investment * net_value,
        "The year's investment is unusually large beside the assets that there are.",
        clause="IV.2.3",
        at=invested,
        own=True,
    )

    # Work in progress from earlier years is somewhere in the net value, and may be activated too.
    added = maximum(invested, 0)
    possible, usual = added + net_value, added + network.usual_work_in_progress * net_value
    network.require(
        "activated-investment",
        activated <= possible,
        "No more can be activated than is owned or invested in the year.",
        clause="IV.2.2",
        at=new,
        stake=new * (1 - possible / activated),
    )
    network.require(
        "activated-investment",
        activated <= usual,
        "Much more is activated than is invested in the year.",
        clause="IV.2.2",
        at=new,
        when=activated < possible + usual,  # Overlaps the error, so rounding leaves no gap.
        own=True,
        stake=new * (1 - added / activated),
    )


def declare_return(activity: Section, wacc: Figure, assets: Assets) -> Figure:
    return activity.result(
        "return_on_assets",
        MONEY,
        "Return on assets",
        formula=wacc * assets.average,
        message="The return is the WACC on the year's average regulated assets.",
        slips={
            "a return on opening assets": wacc * assets.opening,
            "a return on closing assets": wacc * assets.closing,
        },
    )


def review_assets(network: Network, plan: str, *, when: Expr | None = None) -> None:
    network.review(
        "asset-lives",
        "Is depreciation straight-line over realistic lives, on assets that serve the activity?",
        clause="IV.2.2",
        when=when,
    )
    network.review(
        "justified-investment",
        f"Is goodwill left out, and is each investment needed, efficient and in {plan}?",
        clause="IV.2.3",
        when=when,
    )


def previous_closing_link(assets: Assets) -> Link:
    return Link(
        "assets-carried-over",
        assets.previous_closing,
        "Last year's closing assets are quoted as that filing has them.",
        clause="IV.2.3",
        source=assets.closing,
        when=given(assets.previous_closing),
    )
