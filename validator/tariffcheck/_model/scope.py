"""Which rows a formula needs around it, so that a misplaced one fails when it is declared."""

from __future__ import annotations

from tariffcheck._errors import DeclarationError
from tariffcheck._model.expressions import Here, Node, walk
from tariffcheck._model.figures import Figure, Given, Output, OverRows, Position, Table


def chain(table: Table | None) -> list[Table]:
    """A table and those that enclose it, outermost first."""
    return [] if table is None else [*chain(table.table), table]


def tables_needed(expr: Node) -> set[Table]:
    """The tables that must have a current row for `expr` to mean something."""
    if isinstance(expr, Figure):
        return set(chain(expr.table))
    if isinstance(expr, Given):
        return set(chain(expr.target.table))
    if isinstance(expr, Position):
        return set(chain(expr.table))
    if isinstance(expr, Output) and expr.like is not None:
        return set(chain(expr.like.table))
    if isinstance(expr, Here):
        return set()
    if not isinstance(expr, OverRows):
        return set().union(*map(tables_needed, expr.children))
    inner = set().union(*(tables_needed(e) for e in (expr.body, expr.where) if e is not None))
    own = set(chain(expr.table))
    needed = inner | own if expr.fold in ("previous", "next") else inner - own
    return needed if expr.default is None else needed | tables_needed(expr.default)


def check_scope(expr: Node | None, table: Table | None, owner: str) -> None:
    """Refuse a formula that names a table's figure from outside its rows."""
    if expr is None:
        return
    homes = [node.body for node in walk(expr) if isinstance(node, Here)]
    stray = set().union(*map(tables_needed, [expr, *homes])) - set(chain(table))
    if stray:
        names = ", ".join(sorted(table.path for table in stray))
        raise DeclarationError(f"{owner} uses a row of {names} from outside: sum it or look it up")
