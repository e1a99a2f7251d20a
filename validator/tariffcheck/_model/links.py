"""Rules that hold a figure against another filing of the same run."""

from __future__ import annotations

from tariffcheck._errors import DeclarationError
from tariffcheck._model.expressions import Expr, as_expr
from tariffcheck._model.figures import Figure
from tariffcheck._model.rules import Limit, Relation
from tariffcheck._model.scope import check_scope


class Link:
    """`figure` must equal, or keep to, `source` in another filing.

    The other filing is an earlier one of the same licensee or, where the text figure `licensee`
    names one, that licensee's. The two figures meet where `key` (by default this filing's year)
    equals `source_key` (by default the year after the other filing's). With `exact`, two stated
    values are one and the same figure, and have no rounding allowance between them.
    """

    def __init__(
        self,
        rule: str,
        figure: Figure,
        message: str,
        *,
        clause: str,
        source: Figure,
        relation: Relation = "equals",
        key: tuple[Expr, ...] = (),
        source_key: tuple[Expr, ...] = (),
        licensee: Figure | None = None,
        when: Expr | None = None,
        exact: bool = False,
    ) -> None:
        self._methodology = figure._parent._root
        self._source_methodology = source._parent._root
        self._source = source
        self._key = key or (self._methodology.year,)
        self._source_key = source_key or (self._source_methodology.year + 1,)
        self._licensee = licensee
        self._exact = exact
        self._rule = Limit(
            id=self._methodology._rule_id(rule),
            clause=clause,
            message=message,
            at=figure,
            when=when,
            figure=figure,
            relation=relation,
            bound=as_expr(source),
        )
        if len(self._key) != len(self._source_key):
            raise DeclarationError(f"{rule}: key and source_key differ in length")
        for part in (*self._key, licensee, when):
            check_scope(part, figure._table, rule)
        for part in self._source_key:
            check_scope(part, source._table, rule)

    @property
    def _name(self) -> tuple[str, str, str]:
        """What identifies this link between processes."""
        return self._methodology.id, self._rule.id, self._rule.figure.path
