"""The asset register and its depreciation (chapter 4; slides 5, 9 and 24)."""

from tariffcheck.sdk import (
    MONEY,
    POSITIVE,
    TEXT,
    YEARS,
    Expr,
    Figure,
    Table,
    category,
    choose,
    maximum,
    minimum,
)
from tariffcheck_bundled.hr.edition import methodology
from tariffcheck_bundled.hr.units import MAY_PASS_WHOLE, SHARE

STUDY_LIFE = 30
LAND = "land"
CATEGORIES = {
    "lines_400kv": "400 kV lines",
    "lines_220kv": "220 kV lines",
    "stations_400kv": "400/x kV stations",
    "other": "other assets",
    "stations_220kv": "220/x kV stations",
    "lines_110kv": "110 kV lines",
    "stations_110kv": "110/x kV stations",
    LAND: "land",
}
CATEGORY = category(*CATEGORIES)
SHORTEST_LIFE = methodology.setting(
    "shortest_life", "Shortest plausible mean life of a category of assets", 15, YEARS
)
LIFE_CHANGE = methodology.setting(
    "life_change", "Share by which shorter lives may raise a category's depreciation", "10%"
)


def _declare_depreciation(
    table: Table, kind: Figure, cost: Figure, *, regulated: bool
) -> tuple[Figure, Figure]:
    """The life, and the depreciation."""
    life = table.input(
        "life_years", YEARS, "Life", default=STUDY_LIFE, domain=POSITIVE, regulated=regulated
    )
    return life, table.result(
        "depreciation",
        MONEY,
        "Depreciation",
        clause="4.4, slide 24",
        formula=choose(kind.equals(LAND), 0, cost / life),
        rule="asset-depreciation",
        message="An asset depreciates by its opening initial cost over its life. Land does not.",
        slips={"depreciation of land": cost / life},
    )


# The register may be long, so it has one formula a row, and the rest are sums by category.
register = methodology.table("assets", "Assets in service as the year opens", clause="4.2")
register.input("name", TEXT, "Asset", unique=True)
kind = register.input("category", CATEGORY, "Category", clause="4.1")
cost = register.input("initial_cost", MONEY, "Initial cost")
_life, written_off = _declare_depreciation(register, kind, cost, regulated=True)
methodology.limit(
    "depreciation-beyond-assets",
    _life,
    "A life of under a year writes off more than the asset cost.",
    clause="4.4, slide 24",
    at_least=1,
    when=~kind.equals(LAND),
)

total_cost = methodology.result(
    "initial_cost",
    MONEY,
    "Initial cost of all assets",
    clause="4.2, slide 9",
    formula=register.sum(cost),
    message="The assets' initial cost is the sum over the register.",
)

_section = methodology.section("depreciation", "Depreciation", clause="4.4, slide 24")
depreciation_of = {
    key: _section.result(
        key,
        MONEY,
        f"Depreciation of {label}",
        formula=register.sum(written_off, where=kind.equals(key)),
        rule="category-depreciation",
        message="A category's depreciation is that of its assets in the register.",
    )
    for key, label in CATEGORIES.items()
}
_all_categories = sum(depreciation_of.values())
depreciation = _section.result(
    "total",
    MONEY,
    "Depreciation",
    formula=_all_categories,
    rule="depreciation",
    message="Depreciation is the sum over the categories, and land has none.",
    slips={
        "computed with land depreciated over 30 years": (
            _all_categories + register.sum(cost, where=kind.equals(LAND)) / STUDY_LIFE
        )
    },
)


def _check_depreciation(key: str, *, net_value: Expr, at_old_lives: Expr) -> None:
    """Hold a category's depreciation to what the year before leaves, and to plausible lives."""
    charge = depreciation_of[key]
    plausible = register.sum(cost, where=kind.equals(key)) / SHORTEST_LIFE
    methodology.limit(
        "depreciation-beyond-assets",
        charge,
        "Assets cannot be written off by more than the net value with which the year opens.",
        clause="4.2, slide 24",
        at_most=maximum(net_value, 0),
    )
    methodology.require(
        "short-life",
        charge <= plausible,
        "These assets are written off far faster than a network wears out.",
        clause="4.4",
        at=charge,
        own=True,
    )
    methodology.require(
        "shortened-life",
        charge <= (1 + LIFE_CHANGE) * at_old_lives,
        "The register writes these assets off over shorter lives than the year before did.",
        clause="4.4, slide 24",
        at=charge,
        when=charge <= plausible,
        own=True,
        stake=charge - at_old_lives,
    )


def _declare_movements() -> dict[str, Figure]:
    """The year before, which leads from the last closed accounts to the register."""
    section = methodology.section(
        "asset_movements", "Assets in the year before", clause="4.2, slide 9", required=False
    )
    rows = section.table("categories", "Movements by category")
    row_kind = rows.input("category", CATEGORY, "Category")
    opening = rows.input("opening_cost", MONEY, "Opening initial cost")
    accumulated = rows.input("accumulated_depreciation", MONEY, "Accumulated depreciation")
    opening_net = rows.result(
        "opening_net_value",
        MONEY,
        "Opening net value",
        clause="4.2, slide 5",
        formula=opening - accumulated,
        message="Net value is initial cost less accumulated depreciation.",
    )
    retired = rows.input("fully_depreciated", MONEY, "Assets fully depreciated", default=0)
    new = rows.input("new_assets", MONEY, "New assets", default=0)
    replaced = rows.input("replacement", MONEY, "Replacement and reconstruction", default=0)
    closing = rows.result(
        "closing_cost",
        MONEY,
        "Closing initial cost",
        formula=opening - retired + new + replaced,
        message="Initial cost loses fully depreciated assets, and gains new and replaced ones.",
    )
    life, charge = _declare_depreciation(rows, row_kind, opening, regulated=False)
    closing_net = rows.result(
        "closing_net_value",
        MONEY,
        "Closing net value",
        clause="4.2, slide 24",
        formula=opening_net - charge + new + replaced,
        message="Net value loses the year's depreciation, and gains new and replaced assets.",
    )

    columns = (opening, accumulated, opening_net, retired, new, replaced, closing, charge)
    total = section.section("total", "All categories")
    totals = {
        column.key: total.result(
            column.key,
            MONEY,
            f"Total {column.label.lower()}",
            formula=rows.sum(column),
            rule="asset-totals",
            message="A total of the assets' movements is the sum over the categories.",
        )
        for column in (*columns, closing_net)
    }
    for holder, part, whole in (
        (rows, accumulated, opening),
        (total, totals[accumulated.key], totals[opening.key]),
    ):
        holder.result(
            "share_depreciated",
            SHARE,
            "Share depreciated",
            clause="4.2, slide 5",
            formula=choose(whole > 0, part / whole, 0),
            domain=MAY_PASS_WHOLE,
            message="The share depreciated is accumulated depreciation over initial cost.",
        )

    for key, label in CATEGORIES.items():
        methodology.require(
            "asset-register",
            register.sum(cost, where=kind.equals(key)).equals(
                rows.sum(closing, where=row_kind.equals(key))
            ),
            f"The register holds {label} at the initial cost that the year before closed with.",
            clause="4.2, slide 9",
            at=section,
            unit=MONEY,
        )
        if key != LAND:
            in_category = row_kind.equals(key)
            _check_depreciation(
                key,
                net_value=rows.sum(closing_net, where=in_category),
                at_old_lives=rows.sum(closing / life, where=in_category),
            )
    methodology.require(
        "negative-net-value",
        minimum(opening_net, closing_net) >= 0,
        "These assets are depreciated by more than they cost.",
        clause="4.2, slide 24",
        at=closing_net,
    )
    return totals


last_year = _declare_movements()

methodology.review(
    "asset-boundary",
    "Does the register hold only transmission's lines and stations, none fully depreciated?",
    clause="4.1",
)
methodology.review(
    "asset-values",
    "Should customers pay for war-damaged and surplus assets, as the study assumes?",
    clause="4.2, 4.3",
)
methodology.review(
    "asset-lives",
    "Is each life the time for which the asset really stays in service?",
    clause="4.4",
)
