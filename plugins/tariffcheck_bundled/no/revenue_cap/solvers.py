"""What no formula can say: linear programmes, principal components and a regression."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from tariffcheck.sdk import NoSolutionError

Column = Sequence[float]
Matrix = tuple[tuple[float, ...], ...]
_NO_SHARE = 1e-10


class Frontier(NamedTuple):
    """The five-year means of the companies that are compared."""

    costs: tuple[float, ...]
    outputs: Matrix
    """A row for each kind of output."""
    may_lead: tuple[bool, ...]
    """Whether a company may be the peer of others. Each may be its own."""


class Mix(NamedTuple):
    """The cheapest mix of companies that delivers one company's outputs."""

    cost: float
    shares: dict[int, float]
    """Each peer's share of that cost, by its place."""


@lru_cache(maxsize=64)
def cheapest_mixes(frontier: Frontier, targets: Matrix) -> tuple[Mix, ...]:
    """Data envelopment analysis with constant returns to scale, for each column of `targets`."""
    import highspy
    import numpy as np

    costs = np.array(frontier.costs)
    if costs.min() <= 0:
        raise NoSolutionError("a company's mean cost is not above zero")
    # The unknowns are the peers' costs. Rows and targets are scaled to 1, as HiGHS's tolerances
    # are absolute.
    yields = np.array(frontier.outputs) / costs
    scales = np.where(yields.any(axis=1), yields.max(axis=1), 1)
    count, kinds = len(costs), np.arange(len(yields), dtype=np.int32)
    places, unbounded = np.arange(count, dtype=np.int32), np.full(len(yields), np.inf)
    bounds = np.where(frontier.may_lead, np.inf, 0)
    solver: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    options = {"output_flag": False, "presolve": "off", "solver": "simplex"}
    tolerances = {f"{side}_feasibility_tolerance": 1e-10 for side in ("primal", "dual")}
    for option, value in (options | tolerances).items():
        solver.setOptionValue(option, value)
    solver.addVars(count, np.zeros(count), bounds)
    solver.changeColsCost(count, places, np.ones(count))
    for row in yields / scales[:, None]:
        solver.addRow(0, np.inf, count, places, row)

    mixes = []
    for own, target in enumerate(np.array(targets).T / scales):
        size = target.max()
        if size <= 0:
            mixes.append(Mix(0, {}))
            continue
        for kind in kinds:
            solver.changeRowBounds(kind, target[kind] / size, unbounded[kind])
        solver.changeColBounds(own, 0, np.inf)
        solver.run()
        if solver.getModelStatus() != highspy.HighsModelStatus.kOptimal:
            raise NoSolutionError("no mix of companies delivers one company's outputs")
        spent = solver.getSolution().col_value
        total = sum(spent)
        shares = {peer: cost / total for peer, cost in enumerate(spent) if cost > _NO_SHARE}
        mixes.append(Mix(total * size, shares))
        solver.changeColBounds(own, 0, bounds[own])
    return tuple(mixes)


def _numbered(columns: Mapping[str, Column], prefix: str) -> Matrix:
    return tuple(tuple(column) for name, column in columns.items() if name.startswith(prefix))


def _compare(columns: Mapping[str, Any], targets: str = "output_") -> tuple[Mix, ...]:
    frontier = Frontier(
        tuple(columns["mean_cost"]), _numbered(columns, "mean_output_"), tuple(columns["may_lead"])
    )
    return cheapest_mixes(frontier, _numbered(columns, targets))


def scores(*, name: Sequence[str], cost: Column, **columns: Any) -> dict[str, Any]:
    """Each company's score, and its peers in words."""
    mixes = _compare(columns)

    def in_words(mix: Mix) -> str:
        peers = sorted(mix.shares.items(), key=lambda peer: -peer[1])
        return ", ".join(f"{name[peer]} ({share:.1%})" for peer, share in peers)

    return {
        "score": [mix.cost / x if x > 0 else None for mix, x in zip(mixes, cost, strict=True)],
        "peers": [in_words(mix) for mix in mixes],
    }


def peer_shares(
    *, name: Sequence[str], company: Sequence[str], peer: Sequence[str], **columns: Any
) -> dict[str, Any]:
    """The share of each `peer` in the mix of each `company`."""

    def folded(text: str) -> str:
        return " ".join(text.casefold().split())

    shares = {
        (own, folded(name[place])): share
        for own, mix in zip(name, _compare(columns) if name else (), strict=True)
        for place, share in mix.shares.items()
    }
    return {"share": [shares.get((c, folded(p)), 0) for c, p in zip(company, peer, strict=True)]}


def first_component(**variables: Column) -> dict[str, Any]:
    """Of the standardised variables, turned so that its loadings sum to more than zero."""
    import numpy as np

    values = np.array(list(variables.values())).T
    for name, column in variables.items():
        if len(set(column)) < 2:
            raise NoSolutionError(f"{name} is the same for all companies")
    standard = (values - values.mean(axis=0)) / values.std(axis=0, ddof=1)
    loadings = np.linalg.eigh(standard.T @ standard)[1][:, -1]
    return {"index": standard @ (loadings if loadings.sum() > 0 else -loadings)}


def _gaps(columns: Mapping[str, Any], targets: str) -> dict[str, list[float]]:
    mixes = _compare(columns, targets)
    return {
        name.removeprefix("z_"): [
            own - sum(share * z[peer] for peer, share in mix.shares.items())
            for own, mix in zip(z, mixes, strict=True)
        ]
        for name, z in columns.items()
        if name.startswith("z_")
    }


def gaps_to_peers(**columns: Any) -> dict[str, Any]:
    """How much harder each company's geography is than that of its peers."""
    return _gaps(columns, "output_")


def regression(*, bootstrap: Column, is_outlier: Sequence[bool], **columns: Any) -> dict[str, Any]:
    """Least squares of the bootstrap scores on the gaps to the peers of the five-year means."""
    import numpy as np

    gaps, kept = _gaps(columns, "mean_output_"), ~np.array(is_outlier)
    design = np.array([np.ones(len(bootstrap)), *gaps.values()]).T[kept]
    fitted, _, rank, _ = np.linalg.lstsq(design, np.array(bootstrap)[kept], rcond=1e-9)
    if rank < design.shape[1]:
        raise NoSolutionError("too few companies differ from their peers")
    return dict(zip(["constant", *gaps], fitted, strict=True))
