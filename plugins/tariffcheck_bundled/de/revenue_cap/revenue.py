"""The sum by which findings are priced: the cap or, without one, the stage that is filed."""

from tariffcheck.sdk import MONEY, Expr, choose, given
from tariffcheck_bundled.de.revenue_cap import account, cap, cascade, cost_shares, costs, markup
from tariffcheck_bundled.de.revenue_cap.edition import base_year_costs, methodology

has_cap, has_prices = given(cost_shares.section), given(cascade.pricing)
stages: dict[str, Expr] = {
    label: choose(given(section), total, 0)
    for label, section, total in (
        ("Costs of the base year", base_year_costs, costs.total),
        ("Mark-up applied for", markup.section, markup.total),
        ("Balance of the account", account.section, account.balance),
    )
}
has_stage = given(base_year_costs) | given(markup.section) | given(account.section)
first, *rest = stages.values()
revenue = methodology.result(
    "revenue",
    MONEY,
    "Revenue that the filing sets",
    formula=choose(
        has_cap, cap.total, choose(has_stage & ~has_prices, sum(rest, first), cascade.to_collect)
    ),
    clause="ARegV § 4(1)",
    headline=True,
    rule="filed-revenue",
    message="It is the cap or, in a filing without one, the sum of the stages that it holds.",
)
methodology.set_revenue(
    revenue,
    build_up={
        **{label: choose(has_cap, block, 0) for label, block in cap.blocks.items()},
        **{label: choose(has_cap | has_prices, 0, total) for label, total in stages.items()},
        "Revenue cap as stated": choose(has_prices & ~has_cap, cascade.to_collect, 0),
    },
)
