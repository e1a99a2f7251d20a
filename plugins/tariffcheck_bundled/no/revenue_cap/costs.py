"""Each year's costs at the base year's prices, and the cost base for the cap's year (§ 3-1)."""

from tariffcheck.sdk import FACTOR, MONEY, Expr, Figure, Section, Term, choose, parameter
from tariffcheck_bundled.no.revenue_cap import prices
from tariffcheck_bundled.no.revenue_cap.companies import (
    Compared,
    Level,
    base,
    is_base_year,
    local,
    mean,
    power_price,
    regional,
    studies,
    transmission,
    year,
    years,
)
from tariffcheck_bundled.no.revenue_cap.edition import PRACTICE
from tariffcheck_bundled.no.revenue_cap.edition import methodology as m
from tariffcheck_bundled.no.revenue_cap.models import regional_model, without_transmission
from tariffcheck_bundled.no.revenue_cap.prices import base_year, growth, in_year

WORKING_CAPITAL = parameter("Working capital", "1%", clause="§ 1-3")

_to_base_prices = growth(prices.consumer_prices, year, base_year)
wage_growth = growth(prices.wages, base_year, m.year)
price_growth = growth(prices.consumer_prices, base_year, m.year)
rate = in_year(prices.reference_rate, m.year)
base_rate = in_year(prices.reference_rate, base_year)

_MESSAGES = {
    "indexation": "Operating costs follow the wage index, and interruption costs consumer prices.",
    "pension": "Pension costs count as their mean over five years, at the base year's wages.",
    "operating-cost": (
        "Operating cost is operation, wages that are not capitalised and mean pensions, less "
        "other income and grid studies."
    ),
    "capital-base": "The capital base is the closing book value plus 1% for working capital.",
    "cost-base": (
        "The cost base is the base year's indexed operating and interruption costs, depreciation, "
        "losses at the reference price and the reference rate on the capital base."
    ),
}

_to_base_wages = years.result(
    "wage_factor",
    FACTOR.with_step("1e-9"),
    "Wages of the base year over this year's",
    formula=growth(prices.wages, year, base_year),
    rule="indexation",
    message=_MESSAGES["indexation"],
)


def _money(section: Section, key: str, label: str, formula: Term, rule: str) -> Figure:
    return section.result(key, MONEY, label, formula=formula, rule=rule, message=_MESSAGES[rule])


def _indexed(level: Level, figure: Figure, factor: Expr = _to_base_wages) -> Figure:
    label = f"{figure.label}, indexed"
    return _money(level.yearly, f"indexed_{figure.key}", label, figure * factor, "indexation")


def _capital(level: Level, key: str, label: str, book_value: Figure) -> Figure:
    formula = (1 + WORKING_CAPITAL) * book_value
    return _money(level.yearly, key, f"{level.title} {label}", formula, "capital-base")


def _running_cost(level: Compared) -> Expr:
    """RME shows each part for the levels that it compares."""
    operation, wages, capitalised, income = (
        _indexed(level, figure)
        for figure in (level.operation, level.wages, level.capitalised_wages, level.other_income)
    )
    pensions = [
        _money(
            level.results, f"mean_{p.key}", f"{p.label}, mean", mean(p * _to_base_wages), "pension"
        )
        for p in level.pensions
    ]
    return operation + wages - capitalised - income + sum(pensions)


class Costs:
    """Of one level. One that is `given_up` loses the pension mean that its earlier years leave."""

    def __init__(
        self, level: Level, running: Expr, *, given_up: Expr | None = None, losses: Term = 0
    ) -> None:
        def unless_given_up(usual: Term, otherwise: Term) -> Term:
            if given_up is None:
                return usual
            return choose(is_base_year, choose(given_up, otherwise, usual), usual)

        title = level.title
        self.operating = _money(
            level.yearly,
            "operating_cost",
            f"{title} operating cost",
            unless_given_up(running, 0),
            "operating-cost",
        )
        self.operating_as_compared = unless_given_up(self.operating, running)
        self.interruptions = _indexed(level, level.interruptions, _to_base_prices)
        self.capital = _capital(level, "capital", "capital base", level.book_value)
        self.before_return = (
            base(self.operating) * wage_growth
            + base(self.interruptions) * price_growth
            + base(level.depreciation)
            + losses
        )
        self.cost_base = _money(
            level.results,
            "cost_base",
            f"{title} cost base",
            self.before_return + base(self.capital) * rate,
            "cost-base",
        )


class ComparedCosts:
    """What a level is compared on: contributed assets count, and power has one price for all."""

    def __init__(self, level: Compared, costs: Costs, losses: Term = 0) -> None:
        self.capital = costs.capital + _capital(
            level, "contributed_capital", "contributed capital", level.contributed_value
        )
        self.total = level.yearly.result(
            "compared_cost",
            MONEY,
            f"{level.title} cost for comparison",
            symbol="X",
            formula=costs.operating_as_compared
            + costs.interruptions
            + level.depreciation
            + level.contributed_depreciation
            + self.capital * base_rate
            + losses,
            clause=PRACTICE,
            rule="compared-cost",
            message=(
                "Companies are compared on all their costs, with contributed assets, at the base "
                "year's reference rate and system price."
            ),
        )


local_costs = Costs(local, _running_cost(local), losses=base(local.losses) * power_price)
_loss_cost = local.yearly.result(
    "loss_cost",
    MONEY,
    "Local losses at the system price",
    formula=local.losses * prices.system_price,
    clause=PRACTICE,
)
local_compared = ComparedCosts(local, local_costs, _loss_cost)

indexed_studies = _money(
    regional.yearly,
    "indexed_studies",
    "Grid studies and coordination, indexed",
    studies * _to_base_wages,
    "indexation",
)
regional_costs = Costs(
    regional,
    _running_cost(regional) - indexed_studies,
    given_up=(m.year >= 2026) & regional_model.none,
)
regional_compared = ComparedCosts(regional, regional_costs)

transmission_costs = Costs(
    transmission,
    (transmission.operation + transmission.wages - transmission.capitalised_wages) * _to_base_wages
    - _indexed(transmission, transmission.other_income)
    + mean(sum(transmission.pensions) * _to_base_wages),
    given_up=without_transmission,
)

passed_through = base(regional.losses) * power_price + base(indexed_studies) * wage_growth
"""Regional losses and grid studies, which are not compared."""

before_return = [
    _money(level.results, "cost_before_return", f"{level.title} cost before return", f, "cost-base")
    for level, f in (
        (local, local_costs.before_return),
        (regional, regional_costs.before_return + passed_through),
        (transmission, transmission_costs.before_return),
    )
]
whole_regional_cost = _money(
    regional.results,
    "whole_cost_base",
    "Regional cost base with losses and studies",
    regional_costs.cost_base + passed_through,
    "cost-base",
)
