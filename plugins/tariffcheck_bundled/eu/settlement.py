"""What is paid in: the fee on third countries (A.7) and contributions (A.6)."""

from tariffcheck.sdk import DATE, MONEY, POSITIVE, given, make_date, needs_basis
from tariffcheck_bundled.eu.edition import MWH, PER_MWH, countries, country, fund, methodology
from tariffcheck_bundled.eu.flows import net_flow, with_third_countries
from tariffcheck_bundled.eu.fund import for_infrastructure, for_losses, total

scheduled = countries.input(
    "third_scheduled",
    MWH,
    "Scheduled imports and exports with third countries",
    clause="A.7.1",
    default=0,
)
fee = fund.input(
    "third_country_fee",
    PER_MWH,
    "Fee on third countries",
    clause="A.7.3",
    default=0,
    billed_on=countries.sum(scheduled),
)
fees = countries.result(
    "fees",
    MONEY,
    "Fees levied on third countries",
    formula=fee * scheduled,
    clause="A.7.2",
    message="Each participant levies the fee on scheduled imports and exports alike.",
)
methodology.require(
    "fee-due",
    fee > 0,
    "Exchanges with third countries are scheduled, and bear no fee.",
    clause="A.7.1",
    at=fee,
    when=countries.sum(scheduled) > 0,
)
methodology.require(
    "third-schedules",
    given(scheduled),
    "Energy is exchanged with third countries, and the filing does not say how much was scheduled.",
    clause="A.7.1",
    at=countries,
    when=with_third_countries > 0,
    severity="warning",
)

forecast = fund.section("forecast", "Forecast behind the fee", clause="A.7.3", required=False)
estimate = forecast.input("contributions", MONEY, "Estimated contributions") / forecast.input(
    "flows", MWH, "Projected flows that bear them", domain=POSITIVE
)
_leeway = methodology.setting("fee_leeway", "Gap between the fee and its estimate", "0.05", PER_MWH)
for _condition in (fee <= estimate + _leeway, fee >= estimate - _leeway):
    methodology.require(
        "fee-estimate",
        _condition,
        "The fee is what participants are expected to contribute for each MWh.",
        clause="A.7.3",
        at=fee,
        severity="warning",
        billed_on=countries.sum(scheduled),
    )
needs_basis("fee-basis", fee, forecast, clause="A.7.3")

all_fees = fund.result(
    "fees",
    MONEY,
    "All fees on third countries",
    formula=countries.sum(fees),
    clause="A.7.2",
    rule="total-fees",
    message="The total is the sum over the countries.",
)
share = net_flow / countries.sum(net_flow)
contribution = countries.result(
    "contribution",
    MONEY,
    "Contribution",
    formula=(total - all_fees) * share,
    clause="A.6.1",
    message="What the fees leave of the fund is contributed in proportion to net flows.",
    slips={"a share of the whole fund, with no credit for the fees": total * share},
)
net_position = countries.result(
    "net_position",
    MONEY,
    "Net position",
    formula=for_losses + for_infrastructure - contribution - fees,
    clause="A.1.3",
    message="A country gets its compensation, and pays its contribution and the fees it levied.",
)
payments_in = fund.result(
    "payments_in",
    MONEY,
    "Payments into the fund",
    formula=countries.sum(contribution) + all_fees,
    clause="A.1.3",
    message="Contributions and fees are all that is paid in, and equal what is paid out.",
)
methodology.set_billed(payments_in, clause="A.1.3", at_most=None)
methodology.set_parties(
    country,
    net_position,
    about={
        "Losses": for_losses,
        "Infrastructure": for_infrastructure,
        "Contribution": -contribution,
        "Fees passed on": -fees,
    },
)

settled = fund.input("settled_on", DATE, "Day of the last payment", clause="A.1.3", optional=True)
methodology.require(
    "deadline",
    settled <= make_date(methodology.year + 1, 6, 30),
    "All payments are made within six months of the period's end.",
    clause="A.1.3",
    at=settled,
)
