"""The seven system levels and their transport-dependent costs (3.2, 3.3, 3.6)."""

from tariffcheck.sdk import MONEY, Expr, Term, Unit, choose, given
from tariffcheck_bundled.nl.edition import KW, KWH, methodology


class Level:
    """A system level. An operator files those that it runs."""

    def __init__(self, key: str, name: str) -> None:
        self.name = name
        self.section = section = methodology.section(
            key, f"Level {name}", clause="3.2(5)", may_be_absent=True
        )
        self.own_costs = section.input(
            "own_costs", MONEY, f"Own costs of {name}", clause="3.2(2)a", regulated=True
        )
        self.purchases = section.input(
            "purchases", MONEY, f"Other operators' charges to {name}", clause="3.3", default=0
        )

    def if_filed(self, term: Term) -> Expr:
        return choose(given(self.section), term, 0)


class UpperLevel(Level):
    """A level that may feed another, and so shares its costs by offtake."""

    def __init__(self, key: str, name: str, unit: Unit) -> None:
        super().__init__(key, name)
        self.unit = unit
        self.offtake_key = "offtake_kw" if unit is KW else "offtake_kwh"
        self.offtake = self.section.input(
            self.offtake_key, unit, f"Offtake of consumers on {name}", clause="3.7(3)"
        )


ehs = UpperLevel("ehs", "EHS", KW)
hs = UpperLevel("hs", "HS", KW)
ts = UpperLevel("ts", "TS", KW)
hs_ms = UpperLevel("hs_ms", "HS+TS/MS", KW)
ms = UpperLevel("ms", "MS", KWH)
ms_ls = UpperLevel("ms_ls", "MS/LS", KWH)
ls = Level("ls", "LS")
LEVELS = (ehs, hs, ts, hs_ms, ms, ms_ls, ls)

system_tasks = ehs.section.input(
    "system_tasks", MONEY, "Costs of system tasks", clause="3.2(3)-(4)", default=0, regulated=True
)

blocks = {f"Level {level.name}": level.if_filed(level.own_costs) for level in LEVELS}
blocks["System tasks"] = ehs.if_filed(system_tasks)
blocks["Other operators' charges"] = sum(
    (level.if_filed(level.purchases) for level in LEVELS[1:]), ehs.if_filed(ehs.purchases)
)
transport_costs = methodology.result(
    "transport_costs",
    MONEY,
    "Transport-dependent costs",
    clause="3.2, 3.6",
    formula=sum(blocks.values()),
    headline=True,
    message="Consumers bear all the levels' costs, with what other operators charge for them.",
)
methodology.set_revenue(transport_costs, build_up=blocks)

methodology.review(
    "cost-kinds",
    "Are the costs those that ACM's rules allow, each on its own level, and without metering "
    "data, billing or connections?",
    clause="3.2",
)
methodology.review(
    "other-operators",
    "Are other operators charged as consumers, and do purchases from them match their bills?",
    clause="1.4, 3.3",
)
