"""Chapter 2: from a company's cap to its allowed revenue, and the account of what it collected."""

from tariffcheck.sdk import (
    FLAG,
    MONEY,
    POSITIVE,
    RATE,
    SIGNED,
    YEAR,
    Figure,
    category,
    given,
    maximum,
    parameter,
)
from tariffcheck_bundled.no.revenue_cap import costs
from tariffcheck_bundled.no.revenue_cap.caps import cap, capital
from tariffcheck_bundled.no.revenue_cap.companies import (
    base,
    companies,
    local,
    regional,
    transmission,
)
from tariffcheck_bundled.no.revenue_cap.edition import methodology as m

RESEARCH_SHARE = parameter("Largest share of research", "0.3%", clause="§ 2-3")
BALANCE_SHARE = parameter("Limit of the balance", "25%", clause="§ 2-5")
MARGIN = parameter("Margin over NIBOR", "0.3%", clause="§ 2-6")
DECIDED_TO = parameter(
    "Step in which amounts are decided", 1000, MONEY, clause="§ 2-2, RME's practice"
)

settlement = companies.section("settlement", "Allowed revenue", clause="§ 2-1", may_be_absent=True)
_settled = given(settlement)
book_value = settlement.input("book_value", MONEY, "Closing book value of the year", clause="§ 1-3")
depreciation = settlement.input("depreciation", MONEY, "Depreciation of the year", clause="§ 2-3")
nibor = settlement.input(
    "nibor", RATE, "Three-month NIBOR", clause="§ 2-6", domain=SIGNED, regulated=True
)
other_additions = settlement.input(
    "other_additions",
    MONEY,
    "Other additions that RME has decided",
    clause="§§ 2-3, 3-5",
    domain=SIGNED,
    default=0,
    regulated=True,
)
research = settlement.input("research", MONEY, "Approved research", clause="§ 2-3", default=0)
capital_change = settlement.input(
    "capital_cost_change",
    MONEY,
    "Change in depreciation and return since the base year",
    clause="§ 2-3",
    domain=SIGNED,
)

_capital = (1 + costs.WORKING_CAPITAL) * book_value
m.limit(
    "research",
    research,
    "Research adds at most 0.3% of the year's capital base.",
    clause="§ 2-3",
    at_most=RESEARCH_SHARE * _capital,
    when=_settled,
)
_unexplained = capital_change - (
    depreciation
    - base(local.depreciation + regional.depreciation + transmission.depreciation)
    + costs.rate * (_capital - capital)
)
m.require(
    "capital-cost-change",
    abs(_unexplained) <= DECIDED_TO,
    "We read the addition as the change in depreciation, plus the year's reference rate on the "
    "change in the capital base. That reading is unverified.",
    clause="§ 2-3",
    at=capital_change,
    when=_settled,
    severity="warning",
)

accounts = settlement.table("accounts", "Account of each network level", clause="§ 2-5")
accounts.input("level", category("local", "regional", "transmission"), "Level", unique=True)


def _amount(key: str, label: str, clause: str) -> Figure:
    return accounts.input(key, MONEY, label, clause=clause, default=0)


own_network = accounts.input("own_network", MONEY, "Revenue for the own network", clause="§ 2-8")
m.require(
    "allocation",
    abs(accounts.sum(own_network) - (cap + capital_change + research + other_additions))
    <= DECIDED_TO,
    "The levels share the cap and the additions for the own network, no more and no less.",
    clause="§§ 2-1, 2-8",
    at=settlement,
    when=_settled,
)
_before_interruptions = (
    own_network
    + _amount("other_networks", "Cost of other companies' networks", "§ 2-3")
    + _amount("property_tax", "Property tax", "§ 2-3")
    + _amount("elhub", "Elhub fees", "§ 2-3")
)
interruptions = accounts.input("interruptions", MONEY, "Interruption cost (KILE)", clause="§ 4-1")
paid_out = _amount("paid_to_customers", "Of that, paid to customers directly", "§§ 4-3, 5-1")
allowed = accounts.result(
    "allowed_revenue",
    MONEY,
    "Allowed revenue",
    formula=_before_interruptions - (interruptions - paid_out),
    clause="§ 2-1",
    message=(
        "Allowed revenue is the cap and its additions, less the interruption costs that were not "
        "paid to customers directly."
    ),
    slips={"without the deduction for interruptions": _before_interruptions},
    headline=True,
)
actual = accounts.input("actual_revenue", MONEY, "Actual revenue", clause="§ 2-4")
excess = accounts.result(
    "excess_revenue",
    MONEY,
    "Excess revenue",
    formula=actual - allowed,
    message="Excess revenue is actual less allowed revenue. A deficit is negative.",
)
opening = accounts.input("opening_balance", MONEY, "Opening balance owed", domain=SIGNED)
written_off = _amount("written_off", "Deficit written off", "§ 2-5")
exempt = accounts.input("exempt", FLAG, "Exempt from writing off", default=False)
merger_deficit = _amount("merger_deficit", "Mean deficit that comes from a merger", "§ 2-6")

_limit = BALANCE_SHARE * _before_interruptions
m.limit(
    "deficit-limit",
    written_off,
    "A deficit beyond 25% of allowed revenue before interruption costs is written off.",
    clause="§ 2-5",
    at_least=-(opening + excess) - _limit,
    when=~exempt,
)
_before_interest = opening + excess + written_off
_mean_balance = (opening + _before_interest) / 2
_at_reference_rate = maximum(_mean_balance + merger_deficit - _limit, 0) - merger_deficit
interest = accounts.result(
    "interest",
    MONEY,
    "Interest on the balance",
    formula=(_mean_balance - _at_reference_rate) * (nibor + MARGIN)
    + _at_reference_rate * costs.rate,
    clause="§ 2-6",
    rule="balance-interest",
    message=(
        "The mean balance earns NIBOR plus 0.3 points. An excess beyond the 25% limit, and a "
        "deficit from a merger, earn the reference rate."
    ),
)
accounts.result(
    "closing_balance",
    MONEY,
    "Closing balance owed",
    formula=_before_interest + interest,
    clause="§ 2-6",
    headline=True,
)

returns = settlement.table("returns", "Returns of five years", clause="§ 2-7", may_be_absent=True)
returns.input("year", YEAR, "Year", unique=True)
_net_result = returns.input("net_result", MONEY, "Net result", domain=SIGNED)
_basis = returns.input("basis", MONEY, "Mean capital base", clause="§ 1-3", domain=POSITIVE)
m.require(
    "minimum-return",
    returns.sum(_net_result / _basis) / returns.count() >= 0,
    "The mean return over five years is below 0%, so RME may grant the shortfall.",
    clause="§ 2-7",
    at=settlement,
    when=given(returns),
    severity="warning",
    unit=RATE,
)
m.review(
    "actual-revenue",
    "Does actual revenue hold every payment for monopoly services, is it split between levels "
    "objectively, and does an adopted plan steer the balance towards zero? Are research, other "
    "additions and any exemption approved, and is the return not unreasonably high?",
    clause="§§ 2-3 to 2-5, 2-7, 2-8",
    at=settlement,
)
