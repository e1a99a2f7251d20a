"""A row that stands twice in a table, with the same name and the same figures."""

from __future__ import annotations

from collections.abc import Iterator
from decimal import Decimal
from functools import cache

from tariffcheck._engine.arithmetic import arithmetic_of
from tariffcheck._engine.cells import Row
from tariffcheck._engine.layout import Layout
from tariffcheck._findings.evaluation import Evaluation
from tariffcheck._model.figures import Table
from tariffcheck._model.methodology import Methodology
from tariffcheck._model.paths import fold_name, path_text
from tariffcheck._model.units import AMOUNTS, Kind
from tariffcheck._report import Finding

_MOST_PRICED = 5


def repeated_rows(evaluation: Evaluation) -> Iterator[Finding]:
    """One finding for a table. It is an error if revenue gains by it, and else a warning."""
    graph = evaluation.graph
    tables = (_repeats(evaluation, *both) for both in graph.binder.once(_named_rows, graph.layout))
    for index, repeats in enumerate(filter(None, tables)):
        row, first = next(iter(repeats.items()))
        assert row.table is not None
        more = f", and {len(repeats) - 1:,} more rows repeat others" * (len(repeats) > 1)
        message = (
            f"This row repeats {path_text(first.path)} in name and figures{more}. "
            "If they are different things, give each a name of its own."
        )
        gain = _gain(evaluation, list(repeats)) if index < _MOST_PRICED else None
        finding = Finding(
            rule="core.repeated-row",
            severity="error" if gain and gain > 0 else "warning",
            clause=row.table.clause or None,
            message=message,
            label=evaluation.label(row.table, row),
            impact=gain,
            in_doubt=True,
        )
        yield evaluation.finding(finding, row.path)


def _named_rows(layout: Layout) -> list[tuple[Table, list[Row]]]:
    tables = _named_tables(layout.methodology)
    return [(table, rows) for table in tables if len(rows := layout.rows(table)) > 1]


@cache
def _named_tables(methodology: Methodology) -> list[Table]:
    """Those whose rows the filer names freely. A `unique` name has its own finding."""
    tables = (member for member in methodology.walk() if isinstance(member, Table))
    return [
        t
        for t in tables
        if (name := t.name_column) and name.unit.kind is Kind.TEXT and not name.unique
    ]


@cache
def _tables_in(table: Table) -> list[Table]:
    return [part for part in table.walk() if isinstance(part, Table) and part.table is table]


def _repeats(evaluation: Evaluation, table: Table, rows: list[Row]) -> dict[Row, Row]:
    stated, name = evaluation.stated, table.name_column
    assert name is not None
    names = [fold_name(stated.get(row.cells[name], "")) for row in rows]
    if len(set(names)) == len(names):
        return {}
    alike: dict[object, list[Row]] = {}
    for row, text in zip(rows, names, strict=True):
        if text:
            alike.setdefault((row.path[:-1], text), []).append(row)
    repeats: dict[Row, Row] = {}
    for rows in (rows for rows in alike.values() if rows[1:]):
        seen: dict[object, Row] = {}
        for row in rows:
            inputs = _inputs(evaluation, row)
            if any(kind in (*AMOUNTS, Kind.COUNT) and value for kind, value in inputs):
                first = seen.setdefault(inputs, row)
                repeats |= {row: first} if first is not row else {}
    return repeats


def _inputs(evaluation: Evaluation, row: Row) -> tuple[tuple[Kind, object], ...]:
    name = row.table.name_column if row.table else None
    own = (
        (f, c)
        for f, c in row.cells.items()
        if f is not name and not evaluation.arithmetic.is_computed(c)
    )
    inner = (evaluation.layout.tables.get((table, row), ()) for table in _tables_in(row.table))
    nested = (item for rows in inner for r in rows for item in _inputs(evaluation, r))
    return *((figure.unit.kind, evaluation.stated.get(cell)) for figure, cell in own), *nested


def _gain(evaluation: Evaluation, rows: list[Row]) -> Decimal | None:
    """What revenue has for the repeats."""
    revenue = evaluation.layout.revenue
    if revenue is None or evaluation.revenue[1] is None:
        return None
    without = arithmetic_of(evaluation.filing.without_rows([row.path for row in rows]))
    less = without.values.get(without.graph.layout.revenue or revenue)
    return None if less is None else evaluation.money(evaluation.arithmetic.values[revenue] - less)
