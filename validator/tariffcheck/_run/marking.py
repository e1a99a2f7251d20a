"""A run's findings, put on the files that it read."""

from __future__ import annotations

import os
from collections.abc import Callable
from contextlib import suppress
from itertools import count
from typing import NamedTuple

from tariffcheck._documents.document import Location, UnreadableError
from tariffcheck._errors import TariffcheckError
from tariffcheck._formats import wording
from tariffcheck._marking.copying import copied
from tariffcheck._marking.listing import Mark
from tariffcheck._marking.marker import marked
from tariffcheck._model.figures import Severity
from tariffcheck._model.paths import path_text
from tariffcheck._model.rules import SEVERITIES
from tariffcheck._report import FilingReport, Finding, Report
from tariffcheck._run.opening import Opener
from tariffcheck._run.run import Run
from tariffcheck._run.single import opened
from tariffcheck._run.sources import Source, read_document
from tariffcheck._sheets.delimited import read_csv
from tariffcheck._sheets.grid import Grid, column_letters
from tariffcheck._sheets.opening import is_spreadsheet, open_spreadsheet
from tariffcheck._sheets.package import Package

_Finder = Callable[[Finding], tuple[str, str] | None]
"""The sheet and address that a finding has in the workbook that is marked."""


class Marking(NamedTuple):
    """One file to mark, and the filings that were read from it."""

    file: Source
    filings: list[FilingReport]

    def has(self, severity: Severity) -> bool:
        findings = (finding for filing in self.filings for finding in filing.findings)
        return any(f.severity == severity and _is_in(f, self.file) for f in findings)


def marked_files(run: Run, report: Report) -> dict[str, bytes]:
    """A workbook for each file that was checked, under a name of its own."""
    books: dict[str, bytes] = {}
    for marking in _markings(run, report):
        stem, ending = os.path.splitext(os.path.basename(marking.file.name.strip("<>")))
        ending = ".xlsm" if ending.lower() == ".xlsm" else ".xlsx"
        stems = (f"{stem.removesuffix('.marked')} {n}".removesuffix(" 1") for n in count(1))
        taken = set(map(str.casefold, books))
        name = next(n for s in stems if (n := f"{s}.marked{ending}").casefold() not in taken)
        books[name] = _workbook(marking, report, run.opener, with_macros=ending == ".xlsm")
    return books


def marked_file(run: Run, report: Report, *, with_macros: bool) -> bytes:
    """The run's one file or, of several, the one that has the worst findings."""
    every = _markings(run, report)
    by_severity = ([marking for marking in every if marking.has(s)] for s in SEVERITIES)
    chosen = next(filter(None, by_severity), every[:1])
    if len(chosen) > 1:
        cause = f"{len(chosen)} files have findings, and each gets a workbook of its own"
        raise TariffcheckError(f"{cause}. Name a folder for them, as in -o marked/.")
    return _workbook(chosen[0], report, run.opener, with_macros=with_macros)


def _markings(run: Run, report: Report) -> list[Marking]:
    sources = {source.name: source for source in run.sources}
    by_path: dict[str, list[FilingReport]] = {}
    for filing in report.filings:
        by_path.setdefault(filing.path, []).append(filing)
    found = []
    for path, filings in by_path.items():
        source, names = sources.get(path, Source(path)), []
        with suppress(UnreadableError):
            names = list(dict.fromkeys(run.opener.files_of(source)))
        found += [Marking(source if n == path else Source(n), filings) for n in names or [path]]
    return found


def _workbook(marking: Marking, report: Report, opener: Opener, *, with_macros: bool) -> bytes:
    file, filings = marking
    try:
        content, find, remark = _markable(file, opener, is_part=file.name != filings[0].path)
    except TariffcheckError as error:
        if not any(filing.status == "unchecked" for filing in filings):
            cause = error.naming(file.name) if isinstance(error, UnreadableError) else error
            raise TariffcheckError(f"It cannot be marked. {cause}") from None
        content, find, remark = copied([])[0], lambda _: None, "The file itself could not be read."
    marks = [
        _mark(filing, finding, find(finding) if _is_in(finding, file) else None, len(filings) > 1)
        for filing in filings
        for finding in filing.findings
    ]
    own = Report(version=report.version, config=report.config, filings=tuple(filings))
    summary = [f"{own.status.upper()}: {wording.verdict(own)}"]
    if len(filings) == 1:
        revenue = wording.revenue_line(filings[0])
        summary += [wording.title(filings[0]), (revenue and f"Allowed revenue: {revenue}") or ""]
    summary += [f"The whole run: {report.status.upper()}."] * (report.status != own.status)
    summary += [wording.settings_line(report), remark]
    return marked(content, list(filter(None, summary)), marks, with_macros=with_macros)


def _is_in(finding: Finding, file: Source) -> bool:
    return finding.file in (None, file.name) or os.path.isdir(finding.file or "")


def _markable(file: Source, opener: Opener, *, is_part: bool) -> tuple[bytes, _Finder, str]:
    content = file.read()
    if is_spreadsheet(content, file.name):
        grids = open_spreadsheet(content, file.name).grids
        if _is_open_xml(content):
            return content, lambda finding: _split(finding.cell), ""
        return _copy_of(grids)
    if opener.map and not content.lstrip(b"\xef\xbb\xbf \t\r\n").startswith((b"{", b"[")):
        return _copy_of(read_csv(content, opener.map.encoding, opener.map.separator).grids)
    if is_part:
        return copied([])[0], lambda _: None, "This file is one part of a filing, and has no cells."
    return _converted(file, opener)


def _is_open_xml(content: bytes) -> bool:
    if not content.startswith(b"PK"):
        return False
    main = Package(content).related("", "officeDocument", "xl/workbook.xml")
    return main is not None and not main.endswith(".bin")


def _copy_of(grids: list[Grid]) -> tuple[bytes, _Finder, str]:
    content, names = copied(grids)

    def find(finding: Finding) -> tuple[str, str] | None:
        if spot := _split(finding.cell):
            return names[spot[0]], spot[1]
        line, column = finding.line, finding.column
        is_csv = None in names and line and column
        return (names[None], f"{column_letters(column or 1)}{line}") if is_csv else None

    return content, find, "This is a copy of the file's values, without its formulas and formats."


def _converted(file: Source, opener: Opener) -> tuple[bytes, _Finder, str]:
    from tariffcheck._workbook.writer import audit_workbook

    with opened(file._replace(opened=opener.open(file))) as filing:
        content, is_whole = audit_workbook(filing), not filing.as_given()[1]
    spots = getattr(read_document(content, "").locate, "spots", {})
    places: dict[str, Location] = {path_text(p): at[0](*at[1:]) for p, at in spots.items()}
    remark = "This workbook was converted from the filing."
    remark += " It lacks what has no place in one, such as an unknown key." * (not is_whole)
    return content, lambda f: _split(places[f.figure].cell) if f.figure in places else None, remark


def _split(cell: str | None) -> tuple[str, str] | None:
    sheet, _, address = (cell or "").rpartition("!")
    return (sheet, address) if sheet else None


def _mark(filing: FilingReport, finding: Finding, at: tuple[str, str] | None, many: bool) -> Mark:
    facts = wording.facts(filing, finding)
    said = dict(facts)
    right = next((f"{k} {v}" for k, v in facts if k == wording.expected_as(finding)), "")
    clause = wording.citation(filing, finding) or ""
    details = [f"{name}: {text}" for name, text in facts if name != "figure"]
    details += [f"clause: {clause}"] * bool(clause) + [f"rule: {finding.rule}"]
    return Mark(
        kind="waived" if finding.waived else finding.severity,
        sheet=at[0] if at else None,
        address=at[1] if at else None,
        place="!".join(at) if at else wording.place(filing, finding),
        label=f"{wording.owner(filing)}: " * many + (finding.label or finding.figure or ""),
        message=finding.message,
        filed=said.get("filed", ""),
        right=right.partition("  = ")[0],
        money=finding.impact or finding.billed,
        hint=finding.hint or "",
        clause=clause,
        rule=finding.rule,
        details="\n".join(details),
    )
