"""`tariffcheck check`."""

from __future__ import annotations

import sys
from collections.abc import Iterator

import click

from tariffcheck._cli import console, options
from tariffcheck._cli.paths import expanded, tracked
from tariffcheck._cli.reports import wanted_outputs, write
from tariffcheck._documents.output import refuse_overwriting
from tariffcheck._errors import TariffcheckError
from tariffcheck._formats.wording import verdict
from tariffcheck._model.figures import Severity
from tariffcheck._model.rules import SEVERITIES
from tariffcheck._run.checker import Outcome
from tariffcheck._run.run import Options, Run

_WORTH_A_BAR = 20


@click.command()
@click.argument("paths", metavar="PATH...", nargs=-1, required=True)
@click.option(
    "--format",
    "format_name",
    metavar="NAME",
    help="text, json, html, xlsx (the workbook, marked), markdown, csv, csv-excel, sarif, junit, "
    "github, gitlab, or a plugin's. By default text, or what the ending of --output implies.",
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
@click.option(
    "--with-tracked",
    is_flag=True,
    help="Also hold the filings against the others that git tracks, as a commit hook must.",
)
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
    with_tracked: bool,
) -> None:
    """Check filings: files, folders, or - for standard input."""
    outputs = wanted_outputs(format_name, output, reports)
    needs_detail = detail or any(output.format.detail for output in outputs)
    has_text = any(output.format.name == "text" for output in outputs)
    chosen = Options(config, select, ignore, fail_on, needs_detail, map, has_text)
    run = Run(list(expanded(paths)), chosen, beside=tracked() if with_tracked else ())
    files = [output.path for output in outputs if output.path]
    inputs = [*run.named_files, config or "", map or ""]
    for path in files:
        refuse_overwriting(path, inputs)

    report = run.report(jobs, _progress_bar if sys.stderr and sys.stderr.isatty() else None)
    inputs += [filing.path for filing in report.filings]
    for path in files:
        refuse_overwriting(path, inputs)
    failed = []
    for wanted in outputs:
        try:
            write(wanted, run, report, detail=detail, inputs=inputs)
        except (TariffcheckError, OSError) as error:  # The other reports are still written.
            console.tell_failure(error)
            failed.append(wanted)
    if outputs[0].path and outputs[0] not in failed:
        console.tell(f"{report.status.upper()}  {verdict(report)}")
    sys.exit(2 if failed else report.exit_status)


def _progress_bar(outcomes: Iterator[Outcome], count: int) -> Iterator[Outcome]:
    hidden = count < _WORTH_A_BAR
    with click.progressbar(
        outcomes, count, label="Checking", show_pos=True, file=sys.stderr, hidden=hidden
    ) as bar:
        yield from bar
