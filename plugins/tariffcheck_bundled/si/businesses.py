"""The regulated businesses, each with a plan for every year of the period (slides 28, 29)."""

from tariffcheck.sdk import TEXT, YEAR
from tariffcheck_bundled.si.edition import methodology
from tariffcheck_bundled.si.period import Yearly

businesses = methodology.table("businesses", "Regulated businesses", clause="slide 28")
business = businesses.input("name", TEXT, "Business", unique=True)

plan = businesses.table("years", "Years of the business's plan")
plan_year = plan.input("year", YEAR, "Year", unique=True)
planned = Yearly(plan, plan_year)

methodology.require(
    "plan-years",
    planned.covers_period,
    "A business's plan has one row for each year of the period.",
    clause="slide 25",
    at=businesses,
)
methodology.review(
    "unbundled-accounts",
    "Do the figures come from separate, audited and published accounts of each activity?",
    clause="slides 6, 29",
    at=businesses,
)
