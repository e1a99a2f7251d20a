"""The texts that this plugin implements, their period, and the stages that a filing may hold."""

from tariffcheck.sdk import COUNT, FLAG, YEAR, Edition, Methodology, dated, parameter

FIRST_YEAR, LAST_YEAR = 2024, 2028

methodology = Methodology(
    "de-revenue-cap-2024",
    title="Germany: a distributor's revenue cap, 2024 to 2028",
    citation="German incentive regulation",
    currency="EUR",
    money_step=1,
    edition=Edition(
        text="ARegV and StromNEV as amended on 22 December 2023",
        first_year=FIRST_YEAR,
        last_year=LAST_YEAR,
        later_changes=(
            "Both ordinances expire at the end of 2028, and the Bundesnetzagentur's "
            "determinations that replace them are not implemented."
        ),
    ),
)

BASE_YEAR = parameter("Base year", 2021, YEAR, clause="ARegV § 6(1)")
PERIOD = parameter("Years of the period", 5, COUNT, clause="ARegV § 3(2)")
YEAR_OF_PERIOD = dated(
    "Place in the period",
    {year: n for n, year in enumerate(range(FIRST_YEAR, LAST_YEAR + 1), 1)},
    COUNT,
    clause="ARegV § 3",
    last_year=LAST_YEAR,
)

# The ordinances leave the opening value in the year of an addition open, so the filing says it.
assets_open_at_zero = methodology.input(
    "assets_open_at_zero",
    FLAG,
    "An asset opens its first year at zero, not at its cost",
    clause="StromNEV §§ 6(5), 7(1)",
    default=False,
)
contributions_open_at_zero = methodology.input(
    "contributions_open_at_zero",
    FLAG,
    "A contribution opens its first year at zero, not at its amount",
    clause="StromNEV § 7(2)",
    default=False,
)
base_year_costs = methodology.section(
    "costs", "Costs of the base year", clause="StromNEV § 4(2)", may_be_absent=True
)
