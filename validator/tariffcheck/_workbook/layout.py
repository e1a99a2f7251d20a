"""Which sheets a filing has, and where on them each value goes."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any, NamedTuple

from tariffcheck._filing.envelope import members_of
from tariffcheck._model.figures import Figure, Section, Table
from tariffcheck._model.methodology import Methodology
from tariffcheck._model.paths import Path
from tariffcheck._model.scope import chain

WORKINGS, METADATA, CHOICES, CONTENTS = "Workings", "Metadata", "Choices", "Contents"
SCALE = "amounts_in"
"""A template's name for 1, 1,000 or a million."""
HEADER_ROW = 3
"""From 0, below the title, the warning line and a list's hidden keys."""
_WIDEST_LIST, _LONGEST_FORM = 10, 40
_SPARE_LINES, _SPARE_COLUMNS = (30, 8), (8, 2)
"""Room for more records: in a template, and in a workbook that holds a filing."""
_FEW_TABLES = 8
_RESERVED = (WORKINGS, METADATA, CHOICES, CONTENTS, "History")  # The last is Excel's own.


class Address(NamedTuple):
    sheet: str
    row: int
    column: int


class Record(NamedTuple):
    """One row of a table, or the one set of values of a section."""

    path: Path | None
    """None for a spare one."""
    values: dict[str, Any]
    parent: int | None = None
    """The number of the row that a nested table's row belongs to."""

    def value(self, figure: Figure) -> Any:
        found: Any = self.values
        for key in figure.keys:
            found = found.get(key) if isinstance(found, dict) else None
        return found


@dataclass
class Sheet:
    name: str
    section: Section
    figures: list[Figure]
    records: list[Record]
    audited: bool
    """Whether results have a recomputation and a difference beside them."""
    is_list: bool = False
    lines: dict[Figure, int] = field(default_factory=dict)
    """Each figure's column in a list, or its row in a form."""
    headings: dict[int, Section] = field(default_factory=dict)
    top: int = 0
    """The row of its title. In a template, related lists stand below each other."""

    @property
    def header(self) -> int:
        return self.top + HEADER_ROW

    @property
    def table(self) -> Table | None:
        return self.section.scope

    @property
    def numberings(self) -> list[Table]:
        """The tables whose row numbers lead each record: its own, then its parent's."""
        return chain(self.table)[:-3:-1]

    @cached_property
    def record_width(self) -> int:
        """How many columns a record takes in a form."""
        return 3 if any(map(self.is_audited, self.figures)) else 1

    def is_audited(self, figure: Figure) -> bool:
        return self.audited and figure.derivation is not None

    def address(self, line: int, record: int) -> Address:
        """Where a filed value goes. Its recomputation and difference are the next two columns."""
        if self.is_list:
            return Address(self.name, self.header + 1 + record, line)
        return Address(self.name, line, 2 + record * self.record_width)

    def numbering_line(self, index: int) -> int:
        return index if self.is_list else HEADER_ROW + 1 + index

    def arrange(self) -> Sheet:
        line, inside = self.numbering_line(len(self.numberings)), self.section
        for figure in self.figures:
            parent = figure.parent if figure.parent.parent else self.section
            if not self.is_list and parent is not inside:
                self.headings[line], inside = parent, parent
                line += 1
            self.lines[figure] = line
            line += 3 if self.is_list and self.is_audited(figure) else 1
        return self


def plan(methodology: Methodology, data: dict[str, Any], *, audited: bool) -> list[Sheet]:
    """A sheet for the top of the filing, for each section in it, and for each table anywhere."""
    names = {name.casefold() for name in _RESERVED}
    whole = Record((), data)
    top = [member for member in members_of(methodology).values() if isinstance(member, Figure)]
    top.sort(key=lambda figure: figure.key == "$schema")
    top = top if "$schema" in data else top[:-1]
    sheets = [Sheet(_name(["filing"], names), methodology, top, [whole], audited).arrange()]
    records: dict[Table | None, list[Record]] = {None: [whole]}
    for part in methodology.walk():
        if isinstance(part, Table):
            rows = records[part] = list(_rows(part, records[part.table]))
            figures = list(_own_figures(part))
            is_list = len(figures) <= _WIDEST_LIST or len(rows) > _LONGEST_FORM
            spare = [Record(None, {})] * (_SPARE_LINES if is_list else _SPARE_COLUMNS)[audited]
            name = _name(part.path.replace("[*]", "").split("."), names)
            sheets.append(Sheet(name, part, figures, rows + spare, audited, is_list).arrange())
        elif isinstance(part, Section) and part.parent is methodology:
            figures = list(_own_figures(part))
            name = _name([part.key], names)
            sheets += [Sheet(name, part, figures, [whole], audited).arrange()] if figures else []
    return sheets


def plan_template(methodology: Methodology, envelope: dict[str, Any]) -> list[Sheet]:
    """One sheet for all that stands outside tables. Many tables are gathered by their topic."""
    first, *rest = plan(methodology, envelope, audited=False)
    figures = [f for sheet in (first, *rest) if sheet.table is None for f in sheet.figures]
    sheets = [Sheet(first.name, methodology, figures, first.records, audited=False).arrange()]
    tables = [sheet for sheet in rest if sheet.table is not None]
    for sheet in tables:
        is_nested = sheet.section.table is not None
        sheet.records *= (2 + sheet.is_list) if is_nested else (2 - sheet.is_list)
    lowest: dict[str, Sheet] = {}
    for sheet in tables if len(tables) > _FEW_TABLES else ():
        topic = sheet.section.path.replace("[*]", "").partition(".")[0]
        if sheet.is_list and (above := lowest.get(topic)):
            sheet.name, sheet.top = above.name, above.header + len(above.records) + 3
        lowest |= {topic: sheet} if sheet.is_list else {}
    names = {sheet.name.casefold() for sheet in (first, *tables)} | set(
        map(str.casefold, _RESERVED)
    )
    for topic, last in lowest.items():
        if last.top and last.name.casefold() != topic.replace("_", " "):
            shared, name = last.name, _name([topic], names)
            name = name if not name[-1].isdigit() else _name([topic, "tables"], names)
            for sheet in (sheet for sheet in tables if sheet.name == shared):
                sheet.name = name
    return sheets + tables


def _own_figures(section: Section) -> Iterator[Figure]:
    return (figure for figure in section.figures() if figure.table is section.scope)


def _rows(table: Table, parents: list[Record]) -> Iterator[Record]:
    for number, parent in enumerate(parents, 1):
        found: Any = parent.values
        for key in table.keys:
            found = (found or {}).get(key)
        for index, values in enumerate(found or ()):
            path = (*(parent.path or ()), *table.keys, index)
            yield Record(path, values, number if table.table else None)


def _name(keys: list[str], taken: set[str]) -> str:
    """A sheet's name: its key after that of something around it, in the 31 characters allowed."""
    *outer, own = (key.replace("_", " ") for key in keys)
    around = outer if len(own) > 6 else outer[::-1]  # A short key says little without its parent.
    names = [f"{word[: max(6, 28 - len(own))].strip()} - {own}" for word in around] or [own]
    numbered = (f"{names[0][:28].strip()} {number}" for number in itertools.count(2))
    candidates = (name[:31].strip().capitalize() for name in itertools.chain(names, numbered))
    name = next(name for name in candidates if name.casefold() not in taken)
    taken.add(name.casefold())
    return name
