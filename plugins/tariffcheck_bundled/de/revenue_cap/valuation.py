"""The register's depreciation and mean residual values (StromNEV §§ 6, 7(1)).

Twelve sums over tens of thousands of rows are too slow as formulas, so they are one step.
"""

from collections import defaultdict
from itertools import product
from typing import NamedTuple

from tariffcheck.sdk import NoSolutionError
from tariffcheck_bundled.de.revenue_cap.groups import GROUPS, LAND, UNDER_CONSTRUCTION

FIRST_NEW_YEAR = 2006  # § 6(1)
VALUATIONS = OLD_AT_COST, OLD_AT_REPLACEMENT, NEW = "old_at_cost", "old_at_replacement", "new"


class Vintage(NamedTuple):
    """Assets that are written off alike."""

    group: str
    year: float
    life: float
    change: tuple[float, float] | None
    """The year from which `life` applies, and the life until then."""

    def left(self, year: float) -> float:
        """The share of the cost that is left at the end of a year."""
        if self.group == UNDER_CONSTRUCTION:
            return float(year == self.year)
        if year < self.year:
            return 0
        if self.group == LAND:
            return 1
        age = year - self.year + 1
        if self.change is None:
            return _straight_line(age, self.life)
        since, earlier_life = self.change
        before = min(age, max(0, since - self.year))
        return _straight_line(before, earlier_life) * _straight_line(
            age - before, self.life - before
        )

    def shares(self, year: float, opens_at_zero: bool) -> tuple[float, float]:
        """A year's depreciation and mean residual value, as shares of the cost."""
        opening, closing = self.left(year - 1), self.left(year)
        if self.group in (LAND, UNDER_CONSTRUCTION):
            return 0, (opening + closing) / 2
        if year == self.year:
            return 1 - closing, (closing + (not opens_at_zero)) / 2
        return opening - closing, (opening + closing) / 2


def _straight_line(years: float, life: float) -> float:
    if not years:
        return 1
    return 1 - years / life if years < life else 0


def value_register(
    *,
    base_year: float,
    year: float,
    opens_at_zero: bool,
    names: list[str],
    groups: list[str],
    years: list[float],
    lives: list[float],
    costs: list[float],
    changed_names: list[str],
    changed_in: list[float],
    earlier_lives: list[float],
    index_series: list[str],
    index_years: list[float],
    index_factors: list[float],
    moved_groups: list[str],
    moved_to: list[str],
) -> dict[str, float]:
    """Outputs are named like `base_depreciation_new` and `later_residual_old_at_cost`."""
    changes = dict(zip(changed_names, zip(changed_in, earlier_lives, strict=True), strict=True))
    if unknown := changes.keys() - set(names):
        raise NoSolutionError(f'life_changes names "{min(unknown)}", and the register does not')
    factors = dict(zip(zip(index_series, index_years, strict=True), index_factors, strict=True))
    if len(factors) < len(index_factors):
        raise NoSolutionError("index_factors has two rows for one series and year")
    moved = dict(zip(moved_groups, moved_to, strict=True))

    alike: dict[tuple[str, float, float, tuple[float, float] | None], float] = defaultdict(float)
    for name, group, bought, life, cost in zip(names, groups, years, lives, costs, strict=True):
        alike[group, bought, life, changes.get(name)] += cost

    keys = product(("base", "later"), ("depreciation", "residual"), VALUATIONS)
    totals = dict.fromkeys(map("_".join, keys), 0.0)
    for key, cost in alike.items():
        vintage = Vintage(*key)
        if not any(vintage.shares(base_year, opens_at_zero)):
            continue
        values = {NEW: cost}
        if vintage.year < FIRST_NEW_YEAR:
            series = moved.get(vintage.group, GROUPS[vintage.group].series)
            factor = 1 if vintage.group == LAND else factors.get((series, vintage.year))
            if factor is None:
                raise NoSolutionError(
                    f"index_factors has no row for {series} of {vintage.year:.0f}"
                )
            values = {OLD_AT_COST: cost, OLD_AT_REPLACEMENT: cost * factor}
        for when, at in (("base", base_year), ("later", year)):
            depreciation, residual = vintage.shares(at, opens_at_zero)
            for valuation, value in values.items():
                totals[f"{when}_depreciation_{valuation}"] += value * depreciation
                totals[f"{when}_residual_{valuation}"] += value * residual
    return totals
