"""A filing whose values have been validated."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import replace
from decimal import Decimal
from functools import reduce
from operator import getitem
from typing import Any

from tariffcheck._documents.document import BROKEN, Document, Problem
from tariffcheck._filing.envelope import SCALES, members_of
from tariffcheck._filing.tidying import Tidier
from tariffcheck._model.figures import Figure, Section
from tariffcheck._model.methodology import ENVELOPE, Methodology
from tariffcheck._model.paths import Path
from tariffcheck._records import record


@record()
class Filing:
    methodology: Methodology
    document: Document
    data: dict[str, Any]
    """The canonical values, as scaled in the file. What is invalid or missing is BROKEN."""
    problems: list[Problem]
    rejected: dict[Path, Any]
    """What stood in the place of BROKEN figures; None where nothing did."""
    is_blank: bool
    """Whether it is a template with nothing filled in but the envelope."""

    @property
    def licensee(self) -> str | None:
        licensee = self.data["licensee"]
        return None if licensee is BROKEN else str(licensee).strip()

    @property
    def year(self) -> int | None:
        year = self.data["year"]
        return None if year is BROKEN else int(year)

    @property
    def scale(self) -> Decimal | None:
        """What turns a money amount into plain units; None if `amounts_in` is broken."""
        return SCALES.get(self.data.get("amounts_in", "units"))

    def with_values(self, values: Mapping[Path, Any]) -> Filing:
        """The same filing with other values at some paths."""
        data = self.data.copy()
        for path, value in values.items():
            holder: Any = data
            for part in path[:-1]:
                holder[part] = holder[part].copy()
                holder = holder[part]
            holder[path[-1]] = value
        return replace(self, data=data)

    def without_rows(self, rows: Iterable[Path]) -> Filing:
        gone: dict[Path, set[str | int]] = {}
        for row in rows:
            gone.setdefault(row[:-1], set()).add(row[-1])
        filing = self
        for table in sorted(gone, key=len, reverse=True):  # Inner tables first: indexes still hold.
            listed: Any = reduce(getitem, table, filing.data)  # type: ignore[arg-type]
            filing = filing.with_values(
                {table: [r for n, r in enumerate(listed) if n not in gone[table]]}
            )
        return filing

    def as_given(self) -> tuple[dict[str, Any], list[Problem]]:
        """The values, invalid ones too, to write in another format; and what that would lose."""

        def restored(value: Any, member: Figure | Section | None, path: Path) -> Any:
            if isinstance(member, Section) and isinstance(value, list):
                return [restored(row, member, (*path, index)) for index, row in enumerate(value)]
            if isinstance(member, Section) and isinstance(value, dict):
                members = members_of(member)
                keys = dict.fromkeys([*([] if path else ENVELOPE), *members])
                return {
                    k: restored(value[k], members.get(k), (*path, k)) for k in keys if k in value
                }
            return self.rejected.get(path) if value is BROKEN else value

        errors = (
            p for p in self.problems if p.rule in ("core.schema", "core.map", "core.total-row")
        )
        lost = [
            problem for problem in errors if problem.location or problem.path not in self.rejected
        ]
        return restored(self.data, self.methodology, ()), lost


def validate(document: Document, methodology: Methodology) -> Filing:
    tidier = Tidier()
    data = tidier.filing(methodology, document.data)
    problems = document.problems + tidier.problems
    if tidier.in_doubt:
        from tariffcheck._filing.judging import judge

        problems += judge(methodology, data, tidier)
    return Filing(methodology, document, data, problems, tidier.rejected, tidier.untouched)
