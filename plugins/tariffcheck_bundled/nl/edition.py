"""The text that this plugin implements, and its units."""

from tariffcheck.sdk import Edition, Methodology, price, quantity

KW = quantity("kW", step=1)
KWH = quantity("kWh", step=1000)
PER_KW_YEAR = price("EUR/kW/year", step="0.01")
PER_KW_MONTH = price("EUR/kW/month", step="0.01")
PER_KW_WEEK = price("EUR/kW/week", step="0.01")
PER_KWH = price("EUR/kWh", step="0.0001")
PER_YEAR = price("EUR/year", step="0.01")

methodology = Methodology(
    "nl-tariff-code-2026",
    title="Netherlands: transport tariffs",
    citation="Tarievencode elektriciteit 2026",
    currency="EUR",
    edition=Edition(
        text="Staatscourant 2026, 4090, in force from 21 February",
        first_year=2026,
        later_changes="Later amendments are not implemented.",
    ),
)
