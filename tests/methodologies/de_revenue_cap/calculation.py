"""The two ordinances in plain arithmetic, with the assets written off year by year."""

from decimal import ROUND_HALF_UP
from decimal import Decimal as D  # noqa: N817

SERIES = {
    "mv-cables": "cables",
    "lv-cables": "cables",
    "mv-overhead-lines": "overhead-lines",
    "local-stations": "stations",
    "operating-buildings": "buildings",
}
VALUATIONS = "old_at_cost", "old_at_replacement", "new"


def calculate(filing, put):
    sets = 0
    if "costs" in filing:
        total, deduction = costs(filing, put)
        sets += total
    if "markup" in filing:
        added = markup(filing, put)
        sets += added
    if "account" in filing:
        sets += account(filing["account"], put)
    if section := filing.get("cap"):
        if "costs" in filing:
            total = put(section, "base_costs", total)
            deduction = put(section, "deduction", deduction)
        else:
            total, deduction = section["base_costs"], section["deduction"]
        added = put(section, "markup", added) if "markup" in filing else section["markup"]
        sets = cap(section, filing["year"] - 2023, total, deduction, added, put)
    if pricing := filing.get("pricing"):
        if section:
            put(pricing, "revenue_cap", sets)
        else:
            sets = pricing["revenue_cap"]
        above = None
        for level in filing["levels"]:
            above = cascade(level["cascade"], above, put)
            price_workings(level, put)
    put(filing, "revenue", sets)


def schedule(amount, first, life, year, opens_at_zero, change=None):
    """What is written off in `year`, and the mean of its opening and closing values."""
    left = opening = amount
    for now in range(int(first), int(year) + 1):
        span = change["earlier_life_years"] if change and now < change["year"] else life
        to_go = span - (now - first)
        opening, left = left, left - left / to_go if to_go > 1 else D(0)
    start = 0 if opens_at_zero and year == first else opening
    return opening - left, (start + left) / 2


def asset_year(filing, asset, year, change=None):
    cost, first = asset["cost"], asset["year"]
    if asset["group"] == "land":
        return 0, cost / 2 if first == year else cost
    if asset["group"] == "under-construction":
        return 0, cost / 2 if year - first in (0, 1) else 0
    at_zero = filing.get("assets_open_at_zero")
    return schedule(cost, first, asset["life_years"], year, at_zero, change)


def contributions(filing, rows, year):
    at_zero = filing.get("contributions_open_at_zero")
    both = [schedule(row["amount"], row["year"], D(20), year, at_zero) for row in rows]
    return sum(released for released, _ in both), sum(mean for _, mean in both)


def valued(filing, section, year, factors, put):
    changes = {row["name"]: row for row in filing["costs"]["life_changes"]}
    sums = {what: dict.fromkeys(VALUATIONS, 0) for what in ("depreciation", "residual")}
    for asset in filing["costs"]["assets"]:
        amounts = asset_year(filing, asset, year, changes.get(asset["name"]))
        for what, amount in zip(sums, amounts, strict=True):
            if asset["year"] >= 2006:
                sums[what]["new"] += amount
            elif amount:
                key = SERIES.get(asset["group"], "other"), asset["year"]
                sums[what]["old_at_cost"] += amount
                sums[what]["old_at_replacement"] += amount * (
                    1 if asset["group"] == "land" else factors[key]
                )
    return [[put(section, f"{what}_{v}", sums[what][v]) for v in VALUATIONS] for what in sums]


def costs(filing, put):
    section = filing["costs"]
    base, later = section["capital"], section.setdefault("carried_forward", {})
    rates, factors = section["rates"], {}
    for row in section["index_factors"]:
        factor = row.get("factor")
        if "index" in row:
            quotient = row["base_index"] / row["index"]
            factor = put(row, "factor", quotient.quantize(D("0.0001"), ROUND_HALF_UP))
        factors[row["series"], row["year"]] = factor
    excess = put(rates, "excess_equity", (rates["public_yield"] + 2 * rates["corporate_yield"]) / 3)

    def mean(*kinds):
        rows = [row for row in section["balance_sheet"] if row["kind"] in kinds]
        return sum(row["opening"] + row["closing"] for row in rows) / D(2)

    def blended(values):
        return (1 - ratio) * values[0] + ratio * values[1] + values[2]

    def capital(holder, written_off, new, fixed, necessary, owed, interest):
        equity = put(holder, "equity", necessary - owed)
        within = min(equity, necessary * D("0.4"))
        for_new, for_old = within * new / fixed, within * (fixed - new) / fixed
        earned = for_new * rates["new_assets"] + for_old * rates["old_assets"]
        earned = put(holder, "equity_return", earned + (equity - within) * excess)
        tax = put(holder, "trade_tax", earned * rates["trade_tax"])
        depreciation = put(holder, "depreciation", blended(written_off))
        return put(holder, "total", depreciation + earned + tax + interest)

    written_off, residual = valued(filing, base, 2021, factors, put)
    released, unreleased = contributions(filing, section["contributions"], 2021)
    other = mean("financial-assets", "current-assets") - mean("special-reserves-tax")
    other = put(base, "other_assets", other)
    free = mean("provisions", "advances", "trade-payables", "other-interest-free")
    free, debt = put(base, "interest_free", free), put(base, "debt", mean("debt"))
    owed = put(base, "contributions", unreleased) + free + debt
    at_cost = residual[0] + residual[2] + other
    ratio = put(base, "equity_ratio", min(D("0.4"), (at_cost - owed) / at_cost))
    fixed = put(base, "fixed_assets", blended(residual))
    necessary = put(base, "necessary_assets", fixed + other)
    then = capital(base, written_off, residual[2], fixed, necessary, owed, base["debt_interest"])

    written_off, residual = valued(filing, later, filing["year"], factors, put)
    fixed_now = put(later, "fixed_assets", blended(residual))
    exact = fixed_now / (1 - (necessary - fixed) / necessary)
    necessary_now = put(later, "necessary_assets", exact)
    scale = exact / necessary
    unreleased = contributions(filing, section["contributions"], filing["year"])[1]
    owed = put(later, "contributions", unreleased)
    owed += put(later, "interest_free", free * scale) + put(later, "debt", debt * scale)
    interest = put(later, "debt_interest", base["debt_interest"] * scale)
    now = capital(later, written_off, residual[2], fixed_now, necessary_now, owed, interest)

    total = sum(row["amount"] for row in section["expenses"]) + then
    total -= sum(row["amount"] for row in section["income"])
    total -= put(section, "released_contributions", released)
    return put(section, "total", total), put(later, "deduction", max(0, then - now))


def markup(filing, put):
    section, total = filing["markup"], 0
    for row in section["years"]:
        assets = [a for a in section["assets"] if a["year"] == row["year"]]
        amounts = [asset_year(filing, asset, filing["year"]) for asset in assets]
        received = [c for c in section["contributions"] if c["year"] == row["year"]]
        total += put(row, "depreciation", sum(written_off for written_off, _ in amounts))
        base = sum(mean for _, mean in amounts) - contributions(filing, received, filing["year"])[1]
        base = put(row, "base", base)
        on_equity, on_debt = base * row["equity_rate"] * 4 / 10, base * row["debt_rate"] * 6 / 10
        total += put(row, "return", on_equity + on_debt)
        total += put(
            row, "trade_tax", on_equity * section["tax_base_rate"] * section["tax_multiplier"]
        )
    return put(section, "total", total)


def cap(section, n, total, deduction, added, put):
    items, flat = section["permanent_costs"], section.get("flat_costs", 0)
    then = put(section, "permanent_base", sum(row["base_year"] for row in items) + flat)
    now = put(section, "permanent", sum(row["amount"] for row in items) + flat)
    efficiency = section.get("efficiency")
    if results := section.get("benchmarks"):
        efficiency = put(section, "efficiency", max(D("0.6"), *(row["value"] for row in results)))
    temporary = put(section, "temporary", efficiency * (total - then - deduction))
    controllable = put(section, "controllable", total - then - deduction - temporary)
    removed = put(section, "distribution_factor", n / 5)
    factor = section["price_index"] / section["base_price_index"] - section["productivity_factor"]
    kept = temporary + (1 - removed) * controllable + section.get("bonus", D(0)) / 5
    indexed = put(section, "indexed_costs", kept * put(section, "indexation", factor))
    volatile = sum(row["amount"] - row["base_year"] for row in section["volatile_costs"])
    transition = section.get("transition_difference", 0) * (100 - 20 * n) / 100
    terms = (
        now,
        indexed,
        added,
        section.get("quality", 0),
        put(section, "volatile_change", volatile),
        put(section, "settlement", sum(row["amount"] for row in section["annuities"])),
        put(section, "transition", transition),
        *(row["amount"] for row in section.get("adjustments", ())),
    )
    return put(section, "total", sum(terms))


def account(section, put):
    due = section["allowed_revenue"] + section["actual_markup"] + section["metering"]
    had = section["attainable_revenue"] + section["approved_markup"]
    due += sum(row["actual"] for row in section["costs"])
    had += sum(row["planned"] for row in section["costs"])
    difference = put(section, "difference", due - had)
    interest = put(section, "interest", (0 + difference) / 2 * section["interest_rate"])
    return put(section, "balance", difference + interest)


def cascade(section, above, put):
    total = section["own_costs"]
    if above is not None:
        draw = section["draw"]
        total += put(draw, "costs", above * draw["degree"] * draw["peak_kw"])
    return put(section, "specific_cost", put(section, "annual_costs", total) / section["peak_kw"])


def price_workings(level, put):
    (lp1, ap1), (lp2, ap2) = (
        (level[key]["capacity_price"], level[key]["energy_price"])
        for key in ("below_2500", "from_2500")
    )
    put(level, "specific_cost", lp2 + D("87.6") * ap2)
    put(level, "step", lp1 + 25 * ap1 - lp2 - 25 * ap2)
    if "module_1" in level:
        put(level["module_1"], "fixed_part", 80 / D("1.19"))
