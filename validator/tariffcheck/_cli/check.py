"""`tariffcheck check`."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

import click

from tariffcheck._cli import console, options
from tariffcheck._documents.output import refuse_overwriting
from tariffcheck._errors import TariffcheckError, did_you_mean
from tariffcheck._formats.wording import verdict
from tariffcheck._hooks import Format
from tariffcheck._model.figures import Severity
from tariffcheck._model.rules import SEVERITIES
from tariffcheck._report import Report
from tariffcheck._run.pool import Outcome
from tariffcheck._run.registry import describe, installed
from tariffcheck._run.run import Options, Run

_WORTH_A_BAR = 20


class _Output(NamedTuple):
    format: Format
    path: str | None


@click.command()
@click.argument("paths", metavar="PATH...", nargs=-1, required=True)
@click.option(
    "--format",
    "format_name",
    metavar="NAME",
    help="text, json, html, markdown, csv, sarif, junit, github, gitlab, or a plugin's. "
    "By default text, or what the ending of --output implies.",
)
@options.output_option
@click.option(
    "--report",
    "reports",
    metavar="FORMAT=FILE",
    multiple=True,
    help="Also write this report. May be repeated.",
)
@options.config_option
@options.map_option
@options.select_option
@options.ignore_option
@click.option(
    "--fail-on",
    type=click.Choice(SEVERITIES),
    default="error",
    show_default=True,
    help="The mildest severity that fails a filing.",
)
@click.option(
    "-j",
    "--jobs",
    type=click.IntRange(min=1),
    help="How many processes to use. By default all cores, if there are many filings.",
)
@click.option("--detail", is_flag=True, help="List in JSON every input that the verdict rests on.")
def check(
    paths: tuple[str, ...],
    format_name: str | None,
    output: str | None,
    reports: tuple[str, ...],
    config: str | None,
    map: str | None,
    select: tuple[str, ...],
    ignore: tuple[str, ...],
    fail_on: Severity,
    jobs: int | None,
    detail: bool,
) -> None:
    """Check filings: files, folders, or - for standard input."""
    outputs = _outputs(format_name, output, reports)
    needs_detail = detail or any(output.format.detail for output in outputs)
    has_text = any(output.format.name == "text" for output in outputs)
    run = Run(paths, Options(config, select, ignore, fail_on, needs_detail, map, has_text))
    files = [output.path for output in outputs if output.path]
    named = [*run.named_files, config or "", map or ""]
    for path in files:
        refuse_overwriting(path, named)

    report = run.report(jobs, _progress_bar if sys.stderr and sys.stderr.isatty() else None)
    for path in files:
        refuse_overwriting(path, (filing.path for filing in report.filings))
    for format, path_or_none in outputs:
        whole = detail or format.detail or format.name == "text"
        _write(report if whole else _without_rests_on(report), format, path_or_none)
    if outputs[0].path:
        console.tell(f"{report.status.upper()}  {verdict(report)}")
    sys.exit(report.exit_status)


def _without_rests_on(report: Report) -> Report:
    """What a report holds does not depend on which others are written beside it."""
    filings = (f if f.rests_on is None else replace(f, rests_on=None) for f in report.filings)
    return replace(report, filings=tuple(filings))


def _outputs(name: str | None, output: str | None, reports: tuple[str, ...]) -> list[_Output]:
    formats = installed().formats
    path = None if output == "-" else output
    implied = (
        f.name for f in formats.values() if f.suffix and (path or "").lower().endswith(f.suffix)
    )
    wanted = [(name or next(implied, "text"), path)]
    for report in reports:
        name, _, path = report.partition("=")
        if path in ("", "-"):
            raise TariffcheckError(
                f'--report takes FORMAT=FILE, as in sarif=out.sarif, not "{report}".'
            )
        wanted.append((name, path))
    for name, _ in wanted:
        if name not in formats:
            advice = did_you_mean(name, formats) or f" Installed: {', '.join(formats)}."
            raise TariffcheckError(f'There is no format "{name}".{advice}')
    files = [os.path.realpath(path) for _, path in wanted if path and path != os.devnull]
    if len(set(files)) < len(files):
        raise TariffcheckError("Two reports would be written to the same file.")
    return [_Output(formats[name], path) for name, path in wanted]


def _write(report: Report, format: Format, path: str | None) -> None:
    for_person = path is None and format.render_in_colour is not None
    in_colour = format.render_in_colour if for_person and console.wants_colour() else None
    try:
        text = (in_colour or format.render)(report)
    except Exception as error:
        raise TariffcheckError(f"The format {format.name} failed: {describe(error)}.") from error
    if for_person:
        console.show(text)
    else:
        console.emit(text, path)


def _progress_bar(outcomes: Iterator[Outcome], count: int) -> Iterator[Outcome]:
    hidden = count < _WORTH_A_BAR
    with click.progressbar(
        outcomes, count, label="Checking", show_pos=True, file=sys.stderr, hidden=hidden
    ) as bar:
        yield from bar
