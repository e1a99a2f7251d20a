"""`tariffcheck methodologies`, `maps`, `rules` and `schema`: what is installed."""

from __future__ import annotations

import os
from collections.abc import Iterator
from dataclasses import asdict
from decimal import Decimal
from importlib import resources

import click

from tariffcheck._cli import console, options
from tariffcheck._documents.json_writer import write_json
from tariffcheck._errors import TariffcheckError, did_you_mean
from tariffcheck._filing.schema import schema_of
from tariffcheck._findings.policy import selects
from tariffcheck._formats.text import paragraph
from tariffcheck._model.methodology import Methodology
from tariffcheck._model.notation import plain
from tariffcheck._report import RuleInfo
from tariffcheck._run.opening import load_map
from tariffcheck._run.registry import installed


@click.command()
@options.text_or_json_option
def methodologies(format_name: str) -> None:
    """List the installed methodologies."""
    found = installed().methodologies()
    if format_name == "json":
        console.emit_json(write_json([_entry(methodology) for methodology in found]))
    else:
        console.show("\n".join("\n".join(_describe(m)) + "\n" for m in found))
    _tell_failures()


def _entry(methodology: Methodology) -> dict[str, object]:
    steps = {f: step for f in methodology.figures() if (step := methodology.step(f.unit))}
    coarsest: dict[str, Decimal] = {}
    for figure, step in steps.items():
        coarsest[figure.unit.name] = max(step, coarsest.get(figure.unit.name, step))
    return {
        "id": methodology.id,
        "title": methodology.title,
        "citation": methodology.citation,
        "currency": methodology.currency,
        "edition": asdict(methodology.edition),
        "version": installed().version(methodology.id),
        "regulated": [figure.path for figure in methodology.figures() if figure.regulated],
        "steps": {unit: plain(step) for unit, step in coarsest.items()},
        "finer_steps": {f.path: plain(s) for f, s in steps.items() if s < coarsest[f.unit.name]},
        "settings": {key: plain(s.default.value) for key, s in methodology.settings.items()},
    }


def _describe(methodology: Methodology) -> Iterator[str]:
    edition = methodology.edition
    life = f"{edition.first_year} to {edition.last_year}" if edition.last_year else None
    yield f"{console.painter()(methodology.id, 'strong')}  {methodology.title}"
    text = f"{edition.text}; {life or f'from {edition.first_year}'}. {edition.later_changes}"
    yield from paragraph(text, "  ")


@click.command()
@options.text_or_json_option
def maps(format_name: str) -> None:
    """List the installed maps."""
    entries = []
    for shipped in installed().maps():
        try:
            map = load_map(shipped.name, installed())
        except (TariffcheckError, OSError) as error:
            console.tell(f"The map {shipped.name} cannot be used: {error}")
            continue
        entry = {"name": map.name, "methodology": map.methodology.id, "title": map.title}
        entries.append(entry | {"file": os.fspath(shipped.path)})
    if format_name == "json":
        console.emit_json(write_json(entries))
    for entry in entries if format_name == "text" else ():
        heading = f"{console.painter()(entry['name'], 'strong')}  {entry['methodology']}"
        console.show("\n".join([heading, *paragraph(entry["title"], "  "), f"  {entry['file']}\n"]))
    _tell_failures()


@click.command()
@click.argument("id", required=False)
@options.text_or_json_option
def rules(id: str | None, format_name: str) -> None:
    """List the rules, or describe one.

    ID is a rule's id, a prefix such as al, or a methodology's id.
    """
    known = installed().rules()
    found = [r for r in known if id is None or id == r.methodology or selects(id, r.id)]
    _tell_failures()
    if not found:
        advice = did_you_mean(id or "", (rule.id for rule in known), cutoff=0)
        raise TariffcheckError(f'There is no rule "{id}".{advice}')
    if format_name == "json":
        console.emit_json(write_json([asdict(rule) for rule in found]))
    else:
        named = ["\n".join(_rule(rule)) for rule in found if rule.id == id]
        console.show(("\n\n".join(named) or "\n".join(_rule_list(found))) + "\n")


def _rule_list(found: list[RuleInfo]) -> Iterator[str]:
    paint, width = console.painter(), max(len(rule.id) for rule in found)
    for rule in found:
        kind = "review" if rule.kind == "review" else rule.severity
        clause = f" ({rule.clause})" if rule.clause else ""
        yield f"{paint(rule.id.ljust(width), 'strong')}  {kind.ljust(7)}  {rule.message}{clause}"


def _rule(rule: RuleInfo) -> Iterator[str]:
    paint = console.painter()
    kind = "for review" if rule.kind == "review" else paint(rule.severity, rule.severity)
    source = f"  ({rule.citation}, {rule.clause})" if rule.clause else ""
    yield f"{paint(rule.id, 'strong')}  {kind}{source}"
    yield from paragraph(rule.message, "  ")
    for name, texts in (("figure", rule.figures), ("formula", rule.formulas), ("slip", rule.slips)):
        for text in texts:
            yield from paragraph(f"{name.ljust(8)} {text}", "  ", " " * 11)


@click.command()
@click.argument("methodology")
@options.output_option
def schema(methodology: str, output: str | None) -> None:
    """Print a methodology's JSON Schema, or with "report" that of the JSON report."""
    if methodology == "report":
        text = resources.files("tariffcheck").joinpath("report.schema.json").read_text("utf-8")
    else:
        text = write_json(schema_of(installed().methodology(methodology)))
    console.emit_json(text, output)


def _tell_failures() -> None:
    for failure in installed().failures.values():
        console.tell(failure)
