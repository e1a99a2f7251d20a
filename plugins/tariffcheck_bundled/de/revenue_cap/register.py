"""The base year's asset register, and what it is worth then and in the filing's year."""

from typing import NamedTuple

from tariffcheck.sdk import (
    FACTOR,
    MONEY,
    POSITIVE,
    TEXT,
    YEAR,
    YEARS,
    Expr,
    Figure,
    Section,
    Step,
    category,
    given,
    maximum,
    rounded,
)
from tariffcheck_bundled.de.revenue_cap import valuation
from tariffcheck_bundled.de.revenue_cap.edition import (
    BASE_YEAR,
    assets_open_at_zero,
    base_year_costs,
    methodology,
)
from tariffcheck_bundled.de.revenue_cap.groups import SERIES, longest_lives
from tariffcheck_bundled.de.revenue_cap.rows import GROUP, declare_assets, declare_contributions
from tariffcheck_bundled.de.revenue_cap.second_hand import INDEX

assets = declare_assets(base_year_costs, "StromNEV § 6")
contributions = declare_contributions(base_year_costs, "StromNEV §§ 7(2), 9")
for rows in (assets, contributions):
    methodology.require(
        "after-base-year",
        rows.table.max(rows.year, default=BASE_YEAR) <= BASE_YEAR,
        f"The table `{rows.table.key}` has rows of a year after 2021. They belong in the mark-up, "
        "and are left out here.",
        clause="ARegV § 6(1), (3)",
        at=base_year_costs,
    )

changes = base_year_costs.table(
    "life_changes", "Change of life", clause="StromNEV § 6(6)", may_be_empty=True
)
changed_name = changes.input("name", TEXT, "Name in the register", unique=True)
changed_in = changes.input("year", YEAR, "First year of the register's life")
earlier_life = changes.input("earlier_life_years", YEARS, "Life until then", domain=POSITIVE)
methodology.require(
    "life-changed",
    changed_in <= valuation.FIRST_NEW_YEAR,
    "A life must stay as it is once the ordinance applies, though § 6(6) says how to go on after "
    "a change. Did the regulator accept this one?",
    clause="StromNEV § 6(5), (6)",
    at=changed_in,
    severity="warning",
)
names, changed_names = assets.table.column(assets.name), changes.column(changed_name)
longest = Step(
    "The longest lives of Anlage 1",
    longest_lives,
    {"names": names, "groups": assets.groups, "wanted": changed_names},
).column("longest", like="wanted")
methodology.require(
    "earlier-life",
    earlier_life <= longest,
    "The earlier life is longer than any of the asset's group, which leaves more to write off.",
    clause="StromNEV § 6(5), (6), Anlage 1",
    at=earlier_life,
    when=longest > 0,
    own=True,
)

indices = base_year_costs.table(
    "index_factors", "Index factor", clause="StromNEV § 6a(3)", may_be_empty=True
)
series = indices.input("series", category(*SERIES), "Index series")
index_year = indices.input("year", YEAR, "Year of purchase")
index, base_index = (
    indices.input(key, INDEX, label, domain=POSITIVE, optional=True, measured=True)
    for key, label in (("index", "Index of that year"), ("base_index", "Index of the base year"))
)
factor = indices.input("factor", FACTOR, "Index factor", domain=POSITIVE, regulated=True)
factor.derive(
    rounded(base_index / index, "0.0001"),
    when=given(index) & given(base_index),
    rule="index-factor",
    message="The factor is the base year's index over that of the year of purchase, to 4 places.",
    slips={"the quotient upside down": index / base_index},
)

moves = base_year_costs.table(
    "index_series", "Series of a group", clause="StromNEV § 6a(1)", may_be_empty=True
)
moved_group = moves.input("group", GROUP, "Asset group", unique=True)
moved_to = moves.input("series", category(*SERIES), "Index series")

later_year = maximum(methodology.year, BASE_YEAR)
_values = Step(
    "The valuation of the register",
    valuation.value_register,
    {
        "base_year": BASE_YEAR,
        "year": later_year,
        "opens_at_zero": assets_open_at_zero,
        "names": names,
        "groups": assets.groups,
        "years": assets.table.column(assets.year),
        "lives": assets.lives,
        "costs": assets.table.column(assets.cost),
        "changed_names": changed_names,
        "changed_in": changes.column(changed_in),
        "earlier_lives": changes.column(earlier_life),
        "index_series": indices.column(series),
        "index_years": indices.column(index_year),
        "index_factors": indices.column(factor),
        "moved_groups": moves.column(moved_group),
        "moved_to": moves.column(moved_to),
    },
    sensitivity=2,  # Each output is a sum of costs times factors, with no term negative.
)


class Valued(NamedTuple):
    old_at_cost: Figure
    old_at_replacement: Figure
    new: Figure

    def old(self, equity_ratio: Expr) -> Expr:
        return equity_ratio * self.old_at_replacement + (1 - equity_ratio) * self.old_at_cost


def declare_depreciation(section: Section, when: str) -> Valued:
    message = "Each asset loses its value evenly over its life, from 1 January of its first year."
    return _declare(section, when, "depreciation", "Depreciation", "§ 6(2), (4) to (7)", message)


def declare_residuals(section: Section, when: str) -> Valued:
    message = (
        "Residual values are the mean of the register's opening and closing values. An asset "
        "opens its first year at its cost, unless `assets_open_at_zero`."
    )
    return _declare(section, when, "residual", "Mean residual value", "§ 7(1)", message)


def _declare(section: Section, when: str, what: str, label: str, clause: str, text: str) -> Valued:
    kinds = ("old assets at cost", "old assets at replacement value", "new assets")
    return Valued(
        *(
            section.result(
                f"{what}_{key}",
                MONEY,
                f"{label} of {kind}",
                formula=_values.value(f"{when}_{what}_{key}"),
                clause=f"StromNEV {clause}",
                rule=f"register-{what}",
                message=text,
            )
            for key, kind in zip(valuation.VALUATIONS, kinds, strict=True)
        )
    )


methodology.review(
    "register",
    "Is each asset needed for the network, in its right group, and at the cost and year of its "
    "first capitalisation, whoever has owned it since?",
    clause="StromNEV § 6(1) to (3), (7)",
    at=assets.table,
)
methodology.review(
    "index-series",
    "Do the factors come from the statistical office's series, blended and chained as prescribed, "
    "and has each group its right series?",
    clause="StromNEV § 6a(1), (2)",
    at=base_year_costs,
    when=given(indices),
)
