"""The parts of a filing, in the order in which it shows them. Each has a module that fills it."""

from tariffcheck_bundled.es.edition import FIRST_YEAR, methodology, year

section = methodology.section

indexation = section("indexation", "Inflation and efficiency", clause="Art. 4.2")
base = section("base_1998", "Facilities from before 1998", clause="Art. 5, Annex I")
previous_year = section("previous_year", "Costs recognised for year n−1", clause="Art. 4.2")
tendered = section("tendered_assets", "Facilities awarded by tender", clause="Art. 6")
direct = section("direct_assets", "Directly authorised facilities", clause="Art. 7")
availability = section("availability", "Availability incentive", clause="Annex V")
remuneration = section("remuneration", "Remuneration", clause="Art. 4.2")
reporting = section(
    "reporting", "Report to the Ministry", clause="Art. 9.1", required=year > FIRST_YEAR
)
