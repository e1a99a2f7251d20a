"""What the fund pays out: for losses (A.4) and for infrastructure (A.5)."""

from tariffcheck.sdk import MONEY, RATE, TEXT, choose, given, needs_basis, parameter
from tariffcheck_bundled.eu.edition import MWH, PER_MWH, countries, fund, methodology
from tariffcheck_bundled.eu.flows import load, transit

INTERIM_SUM = parameter("Infrastructure sum until one is set", 100_000_000, MONEY, clause="A.5.4")
TRANSIT_WEIGHT = parameter("Weight of the transit factor", "75%", clause="A.5.2")
LOAD_WEIGHT = parameter("Weight of the load factor", "25%", clause="A.5.2")
LOST_MWH = MWH.with_step(10)  # A small difference of two large amounts, and dear.

losses = countries.section("losses", "Losses", clause="A.4.2")
actual = losses.input("actual", LOST_MWH, "Actual losses")
without_transit = losses.input("without_transit", LOST_MWH, "Losses had there been no transit")
caused = losses.result(
    "from_transit",
    LOST_MWH,
    "Losses from transit",
    formula=actual - without_transit,
    rule="transit-losses",
    message="Transit causes the actual losses less those estimated without it.",
)
loss_price = losses.input("price", PER_MWH, "Value of losses", clause="A.4.4", regulated=True)
for_losses = losses.result(
    "compensation",
    MONEY,
    "Compensation for losses",
    formula=caused * loss_price,
    clause="A.4.4",
    rule="loss-compensation",
    message="The losses from transit are compensated at the value approved for all losses.",
    slips={"the value of all losses, not only of those from transit": actual * loss_price},
)
methodology.require(
    "loss-rate",
    caused
    <= methodology.setting("loss_rate", "Losses as a share of transit", "10%", RATE) * transit,
    "These losses are large beside the transit that is said to cause them.",
    clause="A.4.2",
    at=caused,
    own=True,
)
methodology.review(
    "loss-method",
    "Is the estimate of losses without transit published, with its method?",
    clause="A.4.3",
    at=fund,
)
methodology.review(
    "loss-value",
    "Are losses valued as the regulator approved for all losses, or else by ENTSO-E's estimate?",
    clause="A.4.4",
    at=fund,
)

determined = fund.input(
    "determined_sum",
    MONEY,
    "Infrastructure sum that the Commission set or adjusted",
    clause="A.3.3, A.5.1",
    optional=True,
    exact=True,
    regulated=True,
)
decision = fund.input("decision", TEXT, "The Commission's decision", clause="A.5.1", optional=True)
needs_basis(
    "sum-decision",
    determined,
    decision,
    clause="A.5.1",
    when=given(determined) & (determined != INTERIM_SUM),
)
methodology.review(
    "sum-assessment",
    "Did the Commission set this sum, on the Agency's assessment of long-run incremental costs?",
    clause="A.3.3, A.5.1, A.5.3",
    at=determined,
)
infrastructure_sum = fund.result(
    "infrastructure_sum",
    MONEY,
    "Infrastructure sum",
    formula=choose(given(determined), determined, INTERIM_SUM),
    clause="A.5.4",
    message="The infrastructure sum is 100 million EUR until the Commission sets another.",
)

weighted_transit = choose(transit > 0, transit * transit / (load + transit), 0)
all_transit = countries.sum(transit)
transit_factor = countries.result(
    "transit_factor",
    RATE,
    "Transit factor",
    formula=transit / all_transit,
    clause="A.5.2",
    message="The transit factor is a country's share of all transit.",
)
load_factor = countries.result(
    "load_factor",
    RATE,
    "Load factor",
    formula=weighted_transit / countries.sum(weighted_transit),
    clause="A.5.2",
    message="The load factor is a country's share of the sum of T² / (L + T).",
    slips={
        "divided by the same ratio of the totals, so that the shares do not add up": (
            weighted_transit * (countries.sum(load) + all_transit) / (all_transit * all_transit)
        )
    },
)
for_infrastructure = countries.result(
    "infrastructure_compensation",
    MONEY,
    "Compensation for infrastructure",
    formula=infrastructure_sum * (TRANSIT_WEIGHT * transit_factor + LOAD_WEIGHT * load_factor),
    clause="A.5.2",
    message="The sum is shared 75% by the transit factor and 25% by the load factor.",
    slips={
        "shared with the two weights swapped": (
            infrastructure_sum * (LOAD_WEIGHT * transit_factor + TRANSIT_WEIGHT * load_factor)
        ),
        "shared by transit alone": infrastructure_sum * transit_factor,
    },
)

all_losses = fund.result(
    "loss_compensation",
    MONEY,
    "All compensation for losses",
    formula=countries.sum(for_losses),
    clause="A.4.1",
    rule="total-losses",
    message="Compensation for losses is added up apart from that for infrastructure.",
)
total = fund.result(
    "total",
    MONEY,
    "Payments out of the fund",
    formula=infrastructure_sum + all_losses,
    rule="fund",
    headline=True,
    message="The fund pays for losses and for infrastructure.",
)
methodology.set_revenue(
    total, build_up={"Infrastructure": infrastructure_sum, "Losses": all_losses}
)
