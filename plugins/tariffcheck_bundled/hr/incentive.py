"""The salary incentive (1.6, 11.4), and allowed revenue once it is added."""

from tariffcheck.sdk import COUNT, MONEY, RATE, SIGNED, between, parameter
from tariffcheck_bundled.hr.costs import salaries
from tariffcheck_bundled.hr.demand import billed
from tariffcheck_bundled.hr.edition import methodology
from tariffcheck_bundled.hr.fees import energy_fee, two_part_bill
from tariffcheck_bundled.hr.revenue import BUILDING_BLOCKS, requirement
from tariffcheck_bundled.hr.units import LIPA_PER_KWH, kuna_from, kuna_per_lipa, lipa_per_kwh

QUARTERS = parameter("Quarters in the year", 4, clause="11.4")

_section = methodology.section("incentive", "Salary incentive", clause="11.4", required=False)
_base_fee = _section.result(
    "base_energy_fee",
    LIPA_PER_KWH,
    "Energy fee before the incentive",
    formula=energy_fee,
    rule="incentive-base",
    message="The incentive starts from the energy fee of the two-part fee.",
)

_quarters = _section.table("quarters", "Quarters with an adjustment", may_be_empty=True)
_quarters.input("quarter", COUNT, "Calendar quarter", domain=between(1, 4), unique=True)
_rate = _quarters.input(
    "salary_adjustment", RATE, "Adjustment of salaries", domain=SIGNED, regulated=True
)
_amount = _quarters.result(
    "amount",
    MONEY,
    "Incentive for the quarter",
    formula=_rate * salaries / QUARTERS,
    rule="incentive-amount",
    message="A quarter's incentive is its percentage of a quarter of the year's salaries.",
    slips={"that percentage of the whole year's salaries": _rate * salaries},
)
_quarter_fee = _quarters.result(
    "energy_fee",
    LIPA_PER_KWH,
    "Energy fee for the quarter",
    formula=_base_fee + lipa_per_kwh(_amount, billed / QUARTERS),
    billed_on=kuna_per_lipa(billed / QUARTERS),
    headline=True,
    rule="incentive-fee",
    message="The incentive alone, not salaries themselves, is added to the quarter's energy fee.",
    slips={
        "computed with all salaries on energy, not the incentive alone": (
            _base_fee + lipa_per_kwh((1 + _rate) * salaries, billed)
        ),
        "computed on the whole year's energy": _base_fee + lipa_per_kwh(_amount, billed),
    },
)
_total = _section.result(
    "total",
    MONEY,
    "Salary incentive",
    formula=_quarters.sum(_amount),
    rule="incentive",
    message="The year's incentive is the sum over its quarters.",
)
methodology.review(
    "performance",
    "Do project delivery, safety and continuity of supply, against set targets, earn this?",
    clause="11.4",
    at=_rate,
)

allowed_revenue = methodology.result(
    "allowed_revenue",
    MONEY,
    "Allowed revenue",
    clause="11.4, slide 28",
    formula=requirement + _total,
    headline=True,
    message="Allowed revenue is the revenue requirement, plus any salary incentive.",
)
methodology.set_revenue(allowed_revenue, build_up={**BUILDING_BLOCKS, "Salary incentive": _total})
# Each fee is held to its own formula, and a finding there says what it bills.
methodology.set_billed(
    two_part_bill + _quarters.sum(kuna_from(_quarter_fee - energy_fee, billed / QUARTERS)),
    clause="10.5, 11.4",
    at_most=None,
)
