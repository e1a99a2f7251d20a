"""What year T makes good of the year before, with a year's interest (Attachment 1)."""

from collections.abc import Mapping

from tariffcheck.sdk import MONEY, RATE, Expr, Figure, choose, maximum
from tariffcheck_bundled.xk.clauses import CORRECTIONS
from tariffcheck_bundled.xk.columns import (
    follows_a_column,
    is_requested,
    last_actual,
    last_allowed,
)
from tariffcheck_bundled.xk.edition import methodology
from tariffcheck_bundled.xk.inputs import energy_balance as energy
from tariffcheck_bundled.xk.inputs.power_prices import loss_price
from tariffcheck_bundled.xk.revenues import kek, kostt, supply
from tariffcheck_bundled.xk.revenues.business import AssetBusiness, Business

corrections = methodology.section("corrections", "Corrections", clause=CORRECTIONS)
lending_rate = corrections.input("lending_rate", RATE, "Lending rate", measured=True)
methodology.review(
    "lending-rate",
    "Is this the one-year lending rate of Kosovo's commercial banks?",
    clause=CORRECTIONS,
    at=lending_rate,
)


class Corrections:
    """One business's corrections. A positive one adds to its revenue."""

    def __init__(self, business: Business) -> None:
        self._business = business
        self._section = corrections.section(
            business.section.key, business.section.label, required=False
        )
        self._items: list[Figure] = []
        if isinstance(business, AssetBusiness):
            self._declare_capex(business)
            self._declare_grants(business)
        self.shortfall("subsidies", "subsidies", business.subsidies, "subsidy-correction")

    def shortfall(self, key: str, what: str, revenue: Figure, rule: str) -> None:
        self._items.append(
            self._with_interest(
                key,
                f"Correction for {what}",
                last_allowed(revenue) - last_actual(revenue),
                rule,
                f"Last year's shortfall in {what} is added with interest, or a surplus deducted.",
            )
        )

    def losses(self, costs: Figure, energy_in: Figure, rate: Expr) -> None:
        justified = last_actual(loss_price) * last_actual(energy_in) * last_allowed(rate)
        self._items.append(
            self._with_interest(
                "losses",
                "Correction for losses",
                justified - last_allowed(costs),
                "loss-correction",
                "Last year's losses are corrected for price and volume, not for the loss rate.",
                {"computed at the actual loss rate": last_actual(costs) - last_allowed(costs)},
            )
        )

    def close(self) -> None:
        self._business.correction.derive(
            sum(self._items),
            when=is_requested,
            rule="correction",
            message="The correction of year T is the sum of the corrections for the year before.",
        )

    def _declare_capex(self, business: AssetBusiness) -> None:
        capex = business.assets.capex
        underspend = self._section.result(
            "capex_underspend",
            MONEY,
            f"Capex underspend of {business.name}",
            formula=maximum(last_allowed(capex) - last_actual(capex), 0),
            rule="capex-underspend",
            message="The underspend is last year's allowed capex that was not spent.",
        )
        kept = self._section.input(
            "underspend_kept", MONEY, "Underspend on investments made or still planned", default=0
        )
        methodology.limit(
            "underspend-kept",
            kept,
            "No more can be kept than was underspent.",
            clause=CORRECTIONS,
            at_most=underspend,
        )
        methodology.review(
            "deferred-capex",
            f"Is the underspend that {business.name} keeps for investments that were made, "
            "or that are still planned and get no second allowance?",
            clause=CORRECTIONS,
            at=kept,
            when=kept > 0,
        )
        self._items.append(
            self._with_interest(
                "capex",
                "Correction for capex",
                kept - underspend,
                "capex-correction",
                "An underspend on investments that were given up is returned with interest.",
            )
        )

    def _declare_grants(self, business: AssetBusiness) -> None:
        grants, rabf = business.assets.grants, business.assets.rabf
        unfunded = self._with_interest(
            "grants",
            "Correction of RABf for grants",
            last_allowed(grants) - last_actual(grants),
            "grant-correction",
            "Assets whose grants did not arrive last year enter RABf, with interest.",
        )
        rabf.opening.derive(
            choose(is_requested, rabf.brought_forward + unfunded, rabf.brought_forward),
            when=follows_a_column,
            rule="opening-rabf",
            message=(
                "A year opens with the closing RABf of the one before, and any indexation. "
                "Year T adds the correction for grants."
            ),
        )

    def _with_interest(
        self,
        key: str,
        label: str,
        difference: Expr,
        rule: str,
        message: str,
        other_differences: Mapping[str, Expr] | None = None,
    ) -> Figure:
        slips = {
            slip: wrong * (1 + lending_rate) for slip, wrong in (other_differences or {}).items()
        }
        return self._section.result(
            key,
            MONEY,
            f"{label} of {self._business.name}",
            formula=difference * (1 + lending_rate),
            rule=rule,
            message=message,
            slips={"the difference without interest": difference} | slips,
        )


_of_kostt = Corrections(kostt.kostt)
_of_kostt.losses(kostt.loss_costs, energy.energy_in, energy.transmission_losses / energy.energy_in)
_of_kostt.shortfall("itc", "inter-TSO compensation", kostt.itc, "itc-correction")
_of_kostt.close()

for division in (*kek.DIVISIONS_WITH_ASSETS, supply.business):
    _of_division = Corrections(division)
    if division is kek.distribution:
        _of_division.losses(kek.distribution_loss_costs, energy.into_distribution, energy.loss_rate)
    _of_division.close()
