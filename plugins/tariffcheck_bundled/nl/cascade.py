"""The cascade of costs from each level to those that it feeds (3.7)."""

from tariffcheck.sdk import MONEY, RATE, Expr, Figure, category, choose, given, match
from tariffcheck_bundled.nl.edition import methodology
from tariffcheck_bundled.nl.levels import (
    LEVELS,
    Level,
    UpperLevel,
    ehs,
    hs,
    hs_ms,
    ls,
    ms,
    ms_ls,
    system_tasks,
    ts,
)


class Feed:
    """What a level takes from a higher one of the same operator."""

    def __init__(self, upper: UpperLevel, lower: Level, *, required: Expr | None = None) -> None:
        self.lower = lower
        self.section = lower.section.section(
            f"from_{upper.section.key}",
            f"Supply of {lower.name} from {upper.name}",
            clause="3.7",
            required=given(upper.section) if required is None else required,
            may_be_absent=True,
        )
        self.offtake = self.section.input(
            upper.offtake_key, upper.unit, f"Offtake of {lower.name} from {upper.name}"
        )
        self.taken = self._if_filed(self.offtake)
        methodology.require(
            "levels",
            given(upper.section),
            f"Costs come down from {upper.name}, so the filing must hold that level.",
            clause="3.7",
            at=self.section,
            when=given(self.section),
        )

    def _if_filed(self, figure: Figure) -> Expr:
        return choose(given(self.section), figure, 0)

    def bears(self, upper: Level, costs: Expr, others: Expr, letter: str, prefix: str = "") -> Expr:
        """This feed's part of `costs`, where `others` is the rest of the level's offtake."""
        key = self.section.result(
            f"{prefix}key",
            RATE,
            f"Share of {self.lower.name} in the costs of {upper.name}",
            clause=f"3.7(2){letter}",
            formula=self.offtake / (self.offtake + others),
            rule="cascade-key",
            message="A level's key is its share of all offtake from the level above.",
            slips={"the share of the others": others / (self.offtake + others)},
        )
        part = self.section.result(
            f"{prefix}costs",
            MONEY,
            f"Costs passed from {upper.name} to {self.lower.name}",
            clause="3.7(1)",
            formula=key * costs,
            rule="cascaded-costs",
            message="A level passes down its costs, those from above included, times the key.",
            slips={"the key's share of the level's own costs alone": key * upper.own_costs},
        )
        return self._if_filed(part)


def _total(level: Level, further: Expr | None = None) -> Figure:
    own = level.own_costs + level.purchases
    return level.section.result(
        "total_costs",
        MONEY,
        f"All costs of {level.name}",
        clause="3.2(2)a, 3.7(1)",
        formula=own if further is None else own + further,
        rule="level-costs",
        message="A level's costs are its own, other operators' charges, and those from above.",
    )


ehs_to_hs = Feed(ehs, hs)
hs_to_ts = Feed(hs, ts)
hs_to_transformer = Feed(hs, hs_ms)
ts_to_transformer = Feed(ts, hs_ms)
transformer_to_ms = Feed(hs_ms, ms)
to_ls = Feed(ms_ls, ls, required=given(ms.section) | given(ms_ls.section))

ehs_total = _total(ehs, system_tasks)
a = ehs_to_hs.bears(ehs, ehs_total, ehs.offtake, "a")
hs_total = _total(hs, a)
b = hs_to_ts.bears(hs, hs_total, hs.offtake + hs_to_transformer.taken, "b")
c = hs_to_transformer.bears(hs, hs_total, hs.offtake + hs_to_ts.taken, "c")
ts_total = _total(ts, b)
d = ts_to_transformer.bears(ts, ts_total, ts.offtake, "d")
hs_ms_total = _total(hs_ms, c + d)
e = transformer_to_ms.bears(hs_ms, hs_ms_total, hs_ms.offtake, "e")
ms_total = _total(ms, e)
# The costs of MS pass the MS/LS transformers by: consumers there pay the prices of MS (3.10(2)).
f = to_ls.bears(ms, ms_total, ms.offtake + ms_ls.offtake, "f", "ms_")
ms_ls_total = _total(ms_ls)
g = to_ls.bears(ms_ls, ms_ls_total, ms_ls.offtake, "g", "ms_ls_")
ls_total = _total(ls, f + g)

methodology.require(
    "levels",
    given(ms.section),
    "Consumers on MS/LS pay the prices of MS, so the filing must hold that level.",
    clause="3.10(2)",
    at=ms_ls.section,
    when=given(ms_ls.section),
)

allocation = methodology.table("allocation", "Costs that each level's tariff covers", clause="3.7")
name = allocation.input("level", category(*(level.name for level in LEVELS)), "Level", unique=True)
remaining = {
    ehs.name: ehs_total - a,
    hs.name: hs_total - b - c,
    ts.name: ts_total - d,
    hs_ms.name: hs_ms_total - e,
    ms.name: ms_total - f,
    ms_ls.name: ms_ls_total - g,
    ls.name: ls_total,
}
allocated = allocation.result(
    "costs",
    MONEY,
    "Costs left for the level's tariff",
    formula=match(name, remaining),
    headline=True,
    rule="allocated-costs",
    message="A level's tariff covers the costs that the level does not pass down.",
)
methodology.set_parties(name, allocated)
for level in LEVELS:
    methodology.require(
        "levels",
        choose(given(level.section), 1, 0).equals(allocation.count(where=name.equals(level.name))),
        f"The allocation has a row for {level.name} if, and only if, the filing holds that level.",
        clause="3.6",
        at=level.section,
    )


def costs_of(level: Level) -> Expr:
    return allocation.lookup(allocated, where=name.equals(level.name))


methodology.review(
    "offtake",
    "Is offtake metered: above MS as the sum of each coupling's peak downward, and from MS on "
    "as net energy, not below zero?",
    clause="3.7(3), 3.18(1)",
)
