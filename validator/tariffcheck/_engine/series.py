"""A long table of exact inputs that formulas only add up. It is held as columns, without cells."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator
from decimal import Decimal
from functools import cache
from typing import Any

from tariffcheck._documents.document import BROKEN
from tariffcheck._engine.cells import Gap, UnavailableError, broken, not_given
from tariffcheck._errors import DeclarationError
from tariffcheck._model.expressions import Const, Node, Op, walk
from tariffcheck._model.figures import Figure, OverRows, Table
from tariffcheck._model.methodology import Methodology
from tariffcheck._model.paths import Path, path_text
from tariffcheck._model.units import LABELS, Kind

MOST_LAID_OUT = 200
"""A series of no more rows is a table like any other, so that reports can name each row."""
_OPERATORS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "neg": operator.neg,
    "abs": abs,
    "min": min,
    "max": max,
}
_ZERO = Decimal(0)


class Series:
    """The rows of one such table, within one row of the table around it."""

    def __init__(self, path: Path, rows: list[Any], scale: Decimal | None) -> None:
        self.path, self.rows, self.scale = path, rows, scale
        self._sums: dict[OverRows, Const | Gap] = {}

    def sum(self, node: OverRows) -> Const:
        if node not in self._sums:
            try:
                total = sum(self._each(self._column(node.body)), _ZERO)
                label = f"Sum over {path_text(self.path)}"
                self._sums[node] = Const(total, _unit(node.body), label, node.table.clause)
            except UnavailableError as error:
                self._sums[node] = error.gap
        if isinstance(found := self._sums[node], Gap):
            raise UnavailableError(found)
        return found

    def _each(self, column: list[Decimal] | Decimal) -> list[Decimal]:
        return column if isinstance(column, list) else [column] * len(self.rows)

    def _column(self, node: Node) -> list[Decimal] | Decimal:
        """A formula's value in each row, or the one value that it has in all."""
        if isinstance(node, Figure):
            return self._stated(node)
        if isinstance(node, Const):
            return Decimal(node.value)
        assert isinstance(node, Op)
        apply, args = _OPERATORS[node.name], [self._column(arg) for arg in node.args]
        if not any(isinstance(arg, list) for arg in args):
            return Decimal(apply(*args))
        if node.name in ("+", "-") and args[1] == _ZERO:
            return args[0]
        return list(map(apply, *map(self._each, args)))

    def _stated(self, figure: Figure) -> list[Decimal] | Decimal:
        key, default = figure.key, figure.default
        column: list[Any] = [row if row is BROKEN else row.get(key) for row in self.rows]
        kinds = set(map(type, column))
        if default is not None and kinds == {type(None)}:
            return Decimal(default)
        for index, value in enumerate(column) if kinds != {Decimal} else ():
            if value is BROKEN:
                whole = self.rows[index] is BROKEN
                raise UnavailableError(broken((*self.path, index, *[key] * (not whole))))
            if value is None and default is None:
                raise UnavailableError(not_given((*self.path, index, key)))
        scale = self.scale if figure.unit.kind is Kind.MONEY else 1
        if scale is None:
            raise UnavailableError(broken(("amounts_in",)))
        if scale == 1 and kinds == {Decimal}:
            return column
        return [default if value is None else value * scale for value in column]


def _unit(body: Node) -> Any:
    """The unit of a sum's terms, where that is plain."""
    nodes = list(walk(body))
    if any(isinstance(node, Op) and node.name == "*" for node in nodes):
        return None
    return next(filter(None, (getattr(node, "unit", None) for node in nodes)), None)


@cache
def series_of(methodology: Methodology) -> frozenset[Table]:
    """Its series. One that needs its rows singly is refused, however short it is in a filing."""
    tables = [part for part in methodology.walk() if isinstance(part, Table) and part.series]
    for table in tables:
        for cause in _misuses(methodology, table):
            raise DeclarationError(f"{table.path} is a series, so {cause}", table.origin)
    return frozenset(tables)


def _misuses(methodology: Methodology, table: Table) -> Iterator[str]:
    for member in table.members.values():
        if not isinstance(member, Figure) or member.derivation or member.rounded:
            yield f"it holds only exact inputs, and {member.key} is none"
        elif member.regulated or member.billed_on is not None:
            yield f"{member.key} cannot be regulated or billed"
    formulas = [methodology.billed, *methodology.build_up.values()]
    formulas += methodology.parties.about.values() if methodology.parties else ()
    for owner in (*methodology.rules, *methodology.walk()):
        formulas += [*vars(owner).values(), *getattr(owner, "slips", {}).values()]
    for rule in methodology.rules:
        if rule.table is table:
            yield f"{rule.id} cannot stand in its rows"
    nodes = (node for formula in formulas if isinstance(formula, Node) for node in walk(formula))
    for node in nodes:
        if isinstance(node, OverRows) and node.table is table and not _is_plain_sum(node):
            yield "its rows can only be counted or summed, by plain arithmetic and with no `where`"


def _is_plain_sum(node: OverRows) -> bool:
    def is_plain(part: Node) -> bool:
        if isinstance(part, Figure):
            return part.table is node.table and part.unit.kind not in LABELS
        return isinstance(part, Const) or (isinstance(part, Op) and part.name in _OPERATORS)

    return node.fold == "sum" and node.where is None and all(map(is_plain, walk(node.body)))
