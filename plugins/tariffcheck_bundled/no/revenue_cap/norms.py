"""Stage 3: the norms of a level's compared networks are raised until they add up to its costs."""

from tariffcheck.sdk import MONEY, Figure, choose
from tariffcheck_bundled.no.revenue_cap.benchmark import (
    Benchmark,
    local_benchmark,
    model_result,
    regional_benchmark,
)
from tariffcheck_bundled.no.revenue_cap.companies import Compared, base, companies, local, regional
from tariffcheck_bundled.no.revenue_cap.costs import (
    ComparedCosts,
    local_compared,
    local_costs,
    regional_compared,
    regional_costs,
)
from tariffcheck_bundled.no.revenue_cap.edition import PRACTICE
from tariffcheck_bundled.no.revenue_cap.edition import methodology as m
from tariffcheck_bundled.no.revenue_cap.geography import local_score, regional_score
from tariffcheck_bundled.no.revenue_cap.models import Model, local_model, regional_model

calibration = m.section("calibration", "Calibration", clause=PRACTICE, required=False)


class Norm:
    def __init__(
        self,
        level: Compared,
        model: Model,
        benchmark: Benchmark,
        cost_base: Figure,
        compared: ComparedCosts,
        score: Figure,
    ) -> None:
        shortfall = calibration.result(
            f"{level.key}_shortfall",
            MONEY,
            f"{level.title} costs that the scores leave uncovered",
            formula=companies.sum(cost_base * (1 - score), where=model.dea),
            rule="calibration",
            message="Calibration shares out what the scores take off the level's costs.",
        )
        capital = base(compared.capital)
        share = capital / calibration.result(
            f"{level.key}_capital",
            MONEY,
            f"{level.title} capital of the compared networks",
            formula=companies.sum(capital, where=model.dea),
            rule="calibration",
            message="Calibration is shared out by capital, contributed assets included.",
        )
        uncompared = choose(model.history, benchmark.history_score, benchmark.average_score)
        self.amount = level.results.result(
            "norm",
            MONEY,
            f"{level.title} cost norm",
            formula=choose(
                model.dea,
                cost_base * score + shortfall * share,
                choose(model.none, 0, cost_base * uncompared),
            ),
            clause=PRACTICE,
            rule="cost-norm",
            message=(
                "A norm is the cost base times the score and, for a compared network, its "
                "capital's share of the calibration."
            ),
        )
        self.score = model_result(
            level.results,
            "calibrated_score",
            f"{level.title} score, stage 3",
            self.amount / cost_base,
            when=model.dea,
            rule="calibrated-score",
            message="The calibrated score is the norm over the cost base.",
        )


local_norm = Norm(
    local, local_model, local_benchmark, local_costs.cost_base, local_compared, local_score
)
regional_norm = Norm(
    regional,
    regional_model,
    regional_benchmark,
    regional_costs.cost_base,
    regional_compared,
    regional_score,
)
