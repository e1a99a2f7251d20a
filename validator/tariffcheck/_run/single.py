"""Commands on named filings, for which an unreadable file is an error rather than a verdict."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from tariffcheck._config.model import Config
from tariffcheck._documents.document import Location, Problem, UnreadableError
from tariffcheck._documents.json_writer import write_json
from tariffcheck._engine.arithmetic import exact_arithmetic
from tariffcheck._errors import TariffcheckError
from tariffcheck._filing.filing import Filing
from tariffcheck._filing.totals import totals_in, without
from tariffcheck._findings.assessment import Origin, assess, evaluate
from tariffcheck._findings.comparison import Comparison, Side, compare
from tariffcheck._findings.completion import complete
from tariffcheck._findings.contradictions import contradictions
from tariffcheck._findings.explanation import Explainer
from tariffcheck._findings.policy import Policy
from tariffcheck._model.figure_paths import find_figure
from tariffcheck._model.paths import path_text
from tariffcheck._report import Explanation
from tariffcheck._run.checker import open_filing
from tariffcheck._run.opening import Opener, load_map, one_filing
from tariffcheck._run.registry import Registry, describe, installed
from tariffcheck._run.sources import Input, Source, source_of

_MOST_LISTED = 20


class ManyProblemsError(TariffcheckError):
    """Several located problems, one to a line."""

    def __init__(self, lines: list[str]) -> None:
        if len(lines) > _MOST_LISTED:
            rest = len(lines) - _MOST_LISTED
            lines = [*lines[:_MOST_LISTED], f"… and {rest} more: `tariffcheck check` lists them."]
        super().__init__("\n".join(lines))
        self.lines = lines


def chosen(
    given: Input, map: str | None = None, licensee: str | None = None, year: int | None = None
) -> Source:
    """The one filing that a command is about, read through its map if it has one."""
    if map is None:
        return source_of(given)
    opener = Opener(load_map(map, installed()))
    with exact_arithmetic():
        source = one_filing(given, opener, licensee, year)
        try:
            return source._replace(opened=opener.open(source), files=tuple(opener.files_of(source)))
        except UnreadableError as error:
            raise error.naming(source.name) from None


@contextmanager
def opened(source: Source, registry: Registry | None = None) -> Iterator[Filing]:
    """The filing in a source, within the engine's arithmetic. Any failure names the file."""
    try:
        with exact_arithmetic():
            filing = open_filing(Opener().open(source).document, registry or installed())
            if totals := totals_in(filing, named_only=True):
                filing = without(filing, totals)
            yield filing
    except UnreadableError as error:
        raise error.naming(source.name) from None
    except (TariffcheckError, OSError):
        raise
    except Exception as error:
        raise TariffcheckError(f"{source.name}: the plugin failed: {describe(error)}.") from error


def located(source: Source, filing: Filing, problems: list[Problem]) -> list[str]:
    places = [(p.location or filing.document.locate(p.path), p.message) for p in problems]
    places.sort(key=lambda pair: (pair[0][:2], pair[1]))
    return [f"{place.file or source.name}:{place}: {message}" for place, message in places]


def computed(source: Source, registry: Registry | None = None) -> tuple[dict[str, Any], list[str]]:
    """The filing with its results recomputed, and a remark for each that stands as filed."""
    with opened(source, registry) as filing:
        filing, disputes = _settled(filing, inputs_only=True)
        data, obstacles, kept = complete(filing)
        if obstacles:
            raise ManyProblemsError(located(source, filing, obstacles))
        return data, located(source, filing, kept + disputes)


def as_given(source: Source) -> dict[str, Any]:
    """A filing's values, mistakes and all. Raises if another format has no place for one."""
    with opened(source) as filing:
        filing, disputes = _settled(filing)
        data, lost = filing.as_given()
        if lost or disputes:
            raise ManyProblemsError(located(source, filing, lost + disputes))
        return data


def _settled(filing: Filing, *, inputs_only: bool = False) -> tuple[Filing, list[Problem]]:
    """The filing with one value for each figure, and the places that hold another."""
    if not filing.document.rivals:
        return filing, []
    evaluation = evaluate(filing, Config())
    results = {
        path_text(cell.path)
        for cell in evaluation.layout.cells
        if evaluation.arithmetic.is_computed(cell)
    }
    return evaluation.filing, [
        Problem(
            (),
            f"{f.figure}: {f.message}",
            f.rule,
            Location(f.line or 1, f.column or 1, f.cell, f.file),
        )
        for f in contradictions(evaluation)
        if not (inputs_only and f.figure in results)
    ]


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
        evaluation = evaluate(filing, config)
        cells = evaluation.readings.find(path)
        if not cells:
            raise TariffcheckError(f"{source.name}: the filing has no such row as {path.text}.")
        explainer = Explainer(evaluation)
        return [explainer.explain(cell, depth) for cell in cells]


def compared(old: Source, new: Source, policy: Policy) -> Comparison:
    """What changed from one filing to another."""
    sides = []
    for source in (old, new):
        try:
            read = Opener().open(source)
        except UnreadableError as error:
            raise error.naming(source.name) from None
        with opened(source._replace(opened=read)) as filing:
            evaluation = evaluate(filing, policy.config)
            report = assess(evaluation, policy, Origin(source.name, *read[1:3]), detail=False)
            sides.append(Side(evaluation, report))
    first, second = (side.report.methodology for side in sides)
    if first != second:
        cause = f"{old.name} is under {first}, and {new.name} under {second}"
        raise TariffcheckError(f"{cause}: they have no figures in common.")
    with exact_arithmetic():
        return compare(*sides)
