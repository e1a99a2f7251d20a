"""Our warnings on a request, beside what was allowed and what happened the year before (2)."""

from tariffcheck.sdk import YEARS, Expr, Figure
from tariffcheck_bundled.xk.clauses import CORRECTIONS, DEDUCTIONS, GENERAL
from tariffcheck_bundled.xk.columns import (
    LAST_ALLOWED,
    column,
    is_requested,
    last_actual,
    last_allowed,
)
from tariffcheck_bundled.xk.edition import LARGE_MOVE, applicant, methodology
from tariffcheck_bundled.xk.inputs import energy_balance as energy
from tariffcheck_bundled.xk.inputs import power_prices as prices
from tariffcheck_bundled.xk.revenues import from_kostt, kek, kostt, supply
from tariffcheck_bundled.xk.revenues.assets import indexation
from tariffcheck_bundled.xk.revenues.corrections import lending_rate
from tariffcheck_bundled.xk.revenues.summary import retail_revenue

LARGE_CORRECTION = methodology.setting(
    "large_correction", "Share of allowed costs from which a correction is large", "10%"
)
SHORTEST_LIFE = methodology.setting("shortest_life", "Shortest remaining life of plant", 5, YEARS)
WITH_ASSETS = (kostt.kostt, *kek.DIVISIONS_WITH_ASSETS)


def _warn_of_move(figure: Figure, *ways: str, when: Expr = is_requested) -> None:
    before = last_allowed(figure)
    holds = {
        "above": figure <= before * (1 + LARGE_MOVE),
        "below": figure >= before * (1 - LARGE_MOVE),
    }
    for way in ways:
        methodology.require(
            "large-move",
            holds[way],
            f"The request is far {way} what was allowed for the year before.",
            clause="2",
            at=figure,
            when=when,
            own=True,
        )


for figure in (
    energy.regulated_direct,
    energy.distribution_sales,
    energy.technical_rate,
    energy.non_technical_rate,
    prices.import_price,
    kostt.ancillary,
    supply.cost_per_customer,
    supply.margin_rate,
    kostt.kostt.allowed_revenue,
    retail_revenue,
):
    _warn_of_move(figure, "above", "below")
for business in WITH_ASSETS:
    for figure in (business.operating_costs, business.assets.capex, business.assets.wacc):
        _warn_of_move(figure, "above", "below")
    _warn_of_move(business.assets.life, "below")

# These are watched only in the direction that costs customers.
for figure in (
    energy.transmission_losses,
    energy.own_use,
    energy.exports,
    prices.ipp_price,
    supply.customers,
):
    _warn_of_move(figure, "above")
for figure in (
    energy.kek_generation,
    prices.export_price,
    prices.eligible_price,
    supply.business.subsidies,
):
    _warn_of_move(figure, "below")
for figure, taker in (
    (prices.average_price, "kostt"),
    (from_kostt.ancillary, "kek"),
    (from_kostt.charges, "kek"),
):
    _warn_of_move(figure, "above", when=is_requested & applicant.equals(taker))

# T opens with the assets of T−1 allowed, and is compared with its costs, so it needs a check too.
for business in WITH_ASSETS:
    assets = business.assets
    for figure in (assets.rab.opening, assets.rabf.opening, business.operating_costs):
        actual = last_actual(figure)
        methodology.require(
            "allowed-against-actual",
            figure <= actual + abs(actual) * LARGE_MOVE,
            "What is shown as allowed for the year before is far above that year's actual figure.",
            clause="2",
            at=figure,
            when=column.equals(LAST_ALLOWED),
            own=True,
            stake=figure - actual,
        )

# These hold even where every column is bent alike. A head office's assets are few and short-lived.
for business in (kostt.kostt, kek.mining, kek.generation, kek.distribution):
    assets = business.assets
    for rule, figure, most, message in (
        (
            "short-life",
            assets.depreciation,
            (assets.rab.opening + assets.capex) / SHORTEST_LIFE,
            "Depreciation writes off the RAB much faster than such plant wears out.",
        ),
        (
            "capex-scale",
            assets.capex,
            assets.rab.opening,
            "One year's capex is more than the whole opening RAB.",
        ),
    ):
        methodology.require(
            rule, figure <= most, message, clause=GENERAL, at=figure, when=is_requested, own=True
        )

for each in (*WITH_ASSETS, supply.business):
    methodology.require(
        "large-correction",
        each.correction <= abs(each.allowed_costs) * LARGE_CORRECTION,
        "The correction is large beside the year's costs. Are both columns of T−1 right?",
        clause=CORRECTIONS,
        at=each.correction,
        when=is_requested,
        own=True,
        stake=each.correction,
    )
methodology.require(
    "high-indexation",
    indexation <= lending_rate,
    "Assets are indexed by more than banks charge for a year's loan, inflation included.",
    clause="6",
    at=indexation,
    when=indexation > 0,
    own=True,
)
for charges, sales in (
    (kostt.eligible_charges, energy.eligible_direct),
    (kek.distribution_eligible_charges, energy.eligible_distribution),
):
    methodology.require(
        "eligible-charges",
        charges > 0,
        "Eligible customers use this network, and nothing is deducted for their charges.",
        clause=DEDUCTIONS,
        at=charges,
        when=is_requested & (sales > 0),
        own=True,
    )
