"""What can be told of a declared formula before any filing, and so is worked out once."""

from __future__ import annotations

from functools import cache

from tariffcheck._engine.points import ONE, OPERATORS, ZERO
from tariffcheck._engine.selection import conjuncts
from tariffcheck._model import expressions as ex
from tariffcheck._model.expressions import Const, Node, Op, walk
from tariffcheck._model.figures import Figure, Output, OverRows, Position, Table
from tariffcheck._model.scope import chain, tables_needed
from tariffcheck._model.units import LABELS

_PLAIN = (Figure, Const, Position, ex.Setting, ex.TakenAs)
NEUTRAL = {"sum": ZERO, "product": ONE, "and": True, "or": False, "column": ()}


@cache
def rests_on_inputs(expr: Node) -> bool:
    """Whether a condition can be settled from the filing as it stands, before any arithmetic."""
    return not any(
        isinstance(node, ex.Unknown | Output)
        or (isinstance(node, Figure) and node.derivation is not None)
        for node in walk(expr)
    )


@cache
def rests_on_labels(expr: Node) -> bool:
    """Whether no correction can ever change a condition."""
    figures = (node for node in walk(expr) if isinstance(node, Figure))
    return rests_on_inputs(expr) and all(figure.unit.kind in LABELS for figure in figures)


@cache
def rests_on_exact_inputs(expr: Node) -> bool:
    return rests_on_inputs(expr) and not any(getattr(node, "rounded", 0) for node in walk(expr))


@cache
def figures_if_plain(expr: Node) -> tuple[Figure, ...] | None:
    """The figures of a formula that is bound alike in every filing; else None."""
    nodes = list(walk(expr))
    is_plain = all(
        type(node) in _PLAIN
        or (type(node) is Op and not (node.name == "choose" and rests_on_labels(node.args[0])))
        for node in nodes
    )
    return tuple(dict.fromkeys(n for n in nodes if type(n) is Figure)) if is_plain else None


@cache
def sole_figure(expr: Node) -> Figure | None:
    """The one figure whose value a formula needs, if it goes over no rows."""
    found = {node for node in walk(expr) if isinstance(node, Figure | OverRows)}
    sole = found.pop() if len(found) == 1 else None
    return sole if isinstance(sole, Figure) else None


@cache
def goes_by_columns(expr: Node) -> bool:
    return all(
        type(node) in (Figure, Const, ex.Setting) or (type(node) is Op and node.name in OPERATORS)
        for node in walk(expr)
    )


@cache
def has_branches(expr: Node) -> bool:
    return any(isinstance(node, Op) and node.name == "choose" for node in walk(expr))


@cache
def sharing(node: OverRows) -> tuple[tuple[Table, ...], bool, bool]:
    """The rows that a sum depends on, whether its own row is one, and whether it can be shared."""
    kinds = {type(part) for part in walk(node)}
    tables = tuple(tables_needed(node) | set(chain(node.table.table)))
    return tables, ex.Here in kinds, ex.Unknown not in kinds


@cache
def by_inputs(node: OverRows) -> tuple[Node | None, Node]:
    """Of a sum whose `where` needs results: what the inputs alone can pick, and its terms."""
    assert node.where is not None
    parts = tuple(filter(rests_on_inputs, conjuncts(node.where)))
    body = Op("choose", (node.where, node.body, Const(NEUTRAL[node.fold])))
    return Op("and", parts) if parts else None, body


@cache
def by_labels(node: OverRows) -> tuple[Node | None, Node]:
    """Of `any` or `all`: the rows that labels alone show to matter, and what to ask of those."""
    body, is_any = node.body, node.fold == "or"
    if not is_any:  # "None is ..." and "each that is ..., is ...".
        parts = body.args if isinstance(body, Op) and body.name == "or" else (body,)
        body = Op(
            "and",
            tuple(
                p.args[0] if isinstance(p, Op) and p.name == "not" else Op("not", (p,))
                for p in parts
            ),
        )
    picking = tuple(filter(rests_on_labels, conjuncts(body)))
    rest = Op("and", tuple(part for part in conjuncts(body) if not rests_on_labels(part)))
    return (
        (Op("and", picking), rest if is_any else Op("not", (rest,)))
        if picking
        else (None, node.body)
    )


def wanted_label(node: OverRows) -> tuple[Figure, Node] | None:
    """If `where` demands that a label of the row equal a value from outside: those two."""
    for part in reversed(list(conjuncts(node.where)) if node.where is not None else []):
        if isinstance(part, Op) and part.name == "=" and rests_on_labels(part):
            for column, wanted in (part.args, part.args[::-1]):
                own = isinstance(column, Figure) and column.table is node.table
                if own and not tables_needed(wanted) & set(chain(node.table)):
                    assert isinstance(column, Figure)
                    return column, wanted
    return None
