"""Holding a filing to the values that the regulator approved."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache, lru_cache

from tariffcheck._config.model import Approved, Config
from tariffcheck._documents.document import Problem
from tariffcheck._engine.arithmetic import Arithmetic
from tariffcheck._engine.cells import Cell
from tariffcheck._engine.graph import BoundLimit, Limits
from tariffcheck._engine.layout import Readings
from tariffcheck._errors import did_you_mean
from tariffcheck._filing.filing import Filing
from tariffcheck._filing.spelling import quoted
from tariffcheck._model.expressions import Const
from tariffcheck._model.figures import Figure
from tariffcheck._model.methodology import Methodology
from tariffcheck._model.paths import fold_name, path_text
from tariffcheck._model.rules import Limit
from tariffcheck._report import NotChecked

RULE = "core.approved-value"
_SCOPE = "core.approved-scope"
_WORDS = {"equals": "must equal", "at most": "may not exceed", "at least": "may not fall below"}


class Approval:
    """The approved values that apply to one filing."""

    def __init__(self, filing: Filing, config: Config) -> None:
        self._filing = filing
        self._all = [a for a in config.approved if a.methodology == filing.methodology.id]
        self._licensee = fold_name(filing.licensee or "") if self._all else ""
        self._own = [
            entry
            for entry in self._all
            if entry.licensee is None or fold_name(entry.licensee) == self._licensee
        ]
        self._matching = [entry for entry in self._own if entry.year in (None, filing.year)]
        self.figures = {entry.target.figure for entry in self._matching if entry.target}
        self._pinned: set[Cell] = set()

    def limits(self, readings: Readings) -> tuple[Limits, list[Problem]]:
        """A limit on each figure that has an approved value, and what stands in the way."""
        limits: Limits = {}
        problems = list(self._out_of_scope()) if self._all else []
        for entry in self._matching:
            if entry.target is None:
                continue
            figure, cells = entry.target.figure, readings.find(entry.target)
            self._pinned.update(cells)
            for relation, value in entry.bounds.items():
                message = (
                    f"{figure.label} {_WORDS[relation]} the value that the regulator approved."
                )
                bound = Const(value, figure.unit, "Approved value", entry.decision)
                rule = Limit(
                    id=RULE,
                    clause=entry.decision,
                    message=message,
                    at=figure,
                    figure=figure,
                    relation=relation,
                    bound=bound,
                )
                for cell in cells:
                    limits[cell] = (*limits.get(cell, ()), BoundLimit(rule, bound))
            if not cells and any(row is not None for row in entry.target.rows):
                message = f"{entry.decision} approves {entry.target.text}, and the filing has no "
                problems.append(Problem((), message + "such row.", _SCOPE))
        return limits, problems

    def _out_of_scope(self) -> Iterator[Problem]:
        """Entries for everyone do not excuse a name or a year that the others do not know."""
        names = list(dict.fromkeys(entry.licensee for entry in self._all if entry.licensee))
        licensee, year = self._filing.licensee or "", self._filing.year
        if names and not _any_names(self._own):
            advice = did_you_mean(licensee, names, cutoff=0.3)
            message = "The configuration approves values for other licensees, and none for "
            yield Problem(("licensee",), f"{message}{quoted(licensee)}.{advice}", _SCOPE)
            return
        years = sorted({entry.year for entry in self._own if entry.year})
        if (years and year not in years) or (names and not _any_names(self._matching)):
            listed = ", ".join(str(other) for other in years if other != year)
            message = f"The configuration approves this licensee's values for {listed}, not {year}."
            yield Problem(("year",), message, _SCOPE)

    def unpinned(self, arithmetic: Arithmetic) -> Iterator[NotChecked]:
        """The figures that the regulator sets and that no approved value covers."""
        layout = arithmetic.graph.layout
        for figure in _regulated(layout.methodology):
            cells = [row.cells[figure] for row in layout.rows(figure.table)]
            cells = [
                cell for cell in cells if cell in arithmetic.values and cell not in self._pinned
            ]
            if cells:
                yield _unpinned(figure, figure.path if cells[1:] else path_text(cells[0].path))


@lru_cache(maxsize=1024)
def _unpinned(figure: Figure, place: str) -> NotChecked:
    reason = "the regulator sets it, and no approved value is configured"
    return NotChecked(rule=RULE, clause=figure.clause or None, figure=place, reason=reason)


@cache
def _regulated(methodology: Methodology) -> list[Figure]:
    return [figure for figure in methodology.figures() if figure.regulated]


def _any_names(entries: list[Approved]) -> bool:
    return any(entry.licensee for entry in entries)
