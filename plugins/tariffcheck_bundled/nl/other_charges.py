"""The fixed charge (3.16), and the charges that are left to review (chapters 2 and 4, 3.17)."""

from tariffcheck.sdk import TEXT, Link, category
from tariffcheck_bundled.nl.edition import PER_YEAR, methodology
from tariffcheck_bundled.nl.levels import LEVELS

fixed = methodology.section("fixed", "Transport-independent tariff", clause="3.16", required=False)
peer = fixed.input("same_as", TEXT, "Another operator, to compare with", optional=True)
charges = fixed.table("charges", "Fixed charges")
name = charges.input(
    "category", category(*(level.name for level in LEVELS), "LS switched"), "Category", unique=True
)
charge = charges.input("charge", PER_YEAR, "Fixed charge", regulated=True)


def same_fixed_charges() -> Link:
    return Link(
        "fixed-charge",
        charge,
        "All operators have the same fixed charge for a category.",
        clause="3.16(2)",
        source=charge,
        key=(methodology.year, name),
        source_key=(methodology.year, name),
        licensee=peer,
    )


for rule, clause, question in (
    (
        "fixed-costs",
        "3.16",
        "Do transport-independent costs go to the categories that cause them, and are the "
        "fixed charges those of all other operators?",
    ),
    (
        "reactive-energy",
        "3.17",
        "Is reactive energy billed only beyond the power factor's limits, and never where the "
        "operator asked for it?",
    ),
    (
        "billing",
        "1.3, 3.18(2)",
        "Are parts of a month billed by the day, and is the exchange of data free?",
    ),
    (
        "connection-tariff",
        "2.1-2.15",
        "Do connection charges, their upkeep and refunds follow chapter 2 and annexes 1 to 4?",
    ),
    (
        "supplier-failure",
        "4.1",
        "Is income lost to a bankrupt supplier recovered two years on, within its limits, and "
        "equally from each small connection?",
    ),
):
    methodology.review(rule, question, clause=clause)
