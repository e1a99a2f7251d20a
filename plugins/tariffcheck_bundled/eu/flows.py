"""Each country's transit, net flow and load (A.1.6 to A.1.8)."""

from dataclasses import dataclass

from tariffcheck.sdk import (
    RATE,
    TEXT,
    Expr,
    Figure,
    Section,
    category,
    choose,
    days_between,
    given,
    make_date,
    maximum,
    minimum,
    volumes_agree,
)
from tariffcheck_bundled.eu.edition import MWH, countries, fund, methodology

_BASIS = category("hourly", "yearly")
_EXCHANGES = {
    "imports": "Imports from participants",
    "exports": "Exports to participants",
    "third_imports": "Imports from third countries",
    "third_exports": "Exports to third countries",
    "excluded_imports": "Imports on capacity not allocated by the guidelines",
    "excluded_exports": "Exports on capacity not allocated by the guidelines",
}


@dataclass(frozen=True)
class Flows:
    """What crosses a country's borders in one period, be it an hour or the year."""

    imports: Figure
    exports: Figure
    third_imports: Figure
    third_exports: Figure
    excluded_imports: Figure
    excluded_exports: Figure

    @property
    def transit(self) -> Expr:
        return minimum(
            self.imports - self.excluded_imports + self.third_imports,
            self.exports - self.excluded_exports + self.third_exports,
        )

    @property
    def net_flow(self) -> Expr:
        """What only passes between a third country and the participants is taken off."""
        outward, from_third = self.exports - self.imports, self.third_imports - self.third_exports
        net_export = maximum(outward - maximum(from_third, 0), 0)
        net_import = maximum(minimum(from_third, 0) - outward, 0)
        return net_export + net_import

    @property
    def excluded_beyond_flows(self) -> Expr:
        return maximum(
            self.excluded_imports - self.imports, self.excluded_exports - self.exports, 0
        )


def _flows(section: Section, *, exact: bool) -> Flows:
    return Flows(
        *(
            section.input(key, MWH, label, exact=exact, default=0 if "_" in key else None)
            for key, label in _EXCHANGES.items()
        )
    )


transit_basis = fund.input("transit_basis", _BASIS, "Period of transit", clause="A.1.6")
net_flow_basis = fund.input("net_flow_basis", _BASIS, "Period of net flows", clause="A.1.7")
hourly_transit, hourly_net_flow = transit_basis == "hourly", net_flow_basis == "hourly"

hours = countries.table("hours", "Hourly flows", clause="A.1.6", required=False, series=True)
hours.input("hour", TEXT, "Hour", unique=True)
hourly = _flows(hours, exact=True)
hourly_load = hours.input("load", MWH, "Load", clause="A.1.8", exact=True, optional=True)

yearly = _flows(countries, exact=False)
for _key in _EXCHANGES:
    getattr(yearly, _key).derive(
        hours.sum(getattr(hourly, _key)),
        when=given(hours),
        clause="A.1.6",
        rule="yearly-flows",
        message="A year's flow is the sum of its hours.",
    )
load = countries.input("load", MWH, "Load", clause="A.1.8", symbol="L")
load.derive(
    hours.sum(hourly_load), when=given(hours), message="A year's load is the sum of its hours."
)
transit = countries.input("transit", MWH, "Transit", clause="A.1.6", symbol="T")
transit.derive(
    choose(hourly_transit, hours.sum(hourly.transit), yearly.transit),
    message="Transit is the lesser of imports and exports in each period.",
    slips={"the lesser of the year's totals, not of each hour's": yearly.transit},
)
net_flow = countries.input("net_flow", MWH, "Net flow", clause="A.1.7", symbol="NF")
net_flow.derive(
    choose(hourly_net_flow, hours.sum(hourly.net_flow), yearly.net_flow),
    message=(
        "Net flow is the gap between exports to and imports from participants, "
        "less what passes to or from third countries."
    ),
    slips={"netted over the year, not in each hour": yearly.net_flow},
)

exchanged = yearly.imports + yearly.exports
with_third_countries = yearly.third_imports + yearly.third_exports
methodology.require(
    "excluded-flows",
    choose(given(hours), hours.sum(hourly.excluded_beyond_flows), yearly.excluded_beyond_flows)
    <= 0,
    "No more can be taken off a flow than the flow itself.",
    clause="A.1.6",
    at=countries,
    unit=MWH,
)

# Without the hours, the year's totals still bound what any hours could have given.
_least_net_flow = abs(yearly.exports - yearly.imports) - with_third_countries
methodology.require(
    "transit-bound",
    transit <= yearly.transit,
    "No hours can give more transit than the lesser of the year's imports and exports.",
    clause="A.1.6",
    at=transit,
    when=hourly_transit & ~given(hours),
    stake=transit - yearly.transit,
)
methodology.limit(
    "net-flow-bound",
    net_flow,
    "No hours can give this net flow, beside the year's imports and exports.",
    clause="A.1.7",
    at_least=_least_net_flow,
    at_most=exchanged,
    when=hourly_net_flow & ~given(hours),
)
_lowest = exchanged - 2 * (transit + yearly.excluded_imports + yearly.excluded_exports)
_highest = (exchanged + with_third_countries - net_flow) / 2
for _figure, _condition, _bound in (
    (net_flow, net_flow >= _lowest, _lowest),
    (transit, transit <= _highest, _highest),
):
    methodology.require(
        "flow-balance",
        _condition,
        "In every hour, imports and exports together are the net flow and twice the transit.",
        clause="A.1.6, A.1.7",
        at=_figure,
        when=hourly_transit & hourly_net_flow & ~given(hours) & ~(transit > yearly.transit),
        stake=_figure - _bound,
    )

_in_year = 24 * days_between(
    make_date(methodology.year, 1, 1), make_date(methodology.year + 1, 1, 1)
)
methodology.require(
    "whole-year",
    hours.count().is_in(_in_year, 2 * _in_year, 4 * _in_year),
    "The rows are not one for each hour, half hour or quarter hour of the year.",
    clause="A.1.6",
    at=countries,
    when=given(hours),
    own=True,
)
methodology.require(
    "transit-basis",
    hourly_transit,
    "Transit is normally found hour by hour. The year's totals give more.",
    clause="A.1.6",
    at=transit_basis,
    severity="warning",
)

all_imports, all_exports = (
    fund.result(
        key,
        MWH,
        f"All {key} among participants",
        formula=countries.sum(flow),
        clause="A.1.7",
        rule="total-flows",
        message="The total is the sum over the countries.",
    )
    for key, flow in (("imports", yearly.imports), ("exports", yearly.exports))
)
volumes_agree(
    "flows-agree",
    all_imports,
    all_exports,
    "One participant's export is another's import, so a country or a flow seems to be missing.",
    clause="A.1.7",
    within=methodology.setting("flow_gap", "Gap between all imports and all exports", "3%", RATE),
)

methodology.review(
    "capacity-allocation",
    "Are the flows on capacity that was allocated against the guidelines taken off, in proportion?",
    clause="A.1.6",
    at=countries,
)
methodology.review(
    "load-scope",
    "Is load all that leaves for distribution, for end consumers and for producers' own use?",
    clause="A.1.8",
    at=countries,
)
methodology.review(
    "participation",
    "Does every operator take part on equal terms, and add no charge of its own for transit?",
    clause="A.2",
    at=fund,
)
methodology.review(
    "agreements",
    "Has the Commission seen each agreement with a third country, and does none favour it?",
    clause="A.3",
    at=fund,
)
