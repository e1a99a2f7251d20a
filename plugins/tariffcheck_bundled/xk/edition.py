"""The guide that this plugin implements, and what kind of application a filing is (2)."""

from tariffcheck.sdk import TEXT, Edition, Methodology, category

methodology = Methodology(
    "xk-rtm-2008",
    title="Kosovo: Revenue and Tariffs Model",
    citation="ERO RTM user guide",
    currency="EUR",
    edition=Edition(
        text="the user guide of 2008",
        first_year=2008,
        later_changes="Later pricing rules replaced the model. We lack their texts and dates.",
    ),
)

LARGE_MOVE = methodology.setting("large_move", "Large move from what was allowed", "20%")

applicant = methodology.input(
    "applicant", category("kostt", "kek", "both"), "Applicant", clause="3"
)
other_applicant = methodology.input(
    "other_applicant", TEXT, "Licensee that files the other part", clause="3", optional=True
)
stage = methodology.input("stage", category("requested", "approved"), "Stage", clause="2")
review = methodology.input("review", category("annual", "three_year"), "Price review", clause="2")
wacc_basis = methodology.input("wacc_basis", category("nominal", "real"), "WACC basis", clause="6")

for_kostt = applicant.is_in("kostt", "both")
for_kek = applicant.is_in("kek", "both")
is_annual = review.equals("annual")
is_three_year = review.equals("three_year")

for kind, basis, message in (
    (is_annual, "nominal", "An annual review uses a nominal WACC."),
    (is_three_year, "real", "A three-year review uses a real WACC."),
):
    methodology.require(
        "wacc-basis", wacc_basis.equals(basis), message, clause="6", at=wacc_basis, when=kind
    )
