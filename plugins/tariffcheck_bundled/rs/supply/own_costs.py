"""Our checks on the costs that a seller states with no basis, as we lack their clauses (68/06)."""

from tariffcheck.sdk import Expr, Figure
from tariffcheck_bundled.rs.supply.edition import LARGE_CORRECTION, methodology


def check_own_costs(
    operating_costs: Figure, depreciation: Figure, correction: Figure, *, all_costs: Expr
) -> None:
    methodology.require(
        "large-correction",
        correction <= LARGE_CORRECTION * all_costs,
        "The correction adds much to the seller's costs, and nothing in the filing bears it out.",
        clause="IV.4, IV.5",
        at=correction,
        own=True,
        stake=correction,
    )
    methodology.require(
        "large-depreciation",
        depreciation <= operating_costs,
        "A trader owns no network or plant, yet its depreciation exceeds its operating costs.",
        clause="IV.4, IV.5",
        at=depreciation,
        own=True,
    )
