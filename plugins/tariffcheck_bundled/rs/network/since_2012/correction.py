"""The correction element (transmission IV.2.8, distribution IV.2.7)."""

from tariffcheck.sdk import COUNT, MONEY, RATE, SIGNED, YEAR, Expr, Figure, Link, Section, given
from tariffcheck_bundled.rs.network.plausibility import doubt_large_correction
from tariffcheck_bundled.rs.network.since_2012.edition import Network2012


class Correction:
    def __init__(
        self, network: Network2012, revenue: Section, clause: str, revenue_without: Expr
    ) -> None:
        self._network = network
        basis = revenue.section("corrected", "What is corrected", clause=clause, required=False)
        years = basis.table("years", "Years corrected")
        self._year = year = years.input("year", YEAR, "Year", unique=True)
        self._claimed = justified, actual = _revenues(years)
        inflation = years.input(
            "inflation",
            RATE,
            "Rise in consumer prices",
            symbol="I",
            domain=SIGNED,
            measured=True,
            regulated=True,
        )
        amount = years.result(
            "amount",
            MONEY,
            "Correction for the year",
            formula=(justified - actual) * (1 + inflation),
            rule="indexed-shortfall",
            message="A year's justified revenue less its actual revenue is indexed by its prices.",
            slips={"the difference, not indexed": justified - actual},
        )
        # Counted back from the tariff year, so one filing starts as far back as the last ended.
        self._start, self._end = (
            basis.result(
                key,
                COUNT,
                f"Years since the {which} year corrected",
                formula=network.year - corrected,
                rule="corrected-span",
                message="The span of the correction is that of the years listed.",
            )
            for key, which, corrected in (
                ("starts_years_back", "first", years.min(year)),
                ("ends_years_back", "last", years.max(year)),
            )
        )
        self.element = element = revenue.input(
            "correction", MONEY, "Correction element", symbol="KE", clause=clause, domain=SIGNED
        )
        element.derive(
            years.sum(amount), message="The correction is the sum over the years corrected."
        )

        network.disallow(
            "correction-years",
            amount,
            "Only a year before the tariff year has an outturn to correct.",
            clause=clause,
            when=year >= network.year,
        )
        network.require(
            "correction-years",
            years.max(year) >= network.year - 2,
            "The correction reaches to the year before last, or to last year.",
            clause=clause,
            at=basis,
        )
        network.require(
            "correction-gap",
            years.count() > years.max(year) - years.min(year),
            "A year is missing between the years corrected.",
            clause=clause,
            at=basis,
            own=True,
        )
        usual = network.setting("usual_inflation", "Most usual rise in consumer prices", "20%")
        network.require(
            "correction-index",
            abs(inflation) <= usual,
            "This is an unusually large change in consumer prices.",
            clause=clause,
            at=inflation,
            own=True,
        )
        # Even a correction of nothing is a claim: that no excess is owed to customers.
        network.require(
            "correction-basis",
            given(basis),
            "This figure cannot be checked, as the filing leaves out its basis (corrected).",
            clause=clause,
            at=element,
            when=given(revenue),
            severity="warning",
            stake=element,
        )
        doubt_large_correction(network, element, revenue_without)

        self._outturn = _revenues(
            revenue.section(
                "outturn",
                "Outturn of this year, once known",
                clause=clause,
                required=False,
                may_be_absent=True,
            )
        )

    def links(self) -> list[Link]:
        clause = self.element.clause
        once = Link(
            "corrected-once",
            self._start,
            "The correction starts where last year's stopped: no year twice, and none left out.",
            clause=clause,
            source=self._end,
        )
        return [once] + [
            Link(
                "correction-carried-over",
                claimed,
                "A year is corrected on the outturn that its own filing reports.",
                clause=clause,
                source=reported,
                key=(self._year,),
                source_key=(self._network.year,),
            )
            for claimed, reported in zip(self._claimed, self._outturn, strict=True)
        ]


def _revenues(section: Section) -> tuple[Figure, Figure]:
    justified = section.input(
        "justified_revenue", MONEY, "Revenue justified on actual figures", symbol="OPPR"
    )
    return justified, section.input("actual_revenue", MONEY, "Actual revenue", symbol="OPR")
