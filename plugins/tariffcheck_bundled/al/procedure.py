"""The papers that go with an application, and its deadlines (13)."""

from tariffcheck.sdk import DATE, TEXT, YEAR, add_months, make_date, parameter, year_of
from tariffcheck_bundled.al.edition import methodology
from tariffcheck_bundled.al.period import base_year, test_year_end

NOTICE = parameter("Months of notice", 6, clause="13.1")

evidence = methodology.section("evidence", "Studies and testimony", clause="3.2")
evidence.input("adjustments", TEXT, "Testimony on the adjustments", clause="5.3")
evidence.input("investment", TEXT, "Testimony on the investment programme", clause="6.3")
evidence.input("depreciation", TEXT, "Depreciation study", clause="6.6")
evidence.input("working_capital", TEXT, "Study or evidence of working capital", clause="6.8")
evidence.input("technical_losses", TEXT, "Study of technical losses", clause="14.6")

dates = methodology.section("dates", "Dates of submission", clause="13.1")
submitted = dates.input("submitted", DATE, "Date of the application")
tariff_start = dates.input("tariff_start", DATE, "Date on which the tariff starts")
reported_year = dates.input("reported_year", YEAR, "Latest year reported to ERE", clause="13.2")
reported = dates.input("reported", DATE, "Date of that report", clause="13.2")

methodology.require(
    "filing-deadline",
    submitted <= add_months(tariff_start, -NOTICE),
    "An application is filed at least six calendar months before its tariff starts.",
    clause="13.1",
    at=submitted,
)
methodology.require(
    "tariff-start",
    year_of(tariff_start).equals(methodology.year),
    "The tariff starts in the year of the filing.",
    clause="13.1",
    at=tariff_start,
    unit=YEAR,
)
methodology.require(
    "report-deadline",
    reported <= make_date(reported_year + 1, 4, 30),
    "A year's costs and average tariff are reported by the end of the next April.",
    clause="13.2",
    at=reported,
)
methodology.require(
    "reported-year",
    (reported_year < year_of(reported)) & (submitted <= make_date(reported_year + 2, 4, 30)),
    "The report covers a year that was over, and no later report was overdue on filing.",
    clause="13.2",
    at=reported_year,
)

period_start = add_months(tariff_start, 12 * (base_year - methodology.year))
methodology.require(
    "test-year",
    (test_year_end < submitted) & (test_year_end < period_start),
    "The test year is over before the application is made, and before the period starts.",
    clause="1.5, 5.1",
    at=test_year_end,
)

methodology.review(
    "template-tables",
    "Is the application as detailed and as transparent as ERE's template tables?",
    clause="2.3, 3.2",
)
methodology.review(
    "reimbursement",
    "Did last year's costs or prices depart from the approved ones, so that customers are owed?",
    clause="13.3",
)
