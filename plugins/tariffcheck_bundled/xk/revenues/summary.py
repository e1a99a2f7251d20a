"""The revenue that the applicant's tariffs are to raise in year T."""

from tariffcheck.sdk import MONEY, POSITIVE, RATE, Expr, Term, choose
from tariffcheck_bundled.xk.clauses import CONVERSION
from tariffcheck_bundled.xk.columns import requested, years
from tariffcheck_bundled.xk.edition import applicant, for_kek, methodology
from tariffcheck_bundled.xk.revenues import corrections, from_kostt, kek, kostt, supply
from tariffcheck_bundled.xk.revenues import power_purchases as purchases

__all__ = ["allowed_revenue", "collection_rate", "corrections", "of_applicant", "retail_revenue"]

_retail = years.section("retail", "Retail revenue", clause=CONVERSION, required=for_kek)
retail_revenue = _retail.result(
    "allowed_revenue",
    MONEY,
    "Revenue to collect from regulated customers",
    formula=supply.business.allowed_revenue + kek.distribution.allowed_revenue + from_kostt.charges,
    headline=True,
    rule="retail-revenue",
    message="Regulated customers pay the allowed revenues of supply, distribution and KOSTT.",
)

collection_rate = methodology.input(
    "allowed_collection_rate",
    RATE,
    "Allowed collection rate",
    clause="5.2",
    domain=POSITIVE,
    default=1,
    regulated=True,
)
methodology.review(
    "collection-rate",
    "A collection rate under 100% charges unpaid bills to those who pay. Has ERO allowed it?",
    clause="5.2",
    at=collection_rate,
    when=for_kek & (collection_rate < 1),
)


def of_applicant(of_kostt: Term, of_kek: Term) -> Expr:
    """KEK's revenue includes KOSTT's, so it stands for a filing that holds both parts."""
    return choose(applicant.equals("kostt"), of_kostt, of_kek)


allowed_revenue = methodology.result(
    "allowed_revenue",
    MONEY,
    "Allowed revenue",
    clause=CONVERSION,
    formula=of_applicant(
        requested(kostt.kostt.allowed_revenue), requested(retail_revenue) / collection_rate
    ),
    headline=True,
    message="Allowed revenue is that of year T. KEK's is divided by the allowed collection rate.",
    slips={
        "not divided by the collection rate": requested(retail_revenue),
        "raised by the uncollected share, not divided by the collected one": (
            requested(retail_revenue) * (2 - collection_rate)
        ),
    },
)

_assets = kostt.kostt.assets
_KOSTT_BLOCKS = {
    "Operating costs": kostt.kostt.operating_costs,
    "Depreciation": _assets.depreciation,
    "Return": _assets.allowed_return,
    "Ancillary services": kostt.ancillary,
    "Losses": kostt.loss_costs,
    "Non-regulated revenues and subsidies": -kostt.kostt.deductions,
    "Corrections and smoothing": kostt.kostt.correction + kostt.kostt.smoothing,
}
_KEK_BLOCKS = {
    "Mining": kek.mining.allowed_revenue,
    "Generation": kek.generation.allowed_revenue,
    "Imports and independent generation": purchases.import_costs + purchases.ipp_costs,
    "Exports and eligible customers": -(purchases.export_revenue + purchases.eligible_revenue),
    "Ancillary services in power purchases": from_kostt.ancillary,
    "Transmission, without losses": from_kostt.charges - from_kostt.loss_costs,
    "Distribution, without losses": kek.distribution.allowed_revenue - kek.distribution_loss_costs,
    "Supply, net of subsidies": supply.business.allowed_revenue - purchases.passed_through,
    "Uncollected bills": allowed_revenue - retail_revenue,
}
methodology.set_revenue(
    allowed_revenue,
    build_up={label: of_applicant(requested(block), 0) for label, block in _KOSTT_BLOCKS.items()}
    | {label: of_applicant(0, requested(block)) for label, block in _KEK_BLOCKS.items()},
)
