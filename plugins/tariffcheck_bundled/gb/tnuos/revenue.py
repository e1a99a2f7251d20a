"""The revenue that the tariffs recover (Tables 17 and 29 to 33)."""

from tariffcheck.sdk import MONEY, POSITIVE, RATE, SIGNED, TEXT, given, number, parameter
from tariffcheck_bundled.gb.tnuos.edition import methodology

INDEX = number("index", step="0.01")
INTEREST_MARGIN = parameter("Margin over SONIA", "1.15%", clause="Tables 30-32")

owners = methodology.table("onshore_owners", "Onshore transmission owners", clause="Table 17")
owners.input("name", TEXT, "Owner", unique=True)
owner_revenue = owners.input(
    "allowed_revenue", MONEY, "Owner's allowed revenue", symbol="ARt", regulated=True
)

licence = owners.section("licence", "Licence terms", clause="Tables 30-32", required=False)
base = licence.input("base_revenue", MONEY, "Base revenue", symbol="Rt", optional=True)
base_index = licence.input(
    "base_index",
    INDEX,
    "Price index of the base year",
    domain=POSITIVE,
    measured=True,
    optional=True,
)
index = licence.input(
    "index", INDEX, "Price index", symbol="PIt", domain=POSITIVE, measured=True, optional=True
)
iteration = licence.input(
    "iteration",
    MONEY,
    "Adjustment from the annual iteration",
    symbol="ADJt",
    domain=SIGNED,
    default=0,
)
adjusted = licence.result(
    "adjusted_revenue",
    MONEY,
    "Adjusted revenue",
    symbol="ADJRt",
    formula=base * index / base_index + iteration,
    message="Adjusted revenue is base revenue in the year's prices, plus its adjustment.",
)
sonia = licence.input("sonia", RATE, "SONIA", symbol="It-1", measured=True, optional=True)
was_allowed = licence.input(
    "previous_allowed", MONEY, "Last year's allowed revenue", symbol="ARt-1", optional=True
)
was_recovered = licence.input(
    "previous_recovered", MONEY, "Last year's recovered revenue", symbol="RRt-1", optional=True
)
correction = licence.input(
    "correction", MONEY, "Correction term", symbol="Kt", domain=SIGNED, default=0
)
shortfall = was_allowed - was_recovered
correction.derive(
    shortfall * (1 + sonia + INTEREST_MARGIN),
    rule="correction-term",
    message="The correction is last year's shortfall, with interest at SONIA plus 1.15%.",
    slips={"without interest": shortfall, "without the 1.15%": shortfall * (1 + sonia)},
)
legacy_items = [
    licence.input(key, MONEY, label, symbol=symbol, domain=SIGNED, default=0)
    for key, label, symbol in (
        ("legacy_pass_through", "Legacy pass-through", "LPt"),
        ("legacy_mod", "Legacy MOD term", "LMODt"),
        ("legacy_correction", "Legacy correction", "LKt"),
        ("legacy_true_up", "Legacy true-up", "LTRUt"),
        ("legacy_satisfaction", "Close-out of stakeholder satisfaction", "LSSOt"),
        ("legacy_environment", "Close-out of the environmental reward", "LEDRt"),
        ("legacy_sf6", "Close-out of the SF6 incentive", "LSFIt"),
        ("legacy_reliability", "Close-out of the reliability incentive", "LRIt"),
        ("legacy_outputs", "Close-out of network outputs", "NOCOt"),
    )
]
legacy = licence.input(
    "legacy", MONEY, "Legacy adjustment", symbol="LARt", domain=SIGNED, default=0
)
legacy.derive(
    sum(legacy_items),
    when=given(licence),
    rule="legacy-adjustment",
    message="The legacy adjustment is the sum of its nine terms.",
)
owner_revenue.derive(
    adjusted + correction + legacy,
    clause="Tables 30-32",
    rule="owner-revenue",
    message="An owner's revenue is its adjusted revenue, correction and legacy adjustment.",
)

offshore_owners = methodology.table(
    "offshore_owners", "Offshore transmission owners", clause="Table 33", required=False
)
offshore_owners.input("name", TEXT, "Owner", unique=True)
offshore_owner_revenue = offshore_owners.input("revenue", MONEY, "Offshore owner's revenue")

passed = methodology.section("pass_through", "NESO's pass-through items", clause="Table 29")
embedded_offshore = passed.input(
    "embedded_offshore", MONEY, "Embedded offshore pass-through", symbol="OFETt"
)
other_items = [
    passed.input(key, MONEY, label, symbol=symbol, domain=SIGNED, default=0)
    for key, label, symbol in (
        ("innovation_competition", "Network Innovation Competition fund", "NICFt"),
        ("innovation_fund", "Strategic Innovation Fund", "SIFt"),
        ("adjustment", "Adjustment term", "ADJt"),
        ("interconnectors", "Interconnectors' payment term", "ICPt"),
        ("site_specific", "Discrepancy in site-specific charges", "DISt"),
        ("termination", "Termination sums", "TSt"),
        ("bad_debt", "Bad debt", "BDt"),
        ("other", "Other pass-through items", "LFt + ITCt"),
        ("legacy", "NESO's legacy adjustment", "LARt"),
    )
]

revenue = methodology.section("revenue", "Revenue to recover", clause="Table 17")
onshore = revenue.result(
    "onshore",
    MONEY,
    "Revenue of the onshore owners",
    formula=owners.sum(owner_revenue),
    rule="onshore-revenue",
    message="Onshore revenue is the sum of the owners' allowed revenues.",
)
pass_through = revenue.result(
    "pass_through",
    MONEY,
    "Other pass-through",
    clause="Table 29",
    formula=embedded_offshore + sum(other_items),
    message="Other pass-through is the sum of NESO's items.",
)
revenue.result(
    "offshore_owners",
    MONEY,
    "Revenue of the offshore owners",
    clause="Table 33",
    formula=offshore_owners.sum(offshore_owner_revenue),
    rule="offshore-revenue",
    message="The offshore owners' revenue is the sum of their rows.",
)
offshore = revenue.input(
    "offshore",
    MONEY,
    "Offshore revenue, with the interconnectors' cap and floor",
    symbol="OFTOt + TICFt",
    regulated=True,
)
other_income = revenue.result(
    "other_income",
    MONEY,
    "Other income",
    formula=pass_through + offshore,
    message="Other income is the pass-through items and offshore revenue.",
)
to_collect = revenue.result(
    "to_collect",
    MONEY,
    "Total to collect",
    formula=onshore + other_income,
    rule="total-to-collect",
    message="The total to collect is the onshore owners' revenue and other income.",
)
total = revenue.result(
    "total",
    MONEY,
    "Revenue from tariffs",
    symbol="R",
    clause="Table 18",
    formula=to_collect - embedded_offshore,
    headline=True,
    rule="tariff-revenue",
    message="The tariffs recover the total to collect, less the embedded offshore pass-through.",
    slips={"the total to collect, with the embedded offshore pass-through": to_collect},
)
methodology.set_revenue(
    total,
    build_up={
        "Onshore owners": onshore,
        "Offshore and interconnectors": offshore,
        "Pass-through": pass_through - embedded_offshore,
    },
)
methodology.review(
    "allowed-revenues",
    "The owners' revenues and the pass-through items are those of their licences and submissions.",
    clause="Appendix F",
    at=revenue,
)
