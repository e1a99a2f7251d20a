"""Computed steps: a Python function for what no formula can say."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import Any

from tariffcheck._declaring.expressions import Expr, Formula, Resolver, Term, as_expr
from tariffcheck._errors import DeclarationError
from tariffcheck._model import figures as model
from tariffcheck._model.scope import check_scope
from tariffcheck._model.units import Number, exact


class Step:
    """`function` is called with `arguments` by name, and returns its outputs by name.

    An argument is a formula outside any row, or `table.column(...)`, which arrives as a list.
    Numbers are floats. `sensitivity` is how far a relative change in an argument can move an
    output, relative to the largest in its column.
    """

    def __init__(
        self,
        label: str,
        function: Callable[..., Mapping[str, Any]],
        arguments: Mapping[str, Term],
        *,
        sensitivity: Number = 4,
    ) -> None:
        given, gain = {name: as_expr(term) for name, term in arguments.items()}, exact(sensitivity)

        def build(frozen: Resolver) -> model.Step:
            nodes = {name: frozen.node(expr) for name, expr in given.items()}
            for node in nodes.values():
                check_scope(node, None, label)
            return model.Step(label, function, nodes, gain)

        self._step = Formula(build)

    def value(self, output: str) -> Expr:
        """An output that is one value."""
        return self._output(output, None)

    def column(self, output: str, *, like: str) -> Expr:
        """An output in the current row. It has a value for each row of the argument `like`."""
        return self._output(output, like)

    def _output(self, output: str, like: str | None) -> Expr:
        def build(frozen: Resolver) -> model.Output:
            step = frozen.node(self._step)
            assert isinstance(step, model.Step)
            rows = None if like is None else step.arguments.get(like)
            if isinstance(rows, model.OverRows) and rows.fold == "column":
                return model.Output(step, output, rows)
            if like is not None:
                raise DeclarationError(f'{step.label} has no column "{like}" among its arguments')
            return model.Output(step, output, None)

        return Formula(build)
