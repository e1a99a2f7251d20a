"""Sources and uses of funds (chapter 9; slide 26)."""

from tariffcheck.sdk import MONEY, RATE, SIGNED, Expr, Section
from tariffcheck_bundled.hr import assets
from tariffcheck_bundled.hr.edition import methodology
from tariffcheck_bundled.hr.financing import (
    LoanYear,
    allowance,
    loan,
    loan_before,
    loans,
    opening_debt,
)

SAME_FIGURE = "The cash flow takes depreciation, the allowance and loans from their own tables."


class CashYear:
    """One year's column. Lines that other tables of the filing give are derived from them."""

    def __init__(self, year: Section, depreciation: Expr, listed: LoanYear) -> None:
        self.opening = year.input("opening_cash", MONEY, "Opening cash", domain=SIGNED)
        rate = year.input("interest_rate", RATE, "Interest rate on cash")
        interest = year.result(
            "interest",
            MONEY,
            "Interest on cash",
            formula=rate * self.opening,
            rule="cash-interest",
            message="Cash earns its rate on the opening reserve.",
        )
        self.depreciation = year.input("depreciation", MONEY, "Cash from depreciation")
        self.allowance = year.input("investment_allowance", MONEY, "Cash from the allowance")
        self.drawn = year.input("loans_drawn", MONEY, "Cash from the listed loans")
        self.debt_financed = year.input("loan_investment", MONEY, "Investment financed by loans")
        self.planned = year.input("planned_investment", MONEY, "Investment financed by the fee")
        self.replacement = year.input("replacement", MONEY, "Replacement and reconstruction")
        other_repaid = year.input("other_debt_repaid", MONEY, "Principal of other long-term debt")
        repaid = year.input("loans_repaid", MONEY, "Principal of the listed loans")
        transfers = year.input("transfers_to_group", MONEY, "Transfers to the group", default=0)

        self.principal = other_repaid + repaid
        sources = interest + self.depreciation + self.allowance + self.drawn
        uses = self.debt_financed + self.planned + self.replacement + self.principal + transfers
        self.closing = year.result(
            "closing_cash",
            MONEY,
            "Closing cash",
            formula=self.opening + sources - uses,
            message="Cash closes at its opening level, plus the year's sources, less its uses.",
        )
        for line, source in (
            (self.depreciation, depreciation),
            (self.drawn, loans.sum(listed.drawn)),
            (repaid, loans.sum(listed.repaid)),
        ):
            line.derive(source, rule="cash-flow-line", message=SAME_FIGURE)


_section = methodology.section("cash_flow", "Cash flow", clause="9, slide 26")
cash = CashYear(_section, assets.depreciation, loan)
cash.allowance.derive(allowance, rule="cash-flow-line", message=SAME_FIGURE)

_before = CashYear(
    _section.section("previous_year", "Cash flow of the year before", required=False),
    assets.last_year["depreciation"],
    loan_before,
)
cash.opening.derive(
    _before.closing,
    message="Cash opens at the level that the column for the year before closes with.",
)

methodology.limit(
    "investment-allowance",
    allowance,
    "The allowance pays for the investment plan's new assets that no loan finances, and no more.",
    clause="1.3, 9",
    at_most=cash.planned,
    slips={
        "that investment plus replacement, which depreciation pays for": (
            cash.planned + cash.replacement
        ),
        "that investment plus what the loans finance": cash.planned + cash.debt_financed,
    },
)
methodology.require(
    "cash-shortfall",
    cash.closing >= 0,
    "The fee must leave enough cash for the investment programme and for principal.",
    clause="1.3, 9",
    at=cash.closing,
)
methodology.require(
    "depreciation-cover",
    cash.replacement + cash.principal <= cash.depreciation,
    "Replacement and principal exceed the depreciation that is meant to pay for them.",
    clause="1.3, 9",
    at=cash.replacement,
    severity="warning",
)
for _year in (cash, _before):
    methodology.require(
        "idle-borrowing",
        _year.drawn <= _year.debt_financed,
        "Customers pay interest on drawings that finance no investment.",
        clause="slide 26",
        at=_year.drawn,
        own=True,
    )

# Works that loans paid for in earlier years may have come into service only last year.
_paid_for = _before.debt_financed + _before.planned + _before.replacement + opening_debt
_added = assets.last_year["new_assets"] + assets.last_year["replacement"]
methodology.require(
    "assets-without-investment",
    _added <= _paid_for,
    "More assets came into service last year than its investment and the loans paid for.",
    clause="slides 9, 26",
    at=assets.depreciation,
    own=True,
    stake=assets.depreciation * (_added - _paid_for) / assets.total_cost,
)
