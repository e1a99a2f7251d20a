"""The caps in plain arithmetic, in thousand NOK. The linear programmes try every corner."""

from decimal import ROUND_HALF_UP
from decimal import Decimal as D  # noqa: N817
from functools import cache
from itertools import combinations

import numpy as np

from methodologies.no_revenue_cap.inputs import GEOGRAPHY, OUTPUTS

PENSIONS = ["pension", "pension_to_equity", "pension_transition"]
LEVELS = ["local", "regional", "transmission"]


def whole(value):
    return value.quantize(D(1), ROUND_HALF_UP)


@cache
def cheapest(costs, outputs, target):
    """The least cost of `target`, and each company's share of it."""
    kinds = len(target)
    columns = np.hstack([np.array(outputs, float).T, -np.eye(kinds)])
    prices = np.array([*costs, *[0] * kinds], float)
    corners = np.array(list(combinations(range(len(prices)), kinds)))
    corners = corners[abs(np.linalg.det(columns.T[corners])) > 0.5]
    wanted = np.broadcast_to(np.array(target, float)[:, None], (len(corners), kinds, 1))
    amounts = np.linalg.solve(columns.T[corners].transpose(0, 2, 1), wanted)[..., 0]
    spent = amounts * prices[corners]
    best = np.where((amounts > -1e-9).all(axis=1), spent.sum(axis=1), np.inf).argmin()
    shares = np.zeros(len(prices))
    shares[corners[best]] = spent[best] / spent[best].sum()
    return D(spent[best].sum()), [D(share) for share in shares[: len(costs)]]


class Network:
    """One level of one company."""

    def __init__(self, company, key, year):
        self.company, self.key = company, key
        self.results = company.setdefault(key, {})
        self.rows = sorted(company["years"], key=lambda row: row["year"])
        self.years = [row.setdefault(key, {}) for row in self.rows]
        assert self.rows[-1]["year"] == year - 2
        self.outputs = [[y.get(name, D(0)) for name in OUTPUTS.get(key, ())] for y in self.years]
        self.model = self._model()

    def _model(self):
        last, outputs = self.years[-1], self.outputs[-1]
        if not last.get("book_value") or self.results.get("left_out"):
            return "none"
        if self.results.get("set_to_average") or self.key == "transmission":
            return "average"
        if self.key == "local":
            return "history" if outputs[0] < 500 else "dea"
        return "history" if sum(outputs) < 4000 or not outputs[0] else "dea"

    def mean_outputs(self):
        return tuple(round(sum(column) / 5) for column in zip(*self.outputs, strict=True))


def _costs(n, filing, index, put):
    year, compared = filing["year"], n.key != "transmission"
    base = index[year - 2]
    pairs = list(zip(n.years, n.rows, strict=True))
    pension = 0
    for key in PENSIONS:
        mean = sum(y.get(key, 0) * row["_factor"] for y, row in pairs) / 5
        pension += put(n.results, f"mean_{key}", mean) if compared else mean
    n.compared_costs = []
    for y, row in pairs:
        own = {key: D(value) for key, value in y.items()}

        def get(key, own=own):
            return own.get(key, D(0))

        def indexed(key, y=y, row=row, get=get):
            value = get(key) * row["_factor"]
            return put(y, f"indexed_{key}", value) if compared or key == "other_income" else value

        studies = (get("studies") + get("earlier_studies") + get("coordination")) * row["_factor"]
        n.studies = put(y, "indexed_studies", studies) if n.key == "regional" else 0
        running = indexed("operation") + indexed("wages") - indexed("capitalised_wages")
        running += pension - indexed("other_income") - n.studies
        given_up = n.key != "local" and n.model == "none" and row is n.rows[-1]
        given_up &= year >= 2026 or not compared
        n.opex = put(y, "operating_cost", D(0) if given_up else running)
        prices = base["consumer_prices"] / index[row["year"]]["consumer_prices"]
        n.kile = put(y, "indexed_interruptions", get("interruptions") * prices)
        n.capital = put(y, "capital", get("book_value") * D("1.01"))
        n.losses, depreciation = get("losses"), get("depreciation")
        if compared:
            n.assets = n.capital + put(
                y, "contributed_capital", get("contributed_value") * D("1.01")
            )
            cost = (running if given_up else n.opex) + n.kile + depreciation
            cost += get("contributed_depreciation") + n.assets * base["reference_rate"]
            if n.key == "local":
                cost += put(y, "loss_cost", n.losses * filing["system_price"] / 1000)
            n.compared_costs.append(put(y, "compared_cost", cost))
    wages = index[year]["wages"] / base["wages"]
    prices = index[year]["consumer_prices"] / base["consumer_prices"]
    loss_cost = n.losses * n.company["power_price"] / 1000
    n.passed = loss_cost + n.studies * wages if n.key == "regional" else 0
    running = n.opex * wages + n.kile * prices + depreciation + loss_cost * (n.key == "local")
    n.cost_base = put(n.results, "cost_base", running + n.capital * index[year]["reference_rate"])
    n.before_return = put(n.results, "cost_before_return", running + n.passed)
    if compared:
        put(n.results, "in_comparison", D(n.model == "dea"))
        n.mean_cost = sum(n.compared_costs) / 5


def _stage_1(networks, put):
    for n in networks:
        peers = [p for p in networks if p is n or n.key == "local" or p.mean_cost >= 50_000]
        frontier = tuple(whole(p.mean_cost) for p in peers), tuple(p.mean_outputs() for p in peers)
        least, shares = cheapest(*frontier, tuple(map(round, n.outputs[-1])))
        n.shares = dict(zip(peers, shares, strict=True))
        n.mean_shares = dict(zip(peers, cheapest(*frontier, n.mean_outputs())[1], strict=True))
        n.score = put(n.results, "dea_score", least / whole(n.compared_costs[-1]))
        by_name = {peer.company["name"]: share for peer, share in n.shares.items()}
        for row in n.results.get("peers", ()):
            put(row, "share", by_name.get(row["name"], D(0)))
        if n.key == "local":
            put(n.results, "efficient_cost", n.score * n.compared_costs[-1])


def _stage_2(networks, filing, put):
    for n in networks:
        n.z = {"forest": n.company["geography"]["conifer_forest"]}
    for key, variables in GEOGRAPHY.items():
        values = np.array([[n.company["geography"][v] for v in variables] for n in networks], float)
        standard = (values - values.mean(axis=0)) / values.std(axis=0, ddof=1)
        loadings = np.linalg.svd(standard)[2][0]
        for n, value in zip(networks, standard @ loadings * np.sign(loadings.sum()), strict=True):
            n.z[key] = put(n.results, f"{key}_index", D(value))

    def gaps(n, shares):
        return {k: z - sum(s * peer.z[k] for peer, s in shares.items()) for k, z in n.z.items()}

    kept = [n for n in networks if not n.results.get("outlier")]
    q, r = np.linalg.qr(np.array([[1, *gaps(n, n.mean_shares).values()] for n in kept], float))
    fitted = np.linalg.solve(r, q.T @ np.array([n.results["bootstrap_score"] for n in kept], float))
    holder = filing.setdefault("coefficients", {})
    keys = ["constant", "forest", *GEOGRAPHY]
    beta = {key: put(holder, key, D(value)) for key, value in zip(keys, fitted, strict=True)}
    for n in networks:
        correction = sum(
            beta[key] * put(n.results, f"{key}_gap", gap) for key, gap in gaps(n, n.shares).items()
        )
        n.score -= max(D("-0.4"), min(D("0.4"), correction))


def _norms(networks, filing, put):
    key, compared = networks[0].key, [n for n in networks if n.model == "dea"]
    _stage_1(compared, put)
    if key == "local":
        _stage_2(compared, filing, put)
    for n in compared:
        n.score = put(n.results, "corrected_score", n.score)
    shortfall = sum(n.cost_base * (1 - n.score) for n in compared)
    shortfall = put(filing.setdefault("calibration", {}), f"{key}_shortfall", shortfall)
    assets = put(filing["calibration"], f"{key}_capital", sum(n.assets for n in compared))
    for n in networks:
        norm = D(0)
        if n.model == "dea":
            norm = n.cost_base * n.score + shortfall * n.assets / assets
        elif n.model == "average":
            norm = n.cost_base * put(n.results, "average_score", D(1))
        elif n.model == "history":
            weights = [12, 419, 147] if key == "local" else [1] * 4
            now, usual = (
                sum(w * y for w, y in zip(weights, outputs, strict=True))
                for outputs in (n.outputs[-1], n.mean_outputs())
            )
            score = now / n.compared_costs[-1] * whole(n.mean_cost) / usual
            norm = n.cost_base * put(n.results, "history_score", score)
        n.norm = put(n.results, "norm", norm)
        if n.model == "dea":
            put(n.results, "calibrated_score", n.norm / n.cost_base)


def _settle(company, networks, cap, capital, rate, put):
    """The two inputs that must agree with the cap are filled in where they are missing."""
    settlement = company["settlement"]
    (account,) = settlement["accounts"]
    if "own_network" not in account:
        change = settlement["depreciation"] + rate * (
            D("1.01") * settlement["book_value"] - capital
        )
        change -= sum(n.years[-1].get("depreciation", 0) for n in networks)
        settlement["capital_cost_change"] = round(change, 3)
        account["own_network"] = round(cap + change + settlement["research"], 3)
    gross = sum(account[k] for k in ("own_network", "other_networks", "property_tax", "elhub"))
    allowed = gross - account["interruptions"] + account["paid_to_customers"]
    excess = account["actual_revenue"] - put(account, "allowed_revenue", allowed)
    closing = account["opening_balance"] + put(account, "excess_revenue", excess)
    mean = (account["opening_balance"] + closing) / 2
    ordinary = min(mean, gross / 4)
    interest = ordinary * (settlement["nibor"] + D("0.003")) + (mean - ordinary) * rate
    put(account, "closing_balance", closing + put(account, "interest", interest))


def calculate(filing, put):
    year, companies = filing["year"], filing["companies"]
    index = {row["year"]: row for row in filing["indices"]}
    rows = [row for company in companies for row in company["years"]]
    for row in rows:
        factor = index[year - 2]["wages"] / index[row["year"]]["wages"]
        row["_factor"] = put(row, "wage_factor", factor)
    networks = [[Network(company, key, year) for key in LEVELS] for company in companies]
    for n in (n for own in networks for n in own):
        _costs(n, filing, index, put)
    for row in rows:
        del row["_factor"]
    for place in (0, 1):
        _norms([own[place] for own in networks], filing, put)

    totals = []
    for company, own in zip(companies, networks, strict=True):
        local, regional, transmission = own
        put(company, "cost_before_return", sum(n.before_return for n in own))
        put(company, "cost_base_of_levels", whole(sum(n.cost_base for n in own)))
        cost = put(regional.results, "whole_cost_base", regional.cost_base + regional.passed)
        cost = put(company, "cost_base", local.cost_base + cost + transmission.cost_base)
        norm = put(regional.results, "whole_norm", regional.norm + regional.passed)
        norm = put(company, "norm", local.norm + norm + transmission.cost_base)
        first = put(company, "cap_before_recalibration", D("0.3") * cost + D("0.7") * norm)
        capital = put(company, "capital", sum(n.capital for n in own))
        losses = (local.losses + regional.losses) * company["past_power_price"] / 1000
        past = sum(n.opex + n.kile for n in own) + regional.studies + losses
        totals.append((cost, norm, first, capital, put(company, "past_cost", past)))
    costs, _, firsts, capitals, pasts = map(sum, zip(*totals, strict=True))
    growth = (1 + index[year - 2]["reference_rate"]) * (1 + index[year - 1]["reference_rate"])
    interest = (filing["predicted_cost"] - whole(pasts)) * (growth - 1)
    pot = put(filing["calibration"], "surplus", firsts - costs)
    pot += put(filing["calibration"], "interest", interest)
    total = 0
    for company, own, (_, norm, first, capital, _) in zip(companies, networks, totals, strict=True):
        put(company, "recalibrated_norm", norm - pot * capital / capitals / D("0.7"))
        cap = put(company, "cap", first - pot * capital / capitals)
        put(company, "cap_in_summary", cap)
        total += cap
        if "settlement" in company:
            _settle(company, own, cap, capital, index[year]["reference_rate"], put)
    put(filing, "total_of_caps", total)
