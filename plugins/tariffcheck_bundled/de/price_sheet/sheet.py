"""The text that this plugin implements, and what a sheet's figures cannot settle."""

from tariffcheck.sdk import Edition, Methodology
from tariffcheck_bundled.de.price_sheet.bills import declare_example_bills
from tariffcheck_bundled.de.prices import declare_prices


def declare_sheet() -> Methodology:
    methodology = Methodology(
        "de-price-sheet-2026",
        title="Germany: a network operator's price sheet",
        citation="German network charge rules",
        currency="EUR",
        money_step=1,
        edition=Edition(
            text="StromNEV as amended on 22 December 2023, with determination BK8-22/010-A",
            first_year=2017,
            last_year=2028,
            later_changes=(
                "The ordinance expires at the end of 2028, and the Bundesnetzagentur's "
                "determinations that replace it are not implemented."
            ),
        ),
    )
    declare_example_bills(declare_prices(methodology))
    methodology.review(
        "cost-basis",
        "Do the prices follow from each level's costs and peak, and collect the revenue cap on "
        "the forecast volumes? A sheet alone cannot show it.",
        clause="StromNEV §§ 15(2), 16, 20, 21",
    )
    methodology.review(
        "other-charges",
        "Does the operator set metering charges, offer monthly and individual charges, and pay "
        "for decentralised feed-in as the ordinance demands, and charge nothing else: nothing "
        "for billing, feed-in or distance?",
        clause="StromNEV §§ 15(1), 17(1), (7) to (9), 18, 19",
    )
    return methodology
