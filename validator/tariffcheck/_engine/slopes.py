"""How far one figure moves for a unit of change in each other, from one pass backwards."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from decimal import Decimal

from tariffcheck._engine.cells import Cell, UnavailableError
from tariffcheck._engine.points import ONE, ZERO, Leaf, point, power
from tariffcheck._engine.tracks import Tracks
from tariffcheck._model.expressions import Node, Op, Solve, Unknown


def slopes_of(target: Node, tracks: Tracks) -> dict[Cell, Decimal]:
    """At the right figures, for every cell that `target` depends on."""
    walk = _Walk(tracks.right.__getitem__)
    walk.spread(target, ONE)
    arithmetic = tracks.arithmetic
    late = [cell for cell in arithmetic.formulas if cell not in arithmetic.graph.formulas]
    for cell in reversed([*arithmetic.graph.order, *late]):
        if walk.slopes.get(cell) and (formula := tracks.in_force(cell)) is not None:
            walk.spread(formula, walk.slopes[cell])
    return {cell: slope for cell, slope in walk.slopes.items() if isinstance(cell, Cell)}


class _Walk:
    def __init__(self, leaf: Leaf, unknown: Decimal | None = None) -> None:
        self.slopes: dict[Node, Decimal] = defaultdict(Decimal)
        self._leaf = leaf
        self._unknown = unknown

    def spread(self, node: Node, weight: Decimal) -> None:
        """Hand a formula's slope on to its cells. Where it has a kink or none, they get nothing."""
        if type(node) is Cell or type(node) is Unknown:
            self.slopes[node] += weight
            return
        with suppress(UnavailableError, ArithmeticError):
            if type(node) is Op:
                for arg, partial in self._partials(node):
                    self.spread(arg, weight * partial)
            elif type(node) is Solve:
                # The residual stays zero, so the root moves to make up for each change in it.
                residual = _Walk(self._leaf, point(node, self._leaf))
                residual.spread(node.residual, ONE)
                own = residual.slopes.pop(node.unknown, ZERO)
                for cell, slope in residual.slopes.items():
                    self.slopes[cell] -= weight * slope / own

    def _partials(self, node: Op) -> Iterator[tuple[Node, Decimal]]:
        name, args = node.name, node.args
        if name in ("+", "sum", "-", "neg"):
            yield from ((arg, ONE) for arg in args[: -1 if name in ("-", "neg") else None])
            yield from [(args[-1], -ONE)] * (name in ("-", "neg"))
        elif name == "choose":
            yield args[1 if point(args[0], self._leaf, self._unknown) else 2], ONE
        elif name in ("*", "product", "/", "^", "abs", "min", "max"):
            values = [point(arg, self._leaf, self._unknown) for arg in args]
            yield from zip(args, _partials_at(name, values), strict=False)


def _partials_at(name: str, values: list[Decimal]) -> Iterator[Decimal]:
    first, last = values[0], values[-1]
    if name == "/":
        yield from (1 / last, -first / last / last)
    elif name == "^":
        yield last * power(first, last - 1)
        yield power(first, last) * first.ln() if first > 0 else ZERO
    elif name == "abs":
        yield ONE.copy_sign(first)
    elif name in ("min", "max"):
        chosen = values.index(min(values) if name == "min" else max(values))
        yield from (Decimal(index == chosen) for index in range(len(values)))
    else:
        after, before = [ONE], ONE
        for value in values[:0:-1]:
            after.append(after[-1] * value)
        for value, rest in zip(values, reversed(after), strict=True):
            yield before * rest
            before *= value
