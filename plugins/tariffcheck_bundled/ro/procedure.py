"""Accounts, deadlines and documents (art. 7-14, 100-113, 116)."""

from tariffcheck.sdk import DATE, make_date
from tariffcheck_bundled.ro.edition import FIRST_YEAR, methodology
from tariffcheck_bundled.ro.period import period

submitted = methodology.input(
    "submitted_on", DATE, "Date of the application", clause="art. 105", optional=True
)
methodology.require(
    "deadline",
    submitted <= make_date(methodology.year - 1, 7, 1),
    "The application is due by 1 July of the year before.",
    clause="art. 104, 105",
    at=submitted,
    when=methodology.year > FIRST_YEAR,
)

methodology.review(
    "separate-accounts",
    "Are the activities' accounts separate, and common costs shared by stable, causal keys?",
    clause="art. 11-14, 101",
    at=period,
)
methodology.review(
    "documents",
    "Has the application its annexes, in real terms where due, and did that for 2020 come "
    "within 30 days of the order?",
    clause="art. 7, 8, 103-110, 116",
    at=period,
)
methodology.review(
    "publication",
    "Were the tariffs published by 15 December, and are dynamic tariffs on offer?",
    clause="art. 100, 113",
)
