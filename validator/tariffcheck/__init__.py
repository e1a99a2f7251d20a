"""Recompute electricity tariff applications, and report what is wrong and what it costs."""

from __future__ import annotations

import os
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from tariffcheck._errors import TariffcheckError
from tariffcheck._report import (
    ConfigUsed,
    Explanation,
    FigureValue,
    FilingReport,
    Finding,
    ForReview,
    Move,
    NotChecked,
    Notice,
    Party,
    Report,
    Revenue,
    RuleInfo,
    Trusted,
)
from tariffcheck._version import __version__

if TYPE_CHECKING:
    from tariffcheck._model.figures import Severity
    from tariffcheck._run.sources import Input

__all__ = [
    "ConfigUsed",
    "Explanation",
    "FigureValue",
    "FilingReport",
    "Finding",
    "ForReview",
    "Move",
    "NotChecked",
    "Notice",
    "Party",
    "Report",
    "Revenue",
    "RuleInfo",
    "TariffcheckError",
    "Trusted",
    "__version__",
    "check",
    "compute",
]


def check(
    *filings: Input | list[Input] | tuple[Input, ...],
    config: str | os.PathLike[str] | None = None,
    select: Iterable[str] = (),
    ignore: Iterable[str] = (),
    fail_on: Severity = "error",
    jobs: int = 1,
    detail: bool = False,
    map: str | os.PathLike[str] | None = None,
) -> Report:
    """Check files, folders, or filings given as mappings.

    A filing that cannot be read comes back `unchecked`. Bad options or configuration raise
    TariffcheckError. With `detail`, the report also holds every figure and each derivation.
    `map` is the name or the file of a map, by which to read other people's files.
    """
    from tariffcheck._run.run import Options, Run

    inputs = [one for f in filings for one in (f if isinstance(f, list | tuple) else [f])]
    if not inputs or jobs < 1:
        raise TariffcheckError("check() needs at least one filing, and at least one job.")
    options = Options(
        config=None if config is None else os.fspath(config),
        select=(select,) if isinstance(select, str) else tuple(select),
        ignore=(ignore,) if isinstance(ignore, str) else tuple(ignore),
        fail_on=fail_on,
        detail=detail,
        map=None if map is None else os.fspath(map),
    )
    return Run(inputs, options).report(jobs)


def compute(
    filing: Input,
    *,
    map: str | os.PathLike[str] | None = None,
    licensee: str | None = None,
    year: int | None = None,
) -> dict[str, Any]:
    """A filing with every result recomputed from its inputs. Numbers are Decimals.

    Where a `map` finds several filings in one table, `licensee` and `year` pick one.
    Raises TariffcheckError if an input is missing or invalid.
    """
    from tariffcheck._run.single import chosen, computed

    return computed(chosen(filing, None if map is None else os.fspath(map), licensee, year))[0]
