"""The regulated rate of return (art. 67-72), the asset base and its return (art. 53, 66)."""

from tariffcheck.sdk import FACTOR, MONEY, RATE, SIGNED, average_assets, between, dated, here
from tariffcheck_bundled.ro.edition import methodology
from tariffcheck_bundled.ro.period import period, reference_year, year, years

PROFIT_TAX = dated("Profit tax rate", {2005: "16%"}, clause="the Fiscal Code", last_year=2025)

rate_of_return = period.input(
    "rate_of_return",
    RATE,
    "Rate of return, real and before tax",
    symbol="RRR",
    clause="art. 67",
    domain=between(0, 1),
    regulated=True,
)

capital = period.section("cost_of_capital", "Cost of capital", clause="art. 67", required=False)
risk_free = capital.input("risk_free_rate", RATE, "Risk-free rate", symbol="Rf", domain=SIGNED)
market = capital.input("market_return", RATE, "Market return", symbol="Rm")
beta = capital.input("beta", FACTOR, "Equity beta", symbol="βe")
equity = capital.input(
    "equity_share", RATE, "Share of equity", symbol="Kp", domain=between(0, 1), regulated=True
)
debt_cost = capital.input(
    "cost_of_debt", RATE, "Cost of debt", symbol="CCI", domain=SIGNED, regulated=True
)
tax = capital.input(
    "tax_rate", RATE, "Profit tax rate", symbol="T", domain=between(0, 1, high_open=True)
)
equity_cost = capital.result(
    "cost_of_equity",
    RATE,
    "Cost of equity",
    symbol="CCP",
    formula=risk_free + beta * (market - risk_free),
    message="Equity costs the risk-free rate plus beta times the market's premium over it.",
    slips={"beta times the whole market return": risk_free + beta * market},
)
on_equity, on_debt = equity * equity_cost, (1 - equity) * debt_cost
rate_of_return.derive(
    on_equity / (1 - tax) + on_debt,
    message="The rate of return is before tax: equity is grossed up, and debt is not.",
    slips={
        "the rate with debt grossed up for tax too": (on_equity + on_debt) / (1 - tax),
        "the rate with no gross-up of equity for tax": on_equity + on_debt,
    },
)
methodology.limit(
    "tax-rate",
    tax,
    "The cost of equity is grossed up by no more than the statutory profit tax.",
    clause="art. 67",
    at_most=PROFIT_TAX,
)

assets = years.section("assets", "Regulated asset base", clause="art. 53")
opening = assets.input("opening", MONEY, "Opening asset base", symbol="BARt-1", regulated=True)
additions = assets.input("additions", MONEY, "Assets commissioned", symbol="IA", regulated=True)
disposals = assets.input("disposals", MONEY, "Net value of assets retired", symbol="EA")
depreciation = assets.input(
    "depreciation", MONEY, "Depreciation", symbol="AM", clause="art. 39", regulated=True
)
closing = assets.result(
    "closing",
    MONEY,
    "Closing asset base",
    symbol="BARt",
    formula=opening + additions - disposals - depreciation,
    rule="closing-assets",
    message="The asset base grows by additions, and falls by disposals and depreciation.",
)
opening.derive(
    years.lookup(closing, where=year.equals(here(year) - 1)),
    when=year > reference_year + 1,
    clause="art. 53(2)",
    rule="opening-assets",
    message="A year opens with the asset base that the year before closed with.",
)
average = average_assets(assets, opening, closing, label="Average asset base", symbol="BARmed")
methodology.limit(
    "depreciation",
    depreciation,
    "No more can be depreciated than the asset base holds.",
    clause="art. 53",
    at_most=opening + additions - disposals,
)
return_on_assets = years.result(
    "return_on_assets",
    MONEY,
    "Return on assets",
    symbol="RBAR",
    clause="art. 66",
    formula=rate_of_return * average,
    message="The return is the regulated rate on the year's average asset base.",
    slips={
        "a return on opening assets": rate_of_return * opening,
        "a return on closing assets": rate_of_return * closing,
    },
)

for rule, clause, question in (
    (
        "asset-lives",
        "art. 39, 40",
        "Is depreciation straight-line over the regulated lives, with nothing for assets that "
        "grants, connection fees or interconnector income paid for?",
    ),
    (
        "asset-base",
        "art. 50-52, 54, 55",
        "Does the base hold only eligible assets in use, indexed by no more than inflation?",
    ),
    (
        "investment-plan",
        "art. 56-65",
        "Is the investment plan justified and approved, within its limits on short lives, and "
        "carried out to 95%?",
    ),
    (
        "capital-market",
        "art. 68-72",
        "Do the cost of debt and the capital structure reflect the market, and has ANRE revised "
        "the rate of return?",
    ),
):
    methodology.review(rule, question, clause=clause, at=period)
