"""The part of production plant that serves reactive power (steps 1 to 4, and the two charts)."""

from tariffcheck.sdk import (
    MONEY,
    POSITIVE,
    RATE,
    TEXT,
    given,
    needs_basis,
    parameter,
    quantity,
    taken_as,
)
from tariffcheck_bundled.us.edition import methodology

STUDY, CHART = "generator chart", "allocation chart"
GENERATOR_SHARE = parameter("Generator and exciter, of turbogenerators", "24%", clause=CHART)
ACCESSORY_SHARE = parameter("Their support, of accessory equipment", "15%", clause=CHART)
SHARE, MVA = RATE.with_step("0.001"), quantity("MVA", step=1)

study = methodology.section("generator_study", "Typical cost ratios", clause=STUDY, required=False)
material = study.input("material_share", RATE, "Generator and exciter, of the set's material")
labour = study.input("labour_ratio", RATE, "The set's labour, over its material")
labour_share = study.input("labour_share", RATE, "Generator and exciter, of the set's labour")
of_set = study.result(
    "set_share",
    SHARE,
    "Generator and exciter, of the installed set",
    formula=(material + labour_share * labour) / (1 + labour),
    message="Their share of the set is their material and labour, over all material and labour.",
    slips={"their share of material alone": material},
)
newer = study.input("newer_capacity", RATE, "Newer units, of all capacity", measured=True)
in_newer = study.input("set_in_newer", RATE, "The set, of the accounts of newer units")
in_older = study.input("set_in_older", RATE, "The set, of the accounts of older units")

plant = methodology.section("plant", "Production plant", clause=CHART)
total = plant.input("total", MONEY, "All production plant (accounts 310 to 346)")
turbogenerators = plant.input("turbogenerators", MONEY, "Accounts 314, 323, 333 and 344")
accessory = plant.input("accessory_equipment", MONEY, "Accounts 315, 324, 334 and 345")
methodology.limit(
    "plant-accounts",
    turbogenerators,
    "Turbogenerators and accessory equipment are parts of all production plant.",
    clause=CHART,
    at_most=total - accessory,
)

generator_share = plant.input("generator_share", RATE, "Share of generator and exciter")
needs_basis("generator-basis", generator_share, study, clause=STUDY, above=GENERATOR_SHARE)
studied = of_set * (newer * in_newer + (1 - newer) * in_older)
methodology.require(
    "generator-share",
    generator_share <= studied + parameter("Half a point", "0.5%", clause=STUDY),
    "The share is more than the cost ratios give, as we read the chart.",
    clause=STUDY,
    at=generator_share,
    severity="warning",
    stake=generator_share - studied,
)
accessory_share = plant.input("accessory_share", RATE, "Share of accessory equipment")
accessory_study = plant.input("accessory_study", TEXT, "Study behind that share", optional=True)
needs_basis(
    "accessory-basis", accessory_share, accessory_study, clause=CHART, above=ACCESSORY_SHARE
)
methodology.review(
    "accessory-study",
    "Does the study bear out the share of accessory equipment?",
    clause="step 4",
    at=plant,
    when=given(accessory_study),
)
equipment = plant.result(
    "generator_equipment",
    MONEY,
    "Generator, exciter and their support",
    formula=generator_share * turbogenerators + accessory_share * accessory,
    message="The equipment is a share of the turbogenerators and a share of accessory equipment.",
    slips={
        "computed with the two shares swapped": (
            accessory_share * turbogenerators + generator_share * accessory
        )
    },
)

mvar = plant.input("mvar", quantity("Mvar", step=1), "Reactive rating")
mva = plant.input("mva", MVA, "Apparent rating", domain=POSITIVE)
methodology.require(
    "ratings",
    taken_as(mvar, MVA) <= mva,
    "Reactive power cannot exceed apparent power.",
    clause=CHART,
    at=mvar,
)
reactive_share = plant.input("reactive_share", RATE, "Share for reactive power", measured=True)
by_ratings = (mvar * mvar) / (mva * mva)
methodology.require(
    "reactive-share",
    reactive_share == by_ratings,
    "As we read the chart, the share is Mvar² over MVA².",
    clause=CHART,
    at=reactive_share,
    severity="warning",
    stake=reactive_share - by_ratings,
    slips={"Mvar over MVA, not squared": mvar / mva},
)

other = plant.input("other_for_reactive", MONEY, "Other plant that reactive power needs")
methodology.limit(
    "other-plant",
    other,
    "No more of the other plant can be allocated than there is.",
    clause=CHART,
    at_most=total - equipment,
)
methodology.require(
    "other-plant-share",
    other
    <= methodology.setting("other_plant", "Usual most of other plant", "1%", RATE)
    * (total - equipment),
    "This is a large part of the plant that makes active power.",
    clause=CHART,
    at=other,
    own=True,
)
reactive_investment = plant.result(
    "reactive_investment",
    MONEY,
    "Investment for reactive power",
    formula=equipment * reactive_share + other,
    headline=True,
    message="Reactive power bears its share of the equipment, and the other plant that it needs.",
    slips={"all of the equipment, with no share taken": equipment + other},
)

methodology.review(
    "engineering-basis",
    "Do the accounts, or else sound typical ratios, show that this plant makes reactive power?",
    clause="steps 1 to 4",
    at=plant,
)
