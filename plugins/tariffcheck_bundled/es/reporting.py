"""What the company owes the Ministry (Art. 9)."""

from tariffcheck.sdk import DATE, given, make_date
from tariffcheck_bundled.es.edition import FIRST_YEAR, methodology, year
from tariffcheck_bundled.es.outline import reporting as section

reported_on = section.input("reported_on", DATE, "Date of the report on facilities")

methodology.require(
    "reporting-deadline",
    reported_on < make_date(year - 1, 12, 1),
    "The data on new, altered, transferred and closed facilities are due before 1 December of "
    "the year before the one remunerated.",
    clause="Art. 9.1",
    at=reported_on,
    when=given(section) & (year > FIRST_YEAR),
)
methodology.review(
    "external-audit",
    "Does an external audit confirm the additions, transfers and closures, with none left out?",
    clause="Art. 9.2",
)
