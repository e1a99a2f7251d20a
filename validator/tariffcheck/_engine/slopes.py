"""How far one figure moves for a unit of change in each other, from one pass backwards."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import suppress
from decimal import Decimal

from tariffcheck._engine import steps
from tariffcheck._engine.cells import Cell, Leaf, UnavailableError
from tariffcheck._engine.points import NOISE, ONE, ZERO, point, point_or, power
from tariffcheck._engine.tracks import Tracks
from tariffcheck._model.expressions import Node, Op, Solve, Unknown, Value
from tariffcheck._model.units import Kind

_VOLUMES = (Kind.MONEY, Kind.QUANTITY, Kind.COUNT)
_MOST_RUNS = 300
_NUDGE = Decimal("1e-5")
_CANCELLED = Decimal("1e-30")
"""Less than this is left of slopes that cancel out, as a score's do in a total that is fixed."""


def slopes_of(target: Node, tracks: Tracks) -> dict[Cell, Decimal]:
    """At the right figures, for every cell that `target` depends on."""
    return _backwards([(target, ONE)], tracks)


def slopes_of_bills(tracks: Tracks) -> dict[Cell, Decimal]:
    """The same for what the prices bill, with the volumes that they bill held as filed."""
    layout = tracks.arithmetic.graph.layout
    if layout.methodology.billed is not None:
        billed = tracks.bind(layout.methodology.billed, layout.top)
        direct = _backwards([(billed, ONE)], tracks, through=(Kind.MONEY,))
        prices = [
            (c, s)
            for c, s in direct.items()
            if c.figure is not None and c.figure.unit.kind not in _VOLUMES
        ]
        return _backwards(prices, tracks)
    prices = []
    for cell in layout.cells:
        price = cell.figure
        if price is not None and price.billed_on is not None and price.required and not price.payer:
            volume = point_or(tracks.bind(price.billed_on, cell.row), tracks.right.__getitem__)
            prices += [(cell, volume)] * (
                volume is not None and tracks.arithmetic.is_computed(cell)
            )
    return _backwards(prices, tracks)


def _backwards(
    starts: Iterable[tuple[Node, Decimal]], tracks: Tracks, through: tuple[Kind, ...] = ()
) -> dict[Cell, Decimal]:
    """With `through`, only figures of those kinds are opened."""
    walk = _Walk(tracks.right.__getitem__)
    for start, weight in starts:
        walk.spread(start, weight)
    arithmetic = tracks.arithmetic
    late = [cell for cell in arithmetic.formulas if cell not in arithmetic.graph.formulas]
    for cell in reversed([*arithmetic.graph.order, *late]):
        if cell in walk.outputs:
            walk.through_step(cell)
        elif walk.slopes.get(cell) and (formula := tracks.in_force(cell)) is not None:
            if through and cell.figure is not None and cell.figure.unit.kind not in through:
                continue
            walk.spread(formula, walk.slopes[cell])
    return {cell: slope for cell, slope in walk.slopes.items() if isinstance(cell, Cell)}


class _Walk:
    def __init__(self, leaf: Leaf, unknown: Decimal | None = None) -> None:
        self.slopes: dict[Node, Decimal] = defaultdict(Decimal)
        self.outputs: dict[Node, list[tuple[Op, Decimal]]] = defaultdict(list)
        """For each step, the slopes of its outputs."""
        self._leaf = leaf
        self._unknown = unknown

    def spread(self, node: Node, weight: Decimal) -> None:
        """Hand a formula's slope on to its cells. Where it has a kink or none, they get nothing."""
        if type(node) is Cell or type(node) is Unknown:
            total = self.slopes[node] + weight
            self.slopes[node] = total if abs(total) > abs(weight) * _CANCELLED else ZERO
            return
        with suppress(UnavailableError, ArithmeticError):
            if type(node) is Op and node.name == "output":
                self.outputs[node.args[0]].append((node, weight))
            elif type(node) is Op:
                for arg, partial in self._partials(node):
                    self.spread(arg, weight * partial)
            elif type(node) is Solve:
                # The residual stays zero, so the root moves to make up for each change in it.
                residual = _Walk(self._leaf, point(node, self._leaf))
                residual.spread(node.residual, ONE)
                own = residual.slopes.pop(node.unknown, ZERO)
                for cell, slope in residual.slopes.items():
                    self.slopes[cell] -= weight * slope / own

    def through_step(self, step: Cell) -> None:
        """Each argument is nudged in turn, unless they are too many or the outputs cancel out."""
        assert step.terms is not None
        leaf, totals = self._leaf, defaultdict[tuple[object, ...], Decimal](Decimal)
        for node, weight in self.outputs[step]:
            totals[tuple(point(arg, leaf) for arg in node.args[1:])] += weight
        largest = max(abs(weight) for _, weight in self.outputs[step])
        weights = {key: weight for key, weight in totals.items() if abs(weight) > largest * NOISE}
        columns = [
            list(a.row_terms()) if type(a) is Cell and a.terms and a.terms.name == "column" else [a]
            for a in step.terms.args
        ]
        if not weights or sum(map(len, columns)) > _MOST_RUNS:
            return
        with suppress(UnavailableError):
            values = [point(arg, leaf) for arg in step.terms.args]

            def outcome(arguments: list[Value]) -> Decimal:
                found = steps.run(*arguments)
                return sum((w * steps.output(found, *key) for key, w in weights.items()), ZERO)  # type: ignore[arg-type]

            before = outcome(values)
            for at, (terms, value) in enumerate(zip(columns, values, strict=True)):
                for row, old in enumerate(value if type(value) is tuple else [value]):
                    if type(old) is Decimal and old:
                        new = old * (1 + _NUDGE)
                        column = (
                            (*value[:row], new, *value[row + 1 :]) if type(value) is tuple else new
                        )
                        with suppress(UnavailableError):
                            after = outcome([*values[:at], column, *values[at + 1 :]])
                            self.spread(terms[row], (after - before) / (new - old))

    def _partials(self, node: Op) -> Iterator[tuple[Node, Decimal]]:
        name, args = node.name, node.args
        if name in ("+", "sum", "-", "neg"):
            yield from ((arg, ONE) for arg in args[: -1 if name in ("-", "neg") else None])
            yield from [(args[-1], -ONE)] * (name in ("-", "neg"))
        elif name == "round":
            yield args[0], ONE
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
