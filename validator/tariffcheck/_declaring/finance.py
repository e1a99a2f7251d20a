"""Building blocks that several jurisdictions share."""

from __future__ import annotations

from collections.abc import Mapping

from tariffcheck._declaring.expressions import Expr, Formula, Term, as_expr
from tariffcheck._declaring.figures import Figure, Section, Table
from tariffcheck._declaring.functions import choose
from tariffcheck._declaring.methodology import methodology_of
from tariffcheck._model.figures import IsApproved
from tariffcheck._model.units import MONEY, RATE, between
from tariffcheck._records import record


def weighted_average(table: Table, term: Term, *, weight: Expr) -> Expr:
    """The average of `term` over a table's rows, each counting by `weight`."""
    return table.sum(weight * term) / table.sum(weight)


def present_value(table: Table, term: Term, *, rate: Expr) -> Expr:
    """The sum of `term` over a table of years, each row's falling due at the end of its year."""
    return table.sum(term / (1 + rate) ** table.position)


def annuity_factor(rate: Expr, years: Term) -> Expr:
    """The level yearly payment, at each year's end, that repays one unit with interest."""
    return choose(rate.equals(0), 1 / as_expr(years), rate / (1 - 1 / (1 + rate) ** years))


def average_assets(
    section: Section, opening: Figure, closing: Figure, *, label: str, symbol: str = ""
) -> Figure:
    """Declare the result `average`: the mean of an asset base over the year."""
    return section.result(
        "average",
        MONEY,
        label,
        symbol=symbol,
        formula=(opening + closing) / 2,
        rule="average-assets",
        message="The asset base is the mean of its opening and closing values.",
        slips={"the opening value alone": opening, "the closing value alone": closing},
    )


@record(frozen=True, public=True)
class CostOfCapital:
    section: Section
    equity_share: Figure
    debt_share: Figure
    return_on_equity: Figure
    tax_rate: Figure
    cost_of_debt: Figure
    wacc: Figure


def cost_of_capital(
    parent: Section,
    *,
    clause: str,
    symbols: Mapping[str, str] | None = None,
    standard_tax_rate: Expr | None = None,
) -> CostOfCapital:
    """Declare the section `cost_of_capital`, with the pre-tax WACC and its constraints.

    `symbols` gives the legal text's symbol for each key. A tax rate above `standard_tax_rate`
    is an error, and one below it gets a warning.
    """
    section = parent.section("cost_of_capital", "Cost of capital", clause=clause)
    names = symbols or {}

    def rate(key: str, label: str, *, regulated: bool) -> Figure:
        domain = between(0, 1, high_open=key == "tax_rate")
        symbol = names.get(key, "")
        return section.input(key, RATE, label, symbol=symbol, regulated=regulated, domain=domain)

    equity = rate("equity_share", "Share of equity", regulated=True)
    debt = rate("debt_share", "Share of debt", regulated=True)
    return_on_equity = rate("return_on_equity", "Return on equity", regulated=True)
    tax = rate("tax_rate", "Profit tax rate", regulated=False)
    cost_of_debt = rate("cost_of_debt", "Cost of debt", regulated=False)
    on_equity, on_debt = equity * return_on_equity, debt * cost_of_debt
    wacc = section.result(
        "wacc",
        RATE,
        "WACC",
        symbol=names.get("wacc", ""),
        formula=on_equity / (1 - tax) + on_debt,
        message="The WACC is before tax: the return on equity is grossed up, and debt is not.",
        slips={
            "the WACC with the cost of debt grossed up for tax too": (on_equity + on_debt)
            / (1 - tax),
            "the WACC with no gross-up of equity for tax": on_equity + on_debt,
            "the post-tax WACC": on_equity + on_debt * (1 - tax),
        },
    )

    # Whichever share the regulator has approved, the corrected track moves the other with it.
    methodology, message = methodology_of(parent), "The shares of equity and debt sum to 1."
    debt_leads = _is_approved(debt) & ~_is_approved(equity)
    for share, other, when in ((debt, equity, ~debt_leads), (equity, debt, debt_leads)):
        methodology.limit(
            "capital-shares", share, message, clause=clause, equals=1 - other, when=when
        )
    if standard_tax_rate is not None:
        methodology.require(
            "tax-rate",
            tax >= standard_tax_rate,
            "The tax rate is below the standard rate of profit tax for the year.",
            clause=clause,
            at=tax,
            severity="warning",
        )
        message = "The return on equity is grossed up by no more than the statutory profit tax."
        methodology.limit("tax-rate", tax, message, clause=clause, at_most=standard_tax_rate)
    return CostOfCapital(section, equity, debt, return_on_equity, tax, cost_of_debt, wacc)


def _is_approved(figure: Figure) -> Expr:
    return Formula(lambda frozen: IsApproved(frozen.figure(figure)))
