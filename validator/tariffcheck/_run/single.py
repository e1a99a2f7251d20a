"""Commands on named filings, for which an unreadable file is an error rather than a verdict."""

from __future__ import annotations

import hashlib
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from tariffcheck._config.model import Config
from tariffcheck._documents.document import Problem, UnreadableError
from tariffcheck._documents.json_writer import write_json
from tariffcheck._engine.arithmetic import exact_arithmetic
from tariffcheck._errors import TariffcheckError
from tariffcheck._filing.filing import Filing
from tariffcheck._findings.assessment import assess
from tariffcheck._findings.comparison import Comparison, Side, compare
from tariffcheck._findings.completion import complete
from tariffcheck._findings.evaluation import Evaluation
from tariffcheck._findings.explanation import Explainer
from tariffcheck._findings.policy import Policy
from tariffcheck._model.figure_paths import find_figure
from tariffcheck._report import Explanation
from tariffcheck._run.checker import open_filing
from tariffcheck._run.registry import Registry, describe, installed
from tariffcheck._run.sources import Source, read_document

_MOST_LISTED = 20


class ManyProblemsError(TariffcheckError):
    """Several located problems, one to a line."""

    def __init__(self, lines: list[str]) -> None:
        if len(lines) > _MOST_LISTED:
            rest = len(lines) - _MOST_LISTED
            lines = [*lines[:_MOST_LISTED], f"… and {rest} more: `tariffcheck check` lists them."]
        super().__init__("\n".join(lines))
        self.lines = lines


@contextmanager
def opened(source: Source, registry: Registry | None = None) -> Iterator[Filing]:
    """The filing in a source, within the engine's arithmetic. Any failure names the file."""
    try:
        with exact_arithmetic():
            document = read_document(source.read(), source.name)
            yield open_filing(document, registry or installed())
    except UnreadableError as error:
        raise error.naming(source.name) from None
    except (TariffcheckError, OSError):
        raise
    except Exception as error:
        raise TariffcheckError(f"{source.name}: the plugin failed: {describe(error)}.") from error


def located(source: Source, filing: Filing, problems: list[Problem]) -> list[str]:
    places = sorted((filing.document.locate(p.path), p.message) for p in problems)
    return [f"{source.name}:{place}: {message}" for place, message in places]


def computed(source: Source, registry: Registry | None = None) -> tuple[dict[str, Any], list[str]]:
    """The filing with its results recomputed, and a remark for each that stands as filed."""
    with opened(source, registry) as filing:
        data, obstacles, kept = complete(filing)
        if obstacles:
            raise ManyProblemsError(located(source, filing, obstacles))
        return data, located(source, filing, kept)


def as_given(source: Source) -> dict[str, Any]:
    """A filing's values, mistakes and all. Raises if another format has no place for one."""
    with opened(source) as filing:
        data, lost = filing.as_given()
        if lost:
            raise ManyProblemsError(located(source, filing, lost))
        return data


def as_workbook(data: dict[str, Any], name: str) -> bytes:
    """A filing as a workbook with live formulas. `name` is for errors."""
    from tariffcheck._workbook.writer import audit_workbook

    with opened(Source(name, write_json(data).encode())) as filing:
        return audit_workbook(filing)


def explained(source: Source, figure: str, depth: int | None, config: Config) -> list[Explanation]:
    """The derivation of each figure that a path names."""
    with opened(source) as filing:
        try:
            path = find_figure(filing.methodology, figure)
        except TariffcheckError as error:
            raise TariffcheckError(f"{source.name}: {error}") from None
        evaluation = Evaluation(filing, config)
        cells = evaluation.graph.find(path)
        if not cells:
            raise TariffcheckError(f"{source.name}: the filing has no such row as {path.text}.")
        explainer = Explainer(evaluation)
        return [explainer.explain(cell, depth) for cell in cells]


def compared(old: Source, new: Source, policy: Policy) -> Comparison:
    """What changed from one filing to another."""
    sides = []
    for source in (old, new):
        with opened(source) as filing:
            evaluation = Evaluation(filing, policy.config)
            sha256 = hashlib.sha256(source.read()).hexdigest()
            report = assess(evaluation, policy, source.name, sha256, detail=False)
            sides.append(Side(evaluation, report))
    first, second = (side.report.methodology for side in sides)
    if first != second:
        cause = f"{old.name} is under {first}, and {new.name} under {second}"
        raise TariffcheckError(f"{cause}: they have no figures in common.")
    with exact_arithmetic():
        return compare(*sides)
