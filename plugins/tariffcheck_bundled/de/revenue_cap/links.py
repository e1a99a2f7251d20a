"""What a filing must share with the same operator's earlier ones."""

from tariffcheck.sdk import Link, given
from tariffcheck_bundled.de.revenue_cap import account, cap, markup
from tariffcheck_bundled.de.revenue_cap import cost_shares as shares
from tariffcheck_bundled.de.revenue_cap.edition import FIRST_YEAR, LAST_YEAR, methodology

now = methodology.year
in_period = (now >= FIRST_YEAR) & (now <= LAST_YEAR)
has_predecessor = (now > FIRST_YEAR) & (now <= LAST_YEAR)
unchanged = ~cap.redetermined
is_earlier = account.year < now

LINKS = [
    Link(
        "period-values",
        figure,
        "The base year's values and the efficiency value hold for the whole period.",
        clause="ARegV §§ 4(2), 6(1), 24(4)",
        source=figure,
        key=(in_period, *row),
        source_key=(in_period, *row),
        when=has_predecessor & unchanged,
        exact=True,
    )
    for figure, *row in (
        (shares.base_costs,),
        (shares.flat,),
        (shares.efficiency,),
        (shares.bonus,),
        (shares.item_base, shares.item),
        (cap.volatile_base, cap.volatile_item),
    )
]
LINKS += [
    Link(
        "annuity-carried-over",
        cap.annuity,
        "The cap takes the annuity of that year's account.",
        clause=cap.ANNUITIES,
        source=account.annuity,
        key=(cap.account_year,),
        source_key=(account.year,),
        when=unchanged,
    ),
    Link(
        "annuity-unchanged",
        cap.annuity,
        "An account's three annuities are equal.",
        clause=cap.ANNUITIES,
        source=cap.annuity,
        key=(cap.account_year,),
        source_key=(cap.account_year,),
        when=has_predecessor & unchanged & (cap.account_year < now - 3),
        exact=True,
    ),
    Link(
        "markup-tax-rates",
        markup.tax_rates.multiplier,
        "Each year's mark-up takes the multiplier of the base year.",
        clause="ARegV § 10a(8)",
        source=markup.tax_rates.multiplier,
        key=(in_period,),
        source_key=(in_period,),
        when=has_predecessor & (~given(shares.section) | unchanged),
    ),
    Link(
        "life-unchanged",
        markup.assets.life,
        "An asset keeps the life with which it began.",
        clause="StromNEV § 6(5)",
        source=markup.assets.life,
        key=(markup.assets.year, markup.assets.name),
        source_key=(markup.assets.year, markup.assets.name),
        # Later ones were still plans when last year's mark-up was applied for.
        when=has_predecessor & (markup.assets.year <= now - 3),
    ),
]
LINKS += [
    Link(
        "account-against-cap",
        figure,
        account.AS_IN_THE_CAP,
        clause="ARegV § 5(1), (1a)",
        source=source,
        key=(account.year, *row),
        source_key=(now, *source_row),
        when=when,
    )
    for figure, source, row, source_row, when in (
        (account.allowed, cap.total, (), (), is_earlier),
        (account.approved_markup, cap.applied_markup, (), (), is_earlier),
        (
            account.planned,
            shares.item_now,
            (account.item,),
            (shares.item,),
            is_earlier & ~account.is_volatile,
        ),
        (
            account.planned,
            cap.volatile_now,
            (account.item,),
            (cap.volatile_item,),
            is_earlier & account.is_volatile,
        ),
    )
]
