"""The rows of assets and of contributions, which the base year and the mark-up share."""

from dataclasses import dataclass

from tariffcheck.sdk import (
    MONEY,
    POSITIVE,
    TEXT,
    YEAR,
    YEARS,
    Expr,
    Figure,
    Section,
    Step,
    Table,
    Term,
    category,
    choose,
    maximum,
    parameter,
)
from tariffcheck_bundled.de.revenue_cap.edition import contributions_open_at_zero, methodology
from tariffcheck_bundled.de.revenue_cap.groups import GROUPS, life_ranges, lives_outside

GROUP = category(*GROUPS)
LIVES = "StromNEV § 6(5), Anlage 1"
RELEASE = "StromNEV § 9(1), (2)"
RELEASE_YEARS = parameter("Years over which a contribution is released", 20, YEARS, clause=RELEASE)


@dataclass(frozen=True)
class Assets:
    table: Table
    name: Figure
    group: Figure
    year: Figure
    cost: Figure
    life: Figure
    groups: Expr
    lives: Expr
    """These two are columns, which the steps share."""


def declare_assets(parent: Section, clause: str) -> Assets:
    table = parent.table("assets", "Asset", clause=clause)
    name = table.input("name", TEXT, "Name")
    group = table.input("group", GROUP, "Asset group")
    year = table.input("year", YEAR, "Year of capitalisation")
    cost = table.input("cost", MONEY, "Historical cost", symbol="AHK")
    life = table.input("life_years", YEARS, "Useful life", clause=LIVES)
    groups, lives = table.column(group), table.column(life)
    screen = Step("The search for wrong lives", lives_outside, {"groups": groups, "lives": lives})
    ranges = Step("The lives of Anlage 1", life_ranges, {"groups": groups})
    methodology.limit(
        "useful-life",
        life,
        "An asset's life must lie within the range of its group. Land and assets under "
        "construction have none: 0.",
        clause=LIVES,
        at_least=ranges.column("shortest", like="groups"),
        at_most=ranges.column("longest", like="groups"),
        when=screen.value("any") & screen.column("outside", like="groups"),
    )
    return Assets(table, name, group, year, cost, life, groups, lives)


@dataclass(frozen=True)
class StraightLine:
    """An amount that is written off evenly, with a full share in its first year."""

    amount: Expr
    first_year: Expr
    life: Expr
    opens_at_zero: Expr

    def _left(self, years: Expr) -> Expr:
        return maximum(0, 1 - years / self.life)

    def written_off(self, year: Term) -> Expr:
        age = year - self.first_year
        return self.amount * (self._left(age) - self._left(age + 1))

    def mean(self, year: Term) -> Expr:
        age = year - self.first_year
        opening = choose(self.opens_at_zero, choose(age > 0, self._left(age), 0), self._left(age))
        return self.amount * (opening + self._left(age + 1)) / 2


@dataclass(frozen=True)
class Contributions:
    table: Table
    year: Figure
    amount: Figure
    line: StraightLine


def declare_contributions(parent: Section, clause: str) -> Contributions:
    table = parent.table("contributions", "Contribution", clause=clause, may_be_empty=True)
    year = table.input("year", YEAR, "Year of receipt")
    kind = table.input("kind", category("construction", "connection"), "Kind")
    amount = table.input("amount", MONEY, "Amount received")
    life = table.input("release_years", YEARS, "Years of release", default=20, domain=POSITIVE)
    methodology.limit(
        "contribution-release",
        life,
        "A construction contribution is released evenly over 20 years.",
        clause=RELEASE,
        equals=RELEASE_YEARS,
        when=kind.equals("construction"),
    )
    methodology.require(
        "connection-release",
        life.equals(RELEASE_YEARS),
        "Connection payments are usually released over 20 years, like construction contributions.",
        clause=RELEASE,
        at=life,
        when=kind.equals("connection"),
        own=True,
    )
    line = StraightLine(amount, year, life, contributions_open_at_zero)
    return Contributions(table, year, amount, line)
