"""What a filing must share with last year's."""

from tariffcheck.sdk import Link
from tariffcheck_bundled.hr import assets
from tariffcheck_bundled.hr.cash_flow import cash
from tariffcheck_bundled.hr.edition import methodology
from tariffcheck_bundled.hr.financing import closing_debt, loan, loan_name, opening_debt
from tariffcheck_bundled.hr.stability import PREVIOUS_FEES

LINKS = [
    Link(
        "cash-carried-over",
        cash.opening,
        "A year opens with the cash that the last one closed with.",
        clause="9, slide 26",
        source=cash.closing,
        exact=True,
    ),
    Link(
        "loan-carried-over",
        loan.opening,
        "A loan opens with the balance that it closed last year with.",
        clause="9, slide 23",
        source=loan.closing,
        key=(methodology.year, loan_name),
        source_key=(methodology.year + 1, loan_name),
        exact=True,
    ),
    # A loan that is renamed, dropped or added meets no row above, so the total is held too.
    Link(
        "debt-carried-over",
        opening_debt,
        "The listed loans together open with the balance that they closed last year with.",
        clause="9, slide 23",
        source=closing_debt,
    ),
    Link(
        "assets-carried-over",
        assets.last_year["opening_cost"],
        "Last year's movements start from the initial cost in last year's register.",
        clause="4.2, slide 9",
        source=assets.total_cost,
    ),
    *(
        Link(
            "fee-carried-over",
            previous,
            "Last year's fee is the one in last year's filing.",
            clause="4.4",
            source=fee,
        )
        for previous, fee in PREVIOUS_FEES
    ),
]
