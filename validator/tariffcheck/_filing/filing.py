"""A filing whose values have been validated."""

from __future__ import annotations

from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from tariffcheck._documents.document import Document, Problem
from tariffcheck._filing.envelope import SCALES
from tariffcheck._filing.tidying import BROKEN, Tidier
from tariffcheck._model.methodology import Methodology


@dataclass
class Filing:
    methodology: Methodology
    document: Document
    data: dict[str, Any]
    """The canonical values, as scaled in the file. What is invalid or missing is BROKEN."""
    problems: list[Problem]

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


def validate(document: Document, methodology: Methodology) -> Filing:
    tidier = Tidier()
    data = tidier.section(methodology, document.data, ())
    problems = document.problems + tidier.problems
    if tidier.in_doubt:
        from tariffcheck._filing.judging import judge

        problems += judge(methodology, data, tidier.blanks)
    return Filing(methodology, document, data, problems)
