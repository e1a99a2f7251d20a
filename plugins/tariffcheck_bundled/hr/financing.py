"""Loans, interest and the allowance for investment (chapter 9; slides 21 to 25)."""

from typing import NamedTuple

from tariffcheck.sdk import MONEY, POSITIVE, RATE, SIGNED, TEXT, Figure, Section, given
from tariffcheck_bundled.hr.edition import exchange_rate, methodology
from tariffcheck_bundled.hr.units import EURO, KUNA_PER_EURO

HIGH_INTEREST = methodology.setting("high_interest", "Highest plausible rate on a loan", "15%")


class LoanYear(NamedTuple):
    opening: Figure
    drawn: Figure
    repaid: Figure
    closing: Figure
    interest: Figure


def _declare_year(year: Section, kuna_per_euro: Figure) -> LoanYear:
    reference = year.input("reference_rate", RATE, "Reference or fixed rate", symbol="LIBOR")
    premium = year.input("premium", RATE, "Premium over that rate", default=0, domain=SIGNED)
    opening = year.input("opening_balance", MONEY, "Opening balance")
    in_euros = year.input("drawn_eur", EURO, "Drawn, in euros", optional=True)
    drawn = year.input("drawn", MONEY, "Drawn")
    drawn.derive(
        in_euros * kuna_per_euro,
        when=given(in_euros),
        rule="loan-drawing",
        message="A drawing in euros is converted at the year's exchange rate.",
    )
    repaid = year.input("repaid", MONEY, "Principal repaid")
    closing = year.result(
        "closing_balance",
        MONEY,
        "Closing balance",
        formula=opening + drawn - repaid,
        rule="loan-balance",
        message="A loan closes with its opening balance, plus drawings, less principal repaid.",
    )
    rate, average = reference + premium, (opening + closing) / 2
    interest = year.result(
        "interest",
        MONEY,
        "Interest",
        formula=rate * average,
        rule="loan-interest",
        message="A loan bears its rate, premium included, on the year's average balance.",
        slips={
            "interest on the closing balance": rate * closing,
            "interest on the opening balance": rate * opening,
            "interest without the premium": reference * average,
        },
    )
    methodology.require(
        "loan-repayment",
        repaid <= opening + drawn,
        "No more principal can be repaid than is owed.",
        clause="slide 23",
        at=repaid,
    )
    methodology.require(
        "high-interest",
        rate <= HIGH_INTEREST,
        "The loan's rate, premium included, is far above what a grid company pays.",
        clause="slide 23",
        at=reference,
        own=True,
        stake=rate - HIGH_INTEREST,
    )
    return LoanYear(opening, drawn, repaid, closing, interest)


financing = methodology.section("financing", "Financing", clause="9")

loans = financing.table("loans", "Long-term loans", clause="9, slide 23", may_be_empty=True)
loan_name = loans.input("name", TEXT, "Loan", unique=True)
loan = _declare_year(loans, exchange_rate)

_before = loans.section("previous_year", "The loan in the year before", required=False)
loan_before = _declare_year(
    _before,
    _before.input("exchange_rate", KUNA_PER_EURO, "Exchange rate", optional=True, domain=POSITIVE),
)
loan.opening.derive(
    loan_before.closing,
    rule="loan-opening",
    message="A loan opens with the balance that its column for the year before closes with.",
)


def _total(key: str, label: str, column: Figure) -> Figure:
    return financing.result(
        key,
        MONEY,
        label,
        formula=loans.sum(column),
        rule="loan-totals",
        message="A total of the listed loans is the sum over them.",
    )


opening_debt = _total("opening_balance", "Opening balance of the listed loans", loan.opening)
closing_debt = _total("closing_balance", "Closing balance of the listed loans", loan.closing)
loan_interest = _total("loan_interest", "Interest on the listed loans", loan.interest)
other_interest = financing.input("other_debt_interest", MONEY, "Interest on other long-term debt")
short_term_interest = financing.input("short_term_interest", MONEY, "Interest on short-term debt")
allowance = financing.input("investment_allowance", MONEY, "Capital expenditure allowance")

methodology.review(
    "loan-terms",
    "Do the agreements bear out each listed loan's rate, drawings and repayments?",
    clause="9, slides 22, 23",
    at=loans,
)
methodology.review(
    "unlisted-interest",
    "Do loan agreements, and prompt collection, bear out the interest on debt that is not listed?",
    clause="9, conditions slide 14",
    at=financing,
)
methodology.review(
    "investment-plan",
    "Does the allowance follow the three-year development plan, and could debt finance it instead?",
    clause="6.1, 9",
    at=allowance,
)
