"""What each company reports for each of five years (§ 3-1). RME computes from these very digits."""

from tariffcheck.sdk import (
    COUNT,
    MONEY,
    SIGNED,
    TEXT,
    YEAR,
    Expr,
    Figure,
    Term,
)
from tariffcheck_bundled.no.revenue_cap.edition import KM, MWH, POWER_PRICE, PRACTICE, WEIGHTED
from tariffcheck_bundled.no.revenue_cap.edition import methodology as m
from tariffcheck_bundled.no.revenue_cap.prices import base_year

YEARS_COMPARED = 5

companies = m.table("companies", "Network companies", clause="§ 3-1")
name = companies.input("name", TEXT, "Company", unique=True)
companies.input("number", COUNT, "Organisation number", optional=True, unique=True)
companies.input("id", COUNT, "RME's number", optional=True, unique=True)
power_price = companies.input(
    "power_price",
    POWER_PRICE,
    "Reference price of power",
    clause="§ 3-4",
    exact=True,
    regulated=True,
)
past_power_price = companies.input(
    "past_power_price",
    POWER_PRICE,
    "Power price in the cap of the base year",
    clause="§ 3-4",
    exact=True,
    regulated=True,
)

years = companies.table("years", "Reported years")
year = years.input("year", YEAR, "Year", unique=True)
is_base_year = year == base_year


def base(term: Term) -> Expr:
    """In the base year, two years before the cap's."""
    return years.lookup(term, where=is_base_year)


def mean(term: Term) -> Expr:
    """Over the five years that end with the base year."""
    return years.sum(term, where=_is_compared) / YEARS_COMPARED


_is_compared = (year <= base_year) & (year > base_year - YEARS_COMPARED)
m.require(
    "five-years",
    years.count(where=_is_compared) == YEARS_COMPARED,
    "A company reports each of the years from six to two years before the cap's.",
    clause="§ 3-1",
    at=name,
)


class Level:
    """One network level: its accounts in each year, and a section for the company's results."""

    def __init__(self, key: str) -> None:
        self.key = key
        self.title = key.capitalize()
        self.yearly = years.section(key, f"{self.title} network", required=False)
        self.results = companies.section(key, f"{self.title} network", required=False)
        self.operation = self.amount("operation", "operation and maintenance", signed=True)
        self.wages = self.amount("wages", "wages")
        self.capitalised_wages = self.amount("capitalised_wages", "capitalised wages")
        self.other_income = self.amount("other_income", "other operating income")
        self.pensions = [
            self.amount("pension", "pension cost", signed=True),
            self.amount("pension_to_equity", "pension cost taken to equity", signed=True),
            self.amount("pension_transition", "pension cost on implementation", signed=True),
        ]
        self.interruptions = self.amount("interruptions", "interruption cost (KILE)", signed=True)
        self.depreciation = self.amount("depreciation", "depreciation")
        self.book_value = self.amount("book_value", "closing book value")

    def amount(self, key: str, label: str, *, signed: bool = False) -> Figure:
        domain = SIGNED if signed else None
        label = f"{self.title} {label}"
        return self.yearly.input(key, MONEY, label, default=0, exact=True, domain=domain)


class Compared(Level):
    """A level whose companies are compared with each other."""

    def __init__(self, key: str) -> None:
        super().__init__(key)
        self.contributed_depreciation = self.amount(
            "contributed_depreciation", "depreciation of contributed assets"
        )
        self.contributed_value = self.amount(
            "contributed_value", "book value of contributed assets"
        )
        self.losses = self.yearly.input(
            "losses", MWH, f"{self.title} losses", default=0, exact=True
        )
        self.outputs: list[Figure] = []


local, regional, transmission = Compared("local"), Compared("regional"), Level("transmission")

customers, lines, substations = local.outputs = [
    local.yearly.input("customers", COUNT, "Customers", clause=PRACTICE, default=0, exact=True),
    local.yearly.input("lines", KM, "High-voltage lines", clause=PRACTICE, default=0, exact=True),
    local.yearly.input("substations", COUNT, "Substations", clause=PRACTICE, default=0, exact=True),
]
regional.outputs = [
    regional.yearly.input(key, WEIGHTED, label, clause=PRACTICE, default=0, exact=True)
    for key, label in {
        "overhead_lines": "Overhead lines",
        "ground_cables": "Ground cables",
        "sea_cables": "Sea cables",
        "stations": "Stations",
    }.items()
]
overhead_lines = regional.outputs[0]
regional_output = overhead_lines + sum(regional.outputs[1:])
studies = (
    regional.amount("studies", "grid studies")
    + regional.amount("earlier_studies", "grid studies under earlier rules")
    + regional.amount("coordination", "coordination")
)

m.review(
    "reported-costs",
    "Are the reported figures those of the audited accounts, without costs that come from "
    "breaking the law or an order?",
    clause="§§ 1-3, 3-1",
)
m.review(
    "interruption-costs",
    "Are interruptions valued at the regulation's rates or under valid individual agreements, "
    "and were very long ones compensated?",
    clause="§§ 4-1 to 5-5",
)
m.review(
    "transfers",
    "Did transfers and mergers keep book values, and the parties' caps taken together?",
    clause="§§ 6-1 to 6-3",
)
