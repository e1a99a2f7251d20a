"""Which model gives a level's cost norm: the first that fits of none, average, history and DEA."""

from functools import reduce
from operator import and_

from tariffcheck.sdk import COUNT, FLAG, Expr, Figure, choose, parameter
from tariffcheck_bundled.no.revenue_cap.companies import (
    Compared,
    customers,
    is_base_year,
    local,
    overhead_lines,
    regional,
    regional_output,
    transmission,
    years,
)
from tariffcheck_bundled.no.revenue_cap.edition import PRACTICE, WEIGHTED
from tariffcheck_bundled.no.revenue_cap.edition import methodology as m

FEWEST_CUSTOMERS = parameter("Fewest customers for DEA", 500, COUNT, clause=PRACTICE)
LEAST_OUTPUT = parameter("Least regional output for DEA", 4000, WEIGHTED, clause=PRACTICE)


def _all_zero(*figures: Figure) -> Expr:
    zeros: list[Expr] = [figure.equals(0) for figure in figures]
    return reduce(and_, zeros)


def _ever(condition: Expr) -> Expr:
    return years.count(where=condition) > 0


class Model:
    """Exactly one of its four conditions holds. All rest on inputs alone."""

    def __init__(self, level: Compared, *, idle: Expr, incomplete: Expr, small: Expr) -> None:
        def by_hand(key: str, label: str) -> Figure:
            label = f"{level.title} network is {label} by decision"
            return level.results.input(key, FLAG, label, clause="§ 3-2", default=False)

        self.none = by_hand("left_out", "left out") | _ever(is_base_year & idle)
        unfit = by_hand("set_to_average", "set to average") | _ever(incomplete)
        is_small = _ever(is_base_year & small)
        self.average = ~self.none & unfit
        self.history = ~self.none & ~unfit & is_small
        self.dea = ~self.none & ~unfit & ~is_small
        self.name = choose(
            self.none,
            "",
            choose(unfit, "own cost", choose(is_small, "own history", "comparison (DEA)")),
        )
        level.results.result(
            "in_comparison",
            COUNT,
            f"{level.title} network takes part in DEA (1 or 0)",
            formula=choose(self.dea, 1, 0),
            clause=PRACTICE,
            rule="model",
            message="A network's size and its five years of figures decide which model applies.",
        )


def _without_business(level: Compared) -> Expr:
    return _all_zero(level.book_value, level.depreciation, level.losses, level.operation)


def _without_contributions(level: Compared) -> Expr:
    return _all_zero(level.contributed_value, level.contributed_depreciation)


_without_local_cost = (
    _without_business(local)
    & _without_contributions(local)
    & _all_zero(local.wages, local.capitalised_wages, local.other_income, local.interruptions)
    & years.all(_all_zero(*local.pensions))
)
local_model = Model(
    local,
    idle=_without_business(local),
    incomplete=_all_zero(*local.outputs) & _without_local_cost,
    small=customers < FEWEST_CUSTOMERS,
)
regional_model = Model(
    regional,
    idle=_without_business(regional) & _without_contributions(regional),
    incomplete=_all_zero(*regional.outputs) | (regional.book_value == 0),
    small=(regional_output < LEAST_OUTPUT) | (overhead_lines == 0),
)
without_transmission = _all_zero(
    transmission.interruptions,
    transmission.operation,
    transmission.depreciation,
    transmission.book_value,
)

m.review(
    "individual-assessment",
    "Is there a special case for each network that is left out or set to average by decision, "
    "and for any cap that is set on another basis or corrected for earlier errors?",
    clause="§§ 3-2, 3-5",
)
