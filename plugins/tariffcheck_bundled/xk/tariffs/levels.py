"""The three voltage levels of distribution: their loss factors (7.2) and marginal costs (7.1)."""

from tariffcheck.sdk import (
    FACTOR,
    FLAG,
    MONEY,
    POSITIVE,
    RATE,
    TEXT,
    YEAR,
    YEARS,
    Expr,
    Figure,
    annuity_factor,
    between,
    choose,
    here,
)
from tariffcheck_bundled.xk.clauses import DUOS
from tariffcheck_bundled.xk.columns import requested
from tariffcheck_bundled.xk.edition import for_kek, methodology
from tariffcheck_bundled.xk.inputs import categories as sold
from tariffcheck_bundled.xk.revenues.kek import distribution
from tariffcheck_bundled.xk.units import KW, MWH, PER_KW, PER_KW_YEAR

duos = methodology.section("duos", "DUOS charges", clause=DUOS, required=for_kek)
transit_share = duos.input(
    "transit_share_35kv", RATE, "Share of 10 kV demand fed through 35 kV", clause="5.1"
)
asset_life = duos.input(
    "asset_life",
    YEARS,
    "Life of new assets",
    clause="7.1",
    domain=POSITIVE,
    default=20,
    regulated=True,
)
plain_load = duos.input(
    "undiscounted_load", FLAG, "LRAIC divides by load that is not discounted", default=False
)
methodology.review(
    "undiscounted-load",
    "The LRAIC follows Attachment 2, which does not discount load, though 7.1 does. "
    "Does ERO accept what that moves between voltage levels?",
    clause="7.1",
    at=plain_load,
    when=plain_load,
)
discount_rate = duos.result(
    "discount_rate",
    RATE,
    "Discount rate",
    clause="7.1",
    formula=requested(distribution.assets.wacc),
    message="Investments and load are discounted at the WACC of distribution.",
)


class Level:
    """A voltage level, on its own. `_cascade` adds what it owes to the level above."""

    laf: Figure
    lrmc: Figure

    def __init__(self, voltage: str, key: str, name: str) -> None:
        self.voltage, self.name = voltage, name
        self.section = duos.section(key, f"Distribution at {name}")
        self.serves = sold.voltage.equals(voltage)
        """Whether a category is connected here."""

    def declare_losses(self, passed_down: Expr | None) -> None:
        sample = self.section.table("sample_year", f"Network parts at {self.name}", clause="7.2")
        sample.input("name", TEXT, "Network or substations")
        sales = sample.input("sales_mwh", MWH, "Sales")
        technical = sample.input("technical_losses_mwh", MWH, "Technical losses")
        commercial = sample.input("commercial_losses_mwh", MWH, "Commercial losses")

        leaving = sample.sum(sales) if passed_down is None else sample.sum(sales) + passed_down
        losses = sample.sum(technical + commercial)
        self.energy_in = self.section.result(
            "energy_in_mwh",
            MWH,
            f"Energy entering at {self.name}",
            clause="7.2",
            formula=leaving + losses,
            rule="level-energy",
            message="A level takes in its sales, its losses and what it passes to the level below.",
        )
        self.loss_factor = self.section.result(
            "loss_factor",
            FACTOR,
            f"Own loss factor at {self.name}",
            clause="7.2",
            formula=self.energy_in / leaving,
            rule="level-loss-factor",
            message="A level's own loss factor is the energy entering over the energy leaving.",
            slips={"one plus the losses as a share of energy in": 1 + losses / self.energy_in},
        )

    def declare_marginal_cost(self) -> Expr:
        """The level's own LRMC, grossed up for its losses and its coincidence factor."""
        section, name = self.section, self.name
        plan = section.table("investments", f"Years of investment at {name}", clause="7.1")
        year = plan.input("year", YEAR, "Year")
        amount = plan.input("amount", MONEY, "Investment")
        load = plan.input("incremental_load_kw", KW, "Incremental load")
        first = plan.min(year)
        methodology.require(
            "investment-years",
            plan.count(where=year.equals(here(year))).equals(1)
            & (year.equals(first) | (plan.count(where=year.equals(here(year) - 1)) > 0)),
            "Investments are listed once for each year, with no year left out.",
            clause="7.1",
            at=year,
        )
        discount = (1 + discount_rate) ** (year - first + 1)
        invested = plan.sum(amount / discount)
        lraic = section.result(
            "lraic",
            PER_KW,
            f"Incremental cost at {name}",
            symbol="LRAIC",
            clause="7.1",
            formula=invested / choose(plain_load, plan.sum(load), plan.sum(load / discount)),
            rule="lraic",
            message="LRAIC is the present value of investments over that of the load they add.",
            slips={
                "divided by load that is not discounted, without duos.undiscounted_load": invested
                / plan.sum(load),
                "computed without discounting": plan.sum(amount) / plan.sum(load),
            },
        )
        upkeep = section.input("operation_and_maintenance", PER_KW_YEAR, "O&M cost", clause="7.1")
        coefficient = section.result(
            "lrmc_coefficient",
            PER_KW_YEAR,
            f"LRMC coefficient at {name}",
            formula=lraic * annuity_factor(discount_rate, asset_life) + upkeep,
            rule="lrmc-coefficient",
            message="The LRMC coefficient is the annuity of the LRAIC, plus the yearly O&M cost.",
            slips={"straight-line, not an annuity": lraic / asset_life + upkeep},
        )
        coincidence = section.input(
            "coincidence_factor",
            FACTOR,
            "Coincidence factor",
            clause="7.1",
            domain=between(0, 1, low_open=True),
        )
        return coefficient * self.loss_factor / coincidence


def _cascade(level: Level, above: Level | None, share: Expr | None = None) -> None:
    """`share` is the part of the level's load that comes through the one above, if not all."""
    laf: Expr = level.loss_factor
    lrmc = own = level.declare_marginal_cost()
    if above is not None:
        laf *= above.laf if share is None else share * above.laf + 1 - share
        lrmc += above.lrmc if share is None else share * above.lrmc
    level.laf = level.section.result(
        "laf",
        FACTOR,
        f"Loss adjustment factor at {level.name}",
        symbol="LAF",
        clause="7.2",
        formula=laf,
        rule="loss-adjustment-factor",
        message="The LAF compounds the loss factors of the levels that the energy passes through.",
    )
    slips = {} if above is None else {"this level's own cost, not cascaded": own}
    if above is not None and share is not None:
        slips["cascaded as if all load came through 35 kV"] = own + above.lrmc
    level.lrmc = level.section.result(
        "lrmc",
        PER_KW_YEAR,
        f"Cascaded LRMC at {level.name}",
        formula=lrmc,
        rule="cascaded-lrmc",
        message="LRMC is grossed up for losses and coincidence, and adds that of the levels above.",
        slips=slips,
    )


LEVELS = upper, middle, low = (
    Level("35kv", "level_35kv", "35 kV"),
    Level("10kv", "level_10kv", "10 kV"),
    Level("0.4kv", "level_low", "0.4 kV"),
)

low.declare_losses(None)
middle.declare_losses(low.energy_in)
upper.declare_losses(transit_share * middle.energy_in)

_cascade(upper, None)
_cascade(middle, upper, transit_share)
_cascade(low, middle)

methodology.review(
    "growth-investments",
    "Are the investments behind the LRAIC only those that demand growth requires?",
    clause="7.1",
    at=duos,
)
