"""The format that every sheet of allowed revenue follows (6, Attachment 1)."""

from collections.abc import Mapping

from tariffcheck.sdk import COUNT, MONEY, SIGNED, Domain, Expr, Figure, Term, given, needs_basis
from tariffcheck_bundled.xk.arithmetic import total
from tariffcheck_bundled.xk.clauses import CONVERSION, CORRECTIONS, DEDUCTIONS, GENERAL
from tariffcheck_bundled.xk.columns import is_later, is_requested, last_allowed, years
from tariffcheck_bundled.xk.edition import LARGE_MOVE, methodology
from tariffcheck_bundled.xk.revenues.assets import Assets


class Business:
    """One of KEK's divisions, or KOSTT, in each year: allowed costs, then allowed revenue."""

    def __init__(self, key: str, name: str, required: Expr) -> None:
        self.name = name
        label = name[0].upper() + name[1:]
        self.section = years.section(key, label, clause="6", required=required)
        self._deductions: list[Figure] = []

    def declare_staff(self) -> Figure:
        return self.section.input("employees", COUNT, f"Staff of {self.name}")

    def declare_costs(
        self,
        formula: Expr,
        message: str,
        clause: str = GENERAL,
        slips: Mapping[str, Term] | None = None,
    ) -> None:
        self.allowed_costs = self.section.result(
            "allowed_costs",
            MONEY,
            f"Allowed costs of {self.name}",
            clause=clause,
            formula=formula,
            rule="allowed-costs",
            message=message,
            slips=slips,
        )

    def deduct(self, key: str, label: str, domain: Domain | None = None) -> Figure:
        """Declare a revenue that comes off the allowed costs."""
        figure = self.section.input(key, MONEY, label, clause=DEDUCTIONS, domain=domain)
        self._deductions.append(figure)
        return figure

    @property
    def deductions(self) -> Expr:
        return total(self._deductions)

    def declare_revenue(self, *, headline: bool = True) -> None:
        section, name = self.section, self.name
        self.deduct("other_revenues", f"Other non-regulated revenues of {name}")
        self.subsidies = self.deduct("subsidies", f"Operating subsidies of {name}")
        self.correction = section.input(
            "correction",
            MONEY,
            f"Correction of {name}",
            clause=CORRECTIONS,
            domain=SIGNED,
            default=0,
        )
        self.smoothing = section.input(
            "smoothing", MONEY, "Smoothing adjustment", domain=SIGNED, default=0
        )
        self._withheld = section.input(
            "smoothing_withheld",
            MONEY,
            "Revenue that the first review withheld",
            optional=True,
            regulated=True,
        )
        self.allowed_revenue = section.result(
            "allowed_revenue",
            MONEY,
            f"Allowed revenue of {name}",
            clause=CONVERSION,
            formula=self.allowed_costs - self.deductions + self.correction + self.smoothing,
            headline=headline,
            rule="business-revenue",
            message=(
                "Allowed revenue is allowed costs, less non-regulated revenues and subsidies, "
                "plus the correction and any smoothing adjustment."
            ),
        )
        self._limit_adjustments()

    def _limit_adjustments(self) -> None:
        for when in (is_later, is_requested & (last_allowed(self.smoothing) > 0)):
            methodology.limit(
                "smoothing-once",
                self.smoothing,
                "The smoothing adjustment is added back once, in the year under review.",
                clause="6",
                at_most=0,
                when=when,
            )
        needs_basis(
            "smoothing-basis", self.smoothing, self._withheld, clause="6", when=is_requested
        )
        methodology.require(
            "smoothing-basis",
            self.smoothing <= self._withheld * (1 + LARGE_MOVE),
            "The smoothing adjustment adds back far more than was withheld.",
            clause="6",
            at=self.smoothing,
            when=is_requested & given(self._withheld),
            own=True,
        )
        methodology.review(
            "smoothing",
            f"Is the smoothing of {self.name} what the first review withheld, with interest?",
            clause="6",
            at=self.smoothing,
            when=is_requested & ~self.smoothing.equals(0),
        )
        methodology.require(
            "later-correction",
            self.correction.equals(0),
            "A year after T has a correction, though no outturn is known to base it on.",
            clause=CORRECTIONS,
            at=self.correction,
            when=is_later,
            own=True,
        )


class AssetBusiness(Business):
    """A business whose costs are built from operating costs, depreciation and a return."""

    def declare_blocks(self, note: str = "") -> None:
        self.operating_costs = self.section.input(
            "operating_costs", MONEY, f"Operating costs of {self.name}{note}"
        )
        self.assets = Assets(self.section, self.name)
        self.blocks = self.operating_costs + self.assets.depreciation + self.assets.allowed_return

    def declare_block_costs(self, *others: Figure, adding: str = "") -> None:
        """The three building blocks and `others`, which `adding` puts into words."""
        costs = sum(others, self.blocks)
        self.declare_costs(
            costs,
            f"Allowed costs are operating costs, depreciation and the return{adding}.",
            slips={
                "computed with the depreciation of RABf, not of the whole RAB": (
                    costs - self.assets.depreciation + self.assets.rabf.depreciation
                )
            },
        )


methodology.review(
    "non-regulated-revenues",
    "Are all non-regulated revenues and operating subsidies deducted, at realistic projections?",
    clause=DEDUCTIONS,
)
