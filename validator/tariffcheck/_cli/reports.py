"""The reports that `check` is asked for, and writing them."""

from __future__ import annotations

import json
import os
import sys
from dataclasses import replace
from typing import NamedTuple

from tariffcheck._cli import console
from tariffcheck._errors import TariffcheckError, did_you_mean
from tariffcheck._hooks import Format
from tariffcheck._report import Report
from tariffcheck._run.registry import describe, installed
from tariffcheck._run.run import Run

MARKED = Format("xlsx", lambda _: "", ".xlsx")
"""The filer's own workbook. It needs the files as well as the report, so it is no plugin."""


class Output(NamedTuple):
    format: Format
    path: str | None


def wanted_outputs(name: str | None, output: str | None, reports: tuple[str, ...]) -> list[Output]:
    formats = dict(installed().formats)
    formats.setdefault(MARKED.name, MARKED)
    path = None if output == "-" else output
    ending = (path or "").lower().replace(".xlsm", ".xlsx")
    implied = (f.name for f in formats.values() if f.suffix and ending.endswith(f.suffix))
    wanted = [(name or next(implied, "text"), path)]
    for report in reports:
        name, _, path = report.partition("=")
        if path in ("", "-"):
            raise TariffcheckError(
                f'--report takes FORMAT=FILE, as in sarif=out.sarif, not "{report}".'
            )
        wanted.append((name, path))
    for name, path in wanted:
        if name not in formats:
            advice = did_you_mean(name, formats) or f" Installed: {', '.join(formats)}."
            raise TariffcheckError(f'There is no format "{name}".{advice}')
        if formats[name] is MARKED and path is None and sys.stdout and sys.stdout.isatty():
            raise TariffcheckError("A marked workbook needs a file: add -o marked.xlsx.")
    files = [os.path.realpath(path) for _, path in wanted if path and path != os.devnull]
    if len(set(files)) < len(files):
        raise TariffcheckError("Two reports would be written to the same file.")
    return [Output(formats[name], path) for name, path in wanted]


def write(output: Output, run: Run, report: Report, *, detail: bool, inputs: list[str]) -> None:
    format, path = output
    if format is MARKED:
        _write_marked(run, report, path, inputs)
        return
    if not (detail or format.detail or format.name == "text"):
        # What a report holds does not depend on which others are written beside it.
        filings = (f if f.rests_on is None else replace(f, rests_on=None) for f in report.filings)
        report = replace(report, filings=tuple(filings))
    for_person = path is None and format.render_in_colour is not None
    in_colour = format.render_in_colour if for_person and console.wants_colour() else None
    try:
        text = (in_colour or format.render)(report)
    except Exception as error:
        raise TariffcheckError(f"The format {format.name} failed: {describe(error)}.") from error
    if for_person:
        console.show(text)
    else:
        (console.emit_json if _needs_escapes(text) else console.emit)(text, path)


def _needs_escapes(text: str) -> bool:
    """Whether it is JSON beyond ASCII. A plugin's format may be that too."""
    if text.isascii() or not text.startswith(("{", "[")):
        return False
    try:
        json.loads(text)
    except ValueError:
        return False
    return True


def _write_marked(run: Run, report: Report, path: str | None, inputs: list[str]) -> None:
    from tariffcheck._run.marking import marked_file, marked_files

    if path is not None and (os.path.isdir(path) or path.endswith(("/", os.sep))):
        os.makedirs(path, exist_ok=True)
        for name, content in marked_files(run, report).items():
            console.save(content, os.path.join(path, name), inputs)
    else:
        with_macros = (path or "").lower().endswith(".xlsm")
        console.save(marked_file(run, report, with_macros=with_macros), path, inputs)
