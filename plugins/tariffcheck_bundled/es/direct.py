"""The accumulated cost of directly authorised facilities (Art. 4.2, 4.4, 7 and 8.1)."""

from tariffcheck.sdk import MONEY, SIGNED, given, maximum
from tariffcheck_bundled.es import control_centres, previous_year
from tariffcheck_bundled.es.edition import LARGE_CLAIM, methodology, year
from tariffcheck_bundled.es.facilities import if_given
from tariffcheck_bundled.es.indexation import (
    efficiency_y,
    in_year,
    inflation,
    investment_growth,
    is_revised,
    operating_growth,
    previous_estimate,
    years,
)
from tariffcheck_bundled.es.lines import declare_overhead_lines, declare_underground_lines
from tariffcheck_bundled.es.outline import direct as section
from tariffcheck_bundled.es.special import declare_special_facilities
from tariffcheck_bundled.es.substations import declare_bays, declare_reactors, declare_transformers

kinds = (
    control_centres.totals,
    declare_overhead_lines(),
    declare_underground_lines(),
    declare_bays(),
    declare_transformers(),
    declare_reactors(),
    declare_special_facilities(),
)

other_costs = section.input(
    "other_costs",
    MONEY,
    "Other necessary costs of the new facilities",
    clause="Art. 7.4.c",
    optional=True,
    regulated=True,
)
additions = section.result(
    "additions",
    MONEY,
    "Cost of facilities commissioned last year",
    symbol="iindin",
    clause="Art. 4.2, Art. 7.2",
    formula=sum(kind.commissioned for kind in kinds) + if_given(other_costs),
    message="The additions are the remuneration of all facilities commissioned the year before.",
)
closures = section.result(
    "closures",
    MONEY,
    "Cost of facilities closed last year",
    clause="Art. 8.1",
    formula=sum(kind.closed for kind in kinds),
    message="Closed facilities commissioned since 1998 are taken out, valued as if they were new.",
)

restatement = section.input(
    "inflation_restatement",
    MONEY,
    "Change in last year's cost from revised inflation",
    clause="Art. 4.4",
    domain=SIGNED,
    optional=True,
    regulated=True,
)
restated = previous_year.direct + if_given(restatement)
carried = section.result(
    "carried_forward",
    MONEY,
    "Cost of earlier facilities",
    clause="Art. 4.2",
    formula=restated * in_year(year, operating_growth),
    message="Last year's accumulated cost rises by this year's inflation less Y.",
    slips={
        "indexed by inflation, without Y": restated * in_year(year, 1 + inflation),
        "indexed by inflation plus Y": restated * in_year(year, 1 + inflation + efficiency_y),
        "indexed by three quarters of inflation": restated * in_year(year, investment_growth),
        "last year's cost, not indexed": restated,
    },
)
transfers = section.input(
    "transfers",
    MONEY,
    "Cost of facilities acquired, less those sold",
    clause="Art. 9.1",
    domain=SIGNED,
    optional=True,
    regulated=True,
)
total = section.result(
    "total",
    MONEY,
    "Cost of directly authorised facilities",
    symbol="IINDin",
    clause="Art. 4.2",
    formula=additions + carried - closures + if_given(transfers),
    rule="direct-assets",
    message="The cost is that of last year's additions and of earlier facilities, less closures.",
)

any_revision = years.any(is_revised)
methodology.limit(
    "restatement-basis",
    restatement,
    "Last year's cost is restated only if a past year's inflation has been revised.",
    clause="Art. 4.4",
    equals=0,
    when=given(restatement) & ~any_revision,
)
methodology.require(
    "restatement-stated",
    given(restatement),
    "Past inflation has been revised, so the filing must state its inflation_restatement.",
    clause="Art. 4.4",
    at=section,
    when=any_revision & (previous_year.direct > 0),
)
revisions = years.product(1 + abs(inflation - previous_estimate), where=is_revised) - 1
rises = years.product(1 + maximum(inflation - previous_estimate, 0), where=is_revised) - 1
for explained in (
    restatement <= previous_year.direct * rises,
    restatement >= -previous_year.direct * revisions,
):
    methodology.require(
        "restatement-size",
        explained,
        "The restatement is larger than the revisions of inflation would explain.",
        clause="Art. 4.4",
        at=restatement,
        when=given(restatement) & any_revision,
        own=True,
    )
for claim, beside, words in (
    (other_costs, additions - other_costs, "the new facilities' remuneration"),
    (transfers, previous_year.indexed_base + previous_year.direct, "last year's costs"),
):
    methodology.require(
        "large-claim",
        claim <= LARGE_CLAIM * beside,
        f"This amount is large beside {words}, and the filing holds nothing to check it by.",
        clause=claim.clause,
        at=claim,
        when=given(claim),
        own=True,
        stake=claim,
    )
methodology.require(
    "negative-cost",
    total >= 0,
    "Closures and sales take out more than the facilities were earning.",
    clause="Art. 8.1",
    at=total,
    own=True,
)
methodology.review(
    "restatement",
    "Does the restatement follow from valuing each year's facilities anew, at revised inflation?",
    clause="Art. 4.4",
    at=restatement,
)
methodology.review(
    "transfers",
    "Does the other party to each transfer show the same amount, with the opposite sign?",
    clause="Art. 9.1",
    at=transfers,
)
methodology.review(
    "network-scope",
    "Is each facility authorised, and part of the transmission network: not a generator's "
    "transformer or connection, a consumer's own installation or a direct line?",
    clause="Art. 3",
)
