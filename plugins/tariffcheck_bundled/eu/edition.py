"""The text that this plugin implements, its units, and the parts of a filing."""

from tariffcheck.sdk import TEXT, Edition, Methodology, given, price, quantity

MWH = quantity("MWh", step=1000)
PER_MWH = price("EUR/MWh", step="0.01")

methodology = Methodology(
    "eu-inter-tso-2010",
    title="European Union: compensation between transmission operators, and charges on producers",
    citation="Regulation (EU) 838/2010, Annex",
    currency="EUR",
    edition=Edition(
        text="Official Journal L 250 of 24 September 2010, as enacted",
        first_year=2011,
        later_changes="It applies from 3 March 2011. No later amendment is implemented.",
    ),
)

# The annex has two parts, and a filing holds either or both.
producer_charges = methodology.table(
    "producer_charges", "Charges on producers", clause="B.2", required=False
)
fund = methodology.section(
    "fund", "The fund", clause="A.1.2", required=~given(producer_charges), may_be_absent=True
)
countries = fund.table("countries", "Participating countries", clause="A.2")
country = countries.input("name", TEXT, "Country", unique=True)
