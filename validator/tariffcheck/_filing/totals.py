"""Rows that only repeat the sum of other rows, as people add them under a table."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import replace
from decimal import Decimal
from functools import cache, lru_cache
from itertools import filterfalse
from typing import Any, NamedTuple

from tariffcheck._documents.document import Location, Problem
from tariffcheck._filing.filing import Filing
from tariffcheck._model.figures import Figure, Section, Table
from tariffcheck._model.paths import Path, path_text
from tariffcheck._model.units import AMOUNTS, Kind

_TOTAL = re.compile(
    r"\b((sub-?|grand )?total[ei]?s?|totaal|totalt|sum|summ?a|(zwischen|gesamt)?summe|(ins)?gesamt"
    r"|ukupno|svega|укупно|свега|skupaj|gjithsej|razem|celkem|összesen|итого|всего)\b|Σ",
    re.IGNORECASE,
)


class Total(NamedTuple):
    path: Path
    named: bool
    """Whether it calls itself a total. If not, it may be a row like any other."""


def totals_in(filing: Filing, *, named_only: bool) -> list[Total]:
    return list(_within(filing.methodology, filing.data, (), named_only))


@cache
def _tables(section: Section) -> list[Table]:
    """The tables in a row or at the top, but for those within them."""
    tables = (part for part in section.walk() if isinstance(part, Table))
    return [table for table in tables if table.table is section.scope]


@cache
def _amounts(table: Table) -> list[str]:
    figures = (member for member in table.members.values() if isinstance(member, Figure))
    inputs = (figure for figure in figures if not figure.is_result and not figure.unique)
    return [figure.key for figure in inputs if figure.unit.kind in (*AMOUNTS, Kind.COUNT)]


def _within(section: Section, values: Any, path: Path, named_only: bool) -> Iterator[Total]:
    for table in _tables(section):
        rows = values
        for key in table.keys:
            rows = rows.get(key) if type(rows) is dict else None
        if type(rows) is list:
            if len(rows) > 1:
                yield from _totals(table, rows, path + table.keys, named_only)
            for index, row in enumerate(rows) if _tables(table) else ():
                yield from _within(table, row, (*path, *table.keys, index), named_only)


@lru_cache(maxsize=2**16)
def _says_total(name: str) -> bool:
    return bool(_TOTAL.search(name))


def _totals(table: Table, rows: list[Any], path: Path, named_only: bool) -> Iterator[Total]:
    name = table.name_column.key if table.name_column is not None else ""
    names = [row.get(name) if type(row) is dict else None for row in rows]
    # Among thousands of rows, one may be a sum by chance. Among two, none is.
    named_only = named_only or table.series or len(rows) < 3
    words = set(" ".join([text for text in names if type(text) is str]).split())
    if named_only and not any(map(_says_total, filterfalse(str.isdigit, words))):
        return
    named = [type(text) is str and _says_total(text) for text in names]
    if not all(type(row) is dict for row in rows):
        return
    keys = _amounts(table)
    lines = [[v if type(v := row.get(k)) is Decimal else Decimal(0) for k in keys] for row in rows]
    if not any(named) and not any(map(any, lines[2:])):
        return
    everything = [sum(column, Decimal(0)) for column in zip(*lines, strict=True)]
    above, group, count = [Decimal(0)] * len(keys), [Decimal(0)] * len(keys), 0
    for index, line in enumerate(lines):
        others = [whole - own for whole, own in zip(everything, line, strict=True)]
        candidates = (above, group, others) if named[index] else (above, group) * (count > 1)
        wanted = any(line) and (named[index] or not named_only)
        if wanted and any(_repeats(line, sums, index) for sums in candidates):
            yield Total((*path, index), named[index])
            group, count = [Decimal(0)] * len(keys), 0
            continue
        above, group = ([a + b for a, b in zip(s, line, strict=True)] for s in (above, group))
        count += 1


def _repeats(line: list[Decimal], sums: list[Decimal], rows: int) -> bool:
    """Each amount that the row states is the sum, but for the rounding of its terms."""
    pairs = zip(line, sums, strict=True)
    return all(not own or abs(own - s) <= min(Decimal(rows), abs(own) / 10_000) for own, s in pairs)


def without(filing: Filing, totals: list[Total]) -> Filing:
    """The filing with a finding in the place of each such row."""
    locate = filing.document.locate
    problems = [p._replace(location=p.location or locate(p.path)) for p in filing.problems]
    gone = sorted(total.path for total in totals)
    for path in reversed(gone):
        problems = [p for p in problems if p.path[: len(path)] != path]
        message = (
            f"{path_text(path)} repeats the sum of other rows, and would count them twice. "
            "It was left out of the check. Take it out of the table."
        )
        problems.append(Problem(path, message, "core.total-row", locate(path)))

    def as_in_the_file(path: Path) -> Location:
        for row in gone:
            depth = len(row) - 1
            if path[:depth] == row[:depth] and path[depth:] and path[depth] >= row[-1]:  # type: ignore[operator]
                path = (*path[:depth], int(path[depth]) + 1, *path[depth + 1 :])
        return locate(path)

    document = replace(filing.document, locate=as_in_the_file, rivals={})
    return replace(filing.without_rows(gone), document=document, problems=problems)
