"""The annual revenue requirement (1.3, chapter 9; slides 27 and 28)."""

from tariffcheck.sdk import MONEY
from tariffcheck_bundled.hr.assets import depreciation
from tariffcheck_bundled.hr.costs import declare_per_kwh, operating_costs, reactive_cost
from tariffcheck_bundled.hr.edition import methodology
from tariffcheck_bundled.hr.financing import (
    allowance,
    loan_interest,
    other_interest,
    short_term_interest,
)
from tariffcheck_bundled.hr.losses import loss_cost

UNLISTED_INTEREST = methodology.setting(
    "unlisted_interest", "Share of the requirement that interest on unlisted debt may take", "15%"
)

BUILDING_BLOCKS = {
    "Depreciation": depreciation,
    "Operating costs": operating_costs,
    "Reactive energy": reactive_cost,
    "Losses": loss_cost,
    "Interest": other_interest + loan_interest + short_term_interest,
    "Capital expenditure allowance": allowance,
}

requirement = methodology.result(
    "revenue_requirement",
    MONEY,
    "Revenue requirement",
    clause="9, slide 28",
    formula=sum(BUILDING_BLOCKS.values()),
    headline=True,
    message=(
        "The requirement is depreciation, operating costs, reactive energy, losses, interest "
        "and the capital expenditure allowance."
    ),
)
_unlisted = other_interest + short_term_interest
methodology.require(
    "interest-without-loans",
    _unlisted <= UNLISTED_INTEREST * requirement,
    "Much of the requirement is interest on debt whose balance and rate the filing does not list.",
    clause="9, slide 28",
    at=requirement,
    own=True,
    stake=_unlisted,
)

_per_kwh = methodology.section("costs_per_kwh", "The other costs per kWh", clause="slide 28")
for _key, _cost in {
    "depreciation": depreciation,
    "reactive_energy": reactive_cost,
    "losses": loss_cost,
    "other_debt_interest": other_interest,
    "loan_interest": loan_interest,
    "short_term_interest": short_term_interest,
    "investment_allowance": allowance,
}.items():
    declare_per_kwh(_per_kwh, _key, _cost)

methodology.review(
    "inter-tso-compensation",
    "Do inter-TSO payments and receipts still net to zero, so that the fee may leave them out?",
    clause="4.3, 8.4, conditions slide 16",
)
