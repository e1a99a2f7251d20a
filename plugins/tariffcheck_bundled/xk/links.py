"""What a filing must share with last year's, and with the other applicant's.

ERO amends a request before it decides (2), so only an approved filing speaks for another.
"""

from tariffcheck.sdk import Expr, Figure, Link, choose
from tariffcheck_bundled.xk.clauses import GENERAL
from tariffcheck_bundled.xk.columns import LAST_ALLOWED, OLDEST, REQUESTED, column, is_requested
from tariffcheck_bundled.xk.edition import applicant, methodology, other_applicant, stage
from tariffcheck_bundled.xk.inputs import energy_balance as energy
from tariffcheck_bundled.xk.inputs.power_prices import average_price, import_price, loss_price
from tariffcheck_bundled.xk.revenues import from_kostt, kek, kostt, supply
from tariffcheck_bundled.xk.revenues.assets import indexation
from tariffcheck_bundled.xk.tariffs import allocation, tuos

year = methodology.year
is_approved = stage.equals("approved")


def _decided(in_column: str) -> Expr:
    """The year of an approved filing, in one of its columns. Anywhere else, no year at all."""
    return choose(is_approved & column.equals(in_column), year, 0)


def _as_allowed(figure: Figure) -> Link:
    return Link(
        "allowed-last-year",
        figure,
        "The column of T−1 allowed repeats what ERO approved for that year.",
        clause="2",
        source=figure,
        key=(year - 1,),
        source_key=(_decided(REQUESTED),),
        when=column.equals(LAST_ALLOWED),
    )


def _carried_over(opening: Figure, closing: Figure) -> Link:
    """T−2 is the only column of final actuals: T−1's last quarter is an estimate (footnote 3)."""
    return Link(
        "assets-carried-over",
        opening,
        "The actuals of T−2 open with the assets that last year's T−2 closed with.",
        clause=GENERAL,
        source=closing,
        key=(year - 1,),
        source_key=(_decided(OLDEST),),
        when=column.equals(OLDEST) & indexation.equals(0),
    )


def _from_other(figure: Figure, source: Figure, taker: str) -> Link:
    """Before the decision, either applicant may only have an estimate of the other's figure."""
    in_years = figure.path.startswith("years")
    takes = is_approved & applicant.equals(taker)
    return Link(
        "other-applicant",
        figure,
        "Two approved filings for one year agree on the figures that they share.",
        clause=figure.clause,
        source=source,
        licensee=other_applicant,
        key=(year,),
        source_key=(_decided(REQUESTED) if in_years else choose(is_approved, year, 0),),
        when=takes & is_requested if in_years else takes,
    )


# Only inputs: a result worked out again from rounded copies need not match to its last digit.
_ALLOWED = [
    energy.kek_generation,
    energy.ipp_generation,
    energy.imports,
    energy.exports,
    energy.transit_losses,
    energy.regulated_direct,
    energy.eligible_direct,
    energy.own_use,
    energy.transmission_losses,
    energy.technical_rate,
    energy.non_technical_rate,
    loss_price,
    import_price,
    kostt.ancillary,
    kostt.itc,
    supply.cost_per_customer,
    supply.margin_rate,
    supply.business.subsidies,
    supply.business.smoothing,
]
LINKS = []
for business in (kostt.kostt, *kek.DIVISIONS_WITH_ASSETS):
    assets = business.assets
    _ALLOWED += [business.operating_costs, business.subsidies, business.smoothing]
    _ALLOWED += [assets.capex, assets.grants, assets.life, assets.wacc]
    for base in (assets.rab, assets.rabf):
        _ALLOWED.append(base.opening)
        LINKS.append(_carried_over(base.opening, base.closing))
LINKS += map(_as_allowed, _ALLOWED)

LINKS += [
    _from_other(from_kostt.ancillary, kostt.ancillary, "kek"),
    _from_other(from_kostt.loss_costs, kostt.loss_costs, "kek"),
    _from_other(from_kostt.charges, kostt.kostt.allowed_revenue, "kek"),
    _from_other(allocation.transmission_costs, tuos.network_revenue, "kek"),
    _from_other(average_price, average_price, "kostt"),
]
