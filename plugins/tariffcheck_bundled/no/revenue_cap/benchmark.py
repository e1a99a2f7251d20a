"""Stage 1: each network against the cheapest mix of others, or against its own history."""

from decimal import Decimal

from tariffcheck.sdk import (
    MONEY,
    SIGNED,
    TEXT,
    Expr,
    Figure,
    Section,
    Step,
    Term,
    Unit,
    choose,
    given,
    parameter,
    price,
    rounded,
)
from tariffcheck_bundled.no.revenue_cap import solvers
from tariffcheck_bundled.no.revenue_cap.companies import (
    Compared,
    base,
    companies,
    local,
    mean,
    name,
    regional,
)
from tariffcheck_bundled.no.revenue_cap.costs import local_compared, regional_compared
from tariffcheck_bundled.no.revenue_cap.edition import PRACTICE, SCORE, THOUSAND
from tariffcheck_bundled.no.revenue_cap.edition import methodology as m
from tariffcheck_bundled.no.revenue_cap.models import Model, local_model, regional_model

LEAST_PEER_COST = parameter(
    "Least mean cost of a regional peer", 50_000_000, MONEY, clause=PRACTICE
)
LOCAL_WEIGHTS = [
    parameter("Weight of a customer", 12_000, price("NOK/customer", step=1), clause=PRACTICE),
    parameter("Weight of a km of line", 419_000, price("NOK/km", step=1), clause=PRACTICE),
    parameter("Weight of a substation", 147_000, price("NOK/site", step=1), clause=PRACTICE),
]


def model_result(
    section: Section,
    key: str,
    label: str,
    formula: Term,
    *,
    when: Expr,
    rule: str,
    message: str,
    unit: Unit = SCORE,
) -> Figure:
    """A result that only one model has. Under any other, to state it is a mistake."""
    figure = section.input(key, unit, label, clause=PRACTICE, optional=True, domain=SIGNED)
    figure.derive(formula, when=when, rule=rule, message=message)
    m.require(
        "other-model",
        when,
        "This figure belongs to a model that does not apply here.",
        clause=PRACTICE,
        at=figure,
        when=given(figure),
    )
    return figure


def _whole(output: Expr) -> Expr:
    """RME rounds a half to the even number."""
    up = rounded(output)
    return choose(up - output == Decimal("0.5"), 2 * rounded(output / 2), up)


class Benchmark:
    def __init__(
        self,
        level: Compared,
        model: Model,
        cost: Figure,
        *,
        may_lead: Expr,
        weights: list[Expr] | None = None,
    ) -> None:
        self._level, self._model = level, model
        mean_cost = rounded(mean(cost), THOUSAND)
        mean_outputs = [_whole(mean(output)) for output in level.outputs]
        self.frontier = {
            "mean_cost": self.column(mean_cost),
            "may_lead": self.column(may_lead),
            **{f"mean_output_{n}": self.column(y) for n, y in enumerate(mean_outputs)},
            **{f"output_{n}": self.column(_whole(base(y))) for n, y in enumerate(level.outputs)},
        }
        names = self.column(name)
        step = Step(
            f"The {level.key} data envelopment analysis",
            solvers.scores,
            {"name": names, "cost": self.column(rounded(base(cost), THOUSAND)), **self.frontier},
            sensitivity=2,
        )
        self.peers = step.column("peers", like="name")
        self.score = model_result(
            level.results,
            "dea_score",
            f"{level.title} score, stage 1",
            step.column("score", like="name"),
            when=model.dea,
            rule="dea-score",
            message=(
                "The score is the least cost at which a mix of companies' five-year means "
                "delivers the base year's outputs, over the company's own cost."
            ),
        )
        self._declare_peers(names)

        def volume(outputs: list[Expr]) -> Expr:
            terms = [w * y for w, y in zip(weights, outputs, strict=True)] if weights else outputs
            return terms[0] + sum(terms[1:])

        self.history_score = model_result(
            level.results,
            "history_score",
            f"{level.title} score against own history",
            volume([base(y) for y in level.outputs])
            / base(cost)
            / (volume(mean_outputs) / mean_cost),
            when=model.history,
            rule="history-score",
            message="A small network's output per krone is held against its five-year mean.",
        )
        self.average_score = model_result(
            level.results,
            "average_score",
            f"{level.title} score of a network that is not compared",
            1,
            when=model.average,
            rule="average-score",
            message="A network that cannot be compared has its own cost as its norm.",
        )

    def column(self, term: Term) -> Expr:
        """For each company that is compared."""
        return companies.column(term, where=self._model.dea)

    def _declare_peers(self, names: Expr) -> None:
        level = self._level
        peers = level.results.table(
            "peers", f"{level.title} peers", clause=PRACTICE, may_be_empty=True
        )
        peer = peers.input("name", TEXT, "Peer", unique=True)
        listed = {"company": peers.column(name), "peer": peers.column(peer)}
        step = Step(
            f"The {level.key} peers",
            solvers.peer_shares,
            {"name": names, **listed, **self.frontier},
        )
        share = peers.result(
            "share",
            SCORE,
            "Share of the peer",
            formula=step.column("share", like="peer"),
            rule="peer-share",
            message="A peer's share is its part of the cost of the cheapest mix.",
        )
        m.require(
            "peers-listed",
            peers.sum(share) == 1,
            "A list of peers names every company in the cheapest mix.",
            clause=PRACTICE,
            at=self.score,
            when=given(peers) & self._model.dea,
        )


local_benchmark = Benchmark(
    local, local_model, local_compared.total, may_lead=given(name), weights=LOCAL_WEIGHTS
)
model_result(
    local.results,
    "efficient_cost",
    "Local cost of the cheapest mix",
    local_benchmark.score * base(local_compared.total),
    when=local_model.dea,
    rule="efficient-cost",
    message="The cost of the cheapest mix is the score times the cost for comparison.",
    unit=MONEY,
)
regional_benchmark = Benchmark(
    regional,
    regional_model,
    regional_compared.total,
    may_lead=mean(regional_compared.total) >= LEAST_PEER_COST,
)
