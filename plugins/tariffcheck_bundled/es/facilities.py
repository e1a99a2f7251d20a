"""What every directly authorised facility earns (Art. 7, Annexes III and IV), or gives up (Art. 8).

Each kind of facility has a table, and its own way to an investment value and an O&M cost. From
there on all kinds are alike.
"""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from tariffcheck.sdk import (
    MONEY,
    TEXT,
    YEAR,
    YEARS,
    Expr,
    Figure,
    Term,
    Unit,
    choose,
    given,
    parameter,
)
from tariffcheck_bundled.es.edition import BASE_YEAR, methodology, year
from tariffcheck_bundled.es.indexation import investment_index, maintenance_index
from tariffcheck_bundled.es.outline import direct
from tariffcheck_bundled.es.rate_of_return import rate_of_return

MILLION = 10**6
"""Annex II gives unit values in millions of pesetas (MPTA)."""
NETWORK_LIFE = parameter("Life of lines, bays and machines", 40, YEARS, clause="Annex III.1")
OVERHEAD_RATE = parameter("Overheads and working capital on O&M", "7%", clause="Annex IV")


class Totals(NamedTuple):
    """What one kind of facility adds to the year's remuneration, and takes from it."""

    commissioned: Expr
    closed: Expr
    named: Callable[[Figure], Expr]
    """What the new facility of a name earns, if there is one."""


def if_given(amount: Figure) -> Expr:
    """An amount that only a decision of the regulator brings about, and is otherwise nil."""
    return choose(given(amount), amount, 0)


def exclude_from_2008(cost: Figure, commissioned: Figure) -> None:
    methodology.disallow(
        "later-regime",
        cost,
        "Facilities commissioned from 2008 are remunerated under Royal Decree 325/2008.",
        clause="Art. 4.2, with Royal Decree 325/2008, third additional provision",
        when=commissioned >= 2008,
    )


class Facilities:
    """A table of like facilities: each was commissioned in year n−1, or closed in it."""

    def __init__(self, key: str, label: str) -> None:
        self.table = table = direct.table(key, label, may_be_empty=True)
        self.name = table.input("name", TEXT, "Facility", unique=True)
        self.commissioned = table.input("commissioned", YEAR, "Year of commissioning")
        self.closed = table.input("closed", YEAR, "Year of closure", clause="Art. 8", optional=True)

    def unit_investment(self, unit: Unit, in_1998: Expr) -> Figure:
        return self.table.result(
            "unit_investment",
            unit,
            "Unit investment value",
            clause="Annex II",
            formula=in_1998 * investment_index,
            message="The unit investment value is that of Annex II, indexed to the year.",
            slips={
                "the 1998 value, not indexed": in_1998,
                "indexed like O&M, by inflation less Y": in_1998 * maintenance_index,
            },
        )

    def unit_maintenance(self, unit: Unit, symbol: str, in_1998: Expr) -> Figure:
        return self.table.result(
            "unit_maintenance",
            unit,
            "Unit O&M value",
            symbol=symbol,
            clause="Annex IV",
            formula=in_1998 * maintenance_index,
            message="The unit O&M value is that of Annex IV, indexed to the year.",
            slips={
                "the 1998 value, not indexed": in_1998,
                "indexed like investment, by three quarters of inflation": (
                    in_1998 * investment_index
                ),
            },
        )

    def investment(self, at_unit_values: Expr, slips: Mapping[str, Expr] | None = None) -> Figure:
        extra = self.table.input(
            "extraordinary_costs",
            MONEY,
            "Extraordinary costs recognised",
            clause="Annex III.1",
            optional=True,
            regulated=True,
        )
        methodology.require(
            "large-claim",
            extra <= at_unit_values,
            "The extraordinary costs exceed the whole value of the facility at the unit values.",
            clause="Annex III.1",
            at=extra,
            when=given(extra),
            own=True,
            stake=extra,
        )
        return self.table.result(
            "investment",
            MONEY,
            "Investment value",
            symbol="VAI",
            clause="Annex III.1",
            formula=at_unit_values + if_given(extra),
            message=(
                "A facility is valued at the unit values, plus any extraordinary investment and "
                "financial costs that the regulator has recognised."
            ),
            slips={slip: value + if_given(extra) for slip, value in (slips or {}).items()},
        )

    def maintenance(self, formula: Expr, slips: Mapping[str, Expr] | None = None) -> Figure:
        return self.table.result(
            "maintenance",
            MONEY,
            "Operation and maintenance",
            symbol="Com",
            clause="Annex IV",
            formula=formula,
            message="O&M is the unit value times the number of bays, or of kilometres of circuit.",
            slips=slips,
        )

    def remunerate(
        self, investment: Figure, maintenance: Figure | None = None, life: Expr = NETWORK_LIFE
    ) -> Totals:
        """Declare the rest of the row. Annex IV gives some kinds of facility no O&M."""
        cost: Expr = self._investment_cost(investment, life)
        if maintenance is not None:
            cost += self._operating_cost(maintenance)
        remuneration = self.table.result(
            "remuneration",
            MONEY,
            "Remuneration of the facility",
            symbol="iind",
            clause="Art. 7.2",
            formula=cost,
            rule="facility-remuneration",
            message="A facility earns its annual investment cost, and any operating cost.",
        )
        self._check_years(remuneration)
        is_closed = given(self.closed)
        return Totals(
            self.table.sum(remuneration, where=~is_closed),
            self.table.sum(remuneration, where=is_closed & (self.commissioned >= BASE_YEAR)),
            lambda name: self.table.sum(remuneration, where=~is_closed & self.name.equals(name)),
        )

    def _investment_cost(self, investment: Figure, life: Expr) -> Figure:
        slips: dict[str, Term] = {}
        if life is not NETWORK_LIFE:
            slips["depreciation over the 40 years of a line"] = investment / NETWORK_LIFE
        depreciation = self.table.result(
            "depreciation",
            MONEY,
            "Depreciation",
            symbol="A",
            clause="Annex III.1",
            formula=investment / life,
            message="Depreciation is the investment value over the facility's useful life.",
            slips=slips,
        )
        earned = self.table.result(
            "return_on_investment",
            MONEY,
            "Return on investment",
            symbol="R",
            clause="Annex III.1",
            formula=investment * rate_of_return,
            message="The return is the rate of return on the whole investment value.",
            slips={"a return net of depreciation": (investment - depreciation) * rate_of_return},
        )
        return self.table.result(
            "investment_cost",
            MONEY,
            "Annual investment cost",
            symbol="CIT",
            clause="Art. 7.3, Annex III.1",
            formula=depreciation + earned,
            message="The annual investment cost is depreciation plus the return.",
        )

    def _operating_cost(self, maintenance: Figure) -> Figure:
        overheads = self.table.result(
            "overheads",
            MONEY,
            "Overheads and working capital",
            symbol="Cea",
            clause="Annex IV",
            formula=OVERHEAD_RATE * maintenance,
            message="Overheads and working capital are 7% of O&M.",
            slips={
                "7% of the operating cost including itself": (
                    OVERHEAD_RATE * maintenance / (1 - OVERHEAD_RATE)
                )
            },
        )
        return self.table.result(
            "operating_cost",
            MONEY,
            "Annual operating cost",
            symbol="CET",
            clause="Art. 7.4, Annex IV",
            formula=maintenance + overheads,
            message="The annual operating cost is O&M plus overheads and working capital.",
        )

    def _check_years(self, remuneration: Figure) -> None:
        is_closed = given(self.closed)
        exclude_from_2008(remuneration, self.commissioned)
        methodology.disallow(
            "commissioning-year",
            remuneration,
            "A facility enters the remuneration once, in the year after it is commissioned.",
            clause="Art. 4.2, Art. 7.2",
            when=~is_closed & ~self.commissioned.equals(year - 1),
        )
        methodology.require(
            "closure-year",
            self.closed.equals(year - 1) & (self.commissioned < self.closed),
            "A closure is valued in the year after it, for a facility commissioned in an "
            "earlier year than it closed.",
            clause="Art. 8.1",
            at=self.closed,
            when=is_closed,
        )
        methodology.review(
            "old-closure",
            "A closed facility from before 1998 is valued, but stays in the 1998 base. Has the "
            "Ministry decided otherwise, and is its year of commissioning right?",
            clause="Art. 8.1",
            at=remuneration,
            when=is_closed & (self.commissioned < BASE_YEAR),
        )
